//! The blocks of a planned [`Reducer`].

use super::{add::Correct, sum::MultiplyAdd};
use crate::kit::*;
use crate::plan::{Barrett, Moduli, Reducer, Steps, Word};
use itertools::Itertools;
use std::sync::Arc;

/// From a product `x` of two residues to a residue `z`.
#[derive(LogicBlock)]
pub struct Reduce {
    tag: Tag,
    pub clock: Tick,
    pub prime: Wire<In>,
    pub x: Wire<In>,
    pub z: Wire<Out>,
    /// Before and after each word.
    partial: Vec<Wire<Local>>,
    /// Before and after each correction.
    pub(super) rough: Vec<Wire<Local>>,
    barrett: Vec<BarrettStep>,
    word: Vec<MontgomeryStep>,
    correct: Vec<Correct>,
    prime_at_word: Vec<Reg>,
    prime_at_correction: Vec<Reg>,
    _plan: Arc<Reducer>,
}

impl Reduce {
    pub fn new(moduli: &Moduli, plan: &Arc<Reducer>) -> Self {
        let (barrett, words) = match &plan.steps {
            Steps::Barrett(barrett) => (vec![BarrettStep::new(moduli, barrett)], &[][..]),
            Steps::Montgomery(words) => (vec![], &words[..]),
        };
        let mut widths = vec![plan.rough_width()];
        let mut correct = vec![];
        for (index, &correction) in plan.corrections.iter().enumerate() {
            correct.push(Correct::new(
                moduli,
                correction,
                widths[index],
                index + 1 == plan.corrections.len(),
            ));
            widths.push(correct[index].y.width());
        }
        let prime_after = |cycles| Reg::delay(moduli.index_width(), cycles);
        let word_starts = (0..words.len())
            .map(|index| words[..index].iter().map(|word| word.sum.latency()).sum());
        let partial_widths =
            [moduli.product_width()].into_iter().chain(words.iter().map(|word| word.sum.width));
        Self {
            tag: tag(moduli, plan).shared(plan),
            clock: tick(),
            prime: Wire::new(moduli.index_width()),
            x: Wire::new(moduli.product_width()),
            z: Wire::new(moduli.width),
            partial: partial_widths.map(Wire::new).collect(),
            rough: widths.into_iter().map(Wire::new).collect(),
            barrett,
            word: words.iter().map(|word| MontgomeryStep::new(moduli, word)).collect(),
            prime_at_word: word_starts.map(prime_after).collect(),
            prime_at_correction: (plan.latency() - correct.len()..plan.latency())
                .map(prime_after)
                .collect(),
            correct,
            _plan: plan.clone(),
        }
    }
}

fn tag(moduli: &Moduli, plan: &Reducer) -> Tag {
    let (latency, bits) = (plan.latency(), plan.montgomery_bits());
    match &plan.steps {
        Steps::Barrett(barrett) => {
            let ranges = moduli
                .q
                .iter()
                .zip(&barrett.bounds)
                .map(|(q, bound)| format!("from {} to {} for q = {q}", bound.min, bound.max));
            let (alpha, beta) = (barrett.alpha, barrett.beta);
            Tag::module(
                "barrett",
                format!(
                    "z = x modulo q for x up to (q - 1)^2, after {latency} cycles. The quotient is estimated as \
                 (x >> {alpha}) * (2^{beta} / q) >> {}, which leaves a remainder {}.",
                    beta - alpha,
                    ranges.format(", ")
                ),
            )
        }
        Steps::Montgomery(words) => Tag::module(
            "montgomery",
            format!(
                "z = x / 2^{bits} modulo q for x up to (q - 1)^2, after {latency} cycles. Each word subtracts the \
             multiple of q that clears the low bits ({}), which leaves a value between -q and q.",
                words.iter().map(|word| word.bits).format(", then ")
            ),
        ),
    }
}

impl Logic for Reduce {
    #[hdl_gen]
    fn update(&mut self) {
        self.partial[0].next = self.x.val();
        for i in 0..self.word.len() {
            self.prime_at_word[i].clock.next = self.clock.val();
            self.prime_at_word[i].d.next = self.prime.val();
            self.word[i].clock.next = self.clock.val();
            self.word[i].prime.next = self.prime_at_word[i].q.val();
            self.word[i].x.next = self.partial[i].val();
            self.partial[i + 1].next = self.word[i].y.val();
            self.rough[0].next = self.word[i].y.val();
        }
        for i in 0..self.barrett.len() {
            self.barrett[i].clock.next = self.clock.val();
            self.barrett[i].prime.next = self.prime.val();
            self.barrett[i].x.next = self.x.val();
            self.rough[0].next = self.barrett[i].y.val();
        }
        for i in 0..self.correct.len() {
            self.prime_at_correction[i].clock.next = self.clock.val();
            self.prime_at_correction[i].d.next = self.prime.val();
            self.correct[i].clock.next = self.clock.val();
            self.correct[i].prime.next = self.prime_at_correction[i].q.val();
            self.correct[i].x.next = self.rough[i].val();
            self.rough[i + 1].next = self.correct[i].y.val();
        }
        for i in 0..self.rough.len() {
            self.z.next = self.rough[i].val();
        }
    }
}

/// y = x − estimate·q.
#[derive(LogicBlock)]
struct BarrettStep {
    tag: Tag,
    clock: Tick,
    prime: Wire<In>,
    x: Wire<In>,
    y: Wire<Out>,
    alpha: Fixed,
    guard: Fixed,
    estimate: MultiplyAdd,
    x_held: Reg,
    prime_held: Reg,
    remainder: MultiplyAdd,
}

impl BarrettStep {
    fn new(moduli: &Moduli, plan: &Barrett) -> Self {
        let (prime_width, wait) = (moduli.index_width(), plan.estimate.latency());
        Self {
            tag: Tag::inline(),
            clock: tick(),
            prime: Wire::new(prime_width),
            x: Wire::new(moduli.product_width()),
            y: Wire::new(plan.remainder.width),
            alpha: fixed(plan.alpha),
            guard: fixed(plan.guard),
            estimate: MultiplyAdd::new(
                &plan.estimate,
                moduli.product_width() - plan.alpha,
                prime_width,
            ),
            x_held: Reg::delay(plan.remainder.width, wait),
            prime_held: Reg::delay(prime_width, wait),
            remainder: MultiplyAdd::new(&plan.remainder, moduli.width, prime_width),
        }
    }
}

impl Logic for BarrettStep {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, estimate, x_held, prime_held, remainder);
        self.estimate.x.next = self.x.val() >> self.alpha.val();
        self.estimate.y.next = self.prime.val();
        self.x_held.d.next = self.x.val();
        self.prime_held.d.next = self.prime.val();
        self.remainder.addend.next = self.x_held.q.val();
        self.remainder.x.next = self.estimate.result.val() >> self.guard.val();
        self.remainder.y.next = self.prime_held.q.val();
        self.y.next = self.remainder.result.val();
    }
}

/// y = (x − m·q) / 2^bits, where m is the low bits of x.
#[derive(LogicBlock)]
struct MontgomeryStep {
    tag: Tag,
    clock: Tick,
    prime: Wire<In>,
    x: Wire<In>,
    y: Wire<Out>,
    bits: Fixed,
    is_signed: Fixed<bool>,
    step: MultiplyAdd,
}

impl MontgomeryStep {
    fn new(moduli: &Moduli, word: &Word) -> Self {
        Self {
            tag: Tag::inline(),
            clock: tick(),
            prime: Wire::new(moduli.index_width()),
            x: Wire::new(word.input.width()),
            y: Wire::new(word.sum.width),
            bits: fixed(word.bits),
            is_signed: option(word.input.is_signed()),
            step: MultiplyAdd::new(&word.sum, word.bits, moduli.index_width()),
        }
    }
}

impl Logic for MontgomeryStep {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, step);
        self.step.addend.next = self.x.val() >> self.bits.val();
        if self.is_signed.val() {
            self.step.addend.next = self.x.to_signed_bits() >> self.bits.val();
        }
        self.step.x.next = self.x.val();
        self.step.y.next = self.prime.val();
        self.y.next = self.step.result.val();
    }
}
