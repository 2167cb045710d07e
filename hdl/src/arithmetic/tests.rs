//! Each block under rust-hdl's simulator: exhaustively for small primes, and on corners for wide ones.

use super::*;
use crate::kit::{Block, Tick, Val};
use crate::plan::{Moduli, Steps};
use crate::simulator::settle;
use crate::{Design, Reduction, Settings, Target, find_primes};
use itertools::{Itertools, iproduct};
use num_modular::{ModularCoreOps, ModularUnaryOps};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

const REDUCTIONS: [Reduction; 3] = [Reduction::Barrett, Reduction::Montgomery, Reduction::ShiftAdd];
const SMALL: [u64; 5] = [3, 5, 7, 13, 17];
/// Sparse and dense primes, just above and just below powers of two.
const WIDE: [u64; 8] =
    [3329, 12289, 65537, 8380417, 0x7fe01001, 0x80002801, 0xffffffff00000001, u64::MAX - 58];

fn design(q: &[u64], reduction: Reduction, target: Target) -> Design {
    let (n, q) = (Some(2), Some(q.to_vec()));
    Design::new(&Settings {
        n,
        q,
        reduction: Some(reduction),
        target: Some(target),
        ..Settings::default()
    })
    .unwrap()
}

fn moduli(q: u64) -> Moduli {
    Moduli { q: vec![q], width: q.ilog2() as usize + 1 }
}

/// Every residue of a small prime, or the corners of a wide one.
fn residues(q: u64) -> Vec<u64> {
    let top = 1 << q.ilog2();
    let corners = [0, 1, 2, q / 2, q / 2 + 1, top - 1, top, q - 2, q - 1];
    if q < 20 { (0..q).collect() } else { corners.into_iter().unique().collect() }
}

/// Feeds `inputs` back to back, and gives what comes out `latency` cycles after each.
fn pipe<B: Block, I, O>(
    block: &mut B,
    clock: fn(&mut B) -> &mut Tick,
    latency: usize,
    inputs: &[I],
    drive: impl Fn(&mut B, usize),
    read: impl Fn(&B) -> O,
) -> Vec<O> {
    clock(block).next.enable = true;
    let cycle = |cycle: usize| {
        drive(block, cycle);
        clock(block).next.level = false;
        settle(block);
        let output = read(block);
        clock(block).next.level = true;
        settle(block);
        output
    };
    (0..inputs.len() + latency).map(cycle).collect_vec().split_off(latency)
}

fn at<T: Copy>(inputs: &[T], cycle: usize) -> T {
    inputs[cycle.min(inputs.len() - 1)]
}

fn val(value: u64) -> Val {
    Val(value.into())
}

#[test]
fn adders_and_subtracters_are_right() {
    for q in SMALL.into_iter().chain(WIDE) {
        let pairs = iproduct!(residues(q), residues(q)).collect_vec();
        let run = |mut block: ModAdd| {
            let drive = |block: &mut ModAdd, cycle| {
                (block.x.next, block.y.next) = (val(at(&pairs, cycle).0), val(at(&pairs, cycle).1))
            };
            pipe(
                &mut block,
                |block| &mut block.clock,
                ADD_LATENCY,
                &pairs,
                drive,
                |block| block.z.val(),
            )
        };
        assert_eq!(
            run(ModAdd::adder(&moduli(q))),
            pairs.iter().map(|(x, y)| val(x.addm(y, &q))).collect_vec()
        );
        assert_eq!(
            run(ModAdd::subtracter(&moduli(q))),
            pairs.iter().map(|(x, y)| val(x.subm(y, &q))).collect_vec()
        );
    }
}

#[test]
fn a_half_doubles_to_its_input() {
    for q in SMALL.into_iter().chain(WIDE) {
        let mut block = Halve::new(&moduli(q));
        for x in residues(q) {
            block.x.next = val(x);
            settle(&mut block);
            let half = block.z.val().0;
            assert!(
                half < q.into() && 2 * half % u128::from(q) == x.into(),
                "{x} / 2 mod {q} is not {half}"
            );
        }
    }
}

/// `cases` are a prime's index, x and y.
fn check_products(plan: &std::sync::Arc<Multiplier>, cases: &[(usize, u64, u64)]) {
    let drive = |block: &mut ModMul, cycle| {
        let (prime, x, y) = at(cases, cycle);
        (block.prime.next, block.x.next, block.y.next) = (prime.into(), val(x), val(y));
    };
    let products = pipe(
        &mut ModMul::new(plan),
        |block| &mut block.clock,
        plan.latency(),
        cases,
        drive,
        |block| block.z.val(),
    );
    for (&(prime, x, y), product) in cases.iter().zip(products) {
        let q = &plan.moduli.q[prime];
        let expected = x.mulm(y, q).mulm(plan.factors()[prime].invm(q).unwrap(), q);
        assert_eq!(product, val(expected), "{x} * {y} mod {q} by {:?}", plan.reducer.kind());
    }
}

#[test]
fn multipliers_are_right_with_every_reduction() {
    let mut targets = Target::ALL.iter().cycle();
    for (q, reduction) in iproduct!(SMALL.into_iter().chain(WIDE), REDUCTIONS) {
        let plan = Multiplier::of(&design(&[q], reduction, *targets.nth(q as usize % 2).unwrap()));
        check_products(&plan, &iproduct!([0], residues(q), residues(q)).collect_vec());
    }
}

#[test]
fn a_multiplier_exists_for_every_width() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for bits in 3..=64 {
        let n = 2 << rng.gen_range(0..=(bits - 3) / 4);
        let Some(&q) = find_primes(n, bits, rng.gen_range(1..40)).unwrap_or_default().last() else {
            continue;
        };
        let plan = Multiplier::of(&design(&[q], REDUCTIONS[bits % 3], Target::ALL[bits / 3 % 3]));
        let mut random = || q - 1 - (rng.gen_range(0..q) >> rng.gen_range(0..bits));
        check_products(&plan, &(0..12).map(|_| (0, random(), random())).collect_vec());
    }
}

#[test]
fn one_multiplier_serves_primes_of_any_widths_in_turn() {
    let bases: [&[u64]; 2] =
        [&[0xffffee001, 0xffffc4001, 0x1ffffe0001], &[17, 0xffffffff00000001, 12289]];
    for (basis, reduction) in iproduct!(bases, REDUCTIONS) {
        let corner = |prime: usize, pick: usize| [0, 1, basis[prime] / 3, basis[prime] - 1][pick];
        let cases = iproduct!(0..4, 1..4, 0..3)
            .map(|(x, y, prime)| (prime, corner(prime, x), corner(prime, y)));
        check_products(
            &Multiplier::of(&design(basis, reduction, Target::Xc7)),
            &cases.collect_vec(),
        );
    }
}

#[test]
fn sparse_constants_need_no_dsp() {
    let general = Multiplier::of(&design(&[12289], Reduction::Auto, Target::Xc7));
    for (constant, is_sparse) in [(1024, true), (4095, true), (8209, true), (0x1555, false)] {
        let plan = general.specialised(vec![constant]);
        assert_eq!((plan.product.dsp_count() == 0, plan.latency()), (is_sparse, general.latency()));
        check_products(&plan, &iproduct!([0], residues(12289), [constant]).collect_vec());
    }
}

/// Barrett's estimate falls furthest short when the product is large and the bits that it drops are
/// ones, it overshoots when they are zeros, and either matters most next to a multiple of q.
fn hardest_products(q: u64) -> Vec<u128> {
    let (q, most) = (u128::from(q), u128::from(q - 1).pow(2));
    let rounded =
        (0..most.ilog2()).step_by(q.ilog2() as usize / 16 + 1).map(|bits| most >> bits << bits);
    let beside = |t: u128| [t, t - 1, t / q * q, (t / q * q).saturating_sub(1), t / q * q + q];
    rounded.flat_map(beside).filter(|&t| t <= most).unique().collect()
}

#[test]
fn barrett_is_right_where_its_error_is_largest() {
    let mut uncorrected = [0, 0];
    for (q, target) in iproduct!(WIDE, [Target::Xc7, Target::Ice40]) {
        let plan = Multiplier::of(&design(&[q], Reduction::Barrett, target));
        let Steps::Barrett(barrett) = &plan.reducer.steps else { panic!("Barrett was asked for") };
        let (products, corrections) = (hardest_products(q), plan.reducer.corrections.len());
        let mut block = Reduce::new(&plan.moduli, &plan.reducer);
        let drive = |block: &mut Reduce, cycle| block.x.next = Val(at(&products, cycle));
        let seen = pipe(
            &mut block,
            |block| &mut block.clock,
            plan.reducer.latency(),
            &products,
            drive,
            |block| block.z.val(),
        );
        assert_eq!(seen, products.iter().map(|t| Val(t % u128::from(q))).collect_vec(), "q = {q}");

        let bound = &barrett.bounds[0];
        let read = |block: &Reduce| {
            if bound.is_signed() { block.rough[0].to_signed_bits() } else { block.rough[0].val() }
        };
        for Val(rough) in pipe(
            &mut block,
            |block| &mut block.clock,
            plan.reducer.latency() - corrections,
            &products,
            drive,
            read,
        ) {
            let rough = rough as i128;
            assert!(
                (bound.min.clone()..=bound.max.clone()).contains(&rough.into()),
                "{rough} is outside {bound:?}"
            );
            uncorrected[0] += usize::from(rough < 0);
            uncorrected[1] += usize::from(rough >= q.into());
        }
    }
    assert!(
        uncorrected.iter().all(|&count| count > 0),
        "both kinds of correction are needed: {uncorrected:?}"
    );
}

#[test]
fn butterflies_follow_their_equations() {
    for q in [5, 13, 12289, 0xffffffff00000001] {
        let plan = Multiplier::of(&design(&[q], Reduction::Auto, Target::Xc7));
        let (weight, stored) =
            (Weight::Multiplier(plan.clone()), |w: u64| val(w.mulm(plan.factors()[0], &q)));
        let values = if q < 20 { residues(q) } else { vec![0, 1, q / 2, q - 1] };
        let cases = iproduct!(values.clone(), values.clone(), values).collect_vec();
        let latency = butterfly_latency(&weight);

        let drive = |block: &mut ForwardButterfly, cycle| {
            let (u, v, w) = at(&cases, cycle);
            (block.u.next, block.v.next, block.w.next) = (val(u), val(v), stored(w));
        };
        let mut block = ForwardButterfly::new(&plan.moduli, &weight);
        let seen = pipe(
            &mut block,
            |block| &mut block.clock,
            latency,
            &cases,
            drive,
            |block| [block.top.val(), block.bottom.val()],
        );
        let expected = cases
            .iter()
            .map(|(u, v, w)| [u.addm(v.mulm(w, &q), &q), u.subm(v.mulm(w, &q), &q)].map(val));
        assert_eq!(seen, expected.collect_vec());

        let drive = |block: &mut InverseButterfly, cycle: usize| {
            let ((u, v, _), (.., w)) =
                (at(&cases, cycle), at(&cases, cycle.saturating_sub(ADD_LATENCY)));
            (block.u.next, block.v.next, block.w.next) = (val(u), val(v), stored(w));
        };
        let mut block = InverseButterfly::new(&plan.moduli, &weight, true);
        let seen = pipe(
            &mut block,
            |block| &mut block.clock,
            latency,
            &cases,
            drive,
            |block| [block.top.val(), block.bottom.val()],
        );
        let halved = |x: u64| val(x.mulm(2u64.invm(&q).unwrap(), &q));
        let expected =
            cases.iter().map(|(u, v, w)| [u.addm(v, &q), u.subm(v, &q).mulm(w, &q)].map(halved));
        assert_eq!(seen, expected.collect_vec());
    }
}
