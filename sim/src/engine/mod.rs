//! What every engine offers: a circuit that is stepped a clock cycle at a time.
//!
//! Values pass as 64-bit words, the low one first where a signal needs two. The inputs are `rst`
//! and then each lane of each input port; the outputs are each lane of each output port.

use crate::Error;
use lcntt_hdl::{Core, netlist::Netlist};
use std::sync::atomic::AtomicBool;

/// The word that a four-state engine gives for X or Z. It is no residue of any prime.
pub const UNKNOWN: u64 = u64::MAX;

/// A way to evaluate a circuit.
pub trait Engine: Sync {
    /// As `--engine` spells it.
    fn name(&self) -> &'static str;

    #[doc(hidden)]
    fn build<'a>(&self, circuit: &Circuit<'a>) -> Result<Box<dyn Model + 'a>, Error>;
}

/// What an engine is asked to build.
#[derive(Clone, Copy)]
pub struct Circuit<'a> {
    pub netlist: &'a Netlist,
    /// The core that the netlist was lowered from, if any.
    pub core: Option<&'a Core>,
    /// The paths of the signals that can be observed.
    pub watch: &'a [String],
    /// A seed for the values that the netlist leaves undefined; without one they are zero or X.
    pub scramble: Option<u64>,
    pub cancel: &'a AtomicBool,
}

/// A built circuit.
pub trait Model: Sync {
    /// A copy of the circuit as it powers on.
    fn start(&self) -> Result<Box<dyn Machine + '_>, Error>;
}

/// A running circuit.
pub trait Machine {
    /// Applies `inputs`, reads the outputs and the watched signals, and gives one clock edge.
    fn cycle(
        &mut self,
        inputs: &[u64],
        outputs: &mut [u64],
        watched: Option<&mut [u64]>,
    ) -> Result<(), Error>;
}

/// Compiles the netlist to native code, in process.
#[derive(Clone, Copy, Debug, Default)]
pub struct Compiled;
/// Runs the blocks under rust-hdl's own simulator: slow, but independent of the netlist.
#[derive(Clone, Copy, Debug, Default)]
pub struct RustHdl;
impl Engine for Compiled {
    fn name(&self) -> &'static str {
        "compiled"
    }
    fn build<'a>(&self, _: &Circuit<'a>) -> Result<Box<dyn Model + 'a>, Error> {
        unimplemented!()
    }
}
impl Engine for RustHdl {
    fn name(&self) -> &'static str {
        "rust-hdl"
    }
    fn build<'a>(&self, _: &Circuit<'a>) -> Result<Box<dyn Model + 'a>, Error> {
        unimplemented!()
    }
}
