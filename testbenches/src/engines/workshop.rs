//! Where a tool builds its model.

use super::wrapper::Wrapper;
use crate::{Error, tools::Limits};
use itertools::Itertools;
use lcntt_engine::Circuit;
use std::{fs, process::Command};
use tempfile::TempDir;

/// A temporary folder in which a tool builds its model.
pub(super) struct Workshop<'a> {
    pub folder: TempDir,
    pub limits: Limits<'a>,
}

impl<'a> Workshop<'a> {
    pub fn new(circuit: &Circuit<'a>) -> Result<Self, Error> {
        let folder = TempDir::with_prefix("lcntt-").map_err(Error::at(std::env::temp_dir()))?;
        let time = circuit.time_limit.unwrap_or(Limits::default().time);
        Ok(Self { folder, limits: Limits { time, cancel: Some(circuit.cancel) } })
    }

    pub fn write(&self, name: &str, text: &str) -> Result<(), Error> {
        let path = self.folder.path().join(name);
        fs::write(&path, text).map_err(Error::at(path))
    }

    /// Writes model.v and its tables, which it names by their whole paths, as a model may be loaded
    /// into a process that works in another folder.
    pub fn write_model(&self, wrapper: &Wrapper) -> Result<(), Error> {
        wrapper.table_files.iter().try_for_each(|(name, text)| self.write(name, text))?;
        let folder = self.folder.path().as_os_str().as_encoded_bytes();
        let escaped = folder.iter().map(|byte| format!("\\{byte:03o}")).join("");
        self.write(
            "model.v",
            &wrapper.verilog.replace("$readmemh(\"", &format!("$readmemh(\"{escaped}/")),
        )
    }

    /// The tool's own temporary files go into the folder too, so that none outlives an interrupt.
    pub fn run(&self, command: &mut Command) -> Result<(), Error> {
        self.limits.run(command.current_dir(&self.folder).env("TMPDIR", self.folder.path()))?;
        Ok(())
    }
}
