//! Orders a kernel's instructions so that the processor always has some that wait for no other.
//!
//! A pipeline is one long chain, and the processor does not look far enough ahead to find the next.

use super::{
    defer::EDGES,
    lanes::{Instruction, LaneOp, Vector},
};
use itertools::Itertools;
use rustc_hash::FxHashMap;
use std::{
    cmp::Reverse,
    collections::{BTreeSet, BinaryHeap},
};

/// How many other instructions should stand between this one and the first that needs it.
fn distance(instruction: Instruction) -> usize {
    match instruction {
        Instruction::Const(_) | Instruction::Load(_) => 0,
        // A load that straddles a store has to wait until that is in the cache.
        Instruction::Store(..) => 60,
        Instruction::Binary(LaneOp::MulHalves, ..) => 6,
        _ => 2,
    }
}

/// The numbers of the instructions that the stores need. Of those that are ready, the earliest comes
/// first, so that few chains are under way and their values fit the registers.
pub(super) fn interleave(code: &[Instruction]) -> Vec<Vector> {
    let stores = code.iter().enumerate().filter_map(|(at, instruction)| match instruction {
        Instruction::Store(word, _) => Some((*word, at)),
        _ => None,
    });
    let stores: FxHashMap<_, _> = stores.collect();
    let needs = |at: Vector| match code[at] {
        Instruction::Load(word) => {
            (1..EDGES).filter_map(|age| stores.get(&word.checked_sub(age)?).copied()).collect()
        }
        other => other.operands().collect_vec(),
    };
    let (mut users, mut missing) = (vec![Vec::<Vector>::new(); code.len()], vec![0; code.len()]);
    let mut ready = BTreeSet::new();
    for at in (0..code.len()).rev() {
        if matches!(code[at], Instruction::Store(..)) || !users[at].is_empty() {
            needs(at).into_iter().for_each(|need| users[need].push(at));
            missing[at] = needs(at).len();
            ready.extend((missing[at] == 0).then_some(at));
        }
    }
    let (mut order, mut now, mut under_way) =
        (vec![], 0, BinaryHeap::<Reverse<(usize, Vector)>>::new());
    loop {
        while let Some(&Reverse((done, at))) = under_way.peek()
            && (done <= now || ready.is_empty())
        {
            under_way.pop();
            for &user in &users[at] {
                missing[user] -= 1;
                ready.extend((missing[user] == 0).then_some(user));
            }
        }
        let Some(at) = ready.pop_first() else { return order };
        order.push(at);
        now += distance(code[at]).min(1);
        under_way.push(Reverse((now + distance(code[at]), at)));
    }
}
