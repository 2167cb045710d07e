//! The engines against each other, and the cores on the engines.

mod interpreter;
mod lockstep;
mod random_circuits;
mod random_netlist;
