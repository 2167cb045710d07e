//! The program core: slots of polynomials in the iterative datapath's memory, and commands on them.

mod command;
mod decoder;
mod engine;
mod microcode;
mod operands;
mod pacing;
mod phases;
mod queues;
mod results;
mod routines;
mod sequencer;
mod setup;
mod table;
mod text;

pub use command::{Command, INPUT, Listing, Opcode, PART_OPCODES, Program, WORD_BITS};
pub use decoder::{decoder, prime_follower};
pub use engine::engine;
pub use microcode::Microcode;
pub use pacing::Pacing;
pub use queues::{Outlet, Use, inlet, outlet};
pub use results::ResultRuns;
pub use text::ProgramError;
