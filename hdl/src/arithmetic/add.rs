//! Addition, subtraction and halving modulo q.

use crate::kit::*;
use crate::plan::{Correction, Moduli};

/// The cycles that [`ModAdd`] and [`ModSub`] take: one for the sum, and one to correct it.
pub const ADD_LATENCY: usize = 2;

/// A [`Correction`], which takes a cycle.
#[derive(LogicBlock)]
pub struct Correct {
    tag: Tag,
    pub clock: Tick,
    pub prime: Wire<In>,
    pub x: Wire<In>,
    pub y: Wire<Out>,

    lifts: Fixed<bool>,
    sign: Fixed,
    q: Lookup,
    result: Reg,
}

impl Correct {
    pub fn new(moduli: &Moduli, correction: Correction, x_width: usize, is_last: bool) -> Self {
        let (shift, y_width) = match correction {
            Correction::Lift => (0, moduli.width.max(x_width - 1)),
            Correction::Subtract(shift) => (shift, moduli.width + shift),
        };
        let y_width = if is_last { moduli.width } else { y_width };
        Self {
            tag: Tag::inline(),
            clock: tick(),
            prime: Wire::new(moduli.index_width()),
            x: Wire::new(x_width),
            y: Wire::new(y_width),

            lifts: option(correction == Correction::Lift),
            sign: fixed(x_width - 1),
            q: Lookup::new(moduli.q.iter().map(|&q| u128::from(q) << shift)),
            result: Reg::new(y_width),
        }
    }
}

impl Logic for Correct {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, result);
        self.q.address.next = self.prime.val();
        if self.lifts.val() {
            self.result.d.next =
                self.x.to_signed_bits() + self.q.data.val() * self.x.val().get_bit(self.sign.val());
        } else {
            self.result.d.next =
                self.x.val() - self.q.data.val() * (self.x.val() >= self.q.data.val());
        }
        self.y.next = self.result.q.val();
    }
}

/// z = x + y or x − y, modulo q.
#[derive(LogicBlock)]
pub struct ModAdd {
    tag: Tag,
    pub clock: Tick,
    pub prime: Wire<In>,
    pub x: Wire<In>,
    pub y: Wire<In>,
    pub z: Wire<Out>,
    subtracts: Fixed<bool>,
    rough: Reg,
    rough_prime: Reg,
    correct: Correct,
}

impl ModAdd {
    pub fn adder(moduli: &Moduli) -> Self {
        let summary = format!("z = x + y modulo q, after {ADD_LATENCY} cycles.");
        Self::new(moduli, Tag::module("mod_add", summary), Correction::Subtract(0))
    }

    pub fn subtracter(moduli: &Moduli) -> Self {
        let summary = format!("z = x - y modulo q, after {ADD_LATENCY} cycles.");
        Self::new(moduli, Tag::module("mod_sub", summary), Correction::Lift)
    }

    fn new(moduli: &Moduli, tag: Tag, correction: Correction) -> Self {
        Self {
            tag,
            clock: tick(),
            prime: Wire::new(moduli.index_width()),
            x: Wire::new(moduli.width),
            y: Wire::new(moduli.width),
            z: Wire::new(moduli.width),
            subtracts: option(correction == Correction::Lift),
            rough: Reg::new(moduli.width + 1),
            rough_prime: Reg::new(moduli.index_width()),
            correct: Correct::new(moduli, correction, moduli.width + 1, true),
        }
    }
}

impl Logic for ModAdd {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, rough, rough_prime, correct);
        if self.subtracts.val() {
            self.rough.d.next = self.x.val() - self.y.val();
        } else {
            self.rough.d.next = self.x.val() + self.y.val();
        }
        self.rough_prime.d.next = self.prime.val();
        self.correct.prime.next = self.rough_prime.q.val();
        self.correct.x.next = self.rough.q.val();
        self.z.next = self.correct.y.val();
    }
}

/// z = x / 2 modulo q, at once: a shift, and (q + 1) / 2 more if x is odd.
#[derive(LogicBlock)]
pub struct Halve {
    tag: Tag,
    pub prime: Wire<In>,
    pub x: Wire<In>,
    pub z: Wire<Out>,
    half: Lookup,
}

impl Halve {
    pub fn new(moduli: &Moduli) -> Self {
        Self {
            tag: Tag::module(
                "halve",
                "z = x / 2 modulo q: a shift, and (q + 1) / 2 more if x is odd.",
            ),
            prime: Wire::new(moduli.index_width()),
            x: Wire::new(moduli.width),
            z: Wire::new(moduli.width),
            half: Lookup::new(moduli.q.iter().map(|q| q.div_ceil(2))),
        }
    }
}

impl Logic for Halve {
    #[hdl_gen]
    fn update(&mut self) {
        self.half.address.next = self.prime.val();
        self.z.next = (self.x.val() >> 1) + self.half.data.val() * self.x.val().get_bit(0);
    }
}
