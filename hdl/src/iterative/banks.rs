//! The two banks, seen as a top row and a bottom row.

use super::addresses::Addresses;
use super::pass::Pass;
use super::schedule::Schedule;
use super::sequencer::Setting;
use crate::Design;
use crate::kit::*;
use itertools::Itertools;

/// Trades a lane bit for the choice between top and bottom, in the passes that ask for it.
/// Tops and bottoms take turns in its lanes.
#[derive(LogicBlock)]
struct Exchange {
    tag: Tag,
    clock: Tick,
    pass: Wire<In>,
    x: Vec<Wire<In>>,
    y: Vec<Wire<Out>>,
    choice: Setting,
    crossbar: Crossbar,
}

impl Exchange {
    fn new(schedule: &Schedule, due: usize, exchanged: impl Fn(&Pass) -> Option<usize>) -> Self {
        let (lanes, width) = (2 * schedule.butterflies(), schedule.multiplier.moduli.width);
        let choices = schedule.passes.iter().map(&exchanged).sorted().dedup().collect_vec();
        let route = |choice: &Option<usize>| {
            let bit = choice.map_or(0, |lane_bit| lane_bit + 1);
            (0..lanes)
                .map(
                    |lane| if (lane ^ lane >> bit) & 1 == 1 { lane ^ (1 << bit | 1) } else { lane },
                )
                .collect()
        };
        Self {
            tag: Tag::inline(),
            clock: tick(),
            pass: Wire::new(index_width(schedule.passes.len())),
            x: wires(lanes, width),
            y: wires(lanes, width),
            choice: Setting::of(schedule, due, |pass| {
                choices.partition_point(|&choice| choice < exchanged(pass))
            }),
            crossbar: Crossbar::new(width, &choices.iter().map(route).collect_vec()),
        }
    }
}

impl Logic for Exchange {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, choice);
        self.choice.pass.next = self.pass.val();
        self.crossbar.select.next = self.choice.value.val();
        for lane in 0..self.x.len() {
            self.crossbar.x[lane].next = self.x[lane].val();
            self.y[lane].next = self.crossbar.y[lane].val();
        }
    }
}

#[derive(LogicBlock)]
pub struct Banks {
    tag: Tag,
    pub clock: Tick,
    pub pass: Wire<In>,
    pub issue: Flag<In>,
    pub count: Wire<In>,
    pub unloading: Flag<In>,
    pub unload_beat: Wire<In>,
    pub unload_starts: Flag<In>,
    pub new_top: Vec<Wire<In>>,
    pub new_bottom: Vec<Wire<In>>,
    pub top: Vec<Wire<Out>>,
    pub bottom: Vec<Wire<Out>>,
    pub unloaded: Vec<Wire<Out>>,
    addresses: Addresses,
    even: Store,
    odd: Store,
    read: Exchange,
    write: Exchange,
}

impl Banks {
    pub fn new(design: &Design, schedule: &Schedule) -> Self {
        let (lanes, width, timing) =
            (schedule.butterflies(), design.ring().bits(), schedule.timing);
        let bank = || Store::new(schedule.bank_depth(), lanes, width, design.target());
        let summary = format!(
            "Two banks of {} rows. They give a top and a bottom row {} cycles after its issue, and take the new ones after {}.",
            schedule.bank_depth(),
            timing.data,
            timing.result
        );
        Self {
            tag: Tag::module("banks", summary),
            clock: tick(),
            pass: Wire::new(index_width(schedule.passes.len())),
            issue: flag(),
            count: Wire::new(schedule.row_bits()),
            unloading: flag(),
            unload_beat: Wire::new(schedule.unload.positions.len()),
            unload_starts: flag(),
            new_top: wires(lanes, width),
            new_bottom: wires(lanes, width),
            top: wires(lanes, width),
            bottom: wires(lanes, width),
            unloaded: wires(lanes, width),
            addresses: Addresses::new(schedule),
            even: bank(),
            odd: bank(),
            read: Exchange::new(schedule, timing.data, |pass| pass.read_exchange),
            write: Exchange::new(schedule, timing.result, |pass| pass.write_exchange),
        }
    }
}

impl Logic for Banks {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, addresses, even, odd, read, write);
        self.read.pass.next = self.pass.val();
        self.write.pass.next = self.pass.val();
        self.addresses.pass.next = self.pass.val();
        self.addresses.issue.next = self.issue.val();
        self.addresses.count.next = self.count.val();
        self.addresses.unloading.next = self.unloading.val();
        self.addresses.unload_beat.next = self.unload_beat.val();
        self.addresses.unload_starts.next = self.unload_starts.val();
        self.even.address.next = self.addresses.read_even.val();
        self.even.write_address.next = self.addresses.write_even.val();
        self.even.write.next = self.addresses.writes_even.val();
        self.odd.address.next = self.addresses.read_odd.val();
        self.odd.write_address.next = self.addresses.write_odd.val();
        self.odd.write.next = self.addresses.writes_odd.val();

        for lane in 0..self.top.len() {
            if self.addresses.read_is_odd.val() {
                self.read.x[2 * lane].next = self.even.data[lane].val();
                self.unloaded[lane].next = self.odd.data[lane].val();
            } else {
                self.read.x[2 * lane].next = self.odd.data[lane].val();
                self.unloaded[lane].next = self.even.data[lane].val();
            }
            self.read.x[2 * lane + 1].next = self.unloaded[lane].val();
            self.top[lane].next = self.read.y[2 * lane].val();
            self.bottom[lane].next = self.read.y[2 * lane + 1].val();

            self.write.x[2 * lane].next = self.new_top[lane].val();
            self.write.x[2 * lane + 1].next = self.new_bottom[lane].val();
            if self.addresses.write_is_odd.val() {
                self.even.write_data[lane].next = self.write.y[2 * lane].val();
                self.odd.write_data[lane].next = self.write.y[2 * lane + 1].val();
            } else {
                self.even.write_data[lane].next = self.write.y[2 * lane + 1].val();
                self.odd.write_data[lane].next = self.write.y[2 * lane].val();
            }
        }
    }
}
