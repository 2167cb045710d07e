//! The search for the smallest modular multiplier. It yields plans, which `arithmetic` builds.

mod arrange;
mod barrett;
mod fit;
mod moduli;
mod montgomery;
mod multiplier;
mod price;
mod reducer;
mod rotation;
mod span;
mod sparse;
mod sum;
mod terms;
mod tiling;

pub use barrett::Barrett;
pub use fit::{ADD_LATENCY, Fit};
pub use moduli::{Correction, Moduli, Range};
pub use montgomery::Word;
pub use multiplier::{Multiplier, MultiplierKind, Product};
pub use reducer::{Reducer, Steps};
pub use rotation::{CHOICE_BITS_IN_A_RANK, Rotation};
pub use sparse::{cheapest_prime_above, sparse_primes};
pub use sum::{Node, Source, Sum};
pub use terms::{Digit, MIN_DSP_PRODUCT_BITS, Term};
