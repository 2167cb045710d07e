//! Which bits of each node anything looks at.

use super::{
    graph::{Id, Node, Op, smear},
    words::Words,
};

/// Bypasses each mask whose cleared bits are not wanted, as when a sum is cut down twice. Returns the
/// bits of each node that are. The others may now be wrong, and above its bound.
pub(super) fn drop_idle_masks(words: &mut Words) -> Vec<u64> {
    let (wanted, graph) = (wanted_bits(words), &mut words.graph);
    let mut bypass = Vec::<Id>::new();
    for (id, &bits) in (0..).zip(&wanted) {
        bypass.push(match graph.with_right_constant(id) {
            Some((Op::And, x, kept)) if bits & !kept == 0 => bypass[x as usize],
            _ => id,
        });
        graph.nodes[id as usize] = graph.node(id).map(|operand| bypass[operand as usize]);
    }
    wanted
}

pub(super) fn wanted_bits(words: &mut Words) -> Vec<u64> {
    let mut wanted = vec![0; words.graph.nodes.len()];
    words.roots().for_each(|root| wanted[*root as usize] = u64::MAX);
    let graph = &words.graph;
    for (id, &node) in graph.nodes.iter().enumerate().rev() {
        let (bits, all) = (wanted[id], u64::MAX);
        let operands = match node {
            Node::Read { .. } => [all; 3],
            _ if bits == 0 => continue,
            Node::Binary(op, _, y) => match (op, graph.value(y)) {
                (Op::And, Some(kept)) => [bits & kept, all, 0],
                (Op::And | Op::Or | Op::Xor, _) => [bits; 3],
                (Op::Add | Op::Sub | Op::Mul, _) => [smear(bits); 3],
                (Op::Shl, Some(amount)) => [Op::Shr.apply(bits, amount), all, 0],
                (Op::Shr, Some(amount)) => [Op::Shl.apply(bits, amount), all, 0],
                _ => [all; 3],
            },
            Node::Select(..) => [all, bits, bits],
            _ => [all; 3],
        };
        // An operand is still computed if none of its bits is wanted.
        node.operands().zip(operands).for_each(|(id, bits)| wanted[id as usize] |= bits.max(1));
    }
    wanted
}
