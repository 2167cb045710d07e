//! A design in words, for the reports.

use crate::output::counted;
use lcntt_hdl::{Bus, Core, Design, MultiplierForm, Op, Pipeline, Wrap};

/// `is_auto` says that nobody chose the reduction.
pub fn rows(design: &Design, is_auto: bool) -> Vec<(&'static str, String)> {
    let picked = if is_auto { " (picked by auto)" } else { "" };
    let unusual = [
        (design.multiplier_form() == MultiplierForm::FewDsp, ", with few DSP blocks"),
        (design.pipeline() == Pipeline::Deep, ", deeply pipelined"),
    ];
    let unusual: String = unusual.iter().filter(|it| it.0).map(|it| it.1).collect();
    let mut rows = vec![
        ("ring", ring_line(design)),
        ("core", core_line(design)),
        ("reduction", format!("{}{picked}, for {}{unusual}", design.reduction(), design.target())),
    ];
    if design.ring().has_pairs(0)
        && (matches!(design.op(), Op::Ntt | Op::Intt) || design.b_spectrum())
    {
        rows.push(("spectrum", "pairs of values, since q is 1 modulo n but not modulo 2n".into()));
    }
    rows
}

pub fn ring_line(design: &Design) -> String {
    let ring = design.ring();
    let (root, cyclic) = (ring.wrap().root_name(), ring.wrap() == Wrap::Cyclic);
    let moduli = match (ring.q(), ring.psi(), design.q_bits(), design.a_bits()) {
        (_, _, Some(bits), _) => format!("q of up to {bits} bits, set at run time"),
        ([q], [psi], _, Some(a_bits)) => {
            format!("q = 2^{}, {a_bits}-bit a, inner q = {q}, {root} = {psi}", design.value_bits())
        }
        ([q], [psi], ..) => format!("q = {q}, {root} = {psi}"),
        (q, ..) => format!("{} primes of up to {} bits", q.len(), ring.bits()),
    };
    format!("n = {}, {}{moduli}", ring.n(), if cyclic { "cyclic, " } else { "" })
}

pub fn core_line(design: &Design) -> String {
    let butterflies = design.butterflies().map(|count| counted(count, "butterfly") + ", ");
    let slots = design.slots().map(|count| counted(count, "slot") + ", ");
    format!(
        "{} {} {}, {}{}{}{}{}, {} order",
        design.arch(),
        design.method(),
        design.op(),
        if design.terms() > 1 { counted(design.terms(), "term") + ", " } else { String::new() },
        if design.b_spectrum() { "b a spectrum, " } else { "" },
        slots.unwrap_or_default(),
        butterflies.unwrap_or_default(),
        if design.bus() == Bus::AxiLite {
            "AXI4-Lite".into()
        } else {
            counted(design.lanes(), "lane")
        },
        design.order()
    )
}

/// The rows that give a core's latency and interval.
pub fn timing(core: &Core, latency: u64, interval: u64) -> Vec<(&'static str, String)> {
    let (design, products) = (core.design(), " from one such product to the next");
    let (of, between) = match design.op() {
        _ if design.q_bits().is_some() => {
            (" for modulus, then load, ntt, mul from in, intt and store", products)
        }
        Op::Program => (" for load, ntt, mul from in, intt and store", products),
        _ if design.terms() > 1 => (" from a sum's first term", " from sum to sum"),
        _ => ("", " from frame to frame"),
    };
    let change =
        core.modulus_cycles().map(|it| ("modulus", counted(it, "cycle") + " for each change"));
    let rows = [
        ("latency", counted(latency, "cycle") + of),
        ("interval", counted(interval, "cycle") + between),
    ];
    let bus = (design.bus() == Bus::AxiLite)
        .then(|| ("bus", "slower than that: those cycles are for one value a cycle".into()));
    rows.into_iter().chain(bus).chain(change).collect()
}
