//! Reports on standard output, and notes on standard error.

mod file;
mod progress;

pub use file::{OutputFile, check_outputs, is_standard_output};
pub use progress::Progress;

use crate::failure::{Failure, Result};
use comfy_table::{CellAlignment, ContentLineStyle, LineStyle, TableStyle};
use itertools::Itertools;
use serde_json::{Value, json};
use std::{
    fmt::Display,
    io::{self, Write},
    path::Path,
};

/// Prints `text` and a line end.
pub fn print(text: impl Display) -> Result<()> {
    print_bytes(format!("{text}\n").as_bytes())
}

pub fn print_bytes(bytes: &[u8]) -> Result<()> {
    let mut out = io::stdout().lock();
    let written = out.write_all(bytes).and_then(|()| out.flush());
    written.map_err(|error| Failure::writing(Path::new("to standard output"), &error))
}

/// Prints to standard error, if that can be done.
pub fn note(text: impl Display) {
    let _ = writeln!(io::stderr(), "{text}");
}

/// Prints one object with the format's number and the keys of each of `parts`.
pub fn print_json(parts: impl IntoIterator<Item = Value>) -> Result<()> {
    print(format_args!("{:#}", merged([json!({"format": 1})].into_iter().chain(parts))))
}

/// One object with the keys of each of `parts`.
pub fn merged(parts: impl IntoIterator<Item = Value>) -> Value {
    let keys = parts.into_iter().filter_map(|part| match part {
        Value::Object(keys) => Some(keys),
        _ => None,
    });
    Value::Object(keys.flatten().collect())
}

/// Prints objects that have the same keys as CSV. A key inside another becomes `outer.inner`.
pub fn print_csv(rows: &[Value]) -> Result<()> {
    let rows = rows.iter().map(|row| flattened("", row)).collect_vec();
    let header = rows.iter().take(1).map(|row| row.iter().map(|cell| &cell.0).collect_vec());
    let values = rows.iter().map(|row| row.iter().map(|cell| &cell.1).collect_vec());
    let mut bytes = vec![];
    let mut writer = csv::Writer::from_writer(&mut bytes);
    let written = header.chain(values).try_for_each(|record| writer.write_record(record));
    written.map_err(|error| Failure::Failed(error.to_string()))?;
    drop(writer);
    print_bytes(&bytes)
}

fn flattened(key: &str, value: &Value) -> Vec<(String, String)> {
    let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    let cell = match value {
        Value::Object(inner) => {
            let prefix = if key.is_empty() { String::new() } else { format!("{key}.") };
            let cells =
                inner.iter().map(|(name, value)| flattened(&(prefix.clone() + name), value));
            return cells.flatten().collect();
        }
        Value::Null => String::new(),
        Value::Array(items) => items.iter().map(text).join(" "),
        other => text(other),
    };
    vec![(key.into(), cell)]
}

/// For JSON, whose readers may round a number of 64 bits.
pub fn decimal(values: &[u64]) -> Vec<String> {
    values.iter().map(u64::to_string).collect()
}

/// Labelled lines, with the values in one column.
pub fn fields(rows: &[(&str, String)]) -> String {
    let width = rows.iter().map(|(label, _)| label.chars().count()).max().unwrap_or(0);
    let indent = format!("\n{:width$}  ", "");
    let line = |(label, value): &(&str, String)| {
        format!("{label:width$}  {}", value.replace('\n', &indent))
    };
    rows.iter().map(line).join("\n")
}

/// A table whose columns of numbers are set to the right.
pub fn table(header: &[impl ToString], rows: &[Vec<String>]) -> String {
    let spaced = ContentLineStyle::none().junction(' ');
    let rule = LineStyle::none().fill('-').junction(' ');
    let mut table = comfy_table::Table::new();
    table.load_style(
        TableStyle::new().header_lines(spaced).header_separator(rule).content_lines(spaced),
    );
    table.set_header(header.iter().map(ToString::to_string)).add_rows(rows);
    for (index, column) in table.column_iter_mut().enumerate() {
        let is_left = rows.iter().any(|row| row[index].starts_with(char::is_alphabetic));
        let (alignment, padding) =
            if is_left { (CellAlignment::Left, (0, 1)) } else { (CellAlignment::Right, (1, 0)) };
        column.set_padding(padding).set_cell_alignment(alignment);
    }
    table.trim_fmt()
}

/// `count` and `noun`, in the plural unless it is one.
pub fn counted(count: impl Display, noun: &str) -> String {
    match (count.to_string().as_str(), noun.strip_suffix("fly")) {
        ("1", _) => format!("1 {noun}"),
        (_, Some(stem)) => format!("{count} {stem}flies"),
        _ => format!("{count} {noun}s"),
    }
}
