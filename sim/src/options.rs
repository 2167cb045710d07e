//! How a simulation is run.

use crate::{Compiled, Engine, Waveform};
use std::{io, sync::atomic::AtomicBool, time::Duration};

/// Takes the index of a frame's prime and the frame's values, in port order.
pub type Sink<'a> = &'a mut dyn FnMut(usize, &[u64]) -> io::Result<()>;

/// How a simulation is run. The default is the compiled engine on one thread, with no stalls.
#[non_exhaustive]
pub struct Options<'a> {
    /// What evaluates the circuit.
    pub engine: &'a dyn Engine,
    /// The probability, from 0 to below 1, that a valid or a ready is held low in a cycle.
    pub stall: f64,
    /// Takes the place of `stall` for `m_axis_tready`. Above it, the core's output buffer fills.
    pub output_stall: Option<f64>,
    /// How many resets interrupt each batch of frames. The frames that they cut off are sent again.
    pub resets: usize,
    /// Whether all that a core may not rely on is random: the first contents of registers and
    /// RAMs, a read that collides with a write, the inputs' `tlast`, and `tuser` after a frame's
    /// first beat. A program core is also sent words that it must ignore.
    pub scramble: bool,
    /// Decides the stalls, the resets and the scrambling.
    pub seed: u64,
    /// The threads that share the batches. No result depends on it, and a waveform uses one.
    pub jobs: usize,
    /// The frames whose values between stages are checked.
    pub stage_checks: StageChecks,
    /// Where to record the signals.
    pub waveform: Option<Waveform<'a>>,
    /// Given each output frame of the hardware, in order, once it has been checked.
    pub sink: Option<Sink<'a>>,
    /// Given the share of the work that is done, from 0 to 1, many times a second.
    pub progress: Option<&'a (dyn Fn(f64) + Sync)>,
    /// Once set, ends the run with [`Error::Cancelled`](crate::Error::Cancelled).
    pub cancel: Option<&'a AtomicBool>,
    /// Ends the run with [`Error::Engine`](crate::Error::Engine) if it takes longer, its build
    /// included. Without it, an outside tool has an hour for the build and for each cycle.
    pub time_limit: Option<Duration>,
}

impl Default for Options<'_> {
    fn default() -> Self {
        Self {
            engine: &Compiled,
            stall: 0.0,
            output_stall: None,
            resets: 0,
            scramble: false,
            seed: 0,
            jobs: 1,
            stage_checks: StageChecks::default(),
            waveform: None,
            sink: None,
            progress: None,
            cancel: None,
            time_limit: None,
        }
    }
}

/// The frames whose values between stages are checked. Every output beat always is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StageChecks {
    /// This many at the start. A wrong output after them is replayed with the checks on, so the
    /// report still names its stage.
    First(usize),
    /// Every frame.
    All,
}

impl Default for StageChecks {
    fn default() -> Self {
        Self::First(12)
    }
}
