//! A number as a sum of terms, in a form in which the pieces of a word cancel by themselves.
//!
//! A term is a constant times two tails, and a tail is a node shifted right. A field is then the
//! difference of two tails, so fields that adjoin add up to one, however they were tiled.

use super::{
    field::Field,
    graph::{Graph, Id, Node, ONE, Op, ZERO},
};
use lcntt_circuit::mask;
use std::collections::BTreeMap;

/// A node and a shift. A shift of 64 gives the carry out of an addition.
type Tail = (Id, u32);

const UNIT: Tail = (ONE, 0);
const WHOLE_UNIT: Field = Field { base: ONE, low: 0, high: 64 };

/// A constant times two fields.
pub(super) type Product = (u128, [Field; 2]);

#[derive(Clone)]
pub(super) struct Terms<'a> {
    graph: &'a Graph,
    /// The later tail comes first.
    terms: BTreeMap<[Tail; 2], u128>,
    /// The sum is right in this many bits.
    pub width: u32,
    /// The number is the sum without this many of its lowest bits.
    pub shift: u32,
    /// Whether two terms have ever become one, or none.
    pub has_joined: bool,
}

impl<'a> Terms<'a> {
    /// The number that `words` make, the lowest first.
    pub fn new(graph: &'a Graph, words: &[Id], width: u32) -> Self {
        let mut terms = Self { graph, terms: BTreeMap::new(), width, shift: 0, has_joined: false };
        words.iter().zip([1, 1 << 64]).for_each(|(&word, weight)| terms.add_node(weight, word));
        terms
    }

    /// The latest node before `end` that stands in a term by itself.
    pub fn latest_before(&self, end: Id) -> Option<Id> {
        let earlier = self.terms.range(..[(end, 0), (ZERO, 0)]).rev();
        earlier.map(|(tails, _)| *tails).find(|tails| tails[1] == UNIT).map(|tails| tails[0].0)
    }

    /// Puts a node's operands in its place. Returns whether it could.
    pub fn spell_out(&mut self, id: Id) -> bool {
        let alone = self.terms.range([(id, 0), UNIT]..[(id, 64), UNIT]);
        let mut alone = alone.filter(|(tails, _)| tails[1] == UNIT);
        let (Some((&[(_, low), _], &weight)), None) = (alone.next(), alone.next()) else {
            return false;
        };
        let Some(parts) = self.parts(id) else { return false };
        // (x >> k) + y is (x + (y << k)) >> k.
        if low > 0 && (weight != 1 || self.width + low > 64) {
            return false;
        }
        self.terms.remove(&[(id, low), UNIT]);
        self.terms.values_mut().for_each(|other| *other <<= low);
        (self.width, self.shift) = (self.width + low, self.shift + low);
        for (factor, fields) in parts {
            self.add((weight.wrapping_mul(factor), fields));
        }
        true
    }

    /// The sum as at most two products, if it is that simple.
    pub fn products(&self) -> Option<Vec<Product>> {
        let mut rest = (self.terms.len() <= 8).then(|| self.clone())?;
        let mut products = vec![];
        while let Some((&first, &weight)) = rest.terms.first_key_value() {
            let fields = [0, 1].map(|side| {
                let (base, low) = first[side];
                let beside = rest.terms.keys().filter(|tails| tails[1 - side] == first[1 - side]);
                let above = beside.map(|tails| tails[side]).find(|it| it.0 == base && it.1 > low);
                Field { base, low, high: above.map_or(64, |tail| tail.1) }
            });
            if products.len() == 2 || first[0].1 == 64 {
                return None;
            }
            products.push((weight, fields));
            rest.add((weight.wrapping_neg(), fields));
        }
        Some(products)
    }

    /// What a node is the sum of.
    fn parts(&self, id: Id) -> Option<Vec<Product>> {
        let graph = self.graph;
        let alone = |weight: u128, id| self.product(weight, id, ONE);
        let carry = |weight, base| (weight, [Field { base, low: 64, high: 128 }, WHOLE_UNIT]);
        // Beyond a word, the bits that an operation loses have to be known.
        let fits = self.width <= 64 || graph.bound(id) < u64::MAX;
        Some(match graph.node(id) {
            Node::Binary(Op::Add, x, y) if fits => vec![alone(1, x), alone(1, y)],
            Node::Binary(Op::Add, x, y) => {
                vec![alone(1, x), alone(1, y), carry(u128::MAX << 64, id)]
            }
            Node::Binary(Op::Less, sum, x)
                if self.width > 64
                    && matches!(graph.node(sum), Node::Binary(Op::Add, a, b) if a == x || b == x) =>
            {
                vec![carry(1, sum)]
            }
            Node::Binary(Op::Sub, x, y) if fits => vec![alone(1, x), alone(u128::MAX, y)],
            Node::Binary(Op::Or, x, y) if graph.possible_bits(x) & graph.possible_bits(y) == 0 => {
                vec![alone(1, x), alone(1, y)]
            }
            Node::Binary(Op::Shl, x, amount) => {
                let (amount, field) = (graph.value(amount)? as u32 % 64, graph.field(x));
                let kept = Field { high: field.high.min(field.low + 64 - amount), ..field };
                vec![(1 << amount, [kept, WHOLE_UNIT])]
            }
            Node::Binary(Op::Mul, x, y) if fits => vec![self.product(1, x, y)],
            Node::Select(bit, x, ZERO) if graph.bound(bit) == 1 && graph.value(x).is_none() => {
                vec![self.product(1, bit, x)]
            }
            _ => return None,
        })
    }

    fn product(&self, mut weight: u128, x: Id, y: Id) -> Product {
        let fields = [x, y].map(|id| match self.graph.value(id) {
            Some(value) => {
                weight = weight.wrapping_mul(value.into());
                WHOLE_UNIT
            }
            None => self.graph.field(id),
        });
        (weight, fields)
    }

    fn add_node(&mut self, weight: u128, id: Id) {
        self.add(self.product(weight, id, ONE));
    }

    fn add(&mut self, (weight, fields): Product) {
        let graph = self.graph;
        let [left, right] = fields.map(|Field { base, low, high }| {
            let tails = [((base, low), 1), ((base, high), u128::MAX << (high - low))];
            let is_carry = high > 64;
            let can_be_set = move |&((_, shift), _): &(Tail, u128)| {
                graph.bound(base).unbounded_shr(shift) != 0 || is_carry && shift == 64
            };
            tails.into_iter().filter(can_be_set)
        });
        for ((x, first), (y, second)) in itertools::iproduct!(left, right) {
            let tails = [x.max(y), x.min(y)];
            let before = self.terms.remove(&tails);
            self.has_joined |= before.is_some();
            let term = weight.wrapping_mul(first).wrapping_mul(second);
            let weight = term.wrapping_add(before.unwrap_or(0)) & mask(self.width as usize);
            self.terms.extend((weight != 0).then_some((tails, weight)));
        }
    }
}
