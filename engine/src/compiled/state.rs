//! Where a circuit's state lives.
//!
//! The lines that share an enable lie end to end in one window, each behind a spare word for its
//! next value. An enabled clock edge slides the window down by a word, which shifts them all at
//! once: no stage is copied, and no register is overwritten before it is read.
//! Now and then the windows are moved back up.

use super::{
    defer::EDGES,
    graph::Id,
    words::{Array, Reset, Words},
};
use itertools::{Itertools, iproduct};
use rustc_hash::FxHashMap;

/// How many words a window may slide.
const TRAVEL: usize = 1024;

pub(super) struct Window {
    pub enable: Id,
    /// The address of the code that feeds its waiting lines.
    pub kernel: Option<usize>,
    /// Its first word, before it slides. It is a multiple of a kernel's edges.
    home: usize,
    len: usize,
}

/// A line's spare word, from the start of its window. Its stage of age k is k words on.
#[derive(Clone, Copy)]
pub(super) struct LinePlace {
    pub window: usize,
    pub offset: usize,
}

#[derive(Clone, Copy)]
pub(super) struct ArrayPlace {
    pub first_byte: usize,
    pub entry_bytes: usize,
    /// From one entry to the next.
    pub row_bytes: usize,
}

/// A kernel's constant, or room for a vector that has no register.
#[derive(Clone, Copy)]
#[repr(align(32))]
pub(super) struct Slot(#[expect(dead_code, reason = "the code reads it")] [u64; EDGES]);

impl Slot {
    pub fn new(value: u64) -> Self {
        Self([value; EDGES])
    }
}

/// Adds the arrays to `words`. Those of one memory lie in rows, so an access is to few cache lines.
fn place_arrays(arrays: &[Array], words: &mut Vec<u64>) -> Vec<ArrayPlace> {
    let (mut places, mut bytes) = (vec![], Vec::<u8>::new());
    let memories = (0..arrays.len()).sorted_by_key(|&at| arrays[at].memory);
    for (_, group) in &memories.chunk_by(|&at| arrays[at].memory) {
        let group = group.collect_vec();
        let is_wide = group.iter().any(|&at| arrays[at].bound > u64::from(u32::MAX));
        let entry_bytes = if is_wide { 8 } else { 4 };
        let (start, row_bytes) = (8 * words.len(), entry_bytes * group.len());
        for (column, &at) in group.iter().enumerate() {
            let first_byte = start + column * entry_bytes;
            places.push((at, ArrayPlace { first_byte, entry_bytes, row_bytes }));
        }
        for (row, &at) in iproduct!(0..arrays[group[0]].initial.len(), &group) {
            match arrays[at].initial[row] {
                entry if is_wide => bytes.extend(entry.to_ne_bytes()),
                entry => bytes.extend((entry as u32).to_ne_bytes()),
            }
        }
        bytes.resize(bytes.len().next_multiple_of(8), 0);
        words.extend(bytes.as_chunks::<8>().0.iter().map(|&word| u64::from_ne_bytes(word)));
        bytes.clear();
    }
    places.into_iter().sorted_by_key(|place| place.0).map(|place| place.1).collect()
}

/// The state is one block of words. It begins with the address of each window, and of the slots.
pub(super) struct Layout {
    pub windows: Vec<Window>,
    pub lines: Vec<LinePlace>,
    pub arrays: Vec<ArrayPlace>,
    pub slots: Vec<Slot>,
    resets: Vec<(LinePlace, Reset)>,
    power_on: Vec<u64>,
}

impl Layout {
    pub fn new(words: &Words) -> Self {
        let (mut windows, mut lines, mut resets) = (vec![], vec![], vec![]);
        let mut by_enable = FxHashMap::default();
        for line in &words.lines {
            let window = *by_enable.entry(line.enable).or_insert_with(|| {
                windows.push(Window { enable: line.enable, kernel: None, home: 0, len: 0 });
                windows.len() - 1
            });
            let place = LinePlace { window, offset: windows[window].len };
            windows[window].len += 1 + line.initial.len();
            lines.push(place);
            resets.extend(line.reset.map(|reset| (place, reset)));
        }
        let mut power_on = vec![0; windows.len() + 1];
        for window in &mut windows {
            window.home = (power_on.len() + TRAVEL + EDGES).next_multiple_of(EDGES);
            power_on.resize(window.home + window.len, 0);
        }
        for (line, place) in words.lines.iter().zip(&lines) {
            let first = windows[place.window].home + place.offset + 1;
            power_on[first..][..line.initial.len()].copy_from_slice(&line.initial);
        }
        let arrays = place_arrays(&words.arrays, &mut power_on);
        Self { windows, lines, arrays, slots: vec![], resets, power_on }
    }

    /// Adds words for values that pass from one function to the next, and gives the first.
    pub fn reserve(&mut self, count: usize) -> usize {
        self.power_on.resize(self.power_on.len() + count, 0);
        self.power_on.len() - count
    }

    pub fn slots_word(&self) -> usize {
        self.windows.len()
    }

    pub fn bytes(&self) -> usize {
        8 * self.power_on.len()
    }
}

/// The state of one running circuit.
pub(super) struct State<'a> {
    layout: &'a Layout,
    words: Vec<u64>,
    /// The kernels find them through `words`.
    _slots: Vec<Slot>,
    edges_left: usize,
}

impl<'a> State<'a> {
    pub fn new(layout: &'a Layout) -> Self {
        let (mut words, mut slots) = (layout.power_on.clone(), layout.slots.clone());
        for (index, window) in layout.windows.iter().enumerate() {
            words[index] = words.as_mut_ptr().wrapping_add(window.home) as u64;
        }
        words[layout.slots_word()] = slots.as_mut_ptr() as u64;
        Self { layout, words, _slots: slots, edges_left: TRAVEL }
    }

    pub fn as_mut_ptr(&mut self) -> *mut u64 {
        self.words.as_mut_ptr()
    }

    /// To be called after each clock edge.
    #[inline]
    pub fn finish_edge(&mut self, reset: bool) {
        if reset {
            self.reset();
        }
        self.edges_left -= 1;
        if self.edges_left == 0 {
            self.rewind();
        }
    }

    #[cold]
    fn reset(&mut self) {
        for &(place, Reset { value, stages }) in &self.layout.resets {
            let first = self.start(place.window) + place.offset + 1;
            self.words[first..][..stages].fill(value);
        }
    }

    #[cold]
    fn rewind(&mut self) {
        for (index, window) in self.layout.windows.iter().enumerate() {
            let start = self.start(index);
            // Whole turns of its kernel, which is due by where the window is.
            let distance = (window.home - start) / EDGES * EDGES;
            self.words.copy_within(start..start + window.len, start + distance);
            self.words[index] += 8 * distance as u64;
        }
        self.edges_left = TRAVEL;
    }

    fn start(&self, window: usize) -> usize {
        (self.words[window] as usize - self.words.as_ptr() as usize) / 8
    }
}
