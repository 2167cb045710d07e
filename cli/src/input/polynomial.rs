//! A polynomial written as a sum of terms, such as `x^3+3x^2+4x+2`.

use super::number;
use crate::failure::quoted;
use num_bigint::BigInt;
use regex::Regex;
use std::{collections::BTreeMap, sync::LazyLock};

static TERM: LazyLock<Regex> = pattern!(
    r"^\s*(?<sign>[-+−])?\s*(?<factor>0[xX][0-9a-fA-F]+|[0-9]+)?\s*(?<x>[*·]?\s*[xX](?:\s*(?:\^|\*\*)\s*(?<degree>[0-9]+)|(?<raised>[⁰¹²³⁴⁵⁶⁷⁸⁹]+))?)?\s*"
);

/// Whether `text` is meant as a polynomial: it has an x that is no part of a word or of `0x1f`.
pub fn is_polynomial(text: &str) -> bool {
    static VARIABLE: LazyLock<Regex> = pattern!(r"[xX](?:[-+−^*\s⁰¹²³⁴⁵⁶⁷⁸⁹]|$)");
    static SHAPE: LazyLock<Regex> = pattern!(r"^(?:0[xX][0-9a-fA-F]+|[-+−*·^xX0-9\s⁰¹²³⁴⁵⁶⁷⁸⁹])+$");
    VARIABLE.is_match(text) && SHAPE.is_match(text)
}

/// The coefficient of each degree that `text` names, all below `n`.
pub fn parse(text: &str, n: usize) -> Result<BTreeMap<usize, BigInt>, String> {
    let mut terms = BTreeMap::new();
    let mut rest = text.trim();
    while !rest.is_empty() {
        let term = TERM.captures(rest).filter(|term| {
            (term.name("sign").is_some() || terms.is_empty())
                && (term.name("factor").is_some() || term.name("x").is_some())
        });
        let Some(term) = term else {
            return Err(format!("{} is no term of a polynomial such as 3x^2+4x-2", quoted(rest)));
        };
        let part = |name| term.name(name).map(|found| found.as_str());
        let degree = match (part("degree"), part("raised")) {
            (Some(digits), _) => digits.parse().ok(),
            (_, Some(raised)) => raised.chars().try_fold(0usize, |degree, digit| {
                degree.checked_mul(10)?.checked_add("⁰¹²³⁴⁵⁶⁷⁸⁹".chars().position(|c| c == digit)?)
            }),
            _ => Some(usize::from(part("x").is_some())),
        };
        let Some(degree) = degree.filter(|&degree| degree < n) else {
            return Err(format!("the degree of {} is not below n = {n}", quoted(term[0].trim())));
        };
        let signed = [part("sign").unwrap_or(""), part("factor").unwrap_or("1")].concat();
        if terms.insert(degree, number::parse(&signed, None)?).is_some() {
            return Err(format!("there are two terms of degree {degree}"));
        }
        rest = &rest[term[0].len()..];
    }
    Ok(terms)
}
