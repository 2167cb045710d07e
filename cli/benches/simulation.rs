//! `make bench`: the compiled engine beside Verilator, against the targets in docs/simulation.md.
//!
//! Times are processor times, so that other work on the machine changes them little.

use lcntt_circuit::verilog::Tables;
use lcntt_engine::{Circuit, Error, Machine, Model};
use lcntt_hdl::{Arch, Core, Design, Op, Preset, Rom, Settings};
use lcntt_sim::{Compiled, Engine, Options, Stimulus, Waveform, simulate};
use lcntt_testbenches::{TracingVerilator, Verilator};
use serde_json::Value;
use std::{
    array::from_fn,
    collections::BTreeSet,
    fs::File,
    io::BufReader,
    path::Path,
    process::{Command, ExitCode, Stdio},
    sync::{OnceLock, atomic::AtomicBool},
};
use vcd::ScopeItem;

/// The engines take turns, and each rate is the best of this many.
const REPEATS: usize = 7;
const FRAMES: usize = 200;
const CORES: [fn(&mut Settings); 5] = [
    |it| (it.n, it.q) = (Some(2048), Some(vec![4294955009])),
    |it| (it.n, it.q) = (Some(4096), Some(vec![1152921504606830593])),
    |it| (it.n, it.q, it.lanes) = (Some(2048), Some(vec![4294955009]), Some(8)),
    |it| {
        (it.n, it.q, it.arch) = (Some(1024), Some(vec![0x80002801]), Some(Arch::Iterative));
        (it.butterflies, it.lanes) = (Some(4), Some(4));
    },
    |it| (it.preset, it.op, it.butterflies) = (Some(Preset::MlDsa), Some(Op::Program), Some(4)),
];
const LARGE_CORE: &str = "--n 65536 --q 1152921504606584833 --random 2";
const LARGEST_CORE: &str = "--n 1048576 --q 1152921504577486849 --twiddles generated --random 2";

fn core(choose: fn(&mut Settings)) -> &'static Core {
    let mut settings = Settings::default();
    // The race gives Verilator both forms.
    settings.rom = Some(Rom::File);
    choose(&mut settings);
    Box::leak(Box::new(Core::new(&Design::new(&settings).unwrap())))
}

fn title(core: &Core) -> String {
    let (design, ring) = (core.design(), core.design().ring());
    let (arch, op, lanes) = (design.arch(), design.op(), design.lanes());
    format!("{arch} {op}, n={}, {} bits, {lanes} lanes", ring.n(), ring.bits())
}

fn processor_seconds(usage: &libc::rusage) -> f64 {
    [usage.ru_utime, usage.ru_stime]
        .map(|time| time.tv_sec as f64 + time.tv_usec as f64 / 1e6)
        .iter()
        .sum()
}

/// One run of the command, with the tools that it starts.
struct Run {
    seconds: f64,
    megabytes: f64,
}

#[expect(clippy::zombie_processes, reason = "wait4 reaps the child, and gives what it used")]
fn run(flags: &str) -> Run {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lcntt"));
    command.args(["sim", "--json"]).args(flags.split(' ')).stdout(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let report: Value = serde_json::from_reader(child.stdout.take().unwrap()).expect(flags);
    assert_eq!(report["passed"], true, "{flags}");
    // SAFETY: all zeros are a valid rusage, and the child is ours.
    let usage = unsafe {
        let mut usage = std::mem::zeroed();
        libc::wait4(child.id().cast_signed(), &mut 0, 0, &mut usage);
        usage
    };
    let unit = if cfg!(target_os = "macos") { 1.0 } else { 1024.0 };
    Run { seconds: processor_seconds(&usage), megabytes: usage.ru_maxrss as f64 * unit / 1e6 }
}

/// An engine that builds its one core only once.
struct Reused {
    engine: &'static dyn Engine,
    core: &'static Core,
    tables: Tables,
    model: OnceLock<&'static dyn Model>,
}

impl Engine for Reused {
    fn name(&self) -> &'static str {
        self.engine.name()
    }

    fn build<'a>(&self, circuit: &Circuit<'a>) -> Result<Box<dyn Model + 'a>, Error> {
        static NEVER: AtomicBool = AtomicBool::new(false);
        let model = self.model.get_or_init(|| {
            let (netlist, watch) = (self.core.netlist(), circuit.watch.to_vec().leak());
            let circuit = Circuit {
                netlist,
                schematic: None,
                tables: self.tables,
                watch,
                scramble: None,
                cancel: &NEVER,
                time_limit: None,
            };
            Box::leak(self.engine.build(&circuit).unwrap())
        });
        Ok(Box::new(Borrowed(*model)))
    }
}

struct Borrowed(&'static dyn Model);

impl Model for Borrowed {
    fn start(&self) -> Result<Box<dyn Machine + '_>, Error> {
        self.0.start()
    }
}

/// The best time for a cycle, all checks included, of each engine with its form of tables.
/// `files` are where they write their waveforms; the first leaves that to the testbench.
fn race<const N: usize>(
    core: &'static Core,
    engines: [(&'static dyn Engine, Tables); N],
    frames: usize,
    files: Option<[&Path; N]>,
) -> [f64; N] {
    let engines =
        engines.map(|(engine, tables)| Reused { engine, core, tables, model: OnceLock::new() });
    // SAFETY: all zeros are a valid rusage.
    let now = || unsafe {
        let mut usage = std::mem::zeroed();
        libc::getrusage(libc::RUSAGE_SELF, &mut usage);
        processor_seconds(&usage)
    };
    let lap = |index: usize| {
        // Freeing the last file's blocks is no part of either engine's time.
        files.inspect(|files| drop(std::fs::remove_file(files[index])));
        let mut file = files.filter(|_| index == 0).map(|files| File::create(files[0]).unwrap());
        let mut options = Options::default();
        options.engine = &engines[index];
        options.waveform = file.as_mut().map(|file| Waveform::new(file));
        let started = now();
        let report = simulate(core, &Stimulus::random(core.design(), frames, 1), options).unwrap();
        assert!(report.passed());
        (now() - started) / report.cycles as f64
    };
    let laps: [[f64; N]; REPEATS] = from_fn(|_| from_fn(lap));
    from_fn(|index| least(laps.map(|round| round[index])))
}

fn least(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(f64::INFINITY, f64::min)
}

#[derive(Default)]
struct Targets {
    missed: usize,
}

impl Targets {
    fn show(&mut self, figures: String, target: &str, is_met: bool) {
        println!("  {figures:<78} {target:<16} {}", if is_met { "met" } else { "MISSED" });
        self.missed += usize::from(!is_met);
    }

    /// `times` are the compiled engine's and Verilator's.
    fn compare(&mut self, measure: &str, times: [f64; 2], show: fn(f64) -> String, factor: f64) {
        let (ratio, [ours, theirs]) = (times[1] / times[0], times.map(show));
        let figures =
            format!("{measure:<20} compiled {ours:>9}   Verilator {theirs:>9}   {ratio:6.2}×");
        self.show(figures, &format!("at least {factor}×"), ratio >= factor);
    }
}

fn rate(seconds: f64) -> String {
    format!("{:.0}", 1.0 / seconds)
}

fn memory(targets: &mut Targets) {
    for (flags, most_seconds, most_megabytes) in
        [(LARGE_CORE, 5.0, 500.0), (LARGEST_CORE, 60.0, 4000.0)]
    {
        println!("{flags}");
        let Run { seconds, megabytes } = run(flags);
        targets.show(
            format!("{seconds:.2} s"),
            &format!("under {most_seconds} s"),
            seconds < most_seconds,
        );
        targets.show(
            format!("{megabytes:.0} MB"),
            &format!("under {most_megabytes} MB"),
            megabytes < most_megabytes,
        );
    }
    println!("stream, n=256, 23 bits, peak memory for 100 and for 2500 frames");
    for flags in ["--out /dev/null", "--vcd /dev/null", "--fst /dev/null"] {
        let [few, many] = [100, 2500]
            .map(|frames| run(&format!("--preset ml-dsa --random {frames} {flags}")).megabytes);
        targets.show(
            format!("{flags}: {few:.1} MB, {many:.1} MB"),
            "within 10 %",
            many < 1.1 * few,
        );
    }
}

fn speed(targets: &mut Targets) {
    for core in CORES.map(core) {
        println!("{}, {FRAMES} frames", title(core));
        let engines: [(&dyn Engine, _); 3] = [
            (&Compiled, Tables::InFiles),
            (&Verilator, Tables::InFiles),
            (&Verilator, Tables::InCases),
        ];
        let [ours, file, case] = race(core, engines, FRAMES, None);
        println!(
            "  Verilator's rate is {} with --rom file, and {} with case",
            rate(file),
            rate(case)
        );
        let factor = if core.design().arch() == Arch::Stream { 5.0 } else { 4.0 };
        targets.compare("cycles a second", [ours, file.min(case)], rate, factor);
    }
}

fn verdict(targets: &mut Targets) {
    for core in CORES.map(core) {
        println!("{}, {FRAMES} frames", title(core));
        let flags = core.design().flags();
        let on = |engine| run(&format!("{flags} --random {FRAMES} --engine {engine}")).seconds;
        let times = ["compiled", "verilator"].map(on);
        targets.compare("command to verdict", times, |time| format!("{time:.2} s"), 10.0);
    }
}

/// The paths of a waveform's signals below `scope`.
fn signals(file: &Path, scope: &str) -> BTreeSet<String> {
    fn paths(items: &[ScopeItem]) -> Vec<String> {
        let of_item = |item: &ScopeItem| match item {
            ScopeItem::Var(var) => vec![var.reference.clone()],
            ScopeItem::Scope(scope) => paths(&scope.items)
                .iter()
                .map(|path| format!("{}.{path}", scope.identifier))
                .collect(),
            _ => vec![],
        };
        items.iter().flat_map(of_item).collect()
    }
    let header =
        vcd::Parser::new(BufReader::new(File::open(file).unwrap())).parse_header().unwrap();
    let paths = paths(&header.items).into_iter();
    // Verilator lists the one clock and reset again in each scope.
    let paths = paths.filter(|path| !path.ends_with(".clk") && !path.ends_with(".rst"));
    paths.filter_map(|path| Some(path.split_once(scope)?.1.into())).collect()
}

fn waveforms(targets: &mut Targets) {
    let (core, folder) = (core(CORES[0]), tempfile::tempdir().unwrap());
    let [ours, theirs] = ["compiled.vcd", "verilator.vcd"]
        .map(|name| &*Box::leak(folder.path().join(name).into_boxed_path()));
    let engines: [&dyn Engine; 2] = [&Compiled, Box::leak(Box::new(TracingVerilator(theirs)))];
    let times =
        race(core, engines.map(|engine| (engine, Tables::InFiles)), 4, Some([ours, theirs]));
    let signals = [signals(ours, "lcntt."), signals(theirs, ".core.")];
    let differing: Vec<_> = signals[0].symmetric_difference(&signals[1]).take(20).collect();
    assert!(differing.is_empty(), "only one waveform has {differing:?}");
    let [our_size, their_size] =
        [ours, theirs].map(|file| file.metadata().unwrap().len() / 1_000_000);
    println!(
        "{}, 4 frames, a VCD file of {} signals ({our_size} MB; Verilator's {their_size} MB)",
        title(core),
        signals[0].len()
    );
    targets.compare("cycles a second", times, rate, 1.0);

    let (flags, fst) = (core.design().flags(), folder.path().join("compiled.fst"));
    let [vcd_run, fst_run] = [("vcd", ours), ("fst", &fst)]
        .map(|(format, file)| run(&format!("{flags} --random 4 --{format} {}", file.display())));
    let [vcd_size, fst_size] = [ours, &fst].map(|file| file.metadata().unwrap().len() as f64 / 1e6);
    let figures = format!(
        "FST: {fst_size:.0} MB in {:.1} s, against {vcd_size:.0} MB in {:.1} s",
        fst_run.seconds, vcd_run.seconds
    );
    targets.show(figures, "under a third", 3.0 * fst_size < vcd_size);
}

fn main() -> ExitCode {
    let chosen: Vec<String> =
        std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let mut targets = Targets::default();
    // Memory comes first, as a child's peak is at least that of this process when it starts it.
    let parts: [(_, fn(&mut Targets)); 4] =
        [("memory", memory), ("speed", speed), ("waveforms", waveforms), ("verdict", verdict)];
    for (name, part) in parts {
        if chosen.is_empty() || chosen.iter().any(|word| word == name) {
            part(&mut targets);
        }
    }
    ExitCode::from(u8::from(targets.missed > 0))
}
