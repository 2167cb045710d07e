//! Counts through the passes, and through the rows of each.

use super::pass::{Mode, Pass};
use super::schedule::Schedule;
use crate::kit::*;

/// A setting that depends on the pass. It follows `pass` by `delay` cycles.
#[derive(LogicBlock)]
pub struct Setting {
    tag: Tag,
    pub clock: Tick,
    pub pass: Wire<In>,
    pub value: Wire<Out>,
    table: Lookup,
    now: Reg,
}

impl Setting {
    pub fn new(values: impl IntoIterator<Item: Into<Val>>, delay: usize) -> Self {
        let table = Lookup::new(values.into_iter().map(|value| value.into().0));
        let width = table.data.width();
        Self {
            tag: Tag::inline(),
            clock: tick(),
            pass: Wire::new(table.address.width()),
            value: Wire::new(width),
            table,
            now: Reg::delay(width, delay),
        }
    }

    pub fn of<T: Into<Val>>(schedule: &Schedule, delay: usize, value: impl Fn(&Pass) -> T) -> Self {
        Self::new(schedule.passes.iter().map(value), delay)
    }
}

impl Logic for Setting {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, now);
        self.table.address.next = self.pass.val();
        self.now.d.next = self.table.data.val();
        self.value.next = self.now.q.val();
    }
}

#[derive(LogicBlock)]
pub struct Sequencer {
    tag: Tag,
    pub clock: Tick,
    /// A row is announced at the ports.
    pub arriving: Flag<In>,
    pub pass: Wire<Out>,
    /// Between two passes.
    pub resting: Flag<Out>,
    pub issue: Flag<Out>,
    /// The row counter, with the bits that it skips set.
    pub count: Wire<Out>,
    pub unloading: Flag<Out>,
    pub unload_beat: Wire<Out>,
    pub unload_starts: Flag<Out>,
    ends_pass: Flag<Local>,
    resumes: Flag<Local>,
    all_rows: Fixed,
    first_pass: Fixed,
    last_pass: Fixed,
    pace_bits: Fixed,
    pace_mask: Fixed,
    skipped: Lookup,
    loading: Setting,
    gap: Setting,
    pass_number: Reg,
    row_number: Reg,
    running: Flop,
    timer: Reg,
    finished: Flop,
    unload: Burst,
}

impl Sequencer {
    pub fn new(schedule: &Schedule) -> Self {
        let (row_bits, passes) = (schedule.row_bits(), schedule.passes.len());
        let (pace_bits, unload_bits) =
            (index_width(schedule.pace), schedule.unload.positions.len());
        let gap = Setting::new(schedule.gaps.iter().copied(), 0);
        let steps = schedule.passes.iter().map(|pass| {
            pass.checkpoint
                .map_or(format!("{:?}", pass.mode).to_lowercase(), |point| point.to_string())
        });
        let summary = format!(
            "Counts through the rows of each pass: {}. Unloading runs beside the next load.",
            itertools::join(
                steps.enumerate().map(|(number, step)| format!("({number}) {step}")),
                ", "
            )
        );
        Self {
            tag: Tag::module("sequencer", summary),
            clock: tick(),
            arriving: flag(),
            pass: Wire::new(index_width(passes)),
            resting: flag(),
            issue: flag(),
            count: Wire::new(row_bits),

            unloading: flag(),
            unload_beat: Wire::new(unload_bits),
            unload_starts: flag(),
            ends_pass: flag(),
            resumes: flag(),
            all_rows: fixed(mask(row_bits)),
            first_pass: fixed(0),
            last_pass: fixed(passes - 1),
            pace_bits: fixed(pace_bits),
            pace_mask: fixed(mask(pace_bits)),
            skipped: Lookup::new(schedule.passes.iter().map(|pass| pass.fixed as u128)),
            loading: Setting::of(schedule, 0, |pass| pass.mode == Mode::Load),
            pass_number: Reg::with_reset(index_width(passes), 0),
            row_number: Reg::new(row_bits),
            running: Flop::strobe(1),
            timer: Reg::with_reset(gap.value.width(), 0),
            gap,
            finished: Flop::strobe(1),
            unload: Burst::new(pace_bits + unload_bits),
        }
    }
}

impl Logic for Sequencer {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(
            self,
            clock,
            loading,
            gap,
            pass_number,
            row_number,
            running,
            timer,
            finished,
            unload
        );
        self.pass.next = self.pass_number.q.val();
        self.skipped.address.next = self.pass_number.q.val();
        self.loading.pass.next = self.pass_number.q.val();
        self.gap.pass.next = self.pass_number.q.val();

        self.resting.next = !self.running.q.val();
        self.issue.next =
            self.running.q.val() && (self.arriving.val() || !self.loading.value.val().any());
        self.count.next = self.row_number.q.val();
        self.row_number.d.next = self.row_number.q.val();
        if self.issue.val() || !self.running.q.val() {
            self.row_number.d.next =
                ((self.row_number.q.val() + 1) * self.running.q.val()) | self.skipped.data.val();
        }

        self.ends_pass.next = self.issue.val() && self.count.val() == self.all_rows.val();
        self.resumes.next = !self.running.q.val() && !self.timer.q.val().any();
        self.running.d.next = self.resumes.val() || (self.running.q.val() && !self.ends_pass.val());
        self.timer.d.next = self.timer.q.val() - 1;
        if self.running.q.val() {
            self.timer.d.next = self.gap.value.val();
        }
        self.pass_number.d.next = self.pass_number.q.val();
        self.finished.d.next = self.finished.q.val() && !self.resumes.val();
        if self.ends_pass.val() {
            self.pass_number.d.next = self.pass_number.q.val() + 1;
            if self.pass_number.q.val() == self.last_pass.val() {
                self.pass_number.d.next = self.first_pass.val();
                self.finished.d.next = true;
            }
        }

        self.unload_starts.next = self.finished.q.val() && self.resumes.val();
        self.unload.start.next = self.unload_starts.val();
        self.unloading.next =
            self.unload.active.val() && !(self.unload.value.val() & self.pace_mask.val()).any();
        self.unload_beat.next = self.unload.value.val() >> self.pace_bits.val();
    }
}
