//! Cycle-accurate simulation of lcntt cores against an independent golden model.
//!
//! ```
//! use lcntt_hdl::{Core, Design, Preset, Settings};
//! use lcntt_sim::{Options, Stimulus, simulate};
//!
//! let mut settings = Settings::default();
//! settings.preset = Some(Preset::Paper);
//! let core = Core::new(&Design::new(&settings)?);
//!
//! let mut options = Options::default();
//! options.stall = 0.3;
//! let report = simulate(&core, &Stimulus::random(core.design(), 100, 1), options)?;
//! assert!(report.passed());
//! assert_eq!(report.interval_cycles, Some(2));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod frame;
mod frame_checks;
mod golden;
mod harness;
mod options;
mod programs;
mod report;
mod rns;
mod simulate;
mod stimulus;
mod time_limit;
mod waveform;

pub use frame::Frame;
pub use golden::Golden;
pub use lcntt_engine::{Compiled, Engine, RustHdl};
pub use options::{Options, Sink, StageChecks};
pub use report::{Error, Mismatch, MismatchKind, Report};
pub use rns::Basis;
pub use simulate::simulate;
pub use stimulus::Stimulus;
pub use waveform::Waveform;
