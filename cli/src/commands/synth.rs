//! `lcntt synth`.

use crate::{
    design::{DesignFlags, design_json, values},
    failure::Result,
    interrupt,
    output::{self, Progress, counted},
};
use clap::ValueHint;
use itertools::Itertools;
use lcntt_hdl::{Core, Op, Resources};
use lcntt_testbenches::{Error, SynthOptions, SynthReport, synthesize};
use serde_json::{Value, json};
use std::{path::PathBuf, time::Duration};

#[derive(clap::Args)]
pub struct Flags {
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    tools: ToolFlags,
    #[command(flatten)]
    design: DesignFlags,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Synthesis")]
pub struct ToolFlags {
    /// Skip place and route, and so the clock rate
    #[arg(long)]
    no_route: bool,
    /// The placer's seed
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u32,
    /// Stop a tool that has run this long
    #[arg(long, value_name = "SECONDS", value_parser = values::positive, default_value_t = 3600)]
    timeout: usize,
    /// Where results and logs are kept [default: $LCNTT_CACHE, or ~/.cache/lcntt]
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    cache: Option<PathBuf>,
}

impl ToolFlags {
    pub fn measure(&self, core: &Core, show: &(dyn Fn(&str) + Sync)) -> Result<SynthReport, Error> {
        let mut options = SynthOptions::default();
        options.place_and_route = !self.no_route;
        options.seed = self.seed;
        options.time_limit = Duration::from_secs(self.timeout as u64);
        options.cache = self.cache.clone();
        options.progress = Some(show);
        options.cancel = Some(interrupt::defer());
        synthesize(core, &options)
    }
}

impl Flags {
    pub fn run(self) -> Result<()> {
        let request = self.design.request()?;
        let design = request.design()?;
        let core = Core::new(&design);
        let report = {
            let progress = Progress::spinner("synthesising");
            self.tools.measure(&core, &|step| progress.set_step(step.into()))?
        };
        if self.json {
            return output::print_json([design_json(&design), report_json(&report)]);
        }
        let frames = match design.op() {
            Op::Ntt | Op::Intt => "transforms",
            _ if design.terms() > 1 => "sums",
            _ => "products",
        };
        let mut rows = request.describe(&design);
        rows.extend(report_rows(&report, frames));
        output::print(output::fields(&rows))
    }
}

fn report_json(report: &SynthReport) -> Value {
    let path = report.critical_path.as_ref().map(|path| {
        json!({
            "from": path.from,
            "to": path.to,
            "nets": path.nets,
            "logic_ns": path.logic_ns,
            "routing_ns": path.routing_ns,
        })
    });
    json!({
        "lut": report.lut,
        "ff": report.ff,
        "dsp": report.dsp,
        "bram18": report.bram18,
        "fmax_mhz": report.fmax_mhz,
        "interval_cycles": report.interval_cycles,
        "area": report.area(),
        "cost": report.cost(),
        "products_per_second": report.products_per_second(),
        "critical_path": path,
        "timing_caveat": report.timing_caveat,
        "device": report.device,
        "cells": report.cells,
        "tools": report.tools,
        "logs": report.logs.iter().map(|log| log.to_string_lossy()).collect_vec(),
        "cached": report.cached,
    })
}

fn report_rows(report: &SynthReport, frames: &str) -> Vec<(&'static str, String)> {
    let cycles = counted(report.interval_cycles, "cycle");
    let mut rows = vec![
        ("LUT", report.lut.to_string()),
        ("FF", report.ff.to_string()),
        ("DSP", report.dsp.to_string()),
        ("block RAM", format!("{} × 18 kbit", report.bram18)),
        ("area", format!("{:.0} ({})", report.area(), Resources::FORMULA)),
        ("cost", format!("{:.0} (area × the interval of {cycles})", report.cost())),
    ];
    match (report.fmax_mhz, report.products_per_second(), &report.device) {
        (Some(mhz), Some(rate), Some(device)) => rows.extend([
            ("clock", format!("{mhz:.1} MHz on the {device}")),
            ("throughput", format!("{rate:.0} {frames} a second")),
        ]),
        _ => rows.push((
            "clock",
            "not measured; ecp5 and ice40 are placed and routed, unless --no-route is given".into(),
        )),
    }
    rows.extend(report.timing_caveat.clone().map(|caveat| ("caution", caveat)));
    rows.extend(report.critical_path.as_ref().map(|path| {
        let times =
            format!("{:.2} ns of logic, {:.2} ns of routing", path.logic_ns, path.routing_ns);
        ("critical path", format!("{times}\nfrom {}\nto   {}", path.from, path.to))
    }));
    rows.push(("tools", report.tools.join("\n")));
    let logs = report.logs.iter().map(|log| log.display()).join("\n");
    rows.push((if report.cached { "cached logs" } else { "logs" }, logs));
    rows
}
