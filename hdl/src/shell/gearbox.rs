//! Parts that change the number of lanes.

use super::{Io, segment};
use crate::kit::*;
use crate::{pipeline::LEAD, plan::Moduli};

/// Gives each beat as `ratio` narrower ones, the lowest lanes first.
#[derive(LogicBlock)]
pub struct Split {
    tag: Tag,
    io: Io,
    loading: Flop,
    pieces: Burst,
    prime: Reg,
    held: Vec<Reg>,
    shifted: LaneMap,
}

segment!(Split);

impl Split {
    pub fn new(moduli: &Moduli, lanes: usize, ratio: usize) -> Self {
        let piece = lanes / ratio;
        // The top piece is never shifted into, so it may as well follow the input.
        let sources = (0..lanes)
            .map(|lane| if lane + piece < lanes { 2 * (lane + piece) } else { 2 * lane + 1 });
        Self {
            tag: Tag::module(
                "split",
                format!(
                    "Gives each beat of {lanes} lanes as {ratio} beats, the lowest lanes first."
                ),
            ),
            io: Io::new(moduli, lanes, piece),
            loading: Flop::strobe(LEAD),
            pieces: Burst::new(index_width(ratio)),
            prime: Reg::new(moduli.index_width()),
            held: many(lanes, || Reg::new(moduli.width)),
            shifted: LaneMap::new(2 * lanes, moduli.width, sources.collect()),
        }
    }
}

impl Logic for Split {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, loading, pieces, prime);
        self.pieces.start.next = self.x_ahead.val();
        self.prime.d.next = self.prime.q.val();
        if self.x_ahead.val() {
            self.prime.d.next = self.x_prime.val();
        }
        self.y_ahead.next = self.pieces.active.val();
        self.y_prime.next = self.prime.q.val();

        self.loading.d.next = self.x_ahead.val();
        for lane in 0..self.held.len() {
            self.shifted.x[2 * lane].next = self.held[lane].q.val();
            self.shifted.x[2 * lane + 1].next = self.x[lane].val();
            self.held[lane].clock.next = self.clock.val();
            self.held[lane].d.next = self.shifted.y[lane].val();
            if self.loading.q.val() {
                self.held[lane].d.next = self.x[lane].val();
            }
        }
        for lane in 0..self.y.len() {
            self.y[lane].next = self.held[lane].q.val();
        }
    }
}

/// Joins `ratio` beats into one, the first in the lowest lanes.
#[derive(LogicBlock)]
pub struct Gather {
    tag: Tag,
    io: Io,
    shifting: Flop,
    piece: Counter,
    complete: Flop,
    prime: Reg,
    held: Vec<Reg>,
    shifted: LaneMap,
}

segment!(Gather);

impl Gather {
    pub fn new(moduli: &Moduli, piece: usize, ratio: usize) -> Self {
        let lanes = piece * ratio;
        let sources = (0..lanes).map(|lane| {
            if lane + piece < lanes { 2 * (lane + piece) } else { 2 * (lane % piece) + 1 }
        });
        Self {
            tag: Tag::module(
                "gather",
                format!("Joins {ratio} beats into one of {lanes} lanes, the first beat lowest."),
            ),
            io: Io::new(moduli, piece, lanes),
            shifting: Flop::strobe(LEAD),
            piece: Counter::new(index_width(ratio)),
            complete: Flop::strobe(1),
            prime: Reg::new(moduli.index_width()),
            held: many(lanes, || Reg::new(moduli.width)),
            shifted: LaneMap::new(2 * lanes, moduli.width, sources.collect()),
        }
    }
}

impl Logic for Gather {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, shifting, piece, complete, prime);
        self.piece.step.next = self.x_ahead.val();
        self.complete.d.next = self.x_ahead.val() && self.piece.last.val();
        self.prime.d.next = self.x_prime.val();
        self.y_ahead.next = self.complete.q.val();
        self.y_prime.next = self.prime.q.val();

        self.shifting.d.next = self.x_ahead.val();
        for lane in 0..self.held.len() {
            self.shifted.x[2 * lane].next = self.held[lane].q.val();
            self.shifted.x[2 * lane + 1].next = self.held[lane].q.val();
            self.held[lane].clock.next = self.clock.val();
            self.held[lane].d.next = self.held[lane].q.val();
            if self.shifting.q.val() {
                self.held[lane].d.next = self.shifted.y[lane].val();
            }
            self.y[lane].next = self.held[lane].q.val();
        }
        for lane in 0..self.x.len() {
            self.shifted.x[2 * lane + 1].next = self.x[lane].val();
        }
    }
}
