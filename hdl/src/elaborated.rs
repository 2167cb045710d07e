//! A design's circuit, with all that is derived from it.

use crate::netlist::Netlist;
use crate::pipeline::{Layout, Pipeline, natural_spectrum_bits, scatter};
use crate::{CoreName, Design, HardwareCount, Op, shell::Top, tap::Tap, verilog};

/// A design's circuit: the one that is exported, counted and simulated.
#[derive(Clone)]
pub struct Core {
    design: Design,
    netlist: Netlist,
    taps: Vec<Tap>,
    latency: usize,
    interval: usize,
    input: Layout,
    output: Layout,
}

impl Core {
    /// Builds the design's blocks and lowers them.
    pub fn new(design: &Design) -> Self {
        let plan = Pipeline::of(design);
        Self {
            design: design.clone(),
            netlist: Top::new(design, &plan).lower(design),
            latency: plan.latency(),
            interval: plan.interval,
            taps: plan.taps,
            input: plan.input,
            output: plan.output,
        }
    }

    /// What it was built from.
    pub fn design(&self) -> &Design {
        &self.design
    }

    /// With no stalls, the clock edges from the first input beat of a frame to its first output beat.
    pub fn latency_cycles(&self) -> u64 {
        self.latency as u64
    }

    /// With no stalls, the clock edges from one frame to the next.
    pub fn interval_cycles(&self) -> u64 {
        self.interval as u64
    }

    /// For each position in an input frame, the natural index of the coefficient or spectrum value there.
    pub fn input_index_map(&self) -> Vec<usize> {
        index_map(&self.input_bits())
    }

    /// The same for an output frame.
    pub fn output_index_map(&self) -> Vec<usize> {
        index_map(&self.output_bits())
    }

    /// For each bit of a position in an input frame, the bit of the natural index that it is.
    pub(crate) fn input_bits(&self) -> Vec<usize> {
        self.natural_bits(&self.input, self.design.op() == Op::Intt)
    }

    pub(crate) fn output_bits(&self) -> Vec<usize> {
        self.natural_bits(&self.output, self.design.op() == Op::Ntt)
    }

    fn natural_bits(&self, layout: &Layout, is_spectrum: bool) -> Vec<usize> {
        let reversal = natural_spectrum_bits(&self.design);
        layout
            .frame_bits()
            .into_iter()
            .map(|bit| if is_spectrum { reversal[bit] } else { bit })
            .collect()
    }

    /// What is in the circuit.
    pub fn hardware(&self) -> HardwareCount {
        HardwareCount::of(&self.netlist)
    }

    /// The whole of NAME.v.
    pub fn verilog(&self, name: &CoreName) -> String {
        verilog::header(self, name) + &verilog::export(&self.netlist, name)
    }

    /// Ports are named as in the Verilog (`s_axis_a_tdata`, ...), without `clk` and `rst`.
    #[doc(hidden)]
    pub fn netlist(&self) -> &Netlist {
        &self.netlist
    }

    /// For fault injection.
    #[doc(hidden)]
    pub fn netlist_mut(&mut self) -> &mut Netlist {
        &mut self.netlist
    }

    #[doc(hidden)]
    pub fn taps(&self) -> &[Tap] {
        &self.taps
    }
}

fn index_map(bits: &[usize]) -> Vec<usize> {
    (0..1 << bits.len()).map(|position| scatter(position, bits)).collect()
}
