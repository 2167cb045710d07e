//! What a program does, command after command.

use super::field::Field;
use lcntt_hdl::internal::{Command, INPUT, Opcode, Prime};
use lcntt_hdl::{Design, Ring};

/// The three operations that depend on the ring, on spectra that are bit-reversed.
pub(crate) trait Spectra {
    fn forward(&self, prime: Prime, a: &[u64]) -> Vec<u64>;
    fn inverse(&self, prime: Prime, a: &[u64]) -> Vec<u64>;
    fn product(&self, prime: Prime, a: &[u64], b: &[u64]) -> Vec<u64>;
}

pub(crate) struct Interpreter<'a> {
    ring: &'a Ring,
    spectra: &'a dyn Spectra,
    slots: Vec<Vec<u64>>,
    /// The input values that have been used.
    taken: usize,
}

impl<'a> Interpreter<'a> {
    pub fn new(design: &'a Design, spectra: &'a dyn Spectra) -> Self {
        let slots = vec![vec![]; design.slots().unwrap_or(0)];
        Self { ring: design.ring(), spectra, slots, taken: 0 }
    }

    pub fn slot(&self, index: usize) -> &[u64] {
        &self.slots[index]
    }

    /// `input` is all of the program's. Returns the frame that the command stores, or an empty one.
    pub fn run(&mut self, command: Command, prime: Prime, input: &[u64]) -> &[u64] {
        let (field, spectra) = (Field::new(prime.q), self.spectra);
        let frame = &input[self.taken..][..self.ring.n() * usize::from(command.takes_input())];
        self.taken += frame.len();
        let slot = |index: u8| &self.slots[usize::from(index)][..];
        let (s, t) = (slot(command.s), if command.t == INPUT { frame } else { slot(command.t) });
        let sum = |a: &[u64], b: &[u64]| a.iter().zip(b).map(|(&a, &b)| field.add(a, b)).collect();
        self.slots[usize::from(command.d)] = match command.opcode {
            Opcode::Prime | Opcode::Modulus => return &[],
            Opcode::Store => return self.slot(command.s.into()),
            Opcode::Load => frame.to_vec(),
            Opcode::Copy => s.to_vec(),
            Opcode::Ntt => spectra.forward(prime, slot(command.d)),
            Opcode::Intt => spectra.inverse(prime, slot(command.d)),
            Opcode::Add => sum(s, t),
            Opcode::Sub => s.iter().zip(t).map(|(&s, &t)| field.sub(s, t)).collect(),
            Opcode::Mul => spectra.product(prime, s, t),
            Opcode::Mac => sum(slot(command.d), &spectra.product(prime, s, t)),
        };
        &[]
    }
}
