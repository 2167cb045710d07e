//! Joins arithmetic that the hardware does in pieces.
//!
//! An FPGA splits a product into tiles and a sum at the bit where its operands meet; a processor
//! is faster on whole words. So a sum is spelt out, until its terms come down to one or two.

use super::{
    field::Field,
    graph::{Graph, Id, Node, ONE, Op, ZERO, smear},
    masks::wanted_bits,
    terms::{Product, Terms},
    words::Words,
};
use rustc_hash::FxHashMap;

/// Bounds the search, which is made at every sum.
const MOST_STEPS: usize = 200;

pub(super) fn join_pieces(words: &mut Words) {
    let (wanted, lower_words) = (wanted_bits(words), lower_words(&words.graph));
    words.rebuild(|old, id, graph, new| {
        let mask = smear(wanted[id as usize].min(old.bound(id)));
        let build = |graph: &mut Graph, field: Field| {
            Some(graph.build_field(Field { base: *new.get(field.base as usize)?, ..field }))
        };
        if let Some(&lower) = lower_words.get(&id)
            && let Some((products, _)) =
                simplest(Terms::new(old, &[lower, id], 64 + mask.count_ones()))
            && let [(1, [x, y])] = products[..]
        {
            let (x, y) = (build(graph, x)?, build(graph, y)?);
            let upper = graph.binary(Op::MulHigh, x, y);
            return Some(graph.with_constant(Op::And, upper, mask));
        }
        let Node::Binary(Op::Add | Op::Sub | Op::Or, ..) = old.node(id) else { return None };
        let (mut products, shift) = simplest(Terms::new(old, &[id], mask.count_ones()))?;
        // A weight counts as negative if that makes it smaller.
        let spare = 64 - mask.count_ones() - shift;
        let signed = |weight: u128| (weight as i64).unbounded_shl(spare).unbounded_shr(spare);
        products.sort_by_key(|product| signed(product.0) < 0);
        let sum = products.into_iter().try_fold(ZERO, |sum, (weight, [x, y])| {
            let (x, y) = (build(graph, x)?, build(graph, y)?);
            let product = graph.binary(Op::Mul, x, y);
            let scaled = graph.with_constant(Op::Mul, product, signed(weight).unsigned_abs());
            Some(graph.binary(if signed(weight) < 0 { Op::Sub } else { Op::Add }, sum, scaled))
        })?;
        let shifted = graph.with_constant(Op::Shr, sum, shift.into());
        Some(graph.with_constant(Op::And, shifted, mask))
    });
}

/// For the upper word of a wide value, the lower. A shift across the two gives them away.
fn lower_words(graph: &Graph) -> FxHashMap<Id, Id> {
    let pair = |node: &Node| {
        let &Node::Binary(Op::Or, x, y) = node else { return None };
        match (graph.with_right_constant(x)?, graph.with_right_constant(y)?) {
            ((Op::Shr, lower, down), (Op::Shl, upper, up)) if down + up == 64 => {
                Some((upper, lower))
            }
            _ => None,
        }
    };
    graph.nodes.iter().filter_map(pair).collect()
}

/// The fewest products that the terms come to as they are spelt out, and the shift of their sum.
fn simplest(mut terms: Terms) -> Option<(Vec<Product>, u32)> {
    // Beside another term, a product is better left to the node that has it already.
    let cost = |products: &[Product]| {
        let is_product = |(_, fields): &Product| fields[1].base != ONE;
        (products.len(), products.len() > 1 && products.iter().any(is_product))
    };
    let (mut best, mut end, mut kept) = (None::<(Vec<Product>, u32)>, Id::MAX, 0);
    for _ in 0..MOST_STEPS {
        let Some(id) = terms.latest_before(end).filter(|_| kept <= 2) else { break };
        end = id;
        if !terms.spell_out(id) {
            kept += 1;
        } else if let Some(products) = terms.has_joined.then(|| terms.products()).flatten()
            && best.as_ref().is_none_or(|(known, _)| cost(&products) <= cost(known))
        {
            best = Some((products, terms.shift));
        }
    }
    best
}
