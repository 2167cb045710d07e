//! A part in its place in the chain.

use super::gearbox::{Gather, Split};
use super::segment::AnySegment;
use crate::iterative::Engine;
use crate::kit::*;
use crate::pipeline::{self, Part};
use crate::stream::{Commutator, Stage};
use crate::{Design, plan::Moduli};

/// A part, with its own enable register and the wiring that leads to it. The bus between links has
/// as many lanes as the widest part.
#[derive(LogicBlock)]
pub struct Link {
    tag: Tag,
    pub free_clock: Tick,
    pub go: Flag<In>,
    pub ahead_in: Flag<In>,
    pub prime_in: Wire<In>,
    pub bus_in: Vec<Wire<In>>,
    pub ahead_out: Flag<Out>,
    pub prime_out: Wire<Out>,
    pub bus_out: Vec<Wire<Out>>,
    zero: Fixed,
    enable: Gate,
    route: LaneMap,
    /// Takes the link's name.
    own: AnySegment,
}

impl Link {
    pub fn new(design: &Design, plan: &pipeline::Link, bus: usize) -> Self {
        let (moduli, lanes) = (&Moduli::of(design.ring()), plan.route.len());
        Self {
            tag: Tag::inline().labelled(&plan.label),
            free_clock: tick(),
            go: flag(),
            ahead_in: flag(),
            prime_in: Wire::new(moduli.index_width()),
            bus_in: wires(bus, moduli.width),
            ahead_out: flag(),
            prime_out: Wire::new(moduli.index_width()),
            bus_out: wires(bus, moduli.width),
            zero: fixed(0),
            enable: Gate::new(),
            route: LaneMap::new(bus, moduli.width, plan.route.clone()),
            own: AnySegment(match &plan.part {
                Part::Stage(stage) => Box::new(Stage::new(design, stage)),
                Part::Commutator(commutator) => {
                    Box::new(Commutator::new(moduli, commutator, lanes))
                }
                Part::Split { ratio } => Box::new(Split::new(moduli, lanes, *ratio)),
                Part::Gather { ratio } => Box::new(Gather::new(moduli, lanes, *ratio)),
                Part::Engine(schedule) => Box::new(Engine::new(design, schedule)),
            }),
        }
    }
}

impl Logic for Link {
    #[hdl_gen]
    fn update(&mut self) {
        self.enable.clock.next = self.free_clock.val();
        self.enable.go.next = self.go.val();
        self.own.clock.next = self.enable.gated.val();
        self.own.x_ahead.next = self.ahead_in.val();
        self.own.x_prime.next = self.prime_in.val();
        self.ahead_out.next = self.own.y_ahead.val();
        self.prime_out.next = self.own.y_prime.val();
        for lane in 0..self.bus_in.len() {
            self.route.x[lane].next = self.bus_in[lane].val();
            self.bus_out[lane].next = self.zero.val();
        }
        for lane in 0..self.route.y.len() {
            self.own.x[lane].next = self.route.y[lane].val();
        }
        for lane in 0..self.own.y.len() {
            self.bus_out[lane].next = self.own.y[lane].val();
        }
    }
}
