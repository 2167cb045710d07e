//! The interface of an elaborated core. The bodies arrive with the datapaths.
#![allow(unused_variables, dead_code)]

use crate::{Design, Method, Refusal, netlist::Netlist, tap::Tap};

/// A design's circuit. `Send + Sync + Clone`.
#[derive(Clone)]
pub struct Core {
    design: Design,
    netlist: Netlist,
    taps: Vec<Tap>,
}

impl Core {
    pub fn new(design: &Design) -> Self {
        unimplemented!()
    }
    pub fn design(&self) -> &Design {
        &self.design
    }
    pub fn latency_cycles(&self) -> u64 {
        unimplemented!()
    }
    pub fn interval_cycles(&self) -> u64 {
        unimplemented!()
    }
    /// For each position in an input frame, the natural index of the coefficient or spectrum value there.
    pub fn input_index_map(&self) -> Vec<usize> {
        unimplemented!()
    }
    /// The same for an output frame.
    pub fn output_index_map(&self) -> Vec<usize> {
        unimplemented!()
    }
    pub fn hardware(&self) -> HardwareCount {
        unimplemented!()
    }
    /// The whole of NAME.v, with its header.
    pub fn verilog(&self, name: &CoreName) -> String {
        unimplemented!()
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

/// A Verilog identifier that is no keyword. The default is `lcntt`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CoreName(String);
impl CoreName {
    pub fn new(name: &str) -> Result<Self, Refusal> {
        Ok(Self(name.into()))
    }
    pub fn as_str(&self) -> &str {
        &self.0
    }
}
impl Default for CoreName {
    fn default() -> Self {
        Self("lcntt".into())
    }
}
impl std::fmt::Display for CoreName {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}

#[non_exhaustive]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HardwareCount {
    pub modular_multipliers: usize,
    pub shifters: usize,
    pub modular_adders: usize,
    pub register_bits: usize,
    pub ram_bits: usize,
    pub rom_bits: usize,
}

#[non_exhaustive]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TransformCount {
    pub multipliers: usize,
    pub nontrivial_multipliers: usize,
    pub shifters: usize,
    pub constants: usize,
}

#[non_exhaustive]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GraphCount {
    pub ntt: TransformCount,
    pub intt: TransformCount,
}
impl GraphCount {
    /// For a complete ring of any q.
    pub fn new(n: usize, method: Method) -> Result<Self, Refusal> {
        crate::design::check_length(n)?;
        unimplemented!()
    }
    pub fn of(design: &Design) -> Self {
        unimplemented!()
    }
}

/// Any checked netlist as Verilog, with the top module `name` and no header.
#[doc(hidden)]
pub fn export(netlist: &Netlist, name: &CoreName) -> String {
    unimplemented!()
}

/// A core's blocks under rust-hdl's own simulator. Ports are indexed as in the netlist.
#[doc(hidden)]
pub struct BlockSimulator;
/// Signals chosen for reading.
#[doc(hidden)]
pub struct Watch;
impl BlockSimulator {
    pub fn new(core: &Core) -> Self {
        unimplemented!()
    }
    pub fn set_reset(&mut self, reset: bool) {
        unimplemented!()
    }
    pub fn set_input(&mut self, port: usize, lane: usize, value: u128) {
        unimplemented!()
    }
    /// Lets the inputs take effect; outputs and watches are read after this.
    pub fn settle(&mut self) {
        unimplemented!()
    }
    pub fn output(&self, port: usize, lane: usize) -> u128 {
        unimplemented!()
    }
    /// One rising clock edge. State starts at zero, and a colliding read gives the old word.
    pub fn tick(&mut self) {
        unimplemented!()
    }
    /// `None` if a path names no signal. Every netlist signal has its path here too.
    pub fn watch(&self, paths: &[String]) -> Option<Watch> {
        unimplemented!()
    }
    pub fn read(&self, watch: &Watch) -> Vec<u128> {
        unimplemented!()
    }
}
