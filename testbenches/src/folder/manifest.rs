//! NAME.json: what a core is, and which files were generated with it.

use crate::digest::sha256;
use itertools::Itertools;
use lcntt_hdl::{Core, CoreName, Design, Settings};
use serde_json::{Value, json};

const FORMAT: u64 = 1;
/// Opens the last line, which holds the digest of all the text before it.
pub(super) const SEAL: &str = "  \"manifest_sha256\": ";

/// One file of a generated folder.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GeneratedFile {
    /// Its name, with no folder.
    pub name: String,
    /// Its bytes.
    pub contents: Vec<u8>,
}

pub(super) fn file_name(name: &CoreName) -> String {
    format!("{name}.json")
}

/// A design's settings as JSON, in a manifest or a report.
pub fn design_json(design: &Design) -> Value {
    let Settings { q, psi, omega, inner_q, .. } = design.settings();
    let decimal = |values: Option<Vec<u64>>| Some(values?.iter().map(u64::to_string).collect_vec());
    let inner_psi = psi.as_ref().map(|psi| psi[0].to_string());
    let mut keys = json!({
        "n": design.ring().n(),
        "q": decimal(q),
        "psi": decimal(psi),
        "op": design.op().to_string(),
        "method": design.method().to_string(),
        "arch": design.arch().to_string(),
        "lanes": design.lanes(),
        "butterflies": design.butterflies(),
        "order": design.order().to_string(),
        "reduction": design.reduction().to_string(),
        "twiddles": design.twiddles().to_string(),
        "target": design.target().to_string(),
        "rom": design.rom().to_string(),
        "slot_bits": design.slot_bits(),
        "slots": design.slots(),
        "terms": design.terms(),
        "b_spectrum": design.b_spectrum(),
        "pipeline": design.pipeline().to_string(),
        "multiplier": design.multiplier_form().to_string(),
        "wrap": design.ring().wrap().to_string(),
        "omega": decimal(omega),
        "q_bits": design.q_bits(),
        "a_bits": design.a_bits(),
        "bus": design.bus().to_string(),
    });
    if let Some(inner_q) = inner_q {
        keys["inner_q"] = inner_q.to_string().into();
        keys["inner_psi"] = inner_psi.into();
        keys["b_slot_bits"] = design.b_slot_bits().into();
    }
    keys
}

/// The keys that describe the core.
pub(super) fn describe(core: &Core, name: &CoreName) -> Value {
    let mut keys = json!({
        "format": FORMAT,
        "generator": concat!("lcntt ", env!("CARGO_PKG_VERSION")),
        "top": name.as_str(),
    });
    for (key, value) in design_json(core.design()).as_object().into_iter().flatten() {
        keys[key] = value.clone();
    }
    keys["latency_cycles"] = core.latency_cycles().into();
    keys["interval_cycles"] = core.interval_cycles().into();
    if let Some(cycles) = core.modulus_cycles() {
        keys["modulus_cycles"] = cycles.into();
    }
    keys
}

/// A key a line, so that the long index maps do not bury the rest.
pub(super) fn manifest(core: &Core, name: &CoreName, files: &[GeneratedFile]) -> String {
    let mut keys = describe(core, name);
    keys["input_index_map"] = core.input_index_map().into();
    if core.design().b_spectrum() {
        keys["b_index_map"] = core.b_index_map().into();
    }
    keys["output_index_map"] = core.output_index_map().into();
    let lines = keys.as_object().into_iter().flatten();
    let lines = lines.map(|(key, value)| format!("  \"{key}\": {value},\n")).join("");
    let digests = files
        .iter()
        .map(|file| format!("    {}: \"{}\"", json!(file.name), sha256(&file.contents)))
        .join(",\n");
    sealed(&format!("{{\n{lines}  \"files\": {{\n{digests}\n  }},\n"))
}

pub(super) fn sealed(body: &str) -> String {
    format!("{body}{SEAL}\"{}\"\n}}\n", sha256(body.as_bytes()))
}
