//! The netlist as Verilog-2005.

mod expr;
mod header;
mod module;
mod name;
mod state;

pub use header::header;
pub use name::CoreName;

use crate::lower::element_name;
use crate::netlist::{Contents, Netlist, SignalId};
use itertools::Itertools;
use std::collections::HashMap;

/// A netlist as Verilog: the top module `name`, then the others, each after its users.
pub fn export(netlist: &Netlist, name: &CoreName) -> String {
    let export = Export::new(netlist, name.as_str());
    let modules = (0..netlist.modules.len()).rev().map(|index| module::write(&export, index));
    format!("`default_nettype none\n\n{}\n`default_nettype wire\n", modules.format("\n"))
}

/// What the modules of one file need to know of each other.
struct Export<'a> {
    netlist: &'a Netlist,
    top: &'a str,
    module_names: Vec<String>,
    /// For each module, whether it needs the clock and whether it needs the reset.
    needs: Vec<[bool; 2]>,
}

impl<'a> Export<'a> {
    fn new(netlist: &'a Netlist, top: &'a str) -> Self {
        let inner = &netlist.modules[..netlist.modules.len() - 1];
        let variants = inner.iter().counts_by(|module| &module.kind);
        let mut named = HashMap::new();
        let module_names = inner.iter().map(|module| {
            let variant = *named.entry(&module.kind).and_modify(|count| *count += 1).or_insert(0);
            element_name(&format!("{top}_{}", module.kind), variant, variants[&module.kind])
        });
        let mut needs: Vec<[bool; 2]> = vec![];
        for module in &netlist.modules {
            let inherits = |which: usize| {
                module.instances.iter().any(|instance| needs[instance.module][which])
            };
            let has_clocked_memory = module.memories.iter().any(|memory| {
                memory.read_enable.is_some() || matches!(memory.contents, Contents::Ram { .. })
            });
            let clock = inherits(0) || has_clocked_memory || !module.registers.is_empty();
            let reset =
                inherits(1) || module.registers.iter().any(|register| register.reset.is_some());
            needs.push([clock, reset]);
        }
        Self { netlist, top, module_names: module_names.chain([top.to_string()]).collect(), needs }
    }

    fn implicit_ports(&self, module: usize) -> [(&'static str, bool); 2] {
        [("clk", self.needs[module][0]), ("rst", self.needs[module][1])]
    }

    fn signal_name(&self, module: usize, id: SignalId) -> String {
        let name = &self.netlist.modules[module].signals[id].name;
        if module + 1 == self.netlist.modules.len() { self.not_the_top(name) } else { name.clone() }
    }

    /// Verilator warns of a signal in the top that has the top's own name.
    fn not_the_top(&self, name: &str) -> String {
        if name == self.top { format!("{name}_net") } else { name.into() }
    }
}

/// `text` as comment lines of a readable length.
fn comment(text: &str) -> String {
    let options = textwrap::Options::new(100).initial_indent("// ").subsequent_indent("// ");
    let options = options.break_words(false).word_splitter(textwrap::WordSplitter::NoHyphenation);
    textwrap::fill(text, options) + "\n"
}
