//! `make bench`: the compiled engine beside Verilator, against the targets in docs/simulation.md.

use lcntt_hdl::{Core, Design, Settings};
use lcntt_sim::{Compiled, Engine, Options, StageChecks, Stimulus, Waveform, simulate};
use lcntt_testbenches::TracingVerilator;
use serde_json::Value;
use std::{
    collections::BTreeSet,
    fs::File,
    io::BufReader,
    path::Path,
    process::{Command, ExitCode, Stdio},
    time::Instant,
};
use vcd::ScopeItem;

/// The engines take turns, and each time is the least of this many.
const REPEATS: usize = 3;
const Q32: u64 = 4294955009;
const CORES: [(&str, &str); 3] = [
    ("stream, n=2048, 32 bits", "--n 2048 --q 4294955009"),
    ("stream, n=4096, 60 bits", "--n 4096 --q 1152921504606830593"),
    (
        "iterative, n=1024, 32 bits, 4 butterflies",
        "--n 1024 --q 0x80002801 --arch iterative --butterflies 4 --lanes 4",
    ),
];
const LARGE_CORE: &str = "--n 65536 --q 1152921504606584833 --random 2";

/// One run of the command.
struct Run {
    seconds: f64,
    megabytes: f64,
    cycles_per_second: f64,
}

#[expect(clippy::zombie_processes, reason = "wait4 reaps the child, and gives its peak memory")]
fn run(flags: &str) -> Run {
    let started = Instant::now();
    let mut command = Command::new(env!("CARGO_BIN_EXE_lcntt"));
    command.args(["sim", "--json"]).args(flags.split(' ')).stdout(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let report: Value = serde_json::from_reader(child.stdout.take().unwrap()).expect(flags);
    // SAFETY: all zeros are a valid rusage, and the child is ours.
    let usage = unsafe {
        let mut usage = std::mem::zeroed();
        libc::wait4(child.id().cast_signed(), &mut 0, 0, &mut usage);
        usage
    };
    let seconds = started.elapsed().as_secs_f64();
    assert_eq!(report["passed"], true, "{flags}");
    let unit = if cfg!(target_os = "macos") { 1.0 } else { 1024.0 };
    Run {
        seconds,
        megabytes: usage.ru_maxrss as f64 * unit / 1e6,
        cycles_per_second: report["cycles"].as_f64().unwrap()
            / report["run_seconds"].as_f64().unwrap(),
    }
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
    println!("stream, n=65536, 60 bits, 2 frames");
    let runs = [(); REPEATS].map(|()| run(LARGE_CORE));
    let (seconds, megabytes) = (least(runs.iter().map(|run| run.seconds)), runs[0].megabytes);
    targets.show(format!("{seconds:.2} s"), "under 5 s", seconds < 5.0);
    targets.show(format!("{megabytes:.0} MB"), "under 500 MB", megabytes < 500.0);
    println!("stream, n=256, 23 bits, peak memory for 300 and for 6000 frames");
    for flags in ["--out /dev/null", "--vcd /dev/null"] {
        let [few, many] = [300, 6000]
            .map(|frames| run(&format!("--preset ml-dsa --random {frames} {flags}")).megabytes);
        targets.show(
            format!("{flags}: {few:.1} MB, {many:.1} MB"),
            "within 10 %",
            many < 1.1 * few,
        );
    }
}

fn speed(targets: &mut Targets) {
    for (name, flags) in CORES {
        println!("{name}, 200 frames");
        let on = |engine| run(&format!("{flags} --random 200 --engine {engine}"));
        let runs = [(); REPEATS].map(|()| ["compiled", "verilator"].map(on));
        let best = |time: fn(&Run) -> f64| {
            [0, 1].map(|engine| least(runs.iter().map(|pair| time(&pair[engine]))))
        };
        targets.compare("cycles a second", best(|run| 1.0 / run.cycles_per_second), rate, 1.5);
        targets.compare(
            "command to verdict",
            best(|run| run.seconds),
            |time| format!("{time:.2} s"),
            10.0,
        );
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
    let mut settings = Settings::default();
    (settings.n, settings.q) = (Some(2048), Some(vec![Q32]));
    let core = Core::new(&Design::new(&settings).unwrap());
    let folder = tempfile::tempdir().unwrap();
    let [ours, theirs] = ["compiled.vcd", "verilator.vcd"].map(|name| folder.path().join(name));
    let seconds_per_cycle = |engine: &dyn Engine, mut file: Option<File>| {
        let mut options = Options::default();
        (options.engine, options.stage_checks) = (engine, StageChecks::First(0));
        options.waveform = file.as_mut().map(|file| Waveform::new(file));
        let report = simulate(&core, &Stimulus::random(core.design(), 8, 1), options).unwrap();
        assert!(report.passed());
        report.run_seconds / report.cycles as f64
    };
    let times = [(); REPEATS].map(|()| {
        // Freeing the last file's blocks is no part of either engine's time.
        [&ours, &theirs].iter().for_each(|file| drop(std::fs::remove_file(file)));
        let compiled = seconds_per_cycle(&Compiled, Some(File::create(&ours).unwrap()));
        [compiled, seconds_per_cycle(&TracingVerilator(&theirs), None)]
    });
    let signals = [signals(&ours, "lcntt."), signals(&theirs, ".core.")];
    let differing: Vec<_> = signals[0].symmetric_difference(&signals[1]).take(20).collect();
    assert!(differing.is_empty(), "only one waveform has {differing:?}");
    let [our_size, their_size] =
        [ours, theirs].map(|file| file.metadata().unwrap().len() / 1_000_000);
    println!(
        "{}, 8 frames, a VCD file of {} signals ({our_size} MB; Verilator's {their_size} MB)",
        CORES[0].0,
        signals[0].len()
    );
    targets.compare(
        "cycles a second",
        [0, 1].map(|engine| least(times.map(|pair| pair[engine]))),
        rate,
        1.0,
    );
}

fn main() -> ExitCode {
    let chosen: Vec<String> =
        std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let mut targets = Targets::default();
    // Memory comes first, as a child's peak is at least that of this process when it starts it.
    let parts: [(_, fn(&mut Targets)); 3] =
        [("memory", memory), ("speed", speed), ("waveforms", waveforms)];
    for (name, part) in parts {
        if chosen.is_empty() || chosen.iter().any(|word| word == name) {
            part(&mut targets);
        }
    }
    ExitCode::from(u8::from(targets.missed > 0))
}
