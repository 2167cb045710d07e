//! The output port: a short queue, which stalls the whole chain in good time when it fills.

use crate::kit::*;
use crate::{pipeline::LEAD, plan::Moduli};

/// The beats that can still arrive once the queue's level has been seen: it passes through `go`
/// and an enable register, so that no stall signal has a long way to go in one cycle.
const IN_FLIGHT: usize = 3;

#[derive(LogicBlock)]
pub struct Outlet {
    tag: Tag,
    pub clock: Tick,
    pub x_ahead: Flag<In>,
    pub x_prime: Wire<In>,
    pub x: Vec<Wire<In>>,
    pub go: Flag<Out>,
    pub valid: Flag<Out>,
    pub ready: Flag<In>,
    pub last: Flag<Out>,
    pub user: Wire<Out>,
    pub data: Vec<Wire<Out>>,
    level: Wire<Local>,
    full_level: Fixed,
    last_beat: Fixed,
    enable: Gate,
    arriving: Flop,
    arriving_prime: Reg,
    written: Counter,
    sent: Counter,
    has_room: Flop,
    queue: Ram,
    prime_queue: Ram,
}

impl Outlet {
    pub fn new(moduli: &Moduli, lanes: usize, beat_bits: usize) -> Self {
        // The deeper queue also hides the cycles that the chain needs to start again.
        let depth = if lanes <= 8 { 8 } else { 4 };
        let level_width = index_width(depth) + 1;
        Self {
            tag: Tag::module(
                "outlet",
                format!(
                    "A queue of {depth} beats. When it fills, go falls, and the core stalls a cycle later."
                ),
            ),
            clock: tick(),
            x_ahead: flag(),
            x_prime: Wire::new(moduli.index_width()),
            x: wires(lanes, moduli.width),
            go: flag(),
            valid: flag(),
            ready: flag(),
            last: flag(),
            user: Wire::new(moduli.index_width()),
            data: wires(lanes, moduli.width),
            level: Wire::new(level_width),
            full_level: fixed(depth + 1 - IN_FLIGHT),
            last_beat: fixed(mask(beat_bits)),
            enable: Gate::new(),
            arriving: Flop::strobe(LEAD),
            arriving_prime: Reg::delay(moduli.index_width(), LEAD),
            written: Counter::new(level_width),
            sent: Counter::new(level_width.max(beat_bits)),
            has_room: Flop::with_reset(1, 1),
            queue: Ram::transparent(depth, lanes, moduli.width),
            prime_queue: Ram::transparent(depth, 1, moduli.index_width()),
        }
    }
}

impl Logic for Outlet {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, enable, sent, has_room);
        self.level.next = self.written.value.val() - self.sent.value.val();
        self.has_room.d.next = self.level.val() < self.full_level.val();
        self.go.next = self.has_room.q.val();
        self.enable.go.next = self.has_room.q.val();

        self.arriving.clock.next = self.enable.gated.val();
        self.arriving.d.next = self.x_ahead.val();
        self.arriving_prime.clock.next = self.enable.gated.val();
        self.arriving_prime.d.next = self.x_prime.val();
        self.written.clock.next = self.enable.gated.val();
        self.written.step.next = self.arriving.q.val();
        self.queue.clock.next = self.enable.gated.val();
        self.queue.write.next = self.arriving.q.val();
        self.queue.write_address.next = self.written.value.val();
        self.queue.address.next = self.sent.value.val();
        self.prime_queue.clock.next = self.enable.gated.val();
        self.prime_queue.write.next = self.arriving.q.val();
        self.prime_queue.write_address.next = self.written.value.val();
        self.prime_queue.write_data[0].next = self.arriving_prime.q.val();
        self.prime_queue.address.next = self.sent.value.val();

        self.valid.next = self.level.val().any();
        self.sent.step.next = self.valid.val() && self.ready.val();
        self.last.next = self.valid.val()
            && (self.sent.value.val() & self.last_beat.val()) == self.last_beat.val();
        // An empty queue shows zeros, and not words that were never written.
        self.user.next = self.prime_queue.data[0].val() * self.valid.val();
        for lane in 0..self.x.len() {
            self.queue.write_data[lane].next = self.x[lane].val();
            self.data[lane].next = self.queue.data[lane].val() * self.valid.val();
        }
    }
}
