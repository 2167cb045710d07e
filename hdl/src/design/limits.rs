//! The limits on settings, and the refusals beyond them.

use super::settings::Settings;
use crate::math::{
    Arch, Bus, MAX_N, Method, Op, Order, Preset, Reduction, Refusal, Ring, Twiddles, refuse,
};

/// The most coefficients in a beat, and so the largest n of an unrolled core.
pub const MAX_LANES: usize = 1024;
/// The most butterflies in an iterative core.
pub const MAX_BUTTERFLIES: usize = 512;
/// The most polynomials in a program core's memory.
pub const MAX_SLOTS: usize = 255;
/// The most products in a sum, and the most coefficients in all their first factors.
const MAX_TERMS: usize = 1024;
const MAX_SUMMED_VALUES: usize = 1 << 22;
/// The widest stream that AMD's DMA takes.
const MAX_SLOT_BITS: usize = 1024;
/// The widest vector that every Verilog tool must take.
const MAX_PORT_BITS: usize = 1 << 16;

/// What only a program core has, and what it fixes.
pub fn check_op(op: Op, settings: &Settings) -> Result<(), Refusal> {
    let Settings { arch, method, order, reduction, slots, preset, .. } = *settings;
    if op != Op::Program {
        if slots.is_some() {
            refuse!("--slots is for --op program; add that, or drop it");
        }
        if settings.bus == Some(Bus::AxiLite) {
            refuse!("--bus axi-lite is for --op program; add that, or drop it");
        }
        if preset == Some(Preset::MlKemDsa) && op != Op::Polymul {
            refuse!(
                "--preset ml-kem-dsa has two depths of transform, and --op {op} only one; \
                 use --op program, or --preset ml-kem or ml-dsa"
            );
        }
        return Ok(());
    }
    if settings.bus == Some(Bus::AxiLite) {
        if settings.lanes > Some(1) {
            refuse!("--bus axi-lite moves one value at a time; use --lanes 1");
        }
        if settings.slot_bits.is_some() {
            refuse!("--bus axi-lite has no tdata to give slots; drop --slot-bits");
        }
    }
    if let Some(arch) = arch.filter(|&arch| arch != Arch::Iterative) {
        refuse!(
            "--op program works in place on a memory, and --arch {arch} has none; use --arch iterative"
        );
    }
    if let Some(method) = method.filter(|&method| method != Method::Lc) {
        refuse!(
            "--op program computes with the LC butterflies, not by --method {method}; use --method lc"
        );
    }
    if let Some(order) = order.filter(|&order| order != Order::BitReversed) {
        refuse!(
            "--op program leaves a spectrum where it is made, not in --order {order}; use --order bit-reversed"
        );
    }
    if reduction == Some(Reduction::Montgomery) && settings.q_bits.is_none() {
        refuse!(
            "--op program multiplies slots by each other, so no constant can cancel the factor of \
             --reduction montgomery; use --reduction auto, barrett or shift-add"
        );
    }
    if let Some(slots) = slots.filter(|slots| !(1..=MAX_SLOTS).contains(slots)) {
        refuse!(
            "--slots {slots} is not from 1 to {MAX_SLOTS}; --slots {} would work",
            slots.clamp(1, MAX_SLOTS)
        );
    }
    Ok(())
}

/// What some rings cannot have.
pub fn check_ring(ring: &Ring, op: Op, settings: &Settings) -> Result<(), Refusal> {
    let shows_spectrum = op != Op::Polymul || settings.b_spectrum == Some(true);
    if settings.method == Some(Method::ZeroPad) && shows_spectrum && !ring.is_complete() {
        refuse!(
            "the spectrum of --method zero-pad is the values at the 2n-th roots of unity, and this ring has none \
             (q is 1 modulo n only); use --method lc, alt-lc or nwc, or {}",
            if op == Op::Polymul { "drop --b-spectrum" } else { "--op polymul" }
        );
    }
    let is_generated = settings.twiddles == Some(Twiddles::Generated);
    if is_generated && settings.arch == Some(Arch::Unrolled) {
        refuse!(
            "--twiddles generated replaces tables, and --arch unrolled has none; \
             use --arch stream or iterative, or --twiddles rom"
        );
    }
    if ring.n() > MAX_N && ring.open_bits().is_some() {
        refuse!(
            "n = {} is above {MAX_N}, the limit for the table that --q-bits fills; use --n {MAX_N}, or give --q",
            ring.n()
        );
    }
    if ring.n() > MAX_N && !is_generated {
        refuse!(
            "n = {} is above {MAX_N}, the limit for stored twiddles; add --twiddles generated",
            ring.n()
        );
    }
    Ok(())
}

/// Only a pipeline of products can add them up, or take b half-way.
pub fn checked_terms(op: Op, n: usize, settings: &Settings) -> Result<usize, Refusal> {
    let (terms, most) = (settings.terms.unwrap_or(1), MAX_TERMS.min(MAX_SUMMED_VALUES / n));
    if !(1..=most).contains(&terms) {
        refuse!(
            "--terms {terms} is not from 1 to {most}, the range for this n; --terms {} would work",
            terms.clamp(1, most)
        );
    }
    let flag = match settings.b_spectrum {
        _ if terms > 1 => "--terms",
        Some(true) => "--b-spectrum",
        _ => return Ok(terms),
    };
    match op {
        Op::Program => {
            refuse!("--op program does the work of {flag} with `mac` from `in`; drop {flag}")
        }
        Op::Polymul if settings.arch == Some(Arch::Iterative) => refuse!(
            "{flag} is for --arch stream and unrolled; an iterative core sums products of spectra \
             with `mac`, so use --op program"
        ),
        Op::Polymul => Ok(terms),
        Op::Ntt | Op::Intt => refuse!("{flag} is for --op polymul; drop it, or drop --op {op}"),
    }
}

pub fn checked_lanes(arch: Arch, n: usize, lanes: Option<usize>) -> Result<usize, Refusal> {
    match arch {
        Arch::Stream => checked_count("lanes", lanes.unwrap_or(2), n.min(MAX_LANES)),
        Arch::Iterative => checked_count("lanes", lanes.unwrap_or(1), n.min(MAX_LANES)),
        Arch::Unrolled if n > MAX_LANES => refuse!(
            "--arch unrolled is limited to n = {MAX_LANES}, and n is {n}; use --n {MAX_LANES}, or --arch stream"
        ),
        Arch::Unrolled => match lanes {
            Some(lanes) if lanes != n => refuse!(
                "--arch unrolled takes a whole polynomial each beat, and --lanes is {lanes}; use --lanes {n}, or --arch stream"
            ),
            _ => Ok(n),
        },
    }
}

/// For values of `width` bits.
pub fn checked_slot_bits(
    width: usize,
    lanes: usize,
    bits: Option<usize>,
) -> Result<usize, Refusal> {
    let (least, most) = (width.next_multiple_of(8), MAX_SLOT_BITS.min(MAX_PORT_BITS / lanes));
    let bits = bits.unwrap_or(least);
    if !bits.is_multiple_of(8) || !(least..=most).contains(&bits) {
        refuse!(
            "--slot-bits {bits} is not a multiple of 8 from {least} to {most}, the range for a q of {width} bits and \
             --lanes {lanes}; --slot-bits {} would work",
            bits.clamp(least, most).next_multiple_of(8)
        );
    }
    Ok(bits)
}

pub fn checked_butterflies(
    arch: Arch,
    n: usize,
    count: Option<usize>,
) -> Result<Option<usize>, Refusal> {
    match (arch, count) {
        (Arch::Iterative, _) => {
            checked_count("butterflies", count.unwrap_or(1), MAX_BUTTERFLIES.min(n / 2)).map(Some)
        }
        (_, None) => Ok(None),
        (_, Some(_)) => refuse!(
            "--butterflies is for --arch iterative; add that, or drop it (--lanes sets the width of --arch stream)"
        ),
    }
}

fn checked_count(flag: &str, count: usize, most: usize) -> Result<usize, Refusal> {
    if !count.is_power_of_two() || count > most {
        let nearest = 1usize << count.clamp(1, most).ilog2();
        refuse!(
            "--{flag} {count} is not a power of two from 1 to {most}, the range for this n and architecture; \
             --{flag} {nearest} would work"
        );
    }
    Ok(count)
}
