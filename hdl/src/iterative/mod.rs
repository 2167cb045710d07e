//! Folds a method onto a few butterflies that work in place on a memory.

mod addresses;
mod banks;
mod butterfly;
mod engine;
mod pass;
mod schedule;
mod sequencer;
mod tables;
mod twiddles;

pub use butterfly::UnifiedButterfly;
pub use engine::Engine;
pub use schedule::Schedule;

use crate::lower::element_name;
use crate::pipeline::{Layout, OPERAND, Part, Pipeline, natural_spectrum_bits};
use crate::{Design, Op, Order, recipe::Recipe, tap::Tap};
use itertools::Itertools;
use pass::Passes;
use schedule::Transfer;

pub fn plan(design: &Design) -> Pipeline {
    let recipe = Recipe::of(design);
    let butterflies = design.butterflies().unwrap_or(1);
    let lane_bits = butterflies.ilog2() as usize;
    let coefficients = (0..design.ring().n().ilog2() as usize).collect_vec();
    let mut spectrum = (0..recipe.bits).collect_vec();
    if design.op() == Op::Polymul || design.order() == Order::Native && design.ring().is_complete()
    {
        // This is how the forward transform leaves it, if no lane bit ever changes back.
        spectrum[..=lane_bits].rotate_left(1);
    } else if design.order() == Order::Natural {
        spectrum = natural_spectrum_bits(design);
    }
    let input = if design.op() == Op::Intt { &spectrum } else { &coefficients };
    let output = if design.op() == Op::Ntt { &spectrum } else { &coefficients };

    let schedule = |alternates: bool| {
        let operand = (design.op() == Op::Polymul || alternates).then_some(OPERAND);
        let lanes = input[..lane_bits].to_vec();
        let start = Layout {
            time: operand
                .into_iter()
                .chain((0..recipe.bits).filter(|bit| !lanes.contains(bit)))
                .collect(),
            lanes,
        };
        let load = transfer(&start, &input[lane_bits..], usize::from(design.op() == Op::Polymul));
        let passes = Passes::new(
            &recipe,
            design.op(),
            start,
            &spectrum[..lane_bits],
            &coefficients[..lane_bits],
        );
        let unload = transfer(&passes.layout, &output[lane_bits..], passes.forced);
        (passes, load, unload)
    };
    let (_, load, unload) = schedule(false);
    let alternates =
        load.positions.iter().zip(&unload.positions).any(|(loaded, unloaded)| loaded != unloaded);
    let (passes, load, unload) = schedule(alternates);
    let after = Layout { lanes: passes.layout.lanes.clone(), time: output[lane_bits..].to_vec() };
    let schedule = Schedule::new(design, passes, load, unload, alternates);

    let mut pipeline =
        Pipeline::new(Layout::of_frame(input.clone(), design.lanes()).with_operands(design.op()));
    pipeline.pace = (design.lanes() / butterflies).max(1);
    pipeline.interval = schedule.interval;
    pipeline.taps.push(tap(design, &schedule));
    pipeline.regear(butterflies, "input");
    if design.op() == Op::Polymul {
        pipeline.lead_with(&[OPERAND]);
    }
    pipeline.push("engine", Part::Engine(Box::new(schedule)), after);
    pipeline.lead_with(&output[..lane_bits]);
    pipeline.regear(design.lanes(), "output");
    pipeline.finish(Layout::of_frame(output.clone(), design.lanes()))
}

/// The rows of `memory` in the order of a frame whose beats go by `bits`.
fn transfer(memory: &Layout, bits: &[usize], forced: usize) -> Transfer {
    let position = |bit| {
        memory.time.iter().position(|other| other == bit).expect("the lanes hold the other bits")
    };
    Transfer { positions: bits.iter().map(position).collect(), forced }
}

fn tap(design: &Design, schedule: &Schedule) -> Tap {
    let count = schedule.butterflies();
    let sides = (0..count).cartesian_product(["top", "bottom"]);
    let factors = [vec![1; design.ring().q().len()], schedule.multiplier.factors()];
    Tap {
        fire: vec!["engine_enable".into(), "engine_result_valid".into()],
        lanes: sides
            .map(|(lane, side)| format!("engine.{}_{side}", element_name("butterfly", lane, count)))
            .collect(),
        runs: schedule.passes.iter().map(|pass| pass.run(factors.clone())).collect(),
    }
}
