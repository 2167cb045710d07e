//! Hardware that multiplies polynomials in Z_q\[x\]/(x^n+1), by the low-complexity NTT of Chiu and
//! Parhi or by one of the methods that they compare it with.
//!
//! [`Settings`] are checked into a [`Design`], which is built into a [`Core`]:
//!
//! ```
//! use lcntt_hdl::{Core, CoreName, Design, Preset, Settings};
//!
//! let mut settings = Settings::default();
//! settings.preset = Some(Preset::MlKem);
//! let core = Core::new(&Design::new(&settings)?);
//! assert_eq!(core.interval_cycles(), 128);
//! assert!(core.verilog(&CoreName::new("kem")?).contains("module kem ("));
//! # Ok::<(), lcntt_hdl::Refusal>(())
//! ```
//!
//! What this documentation does not show serves the other lcntt crates, and may change.

mod arithmetic;
mod count;
mod design;
mod elaborated;
#[doc(hidden)]
pub mod estimate;
mod iterative;
mod kit;
mod lower;
#[doc(hidden)]
pub mod netlist;
mod pipeline;
mod plan;
#[doc(hidden)]
pub mod recipe;
mod shell;
mod simulator;
mod stream;
#[doc(hidden)]
pub mod tap;
#[doc(hidden)]
pub mod unit;
mod verilog;

pub use count::{GraphCount, HardwareCount, TransformCount};
pub use design::{
    Arch, Design, MAX_BUTTERFLIES, MAX_LANES, MAX_N, MAX_PRIMES, Method, Op, Order, Preset,
    Reduction, Refusal, Ring, Settings, Target, Twiddles, find_primes,
};
pub use elaborated::Core;
#[doc(hidden)]
pub use simulator::{BlockSimulator, Watch};
pub use verilog::CoreName;
#[doc(hidden)]
pub use verilog::export;
