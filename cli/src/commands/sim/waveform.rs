//! `--vcd` and `--fst`.

use crate::{
    design::values,
    failure::{Result, refuse},
    output::{self, OutputFile, counted},
};
use clap::ValueHint;
use lcntt_hdl::Core;
use lcntt_sim::Waveform;
use std::{
    ops::Range,
    os::unix::fs::FileTypeExt,
    path::{Path, PathBuf},
};

#[derive(clap::Args)]
#[command(next_help_heading = "Waveform", group = clap::ArgGroup::new("waveform"))]
pub struct WaveformFlags {
    /// Write a waveform, and a GTKWave save file beside it
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, group = "waveform")]
    vcd: Option<PathBuf>,
    /// The same, in the compressed format that GTKWave and Surfer open
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, group = "waveform")]
    fst: Option<PathBuf>,
    /// Record only the ports and these instances, such as ntt_stage_0
    #[arg(
        long,
        alias = "fst-scope",
        value_name = "PATH",
        value_delimiter = ',',
        requires = "waveform"
    )]
    vcd_scope: Vec<String>,
    /// Record only D levels of instances below the top, or below each scope
    #[arg(long, alias = "fst-depth", value_name = "D", requires = "waveform")]
    vcd_depth: Option<usize>,
    /// Record only the cycles from A to before B; either may be left out
    #[arg(long, alias = "fst-cycles", value_name = "A..B", value_parser = window, requires = "waveform")]
    vcd_cycles: Option<Range<u64>>,
}

fn window(text: &str) -> Result<Range<u64>, String> {
    let (start, end) = text.split_once("..").ok_or("give a range such as 100..200")?;
    let bound = |text: &str, open| if text.is_empty() { Ok(open) } else { values::number(text) };
    let window = bound(start, 0)?..bound(end, u64::MAX)?;
    if window.is_empty() { Err("the end must come after the start".into()) } else { Ok(window) }
}

impl WaveformFlags {
    pub fn path(&self) -> Option<&Path> {
        self.vcd.as_deref().or(self.fst.as_deref())
    }

    pub fn flag(&self) -> &'static str {
        if self.fst.is_some() { "--fst" } else { "--vcd" }
    }

    pub fn save_path(&self) -> Option<PathBuf> {
        self.path().map(|path| path.with_extension("gtkw"))
    }

    pub fn create(&self) -> Result<Option<OutputFile>> {
        // To open a named pipe would wait for its reader.
        let is_pipe = |path: &Path| {
            output::is_standard_output(path)
                || path.metadata().is_ok_and(|it| it.file_type().is_fifo())
        };
        if self.fst.as_deref().is_some_and(is_pipe) {
            refuse!(
                "an FST file is not written in order, so it cannot be piped; give --fst a file, or use --vcd"
            );
        }
        self.path().map(OutputFile::create).transpose()
    }

    /// The waveform that goes to `file`. Its save file, if one is due, is left in `save`.
    pub fn open<'a>(
        &self,
        core: &Core,
        file: &'a mut OutputFile,
        save: &mut Option<OutputFile>,
    ) -> Result<Waveform<'a>> {
        let save_path = self.save_path().filter(|_| file.is_regular());
        let mut waveform = match self.fst {
            Some(_) => Waveform::fst(file.unbuffered()),
            None => Waveform::new(file),
        };
        waveform.scopes = self.vcd_scope.clone();
        waveform.depth = self.vcd_depth;
        waveform.cycles = self.vcd_cycles.clone().unwrap_or(waveform.cycles);
        if let Some(path) = save_path {
            let name = self.path().and_then(Path::file_name).unwrap_or_default();
            let text = waveform.gtkwave_save(core, &name.to_string_lossy())?;
            // GTKWave writes a first line of its own when a user saves their view.
            let is_ours = |old: String| old.lines().next() == text.lines().next();
            if !path.exists() || std::fs::read_to_string(&path).is_ok_and(is_ours) {
                *save = Some(OutputFile::with_text(&path, &text)?);
            } else {
                output::note(format_args!("note: kept your own {}", path.display()));
            }
        }
        Ok(waveform)
    }

    pub fn note_if_empty(&self, cycles: u64) {
        if self.vcd_cycles.as_ref().is_some_and(|window| window.start >= cycles) {
            let cycles = counted(cycles, "cycle");
            output::note(format_args!("note: the waveform is empty; the run took only {cycles}"));
        }
    }
}
