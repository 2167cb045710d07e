//! The top of every core: AXI4-Stream ports around a chain of parts.

mod gearbox;
mod inlet;
mod link;
mod outlet;
mod segment;

pub use segment::Io;
pub(crate) use segment::segment;

use crate::kit::*;
use crate::netlist::{Netlist, Port};
use crate::{Design, Op, lower, pipeline::Pipeline, plan::Moduli};

use {inlet::Inlet, link::Link, outlet::Outlet};

/// The vectors of lanes, and the port that each makes up.
const BUSES: [(&str, &str); 3] =
    [("a_lane", "s_axis_a_tdata"), ("b_lane", "s_axis_b_tdata"), ("m_lane", "m_axis_tdata")];

#[derive(LogicBlock)]
pub struct Top {
    tag: Tag,
    pub clock: Tick,
    a_lane: Vec<Wire<In>>,
    s_axis_a_tvalid: Flag<In>,
    s_axis_a_tready: Flag<Out>,
    s_axis_a_tlast: Flag<In>,
    s_axis_a_tuser: Wire<In>,
    b_lane: Vec<Wire<In>>,
    s_axis_b_tvalid: Flag<In>,
    s_axis_b_tready: Flag<Out>,
    s_axis_b_tlast: Flag<In>,
    m_lane: Vec<Wire<Out>>,
    m_axis_tvalid: Flag<Out>,
    m_axis_tready: Flag<In>,
    m_axis_tlast: Flag<Out>,
    m_axis_tuser: Wire<Out>,
    zero: Fixed,
    inlet: Inlet,
    /// From the lanes of a and b in turn, to all of a and then all of b.
    entry: LaneMap,
    link: Vec<Link>,
    exit: LaneMap,
    outlet: Outlet,
}

impl Top {
    pub fn new(design: &Design, plan: &Pipeline) -> Self {
        let moduli = &Moduli::of(design.ring());
        let (lanes, width, has_b) = (design.lanes(), moduli.width, design.op() == Op::Polymul);
        let bus = 2 * plan.links.iter().map(|link| link.route.len()).fold(lanes, usize::max);
        let entry = (0..bus).map(|lane| 2 * (lane % lanes) + lane / lanes % 2);
        Self {
            tag: Tag::module(
                "top",
                "The inlet, the chain of parts and the outlet. Each part has its own copy of the enable.",
            ),
            clock: tick(),
            a_lane: wires(lanes, width),
            s_axis_a_tvalid: flag(),
            s_axis_a_tready: flag(),
            s_axis_a_tlast: flag(),
            s_axis_a_tuser: Wire::new(moduli.index_width()),
            b_lane: wires(if has_b { lanes } else { 0 }, width),
            s_axis_b_tvalid: Wire::new(has_b.into()),
            s_axis_b_tready: Wire::new(has_b.into()),
            s_axis_b_tlast: Wire::new(has_b.into()),
            m_lane: wires(lanes, width),
            m_axis_tvalid: flag(),
            m_axis_tready: flag(),
            m_axis_tlast: flag(),
            m_axis_tuser: Wire::new(moduli.index_width()),
            zero: fixed(0),
            inlet: Inlet::new(moduli, plan, lanes, has_b),
            entry: LaneMap::new(2 * lanes, width, entry.collect()),
            link: plan.links.iter().map(|link| Link::new(design, link, bus)).collect(),
            exit: LaneMap::new(bus, width, plan.route()),
            outlet: Outlet::new(moduli, lanes, plan.output.time.len()),
        }
    }

    /// The netlist, with the lanes grouped into `tdata` ports.
    pub fn lower(&self, design: &Design) -> Netlist {
        let mut netlist = lower::lower(self);
        let bus_of = |port: &Port| {
            BUSES.iter().find(|(lanes, _)| port.name.starts_with(lanes)).map(|(_, bus)| *bus)
        };
        let as_bus = |port: Port| match bus_of(&port) {
            Some(bus) => Port { name: bus.into(), slot_bits: design.slot_bits(), ..port },
            None => port,
        };
        for port in std::mem::take(&mut netlist.ports).into_iter().map(as_bus) {
            match netlist.ports.last_mut() {
                Some(bus) if bus.name == port.name => bus.lanes.extend(port.lanes),
                _ => netlist.ports.push(port),
            }
        }
        netlist
    }

    /// Sets a lane of the input port called `port`.
    pub fn drive(&mut self, port: &str, lane: usize, value: u128) {
        match port {
            "s_axis_a_tdata" => self.a_lane[lane].next = Val(value),
            "s_axis_a_tvalid" => self.s_axis_a_tvalid.next = value != 0,
            "s_axis_a_tlast" => self.s_axis_a_tlast.next = value != 0,
            "s_axis_a_tuser" => self.s_axis_a_tuser.next = Val(value),
            "s_axis_b_tdata" => self.b_lane[lane].next = Val(value),
            "s_axis_b_tvalid" => self.s_axis_b_tvalid.next = value != 0,
            "s_axis_b_tlast" => self.s_axis_b_tlast.next = value != 0,
            "m_axis_tready" => self.m_axis_tready.next = value != 0,
            other => unreachable!("{other} is no input"),
        }
    }

    /// A lane of the output port called `port`.
    pub fn sample(&self, port: &str, lane: usize) -> u128 {
        match port {
            "s_axis_a_tready" => self.s_axis_a_tready.val().raw(),
            "s_axis_b_tready" => self.s_axis_b_tready.val().raw(),
            "m_axis_tdata" => self.m_lane[lane].val().raw(),
            "m_axis_tvalid" => self.m_axis_tvalid.val().raw(),
            "m_axis_tlast" => self.m_axis_tlast.val().raw(),
            "m_axis_tuser" => self.m_axis_tuser.val().raw(),
            other => unreachable!("{other} is no output"),
        }
    }
}

impl Logic for Top {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, inlet, outlet);
        self.inlet.go.next = self.outlet.go.val();
        self.inlet.a_valid.next = self.s_axis_a_tvalid.val();
        self.inlet.a_user.next = self.s_axis_a_tuser.val();
        self.s_axis_a_tready.next = self.inlet.a_ready.val();
        self.inlet.b_valid.next = self.s_axis_b_tvalid.val();
        self.s_axis_b_tready.next = self.inlet.b_ready.val();
        for lane in 0..self.a_lane.len() {
            self.inlet.a_data[lane].next = self.a_lane[lane].val();
            self.entry.x[2 * lane].next = self.inlet.y_a[lane].val();
            self.entry.x[2 * lane + 1].next = self.zero.val();
        }
        for lane in 0..self.b_lane.len() {
            self.inlet.b_data[lane].next = self.b_lane[lane].val();
            self.entry.x[2 * lane + 1].next = self.inlet.y_b[lane].val();
        }

        // The last assignment wins: the first link takes from the inlet, and the last gives to the outlet.
        self.outlet.x_ahead.next = self.inlet.y_ahead.val();
        self.outlet.x_prime.next = self.inlet.y_prime.val();
        for lane in 0..self.exit.x.len() {
            self.exit.x[lane].next = self.entry.y[lane].val();
        }
        for i in 0..self.link.len() {
            self.link[i].free_clock.next = self.clock.val();
            self.link[i].go.next = self.outlet.go.val();
            self.link[i].ahead_in.next = self.inlet.y_ahead.val();
            self.link[i].prime_in.next = self.inlet.y_prime.val();
            self.outlet.x_ahead.next = self.link[i].ahead_out.val();
            self.outlet.x_prime.next = self.link[i].prime_out.val();
            for lane in 0..self.exit.x.len() {
                self.link[i].bus_in[lane].next = self.entry.y[lane].val();
                self.exit.x[lane].next = self.link[i].bus_out[lane].val();
            }
        }
        for i in 1..self.link.len() {
            self.link[i].ahead_in.next = self.link[i - 1].ahead_out.val();
            self.link[i].prime_in.next = self.link[i - 1].prime_out.val();
            for lane in 0..self.exit.x.len() {
                self.link[i].bus_in[lane].next = self.link[i - 1].bus_out[lane].val();
            }
        }

        self.outlet.ready.next = self.m_axis_tready.val();
        self.m_axis_tvalid.next = self.outlet.valid.val();
        self.m_axis_tlast.next = self.outlet.last.val();
        self.m_axis_tuser.next = self.outlet.user.val();
        for lane in 0..self.m_lane.len() {
            self.outlet.x[lane].next = self.exit.y[lane].val();
            self.m_lane[lane].next = self.outlet.data[lane].val();
        }
    }
}
