//! The plan of a core: its stages in order, and where each value is as it passes along them.

use super::beat::Beat;
use super::gearbox::{Gather, Split};
use super::layout::{Layout, OPERAND, scatter};
use super::lift::{Lift, Lower};
use super::stage::Stage;
use super::tap::Tap;
use crate::area::{Area, Pricer};
use crate::math::Lifting;
use crate::storage::StoreShape;
use itertools::Itertools;
use lcntt_circuit::{Scope, Signal};

struct Placed {
    name: String,
    /// For each of the stage's lanes, the lane of the stage before.
    route: Vec<usize>,
    stage: Box<dyn Stage>,
}

pub struct Chain {
    pub input: Layout,
    stages: Vec<Placed>,
    /// After the last stage.
    pub layout: Layout,
    pub taps: Vec<Tap>,
    /// The fewest cycles from an input beat to the next one of its frame.
    pub pace: usize,
    /// The fewest cycles from one frame to the next.
    pub interval: usize,
    /// The consecutive input frames that are all modulo the prime of the first.
    pub terms: usize,
    /// The cycles of its latency in which a sum only waits for its later terms.
    pub summing: usize,
    /// If it has no enable, and a queue after it takes what the port does not: a word of that.
    pub unstalled: Option<StoreShape>,
    /// Those that the results have, if that is fewer than the prime has.
    pub result_bits: Option<usize>,
    /// That of its beats.
    pub lead: usize,
    /// The lanes of `layout` as the last stage gives them.
    wired: Vec<usize>,
}

impl Chain {
    pub fn new(input: Layout, lead: usize) -> Self {
        let (layout, wired) = (input.clone(), input.lanes.clone());
        Self {
            input,
            stages: vec![],
            layout,
            taps: vec![],
            pace: 1,
            interval: 0,
            terms: 1,
            summing: 0,
            result_bits: None,
            unstalled: None,
            lead,
            wired,
        }
    }

    /// Reorders the lanes, which takes only wires, so that `first` are the lowest lane bits.
    pub fn lead_with(&mut self, first: &[usize]) {
        self.layout.lanes = first.iter().chain(&self.layout.lanes).copied().unique().collect();
    }

    /// For each lane of `layout`, where the last stage gives it.
    fn route(&self) -> Vec<usize> {
        let sources = self
            .layout
            .lanes
            .iter()
            .filter_map(|bit| self.wired.iter().position(|wired| wired == bit))
            .collect_vec();
        (0..self.layout.lane_count()).map(|lane| scatter(lane, &sources)).collect()
    }

    /// Adds a stage that takes the values as they are laid out now, and leaves them as `after`.
    pub fn push(&mut self, name: &str, stage: impl Stage + 'static, after: Layout) {
        self.stages.push(Placed { name: name.into(), route: self.route(), stage: Box::new(stage) });
        self.wired = after.lanes.clone();
        self.layout = after;
    }

    /// Begins it with the step from a power of two to the inner prime, if there is one.
    pub fn lift(&mut self, lifting: Option<Lifting>) {
        let Some(Lifting { q_bits, a_bits }) = lifting else { return };
        let b_bits = self.layout.lanes.contains(&OPERAND).then_some(q_bits);
        self.push("lift", Lift([a_bits].into_iter().chain(b_bits).collect()), self.layout.clone());
    }

    /// Adds the step back.
    pub fn lower(&mut self, lifting: Option<Lifting>) {
        let Some(Lifting { q_bits, .. }) = lifting else { return };
        self.result_bits = Some(q_bits);
        self.push("lower", Lower(q_bits), self.layout.clone());
    }

    /// Gives each operand `lanes` lanes, by trading the top lane bits for the lowest time bits.
    pub fn regear(&mut self, lanes: usize, of: &str) {
        let operands =
            self.layout.lanes.iter().copied().filter(|&bit| bit == OPERAND).collect_vec();
        let wanted = lanes.ilog2() as usize + operands.len();
        if wanted != self.layout.lanes.len() {
            self.lead_with(&operands);
            self.regear_bits(wanted, of);
        }
    }

    /// The same to `wanted` lane bits in all, whether or not one of them tells the operands apart.
    pub fn regear_bits(&mut self, wanted: usize, of: &str) {
        let (had, ratio) = (self.layout.lanes.len(), 1 << wanted.abs_diff(self.layout.lanes.len()));
        let bits = self.layout.lanes.iter().chain(&self.layout.time).copied().collect();
        let after = Layout::of_frame(bits, 1 << wanted);
        match wanted < had {
            true => self.push(&format!("split_{of}"), Split(ratio), after),
            false => self.push(&format!("gather_{of}"), Gather(ratio), after),
        }
    }

    /// Ends the chain with the output port's layout, from which only the lanes' order may differ.
    pub fn finish(mut self, output: Layout) -> Self {
        self.lead_with(&output.lanes);
        assert_eq!(self.layout, output, "the plan ends in the wrong order");
        self
    }

    /// From the first `valid` in to the first values out.
    pub fn latency(&self) -> usize {
        self.lead + self.stages.iter().map(|placed| placed.stage.latency()).sum::<usize>()
    }

    /// Those that can still come out after the last has gone in. An earlier term leaves none.
    pub fn most_beats_held(&self) -> usize {
        let is_longer = self.layout.time.len() > self.input.time.len();
        self.latency() - self.summing + usize::from(is_longer) * self.interval
    }

    /// A place that runs in the cycle after `go` was high, or always.
    pub fn domain(&self, m: &Scope, go: &Signal) -> Scope {
        if self.unstalled.is_some() { m.clone() } else { m.gated(go) }
    }

    /// Passes `beat` through every stage, each in a [`domain`](Self::domain) of its own.
    pub fn build(&self, m: &Scope, go: &Signal, beat: Beat) -> Beat {
        let through = |beat: Beat, Placed { name, route, stage }: &Placed| {
            stage.build(&self.domain(&m.within(name), go), &beat.routed(route))
        };
        self.stages.iter().fold(beat, through).routed(&self.route())
    }

    pub fn area(&self, pricer: &mut Pricer) -> Area {
        self.stages.iter().map(|placed| placed.stage.area(pricer, placed.route.len())).sum()
    }
}
