//! When beats move: the timing that a run shows, and the watch for a hang.

use crate::MismatchKind;
use lcntt_hdl::Core;

#[derive(Default)]
pub(crate) struct Timing {
    first_input: Option<u64>,
    first_output: Option<u64>,
    /// The cycle that took the first output beat of the latest frame.
    latest_output: u64,
    last_beat: Option<u64>,
    /// The most cycles between the first output beats of two frames, from the second frame on.
    pub longest_interval: u64,
}

impl Timing {
    pub fn latency(&self) -> Option<u64> {
        Some(self.first_output?.saturating_sub(self.first_input?))
    }

    /// From the first input beat to the last output beat.
    pub fn span(&self) -> Option<u64> {
        Some(self.last_beat?.saturating_sub(self.first_input?))
    }

    #[inline]
    pub(super) fn note_output(&mut self, cycle: u64) {
        self.last_beat = Some(cycle);
    }

    #[inline]
    pub(super) fn note_input(&mut self, cycle: u64) {
        self.first_input.get_or_insert(cycle);
    }

    /// The first output beat after `frames` whole ones.
    pub(super) fn note_frame(&mut self, cycle: u64, frames: usize) {
        self.first_output.get_or_insert(cycle);
        if frames >= 2 {
            self.longest_interval = self.longest_interval.max(cycle - self.latest_output);
        }
        self.latest_output = cycle;
    }
}

/// Counts the cycles in which no beat moves, though nothing holds the core back.
pub(super) struct Watchdog {
    idle: u64,
    patience: u64,
}

impl Watchdog {
    pub fn new(core: &Core) -> Self {
        Self { idle: 0, patience: 2 * (core.latency_cycles() + core.interval_cycles()) + 100 }
    }

    /// How many more idle cycles would be a hang.
    #[inline]
    pub fn cycles_left(&self) -> u64 {
        self.patience + 1 - self.idle
    }

    #[inline]
    pub fn note(&mut self, has_moved: bool, idle_cycles: u64) -> Result<(), MismatchKind> {
        self.idle = if has_moved { 0 } else { self.idle + idle_cycles };
        if self.idle > self.patience { Err(MismatchKind::Hang(self.idle)) } else { Ok(()) }
    }
}
