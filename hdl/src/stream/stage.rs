//! One step of a method, for all the lanes of a beat.

use super::twiddles::{TwiddlePlan, TwiddleRom};
use crate::arithmetic::*;
use crate::kit::*;
use crate::shell::{Io, segment};
use crate::{Design, pipeline::LEAD, plan::Moduli};
use std::sync::Arc;

/// The kind of unit in a stage. Each takes neighbouring lanes.
pub enum Units {
    Pad,
    Scalers(TwiddlePlan),
    Forward(TwiddlePlan),
    Inverse { twiddles: TwiddlePlan, halves: bool },
    Products(Arc<Multiplier>),
    BaseProducts(Arc<Multiplier>, TwiddlePlan),
    Folds,
}

pub struct StagePlan {
    pub units: Units,
    pub inputs: usize,
    pub outputs: usize,
}

impl StagePlan {
    pub fn latency(&self) -> usize {
        match &self.units {
            Units::Pad => 0,
            Units::Scalers(twiddles) => twiddles.latency(),
            Units::Forward(twiddles) | Units::Inverse { twiddles, .. } => {
                twiddles.latency() + ADD_LATENCY
            }
            Units::Products(product) => product.latency(),
            Units::BaseProducts(product, gammas) => {
                product.latency() + gamma_latency(gammas) + ADD_LATENCY
            }
            Units::Folds => ADD_LATENCY,
        }
    }

    /// The constants, and the cycles from a beat's data to their use.
    pub fn twiddles(&self) -> Option<(&TwiddlePlan, usize)> {
        match &self.units {
            Units::Scalers(twiddles) | Units::Forward(twiddles) => Some((twiddles, 0)),
            Units::Inverse { twiddles, .. } => Some((twiddles, ADD_LATENCY)),
            Units::BaseProducts(product, gammas) => Some((gammas, product.latency())),
            Units::Pad | Units::Products(_) | Units::Folds => None,
        }
    }

    fn tag(&self) -> Tag {
        let (kind, job) = match self.units {
            Units::Pad => ("pad", "Gives each lane a zero as its neighbour"),
            Units::Scalers(_) => ("scale_stage", "Multiplies each lane by its constant"),
            Units::Forward(_) => ("ntt_stage", "Forward butterflies on neighbouring lanes"),
            Units::Inverse { .. } => ("intt_stage", "Inverse butterflies on neighbouring lanes"),
            Units::Products(_) => {
                ("product_stage", "Multiplies neighbouring lanes, one of a and one of b")
            }
            Units::BaseProducts(..) => (
                "product_stage",
                "Multiplies two lanes of a by two of b, as polynomials of degree one",
            ),
            Units::Folds => {
                ("fold_stage", "Subtracts each odd lane from its even neighbour, as x^n = -1")
            }
        };
        Tag::module(kind, format!("{job}, in {} cycles.", self.latency()))
    }
}

/// The other half of a base product needs this long in any case.
fn gamma_latency(gammas: &TwiddlePlan) -> usize {
    gammas.latency().max(ADD_LATENCY)
}

/// All its vectors of units but one are empty.
#[derive(LogicBlock)]
pub struct Stage {
    tag: Tag,
    io: Io,
    /// Marks the beats at `y`, for waveforms and for the simulator's checks.
    y_valid: Flag<Out>,
    padding: Vec<Fixed>,
    ahead: Flop,
    valid: Flop,
    prime: Reg,
    prime_out: Reg,
    twiddle: Vec<TwiddleRom>,
    scale: Vec<Scaler>,
    forward: Vec<ForwardButterfly>,
    inverse: Vec<InverseButterfly>,
    product: Vec<ModMul>,
    base: Vec<BaseMultiplier>,
    fold: Vec<ModAdd>,
}

segment!(Stage);

impl Stage {
    pub fn new(design: &Design, plan: &StagePlan) -> Self {
        let moduli = &Moduli::of(design.ring());
        let mut stage = Self {
            tag: plan.tag(),
            io: Io::new(moduli, plan.inputs, plan.outputs),
            y_valid: flag(),
            padding: vec![],
            ahead: Flop::strobe(plan.latency()),
            valid: Flop::strobe(LEAD),
            prime: Reg::delay(moduli.index_width(), LEAD),
            prime_out: Reg::delay(moduli.index_width(), plan.latency()),
            twiddle: plan
                .twiddles()
                .iter()
                .map(|(twiddles, due)| TwiddleRom::new(design, twiddles, LEAD + due))
                .collect(),
            scale: vec![],
            forward: vec![],
            inverse: vec![],
            product: vec![],
            base: vec![],
            fold: vec![],
        };
        let weights =
            |twiddles: &TwiddlePlan| twiddles.weights(design, twiddles.latency()).into_iter();
        match &plan.units {
            Units::Pad => stage.padding = many(plan.inputs, || fixed(0)),
            Units::Scalers(twiddles) => {
                stage.scale = weights(twiddles).map(|w| Scaler::new(moduli, &w)).collect()
            }
            Units::Forward(twiddles) => {
                stage.forward =
                    weights(twiddles).map(|w| ForwardButterfly::new(moduli, &w)).collect()
            }
            Units::Inverse { twiddles, halves } => {
                stage.inverse =
                    weights(twiddles).map(|w| InverseButterfly::new(moduli, &w, *halves)).collect();
            }
            Units::Products(product) => stage.product = many(plan.outputs, || ModMul::new(product)),
            Units::BaseProducts(product, gammas) => {
                stage.base = gammas
                    .weights(design, gamma_latency(gammas))
                    .iter()
                    .map(|w| BaseMultiplier::new(product, w))
                    .collect();
            }
            Units::Folds => stage.fold = many(plan.outputs, || ModAdd::subtracter(moduli)),
        }
        stage
    }
}

impl Logic for Stage {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, ahead, valid, prime, prime_out);
        self.ahead.d.next = self.x_ahead.val();
        self.y_ahead.next = self.ahead.q.val();
        self.valid.d.next = self.ahead.q.val();
        self.y_valid.next = self.valid.q.val();
        self.prime.d.next = self.x_prime.val();
        self.prime_out.d.next = self.x_prime.val();
        self.y_prime.next = self.prime_out.q.val();
        for i in 0..self.twiddle.len() {
            self.twiddle[i].clock.next = self.clock.val();
            self.twiddle[i].ahead.next = self.x_ahead.val();
            self.twiddle[i].prime.next = self.x_prime.val();
        }

        for i in 0..self.padding.len() {
            self.y[2 * i].next = self.x[i].val();
            self.y[2 * i + 1].next = self.padding[i].val();
        }
        for i in 0..self.scale.len() {
            self.scale[i].clock.next = self.clock.val();
            self.scale[i].prime.next = self.prime.q.val();
            self.scale[i].x.next = self.x[i].val();
            self.scale[i].w.next = self.twiddle[0].w[i].val();
            self.y[i].next = self.scale[i].z.val();
        }
        for i in 0..self.forward.len() {
            self.forward[i].clock.next = self.clock.val();
            self.forward[i].prime.next = self.prime.q.val();
            self.forward[i].u.next = self.x[2 * i].val();
            self.forward[i].v.next = self.x[2 * i + 1].val();
            self.forward[i].w.next = self.twiddle[0].w[i].val();
            self.y[2 * i].next = self.forward[i].top.val();
            self.y[2 * i + 1].next = self.forward[i].bottom.val();
        }
        for i in 0..self.inverse.len() {
            self.inverse[i].clock.next = self.clock.val();
            self.inverse[i].prime.next = self.prime.q.val();
            self.inverse[i].u.next = self.x[2 * i].val();
            self.inverse[i].v.next = self.x[2 * i + 1].val();
            self.inverse[i].w.next = self.twiddle[0].w[i].val();
            self.y[2 * i].next = self.inverse[i].top.val();
            self.y[2 * i + 1].next = self.inverse[i].bottom.val();
        }
        for i in 0..self.product.len() {
            self.product[i].clock.next = self.clock.val();
            self.product[i].prime.next = self.prime.q.val();
            self.product[i].x.next = self.x[2 * i].val();
            self.product[i].y.next = self.x[2 * i + 1].val();
            self.y[i].next = self.product[i].z.val();
        }
        for i in 0..self.base.len() {
            self.base[i].clock.next = self.clock.val();
            self.base[i].prime.next = self.prime.q.val();
            self.base[i].a0.next = self.x[4 * i].val();
            self.base[i].a1.next = self.x[4 * i + 1].val();
            self.base[i].b0.next = self.x[4 * i + 2].val();
            self.base[i].b1.next = self.x[4 * i + 3].val();
            self.base[i].gamma.next = self.twiddle[0].w[i].val();
            self.y[2 * i].next = self.base[i].c0.val();
            self.y[2 * i + 1].next = self.base[i].c1.val();
        }
        for i in 0..self.fold.len() {
            self.fold[i].clock.next = self.clock.val();
            self.fold[i].prime.next = self.prime.q.val();
            self.fold[i].x.next = self.x[2 * i].val();
            self.fold[i].y.next = self.x[2 * i + 1].val();
            self.y[i].next = self.fold[i].z.val();
        }
    }
}
