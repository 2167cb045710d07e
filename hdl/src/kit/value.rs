//! What wires carry.

use crate::netlist::{BinaryOp, MAX_WIDTH};
use std::ops;

/// A type that a wire can carry.
pub trait Value: Copy + Default + PartialEq {
    /// Tells the types apart behind rust-hdl's `Atom`.
    const NAME: &'static str;
    fn raw(self) -> u128;
    fn from_raw(raw: u128) -> Self;
}

/// An unsigned number. Expressions wrap at 128 bits, and a wire keeps the low bits that it has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd)]
pub struct Val(pub u128);

/// The clock, with the enable and the reset of the registers that it drives.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Pulse {
    pub level: bool,
    pub enable: bool,
    pub reset: bool,
}

impl Value for Val {
    const NAME: &'static str = "number";
    fn raw(self) -> u128 {
        self.0
    }
    fn from_raw(raw: u128) -> Self {
        Self(raw)
    }
}

impl Value for bool {
    const NAME: &'static str = "flag";
    fn raw(self) -> u128 {
        self.into()
    }
    fn from_raw(raw: u128) -> Self {
        raw & 1 == 1
    }
}

// The enable is bit 0 because it is all that is left of a pulse in the netlist.
impl Value for Pulse {
    const NAME: &'static str = "pulse";
    fn raw(self) -> u128 {
        self.enable.raw() | self.level.raw() << 1 | self.reset.raw() << 2
    }
    fn from_raw(raw: u128) -> Self {
        Self { enable: raw & 1 != 0, level: raw & 2 != 0, reset: raw & 4 != 0 }
    }
}

impl Val {
    pub fn get_bit(self, index: impl Into<Val>) -> bool {
        (self >> index.into()).0 & 1 == 1
    }

    pub fn any(self) -> bool {
        self.0 != 0
    }

    /// The parity.
    pub fn xor(self) -> bool {
        self.0.count_ones() % 2 == 1
    }
}

impl From<bool> for Val {
    fn from(flag: bool) -> Self {
        Self(flag.into())
    }
}

impl From<usize> for Val {
    fn from(number: usize) -> Self {
        Self(number as u128)
    }
}

impl PartialEq<usize> for Val {
    fn eq(&self, other: &usize) -> bool {
        self.0 == *other as u128
    }
}

impl ops::Not for Val {
    type Output = Self;
    fn not(self) -> Self {
        Self(!self.0)
    }
}

macro_rules! operators {
    ($($name:ident $method:ident $op:ident,)+) => {$(
        impl<T: Into<Val>> ops::$name<T> for Val {
            type Output = Self;
            fn $method(self, other: T) -> Self {
                Self(BinaryOp::$op.apply(self.0, other.into().0, MAX_WIDTH))
            }
        }
    )+};
}

operators! {
    Add add Add,
    Sub sub Sub,
    Mul mul Mul,
    BitAnd bitand And,
    BitOr bitor Or,
    BitXor bitxor Xor,
    Shl shl ShiftLeft,
    Shr shr ShiftRight,
}
