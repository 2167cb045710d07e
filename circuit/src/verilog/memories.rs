//! RAMs and tables as text, in the forms that synthesis tools infer.

use super::body::Body;
use super::expr::{Printer, braces, literal, sized};
use super::file::Table;
use super::statement::clocked;
use super::text::{indented, instance};
use crate::netlist::{Contents, Expr, Memory};
use itertools::Itertools;

/// Yosys takes such a `case` for a ROM, and pulls the register of its address through it. A table
/// that feeds arithmetic must stay where it is, and so is written with `if`.
const FEWEST_WORDS_OF_A_ROM: usize = 8;

/// Whether its lanes are assigned in an `always` block.
pub fn is_procedural(printer: &Printer, memory: &Memory) -> bool {
    match memory.contents {
        Contents::Ram { .. } => memory.read_enable.is_some(),
        Contents::Rom(_) => {
            memory.read_enable.is_none() && printer.constant(&memory.read_address).is_none()
        }
    }
}

/// `table` is the module of a clocked one.
pub fn memory(printer: &mut Printer, memory: &Memory, table: Option<Table>, body: &mut Body) {
    let data = braces(memory.read_data.iter().map(|&id| printer.name(id)));
    match (&memory.contents, table.zip(memory.read_enable.as_ref())) {
        (_, Some((table, enable))) => {
            let values =
                ["clk".into(), printer.print(enable), printer.print(&memory.read_address), data];
            let ports = ["clk", "ce", "address", "data"].map(String::from).into_iter().zip(values);
            body.paragraphs.push(instance(&table.name, &memory.name, &ports.collect_vec()));
        }
        (Contents::Rom(words), None) => lookup(printer, memory, words, &data, body),
        (Contents::Ram { enable, address, data: written }, None) => {
            let (address, written) = (
                index(printer, address),
                written.iter().map(|lane| printer.print(lane)).collect_vec(),
            );
            let write = format!("{}[{address}] <= {};", memory.name, braces(written.into_iter()));
            body.paragraphs.push(clocked(printer, enable, &[write]));
            ram(printer, memory, &data, body);
        }
    }
}

/// Icarus 11 widens the arithmetic in an index, so that it does not wrap. Braces keep its width.
fn index(printer: &mut Printer, address: &Expr) -> String {
    let text = printer.print(address);
    match address {
        Expr::Binary(..) | Expr::Mux { .. } | Expr::Not(_) => format!("{{{text}}}"),
        _ => text,
    }
}

/// Its array, and its port to read.
fn ram(printer: &mut Printer, memory: &Memory, data: &str, body: &mut Body) {
    let (name, address) = (&memory.name, index(printer, &memory.read_address));
    let bits = memory.read_data.iter().map(|&id| printer.nets[id].width).sum();
    let array = format!("reg {} [0:{}];", sized(bits, name), memory.depth - 1);
    let Some(enable) = &memory.read_enable else {
        let style = if memory.lut_ram { "(* ram_style = \"distributed\" *) " } else { "" };
        body.declarations.push(format!("{style}{array}"));
        return body.paragraphs.push(format!("assign {data} = {name}[{address}];"));
    };
    // For Vivado and Yosys, for Quartus, and for Yosys.
    let style = if memory.block_ram { "ram_style = \"block\", " } else { "" };
    body.declarations.push(format!(
        "// A word that is read as it is written is never used.\n\
         (* {style}ramstyle = \"no_rw_check\", no_rw_check *)\n{array}"
    ));
    body.paragraphs.push(clocked(printer, enable, &[format!("{data} <= {name}[{address}];")]));
}

/// A table in logic. Its commonest word is the default.
fn lookup(printer: &mut Printer, memory: &Memory, words: &[u128], data: &str, body: &mut Body) {
    let rows = words.chunks(memory.read_data.len()).collect_vec();
    let width = printer.nets[memory.read_data[0]].width;
    let word = |values: &[u128]| braces(values.iter().map(|&value| literal(value, width)));
    // A `case` on a constant would never run.
    if let Some(address) = printer.constant(&memory.read_address) {
        return body.paragraphs.push(format!(
            "assign {data} = {};",
            word(rows[(address as usize).min(rows.len() - 1)])
        ));
    }
    if memory.labels.is_empty() && rows.len() >= FEWEST_WORDS_OF_A_ROM {
        let (address, bits) = (printer.operand(&memory.read_address), memory.read_address.width());
        let line = |(at, row): (usize, &&[u128])| {
            format!("if ({address} == {}) {data} = {};", literal(at as u128, bits), word(row))
        };
        // So that an unknown address does not pass for a known one.
        let unknown = format!("{data} = {}'bx;", width * memory.read_data.len());
        let lines = rows.iter().enumerate().map(line).chain([unknown]).join("\nelse ");
        return body.paragraphs.push(format!("always @(*)\n{}", indented(&lines)));
    }
    let addresses = |row| rows.iter().positions(move |other| *other == row);
    // Addresses beyond the labels have no name, and so are left to the default.
    let weight = |row| {
        (
            (1..rows.len()).contains(&memory.labels.len()) && rows.last() == Some(&row),
            addresses(row).count(),
        )
    };
    let commonest = rows.iter().copied().unique().max_by_key(|&row| weight(row));
    let address_width = memory.read_address.width();
    let mut label = |at: usize| match memory.labels.get(at) {
        None => literal(at as u128, address_width),
        Some(name) => {
            body.labels.insert((at, name.clone(), address_width));
            name.clone()
        }
    };
    let others = rows.iter().copied().unique().filter(|&row| Some(row) != commonest);
    let arms = others.map(|row| (addresses(row).map(&mut label).join(", "), row)).collect_vec();
    let arms = arms.into_iter().chain(commonest.map(|row| ("default".into(), row)));
    let arms = arms.map(|(labels, row)| format!("{labels}: {data} = {};", word(row))).join("\n");
    let case =
        format!("case ({})\n{}\nendcase", printer.print(&memory.read_address), indented(&arms));
    body.paragraphs.push(format!("always @(*)\n{}", indented(&case)));
}
