//! Moves registers forward through the logic, so that a pipeline becomes straight-line code.
//!
//! Under one enable, f(delay(x), delay(y)) is delay(f(x, y)), starting from f of the first
//! contents. A multiplier's dozens of registers thus merge into one delay line at its end, and
//! its values stay in processor registers. Every signal keeps its value in every cycle.

use super::{
    graph::{Graph, Id, Node, ONE, ZERO},
    words::{Array, Line, Words, Write},
};
use itertools::Itertools;
use rustc_hash::FxHashMap;
use std::iter::repeat_n;

/// A node of the new graph behind a shift register that is not built yet.
#[derive(Clone)]
struct Pending {
    source: Id,
    enable: Id,
    /// The stages at power-on, the youngest first, as runs of a value and a count.
    runs: Vec<(u64, usize)>,
}

impl Pending {
    fn now(source: Id) -> Self {
        Self { source, enable: ONE, runs: vec![] }
    }

    fn delay(&self) -> usize {
        self.runs.iter().map(|run| run.1).sum()
    }

    /// The first contents of a stage, and how many stages from there on share them.
    fn run_at(&self, mut stage: usize) -> (u64, usize) {
        for &(value, count) in &self.runs {
            if stage < count {
                return (value, count - stage);
            }
            stage -= count;
        }
        unreachable!("the stage is within the delay")
    }

    fn push(&mut self, value: u64, count: usize) {
        match self.runs.last_mut() {
            Some(last) if last.0 == value => last.1 += count,
            _ => self.runs.push((value, count)),
        }
    }
}

pub(super) fn retime(old: Words) -> Words {
    let mut retimer = Retimer {
        moved: vec![None; old.graph.nodes.len()],
        on_path: vec![false; old.graph.nodes.len()],
        old: &old,
        graph: Graph::new(),
        lines: vec![],
        by_input: FxHashMap::default(),
        fixed: FxHashMap::default(),
        loose_ends: vec![],
    };
    let outputs = old.outputs.iter().map(|&id| retimer.root(id)).collect();
    let watched = old.watched.iter().map(|&id| retimer.root(id)).collect();
    let mut port = |write: Write| Write {
        enable: retimer.root(write.enable),
        address: retimer.root(write.address),
        data: retimer.root(write.data),
    };
    let writes = old.arrays.iter().map(|array| array.write.map(&mut port)).collect_vec();
    while let Some((new, line)) = retimer.loose_ends.pop() {
        retimer.lines[new].source = retimer.root(line.source);
        retimer.lines[new].enable = retimer.root(line.enable);
    }
    let Retimer { graph, lines, .. } = retimer;
    let arrays = old.arrays.into_iter().zip(writes).map(|(array, write)| Array { write, ..array });
    Words { graph, lines, arrays: arrays.collect(), outputs, watched }
}

struct Retimer<'a> {
    old: &'a Words,
    /// What each old node has become.
    moved: Vec<Option<Pending>>,
    on_path: Vec<bool>,
    graph: Graph,
    lines: Vec<Line>,
    /// The lines without a reset that a source and an enable feed.
    by_input: FxHashMap<(Id, Id), Vec<usize>>,
    /// The registers that stay where they are. Twins, such as copies of an enable, become one.
    fixed: FxHashMap<&'a Line, Id>,
    loose_ends: Vec<(usize, &'a Line)>,
}

impl<'a> Retimer<'a> {
    fn root(&mut self, id: Id) -> Id {
        self.visit(id);
        self.build(id, 0)
    }

    fn old_line(&self, id: Id) -> Option<&'a Line> {
        let Node::Delayed { line, .. } = self.old.graph.node(id) else { return None };
        Some(&self.old.lines[line as usize])
    }

    fn pending(&self, id: Id) -> &Pending {
        self.moved[id as usize].as_ref().expect("operands are moved first")
    }

    /// Moves all that `root` depends on, depth first. A pipeline is too deep for recursion.
    fn visit(&mut self, root: Id) {
        let mut path = vec![root];
        while let Some(&id) = path.last() {
            let line = self.old_line(id);
            self.on_path[id as usize] = true;
            let movable = line.filter(|line| line.reset.is_none());
            let inputs = movable.into_iter().flat_map(|line| [line.source, line.enable]);
            let mut needed = self.old.graph.node(id).operands().chain(inputs);
            match needed.find(|&operand| self.moved[operand as usize].is_none()) {
                _ if self.moved[id as usize].is_some() => drop(path.pop()),
                // A loop passes through a register, which then has to stay.
                Some(operand) if self.on_path[operand as usize] => {
                    while let Some(id) = path.pop() {
                        self.on_path[id as usize] = false;
                        if let Some(line) = self.old_line(id) {
                            self.moved[id as usize] = Some(self.fix(id, line));
                            break;
                        }
                    }
                }
                Some(operand) => path.push(operand),
                None => {
                    self.moved[id as usize] = Some(match line {
                        Some(line) if line.reset.is_some() => self.fix(id, line),
                        Some(line) => self.absorb(line),
                        None => self.cross(id),
                    });
                }
            }
        }
    }

    fn fix(&mut self, id: Id, line: &'a Line) -> Pending {
        Pending::now(*self.fixed.entry(line).or_insert_with(|| {
            let node =
                Node::Delayed { line: self.lines.len() as u32, age: line.initial.len() as u32 };
            self.loose_ends.push((self.lines.len(), line));
            self.lines.push(Line { source: ZERO, enable: ONE, ..line.clone() });
            self.graph.insert(node, self.old.graph.bound(id))
        }))
    }

    /// Adds a register's stages to those that are pending at its input.
    fn absorb(&mut self, line: &Line) -> Pending {
        let enable = self.build(line.enable, 0);
        let mut pending = match self.pending(line.source) {
            before if before.enable == enable => before.clone(),
            _ => Pending { enable, ..Pending::now(self.build(line.source, 0)) },
        };
        line.initial.iter().for_each(|&value| pending.push(value, 1));
        pending
    }

    /// Moves the stages that all operands have in common across an operation.
    fn cross(&mut self, id: Id) -> Pending {
        let old = self.old;
        let node = old.graph.node(id);
        let is_ram =
            matches!(node, Node::Read { array, .. } if old.arrays[array as usize].write.is_some());
        let variable = node.operands().filter(|&operand| old.graph.value(operand).is_none());
        let enable = variable.clone().map(|operand| self.pending(operand).enable).all_equal_value();
        let shared = match enable {
            Ok(_) if !is_ram => variable.map(|operand| self.pending(operand).delay()).min(),
            _ => None,
        };
        let shared = shared.unwrap_or(0);
        let moved = node.map(|operand| self.build(operand, shared));
        let source = self.graph.add(moved, old.graph.bound(id));
        let mut pending = Pending { source, enable: enable.unwrap_or(ONE), runs: vec![] };
        let mut left = shared;
        while left > 0 {
            let mut count = left;
            let value = self.evaluate(node, |operand| {
                old.graph.value(operand).unwrap_or_else(|| {
                    let operand = self.pending(operand);
                    let (value, run) = operand.run_at(operand.delay() - left);
                    count = count.min(run);
                    value
                })
            });
            pending.push(value, count);
            left -= count;
        }
        pending
    }

    fn evaluate(&self, node: Node, mut value: impl FnMut(Id) -> u64) -> u64 {
        match node {
            Node::Binary(op, x, y) => op.apply(value(x), value(y)),
            Node::Select(condition, high, low) => {
                let taken = if value(condition) != 0 { high } else { low };
                value(taken)
            }
            Node::Read { array, address } => {
                self.old.arrays[array as usize].initial[value(address) as usize]
            }
            _ => unreachable!("a leaf has no stages to move"),
        }
    }

    /// Builds all of an old node's pending stages but the last `leaving`, and reads them.
    fn build(&mut self, id: Id, leaving: usize) -> Id {
        let pending = self.pending(id);
        let (source, enable) = (pending.source, pending.enable);
        let age = pending.delay().saturating_sub(leaving);
        if age == 0 {
            return source;
        }
        let stages = pending.runs.iter().flat_map(|&(value, count)| repeat_n(value, count));
        let initial = stages.take(age).collect_vec();
        if initial.iter().all(|&value| Some(value) == self.graph.value(source)) {
            return source;
        }
        let bound = initial.iter().fold(self.graph.bound(source), |bound, &value| bound.max(value));
        let lines = self.by_input.entry((source, enable)).or_default();
        let agrees =
            |&line: &usize| self.lines[line].initial.iter().zip(&initial).all(|(a, b)| a == b);
        let line = lines.iter().copied().find(agrees).unwrap_or_else(|| {
            lines.push(self.lines.len());
            self.lines.push(Line { source, enable, reset: None, initial: vec![] });
            self.lines.len() - 1
        });
        if self.lines[line].initial.len() < age {
            self.lines[line].initial = initial;
        }
        self.graph.insert(Node::Delayed { line: line as u32, age: age as u32 }, bound)
    }
}
