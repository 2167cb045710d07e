//! The engine that compiles a netlist to native code.
//!
//! The passes: `flatten` to 64-bit words, `pack` the arrays, `retime` the registers, merge the lines
//! of `slices` and `chains`, join `sums`, `rewrite` choices, drop idle `masks`, `defer` what can wait,
//! lay out the `state`, find `guards`, `schedule` the `steps`, and `emit` them as functions. What
//! waits is a kernel: it is lowered to `lanes`, which are `interleave`d and assembled for `avx2`.

mod avx2;
mod chains;
mod defer;
mod emit;
mod field;
mod flatten;
mod graph;
mod guards;
mod interleave;
mod lanes;
mod masks;
mod pack;
mod retime;
mod rewrite;
mod schedule;
mod slices;
mod state;
mod steps;
mod sums;
mod terms;
mod wide;
mod words;

use crate::contract::{Circuit, Engine, Flow, Machine, Model, cruise};
use crate::{error::Error, pins::Pins};
use emit::{Function, Jit};
use interleave::interleave;
use state::{Layout, State};

/// Compiles the netlist to native code, in process.
#[derive(Clone, Copy, Debug, Default)]
pub struct Compiled;

struct Program {
    layout: Layout,
    clock_cycle: Vec<Function>,
    observation: Vec<Function>,
    pins: Pins,
    watched_words: usize,
    _code: Jit,
}

struct Running<'a> {
    program: &'a Program,
    state: State<'a>,
}

impl Engine for Compiled {
    fn name(&self) -> &'static str {
        "compiled"
    }

    fn build<'a>(&self, circuit: &Circuit<'a>) -> Result<Box<dyn Model + 'a>, Error> {
        let pins = Pins::new(circuit.netlist);
        let mut words = flatten::flatten(circuit, &pins)?;
        pack::pack_lanes(&mut words);
        let mut words = retime::retime(words);
        pack::pack_tables(&mut words);
        slices::merge_slices(&mut words);
        chains::chain_lines(&mut words);
        sums::join_pieces(&mut words);
        rewrite::rewrite(&mut words);
        let wanted = masks::drop_idle_masks(&mut words);
        let kernels = if avx2::is_available() { defer::defer(&mut words) } else { vec![] };
        let (mut layout, mut code) = (Layout::new(&words), Jit::new()?);
        for kernel in &kernels {
            let steps = schedule::kernel(&words, kernel);
            let vectors = lanes::lower(&words.graph, &wanted, kernel, &steps, &layout);
            let window = layout.lines[kernel.lines[0]].window;
            let bytes = avx2::assemble(&vectors, &interleave(&vectors), &mut layout.slots);
            layout.windows[window].kernel = Some(code.load(&bytes)?);
        }
        let steps =
            [schedule::clock_cycle(&words, &layout, &kernels), schedule::observation(&words)];
        let [clock_cycle, observation] = steps
            .map(|steps| code.compile(&words.graph.nodes, &steps, &mut layout, circuit.cancel));
        Ok(Box::new(Program {
            clock_cycle: clock_cycle?,
            observation: observation?,
            layout,
            pins,
            watched_words: words.watched.len(),
            _code: code,
        }))
    }
}

impl Model for Program {
    fn start(&self) -> Result<Box<dyn Machine + '_>, Error> {
        Ok(Box::new(Running { program: self, state: State::new(&self.layout) }))
    }
}

impl Machine for Running<'_> {
    fn cycle(
        &mut self,
        inputs: &[u64],
        outputs: &mut [u64],
        watched: Option<&mut [u64]>,
    ) -> Result<(), Error> {
        let (program, state) = (self.program, self.state.as_mut_ptr());
        let run = |functions: &[Function], results: &mut [u64], words: usize| {
            assert!(inputs.len() >= program.pins.input_words && results.len() >= words);
            for function in functions {
                // SAFETY: the slices are long enough, the state has the layout that the code was
                // made for, `finish_edge` keeps its windows inside it, and addresses are confined.
                // There are kernels only if the processor has AVX2.
                unsafe { function(state, inputs.as_ptr(), results.as_mut_ptr()) }
            }
        };
        if let Some(watched) = watched {
            run(&program.observation, watched, program.watched_words);
        }
        run(&program.clock_cycle, outputs, program.pins.output_words);
        self.state.finish_edge(inputs[Pins::RESET] != 0);
        Ok(())
    }

    /// The cycle of a small circuit is so short that looking up its code would show.
    fn cruise(
        &mut self,
        words: [&mut [u64]; 3],
        sent: &[Flow],
        due: &[Flow],
        most: usize,
    ) -> Result<usize, Error> {
        let (Program { clock_cycle, pins, .. }, state) = (self.program, self.state.as_mut_ptr());
        let &[function] = &clock_cycle[..] else {
            return cruise(words, sent, due, most, |inputs, outputs| {
                self.cycle(inputs, outputs, None)
            });
        };
        assert!(words[0].len() >= pins.input_words && words[1].len() >= pins.output_words);
        cruise(words, sent, due, most, |inputs, outputs| {
            // SAFETY: as in `cycle`.
            unsafe { function(state, inputs.as_ptr(), outputs.as_mut_ptr()) }
            self.state.finish_edge(inputs[Pins::RESET] != 0);
            Ok(())
        })
    }
}
