//! The testbench's frames, as `$readmemh` text.

use itertools::Itertools;
use lcntt_hdl::internal::{Access, Flag, Register, WORD_BITS, accesses};
use lcntt_hdl::{Bus, Core, Design, Op};
use lcntt_sim::{Frame, Golden, Stimulus};
use serde_json::{Value, json};
use std::fmt::Write;

const SEED: u64 = 1;
/// Enough for a steady interval, with a corner case before them.
const LEAST_RANDOM_FRAMES: usize = 3;
/// A small ring gets more frames, or a rare correction would never be needed.
const LEAST_RANDOM_VALUES: usize = 256;
/// A larger ring gets only the first corner case, which keeps Icarus quick.
const LARGEST_N_WITH_EVERY_CORNER: usize = 256;

/// Unless they are a program's, frame `f` is modulo prime number `f % primes`.
pub(super) struct Vectors {
    /// Those that come out.
    pub frames: usize,
    /// The one that comes an interval after the frame before it.
    pub timed_frame: usize,
    /// For a core with registers, the lines of its script.
    pub accesses: usize,
    /// What the template needs to know of each input port.
    pub sources: Vec<Value>,
    /// Each file's role, and its text.
    pub files: Vec<(&'static str, String)>,
}

impl Vectors {
    pub fn new(core: &Core) -> Self {
        let (design, golden) = (core.design(), Golden::new(core));
        let is_program = design.op() == Op::Program;
        let stimulus = if is_program { programs(design) } else { frames(design) };
        let results = stimulus.iter().map(|frame| golden.expected(frame)).collect_vec();
        let expected = results.concat();
        let frames = expected.len() / design.output_len();
        if design.bus() == Bus::AxiLite {
            let lines = stimulus
                .iter()
                .zip(&results)
                .flat_map(|(it, result)| script(design, it, result))
                .collect_vec();
            let files = vec![("accesses", lines.concat())];
            return Self { frames, timed_frame: 0, accesses: lines.len(), sources: vec![], files };
        }

        let (mut sources, mut files, bits) = (vec![], vec![], design.value_bits());
        let operand = [design.input_len() / design.lanes(), design.lanes(), design.slot_bits()];
        let mut add = |name, [beats, lanes, slot]: [usize; 3], bits, values: Vec<u64>| {
            let frames = values.len() / (beats * lanes);
            sources.push(json!({"name": name, "frames": frames, "beats": beats, "lanes": lanes, "slot": slot}));
            files.push((name, hex(&values, bits)));
        };
        add("a", operand, bits, stimulus.iter().flat_map(|it| &it.a).copied().collect());
        if design.op() == Op::Polymul {
            let b = [design.b_len() / design.lanes(), design.lanes(), design.b_slot_bits()];
            add(
                "b",
                b,
                design.b_value_bits(),
                stimulus.iter().flat_map(|it| &it.b).copied().collect(),
            );
        }
        if is_program {
            add(
                "cmd",
                [1, 1, WORD_BITS],
                WORD_BITS,
                stimulus.iter().flat_map(Frame::words).map_into().collect(),
            );
        }
        files.push(("expected", hex(&expected, bits)));
        let timed_frame = if is_program { LEAST_RANDOM_FRAMES } else { frames } - 1;
        Self { frames, timed_frame, accesses: 0, sources, files }
    }
}

fn frames(design: &Design) -> Vec<Frame> {
    let (n, primes) = (design.ring().n(), design.ring().q().len());
    let every_corner = Stimulus::corners_and_random(design, 0, SEED);
    let corners = if n <= LARGEST_N_WITH_EVERY_CORNER { every_corner.len() / primes } else { 1 };
    let frames = corners + primes.max(LEAST_RANDOM_FRAMES).max(LEAST_RANDOM_VALUES / n);
    let random = Stimulus::random(design, frames, SEED);
    // Each corner case comes once for each prime, and one of those is kept.
    let kept = every_corner.frames().take(corners * primes).enumerate();
    let kept = kept.filter(|(index, frame)| index / primes % primes == frame.prime);
    kept.map(|(_, frame)| frame).chain(random.frames().skip(corners)).collect()
}

/// The products that show the timing, every command for the first and the last prime, and random programs.
fn programs(design: &Design) -> Vec<Frame> {
    let (n, primes) = (design.ring().n(), design.ring().q().len());
    let timed = Stimulus::timed(design, LEAST_RANDOM_FRAMES, SEED);
    let corners = Stimulus::corners_and_random(design, 0, SEED);
    let tours = corners.frames().take(primes).step_by((primes - 1).max(1));
    let random = Stimulus::random(design, (LEAST_RANDOM_VALUES / n).clamp(1, 16), SEED);
    timed.frames().chain(tours).chain(random.frames()).collect()
}

/// A line for each access, in the form that the testbench describes.
fn script(design: &Design, frame: &Frame, expected: &[u64]) -> Vec<String> {
    let line = |access| {
        let ready = Flag::CommandReady.mask();
        let (kind, register, mask, value) = match access {
            Access::Write(register, value) => (1, register, u32::MAX, value),
            Access::Wait => (2, Register::Status, ready, ready),
            Access::CheckErrors => (3, Register::Status, Access::error_mask(), 0),
            Access::Read(Register::DataOut, at) => {
                (3, Register::DataOut, u32::MAX, expected[at] as u32)
            }
            Access::Read(high, at) => (3, high, u32::MAX, (expected[at] >> 32) as u32),
        };
        format!("{kind}_{:02x}_{mask:08x}_{value:08x}\n", register.address())
    };
    let all = frame
        .program
        .iter()
        .flat_map(|it| accesses(design, it, frame.words().into_iter(), &frame.a));
    all.map(line).collect()
}

fn hex(values: &[u64], bits: usize) -> String {
    let (mut text, digits) = (String::new(), bits.div_ceil(4));
    values.iter().for_each(|value| _ = writeln!(text, "{value:0digits$x}"));
    text
}
