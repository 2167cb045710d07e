//! What all the parts of a chain have in common.

use crate::kit::*;
use crate::plan::Moduli;
use rust_hdl::prelude::Probe;
use std::ops::{Deref, DerefMut};

/// A part's ports. A part never waits: it takes each beat that comes, and gives each as it is ready.
/// The flags and the primes lead their data by [`LEAD`](crate::pipeline::LEAD) cycles.
pub struct Io {
    pub clock: Tick,
    pub x_ahead: Flag<In>,
    pub x_prime: Wire<In>,
    pub x: Vec<Wire<In>>,
    pub y_ahead: Flag<Out>,
    pub y_prime: Wire<Out>,
    pub y: Vec<Wire<Out>>,
}

impl Io {
    pub fn new(moduli: &Moduli, inputs: usize, outputs: usize) -> Self {
        Self {
            clock: tick(),
            x_ahead: flag(),
            x_prime: Wire::new(moduli.index_width()),
            x: wires(inputs, moduli.width),
            y_ahead: flag(),
            y_prime: Wire::new(moduli.index_width()),
            y: wires(outputs, moduli.width),
        }
    }
}

/// Makes `$field`s part of the block that holds the struct, and not a scope of their own.
macro_rules! flat_block {
    ($name:ident { $($field:ident),+ }) => {
        impl Logic for $name {
            fn update(&mut self) {}
        }

        impl Block for $name {
            fn connect_all(&mut self) {
                $(self.$field.connect_all();)+
            }
            fn update_all(&mut self) {
                $(self.$field.update_all();)+
            }
            fn has_changed(&self) -> bool {
                $(self.$field.has_changed())||+
            }
            fn accept(&self, _name: &str, probe: &mut dyn Probe) {
                $(self.$field.accept(stringify!($field), probe);)+
            }
        }
    };
}

flat_block!(Io { clock, x_ahead, x_prime, x, y_ahead, y_prime, y });

/// Lets a block's code, and its parent's, name the ports in its `io` field as its own.
macro_rules! segment {
    ($name:ident) => {
        impl std::ops::Deref for $name {
            type Target = $crate::shell::Io;
            fn deref(&self) -> &Self::Target {
                &self.io
            }
        }

        impl std::ops::DerefMut for $name {
            fn deref_mut(&mut self) -> &mut Self::Target {
                &mut self.io
            }
        }
    };
}
pub(crate) use segment;

pub trait Segment: Block + DerefMut<Target = Io> {}

impl<T: Block + DerefMut<Target = Io>> Segment for T {}

/// A part of any kind.
pub struct AnySegment(pub Box<dyn Segment>);

impl Deref for AnySegment {
    type Target = Io;
    fn deref(&self) -> &Io {
        &self.0
    }
}

impl DerefMut for AnySegment {
    fn deref_mut(&mut self) -> &mut Io {
        &mut self.0
    }
}

impl Logic for AnySegment {
    fn update(&mut self) {}
}

impl Block for AnySegment {
    fn connect_all(&mut self) {
        self.0.connect_all();
    }
    fn update_all(&mut self) {
        self.0.update_all();
    }
    fn has_changed(&self) -> bool {
        self.0.has_changed()
    }
    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        self.0.accept(name, probe);
    }
}
