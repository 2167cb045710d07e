//! Finds the logic that can wait, and then be done for several clock edges at once.
//!
//! Nothing needs what goes into a long delay line until it is some edges old. The stages of a line
//! lie side by side, so one vector operation then does the work of as many edges as it has lanes.

use super::{
    graph::{Id, Node, Op},
    words::{Line, Words},
};
use itertools::Itertools;
use rustc_hash::FxHashMap;

/// The clock edges that a kernel does at once.
pub(super) const EDGES: usize = 4;

/// The logic that waits for the edges of one enable.
pub(super) struct Kernel {
    pub enable: Id,
    /// The lines that it feeds.
    pub lines: Vec<usize>,
    /// Each value that it reads, as a line and the age that it has there before an edge.
    pub operands: FxHashMap<Id, (usize, usize)>,
}

/// When a node's value is needed.
#[derive(Clone, Copy, PartialEq)]
enum Due {
    Never,
    /// By the kernel of this enable.
    Later(Id),
    Now,
}

impl Due {
    fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::Never, only) | (only, Self::Never) => only,
            _ if self == other => self,
            _ => Self::Now,
        }
    }
}

/// Adds the lines and the stages that keep the kernels' operands until they are read.
pub(super) fn defer(words: &mut Words) -> Vec<Kernel> {
    let due = due_times(words);
    let mut kernels = FxHashMap::default();
    let new = |enable| Kernel { enable, lines: vec![], operands: FxHashMap::default() };
    for (index, line) in words.lines.iter_mut().enumerate() {
        if let Due::Later(enable) = due[line.source as usize] {
            kernels.entry(enable).or_insert_with(|| new(enable)).lines.push(index);
            lengthen(line, EDGES);
        }
    }
    let plain = words.lines.iter().enumerate().filter(|(_, line)| line.reset.is_none());
    let mut by_input: FxHashMap<_, _> =
        plain.map(|(at, line)| ((line.source, line.enable), at)).collect();
    for (&node, id) in words.graph.nodes.iter().zip(0..) {
        let Due::Later(enable) = due[id as usize] else { continue };
        let operands = &mut kernels.entry(enable).or_insert_with(|| new(enable)).operands;
        if let Node::Delayed { line, age } = node {
            lengthen(&mut words.lines[line as usize], age as usize + EDGES);
            operands.insert(id, (line as usize, age as usize));
        }
        let is_outside = |&id: &Id| due[id as usize] == Due::Now && words.graph.value(id).is_none();
        for source in node.operands().filter(is_outside) {
            // The parts of a word share its line, as the kernel can cut them out again.
            let has_line = by_input.contains_key(&(source, enable));
            let source = if has_line { source } else { words.graph.field(source).base };
            let kept = kept_at(&words.lines, words.graph.node(source), enable);
            let (line, age) = kept.unwrap_or_else(|| {
                let line = by_input.entry((source, enable)).or_insert_with(|| {
                    words.lines.push(Line { source, enable, reset: None, initial: vec![] });
                    words.lines.len() - 1
                });
                (*line, 0)
            });
            operands.insert(source, (line, age));
            lengthen(&mut words.lines[line], age + EDGES);
        }
    }
    kernels.into_values().sorted_by_key(|kernel| kernel.enable).collect()
}

fn lengthen(line: &mut Line, stages: usize) {
    line.initial.resize(line.initial.len().max(stages), 0);
}

/// The line and the age of a node whose past a line keeps already. A reset would change that past.
fn kept_at(lines: &[Line], node: Node, enable: Id) -> Option<(usize, usize)> {
    let Node::Delayed { line, age } = node else { return None };
    let kept = &lines[line as usize];
    let is_past_reset = kept.reset.is_none_or(|reset| reset.stages <= age as usize);
    (kept.enable == enable && is_past_reset).then_some((line as usize, age as usize))
}

fn due_times(words: &Words) -> Vec<Due> {
    let (graph, lines) = (&words.graph, &words.lines);
    let mut due = vec![Due::Never; graph.nodes.len()];
    let ports = words.arrays.iter().filter_map(|array| array.write);
    let ports = ports.flat_map(|write| [write.enable, write.address, write.data]);
    let enables = lines.iter().map(|line| line.enable);
    for root in ports.chain(enables).chain(words.outputs.iter().copied()) {
        due[root as usize] = Due::Now;
    }
    let mut is_watched = vec![false; graph.nodes.len()];
    words.watched.iter().for_each(|&id| is_watched[id as usize] = true);
    for line in lines {
        let feed = if line.reset.is_some() { Due::Now } else { Due::Later(line.enable) };
        due[line.source as usize] = due[line.source as usize].and(feed);
    }
    // A kernel can read a young stage only after it has fed it, so not in a loop.
    for (&node, id) in graph.nodes.iter().zip(0..) {
        if let Some(source) = young_source(lines, node).filter(|&source| source >= id) {
            due[source as usize] = Due::Now;
        }
    }
    for (id, &node) in graph.nodes.iter().enumerate().rev() {
        let can_wait = |enable| match node {
            Node::Delayed { .. } => kept_at(lines, node, enable).is_some(),
            Node::Binary(Op::Shl | Op::Shr, _, amount) => graph.value(amount).is_some(),
            Node::Binary(op, ..) => op != Op::Parity,
            _ => matches!(node, Node::Select(..)),
        };
        if matches!(due[id], Due::Later(enable) if !can_wait(enable)) {
            due[id] = Due::Now;
        }
        for operand in node.operands().map(|operand| operand as usize) {
            due[operand] = due[operand].and(due[id]);
            is_watched[operand] |= is_watched[id];
        }
        if let Some(source) = young_source(lines, node)
            && (due[id] == Due::Now || is_watched[id])
        {
            due[source as usize] = Due::Now;
        }
    }
    due
}

/// For a stage that a kernel might not have filled yet, the source of its line.
fn young_source(lines: &[Line], node: Node) -> Option<Id> {
    let Node::Delayed { line, age } = node else { return None };
    ((age as usize) < EDGES).then(|| lines[line as usize].source)
}
