//! The modulus of the values in a pipeline, which may change from one cycle to the next.

use crate::plan::Moduli;
use lcntt_circuit::{Boundary, Bundle, Operand, Scope, Signal, logic, mask, width_of};
use std::sync::Arc;

/// Which of a core's primes is meant. With a single prime it has no wires, and leaves no hardware.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Modulus {
    pub moduli: Arc<Moduli>,
    /// Of the prime. Where q is an input, its high bits, which stay as they are and have no cycle.
    pub index: Signal,
}

impl Modulus {
    /// What its port is called.
    pub fn name(&self) -> &'static str {
        if self.moduli.open_above.is_some() { "q_high" } else { "prime" }
    }

    /// A number that follows from the prime, as it is in `cycle`. For a q that is an input, it must
    /// only shift q's high bits, and may invert them.
    pub fn constant(&self, name: &str, cycle: usize, of: impl Fn(u64) -> u128) -> Signal {
        let Some(low_bits) = self.moduli.open_above else {
            return self.constant_among(name, cycle, self.moduli.q.iter().map(|&q| of(q)));
        };
        let (least, most) = (of(1), of(self.moduli.largest()));
        let shift = (of(1 | 1 << low_bits) ^ least).trailing_zeros() as usize;
        assert_eq!(least ^ most, mask(self.index.width()) << shift, "{name} is no mere wiring");
        let high = logic!(if { least > most } { self.index.inverted() } else { self.index });
        let value = logic!(high.resized(self.index.width()) << shift | { least.min(most) });
        self.index.scope().wire(name, width_of(least | most), value)
    }

    /// The same, from a value for each prime.
    pub fn constant_among(
        &self,
        name: &str,
        cycle: usize,
        values: impl IntoIterator<Item: Into<u128>>,
    ) -> Signal {
        let m = self.index.scope();
        let entry = m.lookup(name, &self.index.at(cycle), values);
        entry.fixed().map_or(entry, |value| m.constant(name, value))
    }

    /// The same modulus in a later cycle.
    pub fn at(&self, cycle: usize) -> Self {
        self.with(self.index.at(cycle))
    }

    /// The same wires, declared to belong to `cycle`.
    pub fn in_cycle(&self, cycle: usize) -> Self {
        self.with(self.index.in_cycle(cycle))
    }

    /// What it was in the last cycle in which `condition` was high.
    pub fn remembered(&self, m: &Scope, name: &str, condition: impl Operand) -> Self {
        let index = m.state(name, self.moduli.index_width(), None);
        index.load_if(condition, &self.index);
        self.with(index.in_cycle(self.index.cycle()))
    }

    /// Itself while `condition` is high, and else what it was when that last was.
    pub fn held(&self, m: &Scope, name: &str, condition: &Signal) -> Self {
        let last = self.remembered(m, &format!("last_{name}"), condition).index;
        let index = logic!(if condition { self.index } else { last });
        self.with(m.wire(name, self.moduli.index_width(), index))
    }

    fn with(&self, index: Signal) -> Self {
        Self { moduli: self.moduli.clone(), index }
    }
}

impl Bundle for Modulus {
    fn cross(&self, name: &str, boundary: &mut Boundary) -> Self {
        let name = if self.moduli.open_above.is_some() { self.name() } else { name };
        self.with(self.index.cross(name, boundary))
    }
}
