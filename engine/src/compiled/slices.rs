//! Delays a word whole where the hardware delays its slices, so that they can be joined again.

use super::{
    field::Field,
    graph::{Id, Node},
    words::{Line, Words},
};
use itertools::Itertools;

pub(super) fn merge_slices(words: &mut Words) {
    let (graph, old) = (&words.graph, std::mem::take(&mut words.lines));
    let key = |&at: &usize| {
        let Line { source, enable, reset, .. } = old[at];
        (graph.field(source).base, enable, reset.map(|_| at))
    };
    // For each old line the new one, and if that is wider, its own bits of it and a bound.
    let mut moved = vec![(0, None); old.len()];
    for ((base, ..), group) in &(0..old.len()).sorted_by_key(key).chunk_by(key) {
        let parts = group.map(|at| (at, graph.field(old[at].source), &old[at])).collect_vec();
        let whole = whole(base, &parts);
        let bound = whole
            .as_ref()
            .map(|line| line.initial.iter().copied().fold(graph.bound(base), u64::max));
        words.lines.extend(whole);
        for (at, field, line) in parts {
            words.lines.extend(bound.is_none().then(|| line.clone()));
            moved[at] = (words.lines.len() as u32 - 1, bound.map(|bound| (field, bound)));
        }
    }
    words.rebuild(|old, id, graph, _| {
        let Node::Delayed { line, age } = old.node(id) else { return None };
        let (line, slice) = moved[line as usize];
        let base =
            graph.insert(Node::Delayed { line, age }, slice.map_or(old.bound(id), |it| it.1));
        Some(slice.map_or(base, |(field, _)| graph.build_field(Field { base, ..field })))
    });
}

/// One line for several, unless their first contents disagree.
fn whole(source: Id, parts: &[(usize, Field, &Line)]) -> Option<Line> {
    let [(.., first), _, ..] = parts else { return None };
    let mut initial = vec![0; parts.iter().map(|(.., line)| line.initial.len()).max()?];
    for (_, field, line) in parts {
        for (word, &part) in initial.iter_mut().zip(&line.initial) {
            *word |= part.unbounded_shl(field.low);
        }
    }
    let agrees = |(_, field, line): &(usize, Field, &Line)| {
        initial.iter().zip(&line.initial).all(|(&word, &part)| field.of(word) == part)
    };
    parts.iter().all(agrees).then_some(Line { source, enable: first.enable, reset: None, initial })
}
