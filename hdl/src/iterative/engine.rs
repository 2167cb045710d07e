//! The iterative engine: banks, butterflies and twiddles under one sequencer.

use super::banks::Banks;
use super::butterfly::UnifiedButterfly;
use super::pass::Mode;
use super::schedule::Schedule;
use super::sequencer::{Sequencer, Setting};
use super::twiddles::TwiddleSource;
use crate::kit::*;
use crate::shell::{Io, segment};
use crate::{Design, Op, pipeline::LEAD};

#[derive(LogicBlock)]
pub struct Engine {
    tag: Tag,
    io: Io,
    /// Marks the butterflies' results, for waveforms and for the simulator's checks.
    result_valid: Flag<Out>,
    prime: Wire<Local>,
    has_b: Fixed<bool>,
    sequencer: Sequencer,
    twiddles: TwiddleSource,
    banks: Banks,
    butterfly: Vec<UnifiedButterfly>,
    loading: Setting,
    padding: Setting,
    crossing: Setting,
    inverse: Setting,
    halves: Setting,
    product: Setting,
    forward: Setting,
    second_cross: Flop,
    /// For each butterfly, its value of a, and its value of b or of the only operand.
    operands: LaneMap,
    arrived: Vec<Reg>,
    u: Vec<Reg>,
    v: Vec<Reg>,
    frame_prime: Reg,
    operand_prime: Reg,
    unload_prime: Reg,
    ahead_out: Flop,
    prime_out: Reg,
    results: Flop,
}

segment!(Engine);

impl Engine {
    pub fn new(design: &Design, schedule: &Schedule) -> Self {
        let (moduli, lanes, timing) =
            (&schedule.multiplier.moduli, schedule.butterflies(), schedule.timing);
        let has_b = design.op() == Op::Polymul;
        let inputs = lanes << usize::from(has_b);
        let during =
            |due, modes: &[Mode]| Setting::of(schedule, due, |pass| modes.contains(&pass.mode));
        let halving = Mode::Inverse { halves: true };
        let prime_after = |cycles| Reg::delay(moduli.index_width(), cycles);
        let summary = format!(
            "Loads a frame, makes {} passes over it in place, and unloads it while the next is loaded.",
            schedule.passes.len() - 1
        );
        Self {
            tag: Tag::module("engine", summary),
            io: Io::new(moduli, inputs, lanes),
            result_valid: flag(),
            prime: Wire::new(moduli.index_width()),
            has_b: option(has_b),
            sequencer: Sequencer::new(schedule),
            twiddles: TwiddleSource::new(design, schedule),
            banks: Banks::new(design, schedule),
            butterfly: many(lanes, || UnifiedButterfly::new(schedule)),
            loading: during(timing.data, &[Mode::Load]),
            padding: during(timing.data, &[Mode::Padded]),
            crossing: during(timing.data, &[Mode::Cross]),
            inverse: during(timing.operands, &[halving, Mode::Inverse { halves: false }]),
            halves: during(timing.twiddle, &[halving]),
            product: during(timing.twiddle, &[Mode::Product, Mode::Cross]),
            forward: during(
                timing.twiddle + schedule.multiplier.latency(),
                &[Mode::Forward, Mode::Padded],
            ),
            second_cross: Flop::delay(1, timing.data),
            operands: LaneMap::new(
                inputs,
                moduli.width,
                (0..2 * lanes).map(|lane| lane * inputs / (2 * lanes)).collect(),
            ),
            arrived: many(inputs, || Reg::delay(moduli.width, timing.data - LEAD)),
            u: many(lanes, || Reg::new(moduli.width)),
            v: many(lanes, || Reg::new(moduli.width)),
            frame_prime: prime_after(1),
            operand_prime: prime_after(timing.operands),
            unload_prime: prime_after(1),
            ahead_out: Flop::strobe(timing.data - LEAD),
            prime_out: prime_after(timing.data - LEAD),
            results: Flop::strobe(timing.result),
        }
    }
}

impl Logic for Engine {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, sequencer, twiddles, banks, second_cross, ahead_out, results);
        clock!(self, clock, loading, padding, crossing, inverse, halves, product, forward);
        clock!(self, clock, frame_prime, operand_prime, unload_prime, prime_out);
        self.sequencer.arriving.next = self.x_ahead.val();
        self.loading.pass.next = self.sequencer.pass.val();
        self.padding.pass.next = self.sequencer.pass.val();
        self.crossing.pass.next = self.sequencer.pass.val();
        self.inverse.pass.next = self.sequencer.pass.val();
        self.halves.pass.next = self.sequencer.pass.val();
        self.product.pass.next = self.sequencer.pass.val();
        self.forward.pass.next = self.sequencer.pass.val();
        self.second_cross.d.next = self.sequencer.count.val().get_bit(0);
        self.results.d.next = self.sequencer.issue.val();
        self.result_valid.next = self.results.q.val();

        self.prime.next = self.frame_prime.q.val();
        if self.x_ahead.val() {
            self.prime.next = self.x_prime.val();
        }
        self.frame_prime.d.next = self.prime.val();
        self.operand_prime.d.next = self.prime.val();
        self.unload_prime.d.next = self.unload_prime.q.val();
        if self.sequencer.unload_starts.val() {
            self.unload_prime.d.next = self.frame_prime.q.val();
        }
        self.prime_out.d.next = self.unload_prime.q.val();
        self.y_prime.next = self.prime_out.q.val();
        self.ahead_out.d.next = self.sequencer.unloading.val();
        self.y_ahead.next = self.ahead_out.q.val();

        self.twiddles.pass.next = self.sequencer.pass.val();
        self.twiddles.resting.next = self.sequencer.resting.val();
        self.twiddles.issue.next = self.sequencer.issue.val();
        self.twiddles.count.next = self.sequencer.count.val();
        self.twiddles.prime.next = self.prime.val();
        self.banks.pass.next = self.sequencer.pass.val();
        self.banks.issue.next = self.sequencer.issue.val();
        self.banks.count.next = self.sequencer.count.val();
        self.banks.unloading.next = self.sequencer.unloading.val();
        self.banks.unload_beat.next = self.sequencer.unload_beat.val();
        self.banks.unload_starts.next = self.sequencer.unload_starts.val();

        for lane in 0..self.x.len() {
            self.arrived[lane].clock.next = self.clock.val();
            self.arrived[lane].d.next = self.x[lane].val();
            self.operands.x[lane].next = self.arrived[lane].q.val();
        }
        for lane in 0..self.butterfly.len() {
            self.u[lane].clock.next = self.clock.val();
            self.u[lane].d.next = self.banks.top[lane].val();
            if self.loading.value.val().any() && self.has_b.val() {
                self.u[lane].d.next = self.operands.y[2 * lane].val();
            }
            if self.crossing.value.val().any() && self.second_cross.q.val() {
                self.u[lane].d.next = self.u[lane].q.val();
            }
            self.v[lane].clock.next = self.clock.val();
            self.v[lane].d.next = self.banks.bottom[lane].val() * !self.padding.value.val().any();
            if self.loading.value.val().any() {
                self.v[lane].d.next = self.operands.y[2 * lane + 1].val();
            }

            self.butterfly[lane].clock.next = self.clock.val();
            self.butterfly[lane].prime.next = self.operand_prime.q.val();
            self.butterfly[lane].inverse.next = self.inverse.value.val().any();
            self.butterfly[lane].halves.next = self.halves.value.val().any();
            self.butterfly[lane].product.next = self.product.value.val().any();
            self.butterfly[lane].forward.next = self.forward.value.val().any();
            self.butterfly[lane].u.next = self.u[lane].q.val();
            self.butterfly[lane].v.next = self.v[lane].q.val();
            self.butterfly[lane].w.next = self.twiddles.w[lane].val();
            self.banks.new_top[lane].next = self.butterfly[lane].top.val();
            self.banks.new_bottom[lane].next = self.butterfly[lane].bottom.val();
            self.y[lane].next = self.banks.unloaded[lane].val();
        }
    }
}
