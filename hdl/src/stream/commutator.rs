//! The exchange of a lane bit with a time bit, from which every reordering is made.

use crate::kit::*;
use crate::shell::{Io, segment};
use crate::{Target, pipeline::LEAD, plan::Moduli};

pub struct CommutatorPlan {
    /// The beats between the two values that come to share a beat.
    pub depth: usize,
    /// With registers at the output, so that a chain of commutators is no long path.
    pub is_retimed: bool,
    pub target: Target,
}

impl CommutatorPlan {
    pub fn latency(&self) -> usize {
        self.depth + usize::from(self.is_retimed)
    }
}

/// Of 2·depth beats, the first half is stored. Each beat of the second half leaves with its even
/// lanes beside the stored even lanes, and its odd lanes take their place. The odd lanes then
/// drain by themselves, just ahead of the next first half, so no input is needed to push them out.
#[derive(LogicBlock)]
pub struct Commutator {
    tag: Tag,
    io: Io,
    draining: Flag<Local>,
    leaving: Flag<Local>,
    leaving_prime: Wire<Local>,
    half: Fixed,
    announced: Counter,
    read: Counter,
    last_prime: Reg,
    ahead_out: Flop,
    prime_out: Reg,
    arriving: Flop,
    written: Counter,
    read_address: Reg,
    drained: Flop,
    store: Store,
    even_out: Vec<Reg>,
    odd_out: Vec<Reg>,
}

segment!(Commutator);

impl Commutator {
    pub fn new(moduli: &Moduli, plan: &CommutatorPlan, lanes: usize) -> Self {
        let (half, retimed) = (index_width(plan.depth), usize::from(plan.is_retimed));
        let read_latency = Store::latency(plan.depth, plan.target);
        let summary = format!(
            "Swaps the odd lanes of each beat with the even lanes of the beat {} later, in a store of that many words.",
            plan.depth
        );
        Self {
            tag: Tag::module("commutator", summary),
            io: Io::new(moduli, lanes, lanes),
            draining: flag(),
            leaving: flag(),
            leaving_prime: Wire::new(moduli.index_width()),
            half: fixed(half),
            announced: Counter::new(half + 1),
            read: Counter::new(half + 1),
            last_prime: Reg::new(moduli.index_width()),
            ahead_out: Flop::strobe(retimed),
            prime_out: Reg::delay(moduli.index_width(), retimed),
            arriving: Flop::strobe(LEAD),
            written: Counter::new(half + 1),
            read_address: Reg::delay(half, LEAD - read_latency),
            drained: Flop::delay(1, LEAD),
            store: Store::new(plan.depth, lanes, moduli.width, plan.target),
            even_out: many(lanes / 2, || Reg::delay(moduli.width, retimed)),
            odd_out: many(lanes / 2, || Reg::delay(moduli.width, retimed)),
        }
    }
}

impl Logic for Commutator {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(
            self,
            clock,
            announced,
            read,
            last_prime,
            ahead_out,
            prime_out,
            arriving,
            written,
            read_address,
            drained,
            store
        );
        self.announced.step.next = self.x_ahead.val();
        self.draining.next = self.read.value.val().get_bit(self.half.val());
        self.leaving.next = self.draining.val()
            || (self.x_ahead.val() && self.announced.value.val().get_bit(self.half.val()));
        self.read.step.next = self.leaving.val();
        self.leaving_prime.next = self.x_prime.val();
        if self.draining.val() {
            self.leaving_prime.next = self.last_prime.q.val();
        }
        self.last_prime.d.next = self.leaving_prime.val();
        self.ahead_out.d.next = self.leaving.val();
        self.prime_out.d.next = self.leaving_prime.val();
        self.y_ahead.next = self.ahead_out.q.val();
        self.y_prime.next = self.prime_out.q.val();

        self.arriving.d.next = self.x_ahead.val();
        self.written.step.next = self.arriving.q.val();
        self.read_address.d.next = self.read.value.val();
        self.drained.d.next = self.draining.val();
        self.store.address.next = self.read_address.q.val();
        self.store.write.next = self.arriving.q.val();
        self.store.write_address.next = self.written.value.val();
        for pair in 0..self.even_out.len() {
            self.store.write_data[2 * pair].next = self.x[2 * pair].val();
            if self.written.value.val().get_bit(self.half.val()) {
                self.store.write_data[2 * pair].next = self.store.data[2 * pair + 1].val();
            }
            self.store.write_data[2 * pair + 1].next = self.x[2 * pair + 1].val();

            self.even_out[pair].clock.next = self.clock.val();
            self.even_out[pair].d.next = self.store.data[2 * pair].val();
            self.odd_out[pair].clock.next = self.clock.val();
            self.odd_out[pair].d.next = self.x[2 * pair].val();
            if self.drained.q.val() {
                self.odd_out[pair].d.next = self.store.data[2 * pair + 1].val();
            }
            self.y[2 * pair].next = self.even_out[pair].q.val();
            self.y[2 * pair + 1].next = self.odd_out[pair].q.val();
        }
    }
}
