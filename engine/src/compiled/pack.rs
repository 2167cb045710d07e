//! Puts narrow arrays that are always accessed together into one, so that one access serves all.

use super::{
    field::Field,
    graph::{Graph, Id, Node, Op},
    words::{Array, Words},
};
use itertools::Itertools;

/// The lanes of each memory. Before retiming, so that what is written is joined where it is made.
pub(super) fn pack_lanes(words: &mut Words) {
    let memories = words.arrays.iter().map(|array| Some(array.memory)).collect_vec();
    pack(words, &places(words, &memories));
}

/// The tables whose entries are only delayed, and can then share a line.
pub(super) fn pack_tables(words: &mut Words) {
    let mut groups = words.arrays.iter().map(|it| it.write.is_none().then_some(())).collect_vec();
    for operand in words.graph.nodes.iter().flat_map(|node| node.operands()) {
        if let Node::Read { array, .. } = words.graph.node(operand) {
            groups[array as usize] = None;
        }
    }
    pack(words, &places(words, &groups));
}

/// An array's new number, and its own bits of the new entries.
type Place = (usize, u32, u32);

/// Arrays are packed only within their group, if they have one.
fn places(words: &Words, groups: &[Option<impl Ord + Copy>]) -> Vec<Place> {
    let (arrays, mut reads) = (&words.arrays, vec![vec![]; words.arrays.len()]);
    for node in &words.graph.nodes {
        if let Node::Read { array, address } = *node {
            reads[array as usize].push(address);
        }
    }
    let accesses = |&at: &usize| {
        let write = arrays[at].write.map(|write| (write.enable, write.address));
        (groups[at].ok_or(at), &reads[at], write, arrays[at].initial.len())
    };
    let order =
        (0..arrays.len()).sorted_by_key(|at| (accesses(at), arrays[*at].memory, arrays[*at].lane));
    let (mut places, mut count) = (vec![(0, 0, 0); arrays.len()], 0);
    for (_, together) in &order.chunk_by(accesses) {
        let mut used = u64::BITS;
        for at in together {
            let bits = (arrays[at].bound | 1).ilog2() + 1;
            if used + bits > u64::BITS {
                (count, used) = (count + 1, 0);
            }
            places[at] = (count - 1, used, used + bits);
            used += bits;
        }
    }
    places
}

fn pack(words: &mut Words, places: &[Place]) {
    let old = std::mem::take(&mut words.arrays).into_iter().zip(places);
    for (array, &(host, low, _)) in old.sorted_by_key(|it| it.1) {
        match words.arrays.get_mut(host) {
            Some(host) => take_in(host, low, array, &mut words.graph),
            None => words.arrays.push(array),
        }
    }
    let bounds = words.arrays.iter().map(|array| array.bound).collect_vec();
    words.rebuild(|old, id, graph, new| {
        let (array, address) = match old.node(id).map(|operand| new[operand as usize]) {
            Node::Read { array, address } => (array, address),
            Node::Select(condition, high, low) => return graph.select_whole(condition, high, low),
            _ => return None,
        };
        let (array, low, high) = places[array as usize];
        let read = Node::Read { array: array as u32, address };
        let base = graph.insert(read, bounds[array]);
        Some(graph.build_field(Field { base, low, high }))
    });
}

/// Puts `guest` above the lowest `used` bits of `host`.
fn take_in(host: &mut Array, used: u32, guest: Array, graph: &mut Graph) {
    host.initial.iter_mut().zip(guest.initial).for_each(|(entry, part)| *entry |= part << used);
    host.bound |= guest.bound << used;
    if let Some((whole, part)) = host.write.as_mut().zip(guest.write) {
        let placed = graph.with_constant(Op::Shl, part.data, used.into());
        whole.data = graph.binary(Op::Or, whole.data, placed);
    }
}

impl Graph {
    /// A choice between the same bits of two words, as those bits of a choice that others can share.
    fn select_whole(&mut self, condition: Id, high: Id, low: Id) -> Option<Id> {
        let (high, low) = (self.field(high), self.field(low));
        (high == Field { base: high.base, ..low }).then(|| {
            let base = self.select(condition, high.base, low.base);
            self.build_field(Field { base, ..high })
        })
    }
}
