//! A step's constants, beat by beat.

use super::generator::Generator;
use crate::area::{Area, Pricer, Specialised};
use crate::arithmetic::{Modulus, Twiddle, Weight};
use crate::chain::{Beat, Layout, scatter};
use crate::math::{Powers, Ring};
use crate::plan::{Multiplier, Rotation};
use crate::storage::TableShape;
use itertools::Itertools;
use lcntt_circuit::{Scope, Signal, index_width, logic};
use std::sync::Arc;

/// Which constants each group of lanes needs. Groups that need the same share a column of the table.
pub struct TwiddlePlan {
    ring: Ring,
    /// Each column's constants, by address.
    columns: Vec<Powers>,
    /// Each group's column.
    sources: Vec<usize>,
    /// The bits of the beat number that make up the address.
    address_bits: Vec<usize>,
    multiplier: Arc<Multiplier>,
    /// For each prime, what the stored constants are multiplied by.
    pub factors: Vec<u64>,
    /// Of the table, or of the one that the generator stands for.
    shape: TableShape,
    origin: Origin,
}

/// Where the constants come from.
enum Origin {
    Table,
    Generator(Generator),
    /// They are powers of two, which each column's multiplier has built in.
    Rotations(Vec<Arc<Multiplier>>),
}

impl TwiddlePlan {
    /// A group is `group_lanes` neighbouring lanes.
    pub fn new(
        ring: &Ring,
        powers: &Powers,
        layout: &Layout,
        group_lanes: usize,
        multiplier: &Arc<Multiplier>,
    ) -> Self {
        let address_bits =
            layout.time.iter().positions(|&bit| powers.stride(bit) != 0).collect_vec();
        let in_time =
            powers.over(&address_bits.iter().map(|&position| layout.time[position]).collect_vec());
        let groups = (0..layout.lane_count()).step_by(group_lanes);
        let bases = groups.map(|lane| powers.exponent(scatter(lane, &layout.lanes))).collect_vec();
        let distinct = bases.iter().copied().sorted().dedup().collect_vec();
        Self {
            ring: ring.clone(),
            sources: bases
                .iter()
                .map(|base| distinct.partition_point(|other| other < base))
                .collect(),
            shape: TableShape {
                depth: 1 << address_bits.len(),
                lanes: distinct.len(),
                primes: ring.q().len(),
                width: ring.bits(),
                fit: multiplier.kind.moduli.fit,
            },
            columns: distinct.into_iter().map(|base| Powers { base, ..in_time.clone() }).collect(),
            address_bits,
            multiplier: multiplier.clone(),
            factors: multiplier.factors(1),
            origin: Origin::Table,
        }
    }

    /// Does without the table where that is smaller, for a step of `lanes` values.
    pub fn economise(&mut self, lanes: usize, may_generate: bool) {
        let generator = || Generator::in_place_of(self.shape, &self.multiplier, lanes);
        let generated = || may_generate.then(generator).flatten().map(Origin::Generator);
        self.origin = self.rotations().or_else(generated).unwrap_or(Origin::Table);
    }

    fn rotations(&self) -> Option<Origin> {
        // There are only so many powers of two, and a larger table need not be made.
        let most = 2 * Rotation::period(&self.multiplier.kind.moduli)?;
        let rotating = |column| {
            let may_be = (2..=most).contains(&self.shape.depth);
            may_be.then(|| self.multiplier.rotating(&self.column(column, 0)))?
        };
        (0..self.columns.len()).map(rotating).collect::<Option<_>>().map(Origin::Rotations)
    }

    /// The cycles from a beat's `valid` to its twiddles.
    pub fn earliest(&self) -> usize {
        match self.origin {
            Origin::Table => self.shape.latency(),
            Origin::Generator(it) => it.lookup_latency() + self.multiplier.latency(),
            Origin::Rotations(_) => 0,
        }
    }

    pub fn area(&self, pricer: &mut Pricer) -> Area {
        let source = match self.origin {
            Origin::Table => pricer.fabric.table(self.shape),
            Origin::Generator(generator) => generator.area(pricer, &self.multiplier),
            Origin::Rotations(_) => Area::default(),
        };
        source + pricer.counter(index_width(self.shape.depth))
    }

    fn is_one(&self, column: &Powers) -> bool {
        self.address_bits.is_empty() && column.is_one(0)
    }

    /// Of the multiplication; none if every constant is 1.
    pub fn latency(&self) -> usize {
        match &self.origin {
            Origin::Rotations(multipliers) => multipliers[0].latency(),
            _ if self.columns.iter().all(|column| self.is_one(column)) => 0,
            _ => self.multiplier.latency(),
        }
    }

    fn column(&self, column: usize, prime: usize) -> Vec<u64> {
        self.columns[column].table(&self.ring, prime, self.factors[prime])
    }

    /// What each group multiplies with. One with a constant 1 has only a delay of `latency`.
    pub fn weights(&self, latency: usize, found: &mut Specialised) -> Vec<Weight> {
        let weight = |column: usize| match &self.origin {
            Origin::Rotations(multipliers) => Weight::Multiplier(multipliers[column].clone()),
            _ if self.is_one(&self.columns[column]) => Weight::One { latency },
            _ if self.address_bits.is_empty() => {
                let constants = (0..self.shape.primes).map(|prime| self.column(column, prime)[0]);
                let search = |(general, constants): &(Arc<Multiplier>, Vec<u64>)| {
                    general.specialised(constants.clone())
                };
                let entry = found.entry((self.multiplier.clone(), constants.collect()));
                Weight::Multiplier(entry.or_insert_with_key(search).clone())
            }
            _ => Weight::Multiplier(self.multiplier.clone()),
        };
        let weights = (0..self.columns.len()).map(weight).collect_vec();
        self.sources.iter().map(|&column| weights[column].clone()).collect()
    }

    /// Each group's twiddle for the beat `x`, in cycle `due`.
    pub fn build(&self, m: &Scope, x: &Beat, due: usize, latency: usize) -> Vec<Twiddle> {
        let step = m.strobe("next_twiddle", &x.valid, due - self.earliest());
        let beat = m.counter("beat", self.address_bits.last().map_or(0, |top| top + 1), &step);
        let address = beat.value.permuted(self.address_bits.iter().copied());
        let columns = match self.origin {
            Origin::Table => {
                let column = |column, prime| self.column(column, prime);
                self.shape.build(m, "twiddle", (&x.modulus, &address), due, column)
            }
            Origin::Generator(generator) => self.generated(m, generator, &x.modulus, &address),
            Origin::Rotations(_) => vec![address; self.columns.len()],
        };
        let weights = self.weights(latency, &mut Specialised::default());
        let twiddle = |(&column, weight): (&usize, _)| Twiddle {
            bits: columns[column].in_cycle(due),
            weight,
        };
        self.sources.iter().zip(weights).map(twiddle).collect()
    }

    fn generated(
        &self,
        m: &Scope,
        plan: Generator,
        modulus: &Modulus,
        address: &Signal,
    ) -> Vec<Signal> {
        let (fine_bits, due) =
            (index_width(plan.fine.depth), address.cycle() + plan.lookup_latency());
        let bits = (0..self.address_bits.len()).collect_vec();
        let fine = |column: usize, prime: usize| {
            self.columns[column].over(&bits[..fine_bits]).table(
                &self.ring,
                prime,
                self.factors[prime],
            )
        };
        let shared = Powers { base: 0, halvings: 0, ..self.columns[0].over(&bits[fine_bits..]) };
        let coarse =
            |_, prime: usize| shared.table(&self.ring, prime, self.multiplier.factors(1)[prime]);
        let (low, high) = (address.resized(fine_bits), logic!(address >> fine_bits));
        let fine = plan.fine.build(m, "fine", (modulus, &low), due, fine);
        let coarse = plan.coarse.build(m, "coarse", (modulus, &high), due, coarse).remove(0);
        let product =
            |fine: &Signal| modulus.residue(&fine.in_cycle(due)).times(&coarse, &self.multiplier);
        fine.iter().map(|fine| product(fine).bits).collect()
    }
}
