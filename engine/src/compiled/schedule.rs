//! Puts a circuit's operations in the order in which they run.

use super::{
    defer::Kernel,
    graph::{Id, Node},
    state::Layout,
    words::{Words, Write},
};
use itertools::{Itertools, chain};
use rustc_hash::FxHashSet;

#[derive(Clone, Copy)]
pub(super) enum Step {
    /// A leaf has this step only if it must be read now; otherwise it is read at each use.
    Compute(Id),
    Output {
        word: usize,
        value: Id,
    },
    /// Sets the value that a line takes at its next enabled edge.
    Feed {
        line: usize,
        value: Id,
    },
    Write {
        array: usize,
        address: Id,
        value: Id,
    },
    Slide {
        window: usize,
        enable: Id,
    },
}

impl Step {
    pub fn operands(self, nodes: &[Node]) -> impl Iterator<Item = Id> {
        let (node, direct) = match self {
            Self::Compute(id) => (nodes[id as usize], [None; 2]),
            Self::Write { address, value, .. } => (Node::Const(0), [Some(address), Some(value)]),
            Self::Output { value, .. }
            | Self::Feed { value, .. }
            | Self::Slide { enable: value, .. } => (Node::Const(0), [Some(value), None]),
        };
        node.operands().chain(direct.into_iter().flatten())
    }
}

/// The steps that give the watched words, and change no state.
pub(super) fn observation(words: &Words) -> Vec<Step> {
    Scheduler::new(words).in_order(outputs(&words.watched).collect())
}

/// The steps that feed a kernel's lines. They go in the order of their values, so a line is fed
/// before its youngest stages are read.
pub(super) fn kernel(words: &Words, kernel: &Kernel) -> Vec<Step> {
    let mut scheduler = Scheduler::new(words);
    kernel.operands.keys().for_each(|&id| scheduler.done[id as usize] = true);
    scheduler.in_order(kernel.lines.iter().map(|&line| feed(words, line)).collect())
}

/// The steps that give the outputs, and then the state after a clock edge.
pub(super) fn clock_cycle(words: &Words, layout: &Layout, kernels: &[Kernel]) -> Vec<Step> {
    let waiting: FxHashSet<_> = kernels.iter().flat_map(|kernel| &kernel.lines).collect();
    let lines = (0..words.lines.len()).filter(|line| !waiting.contains(line));
    let writes = words.arrays.iter().enumerate().filter_map(|(array, contents)| {
        let Write { address, data } = contents.write?;
        Some(Step::Write { array, address, value: data })
    });
    let stores = chain!(outputs(&words.outputs), lines.map(|line| feed(words, line)), writes);
    let mut scheduler = Scheduler::new(words);
    scheduler.by_affinity(&stores.collect_vec());
    // A slide must follow every read of its window.
    layout.windows.iter().for_each(|window| scheduler.pin(window.enable));
    let slides = layout.windows.iter().enumerate();
    let slides = slides.map(|(window, place)| Step::Slide { window, enable: place.enable });
    scheduler.steps.extend(slides);
    scheduler.steps
}

fn feed(words: &Words, line: usize) -> Step {
    Step::Feed { line, value: words.lines[line].source }
}

fn outputs(values: &[Id]) -> impl Iterator<Item = Step> {
    values.iter().enumerate().map(|(word, &value)| Step::Output { word, value })
}

struct Scheduler<'a> {
    nodes: &'a [Node],
    done: Vec<bool>,
    steps: Vec<Step>,
}

impl<'a> Scheduler<'a> {
    fn new(words: &'a Words) -> Self {
        let nodes = &words.graph.nodes;
        let done = nodes.iter().map(|node| node.operands().next().is_none()).collect();
        Self { nodes, done, steps: vec![] }
    }

    fn in_order(mut self, mut stores: Vec<Step>) -> Vec<Step> {
        stores.sort_by_key(|store| store.operands(self.nodes).max());
        stores.into_iter().for_each(|store| self.store(store));
        self.steps
    }

    /// After each store come those that use what it has used, so that few values are alive at once.
    fn by_affinity(&mut self, stores: &[Step]) {
        let (nodes, mut users) = (self.nodes, self.stores_that_use(stores));
        // A write must follow every read of its array.
        let reads = nodes.iter().zip(0..).filter_map(|(node, id)| match node {
            Node::Read { array, .. } => Some((*array as usize, id)),
            _ => None,
        });
        let reads = reads.into_group_map();
        let (mut next, mut is_done) =
            (Vec::from_iter((0..stores.len()).rev()), vec![false; stores.len()]);
        while let Some(index) = next.pop() {
            if std::mem::replace(&mut is_done[index], true) {
                continue;
            }
            let first = self.steps.len();
            if let Step::Write { array, .. } = stores[index] {
                reads.get(&array).into_iter().flatten().for_each(|&read| self.compute(read));
            }
            self.store(stores[index]);
            let used = self.steps[first..].iter().flat_map(|step| step.operands(nodes));
            // A leaf can be read again, so its users are the less urgent.
            for id in used.sorted_by_key(|&id| nodes[id as usize].operands().next().is_some()) {
                next.extend(std::mem::take(&mut users[id as usize]));
            }
        }
    }

    /// For each use of each node but the constants, a store that it leads to.
    fn stores_that_use(&self, stores: &[Step]) -> Vec<Vec<usize>> {
        let mut users = vec![vec![]; self.nodes.len()];
        for (index, store) in stores.iter().enumerate() {
            store.operands(self.nodes).for_each(|id| users[id as usize].push(index));
        }
        for (id, node) in self.nodes.iter().enumerate().rev() {
            users[id].reverse();
            match (node, users[id].last().copied()) {
                (Node::Const(_), _) => users[id].clear(),
                (_, store) => node.operands().for_each(|id| users[id as usize].extend(store)),
            }
        }
        users
    }

    fn store(&mut self, store: Step) {
        store.operands(self.nodes).for_each(|id| self.compute(id));
        self.steps.push(store);
    }

    /// Computes a value now, even if it is a leaf.
    fn pin(&mut self, id: Id) {
        match self.nodes[id as usize] {
            Node::Delayed { .. } => self.steps.push(Step::Compute(id)),
            _ => self.compute(id),
        }
    }

    fn compute(&mut self, root: Id) {
        let mut path = vec![root];
        while let Some(&id) = path.last() {
            match self.nodes[id as usize].operands().find(|&operand| !self.done[operand as usize]) {
                _ if self.done[id as usize] => drop(path.pop()),
                Some(operand) => path.push(operand),
                None => {
                    self.done[id as usize] = true;
                    self.steps.push(Step::Compute(id));
                }
            }
        }
    }
}
