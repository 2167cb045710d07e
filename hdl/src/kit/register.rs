//! The primitives that hold a value from one cycle to the next.

use super::*;
use rust_hdl::prelude::Verilog;
use std::collections::VecDeque;

/// Finds rising edges, however often the simulator updates a block while it settles.
#[derive(Default)]
pub struct Edge(bool);

impl Edge {
    pub fn rises(&mut self, pulse: Pulse) -> bool {
        !std::mem::replace(&mut self.0, pulse.level) && pulse.level
    }
}

/// `d` delayed by some enabled cycles. With none, it is a wire.
#[derive(LogicBlock)]
pub struct Reg<T: Value = Val> {
    tag: Tag,
    pub clock: Tick,
    pub d: Wire<In, T>,
    pub q: Wire<Out, T>,
    _stages: usize,
    _line: VecDeque<T>,
    _reset: Option<T>,
    _edge: Edge,
}

pub type Flop = Reg<bool>;

impl<T: Value> Reg<T> {
    fn build(width: usize, stages: usize, reset: Option<T>) -> Self {
        Self {
            tag: Tag::new(Shape::Register { stages, reset: reset.map(T::raw) }),
            clock: tick(),
            d: Wire::new(width),
            q: Wire::new(width),
            _stages: stages,
            _line: VecDeque::new(),
            _reset: reset,
            _edge: Edge::default(),
        }
    }

    /// For data, which is not reset.
    pub fn delay(width: usize, stages: usize) -> Self {
        Self::build(width, stages, None)
    }

    pub fn new(width: usize) -> Self {
        Self::delay(width, 1)
    }

    /// For control.
    pub fn with_reset(width: usize, value: u128) -> Self {
        Self::build(width, 1, Some(T::from_raw(value)))
    }
}

impl Flop {
    /// For a flag that starts an action, and so must be low after a reset.
    pub fn strobe(stages: usize) -> Self {
        Self::build(1, stages, Some(false))
    }
}

impl<T: Value> Logic for Reg<T> {
    fn update(&mut self) {
        let pulse = self.clock.val();
        if self._stages == 0 {
            self.q.next = self.d.val();
        } else if self._edge.rises(pulse) {
            self._line.resize(self._stages, T::default());
            if let Some(value) = self._reset.filter(|_| pulse.reset) {
                self._line.iter_mut().for_each(|stage| *stage = value);
            } else if pulse.enable {
                self._line.pop_front();
                self._line.push_back(self.d.val());
            }
            self.q.next = self._line[0];
        }
    }

    fn connect(&mut self) {
        self.q.connect();
    }

    /// Only for rust-hdl's own exporter, which the tests run as a check on the lowering.
    fn hdl(&self) -> Verilog {
        let (width, stages) = (self.d.width(), self._stages);
        let reset = self._reset.map_or(String::new(), |value| {
            format!("if (clock[2]) line <= {{{stages}{{{width}'d{}}}}}; else ", value.raw())
        });
        Verilog::Custom(match (width, stages) {
            (0, _) => "initial q = 0;".into(),
            (_, 0) => "always @(*) q = d;".into(),
            _ => format!(
                "reg [{top}:0] line;\n\
                 always @(posedge clock[1]) {reset}if (clock[0]) line <= {{line, d}};\n\
                 always @(*) q = line[{top} -: {width}];",
                top = width * stages - 1
            ),
        })
    }
}

/// A registered clock enable: `gated` runs in the cycle after `go` was high, and after a reset.
/// Each part of a core has its own, so that no one signal has to cross the device in a cycle.
#[derive(LogicBlock)]
pub struct Gate {
    tag: Tag,
    /// Always enabled.
    pub clock: Tick,
    pub go: Flag<In>,
    pub active: Flag<Out>,
    pub gated: Wire<Out, Pulse>,
    _edge: Edge,
}

impl Gate {
    pub fn new() -> Self {
        Self {
            tag: Tag::new(Shape::Gate),
            clock: tick(),
            go: flag(),
            active: flag(),
            gated: tick(),
            _edge: Edge::default(),
        }
    }
}

impl Logic for Gate {
    fn update(&mut self) {
        let pulse = self.clock.val();
        // The edge passes on with the old enable, and the new one follows it.
        self.gated.next = Pulse { enable: self.active.val(), ..pulse };
        if self._edge.rises(pulse) {
            self.active.next = self.go.val() || pulse.reset;
        }
    }

    fn connect(&mut self) {
        self.active.connect();
        self.gated.connect();
    }
}
