//! Puts a circuit's operations in the order in which they run.

use super::{
    defer::Kernel,
    graph::{Graph, Id, Node, ONE},
    guards::{self, Job, Owner},
    state::Layout,
    steps::Step,
    words::{Words, Write},
};
use itertools::{Itertools, chain};
use rustc_hash::FxHashSet;
use std::collections::HashMap;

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
        let Write { enable, address, data } = contents.write?;
        Some((enable, Step::Write { array, address, value: data }))
    });
    let stores = chain(outputs(&words.outputs), lines.map(|line| feed(words, line)));
    let stores = stores.map(|store| (ONE, store)).chain(writes).collect_vec();
    let mut scheduler = Scheduler::new(words);
    // The enables come first, where no guard can skip them.
    layout.windows.iter().for_each(|window| scheduler.compute(window.enable));
    Affinity::new(&words.graph, &guards::jobs(&words.graph, &stores)).run(&mut scheduler);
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
        let done = nodes.iter().map(|node| node.is_leaf()).collect();
        Self { nodes, done, steps: vec![] }
    }

    fn in_order(mut self, mut stores: Vec<Step>) -> Vec<Step> {
        stores.sort_by_key(|store| store.operands(self.nodes).max());
        stores.into_iter().for_each(|store| self.store(store));
        self.steps
    }

    fn store(&mut self, store: Step) {
        store.operands(self.nodes).for_each(|id| self.compute(id));
        self.steps.push(store);
    }

    /// Reads a line now, and not at each use.
    fn pin(&mut self, id: Id) {
        if let Node::Delayed { .. } = self.nodes[id as usize] {
            self.steps.push(Step::Compute(id));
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

/// After each job come those that use what it has used, so that few values are alive at once.
struct Affinity<'a> {
    jobs: &'a [Job],
    owners: Vec<Owner>,
    /// For each use of each node but the constants, a job that it leads to.
    users: Vec<Vec<usize>>,
    /// By array.
    reads: HashMap<usize, Vec<Id>>,
    is_begun: Vec<bool>,
}

impl<'a> Affinity<'a> {
    fn new(graph: &Graph, jobs: &'a [Job]) -> Self {
        let (nodes, mut users) = (&graph.nodes, vec![vec![]; graph.nodes.len()]);
        for (index, job) in jobs.iter().enumerate() {
            let used = job.steps().flat_map(|step| step.operands(nodes));
            used.for_each(|id| users[id as usize].push(index));
        }
        for (id, node) in nodes.iter().enumerate().rev() {
            users[id].reverse();
            match (node, users[id].last().copied()) {
                (Node::Const(_), _) => users[id].clear(),
                (_, job) => node.operands().for_each(|id| users[id as usize].extend(job)),
            }
        }
        let owners = guards::owners(graph, jobs);
        let reads = nodes.iter().zip(0..).filter_map(|(node, id)| match node {
            Node::Read { array, .. } if owners[id as usize] != Owner::Nobody => {
                Some((*array as usize, id))
            }
            _ => None,
        });
        let reads = reads.into_group_map();
        Self { jobs, owners, users, reads, is_begun: vec![false; jobs.len()] }
    }

    fn run(mut self, scheduler: &mut Scheduler) {
        let (nodes, mut next) = (scheduler.nodes, Vec::from_iter((0..self.jobs.len()).rev()));
        while let Some(index) = next.pop() {
            let first = scheduler.steps.len();
            self.job(index, scheduler);
            let used = scheduler.steps[first..].iter().flat_map(|step| step.operands(nodes));
            // A leaf can be read again, so its users are the less urgent.
            for id in used.sorted_by_key(|&id| !nodes[id as usize].is_leaf()) {
                next.extend(std::mem::take(&mut self.users[id as usize]));
            }
        }
    }

    fn job(&mut self, index: usize, scheduler: &mut Scheduler) {
        if std::mem::replace(&mut self.is_begun[index], true) {
            return;
        }
        let (job, nodes) = (&self.jobs[index], scheduler.nodes);
        // A write must follow every read of its array.
        for step in job.steps() {
            let Step::Write { array, .. } = step else { continue };
            for read in self.reads.remove(&array).into_iter().flatten() {
                if let Owner::Job(owner) = self.owners[read as usize] {
                    self.job(owner, scheduler);
                }
                scheduler.compute(read);
            }
        }
        job.always.iter().for_each(|&store| scheduler.store(store));
        let Some(guard) = job.guard else { return };
        // What others need too must not be skipped.
        let mut needed = job.guarded.iter().flat_map(|store| store.operands(nodes)).collect_vec();
        while let Some(id) = needed.pop() {
            match std::mem::replace(&mut self.owners[id as usize], Owner::Nobody) {
                Owner::Job(_) => needed.extend(nodes[id as usize].operands()),
                Owner::Shared => scheduler.compute(id),
                Owner::Nobody => {}
            }
        }
        scheduler.store(Step::When(guard));
        job.guarded.iter().for_each(|&store| scheduler.store(store));
        scheduler.steps.push(Step::End);
    }
}
