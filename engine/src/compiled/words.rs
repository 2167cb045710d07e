//! A flat circuit over machine words: what each pass of the compiler takes and gives.

use super::graph::{Graph, Id};
use itertools::chain;

pub(super) struct Words {
    pub graph: Graph,
    pub lines: Vec<Line>,
    pub arrays: Vec<Array>,
    pub outputs: Vec<Id>,
    pub watched: Vec<Id>,
}

impl Words {
    /// The nodes that leave the graph.
    pub fn roots(&mut self) -> impl Iterator<Item = &mut Id> {
        let lines = self.lines.iter_mut().flat_map(|line| [&mut line.source, &mut line.enable]);
        let writes = self.arrays.iter_mut().flat_map(|array| &mut array.write);
        let writes =
            writes.flat_map(|write| [&mut write.enable, &mut write.address, &mut write.data]);
        chain!(&mut self.outputs, &mut self.watched, lines, writes)
    }

    /// Builds the graph again. `replace` is given the old graph, a node of it, the new graph, and
    /// what the earlier nodes have become. A node for which it gives nothing is copied.
    pub fn rebuild(
        &mut self,
        mut replace: impl FnMut(&Graph, Id, &mut Graph, &[Id]) -> Option<Id>,
    ) {
        let (old, mut new) = (std::mem::replace(&mut self.graph, Graph::new()), vec![]);
        for (&node, id) in old.nodes.iter().zip(0..) {
            let replaced = replace(&old, id, &mut self.graph, &new);
            let copy = || self.graph.add(node.map(|operand| new[operand as usize]), old.bound(id));
            new.push(replaced.unwrap_or_else(copy));
        }
        self.roots().for_each(|root| *root = new[*root as usize]);
    }
}

/// A shift register, one word wide, that can be read at any stage.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Line {
    pub source: Id,
    /// 0 or 1.
    pub enable: Id,
    pub reset: Option<Reset>,
    /// The stages at power-on, the youngest first.
    pub initial: Vec<u64>,
}

/// What a reset puts into the youngest stages of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Reset {
    pub value: u64,
    pub stages: usize,
}

/// One word of one lane of a memory.
pub(super) struct Array {
    /// The scope, and the memory's number in it.
    pub memory: (usize, usize),
    pub lane: usize,
    /// The contents at power-on. Every address that is read is within them.
    pub initial: Vec<u64>,
    /// No entry is ever above this.
    pub bound: u64,
    /// `None` for a ROM.
    pub write: Option<Write>,
}

#[derive(Clone, Copy)]
pub(super) struct Write {
    /// 0 or 1. It is 0 for an address beyond the array.
    pub enable: Id,
    pub address: Id,
    pub data: Id,
}
