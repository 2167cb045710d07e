//! The values of settings, read the same way from a flag and from a file.

use crate::failure::quoted;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use itertools::Itertools;
use std::{fmt::Display, num::IntErrorKind};

/// A whole number, in decimal or after `0x`.
pub fn number(text: &str) -> Result<u64, String> {
    let digits = text.trim().replace('_', "");
    let parsed = match digits.strip_prefix("0x").or(digits.strip_prefix("0X")) {
        Some(hex) => u64::from_str_radix(hex, 16),
        None => digits.parse(),
    };
    parsed.map_err(|error| match error.kind() {
        IntErrorKind::PosOverflow => format!(
            "{} is not below 2^64; a wider modulus is a list of primes, such as \
             --q 0xffffee001,0xffffc4001",
            quoted(text)
        ),
        _ => format!("{} is not a whole number such as 4096 or 0x3001", quoted(text)),
    })
}

pub fn size(text: &str) -> Result<usize, String> {
    let size = number(text).ok().and_then(|number| number.try_into().ok());
    size.ok_or_else(|| format!("{} is not a count such as 4 or 1024", quoted(text)))
}

pub fn positive(text: &str) -> Result<usize, String> {
    size(text).and_then(|size| if size > 0 { Ok(size) } else { Err("give 1 or more".into()) })
}

/// The one of `all` that is spelt `text`.
pub fn choice<T: Copy + Display>(all: &[T], text: &str) -> Result<T, String> {
    let found = all.iter().find(|value| value.to_string().eq_ignore_ascii_case(text));
    found.copied().ok_or_else(|| {
        let names = all.iter().map(T::to_string).collect_vec();
        format!("{} is unknown; {}", quoted(text), suggestion(text, &names))
    })
}

/// As [`choice`], with the values listed in the help and in completions.
pub fn one_of<T>(all: &'static [T]) -> impl TypedValueParser<Value = T>
where
    T: Copy + Display + Into<&'static str> + Send + Sync,
{
    PossibleValuesParser::new(all.iter().map(|&value| value.into()))
        .try_map(move |text| choice(all, &text))
}

/// The name that `text` is a slip for, or else all of them.
pub fn suggestion(text: &str, names: &[impl AsRef<str>]) -> String {
    let text: String = text.trim_start_matches('-').to_lowercase().chars().take(40).collect();
    let names = names.iter().map(AsRef::as_ref);
    let scored = names.clone().map(|name| (strsim::jaro_winkler(&text, name), name));
    match scored.filter(|(score, _)| *score > 0.8).max_by(|a, b| a.0.total_cmp(&b.0)) {
        Some((_, name)) => format!("did you mean `{name}`?"),
        None => format!("use one of {}", names.format(", ")),
    }
}
