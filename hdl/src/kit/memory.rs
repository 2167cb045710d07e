//! The RAM and ROM primitives. A word has several lanes, so that narrow values share a block RAM.

use super::{register::Edge, *};
use itertools::Itertools;
use std::sync::Arc;

/// From this depth, a RAM is smaller in block RAM than in LUTs.
const BLOCK_RAM_DEPTH: usize = 128;
/// The same for a ROM, of which a LUT holds 64 bits.
const BLOCK_ROM_DEPTH: usize = 256;
const BLOCK_ROM_BITS: usize = 8192;

/// A simple dual-port RAM.
#[derive(LogicBlock)]
pub struct Ram {
    tag: Tag,
    pub clock: Tick,
    pub write: Flag<In>,
    pub write_address: Wire<In>,
    pub write_data: Vec<Wire<In>>,
    pub address: Wire<In>,
    pub data: Vec<Wire<Out>>,
    _words: Vec<Val>,
    _depth: usize,
    _registered: bool,
    _edge: Edge,
}

impl Ram {
    /// `data` follows `address` by a cycle. Reading a word as it is written is undefined.
    pub fn registered(depth: usize, lanes: usize, width: usize) -> Self {
        Self::build(depth, lanes, width, true)
    }

    /// `data` follows `address` at once.
    pub fn transparent(depth: usize, lanes: usize, width: usize) -> Self {
        Self::build(depth, lanes, width, false)
    }

    pub fn is_block(depth: usize) -> bool {
        depth >= BLOCK_RAM_DEPTH
    }

    fn build(depth: usize, lanes: usize, width: usize, registered: bool) -> Self {
        let block_ram = registered && Self::is_block(depth);
        Self {
            tag: Tag::new(Shape::Ram { depth, registered, block_ram }),
            clock: tick(),
            write: flag(),
            write_address: Wire::new(index_width(depth)),
            write_data: wires(lanes, width),
            address: Wire::new(index_width(depth)),
            data: wires(lanes, width),
            _words: vec![],
            _depth: depth,
            _registered: registered,
            _edge: Edge::default(),
        }
    }

    fn read(&mut self) {
        let word = self._words.chunks(self.data.len()).nth(self.address.val().0 as usize);
        for (lane, value) in self.data.iter_mut().zip(word.unwrap_or_default()) {
            lane.next = *value;
        }
    }
}

impl Logic for Ram {
    fn update(&mut self) {
        let lanes = self.data.len();
        self._words.resize(self._depth * lanes, Val(0));
        let steps = self._edge.rises(self.clock.val()) && self.clock.val().enable;
        if steps || !self._registered {
            self.read();
        }
        if steps && self.write.val() {
            let start = self.write_address.val().0 as usize * lanes;
            for (cell, lane) in self._words[start..].iter_mut().zip(&self.write_data) {
                *cell = lane.val();
            }
            if !self._registered {
                self.read();
            }
        }
    }

    fn connect(&mut self) {
        self.data.iter_mut().for_each(Logic::connect);
    }
}

/// A table whose `data` follows `address` by a cycle.
#[derive(LogicBlock)]
pub struct Rom {
    tag: Tag,
    pub clock: Tick,
    pub address: Wire<In>,
    pub data: Vec<Wire<Out>>,
    _words: Arc<[u128]>,
    _edge: Edge,
}

impl Rom {
    /// `words` holds word after word, each of `lanes` values.
    pub fn new(words: Vec<u128>, lanes: usize, width: usize, block_ram: bool) -> Self {
        let depth = words.len() / lanes;
        let words: Arc<[u128]> = words.into();
        Self {
            tag: Tag::new(Shape::Rom { words: words.clone(), registered: true, block_ram }),
            clock: tick(),
            address: Wire::new(index_width(depth)),
            data: wires(lanes, width),
            _words: words,
            _edge: Edge::default(),
        }
    }

    pub fn is_block(depth: usize, word_bits: usize) -> bool {
        depth >= BLOCK_ROM_DEPTH && depth * word_bits > BLOCK_ROM_BITS
    }
}

impl Logic for Rom {
    fn update(&mut self) {
        if self._edge.rises(self.clock.val()) && self.clock.val().enable {
            let start = self.address.val().0 as usize * self.data.len();
            for (index, lane) in self.data.iter_mut().enumerate() {
                lane.next = Val(self._words.get(start + index).copied().unwrap_or(0));
            }
        }
    }

    fn connect(&mut self) {
        self.data.iter_mut().for_each(Logic::connect);
    }
}

/// A small table in logic, or a constant if its entries are all equal.
#[derive(LogicBlock)]
pub struct Lookup {
    tag: Tag,
    pub address: Wire<In>,
    pub data: Wire<Out>,
    _words: Arc<[u128]>,
}

impl Lookup {
    /// Addresses beyond `entries` read the last one.
    pub fn new(entries: impl IntoIterator<Item: Into<u128>>) -> Self {
        let mut words = entries.into_iter().map_into().collect_vec();
        let address_width = index_width(words.len());
        words.resize(1 << address_width, words.last().copied().unwrap_or(0));
        let words: Arc<[u128]> = words.into();
        Self {
            tag: Tag::new(Shape::Rom { words: words.clone(), registered: false, block_ram: false }),
            address: Wire::new(address_width),
            data: Wire::new(words.iter().copied().max().map_or(0, width_of)),
            _words: words,
        }
    }
}

impl Logic for Lookup {
    fn update(&mut self) {
        self.data.next = Val(self._words[self.address.val().0 as usize]);
    }

    fn connect(&mut self) {
        self.data.connect();
    }

    /// Only for rust-hdl's own exporter, which the tests run as a check on the lowering.
    fn hdl(&self) -> ast::Verilog {
        let entries = self._words.iter().enumerate().skip(1);
        let choices = entries.map(|(index, word)| format!("address == {index} ? 128'd{word} : "));
        ast::Verilog::Wrapper(ast::Wrapper {
            code: format!("assign data = {}128'd{};", choices.format(""), self._words[0]),
            cores: String::new(),
        })
    }
}
