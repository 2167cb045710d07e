//! `--config`: settings as TOML, or the manifest of a core.

use super::values::{choice, number, size, suggestion};
use crate::{
    failure::{Fault, Result, quoted},
    text_file::{self, line_at},
};
use itertools::Itertools;
use lcntt_hdl::{
    Arch, Bus, CoreName, Method, MultiplierForm, Op, Order, Pipeline, Preset, Reduction, Rom,
    Settings, Target, Twiddles, Wrap,
};
use regex::Regex;
use serde_json::Value;
use std::{collections::HashSet, path::Path};
use toml::de::{DeTable, DeValue};

/// Far above the largest manifest.
const MAX_FILE_MIB: u64 = 64;
const FORMAT: u64 = 1;

#[rustfmt::skip]
const KEYS: [&str; 28] = [
    "format", "name", "preset", "n", "q", "psi", "op", "method", "arch", "lanes", "butterflies",
    "order", "reduction", "twiddles", "target", "rom", "slot_bits", "slots", "terms",
    "b_spectrum", "pipeline", "multiplier", "wrap", "omega", "a_bits", "inner_q", "q_bits",
    "bus",
];
/// What a manifest says that follows from the settings.
#[rustfmt::skip]
const DERIVED_KEYS: [&str; 11] = [
    "generator", "latency_cycles", "interval_cycles", "input_index_map",
    "b_index_map", "output_index_map", "files", "manifest_sha256",
    "inner_psi", "b_slot_bits", "modulus_cycles",
];

#[derive(Debug, Default)]
pub struct Config {
    pub settings: Settings,
    pub name: Option<CoreName>,
    pub is_manifest: bool,
}

struct Entry {
    key: String,
    /// As it would be typed after the flag; `None` if it is no number, word, truth value or list of them.
    value: Option<String>,
    line: Option<usize>,
}

impl Config {
    pub fn read(path: &Path) -> Result<Self> {
        let text = text_file::read(path, MAX_FILE_MIB);
        text.and_then(|text| Self::parse(&text))
            .map_err(|fault| fault.in_file(text_file::name(path).display()))
    }

    fn parse(text: &str) -> Result<Self, Fault> {
        let is_json = text.trim_start().starts_with('{');
        let mut entries = if is_json { json_entries(text)? } else { toml_entries(text)? };
        // A later format may have other keys, so its number is the error to report.
        entries.sort_by_key(|entry| (entry.key != "format", entry.line));
        let is_manifest = is_json && entries.iter().any(|entry| entry.key == "top");
        let mut config = Self { is_manifest, ..Self::default() };
        let mut keys = HashSet::new();
        for Entry { key, value, line } in entries {
            // A key may be spelt as its flag is.
            let key = key.replace('-', "_");
            let key = if is_manifest && key == "top" { "name" } else { &key };
            if !keys.insert(key.to_string()) {
                return Err(Fault { line, cause: format!("{} is set twice", quoted(key)) });
            }
            let outcome = match value {
                _ if !KEYS.contains(&key) => {
                    Err(format!("the key {} is unknown; {}", quoted(key), suggestion(key, &KEYS)))
                }
                None => Err(format!("{key} takes a whole number, a word in quotes, or a list")),
                Some(value) => config.set(key, &value).map_err(|cause| format!("{key}: {cause}")),
            };
            outcome.map_err(|cause| Fault { line, cause })?;
        }
        // A manifest records its slot whether or not anyone chose it, and the usual one follows q.
        // Any JSON may have been cut from a manifest.
        let Settings { q, q_bits, slot_bits, .. } = &mut config.settings;
        let width = |q: &u64| Some(q.checked_sub(1)?.checked_ilog2()? as usize + 1);
        let widest = q_bits.or(q.iter().flatten().max().and_then(width));
        let usual = widest.and_then(|bits| bits.checked_next_multiple_of(8));
        slot_bits.take_if(|bits| is_json && Some(*bits) == usual);
        Ok(config)
    }

    fn set(&mut self, key: &str, text: &str) -> Result<(), String> {
        let settings = &mut self.settings;
        let text = text.trim();
        let numbers = || text.split(',').map(number).try_collect();
        match key {
            "name" => self.name = Some(CoreName::new(text).map_err(|why| why.to_string())?),
            "preset" => settings.preset = Some(choice(Preset::ALL, text)?),
            "n" => settings.n = Some(size(text)?),
            "q" => settings.q = Some(numbers()?),
            "psi" => settings.psi = Some(numbers()?),
            "op" => settings.op = Some(choice(Op::ALL, text)?),
            "method" => settings.method = Some(choice(Method::ALL, text)?),
            "arch" => settings.arch = Some(choice(Arch::ALL, text)?),
            "lanes" => settings.lanes = Some(size(text)?),
            "butterflies" => settings.butterflies = Some(size(text)?),
            "order" => settings.order = Some(choice(Order::ALL, text)?),
            "reduction" => settings.reduction = Some(choice(Reduction::ALL, text)?),
            "twiddles" => settings.twiddles = Some(choice(Twiddles::ALL, text)?),
            "target" => settings.target = Some(choice(Target::ALL, text)?),
            "pipeline" => settings.pipeline = Some(choice(Pipeline::ALL, text)?),
            "multiplier" => settings.multiplier = Some(choice(MultiplierForm::ALL, text)?),
            "rom" => settings.rom = Some(choice(Rom::ALL, text)?),
            "slot_bits" => settings.slot_bits = Some(size(text)?),
            "slots" => settings.slots = Some(size(text)?),
            "terms" => settings.terms = Some(size(text)?),
            "b_spectrum" => settings.b_spectrum = Some(choice(&[true, false], text)?),
            "bus" => settings.bus = Some(choice(Bus::ALL, text)?),
            "wrap" => settings.wrap = Some(choice(Wrap::ALL, text)?),
            "omega" => settings.omega = Some(numbers()?),
            "a_bits" => settings.a_bits = Some(size(text)?),
            "inner_q" => settings.inner_q = Some(number(text)?),
            "q_bits" => settings.q_bits = Some(size(text)?),
            _ if number(text)? == FORMAT => {}
            _ => return Err(format!("this lcntt reads format {FORMAT}, not {text}; update lcntt")),
        }
        Ok(())
    }
}

fn toml_entries(text: &str) -> Result<Vec<Entry>, Fault> {
    let table = DeTable::parse(text).map_err(|error| Fault {
        line: error.span().map(|span| line_at(text, span.start)),
        cause: format!("{}; a line of TOML is like arch = \"stream\"", error.message()),
    })?;
    let entry = |(key, value): (toml::Spanned<_>, toml::Spanned<DeValue>)| {
        let line = line_at(text, key.span().start);
        if value.get_ref().is_table() {
            return Err(Fault::at(line, "settings stand at the top, in no table or section"));
        }
        Ok(Entry { key: key.to_string(), value: toml_text(value.get_ref()), line: Some(line) })
    };
    table.into_inner().into_iter().take(KEYS.len() + 1).map(entry).collect()
}

fn toml_text(value: &DeValue) -> Option<String> {
    match value {
        DeValue::String(text) => Some(text.to_string()),
        // Read from its digits, since a prime may not fit in TOML's signed 64 bits.
        DeValue::Integer(integer) => Some(
            u128::from_str_radix(integer.as_str(), integer.radix())
                .map_or_else(|_| integer.to_string(), |value| value.to_string()),
        ),
        DeValue::Boolean(flag) => Some(flag.to_string()),
        DeValue::Array(items) => joined(items.iter().map(|item| toml_text(item.get_ref()))),
        _ => None,
    }
}

fn json_entries(text: &str) -> Result<Vec<Entry>, Fault> {
    let object: serde_json::Map<String, Value> = serde_json::from_str(text)
        .map_err(|error| Fault::at(error.line(), format!("it is not JSON: {error}")))?;
    let settings = object.iter().filter(|(key, _)| !DERIVED_KEYS.contains(&key.as_str()));
    let entry = |(key, value): (&String, &Value)| {
        // serde_json keeps no positions, and lets the last of two equal keys win.
        let pattern = Regex::new(&format!(r#""{}"\s*:"#, regex::escape(key)));
        let places = pattern.iter().flat_map(|pattern| pattern.find_iter(text));
        match places.take(2).map(|found| line_at(text, found.start())).collect_vec()[..] {
            [_, again] => Err(Fault::at(again, format!("{} is set twice", quoted(key)))),
            ref line => {
                Ok(Entry { key: key.clone(), value: json_text(value), line: line.first().copied() })
            }
        }
    };
    let is_set = |(key, value): &(&String, &Value)| !(value.is_null() && KEYS.contains(&&key[..]));
    settings.filter(is_set).take(KEYS.len() + 2).map(entry).collect()
}

fn json_text(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => Some(text.clone()),
        Value::Number(number) => Some(number.to_string()),
        Value::Bool(flag) => Some(flag.to_string()),
        Value::Array(items) => joined(items.iter().map(json_text)),
        _ => None,
    }
}

fn joined(items: impl Iterator<Item = Option<String>>) -> Option<String> {
    items.collect::<Option<Vec<_>>>().map(|items| items.join(","))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn primes_may_be_numbers_strings_or_lists() {
        for text in [
            "q = [18446744069414584321, 12289]",
            "q = [0xffff_ffff_0000_0001, \"0x3001\"] # two",
            "format = 1\nq = \"18446744069414584321, 12289\"",
            "{\"q\": [\"18446744069414584321\", 12289], \"butterflies\": null}",
        ] {
            let q = Config::parse(text).unwrap().settings.q;
            assert_eq!(q, Some(vec![0xffff_ffff_0000_0001, 12289]), "{text}");
        }
    }

    #[test]
    fn a_fault_is_named_with_its_line() {
        for (text, line, cause) in [
            ("n = 4\nlane = 2", 2, "did you mean `lanes`?"),
            ("N = 4", 1, "did you mean `n`?"),
            ("architecture = \"stream\"", 1, "did you mean `arch`?"),
            ("colour = 1", 1, "use one of format, name, preset"),
            ("\narch = \"iterativ\"", 2, "did you mean `iterative`?"),
            ("arch = stream", 1, "a line of TOML is like"),
            ("n = 4\nn = 8", 2, "duplicate"),
            ("q = 1.15E+18", 1, "whole number"),
            ("n = -4", 1, "not a count"),
            ("q = 18446744073709551629", 1, "not below 2^64"),
            ("[design]\nn = 4", 1, "no table"),
            ("novelty = 1\nformat = 2", 2, "reads format 1"),
            ("name = \"module\"", 1, "keyword"),
            ("{\"n\": 4,\n\"metod\": \"lc\"}", 2, "did you mean `method`?"),
            ("{\"n\": 4,\n\"n\": 8}", 2, "set twice"),
            ("{\"q\": 1.15e18}", 1, "whole number"),
            ("{\"n\": 4,\n", 2, "not JSON"),
        ] {
            let fault = Config::parse(text).expect_err(text);
            assert!(fault.line == Some(line) && fault.cause.contains(cause), "{text}: {fault:?}");
        }
    }
}
