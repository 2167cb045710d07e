//! Gives every operation its exact width, folding constants and plain connections on the way.

use super::statements::Tree;
use crate::netlist::{BinaryOp, Expr, MAX_WIDTH, Module, Register, Signal, SignalId, SignalKind};
use std::rc::Rc;

/// Where a signal's value comes from.
#[derive(Clone)]
pub enum Driver {
    /// Nothing yet: an error if the signal is read.
    Open,
    /// A port, a memory or an instance.
    Elsewhere,
    Logic(Rc<Tree>),
    Bits(SignalId, Vec<Option<usize>>),
    Register {
        d: SignalId,
        enable: Option<SignalId>,
        stages: usize,
        reset: Option<u128>,
        replica: bool,
    },
}

/// How readily a signal gives way to the expression that drives it.
#[derive(Clone, Copy, PartialEq)]
pub enum Fold {
    /// A name that the module's author chose: only if it is a constant or another signal.
    Alias,
    /// Inside an inlined block: if it takes no logic.
    Wiring,
    /// The input of a primitive or an instance, which has one reader.
    Always,
}

/// A module whose signals are sized as they are first read.
#[derive(Default)]
pub struct Sizer {
    pub module: Module,
    drivers: Vec<(Driver, Fold)>,
    values: Vec<Option<Expr>>,
}

impl Sizer {
    pub fn declare(&mut self, signal: Signal, fold: Fold) -> SignalId {
        self.module.signals.push(signal);
        self.drivers.push((Driver::Open, fold));
        self.values.push(None);
        self.values.len() - 1
    }

    pub fn drive(&mut self, id: SignalId, driver: Driver) {
        let name = &self.module.signals[id].name;
        assert!(matches!(self.drivers[id].0, Driver::Open), "{name} has two drivers");
        self.drivers[id].0 = driver;
    }

    pub fn width(&self, id: SignalId) -> usize {
        self.module.signals[id].width
    }

    /// A signal's value, at its full width.
    pub fn exact(&mut self, id: SignalId) -> Expr {
        let width = self.width(id);
        self.read(id).resized(width)
    }

    /// A signal's value, in at most its width.
    fn read(&mut self, id: SignalId) -> Expr {
        if let Some(value) = &self.values[id] {
            return value.clone();
        }
        let width = self.width(id);
        if width == 0 {
            return Expr::number(0);
        }
        // A loop through a register finds the signal itself here.
        let itself = Expr::Signal { id, width };
        self.values[id] = Some(itself.clone());
        let (driver, fold) = self.drivers[id].clone();
        let value = match driver {
            Driver::Open => unreachable!(
                "{} of {} has no driver",
                self.module.signals[id].name, self.module.kind
            ),
            Driver::Elsewhere => return itself,
            Driver::Logic(tree) => self.size(&tree, width),
            Driver::Bits(of, sources) => {
                let of = self.read(of);
                Expr::concat(
                    sources
                        .iter()
                        .map(|bit| of.clone().bits(bit.unwrap_or(MAX_WIDTH), 1).resized(1)),
                )
            }
            Driver::Register { d, enable, stages, reset, replica } => {
                let d = self.exact(d);
                let never_changes =
                    d.as_const().is_some() && reset.is_none_or(|r| Some(r) == d.as_const());
                if stages > 0 && !never_changes {
                    let enable = enable.map_or(Expr::number(1), |enable| self.exact(enable));
                    self.module.registers.push(Register {
                        q: id,
                        d,
                        stages,
                        enable,
                        reset,
                        replica,
                    });
                    return itself;
                }
                d
            }
        };
        self.module.assigns.push((id, value.clone().resized(width)));
        let value = value.trimmed();
        let folds = match fold {
            Fold::Alias => matches!(value, Expr::Const { .. } | Expr::Signal { .. }),
            Fold::Wiring => value.is_wiring(),
            Fold::Always => true,
        };
        let is_port =
            self.module.signals[id].kind == SignalKind::Output && value.as_const().is_none();
        let value = if folds && !is_port { value } else { itself };
        self.values[id] = Some(value.clone());
        value
    }

    /// The low `demand` bits of `tree`, in at most that many.
    fn size(&mut self, tree: &Tree, demand: usize) -> Expr {
        match tree {
            Tree::Number(value) => Expr::number(*value).bits(0, demand),
            Tree::Signal(id) => self.read(*id).bits(0, demand),
            Tree::Signed(id) => self.exact(*id).sign_extended(demand),
            Tree::Not(of) => self.size(of, 1).inverted(demand.min(1)),
            Tree::Complement(of) => self.size(of, demand).inverted(demand),
            Tree::Parity(of) => {
                let of = self.size(of, MAX_WIDTH);
                (0..of.width()).fold(Expr::number(0), |parity, bit| {
                    Expr::binary(BinaryOp::Xor, parity, of.clone().bits(bit, 1), demand)
                })
            }
            Tree::Binary(op, left, right) => self.binary(*op, left, right, demand),
            Tree::If(test, high, low) => match self.size(test, 1) {
                Expr::Const { value: 0, .. } => self.size(low, demand),
                Expr::Const { .. } => self.size(high, demand),
                test => Expr::mux(test, self.size(high, demand), self.size(low, demand)),
            },
            Tree::Unassigned => unreachable!("{} has a latch", self.module.kind),
        }
    }

    fn binary(&mut self, op: BinaryOp, left: &Tree, right: &Tree, demand: usize) -> Expr {
        use BinaryOp::*;
        let needs_whole_right = matches!(op, ShiftLeft | ShiftRight | Equal | Less);
        let right = self.size(right, if needs_whole_right { MAX_WIDTH } else { demand }).trimmed();
        let amount = right.as_const().map(|by| by.min(MAX_WIDTH as u128) as usize);
        let left_demand = match op {
            Equal | Less => MAX_WIDTH,
            ShiftRight => amount.map_or(MAX_WIDTH, |by| MAX_WIDTH.min(demand + by)),
            ShiftLeft => demand.saturating_sub(amount.unwrap_or(0)),
            And => demand.min(right.width()),
            Add | Sub | Mul | Or | Xor => demand,
        };
        let left = if left_demand == 0 { Expr::number(0) } else { self.size(left, left_demand) };
        Expr::binary(op, left, right, demand)
    }
}
