//! Runs of bits within a word.

use super::graph::{Graph, Id, Op, ZERO, smear};

/// The bits of `base` from `low` to below `high`. A `high` of 64 stands for all that there are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Field {
    pub base: Id,
    pub low: u32,
    pub high: u32,
}

fn ones(count: u32) -> u64 {
    !u64::MAX.unbounded_shl(count)
}

impl Field {
    /// These bits of `word`.
    pub fn of(self, word: u64) -> u64 {
        (word & ones(self.high)).unbounded_shr(self.low)
    }
}

impl Graph {
    /// `id` as some bits of a node that is neither a mask nor a right shift.
    pub fn field(&self, id: Id) -> Field {
        let mut field = match self.with_right_constant(id) {
            Some((Op::And, x, kept)) if kept == smear(kept) => {
                let field = self.field(x);
                Field { high: field.high.min(field.low + kept.count_ones()), ..field }
            }
            Some((Op::Shr, x, amount @ ..64)) => {
                let field = self.field(x);
                Field { low: field.high.min(field.low + amount as u32), ..field }
            }
            _ => Field { base: id, low: 0, high: 64 },
        };
        if self.bound(field.base) <= ones(field.high) {
            field.high = 64;
        }
        field
    }

    pub fn build_field(&mut self, Field { base, low, high }: Field) -> Id {
        if low == high {
            return ZERO;
        }
        let shifted = self.with_constant(Op::Shr, base, low.into());
        self.with_constant(Op::And, shifted, ones(high - low))
    }

    /// The bits that can be set.
    pub fn possible_bits(&self, id: Id) -> u64 {
        smear(self.bound(id))
            & match self.with_right_constant(id) {
                Some((Op::Shl, _, amount)) => Op::Shl.apply(u64::MAX, amount),
                Some((Op::And, x, kept)) => self.possible_bits(x) & kept,
                _ => u64::MAX,
            }
    }
}
