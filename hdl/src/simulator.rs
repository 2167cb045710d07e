//! A core's blocks under rust-hdl's own simulator, which knows nothing of the netlist.

use crate::kit::{Block, Pulse, Shape};
use crate::lower::{Detail, Scope, joined, literal_value};
use crate::{Core, pipeline::Pipeline, shell::Top};
use rust_hdl::prelude::{Atom, Probe, simulate};
use std::collections::HashMap;

/// Far more rounds than the longest path through the hierarchy takes.
const MAX_ROUNDS: usize = 1000;

/// Lets every signal of `block` take its value.
pub(crate) fn settle(block: &mut impl Block) {
    assert!(simulate(block, MAX_ROUNDS), "the logic does not settle");
}

/// Ports are indexed as in the netlist.
pub struct BlockSimulator {
    top: Top,
    ports: Vec<String>,
}

/// Signals chosen for reading: for each, how many a probe meets before it, and its place in the list.
pub struct Watch(Vec<(usize, usize)>);

impl BlockSimulator {
    pub fn new(core: &Core) -> Self {
        let mut top = Top::new(core.design(), &Pipeline::of(core.design()));
        top.clock.next.enable = true;
        Self { top, ports: core.netlist().ports.iter().map(|port| port.name.clone()).collect() }
    }

    pub fn set_reset(&mut self, reset: bool) {
        self.top.clock.next.reset = reset;
    }

    pub fn set_input(&mut self, port: usize, lane: usize, value: u128) {
        self.top.drive(&self.ports[port], lane, value);
    }

    /// Lets the inputs take effect; outputs and watches are read after this.
    pub fn settle(&mut self) {
        self.top.clock.next.level = false;
        settle(&mut self.top);
    }

    pub fn output(&self, port: usize, lane: usize) -> u128 {
        self.top.sample(&self.ports[port], lane)
    }

    /// One rising clock edge, after `settle`. State starts at zero, and a colliding read gives the old word.
    pub fn tick(&mut self) {
        self.top.clock.next = Pulse { level: true, ..self.top.clock.next };
        settle(&mut self.top);
    }

    /// `None` if a path names no signal. Every netlist signal has its path here too.
    pub fn watch(&self, paths: &[String]) -> Option<Watch> {
        let mut ordinals = HashMap::new();
        collect_paths(&Scope::of(&self.top, Detail::Signals), "", "", &mut ordinals);
        let places =
            paths.iter().enumerate().map(|(place, path)| Some((*ordinals.get(path)?, place)));
        let mut places = places.collect::<Option<Vec<_>>>()?;
        places.sort_unstable();
        Some(Watch(places))
    }

    pub fn read(&self, watch: &Watch) -> Vec<u128> {
        let mut reader = Reader { wanted: &watch.0, ordinal: 0, values: vec![0; watch.0.len()] };
        self.top.accept("top", &mut reader);
        reader.values
    }
}

/// Notes the signals of a block that is called `prefix` in the module at `module`.
fn collect_paths(scope: &Scope, module: &str, prefix: &str, ordinals: &mut HashMap<String, usize>) {
    for (name, leaf) in scope.named_leaves(prefix) {
        ordinals.insert(format!("{module}{name}"), leaf.ordinal);
    }
    if !prefix.is_empty() && matches!(*scope.tag.shape, Shape::Module { .. }) {
        return collect_paths(scope, &format!("{module}{prefix}."), "", ordinals);
    }
    for (name, child) in scope.named_children() {
        collect_paths(child, module, &joined(prefix, &name), ordinals);
    }
}

struct Reader<'a> {
    wanted: &'a [(usize, usize)],
    ordinal: usize,
    values: Vec<u128>,
}

impl Probe for Reader<'_> {
    fn visit_atom(&mut self, _name: &str, atom: &dyn Atom) {
        while let [(ordinal, place), rest @ ..] = self.wanted
            && *ordinal == self.ordinal
        {
            let is_pulse = atom.descriptor().name == <Pulse as crate::kit::Value>::NAME;
            self.values[*place] =
                literal_value(&atom.verilog()) & if is_pulse { 1 } else { u128::MAX };
            self.wanted = rest;
        }
        self.ordinal += 1;
    }
}
