//! The multiplexers and the adder that a [`Rotation`] plans.

use crate::math::strided;
use crate::plan::{CHOICE_BITS_IN_A_RANK, Rotation};
use itertools::Itertools;
use lcntt_circuit::{Scope, Signal, logic, module};
use num_modular::ModularCoreOps;

/// A number that is congruent to x times the constant of `choice`.
#[module(product)]
pub fn rotate(m: &Scope, x: &Signal, choice: &Signal, #[plan] plan: &Rotation) -> Signal {
    let (period, q) = (plan.period, plan.moduli.largest());
    m.rename(format!("rotate_{}", plan.name()));
    m.describe(format!(
        "product is congruent to x * 2^k, where k is {} plus {} for the bits of choice, the lowest \
         first. As 2^{period} is -1, that is x rotated by k with the wrapped bits inverted, plus 1 - 2^k.",
        plan.first,
        plan.strides.iter().join(", ")
    ));
    let mut word = rotated(&x.resized(period), plan.first);
    for (rank, strides) in plan.strides.chunks(CHOICE_BITS_IN_A_RANK).enumerate() {
        let turns = (0..1 << strides.len()).map(|digit| strided(strides, digit));
        let options = turns.map(|turn| rotated(&word, turn)).collect_vec();
        let digit = logic!(choice.at(word.cycle()) >> { rank * CHOICE_BITS_IN_A_RANK });
        let chosen = digit.resized(strides.len()).select(&options);
        word = match (rank + 1) % plan.ranks_in_a_cycle() == 0 || rank + 1 == plan.ranks() {
            true => m.register("rotated", period, chosen),
            false => m.wire("rotated", period, chosen),
        };
    }
    let offsets = plan.constants().into_iter().map(|power| 1.subm(power, &q));
    let offset = m.lookup("one_less_power", &choice.at(word.cycle()), offsets);
    m.register("sum", period + 1, logic!(word + offset))
}

/// To the left, with the bits that wrap inverted.
fn rotated(x: &Signal, turn: usize) -> Signal {
    let (period, inverted) = (x.width(), logic!(x.inverted()).resized(x.width()));
    let (kept, wrapped) = if turn / period % 2 == 1 { (&inverted, x) } else { (x, &inverted) };
    let turn = turn % period;
    logic!(kept << turn | wrapped >> { period - turn }).resized(period)
}
