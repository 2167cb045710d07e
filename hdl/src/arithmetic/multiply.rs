//! Multiplication modulo q.

use super::{ADD_LATENCY, reduce::Reduce, sum::MultiplyAdd};
use crate::Design;
use crate::kit::*;
use crate::plan::{self, Moduli, Reducer, Sum};
use num_modular::ModularPow;
use std::sync::Arc;

/// The plan of a [`ModMul`].
pub struct Multiplier {
    pub moduli: Moduli,
    pub reducer: Arc<Reducer>,
    pub product: Sum,
    /// What y always is, if `product` has it built in.
    constants: Option<Vec<u64>>,
}

impl Multiplier {
    /// The one that the design asks for.
    pub fn of(design: &Design) -> Arc<Self> {
        Self::with(
            design,
            plan::reducer(&Moduli::of(design.ring()), design.target(), design.reduction()),
        )
    }

    /// One whose `factors` are 1.
    pub fn plain(design: &Design) -> Arc<Self> {
        Self::with(
            design,
            plan::plain_reducer(&Moduli::of(design.ring()), design.target(), design.reduction()),
        )
    }

    fn with(design: &Design, reducer: Arc<Reducer>) -> Arc<Self> {
        let moduli = Moduli::of(design.ring());
        // Blocks count on a multiplier being no quicker than an adder, which one for q = 3 would be.
        let product = plan::product(&moduli, design.target());
        let product = product
            .clone()
            .padded(ADD_LATENCY.saturating_sub(reducer.latency()))
            .unwrap_or(product);
        Arc::new(Self { product, moduli, reducer, constants: None })
    }

    /// The smallest multiplier of the same latency for a y that is one constant for each prime.
    pub fn specialised(self: &Arc<Self>, constants: Vec<u64>) -> Arc<Self> {
        let Some(product) = plan::constant_product(&self.moduli, &constants, &self.product) else {
            return self.clone();
        };
        Arc::new(Self {
            moduli: self.moduli.clone(),
            reducer: self.reducer.clone(),
            product,
            constants: Some(constants),
        })
    }

    fn product_block(&self) -> MultiplyAdd {
        let (width, product) = (self.moduli.width, &self.product);
        if self.constants.is_some() {
            return MultiplyAdd::new(product, width, self.moduli.index_width());
        }
        let summary = format!(
            "result = x * y in {} DSP blocks, after {} cycles.",
            product.dsp_count(),
            product.latency()
        );
        MultiplyAdd::new(product, width, width).with_tag(Tag::module("multiply", summary))
    }

    pub fn latency(&self) -> usize {
        self.product.latency() + self.reducer.latency()
    }

    /// For each prime, the Montgomery factor R: the result is x·y / R, so constants are stored times R.
    pub fn factors(&self) -> Vec<u64> {
        self.moduli.q.iter().map(|q| 2u64.powm(self.reducer.montgomery_bits() as u64, q)).collect()
    }

    /// R², for a constant that must cancel a second division by R.
    pub fn squared_factors(&self) -> Vec<u64> {
        self.factors().iter().zip(&self.moduli.q).map(|(factor, q)| factor.powm(2, q)).collect()
    }
}

/// z = x·y / R modulo q.
#[derive(LogicBlock)]
pub struct ModMul {
    tag: Tag,
    pub clock: Tick,
    pub prime: Wire<In>,
    pub x: Wire<In>,
    pub y: Wire<In>,
    pub z: Wire<Out>,
    is_constant: Fixed<bool>,
    multiply: Lazy<MultiplyAdd>,
    product_prime: Reg,
    reduce: Lazy<Reduce>,
    _plan: Arc<Multiplier>,
}

impl ModMul {
    pub fn new(plan: &Arc<Multiplier>) -> Self {
        let moduli = &plan.moduli;
        let y = plan
            .constants
            .as_ref()
            .map_or("y".into(), |constants| itertools::join(constants, " or "));
        let divisor = match plan.reducer.montgomery_bits() {
            0 => String::new(),
            bits => format!(" / 2^{bits}"),
        };
        let (for_product, for_reduction) = (plan.clone(), plan.clone());
        Self {
            tag: Tag::module(
                "mod_mul",
                format!("z = x * {y}{divisor} modulo q, after {} cycles.", plan.latency()),
            )
            .shared(plan),
            clock: tick(),
            prime: Wire::new(moduli.index_width()),
            x: Wire::new(moduli.width),
            y: Wire::new(moduli.width),
            z: Wire::new(moduli.width),
            is_constant: option(plan.constants.is_some()),
            multiply: Lazy::new(move || for_product.product_block()),
            product_prime: Reg::delay(moduli.index_width(), plan.product.latency()),
            reduce: Lazy::new(move || Reduce::new(&for_reduction.moduli, &for_reduction.reducer)),
            _plan: plan.clone(),
        }
    }
}

impl Logic for ModMul {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, multiply, product_prime, reduce);
        self.multiply.x.next = self.x.val();
        self.multiply.y.next = self.y.val();
        if self.is_constant.val() {
            self.multiply.y.next = self.prime.val();
        }
        self.product_prime.d.next = self.prime.val();
        self.reduce.prime.next = self.product_prime.q.val();
        self.reduce.x.next = self.multiply.result.val();
        self.z.next = self.reduce.z.val();
    }
}

/// What multiplies by a twiddle or a weight.
#[derive(Clone)]
pub enum Weight {
    Multiplier(Arc<Multiplier>),
    /// A constant 1, beside multipliers of this latency.
    One {
        latency: usize,
    },
}

impl Weight {
    /// The tag of a module that depends on nothing else.
    pub fn tag(&self, kind: &'static str, summary: String) -> Tag {
        match self {
            Self::Multiplier(plan) => Tag::module(kind, summary).shared(plan),
            Self::One { .. } => Tag::module(kind, summary),
        }
    }
    pub fn latency(&self) -> usize {
        match self {
            Self::Multiplier(plan) => plan.latency(),
            Self::One { latency } => *latency,
        }
    }
}

/// z = x·w, or only a delay if w is 1.
#[derive(LogicBlock)]
pub struct Scaler {
    tag: Tag,
    pub clock: Tick,
    pub prime: Wire<In>,
    pub x: Wire<In>,
    pub w: Wire<In>,
    pub z: Wire<Out>,
    held: Reg,
    mul: Vec<ModMul>,
}

impl Scaler {
    pub fn new(moduli: &Moduli, weight: &Weight) -> Self {
        let (mul, wait) = match weight {
            Weight::Multiplier(plan) => (vec![ModMul::new(plan)], 0),
            Weight::One { latency } => (vec![], *latency),
        };
        Self {
            tag: Tag::inline(),
            clock: tick(),
            prime: Wire::new(moduli.index_width()),
            x: Wire::new(moduli.width),
            w: Wire::new(moduli.width),
            z: Wire::new(moduli.width),
            held: Reg::delay(moduli.width, wait),
            mul,
        }
    }
}

impl Logic for Scaler {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, held);
        self.held.d.next = self.x.val();
        self.z.next = self.held.q.val();
        for i in 0..self.mul.len() {
            self.mul[i].clock.next = self.clock.val();
            self.mul[i].prime.next = self.prime.val();
            self.mul[i].x.next = self.x.val();
            self.mul[i].y.next = self.w.val();
            self.z.next = self.mul[i].z.val();
        }
    }
}
