//! Counters.

use super::*;

/// Counts the cycles in which `step` is high, modulo a power of two.
#[derive(LogicBlock)]
pub struct Counter {
    tag: Tag,
    pub clock: Tick,
    pub step: Flag<In>,
    pub value: Wire<Out>,
    /// The next step wraps.
    pub last: Flag<Out>,
    top: Fixed,
    count: Reg,
}

impl Counter {
    pub fn new(width: usize) -> Self {
        Self {
            tag: Tag::inline(),
            clock: tick(),
            step: flag(),
            value: Wire::new(width),
            last: flag(),
            top: fixed(mask(width)),
            count: Reg::with_reset(width, 0),
        }
    }
}

impl Logic for Counter {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, count);
        self.count.d.next = self.count.q.val();
        if self.step.val() {
            self.count.d.next = self.count.q.val() + 1;
        }
        self.value.next = self.count.q.val();
        self.last.next = self.count.q.val() == self.top.val();
    }
}

/// After `start`, counts once through all its values. It may start again in its last cycle.
#[derive(LogicBlock)]
pub struct Burst {
    tag: Tag,
    pub clock: Tick,
    pub start: Flag<In>,
    pub active: Flag<Out>,
    pub value: Wire<Out>,
    busy: Flop,
    beat: Counter,
}

impl Burst {
    pub fn new(width: usize) -> Self {
        Self {
            tag: Tag::inline(),
            clock: tick(),
            start: flag(),
            active: flag(),
            value: Wire::new(width),
            busy: Flop::strobe(1),
            beat: Counter::new(width),
        }
    }
}

impl Logic for Burst {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, busy, beat);
        self.busy.d.next = self.start.val() || (self.busy.q.val() && !self.beat.last.val());
        self.beat.step.next = self.busy.q.val();
        self.active.next = self.busy.q.val();
        self.value.next = self.beat.value.val();
    }
}
