//! Values in lines: plain text, CSV and its kin, and `$readmemh` files.

use super::{
    Layout, Radix,
    cells::{Cells, unquoted},
    number::{self, looks_numeric},
};
use crate::failure::{Fault, quoted};
use itertools::Itertools;
use regex::Regex;
use std::sync::LazyLock;

const DELIMITERS: [char; 3] = [',', ';', '|'];
/// How many fields of a line decide whether it is a heading.
const HEADING_FIELDS: usize = 1024;
/// The most lines of titles and headers.
const HEADING_LINES: usize = 100;

pub fn read<'a>(text: &'a str, layout: &Layout, cells: &mut Cells<'a>) -> Result<(), Fault> {
    let is_blank = |line: &str| line.chars().all(|c| c.is_whitespace() || ",;|\"".contains(c));
    let mut lines = (1..).zip(text.lines()).filter(|(_, line)| !is_blank(line)).peekable();
    let mut headings = 0;
    while let Some((number, line)) = lines.next() {
        if cells.all().is_empty()
            && headings < HEADING_LINES
            && is_heading(line, lines.peek().map(|next| next.1), layout)
        {
            if layout.column.is_none() && !layout.flatten {
                check_header_order(line, number)?;
            }
            cells.heading = Some(number);
            headings += 1;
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

/// Refuses a header such as `x^3,x^2,x^1,x^0`, whose columns would be read in the wrong order.
fn check_header_order(line: &str, number: usize) -> Result<(), Fault> {
    static INDEXED: LazyLock<Regex> = pattern!(r"^([^0-9]+)([0-9]{1,9})[^0-9]*$");
    let names = line.split([',', ';', '|', '\t', ' ']).filter_map(|name| INDEXED.captures(name));
    let names = names
        .map(|name| name.extract())
        .map(|(all, [stem, index])| (all, stem, index.parse::<u32>().ok()));
    match names.tuple_windows().find(|(a, b)| a.1 == b.1 && a.2 > b.2) {
        None => Ok(()),
        Some((first, second)) => Err(Fault::at(
            number,
            format!(
                "the column {} comes before {}, but values go from the lowest degree up; \
                 sort the columns, or add --flatten to read them as they stand",
                quoted(first.0),
                quoted(second.0)
            ),
        )),
    }
}

/// The column, counted from 1, that a header among the first lines of `text` calls `name`.
pub fn find_column(text: &str, name: &str) -> Result<usize, Fault> {
    let in_line = |line| {
        let is_named = |cell: &str| cell.eq_ignore_ascii_case(name);
        (1..=HEADING_FIELDS).find(|&column| column_of(line, column).is_some_and(is_named))
    };
    let mut lines =
        text.lines().filter(|line| line.contains(char::is_alphabetic)).take(HEADING_LINES);
    lines.find_map(in_line).ok_or_else(|| {
        Fault::whole(format!("no header names a column {}; give its number", quoted(name)))
    })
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
        if field.starts_with(char::is_alphabetic)
            && field != line.trim()
            && !looks_numeric(field, layout.radix)
            && number::parse(field, Some(Radix::Hex)).is_err()
        {
            let cause = "is not a value; if it is in a column of its own, add --column K";
            return Err(Fault::at(number, format!("{} {cause}", quoted(field))));
        }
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
            match word.strip_prefix('@').map(|hex| number::parse(hex, Some(Radix::Hex))) {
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
