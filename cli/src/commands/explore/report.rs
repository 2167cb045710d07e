//! What `explore` found: as text, as JSON and as a plot.

use super::{budget::Budget, search::Candidate};
use crate::{
    design::{design_json, ring_line},
    devices::Device,
    output::{self, counted},
    pictures::{self, Mark},
};
use itertools::Itertools;
use lcntt_hdl::{
    Arch, Bus, Design, Estimate, MultiplierForm, Op, Pipeline, Resources, Settings, Twiddles, Wrap,
};
use lcntt_testbenches::SynthReport;
use serde_json::{Value, json};

const SYNTHESISED: &str = "The front was chosen from estimates, then synthesised.";

/// A design that fits.
pub struct Row {
    pub candidate: Candidate,
    pub on_front: bool,
    pub remark: Option<String>,
    measured: Option<Estimate>,
    fmax_mhz: Option<f64>,
    timing_caveat: Option<String>,
}

impl Row {
    pub fn new(candidate: Candidate, on_front: bool) -> Self {
        Self {
            candidate,
            on_front,
            remark: None,
            measured: None,
            fmax_mhz: None,
            timing_caveat: None,
        }
    }

    pub fn set_measured(&mut self, report: SynthReport, budget: &Budget) {
        let measured =
            Estimate { resources: report.resources(), interval_cycles: report.interval_cycles };
        self.remark = (!budget.admits(&measured)).then(|| "over the budget as measured".into());
        (self.measured, self.fmax_mhz) = (Some(measured), report.fmax_mhz);
        self.timing_caveat = report.timing_caveat;
    }

    fn figures(&self) -> &Estimate {
        self.measured.as_ref().unwrap_or(&self.candidate.estimate)
    }

    fn source(&self) -> &'static str {
        if self.measured.is_some() { "measured" } else { "estimate" }
    }
}

pub struct Exploration<'a> {
    /// What the user has fixed.
    pub settings: &'a Settings,
    /// Any of the designs, for what they all share.
    pub example: &'a Design,
    pub considered: usize,
    pub budget: &'a Budget,
    /// The designs that are left out only as the part cannot hold them.
    pub too_large: usize,
    pub rows: Vec<Row>,
    /// If nothing fits, the flags with which something would.
    pub nearest_budget: Option<String>,
}

impl Exploration<'_> {
    fn listed(&self, all: bool) -> Vec<&Row> {
        self.rows.iter().filter(|row| all || row.on_front).collect()
    }

    /// The place among `rows` of the design with the lowest cost.
    fn best(rows: &[&Row]) -> Option<usize> {
        let sound = rows.iter().enumerate().filter(|(_, row)| row.on_front && row.remark.is_none());
        let costs = sound.map(|(place, row)| (place, row.figures().cost()));
        costs.min_by(|left, right| left.1.total_cmp(&right.1)).map(|(place, _)| place)
    }

    fn command(&self, design: &Design) -> String {
        fn flag(name: &str, value: Option<impl ToString>) -> Option<String> {
            value.map(|value| format!("--{name} {}", value.to_string()))
        }
        let list = |values: &Option<Vec<u64>>| values.as_ref().map(|all| all.iter().join(","));
        let given = self.settings;
        let flags = [
            flag("preset", given.preset),
            flag("n", given.n),
            flag("q", list(&given.q)),
            flag("psi", list(&given.psi)),
            flag("wrap", given.wrap.filter(|&it| it != Wrap::Negacyclic)),
            flag("omega", list(&given.omega)),
            flag("a-bits", given.a_bits),
            flag("inner-q", given.inner_q),
            flag("q-bits", given.q_bits),
            flag("op", given.op),
            flag("order", given.order),
            flag("target", given.target),
            flag("pipeline", given.pipeline.filter(|&it| it != Pipeline::Normal)),
            flag("rom", given.rom),
            flag("slot-bits", given.slot_bits),
            flag("slots", given.slots),
            flag("bus", given.bus.filter(|&it| it != Bus::AxiStream)),
            flag("terms", given.terms.filter(|&terms| terms > 1)),
            design.b_spectrum().then(|| "--b-spectrum".into()),
            flag("method", Some(design.method())),
            flag("arch", Some(design.arch())),
            flag("butterflies", design.butterflies()),
            flag("lanes", Some(design.lanes()).filter(|_| design.arch() != Arch::Unrolled)),
            flag("reduction", Some(design.reduction())),
            flag(
                "multiplier",
                Some(design.multiplier_form()).filter(|&it| it != MultiplierForm::Small),
            ),
            flag("twiddles", Some(design.twiddles()).filter(|&kind| kind != Twiddles::Rom)),
        ];
        format!("lcntt gen {} --out core", flags.into_iter().flatten().join(" "))
    }

    pub fn json(&self, all: bool) -> Value {
        let (rows, there) = (self.listed(all), self.budget.device.resources);
        let designs = rows.iter().map(|row| {
            let design = &row.candidate.design;
            let keys = json!({
                "source": row.source(),
                "fmax_mhz": row.fmax_mhz,
                "timing_caveat": row.timing_caveat,
                "estimate": figures_json(&row.candidate.estimate),
                "device_share": self.budget.device.share(&row.figures().resources).0,
                "on_front": row.on_front,
                "remark": row.remark,
                "command": self.command(design),
            });
            output::merged([design_json(design), figures_json(row.figures()), keys])
        });
        json!({
            "considered": self.considered,
            "device": self.budget.device.name,
            "device_resources": {"lut": there.lut, "ff": there.ff, "dsp": there.dsp, "bram18": there.bram18},
            "too_large": self.too_large,
            "fitting": self.rows.len(),
            "best": Self::best(&rows),
            "nearest_budget": self.nearest_budget,
            "designs": designs.collect_vec(),
        })
    }

    pub fn text(&self, all: bool) -> String {
        let (design, rows) = (self.example, self.listed(all));
        let (part, left_out) = (self.budget.device.name, counted(self.too_large, "design"));
        let place = if self.budget.is_chosen { part.into() } else { design.target().to_string() };
        let mut heading = format!("{} on {place}; {}", design.op(), ring_line(design));
        if design.ring().q().len() > 1 && design.op() != Op::Program {
            heading += "\nAn interval is that of one frame, and an operation takes a frame for each prime.";
        }
        if self.too_large > 0 && !self.budget.is_chosen {
            heading += &format!(
                "\nLeft out: {left_out} too large for the {part}, the largest {place} part that --device knows."
            );
        }
        let considered = counted(self.considered, "design");
        if let Some(budget) = &self.nearest_budget {
            return format!(
                "{heading}\nBy the estimates, no design fits, of {} considered. One would fit {budget}.",
                self.considered
            );
        }
        let is_measured = rows.iter().any(|row| row.measured.is_some());
        let mut header = vec!["#", "arch", "butterflies", "lanes", "method", "reduction"];
        header.extend(["LUT", "FF", "DSP", "BRAM18", "area", "interval", "cost"]);
        header.push(part);
        header.extend(if is_measured { &["MHz", "source"][..] } else { &[] });
        let cells = (1..).zip(&rows).map(|(number, row)| {
            let mut cells = cells(number, row, all, self.budget.device);
            cells.truncate(header.len());
            cells
        });
        let table = output::table(&header, &cells.collect_vec());
        let basis = match rows.iter().find_map(|row| row.timing_caveat.as_ref()) {
            _ if !is_measured => {
                "LUT, FF, DSP and BRAM18 are estimates; --synth measures them.".into()
            }
            None => SYNTHESISED.into(),
            Some(caveat) => format!("{SYNTHESISED}\nCaution: {caveat}."),
        };
        let best = Self::best(&rows).map(|place| format!(" Design {} costs least.", place + 1));
        let commands = (1..).zip(&rows).map(|(number, row): (usize, _)| {
            let remark = row.remark.as_ref().map(|remark| format!("\n     {remark}"));
            format!(
                "{number:>3}  {}{}",
                self.command(&row.candidate.design),
                remark.unwrap_or_default()
            )
        });
        format!(
            "{heading}\n{} of {considered} {}. {} no other beats in both area and interval:\n\n\
             {table}\n\n{basis}\n\
             area = {}, and cost = area × interval.{}\n\
             The column {part} has the share that a design takes of that part's fullest resource.\n\n{}",
            self.rows.len(),
            if self.rows.len() == 1 { "fits" } else { "fit" },
            if all { "A star marks those that" } else { "These are the ones that" },
            Resources::FORMULA,
            best.unwrap_or_default(),
            commands.format("\n")
        )
    }

    pub fn plot(&self) -> String {
        let mark = |row: &Row| {
            let design = &row.candidate.design;
            let count = design.butterflies().unwrap_or(design.lanes());
            Mark {
                area: row.figures().resources.area(),
                interval: row.figures().interval_cycles as f64,
                arch: design.arch(),
                label: row.on_front.then(|| count.to_string()),
                hint: self.command(design),
            }
        };
        let design = self.example;
        let is_measured = self.rows.iter().any(|row| row.measured.is_some());
        let basis =
            if is_measured { "the front as synthesised, the rest estimated" } else { "estimates" };
        pictures::plot(
            &format!("Area against interval of {} on {}", design.op(), design.target()),
            &format!("{}; {basis}", ring_line(design)),
            &self.rows.iter().map(mark).collect_vec(),
        )
    }
}

fn cells(number: usize, row: &Row, marks_front: bool, device: &Device) -> Vec<String> {
    let (design, figures) = (&row.candidate.design, row.figures());
    let star = if marks_front && row.on_front { "*" } else { "" };
    let generated = if design.twiddles() == Twiddles::Rom { "" } else { ", generated" };
    let few = if design.multiplier_form() == MultiplierForm::Small { "" } else { ", few-dsp" };
    let mut cells = vec![
        format!("{star}{number}"),
        format!("{}{generated}", design.arch()),
        design.butterflies().map_or(String::new(), |count| count.to_string()),
        design.lanes().to_string(),
        design.method().to_string(),
        format!("{}{few}", design.reduction()),
    ];
    let Resources { lut, ff, dsp, bram18 } = figures.resources;
    cells.extend([lut, ff, dsp, bram18].map(|n| n.to_string()));
    let (share, fullest) = device.share(&figures.resources);
    cells.extend([
        format!("{:.0}", figures.resources.area()),
        figures.interval_cycles.to_string(),
        scaled(figures.cost()),
        format!("{:.0} % {fullest}", (100.0 * share).ceil()),
        row.fmax_mhz.map_or(String::new(), |mhz| format!("{mhz:.0}")),
        row.source().into(),
    ]);
    cells
}

fn scaled(cost: f64) -> String {
    let (unit, prefix) =
        [(1e9, 'G'), (1e6, 'M')].into_iter().find(|it| cost >= it.0).unwrap_or((1e3, 'k'));
    format!("{:.2} {prefix}", cost / unit)
}

fn figures_json(figures: &Estimate) -> Value {
    json!({
        "lut": figures.resources.lut,
        "ff": figures.resources.ff,
        "dsp": figures.resources.dsp,
        "bram18": figures.resources.bram18,
        "interval_cycles": figures.interval_cycles,
        "area": figures.resources.area(),
        "cost": figures.cost(),
    })
}
