//! The plan of a core: a chain of parts, and where each value is as it passes along the chain.

use crate::iterative::Schedule;
use crate::stream::{CommutatorPlan, StagePlan};
use crate::tap::Tap;
use crate::{Arch, Design, Method, Op, iterative, stream};
use itertools::Itertools;

/// Stands for a bit of the index, and tells b from a.
pub const OPERAND: usize = usize::BITS as usize - 1;

/// The cycles by which a beat's `ahead` flag and prime lead its data: time to read a memory.
pub const LEAD: usize = 2;

/// Which bit of a value's index each bit of its lane number and of its beat number is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Layout {
    pub lanes: Vec<usize>,
    pub time: Vec<usize>,
}

impl Layout {
    /// A frame in which bit i of the position is `bits[i]`.
    pub fn of_frame(mut bits: Vec<usize>, lanes: usize) -> Self {
        let time = bits.split_off(lanes.ilog2() as usize);
        Self { lanes: bits, time }
    }

    pub fn lane_count(&self) -> usize {
        1 << self.lanes.len()
    }

    /// The bits of a position in one operand's frame.
    pub fn frame_bits(&self) -> Vec<usize> {
        self.lanes.iter().chain(&self.time).copied().filter(|&bit| bit != OPERAND).collect()
    }

    /// The same with both operands, if `op` has two.
    pub fn with_operands(mut self, op: Op) -> Self {
        self.lanes.extend((op == Op::Polymul).then_some(OPERAND));
        self
    }
}

/// The index whose `bits` are those of `number`.
pub fn scatter(number: usize, bits: &[usize]) -> usize {
    bits.iter().enumerate().map(|(position, bit)| (number >> position & 1) << bit).sum()
}

/// An index as its operand, and the index within that.
pub fn split_operand(index: usize) -> (usize, usize) {
    (index >> OPERAND, index & !(1 << OPERAND))
}

/// The bits of a spectrum's natural index, as bits of the index in which the transform leaves it.
pub fn natural_spectrum_bits(design: &Design) -> Vec<usize> {
    let lowest = usize::from(!design.ring().is_complete());
    let bits = design.ring().n().ilog2() as usize + usize::from(design.method() == Method::ZeroPad);
    (0..lowest).chain((lowest..bits).rev()).collect()
}

pub enum Part {
    Stage(StagePlan),
    Commutator(CommutatorPlan),
    /// Each beat becomes `ratio` narrower ones.
    Split {
        ratio: usize,
    },
    /// `ratio` beats become one.
    Gather {
        ratio: usize,
    },
    Engine(Box<Schedule>),
}

impl Part {
    /// From the first beat in to the first beat out, at full speed.
    pub fn latency(&self) -> usize {
        match self {
            Self::Stage(stage) => stage.latency(),
            Self::Commutator(commutator) => commutator.latency(),
            Self::Split { .. } => 1,
            Self::Gather { ratio } => *ratio,
            Self::Engine(schedule) => schedule.latency,
        }
    }
}

pub struct Link {
    pub label: String,
    /// For each of the part's lanes, the lane of the part before.
    pub route: Vec<usize>,
    pub part: Part,
}

pub struct Pipeline {
    pub input: Layout,
    pub links: Vec<Link>,
    /// After the last link.
    pub layout: Layout,
    pub output: Layout,
    pub taps: Vec<Tap>,
    /// The fewest cycles from an input beat to the next one of its frame.
    pub pace: usize,
    /// The fewest cycles from one frame to the next.
    pub interval: usize,
    /// The lanes of `layout` as the last part gives them.
    wired: Vec<usize>,
}

impl Pipeline {
    pub fn of(design: &Design) -> Self {
        match design.arch() {
            Arch::Stream | Arch::Unrolled => stream::plan(design),
            Arch::Iterative => iterative::plan(design),
        }
    }

    pub fn new(input: Layout) -> Self {
        let (layout, output, wired) = (input.clone(), input.clone(), input.lanes.clone());
        Self { input, links: vec![], layout, output, taps: vec![], pace: 1, interval: 0, wired }
    }

    /// Reorders the lanes, which takes only wires, so that `first` are the lowest lane bits.
    pub fn lead_with(&mut self, first: &[usize]) {
        self.layout.lanes = first.iter().chain(&self.layout.lanes).copied().unique().collect();
    }

    /// For each lane of `layout`, where the last part gives it.
    pub fn route(&self) -> Vec<usize> {
        let sources = self
            .layout
            .lanes
            .iter()
            .filter_map(|bit| self.wired.iter().position(|wired| wired == bit))
            .collect_vec();
        (0..self.layout.lane_count()).map(|lane| scatter(lane, &sources)).collect()
    }

    /// Adds a part that takes the values as they are laid out now, and leaves them as `after`.
    pub fn push(&mut self, label: &str, part: Part, after: Layout) {
        self.links.push(Link { label: label.into(), route: self.route(), part });
        self.wired = after.lanes.clone();
        self.layout = after;
    }

    /// Gives each operand `lanes` lanes, by trading the top lane bits for the lowest time bits.
    pub fn regear(&mut self, lanes: usize, label: &str) {
        let operands =
            self.layout.lanes.iter().copied().filter(|&bit| bit == OPERAND).collect_vec();
        let wanted = lanes.ilog2() as usize + operands.len();
        let (had, ratio) = (self.layout.lanes.len(), 1 << wanted.abs_diff(self.layout.lanes.len()));
        if wanted != had {
            self.lead_with(&operands);
            let bits = self.layout.lanes.iter().chain(&self.layout.time).copied().collect();
            let (part, verb) = if wanted < had {
                (Part::Split { ratio }, "split")
            } else {
                (Part::Gather { ratio }, "gather")
            };
            self.push(&format!("{verb}_{label}"), part, Layout::of_frame(bits, 1 << wanted));
        }
    }

    /// Ends the chain with the output port's layout, from which only the lanes' order may differ.
    pub fn finish(mut self, output: Layout) -> Self {
        self.lead_with(&output.lanes);
        assert_eq!(self.layout, output, "the plan ends in the wrong order");
        Self { output, ..self }
    }

    /// The inlet's register, the lead, the parts and the outlet's queue.
    pub fn latency(&self) -> usize {
        1 + LEAD + self.links.iter().map(|link| link.part.latency()).sum::<usize>() + 1
    }
}
