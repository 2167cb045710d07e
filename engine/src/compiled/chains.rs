//! Makes a line that only delays another into more stages of that one, which cost nothing.

use super::{
    graph::Node,
    words::{Line, Reset, Words},
};

pub(super) fn chain_lines(words: &mut Words) {
    // For a line that has moved, the line that it is in and the stages before it there.
    let mut moved = vec![None; words.lines.len()];
    let place = |moved: &[Option<(usize, usize)>], line: u32, age: u32| {
        let (mut line, mut age) = (line as usize, age as usize);
        while let Some((host, before)) = moved[line] {
            (line, age) = (host, age + before);
        }
        (line, age)
    };
    for guest in 0..words.lines.len() {
        let Node::Delayed { line, age } = words.graph.node(words.lines[guest].source) else {
            continue;
        };
        let (host, age) = place(&moved, line, age);
        if let Ok([host_line, guest_line]) = words.lines.get_disjoint_mut([host, guest])
            && take_in(host_line, age, guest_line)
        {
            moved[guest] = Some((host, age));
        }
    }
    let (mut numbers, mut kept) = (vec![], vec![]);
    for (line, moved) in words.lines.drain(..).zip(&moved) {
        numbers.push(kept.len() as u32);
        kept.extend(moved.is_none().then_some(line));
    }
    words.lines = kept;
    words.rebuild(|old, id, graph, _| {
        let Node::Delayed { line, age } = old.node(id) else { return None };
        let (line, age) = place(&moved, line, age);
        Some(graph.insert(Node::Delayed { line: numbers[line], age: age as u32 }, old.bound(id)))
    });
}

/// Puts `guest` after stage `age` of `host`, if the stages that are there already are the same.
fn take_in(host: &mut Line, age: usize, guest: &Line) -> bool {
    let reset_after = |line: &Line, age: usize| {
        let stages = line.reset?.stages.checked_sub(age).filter(|&stages| stages > 0)?;
        Some(Reset { stages, ..line.reset? })
    };
    let is_last = host.initial.len() == age;
    let continues_reset = is_last
        && host
            .reset
            .zip(guest.reset)
            .is_some_and(|(ours, theirs)| ours == Reset { stages: age, ..theirs });
    let agrees =
        host.initial[age..].iter().zip(&guest.initial).all(|(ours, theirs)| ours == theirs);
    if host.enable != guest.enable
        || !agrees
        || !continues_reset && reset_after(host, age) != guest.reset
    {
        return false;
    }
    host.initial.extend(guest.initial.iter().skip(host.initial.len() - age));
    if continues_reset {
        host.reset = guest.reset.map(|reset| Reset { stages: age + reset.stages, ..reset });
    }
    true
}
