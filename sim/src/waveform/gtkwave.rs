//! A GTKWave save file: the ports and then each stage, as groups.

use super::{
    request::{CYCLE_NS, TOP_NAME, Waveform},
    selection::Selection,
};
use crate::Error;
use itertools::Itertools;
use lcntt_engine::flat::{Flat, TOP, Wire};
use lcntt_hdl::Core;
use lcntt_hdl::internal::Internals;
use std::path::Path;

// GTKWave's trace flags, in hexadecimal. They hold for the lines that follow.
const BINARY: &str = "@28";
const DECIMAL: &str = "@24";
const GROUP_START: &str = "@800200";
const GROUP_END: &str = "@1000200";

impl Waveform<'_> {
    /// A GTKWave save file for this waveform of `core`, to stand beside its file `file_name`.
    /// It shows the ports and then each stage as a group, in decimal.
    pub fn gtkwave_save(&self, core: &Core, file_name: &str) -> Result<String, Error> {
        save_file(core, self, file_name)
    }
}

fn save_file(core: &Core, waveform: &Waveform, file_name: &str) -> Result<String, Error> {
    let (netlist, flat) = (core.netlist(), Flat::new(core.netlist()));
    let selection = Selection::new(&flat, waveform)?;
    let mut lines = vec!["[*] Written by lcntt".to_string()];
    // The format has no way to escape; without the line, the waveform is named on the command line.
    if !file_name.contains(|c: char| c == '"' || c.is_control()) {
        lines.push(format!("[dumpfile] \"./{file_name}\""));
        // With this, GTKWave looks beside the save file, and not in the working folder.
        let own_name = Path::new(file_name).with_extension("gtkw");
        lines.push(format!("[savefile] \"./{}\"", own_name.display()));
    }
    lines.push(format!("[timestart] {}", waveform.cycles.start.saturating_mul(CYCLE_NS)));
    // The zoom, a power of two at which a cycle has room for a residue's digits, and no marker.
    let pixels = 20.0 + 2.7 * core.design().ring().bits() as f64;
    lines.push(format!("*{:.6} -1", (pixels / 2000.0).log2()));
    lines.push(format!("[treeopen] {TOP_NAME}."));

    let mut group = |title: &str, signals: Vec<(&str, usize)>| {
        if signals.is_empty() {
            return;
        }
        lines.extend([GROUP_START.into(), format!("-{title}")]);
        for (path, width) in signals {
            lines.extend(match width {
                1 => [BINARY.into(), format!("{TOP_NAME}.{path}")],
                _ => [DECIMAL.into(), format!("{TOP_NAME}.{path}[{}:0]", width - 1)],
            });
        }
        lines.extend([GROUP_END.into(), format!("-{title}")]);
    };
    group("clock", vec![("clk", 1), ("rst", 1)]);
    let streams =
        netlist.ports.iter().chunk_by(|port| port.name.rsplit_once('_').map(|name| name.0));
    for (stream, ports) in &streams {
        let lanes = ports.flat_map(|port| {
            port.lanes.iter().map(|&signal| match &netlist.top().signals[signal].name {
                name if *name == port.name => (name.as_str(), port.lanes.len() * port.slot_bits),
                name => (name.as_str(), flat.width(Wire { scope: TOP, signal })),
            })
        });
        group(stream.unwrap_or_default(), lanes.collect());
    }
    for tap in core.taps() {
        let mut checkpoints = tap.runs.iter().filter_map(|run| run.checkpoint).unique();
        let title = match (checkpoints.next(), checkpoints.next_back()) {
            (Some(first), Some(last)) => format!("{first} to {last}"),
            (Some(only), None) => only.to_string(),
            (None, _) => "results".into(),
        };
        let mut signals = vec![];
        for path in tap.valid.iter().chain(&tap.lanes) {
            let wire = flat.wire(path)?;
            signals
                .extend(selection.records(&flat, wire).then(|| (path.as_str(), flat.width(wire))));
        }
        group(&title, signals);
    }
    Ok(lines.join("\n") + "\n")
}
