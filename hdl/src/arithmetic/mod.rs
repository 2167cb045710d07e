//! The blocks that compute modulo q. Each has a `prime` input, the index of its operands' modulus,
//! which has no bits unless the ring has several primes.

mod add;
mod base;
mod butterfly;
mod multiply;
mod reduce;
mod sum;
#[cfg(test)]
mod tests;

pub use add::{ADD_LATENCY, Halve, ModAdd};
pub use base::BaseMultiplier;
pub use butterfly::{ForwardButterfly, InverseButterfly, butterfly_latency};
pub use multiply::{ModMul, Multiplier, Scaler, Weight};
pub use reduce::Reduce;
