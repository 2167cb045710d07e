//! Values in brackets: JSON, and arrays as Python, NumPy, C, Rust and Verilog write them.

use super::{
    Layout,
    cells::{Cells, has_any, unquoted},
};
use crate::{
    failure::{Fault, quoted},
    text_file::line_at,
};
use regex::Regex;
use std::{borrow::Cow, sync::LazyLock};

const MOST_LEVELS: usize = 8;

/// An opening bracket at the start of a line or after `=` or `:`, with a number first inside it.
static START: LazyLock<Regex> = pattern!(
    r#"(?m)(?:^|[=:])[ \t]*(?:(?:\w+\.)*(?:array|asarray|tensor|vector|list)\(\s*|vec!|&|')?(?<open>[\[{(])[\s\[{(]*["']?[-+−]?(?:[0-9]|(?i:nan|null|none|inf|infinity|n/a)\b)"#
);

pub fn is_array(text: &str) -> bool {
    has_any(text, "[{(") && START.is_match(text)
}

/// `text` without the casts around single values, and without NumPy's note of the shape.
pub fn without_casts(text: &str) -> Cow<'_, str> {
    static CAST: LazyLock<Regex> = pattern!(
        r"(?:(?:np|numpy)\.u?int[0-9]*|U?INT[0-9]+_C|mpz)\(([^()\n]*)\)|shape=\([0-9, ]*\)"
    );
    if text.contains('(') { CAST.replace_all(text, "$1") } else { text.into() }
}

pub fn read<'a>(text: &'a str, layout: &Layout, cells: &mut Cells<'a>) -> Result<(), Fault> {
    let (mut at, mut line) = (0, 1);
    let mut first_name = None;
    while let Some(open) = START.captures_at(text, at).and_then(|found| found.name("open")) {
        let before = &text[at..open.start()];
        check_between(before, line, at > 0)?;
        line += before.matches('\n').count();
        let name = name_of(before);
        let first = *first_name.get_or_insert(name);
        if first != name && !layout.flatten {
            let names = format!("{} and {}", quoted(first), quoted(name));
            let cause = "keep one in each file, or add --flatten to read them all as frames";
            return Err(Fault::at(line, format!("there are two arrays, {names}; {cause}")));
        }
        at = open.start() + read_list(&text[open.start()..], &mut line, layout, cells)?;
    }
    check_between(&text[at..], line, true)
}

/// The variable or the key that an array is given to, or nothing.
fn name_of(before: &str) -> &str {
    static NAME: LazyLock<Regex> =
        pattern!(r#"([A-Za-z_]\w*)["']?(?:\s*\[\w*\])*\s*(?::[^=:"]*)?[=:][^=:\n]*\n?[^=:\n]*$"#);
    NAME.captures(before).and_then(|found| found.get(1)).map_or("", |name| name.as_str())
}

/// The text around arrays may name them, but may neither compute with them nor hold values.
fn check_between(text: &str, line: usize, follows_array: bool) -> Result<(), Fault> {
    static OPERATOR: LazyLock<Regex> = pattern!(r"^(?:, *dtype=[\w.']+\))?[ \t)]*[-+*/%@.\[]");
    static VALUE: LazyLock<Regex> = pattern!(r"(?m)^[ \t,]*[-+\[]*[0-9]");
    let (found, cause) = match OPERATOR.find(text).filter(|_| follows_array) {
        Some(found) => (found, "the array is part of an expression; write out its values"),
        None => match VALUE.find(text) {
            Some(found) => (found, "there are values outside the brackets"),
            None => return Ok(()),
        },
    };
    Err(Fault::at(line + line_at(text, found.start()) - 1, cause))
}

/// Reads the list that `text` starts with, and returns its length in bytes.
fn read_list<'a>(
    text: &'a str,
    line: &mut usize,
    layout: &Layout,
    cells: &mut Cells<'a>,
) -> Result<usize, Fault> {
    static TOKEN: LazyLock<Regex> = pattern!(r"[\[\]{}(),;\n]|[^\[\]{}(),;\s]+");
    let opened_at = *line;
    let (mut depth, mut column, mut after_value) = (0usize, 0, false);
    for token in TOKEN.find_iter(text) {
        match token.as_str() {
            "\n" => *line += 1,
            "," if !after_value => {
                return Err(Fault::at(*line, "a value is missing before a comma"));
            }
            "," => after_value = false,
            mark @ ("[" | "{" | "(" | "]" | "}" | ")" | ";") => {
                if let Some(wanted) = layout.column.filter(|wanted| (1..*wanted).contains(&column))
                {
                    return Err(Fault::at(*line, format!("column {wanted} is empty")));
                }
                cells.end_row();
                column = 0;
                after_value = "]})".contains(mark);
                depth = depth + usize::from("[{(".contains(mark)) - usize::from(after_value);
                if depth > MOST_LEVELS {
                    return Err(Fault::at(
                        *line,
                        format!("the lists are more than {MOST_LEVELS} deep"),
                    ));
                }
                if depth == 0 {
                    return Ok(token.end());
                }
            }
            "'" => {}
            word => {
                let word = unquoted(word);
                if layout.radix.is_none() && is_octal_in_c(word) {
                    let cause = "is octal in C; add --radix dec or --radix hex to say what it is";
                    return Err(Fault::at(*line, format!("{} {cause}", quoted(word))));
                }
                column += 1;
                after_value = true;
                if layout.column.is_none_or(|wanted| wanted == column) {
                    cells.push(word, *line)?;
                }
            }
        }
    }
    Err(Fault::at(opened_at, "this bracket is never closed; the file may be cut short"))
}

fn is_octal_in_c(word: &str) -> bool {
    let word = word.trim_start_matches(['-', '+']);
    let digits = word.trim_start_matches('0').bytes().take_while(u8::is_ascii_digit).count();
    word.starts_with('0') && digits > 1
}
