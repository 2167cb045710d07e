//! The hardware's output frames, as whole values in the user's order.

use crate::{host_order::HostOrder, output::OutputFile};
use itertools::Itertools;
use lcntt_hdl::{Core, Design, Op};
use lcntt_sim::Basis;
use num_bigint::BigUint;
use std::io::{self, Write};

/// The most values of a frame that a report shows.
const MOST_SHOWN: usize = 32;
/// As many of a long frame of wide values.
const FEW_SHOWN: usize = 4;

/// A product or a transform takes a frame for each prime. What a program stores stays residues.
pub fn frames_per_result(design: &Design) -> usize {
    if design.op() == Op::Program { 1 } else { design.ring().q().len() }
}

pub struct Results<'a> {
    core: &'a Core,
    basis: Basis,
    order: HostOrder,
    /// The frames of the primes so far, in the operation that is coming out.
    residues: Vec<Vec<u64>>,
    first: Option<Vec<BigUint>>,
    has_more: bool,
    pub file: Option<OutputFile>,
}

impl<'a> Results<'a> {
    pub fn new(core: &'a Core, file: Option<OutputFile>) -> Self {
        let (basis, order) = (Basis::new(core.design().ring()), HostOrder::of_output(core));
        Self { core, basis, order, residues: vec![], first: None, has_more: false, file }
    }

    pub fn take(&mut self, frame: &[u64]) -> io::Result<()> {
        self.residues.push(self.order.to_host(frame));
        if self.residues.len() < frames_per_result(self.core.design()) {
            return Ok(());
        }
        let values = match &std::mem::take(&mut self.residues)[..] {
            [frame] => frame.iter().copied().map_into().collect(),
            frames => self.basis.combine(frames),
        };
        if let Some(file) = &mut self.file {
            values.iter().try_for_each(|value| writeln!(file, "{value}"))?;
        }
        self.has_more = self.first.is_some();
        self.first.get_or_insert(values);
        Ok(())
    }

    /// The report's row for the first result.
    pub fn row(&self) -> Option<(&'static str, String)> {
        let values = self.first.as_ref()?;
        let is_long = values.len() > MOST_SHOWN;
        let is_wide = values.iter().take(MOST_SHOWN).any(|value| value.bits() > 32);
        let shown = if is_long && is_wide { FEW_SHOWN } else { MOST_SHOWN };
        let mut text = values.iter().take(shown).join(",");
        if is_long {
            text += ",…";
        }
        let terms = values.iter().enumerate().filter(|(_, value)| **value != BigUint::ZERO);
        let op = self.core.design().op();
        if matches!(op, Op::Polymul | Op::Intt) && (1..=MOST_SHOWN).contains(&terms.clone().count())
        {
            text += &format!("\n{}", terms.rev().map(term).join(" + "));
        }
        if self.has_more || is_long {
            text += "\n(there is more; --out FILE writes it all)";
        }
        Some((
            if op == Op::Polymul && self.core.design().terms() == 1 { "product" } else { "result" },
            text,
        ))
    }
}

fn term((degree, value): (usize, &BigUint)) -> String {
    let factor = if degree > 0 && value.bits() == 1 { String::new() } else { value.to_string() };
    match degree {
        0 => factor,
        1 => format!("{factor}x"),
        _ => format!("{factor}x^{degree}"),
    }
}
