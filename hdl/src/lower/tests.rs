//! Random statements mean the same in Rust and, once lowered, in the netlist.

use super::lower;
use crate::kit::*;
use crate::netlist::{Expr, Module, SignalId};
use crate::simulator::settle;
use rand::{Rng, SeedableRng, seq::SliceRandom};
use rand_chacha::ChaCha8Rng;
use rust_hdl::prelude::ast::*;

const WIDTHS: [usize; 14] = [0, 1, 2, 3, 8, 31, 32, 33, 63, 64, 65, 100, 127, 128];
const INPUTS: usize = 3;

/// A block whose code is data: `update` runs it with the operators that `#[hdl_gen]` code uses.
#[derive(LogicBlock)]
struct Scripted {
    tag: Tag,
    x: Vec<Wire<In>>,
    y: Wire<Out>,
    _code: Vec<VerilogStatement>,
}

impl Scripted {
    fn run(&mut self, code: &[VerilogStatement]) {
        for statement in code {
            match statement {
                VerilogStatement::Assignment(_, value) => self.y.next = self.value(value),
                VerilogStatement::If(choice) if self.value(&choice.test).any() => {
                    self.run(&choice.then)
                }
                VerilogStatement::If(VerilogConditional {
                    otherwise: VerilogBlockOrConditional::Block(code),
                    ..
                }) => self.run(code),
                _ => {}
            }
        }
    }

    fn input(&self, expression: &VerilogExpression) -> &Wire<In> {
        let VerilogExpression::Signal(name) = expression else {
            panic!("no input: {expression:?}")
        };
        &self.x[name.trim_matches(['x', '[', ']']).parse::<usize>().unwrap()]
    }

    fn value(&self, expression: &VerilogExpression) -> Val {
        use {VerilogExpression as E, VerilogOp::*};
        match expression {
            E::Literal(literal) => Val(super::literal_value(literal)),
            E::Signed(of) => self.input(of).to_signed_bits(),
            E::Index(of, bit) => self.value(of).get_bit(self.value(bit)).into(),
            E::Unary(VerilogOpUnary::Not, of) => !self.value(of),
            E::Unary(VerilogOpUnary::Xor, of) => self.value(of).xor().into(),
            E::Unary(_, of) => self.value(of).any().into(),
            E::Binary(left, op, right) => {
                let (left, right) = (self.value(left), self.value(right));
                match op {
                    Add => left + right,
                    Sub => left - right,
                    Mul => left * right,
                    BitAnd | LogicalAnd => left & right,
                    BitOr | LogicalOr => left | right,
                    BitXor => left ^ right,
                    Shl => left << right,
                    Shr => left >> right,
                    Eq => (left == right).into(),
                    Ne => (left != right).into(),
                    Lt => (left < right).into(),
                    Le => (left <= right).into(),
                    Gt => (left > right).into(),
                    Ge => (left >= right).into(),
                }
            }
            input => self.input(input).val(),
        }
    }
}

impl Logic for Scripted {
    fn update(&mut self) {
        self.run(&self._code.clone());
    }

    fn hdl(&self) -> Verilog {
        Verilog::Combinatorial(self._code.clone())
    }
}

struct Author(ChaCha8Rng);

impl Author {
    fn width(&mut self) -> usize {
        *WIDTHS.choose(&mut self.0).unwrap()
    }

    fn bits(&mut self) -> u128 {
        let all = mask(self.width());
        *[
            0,
            1,
            all,
            all ^ all >> 1,
            self.0.gen_range(0..130),
            self.0.r#gen::<u128>() & all,
            self.0.r#gen(),
        ]
        .choose(&mut self.0)
        .unwrap()
    }

    fn number(&mut self, depth: usize) -> Box<VerilogExpression> {
        use {VerilogExpression as E, VerilogOp::*};
        let input = E::Signal(format!("x[{}]", self.0.gen_range(0..INPUTS)));
        Box::new(match self.0.gen_range(0..if depth == 0 { 4 } else { 12 }) {
            0 => E::Literal(self.bits().into()),
            1 | 2 => input,
            3 => E::Signed(Box::new(input)),
            4 => E::Unary(VerilogOpUnary::Not, self.number(depth - 1)),
            5 => E::Binary(
                self.number(depth - 1),
                self.pick([Add, Mul, BitOr]),
                self.flag(depth - 1),
            ),
            6 | 7 => E::Binary(
                self.number(depth - 1),
                self.pick([Shl, Shr]),
                Box::new(E::Literal((self.width() as u128).into())),
            ),
            _ => E::Binary(
                self.number(depth - 1),
                self.pick([Add, Sub, Mul, BitAnd, BitOr, BitXor, Shl, Shr]),
                self.number(depth - 1),
            ),
        })
    }

    fn flag(&mut self, depth: usize) -> Box<VerilogExpression> {
        use {VerilogExpression as E, VerilogOp::*};
        Box::new(match self.0.gen_range(0..if depth == 0 { 4 } else { 5 }) {
            0 => E::Index(self.number(depth), self.number(0)),
            1 => {
                E::Unary(self.pick([VerilogOpUnary::Xor, VerilogOpUnary::Any]), self.number(depth))
            }
            2 | 3 => E::Binary(
                self.number(depth),
                self.pick([Eq, Ne, Lt, Le, Gt, Ge]),
                self.number(depth),
            ),
            _ => E::Binary(
                self.flag(depth - 1),
                self.pick([LogicalAnd, LogicalOr]),
                self.flag(depth - 1),
            ),
        })
    }

    fn pick<T: Clone, const N: usize>(&mut self, choices: [T; N]) -> T {
        choices.choose(&mut self.0).unwrap().clone()
    }

    fn code(&mut self, depth: usize) -> Vec<VerilogStatement> {
        let mut code = vec![VerilogStatement::Assignment(
            VerilogExpression::Signal("y$next".into()),
            *self.number(3),
        )];
        if depth > 0 && self.0.gen_bool(0.5) {
            let otherwise = if self.0.r#gen() {
                VerilogBlockOrConditional::Block(self.code(depth - 1))
            } else {
                VerilogBlockOrConditional::None
            };
            code.push(VerilogStatement::If(VerilogConditional {
                test: *self.flag(1),
                then: self.code(depth - 1),
                otherwise,
            }));
        }
        code
    }
}

/// Evaluates a netlist's expression, and checks its widths on the way.
fn evaluate(expr: &Expr, signal: &impl Fn(SignalId) -> u128) -> u128 {
    use crate::netlist::BinaryOp::{ShiftLeft, ShiftRight};
    assert!((1..=128).contains(&expr.width()), "{expr:?}");
    let value = |expr| evaluate(expr, signal);
    let result = match expr {
        Expr::Const { value, .. } => *value,
        Expr::Signal { id, .. } => signal(*id),
        Expr::Slice { of, low, width } => {
            assert!(low + width <= of.width(), "{expr:?}");
            value(of) >> low & mask(*width)
        }
        Expr::Concat(parts) => parts
            .iter()
            .rev()
            .fold(0, |high: u128, part| high.unbounded_shl(part.width() as u32) | value(part)),
        Expr::SignExtend { of, width } => {
            value(of) | ((value(of) >> (of.width() - 1)) * (mask(*width) ^ mask(of.width())))
        }
        Expr::Not(of) => value(of) ^ mask(of.width()),
        Expr::Binary(op, left, right) => {
            assert!(
                left.width() == right.width() || matches!(op, ShiftLeft | ShiftRight),
                "{expr:?}"
            );
            op.apply(value(left), value(right), left.width())
        }
        Expr::Mux { select, high, low } => {
            assert!(select.width() == 1 && high.width() == low.width(), "{expr:?}");
            [value(low), value(high)][value(select) as usize]
        }
    };
    assert!(result <= mask(expr.width()), "{expr:?}");
    result
}

fn lowered_result(module: &Module, block: &Scripted) -> u128 {
    let [(y, logic)] = &module.assigns[..] else { panic!("only y is assigned") };
    assert_eq!(logic.width(), module.signals[*y].width);
    evaluate(logic, &|id| block.x[module.signals[id].name[2..].parse::<usize>().unwrap()].val().0)
}

#[test]
fn random_statements_keep_their_meaning() {
    for seed in 0..4000 {
        let mut author = Author(ChaCha8Rng::seed_from_u64(seed));
        let (x, y) = (many(INPUTS, || Wire::new(author.width())), Wire::new(author.width().max(1)));
        let mut block = Scripted { tag: Tag::module("scripted", ""), x, y, _code: author.code(2) };
        let netlist = lower(&block);
        for _ in 0..8 {
            block.x.iter_mut().for_each(|input| input.next = Val(author.bits()));
            settle(&mut block);
            assert_eq!(
                lowered_result(netlist.top(), &block),
                block.y.val().0,
                "seed {seed}: {:?}",
                block._code
            );
        }
    }
}
