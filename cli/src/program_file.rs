//! `--program`: the commands for a program core.

use crate::{
    failure::{Failure, Fault, Result, refuse},
    text_file,
};
use lcntt_hdl::{Design, Op, Program, ProgramError};
use lcntt_sim::{Error, Stimulus};
use std::path::Path;

/// Over a million commands.
const MAX_FILE_MIB: u64 = 16;

pub struct ProgramFile<'a> {
    path: &'a Path,
    pub program: Program,
}

impl<'a> ProgramFile<'a> {
    pub fn read(path: &'a Path, design: &Design) -> Result<Self> {
        if design.op() != Op::Program {
            refuse!("--op {} takes no --program; use --op program", design.op());
        }
        let name = text_file::name(path);
        let text = text_file::read(path, MAX_FILE_MIB).map_err(|it| it.in_file(name.display()))?;
        let program = Program::parse(&text, design).map_err(|error| refusal(name, error))?;
        Ok(Self { path: name, program })
    }

    pub fn check_reads(&self, design: &Design) -> Result<()> {
        self.program.check_reads(design).map_err(|error| refusal(self.path, error))
    }

    /// Without `input`, that is random.
    pub fn stimulus(self, design: &Design, input: Option<Vec<u64>>, seed: u64) -> Result<Stimulus> {
        let stimulus = match input {
            Some(input) => Stimulus::program(design, self.program, input),
            None => Stimulus::program_on_random_input(design, self.program, seed),
        };
        stimulus.map_err(|error| match error {
            Error::Invalid(why) => Failure::Refused(format!("{}, {why}", self.path.display())),
            other => other.into(),
        })
    }
}

fn refusal(path: &Path, error: ProgramError) -> Failure {
    Fault::at(error.line, error.cause).in_file(path.display())
}
