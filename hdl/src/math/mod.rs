//! Rings, the choices of a design, and the methods as data. Nothing here knows of hardware.

mod checkpoint;
mod choices;
mod lifting;
mod powers;
mod preset;
mod primes;
mod recipe;
mod refusal;
mod ring;
mod roots;

pub use checkpoint::Checkpoint;
pub use choices::{
    Arch, Bus, Method, MultiplierForm, Op, Order, Pipeline, Reduction, Rom, Target, Twiddles, Wrap,
};
pub use lifting::Lifting;
pub use powers::{Powers, strided};
pub use preset::Preset;
pub use primes::{MAX_GENERATED_N, MAX_N, MAX_PRIMES, find_primes};
pub(crate) use primes::{check_length, primes_above, primes_below};
pub use recipe::{Action, Recipe, Step};
pub use refusal::Refusal;
pub(crate) use refusal::refuse;
pub use ring::{Prime, Ring};
