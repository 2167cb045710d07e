//! The signals and primitives from which every `#[hdl_gen]` block is made.

mod counter;
mod crossbar;
mod lazy;
mod memory;
mod register;
mod store;
mod tag;
mod value;
mod wire;
mod wiring;

pub use counter::{Burst, Counter};
pub use crossbar::Crossbar;
pub use lazy::{Lazy, set_in_repeat};
pub use memory::{Lookup, Ram, Rom};
pub use register::{Flop, Gate, Reg};
pub use rust_hdl::prelude::{
    Block, In, Local, Logic, LogicBlock, Out, ast, block, clock, hdl_gen, logic, probe,
};
pub use store::{Store, Table, TableShape};
pub use tag::{Key, Shape, Tag};
pub use value::{Pulse, Val, Value};
pub use wire::{Fixed, Flag, Tick, Wire, fixed, flag, option, tick, wires};
pub use wiring::{BitMap, LaneMap};

pub use crate::netlist::mask;

/// The bits that `value` needs; none for 0.
pub fn width_of(value: u128) -> usize {
    (u128::BITS - value.leading_zeros()) as usize
}

/// The bits that an index into `count` things needs.
pub fn index_width(count: usize) -> usize {
    width_of(count.saturating_sub(1) as u128)
}

/// `count` blocks, each from `make`.
pub fn many<T>(count: usize, make: impl FnMut() -> T) -> Vec<T> {
    std::iter::repeat_with(make).take(count).collect()
}
