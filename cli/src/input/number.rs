//! One integer, as programming languages and spreadsheets spell it.

use super::Radix;
use crate::failure::quoted;
use num_bigint::{BigInt, BigUint, Sign};
use regex::Regex;
use std::sync::LazyLock;

/// More than the largest RNS modulus takes in any radix.
const MAX_CHARACTERS: usize = 2100;

const MISSING: [&str; 7] = ["nan", "na", "n/a", "null", "none", "inf", "infinity"];

static INTEGER: LazyLock<Regex> = pattern!(
    r"(?i-u)^(?:(0x|[0-9]*'h)([0-9a-f][0-9a-f_]*)|(0b|[0-9]*'b)([01][01_]*)|([0-9]*'d|)([0-9][0-9_]*))(?:[ui](?:8|16|32|64|128|size)|u?l{0,2}|l{1,2}u)$"
);
static FLOAT: LazyLock<Regex> = pattern!(r"^([0-9]+)(?:\.([0-9]*))?(?:[eE]([+-]?[0-9]{1,4}))?$");

/// Whether `text` starts as a number does, or stands for one that is missing, and so is no word of
/// a heading.
pub fn looks_numeric(text: &str, radix: Option<Radix>) -> bool {
    let digits = split_sign(text).1;
    digits.trim_start_matches('.').starts_with(|c: char| c.is_numeric() || c == '#')
        || MISSING.iter().any(|word| word.eq_ignore_ascii_case(digits))
        || radix == Some(Radix::Hex) && bare_hex(digits).is_some()
}

/// The value of `text`, or why it has none that is certain.
pub fn parse(text: &str, radix: Option<Radix>) -> Result<BigInt, String> {
    let (sign, digits) = split_sign(text);
    let magnitude = match radix {
        _ if text.len() > MAX_CHARACTERS => Err("is longer than any coefficient"),
        Some(Radix::Hex) => {
            let bare = ["0x", "0X"].iter().find_map(|prefix| digits.strip_prefix(prefix));
            bare_hex(bare.unwrap_or(digits)).ok_or("is not a hexadecimal number")
        }
        _ => integer(digits).map_or_else(|| whole_float(digits), Ok),
    };
    magnitude
        .map(|magnitude| BigInt::from_biguint(sign, magnitude))
        .map_err(|cause| format!("{} {cause}", quoted(text)))
}

fn split_sign(text: &str) -> (Sign, &str) {
    match text.strip_prefix(['-', '−', '–']) {
        Some(rest) => (Sign::Minus, rest),
        None => (Sign::Plus, text.strip_prefix('+').unwrap_or(text)),
    }
}

fn bare_hex(digits: &str) -> Option<BigUint> {
    BigUint::parse_bytes(digits.as_bytes(), 16).filter(|_| !digits.starts_with('+'))
}

fn integer(text: &str) -> Option<BigUint> {
    if text.bytes().all(|byte| byte.is_ascii_digit()) {
        let word = text.parse::<u64>().ok().map(BigUint::from);
        return word.or_else(|| BigUint::parse_bytes(text.as_bytes(), 10));
    }
    let parts = INTEGER.captures(text)?;
    let digits =
        |(group, radix)| BigUint::parse_bytes(parts.get(group)?.as_str().as_bytes(), radix);
    [(2, 16), (4, 2), (6, 10)].into_iter().find_map(digits)
}

/// A float is taken only if it shows every digit of a whole number that a double holds exactly.
fn whole_float(text: &str) -> Result<BigUint, &'static str> {
    const ROUNDED: &str = "has been rounded, as spreadsheets and floating point do; \
                           write the values again as integers, or format the cells as text";
    if bare_hex(text).is_some() {
        return Err("is not a decimal number; if the values are hexadecimal, add --radix hex");
    }
    if text.contains("...") || text.contains('…') {
        return Err("stands for values that were left out when the array was printed");
    }
    let parts = FLOAT.captures(text).ok_or("is not an integer")?;
    let (whole, fraction) = (&parts[1], parts.get(2).map_or("", |digits| digits.as_str()));
    let exponent: Option<isize> = parts.get(3).and_then(|digits| digits.as_str().parse().ok());
    if exponent.is_none() && fraction.len() == 3 && whole.len() <= 3 && !whole.starts_with('0') {
        return Err("may hold a thousands separator or a decimal point; write digits alone");
    }
    let digits = format!("0{whole}{fraction}");
    let point = (1 + whole.len()).saturating_add_signed(exponent.unwrap_or(0)).max(1);
    match digits.split_at_checked(point) {
        None => Err(ROUNDED),
        Some((_, rest)) if rest.bytes().any(|digit| digit != b'0') => Err("is not an integer"),
        Some((units, _)) => integer(units).filter(|value| value.bits() <= 53).ok_or(ROUNDED),
    }
}
