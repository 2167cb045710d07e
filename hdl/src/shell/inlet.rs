//! The input ports: they pair a with b, and admit beats no faster than the chain takes them.

use crate::kit::*;
use crate::pipeline::{LEAD, Pipeline};
use crate::plan::Moduli;

/// One port's register. `tready` depends on registers alone.
#[derive(LogicBlock)]
pub struct Holder {
    tag: Tag,
    pub clock: Tick,
    pub live: Flag<In>,
    pub tvalid: Flag<In>,
    pub tready: Flag<Out>,
    pub tuser: Wire<In>,
    pub tdata: Vec<Wire<In>>,
    pub take: Flag<In>,
    pub is_full: Flag<Out>,
    pub user: Wire<Out>,
    pub data: Vec<Wire<Out>>,
    full: Flop,
    user_held: Reg,
    held: Vec<Reg>,
}

impl Holder {
    fn new(lanes: usize, width: usize, user_width: usize) -> Self {
        Self {
            tag: Tag::inline(),
            clock: tick(),
            live: flag(),
            tvalid: flag(),
            tready: flag(),
            tuser: Wire::new(user_width),
            tdata: wires(lanes, width),
            take: flag(),
            is_full: flag(),
            user: Wire::new(user_width),
            data: wires(lanes, width),
            full: Flop::strobe(1),
            user_held: Reg::new(user_width),
            held: many(lanes, || Reg::new(width)),
        }
    }
}

impl Logic for Holder {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, full, user_held);
        self.tready.next = self.live.val() && (!self.full.q.val() || self.take.val());
        self.full.d.next = self.full.q.val();
        self.user_held.d.next = self.user_held.q.val();
        if self.tready.val() {
            self.full.d.next = self.tvalid.val();
            self.user_held.d.next = self.tuser.val();
        }
        self.is_full.next = self.full.q.val();
        self.user.next = self.user_held.q.val();
        for lane in 0..self.held.len() {
            self.held[lane].clock.next = self.clock.val();
            self.held[lane].d.next = self.held[lane].q.val();
            if self.tready.val() {
                self.held[lane].d.next = self.tdata[lane].val();
            }
            self.data[lane].next = self.held[lane].q.val();
        }
    }
}

/// Closes for a while after each beat. The chain's timing is fixed, so a timer is enough.
#[derive(LogicBlock)]
struct Admission {
    tag: Tag,
    clock: Tick,
    admitted: Flag<In>,
    ends_frame: Flag<In>,
    is_open: Flag<Out>,
    pause: Wire<Local>,
    ever_closes: Fixed<bool>,
    after_beat: Fixed,
    after_frame: Fixed,
    timer: Reg,
    open: Flop,
}

impl Admission {
    fn new(plan: &Pipeline) -> Self {
        let beats = 1 << plan.input.time.len();
        let (after_beat, after_frame) =
            (plan.pace - 1, plan.interval - (beats - 1) * plan.pace - 1);
        let width = width_of(after_beat.max(after_frame) as u128);
        Self {
            tag: Tag::inline(),
            clock: tick(),
            admitted: flag(),
            ends_frame: flag(),
            is_open: flag(),
            pause: Wire::new(width),
            ever_closes: option(width > 0),
            after_beat: fixed(after_beat),
            after_frame: fixed(after_frame),
            timer: Reg::new(width),
            open: Flop::with_reset(1, 1),
        }
    }
}

impl Logic for Admission {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, timer, open);
        self.pause.next = self.after_beat.val();
        if self.ends_frame.val() {
            self.pause.next = self.after_frame.val();
        }
        if self.open.q.val() {
            self.timer.d.next = self.pause.val();
            self.open.d.next = !(self.admitted.val() && self.pause.val().any());
        } else {
            self.timer.d.next = self.timer.q.val() - 1;
            self.open.d.next = self.timer.q.val() == 1;
        }
        self.is_open.next = self.open.q.val() || !self.ever_closes.val();
    }
}

#[derive(LogicBlock)]
pub struct Inlet {
    tag: Tag,
    pub clock: Tick,
    pub go: Flag<In>,
    pub a_valid: Flag<In>,
    pub a_ready: Flag<Out>,
    pub a_user: Wire<In>,
    pub a_data: Vec<Wire<In>>,
    pub b_valid: Flag<In>,
    pub b_ready: Flag<Out>,
    pub b_data: Vec<Wire<In>>,
    pub y_ahead: Flag<Out>,
    pub y_prime: Wire<Out>,
    pub y_a: Vec<Wire<Out>>,
    pub y_b: Vec<Wire<Out>>,
    take: Flag<Local>,
    has_b: Fixed<bool>,
    last_prime: Fixed,
    enable: Gate,
    live: Flop,
    a_port: Holder,
    b_port: Holder,
    admission: Admission,
    beat: Counter,
    frame_prime: Reg,
    a_delayed: Vec<Reg>,
    b_delayed: Vec<Reg>,
}

impl Inlet {
    pub fn new(moduli: &Moduli, plan: &Pipeline, lanes: usize, has_b: bool) -> Self {
        let (width, b_lanes) = (moduli.width, if has_b { lanes } else { 0 });
        let summary = format!(
            "Holds a beat from each input until the core can take it. y_ahead and y_prime lead its data by {LEAD} cycles, \
             here and all along the chain."
        );
        Self {
            tag: Tag::module("inlet", summary),
            clock: tick(),
            go: flag(),
            a_valid: flag(),
            a_ready: flag(),
            a_user: Wire::new(moduli.index_width()),
            a_data: wires(lanes, width),
            b_valid: Wire::new(has_b.into()),
            b_ready: Wire::new(has_b.into()),
            b_data: wires(b_lanes, width),
            y_ahead: flag(),
            y_prime: Wire::new(moduli.index_width()),
            y_a: wires(lanes, width),
            y_b: wires(b_lanes, width),
            take: flag(),
            has_b: option(has_b),
            last_prime: fixed(moduli.q.len() - 1),
            enable: Gate::new(),
            live: Flop::strobe(1),
            a_port: Holder::new(lanes, width, moduli.index_width()),
            b_port: Holder::new(b_lanes, width, 0),
            admission: Admission::new(plan),
            beat: Counter::new(plan.input.time.len()),
            frame_prime: Reg::new(moduli.index_width()),
            a_delayed: many(lanes, || Reg::delay(width, LEAD)),
            b_delayed: many(b_lanes, || Reg::delay(width, LEAD)),
        }
    }
}

impl Logic for Inlet {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, enable, live, a_port, b_port);
        self.enable.go.next = self.go.val();
        self.live.d.next = true;

        self.a_port.live.next = self.live.q.val();
        self.a_port.tvalid.next = self.a_valid.val();
        self.a_port.tuser.next = self.a_user.val();
        self.a_port.take.next = self.take.val();
        self.a_ready.next = self.a_port.tready.val();
        for lane in 0..self.a_data.len() {
            self.a_port.tdata[lane].next = self.a_data[lane].val();
            self.a_delayed[lane].clock.next = self.enable.gated.val();
            self.a_delayed[lane].d.next = self.a_port.data[lane].val();
            self.y_a[lane].next = self.a_delayed[lane].q.val();
        }
        self.b_port.live.next = self.live.q.val();
        self.b_port.tvalid.next = self.b_valid.val();
        self.b_port.take.next = self.take.val();
        self.b_ready.next = self.b_port.tready.val();
        for lane in 0..self.b_data.len() {
            self.b_port.tdata[lane].next = self.b_data[lane].val();
            self.b_delayed[lane].clock.next = self.enable.gated.val();
            self.b_delayed[lane].d.next = self.b_port.data[lane].val();
            self.y_b[lane].next = self.b_delayed[lane].q.val();
        }

        self.y_ahead.next = self.a_port.is_full.val()
            && (self.b_port.is_full.val() || !self.has_b.val())
            && self.admission.is_open.val();
        self.take.next = self.y_ahead.val() && self.enable.active.val();
        self.beat.clock.next = self.enable.gated.val();
        self.beat.step.next = self.y_ahead.val();
        self.admission.clock.next = self.enable.gated.val();
        self.admission.admitted.next = self.y_ahead.val();
        self.admission.ends_frame.next = self.beat.last.val();

        if self.beat.value.val().any() {
            self.y_prime.next = self.frame_prime.q.val();
        } else if self.a_port.user.val() > self.last_prime.val() {
            self.y_prime.next = self.last_prime.val();
        } else {
            self.y_prime.next = self.a_port.user.val();
        }
        self.frame_prime.clock.next = self.enable.gated.val();
        self.frame_prime.d.next = self.y_prime.val();
    }
}
