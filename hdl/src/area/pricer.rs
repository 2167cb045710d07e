//! The prices of the things that stages are made of.

use super::amount::Area;
use super::fabric::{Fabric, Memory};
use super::logic;
use crate::arithmetic::{Alone, Inputs, Residue, Weight};
use crate::design::Design;
use crate::math::Target;
use crate::plan::{Fit, Moduli, Multiplier, MultiplierKind, Product};
use crate::storage::StoreShape;
use std::any::{Any, TypeId};
use std::collections::HashMap;
use std::hash::Hash;
use std::sync::Arc;

/// The multipliers found for constants, by the general one and the constant for each prime.
pub type Specialised = HashMap<(Arc<Multiplier>, Vec<u64>), Arc<Multiplier>>;

/// What is too slow to work out for each design.
#[derive(Default)]
pub struct Samples {
    /// For each type of key, the prices by key.
    prices: HashMap<(TypeId, Target, Arc<Moduli>), Box<dyn Any + Send>>,
    specialised: Specialised,
}

/// Weights that agree in this are priced alike.
#[derive(PartialEq, Eq, Hash)]
pub enum Likeness {
    /// With the size of the product's tree of adders.
    Multiplier {
        kind: MultiplierKind,
        nodes: usize,
        dsps: usize,
    },
    /// With the bits of its choice.
    Rotation(MultiplierKind, usize),
    Delay(usize),
}

impl Likeness {
    pub fn of(weight: &Weight) -> Self {
        match weight {
            Weight::Multiplier(it) => match &it.product {
                Product::General(sum) | Product::Constant(sum, _) => Self::Multiplier {
                    kind: it.kind.clone(),
                    nodes: sum.nodes.len(),
                    dsps: sum.dsp_count(),
                },
                Product::Rotation(plan) => Self::Rotation(it.kind.clone(), plan.strides.len()),
            },
            Weight::One { latency } => Self::Delay(*latency),
        }
    }
}

pub struct Pricer<'a> {
    pub fabric: Fabric,
    /// Of a value.
    pub width: usize,
    moduli: Arc<Moduli>,
    samples: &'a mut Samples,
}

impl<'a> Pricer<'a> {
    pub fn new(design: &Design, samples: &'a mut Samples) -> Self {
        Self {
            fabric: Fabric(design.target()),
            width: design.ring().bits(),
            moduli: design.moduli(),
            samples,
        }
    }

    /// Unlike that of the fabric, it has the design's pipeline.
    pub fn fit(&self) -> Fit {
        self.moduli.fit
    }

    pub fn counter(&self, bits: usize) -> Area {
        Area::flops(bits)
            + Area::luts(if self.fabric.fit().carries_in_luts() { bits + 1 } else { 1 })
    }

    pub fn store(&self, shape: StoreShape) -> Area {
        let bits = shape.lanes * shape.width;
        if shape.depth == 1 {
            return Area::flops(bits);
        }
        let ram = Memory::ram(shape.depth, bits, shape.is_block());
        self.fabric.memory(Memory { is_registered: shape.latency() > 0, ..ram })
            + Area::flops(bits * shape.latency().saturating_sub(1))
    }

    /// A RAM that is read at once.
    pub fn queue(&self, depth: usize, bits: usize) -> Area {
        self.fabric.memory(Memory { is_registered: false, ..Memory::ram(depth, bits, false) })
    }

    /// The area of `block`, from its netlist. It is built once for all blocks of the same `key`.
    pub fn sample<K: Eq + Hash + Send + 'static>(
        &mut self,
        key: K,
        block: impl FnOnce(&Inputs) -> Vec<Residue>,
    ) -> Area {
        let prices =
            self.samples.prices.entry((TypeId::of::<K>(), self.fabric.0, self.moduli.clone()));
        let prices = prices.or_insert_with(|| Box::new(HashMap::<K, Area>::new()));
        let prices: &mut HashMap<K, Area> =
            prices.downcast_mut().expect("it is filed under its type");
        let alone = || Alone::new(&self.moduli, &["z", "z"], block).schematic.lower();
        *prices.entry(key).or_insert_with(|| logic::area(&alone(), self.fabric))
    }

    pub fn specialised(&mut self) -> &mut Specialised {
        &mut self.samples.specialised
    }
}
