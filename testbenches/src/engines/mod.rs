//! Engines that run the exported Verilog in an outside simulator, under the same testbench as the
//! engines of `lcntt_sim`.

mod icarus;
mod verilator;
mod wrapper;

pub use icarus::Icarus;
pub use verilator::{TracingVerilator, Verilator};

use crate::{Error, tools::Limits};
use lcntt_sim::engine::Circuit;
use std::{fs, process::Command};
use tempfile::TempDir;

/// A temporary folder in which a tool builds its model.
struct Workshop<'a> {
    folder: TempDir,
    limits: Limits<'a>,
}

impl<'a> Workshop<'a> {
    fn new(circuit: &Circuit<'a>) -> Result<Self, Error> {
        let folder = TempDir::with_prefix("lcntt-").map_err(Error::at(std::env::temp_dir()))?;
        Ok(Self { folder, limits: Limits { cancel: Some(circuit.cancel), ..Limits::default() } })
    }

    fn write(&self, name: &str, text: &str) -> Result<(), Error> {
        let path = self.folder.path().join(name);
        fs::write(&path, text).map_err(Error::at(path))
    }

    /// The tool's own temporary files go into the folder too, so that none outlives an interrupt.
    fn run(&self, command: &mut Command) -> Result<(), Error> {
        self.limits.run(command.current_dir(&self.folder).env("TMPDIR", self.folder.path()))?;
        Ok(())
    }
}
