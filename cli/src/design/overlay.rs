//! Flags over a file's settings. What followed from a setting in the file goes when a flag replaces that.

use itertools::Itertools;
use lcntt_hdl::{Arch, Op, Preset, Settings};

/// n and the primes, whether they are given or come from the preset.
pub fn ring_of(settings: &Settings) -> (Option<usize>, Option<&[u64]>) {
    let preset = settings.preset;
    (settings.n.or(preset.map(Preset::n)), settings.q.as_deref().or(preset.map(Preset::q)))
}

pub fn overlay(flags: Settings, mut file: Settings, is_manifest: bool) -> Settings {
    let before = file.clone();
    if flags.preset.is_some() || flags.q_bits.is_some() {
        (file.preset, file.q) = (None, None);
        file.n.take_if(|_| flags.preset.is_some());
        // A manifest records an order whether or not anyone chose it.
        file.order.take_if(|_| is_manifest);
    }
    file.q_bits.take_if(|_| flags.preset.is_some() || flags.q.is_some());
    let mut settings = flags.clone();
    (settings.preset, settings.n) = (flags.preset.or(file.preset), flags.n.or(file.n));
    (settings.q, settings.q_bits) = (flags.q.or(file.q.take()), flags.q_bits.or(file.q_bits));
    if is_manifest && before.q_bits.is_some() != settings.q_bits.is_some() {
        (file.reduction, file.twiddles) = (None, None);
        file.op.take_if(|_| settings.q_bits.is_some());
    }
    settings.op = flags.op.or(file.op);
    if is_program(&before) != is_program(&settings) {
        drop_for_another_engine(&mut file, &before, is_manifest);
    }
    settings.bus = flags.bus.or(file.bus);
    if is_manifest && settings.bus.unwrap_or_default() != before.bus.unwrap_or_default() {
        (file.lanes, file.slot_bits) = (None, None);
    }
    settings.wrap = flags.wrap.or(file.wrap);
    settings.method = flags.method.or(file.method);
    settings.arch = flags.arch.or(file.arch);
    settings.order = flags.order.or(file.order);
    settings.reduction = flags.reduction.or(file.reduction);
    settings.multiplier = flags.multiplier.or(file.multiplier);
    settings.pipeline = flags.pipeline.or(file.pipeline);
    settings.twiddles = flags.twiddles.or(file.twiddles);
    settings.target = flags.target.or(file.target);
    settings.rom = flags.rom.or(file.rom);
    settings.slot_bits = flags.slot_bits.or(file.slot_bits);
    settings.slots = flags.slots.or(file.slots);
    let multiplies = flags.op.is_none_or(|op| op == Op::Polymul) && flags.q_bits.is_none();
    settings.terms = flags.terms.or(file.terms.filter(|_| multiplies));
    settings.b_spectrum = flags.b_spectrum.or(file.b_spectrum.filter(|_| multiplies));

    let ((old_n, old_q), (n, q)) = (ring_of(&before), ring_of(&settings));
    let (new_n, new_q) = (old_n.is_some() && old_n != n, old_q.is_some() && old_q != q);
    let stays_a_power = q.is_some_and(|q| q.iter().all(|q| q.is_power_of_two())) && !is_manifest;
    settings.a_bits = flags.a_bits.or(file.a_bits.filter(|_| !new_q || stays_a_power));
    let new_ring =
        new_n || new_q || before.wrap.unwrap_or_default() != settings.wrap.unwrap_or_default();
    let new_bound = new_ring
        || settings.a_bits != before.a_bits
        || settings.terms.unwrap_or(1) != before.terms.unwrap_or(1);
    settings.inner_q =
        flags.inner_q.or(file.inner_q.filter(|_| !(new_q || is_manifest && new_bound)));
    let keeps_roots = !new_ring && (before.inner_q.is_none() || settings.inner_q == before.inner_q);
    settings.psi = flags.psi.or(file.psi.filter(|_| keeps_roots));
    settings.omega = flags.omega.or(file.omega.filter(|_| keeps_roots));

    let new_arch = file.arch.is_some() && settings.arch != file.arch;
    let is_unrolled = [file.arch, settings.arch].contains(&Some(Arch::Unrolled));
    let keeps_lanes = !(is_unrolled && (new_arch || new_n) || is_manifest && new_arch);
    settings.lanes = flags.lanes.or(file.lanes.filter(|_| keeps_lanes));
    settings.butterflies = flags.butterflies.or(file.butterflies.filter(|_| !new_arch));
    settings
}

fn is_program(settings: &Settings) -> bool {
    let usual = settings.q_bits.map(|_| Op::Program).or(settings.preset.map(Preset::op));
    settings.op.or(usual) == Some(Op::Program)
}

/// For a change to a program core, or from one.
fn drop_for_another_engine(file: &mut Settings, before: &Settings, is_manifest: bool) {
    if is_program(before) {
        (file.slots, file.bus) = (None, None);
    }
    // A manifest records these whether or not anyone chose them.
    if is_manifest {
        (file.method, file.order, file.reduction, file.lanes) = (None, None, None, None);
        // Beside a prime with pairs, another's root has a different order in a program core.
        let is_complete = |q: &u64| {
            before.n.is_some_and(|n| q.checked_rem((n as u64).wrapping_mul(2)) == Some(1))
        };
        file.psi.take_if(|_| !before.q.iter().flatten().map(is_complete).all_equal());
        file.arch = file.arch.filter(|&arch| arch == Arch::Iterative);
    }
}
