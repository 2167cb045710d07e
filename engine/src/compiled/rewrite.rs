//! Puts choices and parities into the forms that a processor does fastest.

use super::{
    graph::{Graph, Id, Node, ONE, Op, SIGN, ZERO, smear},
    words::Words,
};

pub(super) fn rewrite(words: &mut Words) {
    words.rebuild(|old, id, graph, new| match old.node(id).map(|operand| new[operand as usize]) {
        Node::Binary(Op::Xor, x, y) => graph.parity_of(x, y),
        Node::Select(condition, high, low) => Some(graph.cheap_select(condition, high, low)),
        _ => None,
    });
}

impl Graph {
    /// `id` as the parity of some bits of a node, which may be one bit.
    fn as_parity(&self, id: Id) -> Option<(Id, u64)> {
        match (self.with_right_constant(id), self.field(id)) {
            (Some((Op::Parity, x, bits)), _) => Some((x, bits)),
            (_, field) if self.bound(id) == 1 && field.low < field.high => {
                Some((field.base, 1 << field.low))
            }
            _ => None,
        }
    }

    fn parity_of(&mut self, x: Id, y: Id) -> Option<Id> {
        let ((base, bits), (other, more)) = (self.as_parity(x)?, self.as_parity(y)?);
        (base == other).then(|| self.with_constant(Op::Parity, base, bits ^ more))
    }

    /// Whether `bit` of a node only repeats its sign, which a vector can test without a shift.
    fn is_borrow(&self, id: Id, bit: u64) -> bool {
        matches!(self.node(id), Node::Binary(Op::Sub, x, y) if self.bound(x) | self.bound(y) < bit)
    }

    fn cheap_select(&mut self, condition: Id, high: Id, low: Id) -> Id {
        let [high_mask, low_mask] = [high, low].map(|id| self.with_right_constant(id));
        if let (Some((Op::And, high, kept)), Some((Op::And, low, same))) = (high_mask, low_mask)
            && kept == same
        {
            let chosen = self.cheap_select(condition, high, low);
            return self.with_constant(Op::And, chosen, kept);
        }
        // A counter adds its enable.
        if let Some((Op::And, next, kept)) = high_mask
            && self.node(next) == Node::Binary(Op::Add, low, ONE)
            && self.bound(condition) == 1
            && smear(self.bound(low)) & !kept == 0
        {
            let next = self.binary(Op::Add, low, condition);
            return self.with_constant(Op::And, next, kept);
        }
        match (self.node(condition), self.as_parity(condition)) {
            (Node::Binary(Op::Equal, x, ZERO), _) => self.select(x, low, high),
            (Node::Binary(Op::Xor, bit, ONE), _) if self.bound(bit) == 1 => {
                self.cheap_select(bit, low, high)
            }
            (Node::Delayed { .. }, Some(_)) if low == ZERO => self.binary(Op::Mul, high, condition),
            // A bit is tested where it stands.
            (_, Some((base, bit))) if bit.is_power_of_two() => {
                let bit = if self.is_borrow(base, bit) { SIGN } else { bit };
                let tested = self.with_constant(Op::And, base, bit);
                self.select(tested, high, low)
            }
            _ => self.select(condition, high, low),
        }
    }
}
