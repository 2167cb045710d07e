//! `lcntt sim`.

mod report;
mod results;
mod waveform;

use crate::{
    design::{DesignFlags, PROGRAMS, design_json, values},
    failure::{Failure, Result, refuse},
    input::InputFlags,
    interrupt,
    output::{self, OutputFile, Progress},
    program_file::ProgramFile,
};
use clap::ValueHint;
use lcntt_hdl::{Core, Design, Op};
use lcntt_sim::{Compiled, Engine, Options, RustHdl, StageChecks, Stimulus};
use lcntt_testbenches::{Icarus, Verilator};
use results::{Results, frames_per_result};
use std::{
    path::{Path, PathBuf},
    time::Duration,
};
use waveform::WaveformFlags;

/// For each prime, after the corner cases.
const DEFAULT_RANDOM_FRAMES: usize = 4;

#[derive(clap::Args)]
pub struct Flags {
    /// Run exactly K random frames, or programs [default: corner cases and a few random ones]
    #[arg(long, value_name = "K", value_parser = values::positive, conflicts_with_all = ["a", "program"])]
    random: Option<usize>,
    /// Decides the random frames, stalls and resets
    #[arg(long, value_name = "S", value_parser = values::number, default_value_t = 1)]
    seed: u64,
    /// Write the hardware's results, one decimal value a line; - is standard output
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    out: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    waveform: WaveformFlags,
    #[command(flatten)]
    design: DesignFlags,
    /// The commands for --op program; their input frames are --a, or random
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = PROGRAMS)]
    program: Option<PathBuf>,
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    testbench: TestbenchFlags,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Testbench and engine")]
struct TestbenchFlags {
    /// Hold each valid and ready low with probability P, from 0 to below 1
    #[arg(long, value_name = "P", value_parser = probability, default_value_t = 0.0)]
    #[arg(allow_negative_numbers = true)]
    stall: f64,
    /// Interrupt each batch of frames with K resets
    #[arg(long, value_name = "K", default_value_t = 0)]
    resets: u16,
    /// Start registers and RAMs with random contents
    #[arg(long)]
    scramble: bool,
    /// Check the values between stages in the first K frames, or in all [default: a few]
    #[arg(long, value_name = "K|all", value_parser = stage_checks)]
    check_stages: Option<StageChecks>,
    /// What evaluates the circuit
    #[arg(long, value_name = "E", default_value = "compiled", ignore_case = true)]
    engine: EngineName,
    /// Threads that share the frames, or auto for one on each processor; no result depends on it
    #[arg(long, value_name = "J|auto", value_parser = jobs, default_value_t = 1)]
    jobs: usize,
    /// Stop a simulation that has run this long, with its build [default: an hour for the build of
    /// verilator or icarus, and no limit after it]
    #[arg(long, value_name = "SECONDS", value_parser = values::positive)]
    timeout: Option<usize>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum EngineName {
    Compiled,
    RustHdl,
    Verilator,
    Icarus,
}

impl EngineName {
    fn engine(self) -> Box<dyn Engine> {
        match self {
            Self::Compiled => Box::new(Compiled),
            Self::RustHdl => Box::new(RustHdl),
            Self::Verilator => Box::new(Verilator),
            Self::Icarus => Box::new(Icarus),
        }
    }
}

fn probability(text: &str) -> Result<f64, &'static str> {
    match text.parse() {
        Ok(1.0) => Err("no beat would ever move; give less than 1, such as 0.9"),
        Ok(probability) if (0.0..1.0).contains(&probability) => Ok(probability),
        _ => Err("give a probability from 0 to below 1, such as 0.3"),
    }
}

fn stage_checks(text: &str) -> Result<StageChecks, String> {
    if text == "all" { Ok(StageChecks::All) } else { values::size(text).map(StageChecks::First) }
}

fn jobs(text: &str) -> Result<usize, String> {
    match text.eq_ignore_ascii_case("auto") {
        true => Ok(std::thread::available_parallelism().map_or(1, usize::from)),
        false => values::positive(text).map_err(|why| why + ", or give auto"),
    }
}

impl TestbenchFlags {
    fn options<'a>(&self, engine: &'a dyn Engine) -> Options<'a> {
        let mut options = Options::default();
        options.engine = engine;
        options.stall = self.stall;
        options.resets = self.resets.into();
        options.time_limit = self.timeout.map(|seconds| Duration::from_secs(seconds as u64));
        options.jobs = self.jobs;
        options.cancel = Some(interrupt::defer());
        options.scramble = self.scramble;
        options.stage_checks = self.check_stages.unwrap_or_default();
        options
    }
}

impl Flags {
    pub fn run(self) -> Result<()> {
        let mut request = self.design.request()?;
        request.settings.op = request.settings.op.or(self.program.as_ref().map(|_| Op::Program));
        let design = request.design()?;
        self.check_outputs(frames_per_result(&design))?;
        let (core, stimulus) = self.core_and_stimulus(&design)?;
        let is_given = self.input.is_given();

        let mut results =
            Results::new(&core, self.out.as_deref().map(OutputFile::create).transpose()?);
        let mut wave = self.waveform.create()?;
        let mut save = None;
        let waveform = wave.as_mut().map(|file| self.waveform.open(&core, file, &mut save));
        let wants_results = is_given || self.out.is_some();
        let mut take = |_, frame: &[u64]| results.take(frame);
        let report = {
            let (engine, progress) = (self.testbench.engine.engine(), Progress::bar("simulating"));
            let show = |share| progress.set_share(share);
            let mut options = self.testbench.options(&*engine);
            options.seed = self.seed;
            options.waveform = waveform.transpose()?;
            options.sink = if wants_results { Some(&mut take) } else { None };
            options.progress = Some(&show);
            lcntt_sim::simulate(&core, &stimulus, options)?
        };
        // After a mismatch the waveform is wanted most, and the results would be cut short.
        let out = results.file.take().filter(|_| report.passed());
        let save_path = save.as_ref().and(self.waveform.save_path());
        let written =
            [out.as_ref().and(self.out.as_deref()), self.waveform.path(), save_path.as_deref()];
        OutputFile::commit([out, wave, save].into_iter().flatten())?;

        self.waveform.note_if_empty(report.cycles);
        if report.passed() && report.frames == 0 {
            output::note("note: the program stores nothing, so it has no output; add a `store`");
        }
        if self.json {
            output::print_json([design_json(&design), report::json(&report, self.seed)])?;
        } else {
            let mut rows = request.describe(&design);
            rows.extend(report::rows(&core, &report, self.program.is_some()));
            rows.extend(results.row().filter(|_| is_given && self.out.is_none()));
            let files = written.iter().flatten().filter(|path| !output::is_standard_output(path));
            let files = itertools::join(files.map(|path| path.display()), ", ");
            rows.extend((!files.is_empty()).then_some(("wrote", files)));
            rows.push(("verdict", report::verdict(&design, &report)));
            if self.uses_standard_output() {
                output::note(output::fields(&rows));
            } else {
                output::print(output::fields(&rows))?;
            }
        }
        report.mismatch.map_or(Ok(()), |found| Err(Failure::Failed(format!("mismatch at {found}"))))
    }

    /// The files are read first, so that their errors need not wait for a large core.
    fn core_and_stimulus(&self, design: &Design) -> Result<(Core, Stimulus)> {
        if let Some(path) = &self.program {
            let file = ProgramFile::read(path, design)?;
            file.check_reads(design)?;
            let input = self.input.read_for_program(design, &file.program)?;
            let stimulus = file.stimulus(design, input, self.seed)?;
            return Ok((Core::new(design), stimulus));
        }
        let operands = self.input.read(design)?;
        let core = Core::new(design);
        let stimulus = match (operands, self.random) {
            (Some(operands), _) => Stimulus::given(design, operands.frames(&core))?,
            (None, Some(count)) => Stimulus::random(design, count, self.seed),
            (None, None) => {
                let count = DEFAULT_RANDOM_FRAMES * design.ring().q().len();
                Stimulus::corners_and_random(design, count, self.seed)
            }
        };
        Ok((core, stimulus))
    }

    fn uses_standard_output(&self) -> bool {
        self.out.as_deref().into_iter().chain(self.waveform.path()).any(output::is_standard_output)
    }

    fn check_outputs(&self, primes: usize) -> Result<()> {
        if let Some(count) = self.random.filter(|count| self.out.is_some() && count % primes != 0) {
            refuse!(
                "--out writes whole coefficients, which take a frame for each of the {primes} \
                 primes; --random {} would work",
                (count / primes).max(1) * primes
            );
        }
        let save = self.waveform.save_path();
        let outputs = [
            ("--out", self.out.as_deref()),
            (self.waveform.flag(), self.waveform.path()),
            ("the GTKWave save file", save.as_deref()),
        ];
        let outputs = outputs.iter().filter_map(|&(flag, path)| Some((flag, path?)));
        let is_piped = |path: &Path| path == Path::new("-") || path == Path::new("/dev/stdin");
        if self.program.as_deref().is_some_and(is_piped)
            && self.input.files().any(|it| is_piped(it.1))
        {
            refuse!("--program and --a cannot both be standard input; give one as a file");
        }
        let program = self.program.iter().filter(|path| !is_piped(path));
        output::check_outputs(
            self.design
                .files()
                .chain(self.input.files())
                .chain(program.map(|it| ("--program", &**it))),
            &Vec::from_iter(outputs),
            self.json,
        )
    }
}
