//! One butterfly for the forward transform, the products and the inverse.

use super::pass::Mode;
use super::schedule::Schedule;
use crate::arithmetic::{ADD_LATENCY, Halve, ModAdd, ModMul};
use crate::kit::*;

/// The inverse's adders come before the multiplier and the forward transform's after it. Adders
/// that are not wanted add zero, so every mode takes equally long and passes can follow closely.
///
/// Each flag is due where it acts: `inverse` with u and v; `halves` and `product` with `w`;
/// `forward` with the multiplier's result.
#[derive(LogicBlock)]
pub struct UnifiedButterfly {
    tag: Tag,
    pub clock: Tick,
    pub prime: Wire<In>,
    pub inverse: Flag<In>,
    pub halves: Flag<In>,
    pub product: Flag<In>,
    pub forward: Flag<In>,
    pub u: Wire<In>,
    pub v: Wire<In>,
    pub w: Wire<In>,
    pub top: Wire<Out>,
    pub bottom: Wire<Out>,
    sum: Wire<Local>,
    difference: Wire<Local>,
    /// To let u pass, the sum is then (u + u) / 2, which saves a multiplexer after the halving.
    always_halves: Fixed<bool>,
    add_before: Vec<ModAdd>,
    sub_before: Vec<ModAdd>,
    halve_sum: Vec<Halve>,
    halve_difference: Vec<Halve>,
    mul: ModMul,
    sum_held: Reg,
    add_after: Vec<ModAdd>,
    sub_after: Vec<ModAdd>,
    prime_before: Reg,
    prime_after: Reg,
}

impl UnifiedButterfly {
    pub fn new(schedule: &Schedule) -> Self {
        let (multiplier, moduli) = (&schedule.multiplier, &schedule.multiplier.moduli);
        let has = |modes: &[Mode]| schedule.passes.iter().any(|pass| modes.contains(&pass.mode));
        let (inverse, forward, halves) = (
            schedule.has_inverse(),
            schedule.has_forward(),
            has(&[Mode::Inverse { halves: true }]),
        );
        let summary = format!(
            "With forward, top = u + w * v and bottom = u - w * v. With inverse, top = u + v and bottom = w * (v - u), \
             both over 2 with halves. With neither, top = u and bottom = w * v, or u * v with product. It takes {} cycles.",
            schedule.timing.result - schedule.timing.operands
        );
        let wire = || Wire::new(moduli.width);
        Self {
            tag: Tag::module("butterfly", summary).shared(multiplier),
            clock: tick(),
            prime: Wire::new(moduli.index_width()),
            inverse: flag(),
            halves: flag(),
            product: Wire::new(has(&[Mode::Product, Mode::Cross]).into()),
            forward: flag(),
            u: wire(),
            v: wire(),
            w: wire(),
            top: Wire::new(moduli.width),
            bottom: Wire::new(moduli.width),
            sum: Wire::new(moduli.width),
            difference: Wire::new(moduli.width),
            always_halves: option(halves),
            add_before: many(inverse.into(), || ModAdd::adder(moduli)),
            sub_before: many(inverse.into(), || ModAdd::subtracter(moduli)),
            halve_sum: many(halves.into(), || Halve::new(moduli)),
            halve_difference: many(halves.into(), || Halve::new(moduli)),
            mul: ModMul::new(multiplier),
            sum_held: Reg::delay(moduli.width, multiplier.latency()),
            add_after: many(forward.into(), || ModAdd::adder(moduli)),
            sub_after: many(forward.into(), || ModAdd::subtracter(moduli)),
            prime_before: Reg::delay(moduli.index_width(), usize::from(inverse) * ADD_LATENCY),
            prime_after: Reg::delay(moduli.index_width(), multiplier.latency()),
        }
    }
}

impl Logic for UnifiedButterfly {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, mul, sum_held, prime_before, prime_after);
        self.prime_before.d.next = self.prime.val();
        self.prime_after.d.next = self.prime_before.q.val();

        self.sum.next = self.u.val();
        self.difference.next = self.v.val();
        for i in 0..self.add_before.len() {
            self.add_before[i].clock.next = self.clock.val();
            self.add_before[i].prime.next = self.prime.val();
            self.add_before[i].x.next = self.u.val();
            self.add_before[i].y.next = self.u.val() * self.always_halves.val();
            if self.inverse.val() {
                self.add_before[i].y.next = self.v.val();
            }
            self.sum.next = self.add_before[i].z.val();
            self.sub_before[i].clock.next = self.clock.val();
            self.sub_before[i].prime.next = self.prime.val();
            self.sub_before[i].x.next = self.v.val();
            self.sub_before[i].y.next = self.u.val() * self.inverse.val();
            self.difference.next = self.sub_before[i].z.val();
        }

        self.mul.x.next = self.difference.val();
        for i in 0..self.halve_sum.len() {
            self.halve_sum[i].prime.next = self.prime_before.q.val();
            self.halve_sum[i].x.next = self.add_before[0].z.val();
            self.sum.next = self.halve_sum[i].z.val();
            self.halve_difference[i].prime.next = self.prime_before.q.val();
            self.halve_difference[i].x.next = self.difference.val();
            if self.halves.val() {
                self.mul.x.next = self.halve_difference[i].z.val();
            }
        }
        self.sum_held.d.next = self.sum.val();
        self.mul.prime.next = self.prime_before.q.val();
        self.mul.y.next = self.w.val();
        if self.product.val() {
            self.mul.y.next = self.sum.val();
        }

        self.top.next = self.sum_held.q.val();
        self.bottom.next = self.mul.z.val();
        for i in 0..self.add_after.len() {
            self.add_after[i].clock.next = self.clock.val();
            self.add_after[i].prime.next = self.prime_after.q.val();
            self.add_after[i].x.next = self.sum_held.q.val();
            self.add_after[i].y.next = self.mul.z.val() * self.forward.val();
            self.top.next = self.add_after[i].z.val();
            self.sub_after[i].clock.next = self.clock.val();
            self.sub_after[i].prime.next = self.prime_after.q.val();
            self.sub_after[i].x.next = self.mul.z.val();
            if self.forward.val() {
                self.sub_after[i].x.next = self.sum_held.q.val();
            }
            self.sub_after[i].y.next = self.mul.z.val() * self.forward.val();
            self.bottom.next = self.sub_after[i].z.val();
        }
    }
}
