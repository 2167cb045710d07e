//! What `lcntt sim` says of a run.

use crate::{design::timing, output::counted};
use lcntt_hdl::{Core, Design, Op};
use lcntt_sim::Report;
use serde_json::{Value, json};

pub fn json(report: &Report, seed: u64) -> Value {
    json!({
        "passed": report.passed(),
        "engine": report.engine,
        "seed": seed.to_string(),
        "frames": report.frames,
        "cycles": report.cycles,
        "stage_values": report.stage_values,
        "latency_cycles": report.latency_cycles,
        "interval_cycles": report.interval_cycles,
        "program_cycles": report.program_cycles,
        "build_seconds": report.build_seconds,
        "run_seconds": report.run_seconds,
        "mismatch": report.mismatch.as_ref().map(ToString::to_string),
    })
}

pub fn rows(core: &Core, report: &Report, has_program: bool) -> Vec<(&'static str, String)> {
    let run = format!(
        "{}, built in {:.2} s; {} in {:.2} s",
        report.engine,
        report.build_seconds,
        counted(report.cycles, "cycle"),
        report.run_seconds
    );
    let measured = report.latency_cycles.zip(report.interval_cycles).into_iter();
    let timing = measured.flat_map(|(latency, interval)| timing(core, latency, interval));
    let program = report.program_cycles.filter(|_| has_program).map(|cycles| {
        ("program", counted(cycles, "cycle") + " from its first command to its last output beat")
    });
    timing.chain(program).chain([("engine", run)]).collect()
}

pub fn verdict(design: &Design, report: &Report) -> String {
    let frames = counted(report.frames, "frame");
    let between = if design.op() == Op::Program { "commands" } else { "stages" };
    match report.stage_values {
        _ if !report.passed() => format!("FAILED, after {frames} that matched"),
        0 => format!("passed: {frames} checked against the golden model"),
        values => format!(
            "passed: {frames} and {values} values between {between} checked against the golden model"
        ),
    }
}
