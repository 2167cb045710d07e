//! The files of a generated folder.

mod manifest;

pub use manifest::unedited_files;

use lcntt_hdl::{Core, CoreName};

/// One file of a generated folder.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GeneratedFile {
    /// Its name, with no folder.
    pub name: String,
    /// Its bytes.
    pub contents: Vec<u8>,
}

/// A core's Verilog and all that is needed to use it. The manifest, `NAME.json`, comes last.
/// The same core and name always give the same bytes.
pub fn generate(core: &Core, name: &CoreName) -> Vec<GeneratedFile> {
    let file = |name, text: String| GeneratedFile { name, contents: text.into_bytes() };
    let mut files = vec![file(format!("{name}.v"), core.verilog(name))];
    files.push(file(format!("{name}.json"), manifest::manifest(core, name, &files)));
    files
}
