//! The butterflies of the forward and the inverse transform.

use super::{ADD_LATENCY, Halve, ModAdd, Scaler, Weight};
use crate::kit::*;
use crate::plan::Moduli;

/// sum = u + v and difference = u − v.
#[derive(LogicBlock)]
struct SumAndDifference {
    tag: Tag,
    clock: Tick,
    prime: Wire<In>,
    u: Wire<In>,
    v: Wire<In>,
    sum: Wire<Out>,
    difference: Wire<Out>,
    add: ModAdd,
    sub: ModAdd,
}

impl SumAndDifference {
    fn new(moduli: &Moduli) -> Self {
        Self {
            tag: Tag::inline(),
            clock: tick(),
            prime: Wire::new(moduli.index_width()),
            u: Wire::new(moduli.width),
            v: Wire::new(moduli.width),
            sum: Wire::new(moduli.width),
            difference: Wire::new(moduli.width),
            add: ModAdd::adder(moduli),
            sub: ModAdd::subtracter(moduli),
        }
    }
}

impl Logic for SumAndDifference {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, add, sub);
        self.add.prime.next = self.prime.val();
        self.add.x.next = self.u.val();
        self.add.y.next = self.v.val();
        self.sub.prime.next = self.prime.val();
        self.sub.x.next = self.u.val();
        self.sub.y.next = self.v.val();
        self.sum.next = self.add.z.val();
        self.difference.next = self.sub.z.val();
    }
}

/// The cycles from u and v to the results, in either direction.
pub fn butterfly_latency(weight: &Weight) -> usize {
    weight.latency() + ADD_LATENCY
}

/// Cooley-Tukey: top = u + w·v and bottom = u − w·v.
#[derive(LogicBlock)]
pub struct ForwardButterfly {
    tag: Tag,
    pub clock: Tick,
    pub prime: Wire<In>,
    pub u: Wire<In>,
    pub v: Wire<In>,
    pub w: Wire<In>,
    pub top: Wire<Out>,
    pub bottom: Wire<Out>,
    twiddle: Scaler,
    u_held: Reg,
    prime_held: Reg,
    pair: SumAndDifference,
}

impl ForwardButterfly {
    pub fn new(moduli: &Moduli, weight: &Weight) -> Self {
        let product = if matches!(weight, Weight::One { .. }) { "v" } else { "w * v" };
        let summary = format!(
            "top = u + {product} and bottom = u - {product}, after {} cycles.",
            butterfly_latency(weight)
        );
        Self {
            tag: weight.tag("ntt_butterfly", summary),
            clock: tick(),
            prime: Wire::new(moduli.index_width()),
            u: Wire::new(moduli.width),
            v: Wire::new(moduli.width),
            w: Wire::new(moduli.width),
            top: Wire::new(moduli.width),
            bottom: Wire::new(moduli.width),
            twiddle: Scaler::new(moduli, weight),
            u_held: Reg::delay(moduli.width, weight.latency()),
            prime_held: Reg::delay(moduli.index_width(), weight.latency()),
            pair: SumAndDifference::new(moduli),
        }
    }
}

impl Logic for ForwardButterfly {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, twiddle, u_held, prime_held, pair);
        self.twiddle.prime.next = self.prime.val();
        self.twiddle.x.next = self.v.val();
        self.twiddle.w.next = self.w.val();
        self.u_held.d.next = self.u.val();
        self.prime_held.d.next = self.prime.val();

        self.pair.prime.next = self.prime_held.q.val();
        self.pair.u.next = self.u_held.q.val();
        self.pair.v.next = self.twiddle.z.val();
        self.top.next = self.pair.sum.val();
        self.bottom.next = self.pair.difference.val();
    }
}

/// Gentleman-Sande: top = (u + v) / 2 and bottom = w·(u − v) / 2, with or without the halving.
/// `w` is due [`ADD_LATENCY`] cycles after u and v.
#[derive(LogicBlock)]
pub struct InverseButterfly {
    tag: Tag,
    pub clock: Tick,
    pub prime: Wire<In>,
    pub u: Wire<In>,
    pub v: Wire<In>,
    pub w: Wire<In>,
    pub top: Wire<Out>,
    pub bottom: Wire<Out>,
    pair: SumAndDifference,
    prime_held: Reg,
    halve_sum: Vec<Halve>,
    halve_difference: Vec<Halve>,
    top_held: Reg,
    twiddle: Scaler,
}

impl InverseButterfly {
    pub fn new(moduli: &Moduli, weight: &Weight, halves: bool) -> Self {
        let w = if matches!(weight, Weight::One { .. }) { "" } else { "w * " };
        let half = if halves { " / 2" } else { "" };
        let summary = format!(
            "top = (u + v){half} and bottom = {w}(u - v){half}, after {} cycles; a twiddle is due {ADD_LATENCY} cycles after u and v.",
            butterfly_latency(weight)
        );
        Self {
            tag: weight.tag("intt_butterfly", summary),
            clock: tick(),
            prime: Wire::new(moduli.index_width()),
            u: Wire::new(moduli.width),
            v: Wire::new(moduli.width),
            w: Wire::new(moduli.width),
            top: Wire::new(moduli.width),
            bottom: Wire::new(moduli.width),
            pair: SumAndDifference::new(moduli),
            prime_held: Reg::delay(moduli.index_width(), ADD_LATENCY),
            halve_sum: many(halves.into(), || Halve::new(moduli)),
            halve_difference: many(halves.into(), || Halve::new(moduli)),
            top_held: Reg::delay(moduli.width, weight.latency()),
            twiddle: Scaler::new(moduli, weight),
        }
    }
}

impl Logic for InverseButterfly {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, pair, prime_held, top_held, twiddle);
        self.pair.prime.next = self.prime.val();
        self.pair.u.next = self.u.val();
        self.pair.v.next = self.v.val();
        self.prime_held.d.next = self.prime.val();

        self.top_held.d.next = self.pair.sum.val();
        self.twiddle.x.next = self.pair.difference.val();
        for i in 0..self.halve_sum.len() {
            self.halve_sum[i].prime.next = self.prime_held.q.val();
            self.halve_sum[i].x.next = self.pair.sum.val();
            self.top_held.d.next = self.halve_sum[i].z.val();
            self.halve_difference[i].prime.next = self.prime_held.q.val();
            self.halve_difference[i].x.next = self.pair.difference.val();
            self.twiddle.x.next = self.halve_difference[i].z.val();
        }
        self.twiddle.prime.next = self.prime_held.q.val();
        self.twiddle.w.next = self.w.val();
        self.top.next = self.top_held.q.val();
        self.bottom.next = self.twiddle.z.val();
    }
}
