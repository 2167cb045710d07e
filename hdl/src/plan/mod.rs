//! The search for the smallest modular multiplier. It yields plans, which `arithmetic` builds.

mod barrett;
mod montgomery;
mod sum;
mod terms;

pub use barrett::Barrett;
pub use montgomery::Word;
pub use sum::{Node, Source, Sum};
pub use terms::{Digit, Term};

use crate::{Reduction, Ring, Target};
use std::collections::HashMap;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};
use terms::{Factor, expansions};

/// In flip-flops, of which a LUT is worth two.
type Area = usize;
const DSP_AREA: Area = 200;
/// What a cycle of latency costs in the delays around a multiplier.
const CYCLE_AREA: Area = 4;

/// A long delay is one shift-register LUT for each bit.
fn delay_area(width: usize, stages: usize) -> Area {
    width * stages.min(2)
}

/// The primes that one datapath serves.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Moduli {
    pub q: Vec<u64>,
    /// That of the largest.
    pub width: usize,
}

impl Moduli {
    pub fn of(ring: &Ring) -> Self {
        Self { q: ring.q().to_vec(), width: ring.bits() }
    }

    fn largest(&self) -> u64 {
        self.q.iter().copied().max().unwrap_or(1)
    }

    pub fn max_product(&self) -> u128 {
        u128::from(self.largest() - 1).pow(2)
    }

    pub fn product_width(&self) -> usize {
        crate::kit::width_of(self.max_product())
    }

    /// The width of a prime's index.
    pub fn index_width(&self) -> usize {
        crate::kit::index_width(self.q.len())
    }
}

/// One cycle that moves a value towards 0..q.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Correction {
    /// Adds q to a negative value.
    Lift,
    /// Subtracts q·2^k from a value that is at least that.
    Subtract(usize),
}

#[derive(Clone, Debug)]
pub enum Steps {
    Barrett(Box<Barrett>),
    Montgomery(Vec<Word>),
}

/// From a product to a residue.
#[derive(Clone, Debug)]
pub struct Reducer {
    pub steps: Steps,
    pub corrections: Vec<Correction>,
}

impl Reducer {
    fn sums(&self) -> Vec<&Sum> {
        match &self.steps {
            Steps::Barrett(barrett) => vec![&barrett.estimate, &barrett.remainder],
            Steps::Montgomery(words) => words.iter().map(|word| &word.sum).collect(),
        }
    }

    /// The width of the value before the corrections.
    pub fn rough_width(&self) -> usize {
        self.sums().last().map_or(0, |sum| sum.width)
    }

    pub fn latency(&self) -> usize {
        self.sums().iter().map(|sum| sum.latency()).sum::<usize>() + self.corrections.len()
    }

    /// The result is the product divided by 2 to this power.
    pub fn montgomery_bits(&self) -> usize {
        let Steps::Montgomery(words) = &self.steps else { return 0 };
        words.iter().map(|word| word.bits).sum()
    }

    /// The name under which a user asks for it.
    pub fn kind(&self) -> Reduction {
        match self.steps {
            _ if self.sums().iter().all(|sum| sum.dsp_count() == 0) => Reduction::ShiftAdd,
            Steps::Barrett(_) => Reduction::Barrett,
            Steps::Montgomery(_) => Reduction::Montgomery,
        }
    }

    fn area(&self) -> Area {
        let held = match &self.steps {
            Steps::Barrett(barrett) => {
                delay_area(barrett.remainder.width, barrett.estimate.latency())
            }
            Steps::Montgomery(_) => 0,
        };
        let per_bit =
            self.corrections.iter().map(|&step| if step == Correction::Lift { 2 } else { 3 });
        let sums = self.sums().iter().map(|sum| sum.area()).sum::<Area>();
        sums + held + per_bit.sum::<Area>() * self.rough_width() + CYCLE_AREA * self.latency()
    }
}

/// The smallest reducer of a kind. A search takes milliseconds, and `explore` would repeat it.
pub fn reducer(moduli: &Moduli, target: Target, reduction: Reduction) -> Arc<Reducer> {
    let dsp = (reduction != Reduction::ShiftAdd).then_some(target);
    let families: &[bool] = match reduction {
        Reduction::Barrett => &[false],
        Reduction::Montgomery => &[true],
        Reduction::Auto | Reduction::ShiftAdd => &[false, true],
    };
    let best = families.iter().map(|&is_montgomery| smallest(moduli, dsp, is_montgomery));
    best.min_by_key(|reducer| reducer.area()).expect("there is a family")
}

/// The smallest reducer that leaves no Montgomery factor, for where no constant could hide one.
pub fn plain_reducer(moduli: &Moduli, target: Target, reduction: Reduction) -> Arc<Reducer> {
    smallest(moduli, (reduction != Reduction::ShiftAdd).then_some(target), false)
}

fn smallest(moduli: &Moduli, dsp: Option<Target>, is_montgomery: bool) -> Arc<Reducer> {
    type Key = (Moduli, Option<Target>, bool);
    static FOUND: LazyLock<Mutex<HashMap<Key, Arc<Reducer>>>> = LazyLock::new(Mutex::default);
    let mut found = FOUND.lock().unwrap_or_else(PoisonError::into_inner);
    let search = || {
        let all = if is_montgomery {
            montgomery::reducers(moduli, dsp).collect()
        } else {
            barrett::reducers(moduli, dsp)
        };
        Arc::new(
            all.into_iter()
                .min_by_key(Reducer::area)
                .expect("the textbook's parameters always work"),
        )
    };
    found.entry((moduli.clone(), dsp, is_montgomery)).or_insert_with(search).clone()
}

/// The smallest multiplier for two residues.
pub fn product(moduli: &Moduli, target: Target) -> Sum {
    let (factor, width) = (Factor::Input { width: moduli.width }, moduli.product_width());
    let ways = expansions(moduli.width, &factor, width, Some(target));
    cheapest(ways.iter().map(|terms| Sum::new(terms, None, 0, width))).expect("a product has terms")
}

/// Shifts and additions that multiply by a constant for each prime, if they are smaller than
/// `general` and no slower.
pub fn constant_product(moduli: &Moduli, constants: &[u64], general: &Sum) -> Option<Sum> {
    let ways =
        expansions(moduli.width, &Factor::constant(constants.iter().copied()), general.width, None);
    let sum = Sum::new(&ways[0], None, 0, general.width)?.padded(general.latency())?;
    (sum.area() < general.area()).then_some(sum)
}

fn cheapest(sums: impl Iterator<Item = Option<Sum>>) -> Option<Sum> {
    sums.flatten().min_by_key(|sum| sum.area() + CYCLE_AREA * sum.latency())
}

fn negated(terms: Vec<Term>) -> Vec<Term> {
    terms.into_iter().map(|term| Term { negative: !term.negative, ..term }).collect()
}
