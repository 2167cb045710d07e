//! Primitives that only connect. `#[hdl_gen]` cannot index by a table, so these do it.

use super::*;

/// The bits of `x` in another order.
#[derive(LogicBlock)]
pub struct BitMap {
    tag: Tag,
    pub x: Wire<In>,
    pub y: Wire<Out>,
    _sources: Vec<Option<usize>>,
}

impl BitMap {
    /// Bit i of `y` is bit `sources[i]` of `x`, or 0.
    pub fn new(width: usize, sources: impl IntoIterator<Item: Into<Option<usize>>>) -> Self {
        let sources: Vec<_> = sources.into_iter().map(Into::into).collect();
        Self {
            tag: Tag::new(Shape::BitMap(sources.clone())),
            x: Wire::new(width),
            y: Wire::new(sources.len()),
            _sources: sources,
        }
    }
}

impl Logic for BitMap {
    fn update(&mut self) {
        let bits = self._sources.iter().map(|bit| bit.is_some_and(|bit| self.x.val().get_bit(bit)));
        self.y.next = bits.rev().fold(Val(0), |high, bit| (high << 1) | bit);
    }

    fn connect(&mut self) {
        self.y.connect();
    }
}

/// Lanes in another order.
#[derive(LogicBlock)]
pub struct LaneMap {
    tag: Tag,
    pub x: Vec<Wire<In>>,
    pub y: Vec<Wire<Out>>,
    _sources: Vec<usize>,
}

impl LaneMap {
    /// `y[i]` is `x[sources[i]]`.
    pub fn new(lanes: usize, width: usize, sources: Vec<usize>) -> Self {
        Self {
            tag: Tag::new(Shape::LaneMap(sources.clone())),
            x: wires(lanes, width),
            y: wires(sources.len(), width),
            _sources: sources,
        }
    }
}

impl Logic for LaneMap {
    fn update(&mut self) {
        for (lane, &source) in self.y.iter_mut().zip(&self._sources) {
            lane.next = self.x[source].val();
        }
    }

    fn connect(&mut self) {
        self.y.iter_mut().for_each(Logic::connect);
    }

    /// Only for rust-hdl's own exporter, which the tests run as a check on the lowering.
    fn hdl(&self) -> ast::Verilog {
        let wire = |(lane, source)| format!("always @(*) y${lane} = x${source};\n");
        ast::Verilog::Custom(self._sources.iter().enumerate().map(wire).collect())
    }
}
