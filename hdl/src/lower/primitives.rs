//! What each primitive becomes in the netlist.

use super::sizing::{Driver, Sizer};
use super::statements::Tree;
use crate::kit::Shape;
use crate::netlist::{BinaryOp, Contents, Expr, Memory, SignalId};
use itertools::Itertools;
use std::{collections::HashMap, rc::Rc};

/// Wider words are split over several memories, since tools limit the length of a literal.
const MAX_WORD_BITS: usize = 1152;

/// A primitive's signals by field; a vector's elements share an entry.
pub struct Primitive<'a> {
    pub name: String,
    pub shape: &'a Shape,
    pub pins: HashMap<&'a str, Vec<SignalId>>,
}

impl Primitive<'_> {
    fn pin(&self, field: &str) -> SignalId {
        self.pins[field][0]
    }

    /// Names the drivers of its outputs.
    pub fn drive(&self, sizer: &mut Sizer) {
        let copy = |id| Driver::Logic(Rc::new(Tree::Signal(id)));
        match *self.shape {
            Shape::Register { stages, reset } => {
                let (d, enable) = (self.pin("d"), Some(self.pin("clock")));
                sizer.drive(
                    self.pin("q"),
                    Driver::Register { d, enable, stages, reset, replica: false },
                );
            }
            Shape::Gate => {
                let d = self.pin("go");
                let register =
                    Driver::Register { d, enable: None, stages: 1, reset: Some(1), replica: true };
                sizer.drive(self.pin("active"), register);
                sizer.drive(self.pin("gated"), copy(self.pin("active")));
            }
            Shape::BitMap(ref sources) => {
                sizer.drive(self.pin("y"), Driver::Bits(self.pin("x"), sources.clone()))
            }
            Shape::LaneMap(ref sources) => {
                for (lane, &source) in sources.iter().enumerate() {
                    sizer.drive(self.pins["y"][lane], copy(self.pins["x"][source]));
                }
            }
            Shape::Ram { .. } | Shape::Rom { .. } => {
                for (lane, &id) in self.pins["data"].iter().enumerate() {
                    let constant = self
                        .constant_lane(lane)
                        .map(|value| Driver::Logic(Rc::new(Tree::Number(value))));
                    sizer.drive(id, constant.unwrap_or(Driver::Elsewhere));
                }
            }
            Shape::Module { .. } | Shape::Inline => {}
        }
    }

    fn constant_lane(&self, lane: usize) -> Option<u128> {
        let Shape::Rom { words, .. } = self.shape else { return None };
        words.iter().skip(lane).step_by(self.pins["data"].len()).all_equal_value().ok().copied()
    }

    /// Adds its memories, once every signal has a driver.
    pub fn add_memories(&self, sizer: &mut Sizer) {
        let (Shape::Ram { registered, block_ram, .. } | Shape::Rom { registered, block_ram, .. }) =
            *self.shape
        else {
            return;
        };
        let data = &self.pins["data"];
        let width = sizer.width(data[0]);
        let lanes = (0..data.len())
            .filter(|&lane| width > 0 && self.constant_lane(lane).is_none())
            .collect_vec();
        let groups = lanes.chunks(MAX_WORD_BITS / width.max(1)).collect_vec();
        for (index, group) in groups.iter().enumerate() {
            let (depth, contents) = self.contents(sizer, group);
            let memory = Memory {
                name: super::element_name(&format!("{}_words", self.name), index, groups.len()),
                depth,
                read_address: self.address(sizer, "address"),
                read_enable: registered.then(|| sizer.exact(self.pin("clock"))),
                read_data: group.iter().map(|&lane| data[lane]).collect(),
                contents,
                block_ram,
            };
            sizer.module.memories.push(memory);
        }
    }

    fn address(&self, sizer: &mut Sizer, field: &str) -> Expr {
        let id = self.pin(field);
        sizer.exact(id).resized(sizer.width(id).max(1))
    }

    fn contents(&self, sizer: &mut Sizer, lanes: &[usize]) -> (usize, Contents) {
        match self.shape {
            Shape::Rom { words, .. } => {
                let rows = words.chunks(self.pins["data"].len());
                (
                    rows.len(),
                    Contents::Rom(
                        rows.flat_map(|row| lanes.iter().map(|&lane| row[lane])).collect(),
                    ),
                )
            }
            Shape::Ram { depth, .. } => {
                let [clock, write] = ["clock", "write"].map(|field| sizer.exact(self.pin(field)));
                let enable = Expr::binary(BinaryOp::And, clock, write, 1).resized(1);
                let address = self.address(sizer, "write_address");
                let data =
                    lanes.iter().map(|&lane| sizer.exact(self.pins["write_data"][lane])).collect();
                (*depth, Contents::Ram { enable, address, data })
            }
            other => unreachable!("{other:?} is no memory"),
        }
    }
}
