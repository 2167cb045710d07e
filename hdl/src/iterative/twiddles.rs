//! The engine's constants, from one table or as the product of two.

use super::schedule::Schedule;
use super::sequencer::Setting;
use super::tables::{Section, TablePlan};
use crate::arithmetic::ModMul;
use crate::kit::*;
use crate::{Design, recipe::Powers};
use itertools::Itertools;

/// Walks through a table in step with the rows. Its data is due `due` cycles after a row's issue.
#[derive(LogicBlock)]
struct Walker {
    tag: Tag,
    clock: Tick,
    pass: Wire<In>,
    resting: Flag<In>,
    issue: Flag<In>,
    count: Wire<In>,
    prime: Wire<In>,
    data: Vec<Wire<Out>>,
    wraps: Fixed<bool>,
    one: Fixed,
    start: Lookup,
    step_bits: Setting,
    wrap_bits: Setting,
    backwards: Setting,
    stride: Wire<Local>,
    place: Reg,
    address: Reg,
    address_prime: Reg,
    table: Table,
}

impl Walker {
    fn new(
        design: &Design,
        schedule: &Schedule,
        plan: &TablePlan,
        due: usize,
        wraps: bool,
    ) -> Self {
        let (shape, walks) = (plan.shape, plan.walks.iter());
        let (address_bits, wait) = (index_width(shape.depth), due - shape.latency());
        let factors = [schedule.multiplier.factors(), schedule.multiplier.squared_factors()];
        let lane_bits = index_width(shape.lanes);
        let column = |lane: usize, prime: usize| {
            let of_section = |Section { powers, is_squared }: &Section| {
                let powers = Powers {
                    base: powers.exponent(lane),
                    strides: powers.strides[lane_bits..].to_vec(),
                    ..*powers
                };
                powers.table(design.ring(), prime, factors[usize::from(*is_squared)][prime])
            };
            plan.sections.iter().flat_map(of_section).collect()
        };
        Self {
            tag: Tag::inline(),
            clock: tick(),
            pass: Wire::new(index_width(plan.walks.len())),
            resting: flag(),
            issue: flag(),
            count: Wire::new(schedule.row_bits()),
            prime: Wire::new(index_width(shape.primes)),
            data: wires(shape.lanes, shape.width),
            wraps: option(wraps),
            one: fixed(1),
            start: Lookup::new(walks.clone().map(|walk| walk.start as u128)),
            step_bits: Setting::new(walks.clone().map(|walk| walk.step), 0),
            wrap_bits: Setting::new(walks.map(|walk| walk.wrap), 0),
            backwards: Setting::new(schedule.tables.mirrored.iter().copied(), 0),
            stride: Wire::new(address_bits),
            place: Reg::new(address_bits),
            address: Reg::delay(address_bits, wait),
            address_prime: Reg::delay(index_width(shape.primes), wait),
            table: Table::new(shape, column),
        }
    }
}

impl Logic for Walker {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, step_bits, wrap_bits, backwards, place, address, address_prime, table);
        self.start.address.next = self.pass.val();
        self.step_bits.pass.next = self.pass.val();
        self.wrap_bits.pass.next = self.pass.val();
        self.backwards.pass.next = self.pass.val();

        self.stride.next = self.one.val();
        if self.backwards.value.val().any() {
            self.stride.next = self.one.val() - 2;
        }
        self.place.d.next = self.place.q.val();
        if self.issue.val() && !(self.step_bits.value.val() & !self.count.val()).any() {
            self.place.d.next = self.place.q.val() + self.stride.val();
        }
        if self.resting.val()
            || (self.wraps.val()
                && self.issue.val()
                && !(self.wrap_bits.value.val() & !self.count.val()).any())
        {
            self.place.d.next = self.start.data.val();
        }

        self.address.d.next = self.place.q.val();
        self.address_prime.d.next = self.prime.val();
        self.table.address.next = self.address.q.val();
        self.table.prime.next = self.address_prime.q.val();
        for lane in 0..self.data.len() {
            self.data[lane].next = self.table.data[lane].val();
        }
    }
}

#[derive(LogicBlock)]
pub struct TwiddleSource {
    tag: Tag,
    pub clock: Tick,
    pub pass: Wire<In>,
    pub resting: Flag<In>,
    pub issue: Flag<In>,
    pub count: Wire<In>,
    pub prime: Wire<In>,
    pub w: Vec<Wire<Out>>,
    main: Walker,
    coarse: Vec<Walker>,
    prime_held: Reg,
    product: Vec<ModMul>,
    mirrored: Setting,
    mirror: Crossbar,
}

impl TwiddleSource {
    pub fn new(design: &Design, schedule: &Schedule) -> Self {
        let (tables, due, lanes) =
            (&schedule.tables, schedule.timing.twiddle, schedule.butterflies());
        let (moduli, is_generated) = (&schedule.multiplier.moduli, tables.coarse.is_some());
        let read = due - if is_generated { schedule.multiplier.latency() } else { 0 };
        let source = if is_generated {
            "the product of a fine and a coarse table's entries"
        } else {
            "a table's entry"
        };
        Self {
            tag: Tag::module(
                "twiddles",
                format!(
                    "Gives each butterfly its constant, {source}, {due} cycles after a row is issued."
                ),
            ),
            clock: tick(),
            pass: Wire::new(index_width(schedule.passes.len())),
            resting: flag(),
            issue: flag(),
            count: Wire::new(schedule.row_bits()),
            prime: Wire::new(moduli.index_width()),
            w: wires(lanes, moduli.width),
            main: Walker::new(design, schedule, &tables.main, read, is_generated),
            coarse: tables
                .coarse
                .iter()
                .map(|plan| Walker::new(design, schedule, plan, read, false))
                .collect(),
            prime_held: Reg::delay(moduli.index_width(), read),
            product: many(if is_generated { lanes } else { 0 }, || {
                ModMul::new(&schedule.multiplier)
            }),
            mirrored: Setting::new(tables.mirrored.iter().copied(), due),
            mirror: Crossbar::new(
                moduli.width,
                &[(0..lanes).collect_vec(), (0..lanes).rev().collect_vec()],
            ),
        }
    }
}

impl Logic for TwiddleSource {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, main, prime_held, mirrored);
        self.main.pass.next = self.pass.val();
        self.main.resting.next = self.resting.val();
        self.main.issue.next = self.issue.val();
        self.main.count.next = self.count.val();
        self.main.prime.next = self.prime.val();
        for i in 0..self.coarse.len() {
            self.coarse[i].clock.next = self.clock.val();
            self.coarse[i].pass.next = self.pass.val();
            self.coarse[i].resting.next = self.resting.val();
            self.coarse[i].issue.next = self.issue.val();
            self.coarse[i].count.next = self.count.val();
            self.coarse[i].prime.next = self.prime.val();
        }

        self.mirrored.pass.next = self.pass.val();
        self.mirror.select.next = self.mirrored.value.val();
        for lane in 0..self.w.len() {
            self.mirror.x[lane].next = self.main.data[lane].val();
            self.w[lane].next = self.mirror.y[lane].val();
        }
        self.prime_held.d.next = self.prime.val();
        for lane in 0..self.product.len() {
            self.product[lane].clock.next = self.clock.val();
            self.product[lane].prime.next = self.prime_held.q.val();
            self.product[lane].x.next = self.main.data[lane].val();
            self.product[lane].y.next = self.coarse[0].data[0].val();
            self.mirror.x[lane].next = self.product[lane].z.val();
        }
    }
}
