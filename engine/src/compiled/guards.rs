//! Finds the work that a cycle can skip: writes that are not enabled, and choices that are not taken.

use super::{
    graph::{Graph, Id, Node, ONE},
    steps::{Guard, Step},
};
use itertools::Itertools;
use rustc_hash::FxHashMap;

/// A branch may be mispredicted, so one for a choice must skip at least this many operations.
const LEAST_SKIPPED: usize = 4;

/// Stores that are scheduled together.
#[derive(Default)]
pub(super) struct Job {
    pub always: Vec<Step>,
    pub guard: Option<Guard>,
    /// These follow if the guard holds, and may overwrite the others.
    pub guarded: Vec<Step>,
}

impl Job {
    pub fn steps(&self) -> impl Iterator<Item = Step> {
        self.unskipped().chain(self.guarded.iter().copied())
    }

    fn unskipped(&self) -> impl Iterator<Item = Step> {
        self.always.iter().copied().chain(self.guard.map(Step::When))
    }
}

/// Who needs a node.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Owner {
    Nobody,
    /// Only the guarded stores of this job.
    Job(usize),
    Shared,
}

/// `stores` each come with their enable.
pub(super) fn jobs(graph: &Graph, stores: &[(Id, Step)]) -> Vec<Job> {
    let mut uses = vec![0; graph.nodes.len()];
    stores.iter().flat_map(|it| it.1.operands(&graph.nodes)).for_each(|id| uses[id as usize] += 1);
    for (id, node) in graph.nodes.iter().enumerate().rev() {
        let is_used = uses[id] > 0;
        node.operands().for_each(|operand| uses[operand as usize] += usize::from(is_used));
    }
    let split_all = group(graph, stores, |choice, _| uses[choice as usize] == 1);
    let owners = owners(graph, &split_all);
    let computed = owners.iter().zip(&graph.nodes).filter(|(_, node)| !node.is_leaf());
    let skipped = computed.filter_map(|(&owner, _)| match owner {
        Owner::Job(job) => split_all[job].guard,
        _ => None,
    });
    let skipped = skipped.counts();
    group(graph, stores, |choice, guard| {
        uses[choice as usize] == 1 && skipped.get(&guard).is_some_and(|&it| it >= LEAST_SKIPPED)
    })
}

/// One job for each guard, and one for each other store.
fn group(graph: &Graph, stores: &[(Id, Step)], may_split: impl Fn(Id, Guard) -> bool) -> Vec<Job> {
    let (mut jobs, mut by_guard) = (Vec::<Job>::new(), FxHashMap::default());
    for &(enable, store) in stores {
        let (always, guard, guarded) = match split(graph, store, &may_split) {
            _ if enable != ONE => (None, Guard { condition: enable, is_set: true }, store),
            Some((always, guard, guarded)) => (Some(always), guard, guarded),
            None => {
                jobs.push(Job { always: vec![store], ..Job::default() });
                continue;
            }
        };
        let job = *by_guard.entry(guard).or_insert_with(|| {
            jobs.push(Job { guard: Some(guard), ..Job::default() });
            jobs.len() - 1
        });
        jobs[job].always.extend(always);
        jobs[job].guarded.push(guarded);
    }
    jobs
}

/// A store of a choice between a leaf and something else, as one store for each.
fn split(
    graph: &Graph,
    mut store: Step,
    may_split: impl Fn(Id, Guard) -> bool,
) -> Option<(Step, Guard, Step)> {
    let (Step::Output { value, .. } | Step::Feed { value, .. }) = store else { return None };
    let Node::Select(condition, high, low) = graph.node(value) else { return None };
    let guard = Guard { condition, is_set: graph.node(low).is_leaf() };
    let arms = if guard.is_set { [low, high] } else { [high, low] };
    let [always, guarded] = arms.map(|arm| {
        if let Step::Output { value, .. } | Step::Feed { value, .. } = &mut store {
            *value = arm;
        }
        store
    });
    (graph.node(arms[0]).is_leaf() && may_split(value, guard)).then_some((always, guard, guarded))
}

pub(super) fn owners(graph: &Graph, jobs: &[Job]) -> Vec<Owner> {
    let (nodes, mut owners) = (&graph.nodes, vec![Owner::Nobody; graph.nodes.len()]);
    let claim = |owners: &mut [Owner], id: Id, by: Owner| {
        let owner = &mut owners[id as usize];
        *owner = if [Owner::Nobody, by].contains(owner) { by } else { Owner::Shared };
    };
    for (index, job) in jobs.iter().enumerate() {
        let guarded = job.guarded.iter().map(|&store| (store, Owner::Job(index)));
        for (step, by) in job.unskipped().map(|step| (step, Owner::Shared)).chain(guarded) {
            step.operands(nodes).for_each(|id| claim(&mut owners, id, by));
        }
    }
    for (id, node) in nodes.iter().enumerate().rev() {
        let by = owners[id];
        node.operands().filter(|_| by != Owner::Nobody).for_each(|id| claim(&mut owners, id, by));
    }
    owners
}
