//! Logic as a graph of 64-bit operations, simplified as it is built.

use rustc_hash::FxHashMap;

/// A node. Its operands have smaller numbers.
pub(super) type Id = u32;

/// Operations wrap, and shift by the right operand modulo 64.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Op {
    Add,
    Sub,
    Mul,
    /// The upper word of the product.
    MulHigh,
    And,
    Or,
    Xor,
    Shl,
    Shr,
    Equal,
    Less,
    /// Whether the operands have an odd number of ones in common.
    Parity,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Node {
    Const(u64),
    Input(u32),
    /// What went into a delay line `age` enabled clock edges ago.
    Delayed {
        line: u32,
        age: u32,
    },
    Read {
        array: u32,
        address: Id,
    },
    Binary(Op, Id, Id),
    /// The second operand if the first is not zero, else the third.
    Select(Id, Id, Id),
}

impl Op {
    pub fn apply(self, x: u64, y: u64) -> u64 {
        match self {
            Self::Add => x.wrapping_add(y),
            Self::Sub => x.wrapping_sub(y),
            Self::Mul => x.wrapping_mul(y),
            Self::MulHigh => ((u128::from(x) * u128::from(y)) >> 64) as u64,
            Self::And => x & y,
            Self::Or => x | y,
            Self::Xor => x ^ y,
            Self::Shl => x << (y % 64),
            Self::Shr => x >> (y % 64),
            Self::Equal => u64::from(x == y),
            Self::Less => u64::from(x < y),
            Self::Parity => u64::from((x & y).count_ones() % 2),
        }
    }

    fn commutes(self) -> bool {
        !matches!(self, Self::Sub | Self::Shl | Self::Shr | Self::Less)
    }
}

impl Node {
    pub fn operands(self) -> impl DoubleEndedIterator<Item = Id> + Clone {
        let (ids, count) = match self {
            Self::Const(_) | Self::Input(_) | Self::Delayed { .. } => ([0; 3], 0),
            Self::Read { address, .. } => ([address, 0, 0], 1),
            Self::Binary(_, x, y) => ([x, y, 0], 2),
            Self::Select(condition, high, low) => ([condition, high, low], 3),
        };
        ids.into_iter().take(count)
    }

    pub fn is_leaf(self) -> bool {
        self.operands().next().is_none()
    }

    pub fn map(self, mut replace: impl FnMut(Id) -> Id) -> Self {
        match self {
            Self::Const(_) | Self::Input(_) | Self::Delayed { .. } => self,
            Self::Read { array, address } => Self::Read { array, address: replace(address) },
            Self::Binary(op, x, y) => Self::Binary(op, replace(x), replace(y)),
            Self::Select(c, high, low) => Self::Select(replace(c), replace(high), replace(low)),
        }
    }
}

pub(super) const SIGN: u64 = 1 << 63;

/// Every bit up to the highest that is set in `value`.
pub(super) fn smear(value: u64) -> u64 {
    u64::MAX.checked_shr(value.leading_zeros()).unwrap_or(0)
}

/// Equal nodes are built once. Each knows a bound on its value, which makes most masks needless.
pub(super) struct Graph {
    pub nodes: Vec<Node>,
    bounds: Vec<u64>,
    known: FxHashMap<Node, Id>,
}

pub(super) const ZERO: Id = 0;
pub(super) const ONE: Id = 1;

impl Graph {
    pub fn new() -> Self {
        let mut graph = Self { nodes: vec![], bounds: vec![], known: FxHashMap::default() };
        graph.constant(0);
        graph.constant(1);
        graph
    }

    pub fn node(&self, id: Id) -> Node {
        self.nodes[id as usize]
    }

    /// The node's value is never above this.
    pub fn bound(&self, id: Id) -> u64 {
        self.bounds[id as usize]
    }

    pub fn value(&self, id: Id) -> Option<u64> {
        match self.node(id) {
            Node::Const(value) => Some(value),
            _ => None,
        }
    }

    /// Adds a node as it is.
    pub fn insert(&mut self, node: Node, bound: u64) -> Id {
        *self.known.entry(node).or_insert_with(|| {
            self.nodes.push(node);
            self.bounds.push(bound);
            self.nodes.len() as Id - 1
        })
    }

    /// Adds a node, simplified. The bound is for a leaf or a read.
    pub fn add(&mut self, node: Node, bound: u64) -> Id {
        match node {
            Node::Binary(op, x, y) => self.binary(op, x, y),
            Node::Select(condition, high, low) => self.select(condition, high, low),
            _ => self.insert(node, bound),
        }
    }

    pub fn constant(&mut self, value: u64) -> Id {
        self.insert(Node::Const(value), value)
    }

    pub fn with_constant(&mut self, op: Op, x: Id, value: u64) -> Id {
        let y = self.constant(value);
        self.binary(op, x, y)
    }

    pub fn select(&mut self, condition: Id, high: Id, low: Id) -> Id {
        match self.node(condition) {
            Node::Const(0) => low,
            Node::Const(_) => high,
            _ if high == low => high,
            _ if (high, low) == (ONE, ZERO) && self.bound(condition) == 1 => condition,
            Node::Binary(Op::Xor, bit, ONE) if self.bound(bit) == 1 => self.select(bit, low, high),
            _ => {
                let bound = self.bound(high).max(self.bound(low));
                self.insert(Node::Select(condition, high, low), bound)
            }
        }
    }

    pub fn binary(&mut self, op: Op, x: Id, y: Id) -> Id {
        let simpler = match (self.value(x), self.value(y)) {
            (Some(x), Some(y)) => Some(self.constant(op.apply(x, y))),
            (Some(_), None) if op.commutes() => Some(self.binary(op, y, x)),
            (_, Some(value)) => self.simplify(op, x, value),
            _ if x != y => None,
            _ => match op {
                Op::And | Op::Or => Some(x),
                Op::Sub | Op::Xor | Op::Less => Some(ZERO),
                _ => None,
            },
        };
        simpler.unwrap_or_else(|| match self.bound_of(op, x, y) {
            0 => ZERO,
            bound => self.insert(Node::Binary(op, x, y), bound),
        })
    }

    /// `x` as an operation with a constant on the right.
    pub fn with_right_constant(&self, x: Id) -> Option<(Op, Id, u64)> {
        let Node::Binary(op, left, right) = self.node(x) else { return None };
        Some((op, left, self.value(right)?))
    }

    fn simplify(&mut self, op: Op, x: Id, value: u64) -> Option<Id> {
        let bound = self.bound(x);
        Some(match (op, value, self.with_right_constant(x)) {
            (Op::Add | Op::Sub | Op::Or | Op::Xor | Op::Shl | Op::Shr, 0, _) => x,
            (Op::Mul, ..) if value.is_power_of_two() => {
                self.with_constant(Op::Shl, x, value.ilog2().into())
            }
            (Op::And, ..) if smear(bound) & !value == 0 => x,
            (Op::Less, ..) if bound < value => ONE,
            (Op::Equal, ..) if bound < value => ZERO,
            (Op::Equal, 1, _) if bound == 1 => x,
            (Op::Equal, 0, _) if bound == 1 => self.binary(Op::Xor, x, ONE),
            (Op::And | Op::Or | Op::Xor | Op::Add, _, Some((inner, x, first))) if inner == op => {
                self.with_constant(op, x, op.apply(first, value))
            }
            (Op::Shl | Op::Shr, ..64, Some((inner, x, first @ ..64))) if inner == op => {
                if first + value < 64 { self.with_constant(op, x, first + value) } else { ZERO }
            }
            _ => return None,
        })
    }

    fn bound_of(&self, op: Op, x: Id, y: Id) -> u64 {
        let (left, right) = (self.bound(x), self.bound(y));
        match op {
            Op::Add => left.saturating_add(right),
            Op::Sub => u64::MAX,
            Op::Mul => left.saturating_mul(right),
            Op::MulHigh => op.apply(left, right),
            Op::And => left.min(right),
            Op::Or | Op::Xor => smear(left | right).min(left.saturating_add(right)),
            Op::Shl => left.saturating_mul(1 << right.min(63)),
            Op::Shr => op.apply(left, self.value(y).unwrap_or(0)),
            Op::Equal | Op::Parity => 1,
            Op::Less => right.min(1),
        }
    }
}
