//! The product of two polynomials of degree one, for rings whose transform stops a stage early.

use super::{ADD_LATENCY, ModAdd, ModMul, Multiplier, Scaler, Weight};
use crate::kit::*;
use std::sync::Arc;

/// c = a·b modulo x² − γ, with Karatsuba's three products and one by γ.
/// `gamma` is due as many cycles after a and b as a product takes.
#[derive(LogicBlock)]
pub struct BaseMultiplier {
    tag: Tag,
    pub clock: Tick,
    pub prime: Wire<In>,
    pub a0: Wire<In>,
    pub a1: Wire<In>,
    pub b0: Wire<In>,
    pub b1: Wire<In>,
    pub gamma: Wire<In>,
    pub c0: Wire<Out>,
    pub c1: Wire<Out>,
    low: ModMul,
    high: ModMul,
    a_sum: ModAdd,
    b_sum: ModAdd,
    mixed: ModMul,
    outer: ModAdd,
    middle: ModAdd,
    middle_held: Reg,
    wrapped: Scaler,
    low_held: Reg,
    constant: ModAdd,
    prime_of_sums: Reg,
    prime_of_products: Reg,
    prime_of_mixed: Reg,
    prime_of_wrapped: Reg,
}

impl BaseMultiplier {
    /// `gamma` must take at least [`ADD_LATENCY`] cycles.
    pub fn new(product: &Arc<Multiplier>, gamma: &Weight) -> Self {
        let moduli = &product.moduli;
        let prime_after = |cycles| Reg::delay(moduli.index_width(), cycles);
        let summary = format!(
            "c0 = a0 * b0 + gamma * a1 * b1 and c1 = a0 * b1 + a1 * b0, after {} cycles; gamma is due after {}.",
            Self::latency(product, gamma),
            product.latency()
        );
        let wire = || Wire::new(moduli.width);
        Self {
            tag: Tag::module("base_mul", summary),
            clock: tick(),
            prime: Wire::new(moduli.index_width()),
            a0: wire(),
            a1: wire(),
            b0: wire(),
            b1: wire(),
            gamma: wire(),
            c0: Wire::new(moduli.width),
            c1: Wire::new(moduli.width),
            low: ModMul::new(product),
            high: ModMul::new(product),
            a_sum: ModAdd::adder(moduli),
            b_sum: ModAdd::adder(moduli),
            mixed: ModMul::new(product),
            outer: ModAdd::adder(moduli),
            middle: ModAdd::subtracter(moduli),
            middle_held: Reg::delay(moduli.width, gamma.latency() - ADD_LATENCY),
            wrapped: Scaler::new(moduli, gamma),
            low_held: Reg::delay(moduli.width, gamma.latency()),
            constant: ModAdd::adder(moduli),
            prime_of_sums: prime_after(ADD_LATENCY),
            prime_of_products: prime_after(product.latency()),
            prime_of_mixed: prime_after(ADD_LATENCY),
            prime_of_wrapped: prime_after(gamma.latency()),
        }
    }

    pub fn latency(product: &Multiplier, gamma: &Weight) -> usize {
        product.latency() + gamma.latency() + ADD_LATENCY
    }
}

impl Logic for BaseMultiplier {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(
            self,
            clock,
            low,
            high,
            a_sum,
            b_sum,
            mixed,
            outer,
            middle,
            middle_held,
            wrapped,
            low_held,
            constant
        );
        clock!(self, clock, prime_of_sums, prime_of_products, prime_of_mixed, prime_of_wrapped);
        self.prime_of_sums.d.next = self.prime.val();
        self.prime_of_products.d.next = self.prime.val();
        self.prime_of_mixed.d.next = self.prime_of_products.q.val();
        self.prime_of_wrapped.d.next = self.prime_of_products.q.val();

        self.low.prime.next = self.prime.val();
        self.low.x.next = self.a0.val();
        self.low.y.next = self.b0.val();
        self.high.prime.next = self.prime.val();
        self.high.x.next = self.a1.val();
        self.high.y.next = self.b1.val();

        // c0 = a0·b0 + γ·a1·b1
        self.wrapped.prime.next = self.prime_of_products.q.val();
        self.wrapped.x.next = self.high.z.val();
        self.wrapped.w.next = self.gamma.val();
        self.low_held.d.next = self.low.z.val();
        self.constant.prime.next = self.prime_of_wrapped.q.val();
        self.constant.x.next = self.low_held.q.val();
        self.constant.y.next = self.wrapped.z.val();
        self.c0.next = self.constant.z.val();

        // c1 = (a0 + a1)·(b0 + b1) − (a0·b0 + a1·b1)
        self.a_sum.prime.next = self.prime.val();
        self.a_sum.x.next = self.a0.val();
        self.a_sum.y.next = self.a1.val();
        self.b_sum.prime.next = self.prime.val();
        self.b_sum.x.next = self.b0.val();
        self.b_sum.y.next = self.b1.val();
        self.mixed.prime.next = self.prime_of_sums.q.val();
        self.mixed.x.next = self.a_sum.z.val();
        self.mixed.y.next = self.b_sum.z.val();
        self.outer.prime.next = self.prime_of_products.q.val();
        self.outer.x.next = self.low.z.val();
        self.outer.y.next = self.high.z.val();
        self.middle.prime.next = self.prime_of_mixed.q.val();
        self.middle.x.next = self.mixed.z.val();
        self.middle.y.next = self.outer.z.val();
        self.middle_held.d.next = self.middle.z.val();
        self.c1.next = self.middle_held.q.val();
    }
}
