//! The signals of a waveform, whatever its format, and where their values are among a cycle's words.

use super::{request::TOP_NAME, selection::Selection};
use itertools::{Itertools, chain};
use lcntt_circuit::netlist::Netlist;
use lcntt_engine::flat::{Flat, TOP, Wire};
use lcntt_engine::{Pins, words_for};
use rustc_hash::FxHashMap;

/// A word of a cycle, and how many of its bits belong to a signal.
pub(super) type Part = (usize, usize);
/// In place of a word, for the part of a wide slot that an engine has no word for.
const ZERO: usize = usize::MAX;
/// The number of the clock, which has no word.
pub(super) const CLOCK: usize = 0;

/// A line of the hierarchy. Names that stand for the same wire have the same signal.
pub(super) enum Entry<'a> {
    Enter(&'a str),
    Name { name: &'a str, width: usize, signal: usize },
    Leave,
}

pub(super) struct Signals<'a> {
    pub hierarchy: Vec<Entry<'a>>,
    /// Of each signal, the most significant first.
    pub parts: Vec<Vec<Part>>,
}

impl<'a> Signals<'a> {
    /// Adds what it needs to `watch`, whose signals so far take a word each.
    pub fn new(
        netlist: &'a Netlist,
        flat: &Flat<'a>,
        selection: &Selection,
        watch: &mut Vec<String>,
    ) -> Self {
        let pins = Pins::new(netlist);
        let mut lister = Lister {
            signals: Self { hierarchy: vec![Entry::Enter(TOP_NAME)], parts: vec![vec![]] },
            flat,
            selection,
            next_word: pins.input_words + pins.output_words + watch.len(),
            watch,
            known: FxHashMap::default(),
        };
        lister.ports(netlist, &pins);
        lister.scope(TOP, "", &netlist.ports.iter().map(|port| port.name.as_str()).collect_vec());
        lister.signals
    }
}

#[inline]
pub(super) fn has_changed(parts: &[Part], words: &[u64], previous: &[u64]) -> bool {
    parts.iter().any(|&(word, _)| words.get(word) != previous.get(word))
}

fn parts(first_word: usize, width: usize) -> impl Iterator<Item = Part> {
    (0..words_for(width)).rev().map(move |word| (first_word + word, (width - 64 * word).min(64)))
}

struct Lister<'a, 'b> {
    signals: Signals<'a>,
    flat: &'b Flat<'a>,
    selection: &'b Selection,
    watch: &'b mut Vec<String>,
    next_word: usize,
    known: FxHashMap<Wire, usize>,
}

impl<'a> Lister<'a, '_> {
    fn name(&mut self, name: &'a str, width: usize, signal: usize) {
        self.signals.hierarchy.push(Entry::Name { name, width, signal });
    }

    fn add(&mut self, parts: Vec<Part>) -> usize {
        self.signals.parts.push(parts);
        self.signals.parts.len() - 1
    }

    /// The ports as the buses that the Verilog has, and beside them each lane.
    fn ports(&mut self, netlist: &'a Netlist, pins: &Pins) {
        self.name("clk", 1, CLOCK);
        let reset = self.add(vec![(Pins::RESET, 1)]);
        self.name("rst", 1, reset);
        let inputs = pins.inputs.iter().map(|pin| (pin.port, (pin.words.start, pin.bits)));
        let outputs = pins
            .outputs
            .iter()
            .map(|pin| (pin.port, (pins.input_words + pin.words.start, pin.bits)));
        let lanes = chain!(inputs, outputs).into_group_map();
        for (index, port) in netlist.ports.iter().enumerate() {
            let slot = |&(word, bits): &(usize, usize)| {
                let zeros = parts(0, port.slot_bits - bits).map(|(_, width)| (ZERO, width));
                zeros.chain(parts(word, bits))
            };
            let bus = self.add(lanes[&index].iter().rev().flat_map(slot).collect());
            self.name(&port.name, port.lanes.len() * port.slot_bits, bus);
            for (&signal, &(word, _)) in port.lanes.iter().zip(&lanes[&index]) {
                let (wire, lane) = (Wire { scope: TOP, signal }, &netlist.top().signals[signal]);
                let is_whole = port.lanes.len() == 1 && lane.width == port.slot_bits;
                let own = if is_whole { bus } else { self.add(parts(word, lane.width).collect()) };
                self.known.insert(self.flat.origin(wire), own);
            }
        }
    }

    fn scope(&mut self, scope: usize, prefix: &str, taken: &[&str]) {
        let module = self.flat.module(scope);
        for (index, signal) in module.signals.iter().enumerate() {
            let wire = Wire { scope, signal: index };
            if !self.selection.records(self.flat, wire) || taken.contains(&signal.name.as_str()) {
                continue;
            }
            let origin = self.flat.origin(wire);
            let number = self.known.get(&origin).copied().unwrap_or_else(|| {
                self.watch.push(format!("{prefix}{}", signal.name));
                let parts = parts(self.next_word, signal.width).collect_vec();
                self.next_word += parts.len();
                self.add(parts)
            });
            self.known.insert(origin, number);
            self.name(&signal.name, signal.width, number);
        }
        for (child, instance) in self.flat.children(scope).zip(&module.instances) {
            if self.selection.shows(child) {
                self.signals.hierarchy.push(Entry::Enter(&instance.name));
                self.scope(child, &format!("{prefix}{}.", instance.name), &[]);
            }
        }
        self.signals.hierarchy.push(Entry::Leave);
    }
}
