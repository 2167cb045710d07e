//! Folds a method into a feed-forward pipeline. With a lane for each value, that is the unrolled graph.

mod commutator;
mod order;
mod stage;
mod twiddles;

pub use commutator::{Commutator, CommutatorPlan};
pub use stage::{Stage, StagePlan, Units};
pub use twiddles::Specialised;

use crate::arithmetic::Multiplier;
use crate::lower::element_name;
use crate::pipeline::{Layout, OPERAND, Part, Pipeline, scatter, split_operand};
use crate::recipe::{Action, Powers, Recipe, Step};
use crate::tap::{Checkpoint, Run, Tap};
use crate::{Arch, Design, Op};
use num_modular::ModularUnaryOps;
use order::Orders;
use std::sync::Arc;
use twiddles::TwiddlePlan;

pub fn plan(design: &Design) -> Pipeline {
    let recipe = Recipe::of(design);
    let orders = Orders::new(design, &recipe);
    let input = if design.op() == Op::Intt { &orders.spectrum } else { &orders.coefficients };
    let mut folder = Folder {
        design,
        pipeline: Pipeline::new(input.clone().with_operands(design.op())),
        multiplier: Multiplier::of(design),
        factors: vec![1; design.ring().q().len()],
        recipe: &recipe,
        orders: &orders,
    };
    let width = folder.inner_lanes();
    if design.op() == Op::Intt {
        folder.pipeline.regear(width, "input");
    }
    recipe.steps(design.op()).into_iter().for_each(|step| folder.add(step));

    let output = if design.op() == Op::Ntt { &orders.spectrum } else { &orders.coefficients };
    if design.op() == Op::Ntt {
        folder.reorder(&Layout::of_frame(output.frame_bits(), width));
        folder.pipeline.lead_with(&output.lanes);
        folder.pipeline.regear(design.lanes(), "output");
    } else {
        folder.reorder(output);
    }
    let mut pipeline = folder.pipeline;
    let narrowest = if design.op() == Op::Polymul { width } else { design.lanes() };
    pipeline.interval = (1 << recipe.bits) / narrowest;
    pipeline.pace = pipeline.interval >> input.time.len();
    pipeline.finish(output.clone())
}

struct Folder<'a> {
    design: &'a Design,
    recipe: &'a Recipe,
    orders: &'a Orders,
    pipeline: Pipeline,
    multiplier: Arc<Multiplier>,
    /// For each prime, the values are the method's times this.
    factors: Vec<u64>,
}

/// The lanes of each operand between the first butterflies and the last.
fn inner_lanes(design: &Design, recipe: &Recipe) -> usize {
    if design.arch() == Arch::Unrolled { 1 << recipe.bits } else { design.lanes() }
}

impl Folder<'_> {
    fn inner_lanes(&self) -> usize {
        inner_lanes(self.design, self.recipe)
    }

    fn add(&mut self, step: &Step) {
        let top = self.recipe.bits - 1;
        match &step.action {
            Action::Pad => {
                let mut after = self.pipeline.layout.clone();
                after.lanes.insert(0, top);
                self.push(step, Units::Pad, after);
                let lanes = [top].into_iter().chain(self.orders.coefficients.lanes.clone());
                self.pipeline.lead_with(&lanes.collect::<Vec<_>>());
                self.pipeline.regear(self.inner_lanes(), "padded");
            }
            Action::Scale(powers) => {
                // A constant that holds 1/n also cancels the product's Montgomery factor.
                let mut twiddles = self.twiddles(powers, 0);
                if powers.halvings > 0 && self.design.op() == Op::Polymul {
                    self.factors.fill(1);
                    twiddles = twiddles.cancelling();
                }
                self.push(step, Units::Scalers(twiddles), self.pipeline.layout.clone());
            }
            Action::Forward { bit, twiddles } => {
                self.pair(*bit);
                self.push(
                    step,
                    Units::Forward(self.twiddles(twiddles, 1)),
                    self.pipeline.layout.clone(),
                );
            }
            Action::Inverse { bit, twiddles, halves } => {
                self.pair(*bit);
                let units =
                    Units::Inverse { twiddles: self.twiddles(twiddles, 1), halves: *halves };
                self.push(step, units, self.pipeline.layout.clone());
            }
            Action::Multiply => {
                self.pipeline.lead_with(&[OPERAND]);
                let units = Units::Products(self.product_multiplier());
                self.push(step, units, self.without(OPERAND));
            }
            Action::BaseMultiply { gammas } => {
                self.pair(0);
                self.pipeline.lead_with(&[0, OPERAND]);
                let units =
                    Units::BaseProducts(self.product_multiplier(), self.twiddles(gammas, 2));
                self.push(step, units, self.without(OPERAND));
            }
            Action::Fold => {
                self.reorder(&self.orders.padded);
                self.pipeline.regear(2 * self.design.lanes(), "padded");
                self.pipeline.lead_with(&[top]);
                self.push(step, Units::Folds, self.without(top));
            }
        }
    }

    /// Brings the values that differ in `bit` into neighbouring lanes.
    fn pair(&mut self, bit: usize) {
        self.reorder(&self.orders.at_bit[bit]);
        self.pipeline.lead_with(&[bit]);
    }

    /// Adds the commutators that give the time bits of `wanted`.
    fn reorder(&mut self, wanted: &Layout) {
        let exchanges = order::exchanges(&self.pipeline.layout, wanted);
        for (index, &(lane_bit, position)) in exchanges.iter().enumerate() {
            self.pipeline.lead_with(&[lane_bit]);
            let mut after = self.pipeline.layout.clone();
            std::mem::swap(&mut after.lanes[0], &mut after.time[position]);
            let is_retimed = index + 1 < exchanges.len();
            let plan =
                CommutatorPlan { depth: 1 << position, is_retimed, target: self.design.target() };
            let count = self
                .pipeline
                .links
                .iter()
                .filter(|link| matches!(link.part, Part::Commutator(_)))
                .count();
            self.pipeline.push(&format!("commutator_{count}"), Part::Commutator(plan), after);
        }
    }

    fn without(&self, bit: usize) -> Layout {
        let mut layout = self.pipeline.layout.clone();
        layout.lanes.retain(|&lane| lane != bit);
        layout
    }

    fn twiddles(&self, powers: &Powers, unit_bits: usize) -> TwiddlePlan {
        TwiddlePlan::new(self.design, powers, &self.pipeline.layout, unit_bits, &self.multiplier)
    }

    /// The product may leave a Montgomery factor only if every value meets 1/n later.
    fn product_multiplier(&mut self) -> Arc<Multiplier> {
        let divides =
            |step: &Step| matches!(&step.action, Action::Scale(powers) if powers.halvings > 0);
        let factors = self.multiplier.factors();
        if self.multiplier.reducer.montgomery_bits() > 0 && !self.recipe.inverse.iter().any(divides)
        {
            return Multiplier::plain(self.design);
        }
        self.factors = factors
            .iter()
            .zip(self.design.ring().q())
            .filter_map(|(factor, q)| factor.invm(q))
            .collect();
        self.multiplier.clone()
    }

    fn push(&mut self, step: &Step, units: Units, after: Layout) {
        let label = match step.checkpoint {
            None => "pad".into(),
            Some(Checkpoint::Product) => "pointwise".into(),
            Some(checkpoint) => checkpoint.to_string().replace(' ', "_"),
        };
        let lanes = after.lane_count();
        if step.checkpoint.is_some() {
            self.pipeline.taps.push(Tap {
                fire: vec![format!("{label}_enable"), format!("{label}_y_valid")],
                lanes: (0..lanes)
                    .map(|lane| element_name(&format!("{label}_y"), lane, lanes))
                    .collect(),
                runs: vec![Run {
                    checkpoint: step.checkpoint,
                    beat_strides: after.time.iter().map(|bit| 1 << bit).collect(),
                    operand_bit: None,
                    lanes: (0..lanes)
                        .map(|lane| Some(split_operand(scatter(lane, &after.lanes))))
                        .collect(),
                    factors: [self.factors.clone(), self.factors.clone()],
                }],
            });
        }
        let stage = StagePlan { units, inputs: self.pipeline.layout.lane_count(), outputs: lanes };
        self.pipeline.push(&label, Part::Stage(stage), after);
    }
}
