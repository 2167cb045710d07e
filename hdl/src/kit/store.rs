//! Memories in the form that suits their size and the target.

use super::*;
use crate::Target;

/// From this depth, synthesis may choose block RAM without being told to.
const MAYBE_BLOCK_RAM_DEPTH: usize = 32;

/// Words to write and read: in registers if there is one, else in a RAM. A word must not be used
/// if it was written between the cycle of its address and that of its data.
#[derive(LogicBlock)]
pub struct Store {
    tag: Tag,
    pub clock: Tick,
    pub write: Flag<In>,
    pub write_address: Wire<In>,
    pub write_data: Vec<Wire<In>>,
    pub address: Wire<In>,
    pub data: Vec<Wire<Out>>,
    ram: Vec<Ram>,
    word: Vec<Reg>,
}

impl Store {
    pub fn new(depth: usize, lanes: usize, width: usize, target: Target) -> Self {
        let stages = if depth == 1 { 1 } else { Self::latency(depth, target) - 1 };
        Self {
            tag: Tag::inline(),
            clock: tick(),
            write: flag(),
            write_address: Wire::new(index_width(depth)),
            write_data: wires(lanes, width),
            address: Wire::new(index_width(depth)),
            data: wires(lanes, width),
            ram: many((depth > 1).into(), || Ram::registered(depth, lanes, width)),
            word: many(lanes, || Reg::delay(width, stages)),
        }
    }

    /// The cycles from `address` to `data`.
    pub fn latency(depth: usize, target: Target) -> usize {
        match depth {
            1 => 0,
            _ if depth >= MAYBE_BLOCK_RAM_DEPTH => target.block_ram_latency(),
            _ => 1,
        }
    }
}

impl Logic for Store {
    #[hdl_gen]
    fn update(&mut self) {
        for lane in 0..self.word.len() {
            self.word[lane].clock.next = self.clock.val();
            self.word[lane].d.next = self.word[lane].q.val();
            if self.write.val() {
                self.word[lane].d.next = self.write_data[lane].val();
            }
            self.data[lane].next = self.word[lane].q.val();
        }
        for i in 0..self.ram.len() {
            self.ram[i].clock.next = self.clock.val();
            self.ram[i].write.next = self.write.val();
            self.ram[i].write_address.next = self.write_address.val();
            self.ram[i].address.next = self.address.val();
            for lane in 0..self.word.len() {
                self.ram[i].write_data[lane].next = self.write_data[lane].val();
                self.word[lane].d.next = self.ram[i].data[lane].val();
            }
        }
    }
}

/// Constants for each prime.
#[derive(LogicBlock)]
pub struct Table {
    tag: Tag,
    pub clock: Tick,
    pub prime: Wire<In>,
    pub address: Wire<In>,
    pub data: Vec<Wire<Out>>,
    prime_place: Fixed,
    rom: Rom,
    word: Vec<Reg>,
}

/// The size of a [`Table`].
#[derive(Clone, Copy)]
pub struct TableShape {
    /// For each prime.
    pub depth: usize,
    pub lanes: usize,
    pub primes: usize,
    pub width: usize,
    pub target: Target,
}

impl TableShape {
    /// The cycles from `address` to `data`.
    pub fn latency(&self) -> usize {
        let is_block = Rom::is_block(self.depth * self.primes, self.lanes * self.width);
        if is_block { self.target.block_ram_latency() } else { 1 }
    }
}

impl Table {
    /// `column` gives a lane's constants for a prime, in the order of their addresses.
    pub fn new(shape: TableShape, column: impl Fn(usize, usize) -> Vec<u64>) -> Self {
        let TableShape { depth, lanes, primes, width, .. } = shape;
        let address_bits = index_width(depth);
        let mut words = vec![0; (((primes - 1) << address_bits) + depth) * lanes];
        for (prime, lane) in itertools::iproduct!(0..primes, 0..lanes) {
            let places =
                words.iter_mut().skip((prime << address_bits) * lanes + lane).step_by(lanes);
            places.zip(column(lane, prime)).for_each(|(place, value)| *place = value.into());
        }
        Self {
            tag: Tag::inline(),
            clock: tick(),
            prime: Wire::new(index_width(primes)),
            address: Wire::new(address_bits),
            data: wires(lanes, width),
            prime_place: fixed(address_bits),
            rom: Rom::new(words, lanes, width, Rom::is_block(depth * primes, lanes * width)),
            word: many(lanes, || Reg::delay(width, shape.latency() - 1)),
        }
    }
}

impl Logic for Table {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, rom);
        self.rom.address.next = (self.prime.val() << self.prime_place.val()) | self.address.val();
        for lane in 0..self.word.len() {
            self.word[lane].clock.next = self.clock.val();
            self.word[lane].d.next = self.rom.data[lane].val();
            self.data[lane].next = self.word[lane].q.val();
        }
    }
}
