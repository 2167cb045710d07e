//! The lines that MATLAB and Octave put around the values that they display.

use crate::{
    failure::Fault,
    input::{
        cells::{Cell, Cells},
        layout::Layout,
    },
    output::counted,
};
use regex::Regex;
use std::sync::LazyLock;

/// A line such as `1×4 uint16 row vector`.
pub fn is_size(line: &str) -> bool {
    static SIZE: LazyLock<Regex> =
        pattern!(r"^\s*[0-9]+[x×][0-9]+ [a-z][a-z0-9 ]* (?:vector|matrix|array)\s*$");
    SIZE.is_match(line)
}

/// The power of ten in a line such as `1.0e+03 *`.
pub fn scale(line: &str) -> Option<u8> {
    line.trim().strip_prefix("1.0e+")?.strip_suffix('*')?.trim().parse().ok()
}

/// The first and the last column that a line such as `Columns 9 through 16` names.
fn columns(line: &str) -> Option<(usize, usize)> {
    let rest = line.trim().trim_end_matches(':').strip_prefix("Column")?;
    match rest.split_whitespace().take(5).collect::<Vec<_>>()[..] {
        [only] => only.parse().ok().map(|only| (only, only)),
        ["s", first, "through" | "and", last] => first.parse().ok().zip(last.parse().ok()),
        _ => None,
    }
}

pub fn starts_blocks(line: &str) -> bool {
    matches!(columns(line), Some((1, 2..)))
}

/// Joins the rows of a matrix that is shown a few columns at a time.
pub fn read_blocks<'a>(
    lines: impl Iterator<Item = (usize, &'a str)>,
    layout: &Layout,
    cells: &mut Cells<'a>,
) -> Result<(), Fault> {
    let mut shown = Cells::with_limit(cells.limit());
    // For each block: its line, where its values start, and its columns.
    let mut blocks: Vec<(usize, usize, usize)> = vec![];
    let mut next_column = 1;
    for (number, line) in lines {
        if let Some((first, last)) = columns(line) {
            let follows_values =
                blocks.last().is_none_or(|&(_, start, _)| start < shown.all().len());
            if first != next_column || !(first..=cells.limit()).contains(&last) || !follows_values {
                let cause =
                    format!("columns are missing or repeated; column {next_column} comes next");
                return Err(Fault::at(number, cause));
            }
            blocks.push((number, shown.all().len(), last + 1 - first));
            next_column = last + 1;
        } else if !line.trim_start().starts_with(">>") {
            line.split_whitespace().try_for_each(|word| shown.push(Cell::new(word, number)))?;
        }
    }
    let ends = || blocks.iter().skip(1).map(|&(_, start, _)| start).chain([shown.all().len()]);
    let rows = (ends().next().unwrap_or(0) / blocks[0].2).max(1);
    for (&(line, start, width), end) in blocks.iter().zip(ends()) {
        if end - start != rows * width {
            let cause = format!(
                "these columns hold {}, and should hold {}",
                counted(end - start, "word"),
                rows * width
            );
            return Err(Fault::at(line, format!("{cause}; keep one whole variable in each file")));
        }
    }
    for row in 0..rows {
        let values = blocks
            .iter()
            .flat_map(|&(_, start, width)| &shown.all()[start + row * width..][..width]);
        let mut picked = (1..)
            .zip(values)
            .filter(|(column, _)| layout.column.is_none_or(|wanted| wanted == *column));
        picked.try_for_each(|(_, &cell)| cells.push(cell))?;
        cells.end_row();
    }
    Ok(())
}
