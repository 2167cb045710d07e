//! From the row counter to the addresses of the two banks.

use super::pass::Mode;
use super::schedule::{Schedule, Transfer};
use super::sequencer::Setting;
use crate::kit::*;

/// Where a bottom row and its top row lie, some cycles later.
#[derive(LogicBlock)]
struct Place {
    tag: Tag,
    clock: Tick,
    row: Wire<In>,
    pair: Wire<In>,
    /// The bottom row is in bank 1.
    is_odd: Flag<Out>,
    even_address: Wire<Out>,
    odd_address: Wire<Out>,
    even: Reg,
    odd: Reg,
}

impl Place {
    fn new(row_bits: usize, delay: usize) -> Self {
        Self {
            tag: Tag::inline(),
            clock: tick(),
            row: Wire::new(row_bits),
            pair: Wire::new(row_bits),
            is_odd: flag(),
            even_address: Wire::new(row_bits - 1),
            odd_address: Wire::new(row_bits - 1),
            even: Reg::delay(row_bits - 1, delay),
            odd: Reg::delay(row_bits - 1, delay),
        }
    }
}

impl Logic for Place {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, even, odd);
        self.is_odd.next = self.row.val().xor();
        self.even.d.next = (self.row.val() ^ (self.pair.val() * self.is_odd.val())) >> 1;
        self.odd.d.next = (self.row.val() ^ (self.pair.val() * !self.is_odd.val())) >> 1;
        self.even_address.next = self.even.q.val();
        self.odd_address.next = self.odd.q.val();
    }
}

/// The outputs for reading are due with the banks' addresses, but `read_is_odd` with their data;
/// those for writing with the butterflies' results.
#[derive(LogicBlock)]
pub struct Addresses {
    tag: Tag,
    pub clock: Tick,
    pub pass: Wire<In>,
    pub issue: Flag<In>,
    pub count: Wire<In>,
    pub unloading: Flag<In>,
    pub unload_beat: Wire<In>,
    pub unload_starts: Flag<In>,
    pub read_even: Wire<Out>,
    pub read_odd: Wire<Out>,
    pub read_is_odd: Flag<Out>,
    pub write_even: Wire<Out>,
    pub write_odd: Wire<Out>,
    pub write_is_odd: Flag<Out>,
    pub writes_even: Flag<Out>,
    pub writes_odd: Flag<Out>,
    bottom: Wire<Local>,
    read_row: Wire<Local>,
    write_row: Wire<Local>,
    alternates: Fixed<bool>,
    unload_forced: Fixed,
    pair: Setting,
    cleared: Setting,
    loading: Setting,
    crossing: Setting,
    writes_top: Setting,
    /// The half of the memory that is being loaded and transformed.
    half: Reg,
    load_order: BitMap,
    unload_order: BitMap,
    low_bits_swapped: BitMap,
    source: Place,
    target: Place,
    read_parity: Flop,
    write_parity: Flop,
    even_strobe: Flop,
    odd_strobe: Flop,
}

impl Addresses {
    pub fn new(schedule: &Schedule) -> Self {
        let (bits, timing) = (schedule.row_bits(), schedule.timing);
        let beat_bit = |transfer: &Transfer, position| {
            transfer.positions.iter().position(|&other| other == position)
        };
        let counted = schedule.passes[0].counted();
        let loaded = (0..bits).map(|position| {
            beat_bit(&schedule.load, position).map_or(position, |bit| counted[bit])
        });
        let unloaded = (0..bits).map(|position| beat_bit(&schedule.unload, position));
        let summary = "Finds a row and its partner in the two banks: a row is in the odd bank if it has an odd number of bits set.";
        Self {
            tag: Tag::module("addresses", summary),
            clock: tick(),
            pass: Wire::new(index_width(schedule.passes.len())),
            issue: flag(),
            count: Wire::new(bits),
            unloading: flag(),
            unload_beat: Wire::new(schedule.unload.positions.len()),
            unload_starts: flag(),
            read_even: Wire::new(bits - 1),
            read_odd: Wire::new(bits - 1),
            read_is_odd: flag(),
            write_even: Wire::new(bits - 1),
            write_odd: Wire::new(bits - 1),
            write_is_odd: flag(),
            writes_even: flag(),
            writes_odd: flag(),
            bottom: Wire::new(bits),
            read_row: Wire::new(bits),
            write_row: Wire::new(bits),
            alternates: option(schedule.alternates),
            unload_forced: fixed(schedule.unload.forced),
            pair: Setting::of(schedule, 0, |pass| 1usize << pass.pair),
            cleared: Setting::of(schedule, 0, |pass| pass.fixed & !pass.forced),
            loading: Setting::of(schedule, 0, |pass| pass.mode == Mode::Load),
            crossing: Setting::of(schedule, 0, |pass| pass.mode == Mode::Cross),
            writes_top: Setting::of(schedule, 0, |pass| pass.writes_top),
            half: Reg::with_reset(schedule.alternates.into(), 0),
            load_order: BitMap::new(bits, loaded),
            unload_order: BitMap::new(schedule.unload.positions.len(), unloaded),
            low_bits_swapped: BitMap::new(
                bits,
                (0..bits).map(|bit| if bit < 2 { bit ^ 1 } else { bit }),
            ),
            source: Place::new(bits, timing.address),
            target: Place::new(bits, timing.result),
            read_parity: Flop::delay(1, timing.data),
            write_parity: Flop::delay(1, timing.result),
            // Writes that are under way at a reset land before the next frame's, and do no harm.
            even_strobe: Flop::delay(1, timing.result),
            odd_strobe: Flop::delay(1, timing.result),
        }
    }
}

impl Logic for Addresses {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, pair, cleared, loading, crossing, writes_top, half, source, target);
        clock!(self, clock, read_parity, write_parity, even_strobe, odd_strobe);
        self.pair.pass.next = self.pass.val();
        self.cleared.pass.next = self.pass.val();
        self.loading.pass.next = self.pass.val();
        self.crossing.pass.next = self.pass.val();
        self.writes_top.pass.next = self.pass.val();
        self.half.d.next = self.half.q.val() ^ self.unload_starts.val();

        self.load_order.x.next = self.count.val();
        self.bottom.next = (self.count.val() & !self.cleared.value.val()) | self.half.q.val();
        if self.loading.value.val().any() {
            self.bottom.next =
                (self.load_order.y.val() & !self.cleared.value.val()) | self.half.q.val();
        }
        self.read_row.next = self.bottom.val();
        self.write_row.next = self.bottom.val();
        // The pairs are read in the order b0, b1, b1, b0, so that a0 and a1 each serve twice running.
        self.low_bits_swapped.x.next = self.bottom.val();
        if self.crossing.value.val().any() {
            self.read_row.next = (self.bottom.val() ^ ((self.bottom.val() & 1) << 1)) | 1;
            self.write_row.next = self.low_bits_swapped.y.val();
        }
        self.unload_order.x.next = self.unload_beat.val();
        if self.unloading.val() {
            self.read_row.next = self.unload_order.y.val()
                | self.unload_forced.val()
                | (self.half.q.val() ^ self.alternates.val());
        }

        self.source.row.next = self.read_row.val();
        self.source.pair.next = self.pair.value.val();
        self.read_even.next = self.source.even_address.val();
        self.read_odd.next = self.source.odd_address.val();
        self.read_parity.d.next = self.source.is_odd.val();
        self.read_is_odd.next = self.read_parity.q.val();

        self.target.row.next = self.write_row.val();
        self.target.pair.next = self.pair.value.val();
        self.write_even.next = self.target.even_address.val();
        self.write_odd.next = self.target.odd_address.val();
        self.write_parity.d.next = self.target.is_odd.val();
        self.write_is_odd.next = self.write_parity.q.val();
        self.even_strobe.d.next =
            self.issue.val() && (self.writes_top.value.val().any() || !self.target.is_odd.val());
        self.odd_strobe.d.next =
            self.issue.val() && (self.writes_top.value.val().any() || self.target.is_odd.val());
        self.writes_even.next = self.even_strobe.q.val();
        self.writes_odd.next = self.odd_strobe.q.val();
    }
}
