//! `lcntt gen`.

use crate::{
    design::{DesignFlags, design_json, timing},
    devices::memory_note,
    failure::{Failure, Result, refuse},
    interrupt, output,
};
use clap::ValueHint;
use lcntt_hdl::{Core, CoreName, Rom};
use lcntt_testbenches::{Error, write_folder};
use serde_json::json;
use std::path::PathBuf;

const LARGE_VERILOG_BYTES: u64 = 10_000_000;
/// With less, the tables are not what makes the file large.
const LARGE_TABLE_BITS: usize = 1_000_000;

#[derive(clap::Args)]
pub struct Flags {
    /// The folder to write, which is made if it is missing
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    out: PathBuf,
    /// The name of the top module and of the files [default: lcntt]
    #[arg(long, value_parser = CoreName::new)]
    name: Option<CoreName>,
    /// Also replace files that lcntt did not write, or that were edited since
    #[arg(long)]
    force: bool,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    design: DesignFlags,
}

impl Flags {
    pub fn run(self) -> Result<()> {
        let request = self.design.request()?;
        let design = request.design()?;
        let name = self.name.or(request.name.clone()).unwrap_or_default();
        let core = Core::new(&design);
        if core.netlist().ports.iter().any(|port| port.name == name.as_str()) {
            refuse!("the name {name} is that of a port of this core; ntt_{name} would work");
        }
        interrupt::defer();
        let files =
            write_folder(&core, &name, &self.out, self.force).map_err(|error| match error {
                Error::Io { path, cause, .. } => Failure::writing(&path, &cause),
                other => other.into(),
            })?;

        let size = self.out.join(format!("{name}.v")).metadata().map_or(0, |file| file.len());
        if size > LARGE_VERILOG_BYTES
            && design.rom() == Rom::Case
            && core.hardware().rom_bits > LARGE_TABLE_BITS
        {
            output::note(format_args!(
                "note: {name}.v has {} MB, which tools are slow to read; --rom file moves its tables into files beside it",
                size / 1_000_000
            ));
        }

        memory_note(&core.hardware(), design.target()).into_iter().for_each(output::note);

        let (latency, interval) = (core.latency_cycles(), core.interval_cycles());
        let folder = self.out.to_string_lossy();
        if self.json {
            let keys = json!({
                "top": name.as_str(),
                "latency_cycles": latency,
                "interval_cycles": interval,
                "modulus_cycles": core.modulus_cycles(),
                "folder": folder,
                "files": files,
            });
            return output::print_json([design_json(&design), keys]);
        }
        let folder = shlex::try_quote(&folder).unwrap_or_default();
        let mut rows = request.describe(&design);
        rows.extend(timing(&core, latency, interval));
        rows.push(("wrote", format!("{} in {folder}", files.join(", "))));
        rows.push(("test it", format!("make -C {folder} verilator")));
        output::print(output::fields(&rows))
    }
}
