//! The program core's engine: the iterative core's datapath under a sequencer of routines.

use super::decoder::Orders;
use super::microcode::Microcode;
use super::operands::{Rows, operands};
use super::queues::{QueueShape, Use};
use super::sequencer::{Control, sequencer};
use super::table::{self, Constants};
use crate::area::{Area, Pricer};
use crate::arithmetic::{Inputs, Modulus};
use crate::chain::scatter;
use crate::iterative::{Datapath, banks, butterfly, twiddles};
use itertools::Itertools;
use lcntt_circuit::{Bundle, Scope, Signal, module};

#[derive(Bundle)]
pub struct Outputs {
    /// The routine that was waiting starts.
    pub starts: Signal,
    pub input: Use,
    pub output: Use,
    /// A pair of rows for the output, in the order of a frame.
    pub y: Vec<Signal>,
    /// For waveforms and for the simulator's checks.
    pub result_valid: Signal,
}

#[module]
pub fn engine(
    m: &Scope,
    command: &Orders,
    x: &[Signal],
    has_rows: &Signal,
    has_room: &Signal,
    #[plan] code: &Microcode,
) -> Outputs {
    let (path, timing, layout) = (&code.datapath, code.datapath.timing, &code.layout);
    m.describe(format!(
        "Runs each command as passes over its slots, of which there are {}. Every value goes through \
         a butterfly on its way into one.",
        code.slots
    ));
    let control = sequencer(m, command, has_rows, has_room, code);
    let results =
        (0..2 * x.len()).map(|_| m.later(path.bank.width, Some(timing.result))).collect_vec();
    let written = results.iter().map(|result| (**result).clone()).collect_vec();
    let (rows, _) = banks(m, &control.row, &written, false, path);

    let Constants { modulus, scalar, w } = constants(m, command, &control, &written, path);
    let pair_prime = code
        .has_cache()
        .then(|| Modulus { moduli: code.pair_moduli(), ..modulus.at(code.input_cycle()) });
    let mut y = written.clone();
    for (lane, (top, bottom)) in rows.into_iter().tuples().enumerate() {
        let row = Rows { top, bottom, arrived: x[lane].in_cycle(code.input_cycle()) };
        let twiddle = w[lane].in_cycle(timing.twiddle);
        let it = operands(m, &row, &twiddle, &pair_prime, &scalar, &control.sources);
        let [u, v] = [&it.u, &it.v].map(|bits| modulus.residue(&bits.at(timing.operands)));
        let pair = butterfly(&u, &v, &it.w, &control.mode, &path.multiplier, &timing.adders.into());
        results[2 * lane..].iter().zip(pair).for_each(|(wire, result)| wire.connect(result));
        let place = scatter(lane, &layout.lanes);
        (y[place], y[place | 1 << layout.time[0]]) = (it.read_top, it.read_bottom);
    }
    Outputs {
        starts: control.starts,
        input: control.input,
        output: control.output,
        y,
        result_valid: control.result_valid,
    }
}

/// From a ROM, or from a RAM that `results` fill.
fn constants(
    m: &Scope,
    command: &Orders,
    control: &Control,
    results: &[Signal],
    path: &Datapath,
) -> Constants {
    match (&control.prime, &command.modulus, &control.open) {
        (_, Some(new), Some((wants, factor))) => {
            let bottoms = results.iter().skip(1).step_by(2).cloned().collect_vec();
            table::twiddles(m, new, wants, &control.table, factor, &bottoms, path)
        }
        (Some(prime), ..) => {
            let w = twiddles(m, prime, &control.table, path);
            Constants { modulus: prime.clone(), scalar: None, w }
        }
        _ => unreachable!("a core has its primes, or is given one"),
    }
}

impl Microcode {
    /// An estimate for the whole core.
    pub fn area(&self, pricer: &mut Pricer) -> Area {
        let (fabric, width, lanes) = (pricer.fabric, pricer.width, self.datapath.butterflies());
        let queue = |shape: &QueueShape, taken: usize| {
            let [word, words] = shape.word_and_words();
            pricer.queue(words, word * width) + fabric.choice(word / taken, taken * width)
        };
        let queues = queue(&self.input, lanes) + queue(&self.output, self.output.beat);
        let mut operands = Area::flops(4 * width) + fabric.choice(2, 3 * width);
        let mut control = Area::luts(160) + Area::flops(120);
        if self.has_cache() {
            let sum = |it: &Inputs| vec![&it.residue("x") + &it.residue("y")];
            operands =
                operands + pricer.sample("sum", sum) + Area::flops(width) + fabric.choice(2, width);
            control = control + (Area::luts(3) + Area::flops(1)) * self.slots;
        }
        if self.setup.is_some() {
            control = control + Area::luts(8 * width + 120) + Area::flops(11 * width + 60);
        }
        self.datapath.area(pricer) + queues + operands * lanes + control
    }
}
