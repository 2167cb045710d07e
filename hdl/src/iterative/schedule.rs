//! The engine's timing, which is fixed once a frame is loaded.

use super::pass::{Mode, Pass, Passes};
use super::tables::Tables;
use crate::Design;
use crate::arithmetic::{ADD_LATENCY, Multiplier};
use crate::kit::Store;
use crate::pipeline::{LEAD, scatter};
use std::sync::Arc;

/// The counters take a cycle to load for a pass.
const PASS_OVERHEAD: usize = 1;

/// The cycles from the issue of a row to each point of the engine's pipeline.
#[derive(Clone, Copy)]
pub struct Timing {
    pub address: usize,
    pub data: usize,
    /// The butterflies' inputs.
    pub operands: usize,
    pub twiddle: usize,
    pub result: usize,
}

/// How a frame is read out, or written in.
pub struct Transfer {
    /// The row bit for each bit of the beat number.
    pub positions: Vec<usize>,
    /// The other row bits.
    pub forced: usize,
}

pub struct Schedule {
    pub passes: Vec<Pass>,
    /// The cycles that each pass waits at its end, beyond the overhead, for its results to land.
    pub gaps: Vec<usize>,
    pub tables: Tables,
    pub multiplier: Arc<Multiplier>,
    pub timing: Timing,
    pub load: Transfer,
    pub unload: Transfer,
    /// Frames alternate between two halves of the memory, as they leave in another order than they came.
    pub alternates: bool,
    /// The cycles from one row to the next at the ports.
    pub pace: usize,
    pub latency: usize,
    pub interval: usize,
}

impl Schedule {
    pub fn new(
        design: &Design,
        passes: Passes,
        load: Transfer,
        unload: Transfer,
        alternates: bool,
    ) -> Self {
        let mut schedule = Self {
            tables: Tables::new(design, &passes.list),
            pace: (passes.layout.lane_count() / design.lanes()).max(1),
            passes: passes.list,
            gaps: vec![],
            multiplier: Multiplier::of(design),
            timing: Timing { address: 0, data: 0, operands: 0, twiddle: 0, result: 0 },
            load,
            unload,
            alternates,
            latency: 0,
            interval: 0,
        };
        schedule.timing = schedule.pipeline_timing(design);
        schedule.place_passes();
        schedule
    }

    pub fn row_bits(&self) -> usize {
        self.passes[0].layout.time.len()
    }

    pub fn butterflies(&self) -> usize {
        self.passes[0].layout.lane_count()
    }

    pub fn bank_depth(&self) -> usize {
        1 << (self.row_bits() - 1)
    }

    pub fn has_forward(&self) -> bool {
        self.passes.iter().any(|pass| matches!(pass.mode, Mode::Forward | Mode::Padded))
    }

    pub fn has_inverse(&self) -> bool {
        self.passes.iter().any(|pass| matches!(pass.mode, Mode::Inverse { .. }))
    }

    /// The cycles from a table's address to the twiddle.
    pub fn twiddle_latency(&self) -> usize {
        let main = self.tables.main.shape.latency();
        self.tables
            .coarse
            .as_ref()
            .map_or(main, |coarse| main.max(coarse.shape.latency()) + self.multiplier.latency())
    }

    fn pipeline_timing(&self, design: &Design) -> Timing {
        let read = Store::latency(self.bank_depth(), design.target());
        let [before, after] =
            [self.has_inverse(), self.has_forward()].map(|has| usize::from(has) * ADD_LATENCY);
        let data = (1 + read).max(LEAD).max(self.twiddle_latency().saturating_sub(1 + before));
        let twiddle = data + 1 + before;
        Timing {
            address: data - read,
            data,
            operands: data + 1,
            twiddle,
            result: twiddle + self.multiplier.latency() + after,
        }
    }

    /// Starts each pass as soon as none of its reads would overtake a write. Only beats within a
    /// flight of the change from one pass to the next can.
    fn place_passes(&mut self) {
        let flight = self.timing.result + 1 - self.timing.address;
        // For each row, the first cycle in which a read of it may be issued.
        let mut readable = vec![0; 1 << self.row_bits()];
        let mut last_issue = 0;
        for (beat, row) in self.load.last_rows(flight) {
            last_issue = beat * self.pace;
            readable[row] = last_issue + flight;
            readable[row ^ usize::from(self.passes[0].writes_top)] = last_issue + flight;
        }
        let load_span = last_issue;
        let mut start_after = |last_issue: usize, earliest: Option<usize>| {
            let free = last_issue + 1 + PASS_OVERHEAD;
            self.gaps.push(earliest.unwrap_or(0).saturating_sub(free));
            free.max(earliest.unwrap_or(0))
        };
        for pass in &self.passes[1..] {
            let rows = Transfer { positions: pass.counted(), forced: pass.forced };
            let needed = rows.first_rows(flight).flat_map(|(beat, row)| {
                reads(pass, row).map(|row| readable[row].saturating_sub(beat))
            });
            let start = start_after(last_issue, needed.max());
            for (beat, row) in rows.last_rows(flight) {
                last_issue = start + beat;
                writes(pass, row).into_iter().for_each(|row| readable[row] = last_issue + flight);
            }
        }
        let needed = self
            .unload
            .first_rows(flight)
            .map(|(beat, row)| readable[row].saturating_sub(beat * self.pace));
        let unload_start = start_after(last_issue, needed.max());
        self.latency = unload_start + self.timing.data - LEAD;
        // The next frame loads meanwhile, but its first pass needs the read port.
        let unload_cycles = self.pace << self.unload.positions.len();
        let overhang = (unload_cycles - self.pace).saturating_sub(load_span + PASS_OVERHEAD);
        self.interval = (unload_start + overhang).max(unload_cycles).max(load_span + self.pace);
    }
}

impl Transfer {
    /// The first `count` beats, each with its row.
    fn first_rows(&self, count: usize) -> impl Iterator<Item = (usize, usize)> {
        (0..1 << self.positions.len()).take(count).map(|beat| (beat, self.row(beat)))
    }

    fn last_rows(&self, count: usize) -> impl Iterator<Item = (usize, usize)> {
        let beats = 1usize << self.positions.len();
        (beats.saturating_sub(count)..beats).map(|beat| (beat, self.row(beat)))
    }

    fn row(&self, beat: usize) -> usize {
        scatter(beat, &self.positions) | self.forced
    }
}

/// The rows whose values are used when the bottom row's number is `row`.
fn reads(pass: &Pass, row: usize) -> [usize; 2] {
    match pass.mode {
        Mode::Load | Mode::Scale => [row, row],
        Mode::Cross => [0, 1].map(|operand| (row ^ (row & 1) << 1) & !1 | operand),
        _ => [row, row ^ 1 << pass.pair],
    }
}

fn writes(pass: &Pass, row: usize) -> [usize; 2] {
    match pass.mode {
        Mode::Cross => [row & !0b11 | (row & 1) << 1 | row >> 1 & 1; 2],
        _ => [row, row ^ usize::from(pass.writes_top) << pass.pair],
    }
}
