//! Engines that step a netlist a clock cycle at a time. They know nothing of what it computes.
//!
//! Values pass as 64-bit words, the low one first where a signal needs two. The inputs are `rst`
//! and then each lane of each input port; the outputs are each lane of each output port.

mod compiled;
mod contract;
mod error;
pub mod flat;
mod pins;
mod rust_hdl;

pub use compiled::Compiled;
pub use contract::{Circuit, Engine, Flow, Machine, Model, UNKNOWN};
pub use error::Error;
pub use pins::{Pin, Pins, join_words, split_words, words_for};
pub use rust_hdl::RustHdl;
