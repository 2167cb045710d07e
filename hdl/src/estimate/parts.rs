//! The area of each part in a core's plan.

use super::{
    Area,
    fabric::{Fabric, Memory},
    logic,
};
use crate::{
    Design, Method, Op, Target,
    arithmetic::{
        ADD_LATENCY, BaseMultiplier, ForwardButterfly, InverseButterfly, ModAdd, ModMul,
        Multiplier, Scaler, Weight,
    },
    iterative::{Schedule, UnifiedButterfly},
    kit::{Block, Ram, Rom, Store, TableShape, index_width},
    lower::lower,
    pipeline::{LEAD, Link, Part, Pipeline},
    plan::Moduli,
    stream::{CommutatorPlan, Specialised, StagePlan, Units},
};
use itertools::Itertools;
use std::{collections::HashMap, sync::Arc};

/// What is too slow to work out for each design.
#[derive(Default)]
pub struct Samples {
    prices: HashMap<(Target, Unit, Likeness), Area>,
    /// By the roots, and by what the general multiplier is like.
    constants: HashMap<(Target, Vec<u64>, Likeness), Specialised>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Unit {
    Scaler,
    Forward,
    Inverse {
        halves: bool,
    },
    Product,
    /// With what its general multipliers are like.
    Base(Likeness),
    Fold,
    Unified(Op, Method),
}

/// Multipliers that agree in this are priced alike: the reducer's address, which is unique to its
/// primes and lasts, and the size of the product's adder tree.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Likeness {
    reducer: usize,
    nodes: usize,
    dsps: usize,
    /// If there is no multiplier, the delay in its place.
    delay: Option<usize>,
}

impl Likeness {
    fn of(multiplier: &Multiplier) -> Self {
        let (reducer, product) = (Arc::as_ptr(&multiplier.reducer).addr(), &multiplier.product);
        Self { reducer, nodes: product.nodes.len(), dsps: product.dsp_count(), delay: None }
    }
}

struct Pricer<'a> {
    design: &'a Design,
    fabric: Fabric,
    width: usize,
    multiplier: Arc<Multiplier>,
    samples: &'a mut Samples,
}

pub fn area(design: &Design, plan: &Pipeline, samples: &mut Samples) -> Area {
    let (fabric, width) = (Fabric(design.target()), design.ring().bits());
    let mut pricer = Pricer { design, fabric, width, multiplier: Multiplier::of(design), samples };
    pricer.ports(plan) + plan.links.iter().map(|link| pricer.link(link)).sum()
}

impl Pricer<'_> {
    fn ports(&self, plan: &Pipeline) -> Area {
        let (taken, given) = (plan.input.lane_count(), self.design.lanes() * self.width);
        let inlet = Area::flops((taken * self.width * (1 + LEAD)) as f64);
        let queue = Memory { is_registered: false, ..Memory::ram(8, given, false) };
        let outlet = self.fabric.memory(queue) + Area::luts(given as f64);
        inlet + outlet + self.counter(plan.input.time.len()) * 2 + Area::luts(20.0)
    }

    fn link(&mut self, link: &Link) -> Area {
        let lanes = link.route.len();
        let bits = lanes * self.width;
        match &link.part {
            Part::Stage(stage) => self.stage(stage),
            Part::Commutator(commutator) => self.commutator(commutator, bits),
            Part::Split { .. } => Area::flops(bits as f64) + self.fabric.choice(2, bits),
            Part::Gather { ratio } => Area::flops((bits * ratio) as f64),
            Part::Engine(schedule) => self.engine(schedule, bits),
        }
    }

    fn counter(&self, bits: usize) -> Area {
        let luts = if self.fabric.carries_in_luts() { bits + 1 } else { 1 };
        Area::flops(bits as f64) + Area::luts(luts as f64)
    }

    fn store(&self, depth: usize, bits: usize) -> Area {
        if depth == 1 {
            return Area::flops(bits as f64);
        }
        let registers = bits * (Store::latency(depth, self.design.target()) - 1);
        self.fabric.memory(Memory::ram(depth, bits, Ram::is_block(depth)))
            + Area::flops(registers as f64)
    }

    fn table(&self, shape: TableShape) -> Area {
        let (depth, bits) = (shape.depth, shape.lanes * shape.width);
        let is_block = Rom::is_block(depth * shape.primes, bits);
        let words = ((shape.primes - 1) << index_width(depth)) + depth;
        let rom = Memory { is_written: false, ..Memory::ram(words, bits, is_block) };
        self.fabric.memory(rom) + Area::flops((bits * (shape.latency() - 1)) as f64)
    }

    fn commutator(&self, plan: &CommutatorPlan, bits: usize) -> Area {
        let registers = Area::flops((bits * usize::from(plan.is_retimed)) as f64);
        let counters = self.counter(index_width(plan.depth) + 1) * 3;
        self.store(plan.depth, bits) + self.fabric.choice(2, bits) + registers + counters
    }

    fn sample<B: Block>(&mut self, unit: Unit, like: Likeness, build: impl FnOnce() -> B) -> Area {
        let price = || logic::area(&lower(&build()), self.fabric);
        *self.samples.prices.entry((self.design.target(), unit, like)).or_insert_with(price)
    }

    fn stage(&mut self, plan: &StagePlan) -> Area {
        let (moduli, general) = (&Moduli::of(self.design.ring()), Likeness::of(&self.multiplier));
        let flags = Area::flops((plan.latency() + LEAD + 1) as f64);
        let Some((twiddles, _)) = plan.twiddles() else {
            let unit = match &plan.units {
                Units::Products(it) => {
                    self.sample(Unit::Product, Likeness::of(it), || ModMul::new(it))
                }
                Units::Folds => self.sample(Unit::Fold, general, || ModAdd::subtracter(moduli)),
                _ => Area::default(),
            };
            return flags + unit * plan.outputs;
        };
        let is_base = matches!(plan.units, Units::BaseProducts(..));
        let latency = twiddles.latency().max(usize::from(is_base) * ADD_LATENCY);
        let constants =
            self.table(twiddles.shape) + self.counter(index_width(twiddles.shape.depth));
        let key = (self.design.target(), self.design.ring().psi().to_vec(), general);
        let found = self.samples.constants.entry(key).or_default();
        let weights = twiddles.weights_reusing(self.design, latency, found);
        let unit = |weight: &Weight| {
            let like = match weight {
                Weight::Multiplier(multiplier) => Likeness::of(multiplier),
                Weight::One { latency } => Likeness { delay: Some(*latency), ..general },
            };
            match &plan.units {
                Units::Forward(_) => {
                    self.sample(Unit::Forward, like, || ForwardButterfly::new(moduli, weight))
                }
                &Units::Inverse { halves, .. } => {
                    self.sample(Unit::Inverse { halves }, like, || {
                        InverseButterfly::new(moduli, weight, halves)
                    })
                }
                Units::BaseProducts(product, _) => {
                    let unit = Unit::Base(Likeness::of(product));
                    self.sample(unit, like, || BaseMultiplier::new(product, weight))
                }
                _ => self.sample(Unit::Scaler, like, || Scaler::new(moduli, weight)),
            }
        };
        flags + constants + weights.iter().map(unit).sum()
    }

    fn engine(&mut self, schedule: &Schedule, input_bits: usize) -> Area {
        let (lanes, fabric, tables) = (schedule.butterflies(), self.fabric, &schedule.tables);
        let (bits, like) = (lanes * self.width, Likeness::of(&schedule.multiplier));
        let unit = Unit::Unified(self.design.op(), self.design.method());
        let mut butterfly = self.sample(unit, like, || UnifiedButterfly::new(schedule));
        let mut twiddles = self.table(tables.main.shape);
        if let Some(coarse) = &tables.coarse {
            twiddles = twiddles + self.table(coarse.shape);
            butterfly =
                butterfly + self.sample(Unit::Product, like, || ModMul::new(&schedule.multiplier));
        }
        if lanes > 1 && tables.mirrored.contains(&true) {
            twiddles = twiddles + fabric.choice(2, bits);
        }
        let passes = schedule.passes.iter();
        let reads = passes.clone().map(|pass| pass.read_exchange).unique().count();
        let writes = passes.map(|pass| pass.write_exchange).unique().count();
        // Each way in or out chooses a bank, and then one of the lanes that an exchange reaches.
        let routing = |exchanges: usize| fabric.choice(2 * (1 + exchanges / 2), 2 * bits);
        let banks = self.store(schedule.bank_depth(), bits) * 2 + routing(reads) + routing(writes);
        let operands = Area::flops(2.0 * bits as f64)
            + fabric.choice(2, bits)
            + fabric.delay(input_bits, schedule.timing.data - LEAD);
        let rows = schedule.row_bits();
        let control = (Area::luts(12.0) + Area::flops(8.0)) * (rows + 3)
            + fabric.delay(2 * rows, schedule.timing.result);
        butterfly * lanes + twiddles + banks + operands + control
    }
}
