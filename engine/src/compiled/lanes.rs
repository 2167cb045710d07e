//! From a kernel to operations on vectors, each lane of which is a clock edge.

use super::{
    defer::Kernel,
    graph::{Graph, Id, Node, Op, SIGN, ZERO},
    state::Layout,
    steps::Step,
};
use rustc_hash::FxHashMap;

/// The result of the instruction with this number.
pub(super) type Vector = usize;

const HALF: u64 = u32::MAX as u64;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum LaneOp {
    Add,
    Sub,
    /// The product of the lower halves.
    MulHalves,
    And,
    /// The right operand, without the bits of the left.
    AndNot,
    Or,
    Xor,
    /// The comparisons give all ones or all zeros.
    Equal,
    SignedGreater,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Instruction {
    Const(u64),
    /// From this word of the window on.
    Load(usize),
    Store(usize, Vector),
    Binary(LaneOp, Vector, Vector),
    Shl(Vector, u8),
    Shr(Vector, u8),
    /// The second operand where the top bit of the first is set, else the third.
    Blend(Vector, Vector, Vector),
}

impl Instruction {
    pub fn operands(self) -> impl Iterator<Item = Vector> + Clone {
        let (vectors, count) = match self {
            Self::Const(_) | Self::Load(_) => ([0; 3], 0),
            Self::Store(_, x) | Self::Shl(x, _) | Self::Shr(x, _) => ([x, 0, 0], 1),
            Self::Binary(_, x, y) => ([x, y, 0], 2),
            Self::Blend(sign, high, low) => ([sign, high, low], 3),
        };
        vectors.into_iter().take(count)
    }
}

/// The instructions that do `steps` for the edges that have just passed. Some may be unused.
/// `wanted` has the bits of each node that must be right.
pub(super) fn lower(
    graph: &Graph,
    wanted: &[u64],
    kernel: &Kernel,
    steps: &[Step],
    layout: &Layout,
) -> Vec<Instruction> {
    let mut lowering = Lowering {
        graph,
        kernel,
        layout,
        code: vec![],
        known: FxHashMap::default(),
        values: FxHashMap::default(),
        masks: FxHashMap::default(),
    };
    for &step in steps {
        match step {
            Step::Compute(id) => {
                let vector = lowering.compute(id, wanted[id as usize]);
                lowering.values.insert(id, vector);
            }
            Step::Feed { line, value } => {
                let value = lowering.value(value);
                lowering.add(Instruction::Store(layout.lines[line].offset + 1, value));
            }
            _ => unreachable!("a kernel only feeds lines"),
        }
    }
    lowering.code
}

struct Lowering<'a> {
    graph: &'a Graph,
    kernel: &'a Kernel,
    layout: &'a Layout,
    code: Vec<Instruction>,
    known: FxHashMap<Instruction, Vector>,
    values: FxHashMap<Id, Vector>,
    /// The comparisons, as all ones or all zeros.
    masks: FxHashMap<Id, Vector>,
}

impl Lowering<'_> {
    fn add(&mut self, instruction: Instruction) -> Vector {
        *self.known.entry(instruction).or_insert_with(|| {
            self.code.push(instruction);
            self.code.len() - 1
        })
    }

    fn binary(&mut self, op: LaneOp, x: Vector, y: Vector) -> Vector {
        // One order of the operands lets the two words of a product share its parts.
        let (x, y) =
            if op == LaneOp::MulHalves && self.rank(x) > self.rank(y) { (y, x) } else { (x, y) };
        self.add(Instruction::Binary(op, x, y))
    }

    /// Constants come last, where they need no register.
    fn rank(&self, x: Vector) -> (bool, Vector) {
        (matches!(self.code[x], Instruction::Const(_)), x)
    }

    fn with_constant(&mut self, op: LaneOp, x: Vector, value: u64) -> Vector {
        let y = self.add(Instruction::Const(value));
        self.binary(op, x, y)
    }

    fn upper_half(&mut self, x: Vector) -> Vector {
        self.add(match self.code[x] {
            Instruction::Const(value) => Instruction::Const(value >> 32),
            _ => Instruction::Shr(x, 32),
        })
    }

    fn value(&mut self, id: Id) -> Vector {
        match (self.graph.value(id), self.kernel.operands.get(&id)) {
            (Some(value), _) => self.add(Instruction::Const(value)),
            (_, Some(&(line, age))) => {
                self.add(Instruction::Load(self.layout.lines[line].offset + age + 1))
            }
            _ => self.values[&id],
        }
    }

    fn compute(&mut self, id: Id, wanted: u64) -> Vector {
        let (op, left, right) = match self.graph.node(id) {
            Node::Binary(op, left, right) => (op, left, right),
            Node::Select(condition, high, low) => return self.select(condition, high, low),
            _ => unreachable!("a kernel has no other nodes"),
        };
        let (x, y) = (self.value(left), self.value(right));
        let amount = self.graph.value(right).map_or(0, |amount| (amount % 64) as u8);
        let mask = match op {
            Op::Add => return self.binary(LaneOp::Add, x, y),
            Op::Sub => return self.binary(LaneOp::Sub, x, y),
            Op::And => return self.binary(LaneOp::And, x, y),
            Op::Or => return self.binary(LaneOp::Or, x, y),
            Op::Xor => return self.binary(LaneOp::Xor, x, y),
            Op::Shl => return self.add(Instruction::Shl(x, amount)),
            Op::Shr => return self.add(Instruction::Shr(x, amount)),
            Op::Mul => return self.product(left, right, wanted),
            Op::MulHigh => return self.upper_product(x, y),
            Op::Equal => self.binary(LaneOp::Equal, x, y),
            Op::Less if self.graph.bound(left) | self.graph.bound(right) < SIGN => {
                self.binary(LaneOp::SignedGreater, y, x)
            }
            Op::Less => {
                let [x, y] = [x, y].map(|it| self.with_constant(LaneOp::Xor, it, SIGN));
                self.binary(LaneOp::SignedGreater, y, x)
            }
            Op::Parity => unreachable!("a parity never waits"),
        };
        self.masks.insert(id, mask);
        self.add(Instruction::Shr(mask, 63))
    }

    /// All ones or all zeros, for a node that is 1 or 0.
    fn mask(&mut self, bit: Id) -> Vector {
        self.masks.get(&bit).copied().unwrap_or_else(|| {
            let (zero, bit) = (self.value(ZERO), self.value(bit));
            self.binary(LaneOp::Sub, zero, bit)
        })
    }

    fn select(&mut self, condition: Id, high: Id, low: Id) -> Vector {
        let (mut x, mut y) = (self.value(high), self.value(low));
        let sign = match self.graph.with_right_constant(condition) {
            Some((Op::And, tested, bit))
                if bit.is_power_of_two() && self.values.contains_key(&condition) =>
            {
                let tested = self.value(tested);
                match bit.leading_zeros() {
                    0 => tested,
                    distance => self.add(Instruction::Shl(tested, distance as u8)),
                }
            }
            _ if self.graph.bound(condition) == 1 => match (self.mask(condition), high, low) {
                (mask, ZERO, _) => return self.binary(LaneOp::AndNot, mask, y),
                (mask, _, ZERO) => return self.binary(LaneOp::And, mask, x),
                (mask, ..) => mask,
            },
            _ => {
                (x, y) = (y, x);
                let condition = self.value(condition);
                self.with_constant(LaneOp::Equal, condition, 0)
            }
        };
        self.add(Instruction::Blend(sign, x, y))
    }

    fn product(&mut self, left: Id, right: Id, wanted: u64) -> Vector {
        let (x, y) = (self.value(left), self.value(right));
        let is_wide = |id: Id| wanted > HALF && self.graph.bound(id) > HALF;
        let crosses = [(is_wide(left), x, y), (is_wide(right), y, x)];
        if self.graph.bound(right) == 1 {
            let mask = self.mask(right);
            return self.binary(LaneOp::And, mask, x);
        }
        let low = self.binary(LaneOp::MulHalves, x, y);
        crosses.into_iter().filter(|cross| cross.0).fold(low, |sum, (_, wide, other)| {
            let upper = self.upper_half(wide);
            let cross = self.binary(LaneOp::MulHalves, upper, other);
            let cross = self.add(Instruction::Shl(cross, 32));
            self.binary(LaneOp::Add, sum, cross)
        })
    }

    /// Long multiplication by halves. No sum here can overflow.
    fn upper_product(&mut self, x: Vector, y: Vector) -> Vector {
        let (x_upper, y_upper) = (self.upper_half(x), self.upper_half(y));
        let [low, first, second, high] = [(x, y), (x_upper, y), (x, y_upper), (x_upper, y_upper)]
            .map(|(x, y)| self.binary(LaneOp::MulHalves, x, y));
        let carry = self.upper_half(low);
        let first = self.binary(LaneOp::Add, first, carry);
        let rest = self.with_constant(LaneOp::And, first, HALF);
        let second = self.binary(LaneOp::Add, second, rest);
        [first, second].into_iter().fold(high, |sum, middle| {
            let carry = self.upper_half(middle);
            self.binary(LaneOp::Add, sum, carry)
        })
    }
}
