//! A rust-hdl signal whose width is chosen at run time.

use super::{Pulse, Val, Value, many, mask};
use rust_hdl::core::signal::get_signal_id;
use rust_hdl::prelude::*;
use std::marker::PhantomData;

/// A signal. With no bits it always reads 0 and leaves no hardware, so that one block can serve
/// with and without an optional input.
pub struct Wire<D, T = Val> {
    pub next: T,
    value: T,
    id: u32,
    width: u8,
    changed: bool,
    driven: bool,
    direction: PhantomData<D>,
}

pub type Flag<D> = Wire<D, bool>;
pub type Tick = Wire<In, Pulse>;
/// A constant. An `if` on one leaves only the branch that it takes.
pub type Fixed<T = Val> = Wire<Tied, T>;

#[derive(Clone)]
pub struct Tied;

impl Direction for Tied {
    const KIND: AtomKind = AtomKind::Constant;
}

impl<D, T: Value> Wire<D, T> {
    pub fn new(width: usize) -> Self {
        assert!(width <= crate::netlist::MAX_WIDTH, "a wire of {width} bits is too wide");
        Self {
            next: T::default(),
            value: T::default(),
            id: get_signal_id() as u32,
            width: width as u8,
            changed: false,
            driven: false,
            direction: PhantomData,
        }
    }

    pub fn val(&self) -> T {
        self.value
    }

    pub fn width(&self) -> usize {
        self.width.into()
    }
}

impl<D> Wire<D> {
    /// The value, read as two's complement.
    pub fn to_signed_bits(&self) -> Val {
        let negative = self.width > 0 && self.value.get_bit(self.width() - 1);
        if negative { self.value | Val(!mask(self.width())) } else { self.value }
    }
}

pub fn flag<D>() -> Flag<D> {
    Wire::new(1)
}

pub fn tick<D>() -> Wire<D, Pulse> {
    Wire::new(3)
}

pub fn wires<D>(count: usize, width: usize) -> Vec<Wire<D>> {
    many(count, || Wire::new(width))
}

fn tied<T: Value>(value: T, width: usize) -> Fixed<T> {
    Wire { next: value, value, driven: true, ..Wire::new(width) }
}

pub fn fixed(value: impl TryInto<u128, Error: std::fmt::Debug>) -> Fixed {
    tied(Val(value.try_into().expect("constants are not negative")), crate::netlist::MAX_WIDTH)
}

pub fn option(chosen: bool) -> Fixed<bool> {
    tied(chosen, 1)
}

impl<D: Direction, T: Value> Atom for Wire<D, T> {
    // rust-hdl's own exporter cannot declare an empty signal; `descriptor` has the true width.
    fn bits(&self) -> usize {
        self.width().max(1)
    }
    fn connected(&self) -> bool {
        self.driven || self.width == 0
    }
    fn changed(&self) -> bool {
        self.changed
    }
    fn kind(&self) -> AtomKind {
        D::KIND
    }
    fn descriptor(&self) -> TypeDescriptor {
        TypeDescriptor { name: T::NAME.into(), kind: TypeKind::Bits(self.width()) }
    }
    fn vcd(&self) -> VCDValue {
        VCDValue::String(self.value.raw().to_string())
    }
    fn id(&self) -> usize {
        self.id as usize
    }
    fn verilog(&self) -> VerilogLiteral {
        self.value.raw().into()
    }
    fn constraints(&self) -> Vec<PinConstraint> {
        vec![]
    }
}

impl<D: Direction, T: Value> Logic for Wire<D, T> {
    fn update(&mut self) {}
    fn connect(&mut self) {
        self.driven = true;
    }
}

impl<D: Direction, T: Value> Block for Wire<D, T> {
    fn connect_all(&mut self) {}
    fn update_all(&mut self) {
        let next = T::from_raw(self.next.raw() & mask(self.width()));
        self.changed = next != self.value;
        self.value = next;
    }
    fn has_changed(&self) -> bool {
        self.changed
    }
    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        probe.visit_atom(name, self);
    }
}
