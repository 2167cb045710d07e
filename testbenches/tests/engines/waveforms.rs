//! VCD and FST files, as readers from PyPI see them.

use crate::{core, lockstep::all_paths};
use itertools::Itertools;
use lcntt_hdl::{Arch, Core};
use lcntt_sim::{Compiled, Engine, Error, Golden, Options, Stimulus, Waveform, simulate};
use lcntt_testbenches::{
    Icarus,
    tools::{Limits, Tool},
};
use std::{collections::BTreeMap, fs, io, ops::Range};
use tempfile::NamedTempFile;

const READER: &str = "import json, sys, vcdvcd
vcd = vcdvcd.VCDVCD(sys.argv[1])
print(json.dumps({name: vcd[name].tv for name in vcd.signals}))";

/// With Surfer's reader. Before its first cycle, an FST file has every signal as X.
const COMPARER: &str = "import itertools, sys, pywellen
def read(path):
    changes = lambda var: list(itertools.dropwhile(lambda it: isinstance(it[1], str), var.tv))
    return {(var.full_name, var.bitwidth): changes(var) for var in pywellen.Waveform(path).all_vars()}
vcd, fst = read(sys.argv[1]), read(sys.argv[2])
assert vcd.keys() == fst.keys()
assert [name for name in vcd if vcd[name] != fst[name]] == []
print(sum(map(len, vcd.values())))";

/// By signal, with its range of bits: the time and the digits of each change.
struct Dump(BTreeMap<String, Vec<(u64, String)>>);

impl Dump {
    fn read(text: &[u8]) -> Self {
        let file = NamedTempFile::new().unwrap();
        fs::write(&file, text).unwrap();
        let mut python = Tool::Python.command().unwrap();
        let json = Limits::default().run(python.args(["-c", READER]).arg(file.path())).unwrap();
        Self(serde_json::from_str(&json).unwrap())
    }

    fn paths(&self) -> Vec<&str> {
        self.0
            .keys()
            .map(|name| name["lcntt.".len()..].split('[').next().unwrap())
            .sorted()
            .collect()
    }

    /// `None` for X.
    fn at(&self, name: &str, cycle: u64) -> Option<u128> {
        let changes = &self.0[name];
        let (_, digits) = &changes[changes.partition_point(|(time, _)| *time <= 10 * cycle) - 1];
        u128::from_str_radix(digits, 2).ok()
    }
}

fn stimulus(core: &Core) -> Stimulus {
    Stimulus::random(core.design(), 3, 1)
}

/// The waveform, its save file and its cycles.
fn record(core: &Core, engine: &dyn Engine, set_up: impl Fn(&mut Waveform)) -> (Dump, String, u64) {
    let mut text = vec![];
    let mut waveform = Waveform::new(&mut text);
    set_up(&mut waveform);
    let save_file = waveform.gtkwave_save(core, "wave.vcd").unwrap();
    let mut options = Options::default();
    (options.engine, options.stall, options.waveform) = (engine, 0.3, Some(waveform));
    let report = simulate(core, &stimulus(core), options).unwrap();
    assert_eq!(report.mismatch, None);
    (Dump::read(&text), save_file, report.cycles)
}

fn wide_core() -> Core {
    core(8, &[1152921504606830593], Arch::Stream)
}

#[test]
fn the_output_port_shows_the_products() {
    let core = wide_core();
    let (dump, _, cycles) = record(&core, &Compiled, |_| {});
    let is_high = |name: &str, cycle| dump.at(&format!("lcntt.m_axis_{name}"), cycle) == Some(1);
    let beats = (1..cycles).filter(|&cycle| is_high("tvalid", cycle) && is_high("tready", cycle));
    let data = beats.map(|cycle| dump.at("lcntt.m_axis_tdata[127:0]", cycle).unwrap());
    let golden = Golden::new(&core);
    let products = stimulus(&core).frames().flat_map(|frame| golden.expected(&frame)).collect_vec();
    assert_eq!(data.flat_map(|beat| [beat as u64, (beat >> 64) as u64]).collect_vec(), products);
    assert_eq!(dump.0["lcntt.clk"].len() as u64, 2 * cycles);
    let paths = dump.paths();
    assert!(all_paths(core.netlist()).iter().all(|path| paths.contains(&path.as_str())));
}

#[test]
fn icarus_gives_the_same_waveform_but_for_x() {
    let core = core(8, &[12289], Arch::Stream);
    let (ours, _, cycles) = record(&core, &Compiled, |_| {});
    let (theirs, ..) = record(&core, &Icarus, |_| {});
    assert_eq!(theirs.at("lcntt.m_axis_tvalid", 0), None);
    for name in ours.0.keys() {
        let known =
            (0..cycles).filter_map(|cycle| Some((cycle, theirs.at(name, cycle)?))).collect_vec();
        assert!(!known.is_empty(), "{name} is always X");
        assert!(known.iter().all(|&(cycle, value)| ours.at(name, cycle) == Some(value)), "{name}");
    }
}

#[test]
fn scope_depth_and_window_choose_a_part_of_the_whole() {
    let core = wide_core();
    let (whole, ..) = record(&core, &Compiled, |_| {});
    let (part, ..) = record(&core, &Compiled, |waveform| {
        (waveform.scopes, waveform.depth) = (vec!["ntt_stage_1".into()], Some(1));
        waveform.cycles = 20..50;
    });
    let below_top = |dump: &Dump| {
        dump.paths().into_iter().filter(|path| path.contains('.')).map(String::from).collect_vec()
    };
    let mut chosen = below_top(&whole);
    chosen.retain(|path| path.starts_with("ntt_stage_1.") && path.matches('.').count() <= 2);
    assert!(chosen.iter().any(|path| path.matches('.').count() == 2));
    assert_eq!(below_top(&part), chosen);
    for (name, changes) in &part.0 {
        assert!(changes.iter().all(|(time, _)| (200..500).contains(time)), "{name}");
        assert!((20..50).all(|cycle| part.at(name, cycle) == whole.at(name, cycle)), "{name}");
    }
    let (top, ..) = record(&core, &Compiled, |waveform| waveform.depth = Some(0));
    assert!(below_top(&top).is_empty() && top.paths().contains(&"s_axis_a_tdata"));
}

/// The changes in a VCD file, once an FST file of the same run is found to agree; and both sizes.
fn compare_formats(
    core: &Core,
    engine: &dyn Engine,
    frames: usize,
    cycles: Range<u64>,
) -> (usize, [u64; 2]) {
    let files = [".vcd", ".fst"].map(|suffix| NamedTempFile::with_suffix(suffix).unwrap());
    for mut waveform in [Waveform::new(&mut &files[0]), Waveform::fst(files[1].as_file())] {
        waveform.cycles = cycles.clone();
        let mut options = Options::default();
        (options.engine, options.waveform) = (engine, Some(waveform));
        assert!(
            simulate(core, &Stimulus::random(core.design(), frames, 1), options).unwrap().passed()
        );
    }
    let mut python = Tool::Python.command().unwrap();
    python.args(["-c", COMPARER]).args(files.each_ref().map(NamedTempFile::path));
    let changes = Limits::default().run(&mut python).unwrap().trim().parse().unwrap();
    (changes, files.map(|file| file.as_file().metadata().unwrap().len()))
}

#[test]
fn an_fst_file_holds_the_same_in_under_a_third_of_the_room() {
    // Long enough for several blocks.
    let (changes, [vcd, fst]) = compare_formats(&wide_core(), &Compiled, 600, 0..u64::MAX);
    assert!(changes > 2_000_000 && 3 * fst < vcd, "{changes} changes, {fst} and {vcd} bytes");
    let small = core(4, &[17], Arch::Iterative);
    assert!(compare_formats(&small, &Icarus, 2, 0..u64::MAX).0 > 1000);
    assert!(compare_formats(&small, &Compiled, 2, 20..23).0 > 100);
    assert_eq!(compare_formats(&small, &Compiled, 1, 9000..9001).0, 0);
}

#[test]
fn the_save_file_groups_ports_then_stages_and_names_only_recorded_signals() {
    for (&arch, depth) in Arch::ALL.iter().cartesian_product([None, Some(0)]) {
        let (dump, save_file, _) =
            record(&core(4, &[17], arch), &Compiled, |waveform| waveform.depth = depth);
        for (flags, name) in
            save_file.lines().tuple_windows().filter(|(_, line)| line.starts_with("lcntt."))
        {
            assert!(dump.0.contains_key(name), "{name} is not in the waveform");
            assert_eq!(flags, if name.ends_with(']') { "@24" } else { "@28" });
        }
        assert!(save_file.contains("[dumpfile] \"./wave.vcd\"\n[savefile] \"./wave.gtkw\"\n"));
        let groups =
            save_file.lines().filter_map(|line| line.strip_prefix('-')).dedup().collect_vec();
        assert_eq!(groups[..4], ["clock", "s_axis_a", "s_axis_b", "m_axis"]);
        assert!(depth.is_some() || groups[4].starts_with("ntt stage 0"), "{groups:?}");
    }
}

#[test]
fn a_wrong_scope_an_empty_window_and_a_full_disk_are_errors() {
    let core = core(4, &[17], Arch::Stream);
    let error = |waveform| {
        let mut options = Options::default();
        options.waveform = Some(waveform);
        simulate(&core, &stimulus(&core), options).unwrap_err()
    };
    let [mut first, mut second] = [io::sink(); 2];
    let mut waveform = Waveform::new(&mut first);
    waveform.scopes = vec!["ntt_stage_9".into()];
    assert!(matches!(error(waveform), Error::Invalid(text) if text.contains("ntt_stage_1")));
    let mut waveform = Waveform::new(&mut second);
    waveform.cycles = 5..5;
    assert!(matches!(error(waveform), Error::Invalid(text) if text.contains("5..6")));
    let mut small = &mut [0; 100][..];
    assert!(matches!(error(Waveform::new(&mut small)), Error::Waveform(_)));
}
