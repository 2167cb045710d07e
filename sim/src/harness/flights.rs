//! The frames that are inside the core, with what the golden model expects of them.

use super::bench::Bench;
use crate::programs::ignored_word;
use itertools::Itertools;
use lcntt_hdl::internal::{Listing, Opcode};
use lcntt_hdl::{Checkpoint, Program, Ring};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rustc_hash::FxHashMap;
use std::{collections::VecDeque, ops::Range};

#[derive(Clone)]
pub(super) struct Flight {
    pub prime: usize,
    pub program: Option<Program>,
    /// What each source sends: a, and then b or the command words.
    pub inputs: [Vec<u64>; 2],
    pub expected: Vec<u64>,
    /// By checkpoint and operand; empty if the frame's stages are not checked.
    pub stages: FxHashMap<(Checkpoint, usize), Vec<u64>>,
}

impl Flight {
    /// The index of the prime for each of its output frames.
    pub fn output_primes(&self, ring: &Ring) -> impl Iterator<Item = usize> {
        let commands = self.program.iter().flat_map(|program| program.with_primes(ring));
        let stores = commands.filter(|(command, _)| command.opcode == Opcode::Store);
        stores.map(|(_, prime)| prime.index).chain(self.program.is_none().then_some(self.prime))
    }

    /// What a report calls output frame number `frame` of this flight.
    pub fn output_name(&self, frame: usize) -> String {
        let Some(program) = &self.program else { return "output".into() };
        let mut stores = program.commands().iter().positions(|it| it.opcode == Opcode::Store);
        command_name(program, stores.nth(frame).unwrap_or(0))
    }
}

pub(super) fn command_name(program: &Program, index: usize) -> String {
    format!("line {} (`{}`)", program.line(index), program.commands()[index])
}

pub(super) struct Flights<'a> {
    bench: &'a Bench<'a>,
    /// The frames of the batch that have not come out whole.
    pub owed: Range<usize>,
    /// The stages of the frames before this are checked.
    pub stages_until: usize,
    /// The first of `owed`.
    queue: VecDeque<Flight>,
}

impl<'a> Flights<'a> {
    pub fn new(bench: &'a Bench<'a>, owed: Range<usize>) -> Self {
        Self { bench, stages_until: bench.stages_until.min(owed.end), owed, queue: VecDeque::new() }
    }

    /// A frame that a source has begun to offer.
    #[inline]
    pub fn get(&self, index: usize) -> Option<&Flight> {
        self.queue.get(index.wrapping_sub(self.owed.start))
    }

    /// Makes sure that frame `index`, which is owed, is in flight.
    pub fn launch(&mut self, index: usize) {
        if self.get(index).is_some() {
            return;
        }
        let (frame, mut stages) = (self.bench.stimulus.frame(index), FxHashMap::default());
        let expected = if index < self.stages_until {
            self.bench.golden.trace(&frame, &mut |checkpoint, operand, values| {
                stages.insert((checkpoint, operand), values.into());
            })
        } else {
            self.bench.golden.expected(&frame)
        };
        let second =
            if frame.program.is_some() { self.words(frame.words(), index) } else { frame.b };
        let (prime, program, inputs) = (frame.prime, frame.program, [frame.a, second]);
        self.queue.push_back(Flight { prime, program, inputs, expected, stages });
    }

    /// A misleading testbench puts words that must be ignored between the commands.
    fn words(&self, commands: Vec<u32>, index: usize) -> Vec<u64> {
        let mut rng = ChaCha8Rng::seed_from_u64(self.bench.seed.wrapping_add(index as u64));
        let with_noise = |word| {
            let misleads = self.bench.disturbance.misleads && rng.gen_bool(0.25);
            misleads
                .then(|| ignored_word(self.bench.core.design(), &mut rng))
                .into_iter()
                .chain([word])
        };
        commands.into_iter().flat_map(with_noise).map_into().collect()
    }

    /// Takes the oldest frame, which has come out.
    pub fn land(&mut self) -> Option<Flight> {
        self.owed.start += 1;
        self.queue.pop_front()
    }
}
