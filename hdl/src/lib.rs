//! Hardware that multiplies polynomials in Z_q\[x\]/(x^n+1).

mod design;
mod elaborated;
#[doc(hidden)]
pub mod netlist;
#[doc(hidden)]
pub mod tap;

pub use design::{
    Arch, Design, MAX_BUTTERFLIES, MAX_LANES, MAX_N, MAX_PRIMES, Method, Op, Order, Preset,
    Reduction, Refusal, Ring, Settings, Target, Twiddles, find_primes,
};
pub use elaborated::*;
