//! The engines against each other, and the cores on the engines.

mod agreement;
mod caught_faults;
#[path = "../faults/mod.rs"]
mod faults;
mod interpreter;
mod lockstep;
mod random_circuits;
mod random_netlist;
mod rust_hdl_export;
mod sweep;
mod waveforms;

use lcntt_hdl::{Arch, Core, Design, Settings};

/// A multiplier by the default method.
fn core(n: usize, q: &[u64], arch: Arch) -> Core {
    let mut settings = Settings::default();
    (settings.n, settings.q, settings.arch) = (Some(n), Some(q.to_vec()), Some(arch));
    Core::new(&Design::new(&settings).unwrap())
}
