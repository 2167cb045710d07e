//! The engine that compiles a netlist to native code.
//!
//! The passes: `flatten` to 64-bit words, `retime` the registers, merge the lines of `slices` and
//! `chains`, join `sums`, `rewrite` choices, drop idle `masks`, `defer` what can wait, lay out the
//! `state`, `schedule` the operations, and `emit` them as straight-line functions. What waits is a
//! kernel: it is lowered to `lanes`, which are `interleave`d and assembled for `avx2`.

mod avx2;
mod chains;
mod defer;
mod emit;
mod field;
mod flatten;
mod graph;
mod interleave;
mod lanes;
mod masks;
mod retime;
mod rewrite;
mod schedule;
mod slices;
mod state;
mod sums;
mod terms;
mod wide;
mod words;

use crate::contract::{Circuit, Engine, Machine, Model};
use crate::{error::Error, pins::Pins};
use avx2::Slot;
use emit::{Function, Jit};
use interleave::interleave;
use state::{Layout, State};

/// Compiles the netlist to native code, in process.
#[derive(Clone, Copy, Debug, Default)]
pub struct Compiled;

/// Takes the start of its window, and the slots.
type KernelCode = unsafe extern "C" fn(*mut u64, *mut Slot);

struct Program {
    layout: Layout,
    clock_cycle: Vec<Function>,
    observation: Vec<Function>,
    /// Each with its window.
    kernels: Vec<(usize, KernelCode)>,
    slots: Vec<Slot>,
    pins: Pins,
    watched_words: usize,
    _code: Jit,
}

struct Running<'a> {
    program: &'a Program,
    state: State<'a>,
    slots: Vec<Slot>,
}

impl Engine for Compiled {
    fn name(&self) -> &'static str {
        "compiled"
    }

    fn build<'a>(&self, circuit: &Circuit<'a>) -> Result<Box<dyn Model + 'a>, Error> {
        let pins = Pins::new(circuit.netlist);
        let mut words = retime::retime(flatten::flatten(circuit, &pins)?);
        slices::merge_slices(&mut words);
        chains::chain_lines(&mut words);
        sums::join_pieces(&mut words);
        rewrite::rewrite(&mut words);
        let wanted = masks::drop_idle_masks(&mut words);
        let kernels = if avx2::is_available() { defer::defer(&mut words) } else { vec![] };
        let (mut layout, mut code, mut slots) = (Layout::new(&words), Jit::new()?, vec![]);
        let steps =
            [schedule::clock_cycle(&words, &layout, &kernels), schedule::observation(&words)];
        let [clock_cycle, observation] = steps
            .map(|steps| code.compile(&words.graph.nodes, &steps, &mut layout, circuit.cancel));
        let compile = |kernel| {
            let steps = schedule::kernel(&words, kernel);
            let vectors = lanes::lower(&words.graph, &wanted, kernel, &steps, &layout);
            let start = code.load(&avx2::assemble(&vectors, &interleave(&vectors), &mut slots))?;
            // SAFETY: `assemble` makes a function of this type.
            let function = unsafe { std::mem::transmute::<*const u8, KernelCode>(start) };
            Ok((layout.lines[kernel.lines[0]].window, function))
        };
        Ok(Box::new(Program {
            clock_cycle: clock_cycle?,
            observation: observation?,
            kernels: kernels.iter().map(compile).collect::<Result<_, Error>>()?,
            slots,
            layout,
            pins,
            watched_words: words.watched.len(),
            _code: code,
        }))
    }
}

impl Model for Program {
    fn start(&self) -> Result<Box<dyn Machine + '_>, Error> {
        Ok(Box::new(Running {
            program: self,
            state: State::new(&self.layout),
            slots: self.slots.clone(),
        }))
    }
}

impl Machine for Running<'_> {
    #[inline(always)]
    fn cycle(
        &mut self,
        inputs: &[u64],
        outputs: &mut [u64],
        watched: Option<&mut [u64]>,
    ) -> Result<(), Error> {
        let (program, state) = (self.program, self.state.as_mut_ptr());
        assert!(inputs.len() >= program.pins.input_words);
        let run = |functions: &[Function], results: &mut [u64], words: usize| {
            assert!(results.len() >= words);
            for function in functions {
                // SAFETY: the slices are long enough, the state has the layout that the code was
                // made for, `finish_edge` keeps its windows inside it, and addresses are confined.
                unsafe { function(state, inputs.as_ptr(), results.as_mut_ptr()) }
            }
        };
        if let Some(watched) = watched {
            run(&program.observation, watched, program.watched_words);
        }
        run(&program.clock_cycle, outputs, program.pins.output_words);
        for &(window, kernel) in &program.kernels {
            if let Some(start) = self.state.due(window) {
                // SAFETY: the processor has AVX2, and the code stays within its window and the slots.
                unsafe { kernel(start, self.slots.as_mut_ptr()) }
            }
        }
        self.state.finish_edge(inputs[Pins::RESET] != 0);
        Ok(())
    }
}
