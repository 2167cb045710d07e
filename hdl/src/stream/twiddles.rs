//! A stage's constants, beat by beat.

use crate::arithmetic::{Multiplier, Weight};
use crate::kit::*;
use crate::pipeline::{Layout, scatter};
use crate::{Design, recipe::Powers};
use itertools::Itertools;
use std::{collections::HashMap, sync::Arc};

/// The multipliers found for constants, by their factors and then by their powers.
pub type Specialised = HashMap<Vec<u64>, HashMap<Powers, Arc<Multiplier>>>;

/// Which constants a stage's units need. Units that need the same share a column of the table.
pub struct TwiddlePlan {
    /// Each column's constants, by address.
    columns: Vec<Powers>,
    /// Each unit's column.
    sources: Vec<usize>,
    /// The bits of the beat number that make up the address.
    address_bits: Vec<usize>,
    multiplier: Arc<Multiplier>,
    /// For each prime, what the stored constants are multiplied by.
    factors: Vec<u64>,
    pub shape: TableShape,
}

impl TwiddlePlan {
    /// A unit takes the lanes that differ in the lowest `unit_bits` lane bits.
    pub fn new(
        design: &Design,
        powers: &Powers,
        layout: &Layout,
        unit_bits: usize,
        multiplier: &Arc<Multiplier>,
    ) -> Self {
        let address_bits =
            layout.time.iter().positions(|&bit| powers.stride(bit) != 0).collect_vec();
        let in_time =
            powers.over(&address_bits.iter().map(|&position| layout.time[position]).collect_vec());
        let units = 0..layout.lane_count() >> unit_bits;
        let bases = units
            .map(|unit| powers.exponent(scatter(unit, &layout.lanes[unit_bits..])))
            .collect_vec();
        let distinct = bases.iter().copied().sorted().dedup().collect_vec();
        Self {
            sources: bases
                .iter()
                .map(|base| distinct.partition_point(|other| other < base))
                .collect(),
            shape: TableShape {
                depth: 1 << address_bits.len(),
                lanes: distinct.len(),
                primes: design.ring().q().len(),
                width: design.ring().bits(),
                target: design.target(),
            },
            columns: distinct.into_iter().map(|base| Powers { base, ..in_time.clone() }).collect(),
            address_bits,
            multiplier: multiplier.clone(),
            factors: multiplier.factors(),
        }
    }

    /// With constants that also cancel the Montgomery factor of an earlier product.
    pub fn cancelling(self) -> Self {
        Self { factors: self.multiplier.squared_factors(), ..self }
    }

    fn is_one(&self, column: &Powers) -> bool {
        self.address_bits.is_empty() && column.is_one(0)
    }

    /// The units' multipliers, without those by 1.
    pub fn multipliers(&self) -> usize {
        self.sources.iter().filter(|&&column| !self.is_one(&self.columns[column])).count()
    }

    pub fn latency(&self) -> usize {
        if self.multipliers() == 0 { 0 } else { self.multiplier.latency() }
    }

    /// What each unit multiplies with. One with a constant 1 has only a delay of `latency`.
    pub fn weights(&self, design: &Design, latency: usize) -> Vec<Weight> {
        self.weights_reusing(design, latency, &mut Specialised::default())
    }

    /// The same, where `found` has served only this ring and multiplier.
    pub fn weights_reusing(
        &self,
        design: &Design,
        latency: usize,
        found: &mut Specialised,
    ) -> Vec<Weight> {
        let found = found.entry(self.factors.clone()).or_default();
        let search = |column: &Powers| {
            let factors = self.factors.iter().enumerate();
            let constants =
                factors.map(|(prime, &factor)| column.table(design.ring(), prime, factor)[0]);
            self.multiplier.specialised(constants.collect())
        };
        let weight = |column: &Powers| match self.address_bits.len() {
            _ if self.is_one(column) => Weight::One { latency },
            0 => Weight::Multiplier(found.entry(column.clone()).or_insert_with_key(search).clone()),
            _ => Weight::Multiplier(self.multiplier.clone()),
        };
        let weights = self.columns.iter().map(weight).collect_vec();
        self.sources.iter().map(|&column| weights[column].clone()).collect()
    }
}

/// Gives each unit its constant, a fixed time after the beat is announced.
#[derive(LogicBlock)]
pub struct TwiddleRom {
    tag: Tag,
    pub clock: Tick,
    pub ahead: Flag<In>,
    pub prime: Wire<In>,
    pub w: Vec<Wire<Out>>,
    step: Flop,
    step_prime: Reg,
    beat: Counter,
    index: BitMap,
    table: Table,
    share: LaneMap,
}

impl TwiddleRom {
    pub fn new(design: &Design, plan: &TwiddlePlan, due: usize) -> Self {
        let (shape, factors) = (plan.shape, &plan.factors);
        let (wait, beat_bits) =
            (due - shape.latency(), plan.address_bits.last().map_or(0, |top| top + 1));
        Self {
            tag: Tag::inline(),
            clock: tick(),
            ahead: flag(),
            prime: Wire::new(index_width(shape.primes)),
            w: wires(plan.sources.len(), shape.width),
            step: Flop::strobe(wait),
            step_prime: Reg::delay(index_width(shape.primes), wait),
            beat: Counter::new(beat_bits),
            index: BitMap::new(beat_bits, plan.address_bits.iter().copied()),
            table: Table::new(shape, |lane, prime| {
                plan.columns[lane].table(design.ring(), prime, factors[prime])
            }),
            share: LaneMap::new(shape.lanes, shape.width, plan.sources.clone()),
        }
    }
}

impl Logic for TwiddleRom {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, step, step_prime, beat, table);
        self.step.d.next = self.ahead.val();
        self.step_prime.d.next = self.prime.val();
        self.beat.step.next = self.step.q.val();
        self.index.x.next = self.beat.value.val();
        self.table.address.next = self.index.y.val();
        self.table.prime.next = self.step_prime.q.val();
        for column in 0..self.share.x.len() {
            self.share.x[column].next = self.table.data[column].val();
        }
        for unit in 0..self.w.len() {
            self.w[unit].next = self.share.y[unit].val();
        }
    }
}
