//! What hardware costs. `logic` prices a netlist, `fabric` holds what differs between FPGA
//! families, and a [`Pricer`] serves the stages that estimate their own area.

mod amount;
mod dsp;
mod fabric;
mod logic;
mod pricer;

pub use amount::{Area, Resources};
pub use fabric::Fabric;
#[cfg(test)]
pub use fabric::Memory;
pub use logic::area as netlist_area;
pub use pricer::{Likeness, Pricer, Samples, Specialised};
