//! From a netlist to a flat circuit over words. Only what an output or a watch needs is built.

use super::{
    graph::{Graph, Id, Node, ONE, Op, ZERO},
    wide::{Wide, halves},
    words::{Array, Line, Reset, Words, Write},
};
use crate::{
    contract::Circuit,
    error::Error,
    flat::{Driver, Flat, TOP, Wire},
    pins::{Pins, words_for},
};
use lcntt_circuit::{
    mask,
    netlist::{BinaryOp, Contents, Expr, Memory},
};
use rand::{RngCore, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rustc_hash::FxHashMap;

pub(super) fn flatten(circuit: &Circuit, pins: &Pins) -> Result<Words, Error> {
    let flat = Flat::new(circuit.netlist);
    let mut flattener = Flattener {
        values: vec![None; flat.wire_count()],
        flat,
        graph: Graph::new(),
        lines: vec![],
        arrays: vec![],
        roms: FxHashMap::default(),
        loose_ends: vec![],
        scramble: circuit.scramble.map(ChaCha8Rng::seed_from_u64),
    };
    let wire = |port: usize, lane: usize| Wire {
        scope: TOP,
        signal: circuit.netlist.ports[port].lanes[lane],
    };
    for pin in &pins.inputs {
        flattener.input(wire(pin.port, pin.lane), pin.words.start);
    }
    let (mut outputs, mut watched) = (vec![], vec![]);
    for pin in &pins.outputs {
        outputs.extend(&flattener.wire(wire(pin.port, pin.lane))[..pin.words.len()]);
    }
    for path in circuit.watch {
        let wire = flattener.flat.wire(path)?;
        watched.extend(&flattener.wire(wire)[..words_for(flattener.flat.width(wire))]);
    }
    while let Some(end) = flattener.loose_ends.pop() {
        flattener.tie(end);
    }
    let Flattener { graph, lines, arrays, .. } = flattener;
    Ok(Words { graph, lines, arrays, outputs, watched })
}

/// State that has been read, but whose input is not built yet: that may depend on the state.
enum LooseEnd<'a> {
    Register { wire: Wire, first_line: usize },
    Ram { scope: usize, memory: &'a Memory, lane: usize, first_array: usize },
}

struct Flattener<'a> {
    flat: Flat<'a>,
    values: Vec<Option<Wide>>,
    graph: Graph,
    lines: Vec<Line>,
    arrays: Vec<Array>,
    /// The first array of each ROM's lane, by module, memory and lane: instances share it.
    roms: FxHashMap<[usize; 3], usize>,
    loose_ends: Vec<LooseEnd<'a>>,
    scramble: Option<ChaCha8Rng>,
}

/// The mask of each word that a value of `width` bits takes.
fn word_masks(width: usize) -> impl Iterator<Item = (usize, u64)> {
    halves(mask(width)).into_iter().take(words_for(width)).enumerate()
}

impl<'a> Flattener<'a> {
    fn input(&mut self, wire: Wire, first_word: usize) {
        let mut value = [ZERO; 2];
        for (word, ones) in word_masks(self.flat.width(wire)) {
            let input = self.graph.insert(Node::Input((first_word + word) as u32), u64::MAX);
            value[word] = self.graph.with_constant(Op::And, input, ones);
        }
        self.values[self.flat.number(wire)] = Some(value);
    }

    fn wire(&mut self, wire: Wire) -> Wide {
        let wire = self.flat.origin(wire);
        if let Some(value) = self.values[self.flat.number(wire)] {
            return value;
        }
        let module = self.flat.module(wire.scope);
        let value = match self.flat.driver(wire) {
            Driver::Outside | Driver::Alias(_) => [ZERO; 2],
            Driver::Logic(scope, expr) => self.expr(scope, expr),
            Driver::Register(index) => {
                let register = &module.registers[index];
                self.register(wire, register.stages, register.reset)
            }
            Driver::Memory(index, _) if module.memories[index].read_enable.is_some() => {
                self.register(wire, 1, None)
            }
            Driver::Memory(index, lane) => self.read(wire.scope, index, lane),
        };
        self.values[self.flat.number(wire)] = Some(value);
        value
    }

    fn expr(&mut self, scope: usize, expr: &Expr) -> Wide {
        match expr {
            Expr::Const { value, .. } => self.graph.wide_constant(*value),
            Expr::Signal { id, .. } => self.wire(Wire { scope, signal: *id }),
            Expr::Slice { of, low, width } => {
                let whole = self.expr(scope, of);
                let shifted = self.graph.shift(Op::Shr, whole, *low);
                self.graph.truncate(shifted, *width)
            }
            Expr::Concat(parts) => {
                let (mut whole, mut low) = ([ZERO; 2], 0);
                for part in parts {
                    let value = self.expr(scope, part);
                    let placed = self.graph.shift(Op::Shl, value, low);
                    whole = self.graph.bitwise(Op::Or, whole, placed);
                    low += part.width();
                }
                whole
            }
            Expr::SignExtend { of, width } => {
                let value = self.expr(scope, of);
                self.graph.sign_extend(value, of.width(), *width)
            }
            Expr::Not(of) => {
                let (value, ones) = (self.expr(scope, of), mask(of.width()));
                let ones = self.graph.wide_constant(ones);
                self.graph.bitwise(Op::Xor, value, ones)
            }
            Expr::Binary(op, left, right) => {
                let (x, y) = (self.expr(scope, left), self.expr(scope, right));
                self.graph.wide_binary(*op, x, y, left.width())
            }
            Expr::Mux { select, high, low } => {
                let [select, high, low] = [select, high, low].map(|expr| self.expr(scope, expr));
                self.graph.wide_select(select[0], high, low)
            }
        }
    }

    fn undefined(&mut self, len: usize, ones: u64) -> Vec<u64> {
        match &mut self.scramble {
            Some(rng) => (0..len).map(|_| rng.next_u64() & ones).collect(),
            None => vec![0; len],
        }
    }

    /// A line with no source yet, and its last stage.
    fn line(&mut self, stages: usize, ones: u64, reset: Option<u64>) -> Id {
        let (line, initial) = (self.lines.len() as u32, self.undefined(stages, ones));
        let reset = reset.map(|value| Reset { value, stages });
        self.lines.push(Line { source: ZERO, enable: ONE, reset, initial });
        self.graph.insert(Node::Delayed { line, age: stages as u32 }, ones)
    }

    fn register(&mut self, wire: Wire, stages: usize, reset: Option<u128>) -> Wide {
        self.loose_ends.push(LooseEnd::Register { wire, first_line: self.lines.len() });
        let mut value = [ZERO; 2];
        for (word, ones) in word_masks(self.flat.width(wire)) {
            value[word] = self.line(stages, ones, reset.map(|reset| halves(reset)[word] & ones));
        }
        value
    }

    fn is_inside(&mut self, address: Wide, memory: &Memory) -> Id {
        let depth = self.graph.wide_constant(memory.depth as u128);
        self.graph.less(address, depth)
    }

    /// What the memory holds at its read address now.
    fn read(&mut self, scope: usize, index: usize, lane: usize) -> Wide {
        let memory = &self.flat.module(scope).memories[index];
        let width = self.flat.width(Wire { scope, signal: memory.read_data[lane] });
        let first_array = self.arrays_of(scope, index, lane, width);
        let address = self.expr(scope, &memory.read_address);
        let (is_inside, spare) = (self.is_inside(address, memory), memory.depth as u64);
        let spare = self.graph.constant(spare);
        let address = self.graph.select(is_inside, address[0], spare);
        let mut value = [ZERO; 2];
        for (word, _) in word_masks(width) {
            let (array, bound) = (first_array + word, self.arrays[first_array + word].bound);
            value[word] = self.graph.insert(Node::Read { array: array as u32, address }, bound);
        }
        value
    }

    /// The first of a lane's arrays. After its words, each has an entry that is read in place of
    /// those beyond the depth.
    fn arrays_of(&mut self, scope: usize, index: usize, lane: usize, width: usize) -> usize {
        let (memory, first_array) = (&self.flat.module(scope).memories[index], self.arrays.len());
        if matches!(memory.contents, Contents::Ram { .. }) {
            self.loose_ends.push(LooseEnd::Ram { scope, memory, lane, first_array });
        } else {
            let key = [self.flat.module_index(scope), index, lane];
            let shared = *self.roms.entry(key).or_insert(first_array);
            if shared != first_array {
                return shared;
            }
        }
        for (word, bound) in word_masks(width) {
            let mut initial = self.undefined(memory.depth + 1, bound);
            if let Contents::Rom(values) = &memory.contents {
                let values = values.iter().skip(lane).step_by(memory.read_data.len());
                initial
                    .iter_mut()
                    .zip(values)
                    .for_each(|(to, &from)| *to = halves(from)[word] & bound);
            }
            self.arrays.push(Array { memory: (scope, index), lane, initial, bound, write: None });
        }
        first_array
    }

    /// Replaces `value` by noise when the word that is read is being written.
    fn spoil_collision(
        &mut self,
        scope: usize,
        memory: &Memory,
        value: Wide,
        width: usize,
    ) -> Wide {
        let (Some(_), Contents::Ram { enable, address, .. }) = (&self.scramble, &memory.contents)
        else {
            return value;
        };
        let [enable, written, read] =
            [enable, address, &memory.read_address].map(|expr| self.expr(scope, expr));
        let same = self.graph.wide_binary(BinaryOp::Equal, written, read, 128);
        let collides = self.graph.binary(Op::And, enable[0], same[0]);
        // A linear congruential generator, with Knuth's multiplier. Its upper bits are the good ones.
        let (line, state) = (self.lines.len(), self.line(1, u64::MAX, None));
        let product = self.graph.with_constant(Op::Mul, state, 6_364_136_223_846_793_005);
        self.lines[line].source = self.graph.binary(Op::Add, product, ONE);
        let noise = self.graph.shift(Op::Shr, [state; 2], 128 - width);
        self.graph.wide_select(collides, noise, value)
    }

    fn tie(&mut self, end: LooseEnd) {
        match end {
            LooseEnd::Register { wire, first_line } => {
                let (source, enable) = self.register_input(wire);
                let words = words_for(self.flat.width(wire));
                for (line, source) in self.lines[first_line..][..words].iter_mut().zip(source) {
                    (line.source, line.enable) = (source, enable);
                }
            }
            LooseEnd::Ram { scope, memory, lane, first_array } => {
                let Contents::Ram { enable, address, data } = &memory.contents else { return };
                let words = words_for(data[lane].width());
                let [enable, address, data] =
                    [enable, address, &data[lane]].map(|expr| self.expr(scope, expr));
                let is_inside = self.is_inside(address, memory);
                let enable = self.graph.binary(Op::And, enable[0], is_inside);
                for (array, data) in self.arrays[first_array..][..words].iter_mut().zip(data) {
                    array.write = Some(Write { enable, address: address[0], data });
                }
            }
        }
    }

    /// What a register or a memory's read port loads, and when.
    fn register_input(&mut self, wire: Wire) -> (Wide, Id) {
        let (scope, module) = (wire.scope, self.flat.module(wire.scope));
        let (source, enable) = match self.flat.driver(wire) {
            Driver::Register(index) => {
                let register = &module.registers[index];
                (self.expr(scope, &register.d), Some(&register.enable))
            }
            Driver::Memory(index, lane) => {
                let (memory, word) = (&module.memories[index], self.read(scope, index, lane));
                let word = self.spoil_collision(scope, memory, word, self.flat.width(wire));
                (word, memory.read_enable.as_ref())
            }
            _ => unreachable!("only registers and memories have lines"),
        };
        (source, enable.map_or(ONE, |enable| self.expr(scope, enable)[0]))
    }
}
