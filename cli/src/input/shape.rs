//! Whether the cells of a file, read in order, are whole frames and nothing else.

use super::{
    cells::{Cell, Cells},
    number::looks_numeric,
    request::Request,
};
use crate::{failure::Fault, output::counted};
use itertools::Itertools;

const SETTLE: &str = "add --column K to read column K alone, or --flatten to read row after row";

/// Refuses rows that can be read in more than one way. `len` words make whole frames.
pub fn check_rows(cells: &Cells, len: usize, is_array: bool, is_csv: bool) -> Result<(), Fault> {
    let rows = cells.rows();
    let count = rows.clone().count();
    let Some(wide) = rows.clone().find(|row| row.len() > 1).filter(|_| count > 1) else {
        return Ok(());
    };
    let fault = |row: &[Cell], cause: String| Err(Fault::at(row[0].line(), cause));
    let without_index = cells.all().len() - count;
    if without_index.is_multiple_of(len) && counts_up(rows.clone().map(|row| &row[0]), len) {
        let cause = "the first column counts the rows, so it looks like an index";
        return fault(wide, format!("{cause}; remove it, or {SETTLE}"));
    }
    let names_columns = wide.iter().enumerate().all(|(index, cell)| cell.text.parse() == Ok(index));
    if is_csv && cells.headings.is_empty() && names_columns && wide[0].line() == 1 {
        let cause = "this row counts the columns, so it looks like a header";
        return fault(wide, format!("{cause}; remove it, or add --flatten if it holds values"));
    }
    match rows.clone().find(|row| !row.len().is_multiple_of(len)) {
        Some(_) if count.is_multiple_of(len) && cells.all().len() != count => fault(
            wide,
            format!(
                "{count} rows would do for frames of {len} values, but this one holds {}, \
                 which may be columns, or one number with separators in it; {SETTLE}",
                wide.len()
            ),
        ),
        Some(row) if is_array && !rows.map(<[Cell]>::len).all_equal() => fault(
            row,
            format!("this list holds {}, and a frame has {len}", counted(row.len(), "value")),
        ),
        _ => Ok(()),
    }
}

/// Whether `column` is 0, 1, 2, … or 1, 2, 3, …, running on or starting again with each frame.
fn counts_up<'a>(column: impl Iterator<Item = &'a Cell<'a>> + Clone, len: usize) -> bool {
    [0, 1].into_iter().cartesian_product([len, usize::MAX]).any(|(start, period)| {
        column.clone().enumerate().all(|(row, cell)| cell.text.parse() == Ok(start + row % period))
    })
}

/// Refuses a `count` of values that makes no whole frames.
pub fn check_count(cells: &Cells, count: usize, request: &Request) -> Result<(), Fault> {
    let Request { len, ref layout, frame_moduli, .. } = *request;
    let heading = cells.headings.last();
    let heading = heading.map(|(line, _)| format!(" (line {line} was read as a heading)"));
    let heading = heading.unwrap_or_default();
    let Some(last) = cells.all().last() else {
        return Err(Fault::whole(match layout.column {
            Some(column) => format!("column {column} holds no values"),
            None => format!("it holds no values{heading}"),
        }));
    };
    if let Some(line) =
        cells.empty_cell.filter(|&line| line < last.line() && !count.is_multiple_of(len))
    {
        return Err(Fault::at(
            line,
            "this cell is empty, and a value is missing; write 0 if it is zero",
        ));
    }
    let has_number = |&(_, heading): &(usize, &str)| {
        heading.split_whitespace().any(|word| looks_numeric(word, None))
    };
    let (values, advice) = match count {
        _ if count.is_multiple_of(len) || layout.pad && count < len => return Ok(()),
        _ if count < len && frame_moduli.len() > 1 => ("too few values", "check --n"),
        _ if count + 1 == len && cells.headings.last().is_some_and(has_number) => {
            ("too few values", "if that line holds a value, write it alone; if not, add --pad")
        }
        _ if count < len => {
            ("too few values", "add --pad to fill the frame with zeros, or check --n")
        }
        _ if count % len == 1 => {
            ("one value too many", "if the first is a count or a column's name, remove it")
        }
        _ => ("the last frame is not whole", "check --n, and that the file is not cut short"),
    };
    let are = if count == 1 { "is" } else { "are" };
    let cause = format!("{values}: there {are} {count}{heading}, and a frame has {len}; {advice}");
    Err(Fault::at(last.line(), cause))
}

/// Refuses long decimals that a spreadsheet has cut to the 15 digits it keeps.
pub fn check_precision(cells: &Cells) -> Result<(), Fault> {
    const KEPT: usize = 15;
    /// Whole values end in so many zeros by chance once in a million files.
    const TELLING_ZEROS: usize = 6;
    let long = cells.all().iter().map(|cell| (cell, cell.text.trim_start_matches(['-', '0'])));
    let long = long.filter(|(_, digits)| {
        digits.len() > KEPT && digits.bytes().all(|digit| digit.is_ascii_digit())
    });
    let significant = |digits: &str| digits.trim_end_matches('0').len();
    if long.clone().any(|(_, digits)| significant(digits) > KEPT) {
        return Ok(());
    }
    let mut cut = long.filter(|(_, digits)| significant(digits) >= KEPT - 2);
    let zeros: usize = cut.clone().map(|(_, digits)| digits.len() - KEPT).sum();
    match cut.next().filter(|_| zeros >= TELLING_ZEROS) {
        None => Ok(()),
        Some((cell, _)) => Err(cell.fault(format!(
            "and every other long value has only zeros after {KEPT} digits, as a spreadsheet \
             rounds them; add --radix dec if they are exact"
        ))),
    }
}
