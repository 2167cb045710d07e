//! One arithmetic block alone, for proofs and estimates.

use crate::arithmetic::*;
use crate::{Design, lower::lower, netlist::Netlist};
use rust_hdl::core::module_defines::generate_verilog_unchecked;

/// Every block has the input `prime` if the ring has several primes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// z = x + y.
    ModAdd,
    /// z = x − y.
    ModSub,
    /// z = x / 2.
    Halve,
    /// z = x·y / R.
    ModMul,
    /// z = x / R, for x up to (q − 1)².
    Reduce,
    /// The multiplier of a pointwise product whose factor nothing could cancel: R is 1.
    PlainModMul,
    /// Its reduction.
    PlainReduce,
    /// u, v and w give top and bottom.
    ForwardButterfly,
    /// The same, with the halving; w is due two cycles late.
    InverseButterfly,
}

pub struct Unit {
    /// Each port has one lane.
    pub netlist: Netlist,
    pub latency: usize,
    /// R for each prime.
    pub factors: Vec<u64>,
}

impl Unit {
    /// The block as the cores of `design` have it.
    pub fn new(design: &Design, kind: Kind) -> Self {
        let is_plain = matches!(kind, Kind::PlainModMul | Kind::PlainReduce);
        let multiplier = if is_plain { Multiplier::plain(design) } else { Multiplier::of(design) };
        let (moduli, weight) = (&multiplier.moduli, Weight::Multiplier(multiplier.clone()));
        let (netlist, latency) = match kind {
            Kind::ModAdd => (lower(&ModAdd::adder(moduli)), ADD_LATENCY),
            Kind::ModSub => (lower(&ModAdd::subtracter(moduli)), ADD_LATENCY),
            Kind::Halve => (lower(&Halve::new(moduli)), 0),
            Kind::ModMul | Kind::PlainModMul => {
                (lower(&ModMul::new(&multiplier)), multiplier.latency())
            }
            Kind::Reduce | Kind::PlainReduce => {
                (lower(&Reduce::new(moduli, &multiplier.reducer)), multiplier.reducer.latency())
            }
            Kind::ForwardButterfly => {
                (lower(&ForwardButterfly::new(moduli, &weight)), butterfly_latency(&weight))
            }
            Kind::InverseButterfly => {
                (lower(&InverseButterfly::new(moduli, &weight, true)), butterfly_latency(&weight))
            }
        };
        Self { netlist, latency, factors: multiplier.factors() }
    }
}

/// A butterfly, the inverse one or the forward one, as rust-hdl's own exporter writes it: a check
/// on the lowering. The module is `top`; bit 0 of its `clock` is the enable, and bit 1 the clock.
pub fn rust_hdl_verilog(design: &Design, is_inverse: bool) -> String {
    let multiplier = Multiplier::of(design);
    let (moduli, weight) = (&multiplier.moduli, Weight::Multiplier(multiplier.clone()));
    if is_inverse {
        generate_verilog_unchecked(&InverseButterfly::new(moduli, &weight, true))
    } else {
        generate_verilog_unchecked(&ForwardButterfly::new(moduli, &weight))
    }
}
