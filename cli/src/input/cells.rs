//! The pieces of a file that may be values, before any is taken for a number.

use crate::failure::Fault;
use regex::Regex;
use std::{borrow::Cow, sync::LazyLock};

#[derive(Clone, Copy, Debug)]
pub struct Cell<'a> {
    pub text: &'a str,
    line: u32,
    row: u32,
}

impl Cell<'_> {
    pub fn line(&self) -> usize {
        self.line as usize
    }
}

/// Cells in rows. A row is a line of a table, or an innermost list of an array.
pub struct Cells<'a> {
    all: Vec<Cell<'a>>,
    row: u32,
    limit: usize,
    /// The last line that was passed over as a heading.
    pub heading: Option<usize>,
}

impl<'a> Cells<'a> {
    pub fn with_limit(limit: usize) -> Self {
        Self { all: vec![], row: 0, limit, heading: None }
    }

    pub fn push(&mut self, text: &'a str, line: usize) -> Result<(), Fault> {
        if self.all.len() == self.limit {
            let cause = format!("more values than the limit of {}; split the file", self.limit);
            return Err(Fault::at(line, cause));
        }
        self.all.push(Cell { text, line: line as u32, row: self.row });
        Ok(())
    }

    pub fn end_row(&mut self) {
        self.row += 1;
    }

    pub fn all(&self) -> &[Cell<'a>] {
        &self.all
    }

    pub fn rows(&self) -> impl Iterator<Item = &[Cell<'a>]> + Clone {
        self.all.chunk_by(|left, right| left.row == right.row)
    }
}

/// On a large file, a search for each mark is many times faster than one for them all.
pub fn has_any(text: &str, marks: &str) -> bool {
    marks.chars().any(|mark| text.contains(mark))
}

/// `text` without the quotes of JSON, Python or a spreadsheet.
pub fn unquoted(text: &str) -> &str {
    const QUOTES: [(&str, &str); 6] =
        [("\"", "\""), ("'", "'"), ("=\"", "\""), ("“", "”"), ("‘", "’"), ("`", "`")];
    let text = text.trim();
    if text.starts_with(|c: char| c.is_ascii_digit()) {
        return text;
    }
    let inside = |(open, close): &(&str, &str)| text.strip_prefix(open)?.strip_suffix(close);
    let excel_text =
        || text.strip_prefix('\'').filter(|rest| !rest.starts_with(char::is_alphabetic));
    QUOTES.iter().find_map(inside).or_else(excel_text).unwrap_or(text).trim()
}

/// `text` without its comments, and with every other character on the line where it was.
pub fn without_comments(text: &str) -> Cow<'_, str> {
    // A spreadsheet's #N/A and #VALUE! are no comments: they stand where a value should.
    static COMMENT: LazyLock<Regex> =
        pattern!(r"(?m)#(?:N/A|[A-Z/0]+[!?])|/\*(?s:.*?)\*/|(?:#|//|^[ \t]*(?:%|-- |```)).*");
    static ERROR: LazyLock<Regex> = pattern!(r"^#(?:N/A|[A-Z/0]+[!?])$");
    if !has_any(text, "#/%-`") {
        return text.into();
    }
    let (mut kept, mut end) = (String::new(), 0);
    for found in COMMENT.find_iter(text).filter(|found| !ERROR.is_match(found.as_str())) {
        kept.extend([&text[end..found.start()], " "]);
        kept.extend(found.as_str().matches('\n'));
        end = found.end();
    }
    if end == 0 { text.into() } else { (kept + &text[end..]).into() }
}
