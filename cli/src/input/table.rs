//! Values in lines: plain text, CSV and its kin, and `$readmemh` files.

use super::{
    Layout, Radix,
    cells::{Cells, unquoted},
    number::looks_numeric,
};
use crate::failure::{Fault, quoted};
use regex::Regex;
use std::sync::LazyLock;

const DELIMITERS: [char; 3] = [',', ';', '|'];
/// How many fields of a line decide whether it is a heading.
const HEADING_FIELDS: usize = 1024;

pub fn read<'a>(text: &'a str, layout: &Layout, cells: &mut Cells<'a>) -> Result<(), Fault> {
    let is_blank = |line: &str| line.chars().all(|c| c.is_whitespace() || ",;|\"".contains(c));
    let mut lines = (1..).zip(text.lines()).filter(|(_, line)| !is_blank(line)).peekable();
    while let Some((number, line)) = lines.next() {
        if cells.all().is_empty() && is_heading(line, lines.peek().map(|next| next.1), layout) {
            cells.heading = Some(number);
            continue;
        }
        match layout.column {
            Some(column) => match column_of(line, column) {
                Some(cell) => cells.push(cell, number)?,
                None => return Err(Fault::at(number, format!("column {column} is empty"))),
            },
            None => read_row(line, number, layout, cells)?,
        }
        cells.end_row();
    }
    Ok(())
}

fn read_row<'a>(
    line: &'a str,
    number: usize,
    layout: &Layout,
    cells: &mut Cells<'a>,
) -> Result<(), Fault> {
    static COMMA_IN_NUMBER: LazyLock<Regex> = pattern!(r"[0-9],[0-9]");
    static OTHER_SEPARATOR: LazyLock<Regex> = pattern!(r#"[0-9][;|\t ]+[-+0-9]|"[-0-9]+,[0-9]"#);
    if !layout.flatten && COMMA_IN_NUMBER.is_match(line) && OTHER_SEPARATOR.is_match(line) {
        return Err(Fault::at(
            number,
            "a comma here may be a thousands separator or a decimal mark; \
             write digits alone, or add --flatten if every comma separates values",
        ));
    }
    let mut after_gap = false;
    for field in line.split(DELIMITERS).map(unquoted).skip_while(|field| field.is_empty()) {
        if after_gap && !field.is_empty() {
            return Err(Fault::at(number, format!("a value is missing before {}", quoted(field))));
        }
        after_gap = field.is_empty();
        field.split_ascii_whitespace().try_for_each(|word| cells.push(unquoted(word), number))?;
    }
    Ok(())
}

fn column_of(line: &str, column: usize) -> Option<&str> {
    let cell = match [';', '\t', ',', '|'].into_iter().find(|&mark| line.contains(mark)) {
        Some(mark) => {
            let mut in_quotes = false;
            let ends_cell = move |c: char| {
                in_quotes ^= c == '"';
                c == mark && !in_quotes
            };
            line.strip_prefix('|').unwrap_or(line).split(ends_cell).nth(column - 1)
        }
        None => line.split_ascii_whitespace().nth(column - 1),
    };
    cell.map(unquoted).filter(|cell| !cell.is_empty())
}

/// A title or a header row starts with a word, and is mostly words.
fn is_heading(line: &str, next: Option<&str>, layout: &Layout) -> bool {
    let is_number = |field: &str| looks_numeric(field, layout.radix);
    if is_pandas_header(line) && next.is_some_and(|next| !next.starts_with(DELIMITERS)) {
        return true;
    }
    if let Some(column) = layout.column {
        return !column_of(line, column).is_some_and(is_number);
    }
    let fields = line.split(|c: char| c.is_whitespace() || DELIMITERS.contains(&c));
    let fields = fields.map(|field| unquoted(field).trim_matches('"')).filter(|f| !f.is_empty());
    let numeric: Vec<bool> = fields.take(HEADING_FIELDS).map(is_number).collect();
    let numbers = numeric.iter().filter(|&&numeric| numeric).count();
    numeric.first() == Some(&false) && 2 * numbers <= numeric.len()
}

/// pandas names columns 0, 1, … and leaves the name of its index empty.
fn is_pandas_header(line: &str) -> bool {
    let names = line.strip_prefix(',').map(|names| names.split(',').enumerate());
    names.is_some_and(|mut names| names.all(|(index, name)| name.trim().parse() == Ok(index)))
}

/// The words of a `$readmemh` file. An `@address` must name the place that comes next anyway.
pub fn read_memory<'a>(text: &'a str, cells: &mut Cells<'a>) -> Result<(), Fault> {
    for (number, line) in (1..).zip(text.lines()) {
        for word in line.split([' ', '\t', '\u{c}', ',']).map(str::trim).filter(|w| !w.is_empty()) {
            let next = cells.all().len();
            match word.strip_prefix('@').map(|hex| super::number::parse(hex, Some(Radix::Hex))) {
                None => cells.push(word, number)?,
                Some(address) if address == Ok(next.into()) => {}
                Some(_) => {
                    let cause = "leaves a gap or goes back; the next address is";
                    return Err(Fault::at(number, format!("{} {cause} @{next:x}", quoted(word))));
                }
            }
        }
    }
    Ok(())
}
