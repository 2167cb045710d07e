//! The engine that runs a core's blocks under rust-hdl's own simulator.

use super::{Circuit, Engine, Machine, Model, Pins, join_words, split_words, words_for};
use crate::Error;
use lcntt_hdl::{BlockSimulator, Core, Watch};

/// Runs the blocks under rust-hdl's own simulator: slow, but independent of the netlist.
#[derive(Clone, Copy, Debug, Default)]
pub struct RustHdl;

struct Blocks<'a> {
    core: &'a Core,
    pins: Pins,
    watch: &'a [String],
    watch_widths: Vec<usize>,
}

struct Running<'a> {
    blocks: &'a Blocks<'a>,
    simulator: BlockSimulator,
    watch: Watch,
}

impl Engine for RustHdl {
    fn name(&self) -> &'static str {
        "rust-hdl"
    }

    fn build<'a>(&self, circuit: &Circuit<'a>) -> Result<Box<dyn Model + 'a>, Error> {
        if circuit.scramble.is_some() {
            return Err(Error::Invalid(
                "the rust-hdl engine always starts from zero and cannot scramble; use the compiled engine"
                    .into(),
            ));
        }
        let core = circuit.core.ok_or(Error::Engine("a bare netlist has no blocks".into()))?;
        let (pins, watch_widths) = (Pins::new(circuit.netlist), circuit.watch_widths()?);
        Ok(Box::new(Blocks { core, pins, watch: circuit.watch, watch_widths }))
    }
}

impl Model for Blocks<'_> {
    fn start(&self) -> Result<Box<dyn Machine + '_>, Error> {
        let simulator = BlockSimulator::new(self.core);
        let watch = simulator
            .watch(self.watch)
            .ok_or(Error::Engine("a signal of the netlist is missing from the blocks".into()))?;
        Ok(Box::new(Running { blocks: self, simulator, watch }))
    }
}

impl Machine for Running<'_> {
    fn cycle(
        &mut self,
        inputs: &[u64],
        outputs: &mut [u64],
        watched: Option<&mut [u64]>,
    ) -> Result<(), Error> {
        let Self { blocks, simulator, watch } = self;
        simulator.set_reset(inputs[Pins::RESET] != 0);
        for pin in &blocks.pins.inputs {
            simulator.set_input(pin.port, pin.lane, join_words(&inputs[pin.words.clone()]));
        }
        simulator.settle();
        for pin in &blocks.pins.outputs {
            split_words(simulator.output(pin.port, pin.lane), &mut outputs[pin.words.clone()]);
        }
        if let Some(mut rest) = watched {
            for (value, &width) in simulator.read(watch).into_iter().zip(&blocks.watch_widths) {
                let words;
                (words, rest) = rest.split_at_mut(words_for(width));
                split_words(value, words);
            }
        }
        simulator.tick();
        Ok(())
    }
}
