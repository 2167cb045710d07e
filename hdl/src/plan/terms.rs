//! A product as a sum of terms: tiles for DSP blocks, and shifted copies and small tables for logic.

use super::fit::Fit;
use super::tiling::{Tile, irregular};
use itertools::Itertools;
use lcntt_circuit::{index_width, mask};
use num_bigint::BigUint;
use num_traits::{One, ToPrimitive, Zero};
use std::ops::Range;

/// Up to this many rows of AND gates are smaller than a DSP block, and synthesis would not use one.
const MAX_ROWS: usize = 2;
/// Nor would it for a narrower product.
pub const MIN_DSP_PRODUCT_BITS: usize = 11;
/// Of the entries of a table of multiples.
const MAX_TABLE_BITS: usize = 64;

/// What multiplies x.
pub enum Factor {
    /// With the bits that can be set.
    Input(Range<usize>),
    /// One for each prime.
    Constant(Vec<BigUint>),
}

/// A factor's share in a term.
#[derive(Clone, Debug)]
pub enum Digit {
    Input(Range<usize>),
    Constant(Vec<u64>),
}

/// ± (some bits of x) · digit · 2^shift.
#[derive(Clone, Debug)]
pub struct Term {
    pub x: Range<usize>,
    pub digit: Digit,
    pub shift: usize,
    pub negative: bool,
    pub uses_dsp: bool,
}

impl Digit {
    pub fn max(&self) -> u128 {
        match self {
            Self::Input(bits) => mask(bits.len()),
            Self::Constant(values) => values.iter().copied().max().unwrap_or(0).into(),
        }
    }
}

impl Term {
    pub fn is_table(&self) -> bool {
        !self.uses_dsp && self.x.len() > 1 && self.digit.max() > 1
    }

    /// Whether it is logic, and not just wires.
    pub(super) fn needs_luts(&self) -> bool {
        let is_fixed = matches!(&self.digit, Digit::Constant(all) if all.iter().all_equal());
        self.is_table() || !self.uses_dsp && !is_fixed
    }

    pub fn max(&self) -> BigUint {
        BigUint::from(mask(self.x.len())) * self.digit.max()
    }
}

/// The same ways, each term with its sign turned round.
pub fn negated(mut ways: Vec<Vec<Term>>) -> Vec<Vec<Term>> {
    ways.iter_mut().flatten().for_each(|term| term.negative = !term.negative);
    ways
}

impl Factor {
    pub fn constant(values: impl IntoIterator<Item: Into<BigUint>>) -> Self {
        Self::Constant(values.into_iter().map_into().collect())
    }

    /// The bits that can be set.
    fn mask(&self) -> BigUint {
        match self {
            Self::Input(bits) => (BigUint::one() << bits.end) - (BigUint::one() << bits.start),
            Self::Constant(values) => values.iter().fold(BigUint::zero(), |all, value| all | value),
        }
    }

    /// From the lowest bit that can be set to the highest.
    fn span(&self) -> Range<usize> {
        let mask = self.mask();
        mask.trailing_zeros().unwrap_or(0) as usize..mask.bits() as usize
    }

    fn digit(&self, bits: Range<usize>) -> Digit {
        let Self::Constant(values) = self else { return Digit::Input(bits) };
        let part = |value: &BigUint| (value >> bits.start) & BigUint::from(mask(bits.len()));
        Digit::Constant(values.iter().filter_map(|value| part(value).to_u64()).collect())
    }
}

/// The ways to write x · factor modulo 2^`top`.
pub fn expansions(
    x_width: usize,
    factor: &Factor,
    top: usize,
    fit: Fit,
    may_use_dsp: bool,
) -> Vec<Vec<Term>> {
    let mut ways = match factor {
        Factor::Input(bits) if *bits != (0..x_width) => vec![],
        Factor::Input(_) => irregular(x_width, fit).map(|it| tiled(it, factor, top)).collect(),
        Factor::Constant(values) => {
            let most = fit.table_address_bits().saturating_sub(index_width(values.len()));
            let sizes = (most.saturating_sub(1).max(2)..=most.min(x_width))
                .filter(|size| size + factor.span().len() <= MAX_TABLE_BITS);
            let tables = sizes.map(|size| tables(x_width, factor, size));
            [signed_digits(x_width, values)].into_iter().chain(tables).collect_vec()
        }
    };
    if may_use_dsp {
        let [long, short] = fit.dsp_shape();
        let shapes = [[long, short], [short, long]].into_iter().dedup();
        let grids = shapes.cartesian_product([false, true]);
        ways.extend(
            grids.map(|(shape, from_top)| {
                tiled(grid(x_width, factor, shape, from_top), factor, top)
            }),
        );
    }
    ways
}

/// Every `size` bits of x look up their multiple of the constant.
fn tables(x_width: usize, factor: &Factor, size: usize) -> Vec<Term> {
    let term = |x: Range<usize>| Term {
        shift: x.start + factor.span().start,
        x,
        digit: factor.digit(factor.span()),
        negative: false,
        uses_dsp: false,
    };
    pieces(0..x_width, size, false).map(term).collect()
}

/// The non-adjacent form, which has the fewest nonzero digits. Primes share the digits' adders.
fn signed_digits(x_width: usize, values: &[BigUint]) -> Vec<Term> {
    let tripled = values.iter().map(|value| value * 3u8).collect_vec();
    let length = tripled.iter().map(BigUint::bits).max().unwrap_or(0);
    let terms = (1..length).cartesian_product([false, true]).filter_map(|(bit, negative)| {
        let is_set = |(value, tripled): (&BigUint, &BigUint)| {
            value.bit(bit) == negative && tripled.bit(bit) != negative
        };
        let digit = values.iter().zip(&tripled).map(is_set).map(u64::from).collect_vec();
        digit.contains(&1).then(|| Term {
            x: 0..x_width,
            digit: Digit::Constant(digit),
            shift: bit as usize - 1,
            negative,
            uses_dsp: false,
        })
    });
    terms.collect()
}

/// Cutting `from_top` leaves the odd pieces at the bottom, where a truncated product drops them.
fn grid(x_width: usize, factor: &Factor, shape: [usize; 2], from_top: bool) -> Vec<Tile> {
    let cells = pieces(0..x_width, shape[0], from_top).cartesian_product(pieces(
        factor.span(),
        shape[1],
        from_top,
    ));
    cells.map(|(x, y)| Tile { x, y, wants_dsp: true }).collect()
}

fn tiled(tiles: Vec<Tile>, factor: &Factor, top: usize) -> Vec<Term> {
    let mask = factor.mask();
    let term = |x: Range<usize>, y: Range<usize>, uses_dsp| Term {
        shift: x.start + y.start,
        x,
        digit: factor.digit(y),
        negative: false,
        uses_dsp,
    };
    let mut terms = vec![];
    for Tile { x, y, wants_dsp } in tiles {
        let room = top.saturating_sub(x.start + y.start);
        let x = x.start..x.end.min(x.start + room);
        let set = y.take(room).filter(|&bit| mask.bit(bit as u64)).collect_vec();
        let (Some(&low), Some(&high)) = (set.first(), set.last()) else { continue };
        let y = low..high + 1;
        if wants_dsp
            && x.len().min(set.len()) > MAX_ROWS
            && (x.len() + y.len()).min(room) >= MIN_DSP_PRODUCT_BITS
        {
            terms.push(term(x, y, true));
        } else if set.len() <= x.len() {
            terms.extend(set.iter().map(|&bit| term(x.clone(), bit..bit + 1, false)));
        } else {
            terms.extend(x.map(|bit| term(bit..bit + 1, y.clone(), false)));
        }
    }
    terms
}

fn pieces(
    span: Range<usize>,
    size: usize,
    from_top: bool,
) -> impl Iterator<Item = Range<usize>> + Clone {
    let missing = if from_top { span.len().next_multiple_of(size) - span.len() } else { 0 };
    (0..span.len().div_ceil(size)).map(move |piece| {
        let cut =
            |piece: usize| (span.start + (piece * size).saturating_sub(missing)).min(span.end);
        cut(piece)..cut(piece + 1)
    })
}
