//! The block diagram of a core, read from its netlist.

use super::{
    canvas::{Canvas, HEADING, MARGIN, Point, text_width},
    contents::{Chip, chips},
};
use crate::{
    design::{core_line, ring_line},
    output::counted,
};
use itertools::Itertools;
use lcntt_circuit::netlist::{Instance, Module, Netlist, SignalKind};
use lcntt_hdl::{Bus, Core};

const WIDTH: f64 = 1080.0;
const GAP: f64 = 30.0;
const PADDING: f64 = 7.0;
const LINE: f64 = 21.0;

/// A box with a name, and a chip for each kind of thing in it.
struct Block {
    name: String,
    hint: String,
    chips: Vec<Chip>,
}

impl Block {
    fn of(netlist: &Netlist, instance: &Instance, times: usize, width: usize) -> Self {
        Self {
            name: instance.name.clone(),
            hint: netlist.modules[instance.module].summary.clone(),
            chips: chips(netlist, instance.module, times, width),
        }
    }

    fn size(&self) -> Point {
        let widths = self.chips.iter().map(|chip| 0.82 * text_width(&chip.text) + 8.0);
        let width = widths.fold(1.04 * text_width(&self.name), f64::max);
        (width + 2.0 * PADDING, LINE * (1 + self.chips.len()) as f64 + 1.5 * PADDING)
    }

    /// `middle` is that of its left side.
    fn draw(&self, canvas: &mut Canvas, (left, middle): Point) {
        let (width, height) = self.size();
        let (centre, top) = (left + width / 2.0, middle - height / 2.0);
        canvas.rectangle("frame", (left, top), (width, height), &self.hint);
        canvas.text("bold", (centre, top + PADDING + 7.0), &self.name);
        for (line, chip) in (1..).zip(&self.chips) {
            let y = top + PADDING + LINE * f64::from(line);
            let size = (width - 2.0 * PADDING, LINE - 4.0);
            canvas.rectangle(chip.class, (left + PADDING, y - 2.0), size, &self.hint);
            canvas.text("small", (centre, y + 6.0), &chip.text);
        }
    }
}

pub fn blocks(core: &Core) -> String {
    let (design, netlist) = (core.design(), core.netlist());
    let subtitle = format!(
        "{}; latency {} and interval {}",
        ring_line(design),
        core.latency_cycles(),
        counted(core.interval_cycles(), "cycle")
    );
    let mut canvas = Canvas::new(&core_line(design), &subtitle);
    let (instances, width) = (&netlist.top().instances, design.ring().bits());
    let (decoders, stages): (Vec<_>, Vec<_>) = instances
        .iter()
        .filter(|it| it.name != "prime_follower")
        .partition(|it| it.name == "decoder");
    let (ends, commands) = match design.bus() {
        Bus::AxiLite => (["s_axil", "DATA_OUT"], "COMMAND"),
        _ => (["s_axis", "m_axis"], "s_axis_cmd"),
    };
    let links = stages.iter().map(|instance| {
        (lanes_into(&netlist.modules[instance.module]), Block::of(netlist, instance, 1, width))
    });
    chain(&mut canvas, &links.collect_vec(), ends);
    let mut modules = instances.iter().map(|instance| &netlist.modules[instance.module]);
    if let Some(module) = modules.find(|module| module.kind == "engine") {
        let decoder = decoders.first().map(|it| Block::of(netlist, it, 1, width));
        engine(&mut canvas, netlist, module, width, decoder, commands);
    }
    let note = "An arrow shows its lanes. A memory shows words × bits, and a delay its cycles.";
    canvas.text("muted start", (MARGIN, canvas.bottom() + 26.0), note);
    canvas.finish()
}

/// The lanes of `x`, which every part but a chain's inlet has.
fn lanes_into(module: &Module) -> usize {
    let inputs = module.signals.iter().filter(|signal| signal.kind == SignalKind::Input);
    inputs.filter(|signal| stem(&signal.name) == "x").count()
}

/// A name without the index that tells the elements of a vector apart.
fn stem(name: &str) -> &str {
    name.trim_end_matches(|c: char| c.is_ascii_digit()).trim_end_matches('_')
}

/// The parts from left to right, in as many rows as they need.
fn chain(canvas: &mut Canvas, links: &[(usize, Block)], [source, sink]: [&str; 2]) {
    const START: f64 = MARGIN + 48.0;
    let mut rows: Vec<Vec<&(usize, Block)>> = vec![];
    let mut used = f64::INFINITY;
    for link in links {
        let width = GAP + link.1.size().0;
        if used + width > WIDTH {
            rows.push(vec![]);
            used = 0.0;
        }
        used += width;
        rows.last_mut().into_iter().for_each(|row| row.push(link));
    }
    let (mut top, mut wire) = (HEADING, vec![]);
    for row in rows {
        let height = row.iter().map(|link| link.1.size().1).fold(0.0, f64::max);
        let (mut x, y) = (START + GAP, top + height / 2.0);
        match wire.last() {
            None => canvas.text("end", (START - 4.0, y), source),
            Some(&(end, last_y)) => {
                let (turn, between) = (end + GAP / 2.0, top - GAP / 2.0);
                wire.extend([(turn, last_y), (turn, between), (START, between)]);
            }
        }
        wire.push((START, y));
        for (lanes, block) in row {
            wire.push((x, y));
            canvas.arrow(&wire);
            if *lanes > 0 {
                canvas.text("muted small", (x - GAP / 2.0 - 1.0, y - 10.0), &lanes.to_string());
            }
            block.draw(canvas, (x, y));
            wire = vec![(x + block.size().0, y)];
            x += block.size().0 + GAP;
        }
        top += height + GAP;
    }
    let (x, y) = wire[0];
    canvas.arrow(&[(x, y), (x + GAP, y)]);
    canvas.text("start", (x + GAP + 4.0, y), sink);
}

/// The engine's own instances: the loop of banks and butterflies, under what steers it. A program
/// core also has a `decoder`.
fn engine(
    canvas: &mut Canvas,
    netlist: &Netlist,
    module: &Module,
    width: usize,
    decoder: Option<Block>,
    commands: &str,
) {
    let group = |name: &str| {
        let members = module.instances.iter().filter(|it| stem(&it.name) == name).collect_vec();
        let mut block = Block::of(netlist, members.first()?, members.len(), width);
        if members.len() > 1 {
            block.name = format!("{name}_0 … {}", members.len() - 1);
        }
        Some((block, members.len()))
    };
    let [Some((sequencer, _)), Some((twiddles, _)), Some((banks, _)), Some((butterflies, count))] =
        ["sequencer", "twiddles", "banks", "butterfly"].map(group)
    else {
        return;
    };
    let top = canvas.bottom() + 34.0;
    canvas.text("bold start", (MARGIN, top), "Inside the engine");
    canvas.text("muted start", (MARGIN, top + 20.0), &module.summary);
    let half = |block: &Block| (block.size().0 / 2.0, block.size().1 / 2.0);
    let upper = top + 48.0 + half(&sequencer).1.max(half(&twiddles).1);
    let lower_half = half(&banks).1.max(half(&butterflies).1);
    let lower = 2.0 * upper - top + lower_half + 8.0;
    let left = MARGIN + 130.0 + decoder.as_ref().map_or(0.0, |it| it.size().0) + half(&banks).0;
    let right = left + half(&banks).0 + 190.0 + half(&butterflies).0;
    for (block, x, y) in [
        (&sequencer, left, upper),
        (&twiddles, right, upper),
        (&banks, left, lower),
        (&butterflies, right, lower),
    ] {
        block.draw(canvas, (x - half(block).0, y));
    }
    if let Some(decoder) = &decoder {
        let (start, end) = (MARGIN + 110.0, left - half(&sequencer).0);
        decoder.draw(canvas, (start, upper));
        canvas.text("end", (start - GAP - 4.0, upper), commands);
        canvas.arrow(&[(start - GAP, upper), (start, upper)]);
        canvas.arrow(&[(start + decoder.size().0, upper), (end, upper)]);
    }
    let mut arrow = |points: &[Point], class: &str, place: Point, label: &str| {
        canvas.arrow(points);
        canvas.text(&format!("muted small {class}"), place, label);
    };
    let (from, to) = (left + half(&sequencer).0, right - half(&twiddles).0);
    arrow(
        &[(from, upper), (to, upper)],
        "",
        (f64::midpoint(from, to), upper - 10.0),
        "pass and row",
    );
    for (x, above, below, label) in [
        (left, &sequencer, &banks, "row".to_string()),
        (right, &twiddles, &butterflies, format!("{count} × w")),
    ] {
        let (from, to) = (upper + half(above).1, lower - half(below).1);
        arrow(&[(x, from), (x, to)], "start", (x + 6.0, f64::midpoint(from, to)), &label);
    }
    let (from, to) = (left + half(&banks).0, right - half(&butterflies).0);
    let between = f64::midpoint(from, to);
    arrow(
        &[(from, lower - 11.0), (to, lower - 11.0)],
        "",
        (between, lower - 21.0),
        &format!("{count} × (u, v)"),
    );
    arrow(
        &[(to, lower + 11.0), (from, lower + 11.0)],
        "",
        (between, lower + 21.0),
        "results, in place",
    );
    let (edge, far) = (left - half(&banks).0, right + half(&butterflies).0);
    arrow(&[(edge, lower), (edge - 50.0, lower)], "end", (edge - 54.0, lower), "frame out");
    arrow(&[(far + 50.0, lower), (far, lower)], "start", (far + 54.0, lower), "frame in");
}
