//! Streams a VCD file. The `vcd` crate writes its structure; the value changes, which are nearly
//! all of it, are formatted here.

use super::{
    digits::{write_digits, write_whole},
    format::{Format, VERSION},
    signals::{CLOCK, Entry, Part, Signals, has_changed},
};
use std::io::{self, Write};
use vcd::{IdCode, ReferenceIndex, TimescaleUnit, VarType};

/// The text is passed on in pieces of about this size.
const PIECE_BYTES: usize = 1 << 18;
/// More than the text of one word takes, with what is written past its end.
const WORD_BYTES: usize = 88;

/// What follows a value: a space unless it is one bit, the signal's code, and a line end.
#[derive(Clone, Copy)]
struct Ending {
    bytes: [u8; 8],
    len: usize,
}

impl Ending {
    fn new(code: IdCode, width: usize) -> Self {
        let text = format!("{}{code}\n", if width == 1 { "" } else { " " });
        let mut bytes = [0; 8];
        bytes[..text.len()].copy_from_slice(text.as_bytes());
        Self { bytes, len: text.len() }
    }
}

fn code(signal: usize) -> IdCode {
    IdCode::from(signal as u64)
}

pub(super) struct Vcd<'a> {
    out: &'a mut dyn Write,
    /// The signals of one word.
    narrow: Vec<(Part, Ending)>,
    wide: Vec<(Vec<Part>, Ending)>,
    text: Vec<u8>,
    filled: usize,
}

impl<'a> Vcd<'a> {
    pub fn new(out: &'a mut dyn Write, signals: Signals) -> io::Result<Self> {
        let mut header = vcd::Writer::new(vec![]);
        header.version(VERSION)?;
        header.timescale(1, TimescaleUnit::NS)?;
        signals.hierarchy.into_iter().try_for_each(|entry| match entry {
            Entry::Enter(name) => header.add_module(name),
            Entry::Name { name, width, signal } => {
                let range = (width > 1).then(|| ReferenceIndex::Range(width as i32 - 1, 0));
                header.var_def(VarType::Wire, width as u32, code(signal), name, range)
            }
            Entry::Leave => header.upscope(),
        })?;
        header.enddefinitions()?;
        out.write_all(header.writer())?;
        let (mut narrow, mut wide, mut most_bytes) = (vec![], vec![], WORD_BYTES);
        for (signal, parts) in signals.parts.into_iter().enumerate() {
            most_bytes += WORD_BYTES * parts.len();
            let ending = Ending::new(code(signal), parts.iter().map(|part| part.1).sum());
            match parts[..] {
                [part] => narrow.push((part, ending)),
                _ => wide.push((parts, ending)),
            }
        }
        Ok(Self { out, narrow, wide, text: vec![0; PIECE_BYTES + most_bytes], filled: 0 })
    }
}

impl Format for Vcd<'_> {
    fn clock_edge(&mut self, time: u64, level: bool) -> io::Result<()> {
        if self.filled >= PIECE_BYTES {
            self.out.write_all(&self.text[..std::mem::take(&mut self.filled)])?;
        }
        let mut vcd = vcd::Writer::new(io::Cursor::new(&mut self.text[self.filled..]));
        vcd.timestamp(time)?;
        vcd.change_scalar(code(CLOCK), level)?;
        self.filled += vcd.writer().position() as usize;
        Ok(())
    }

    fn changes(&mut self, words: &[u64], previous: &[u64]) -> io::Result<()> {
        let (text, mut at) = (&mut self.text[..], self.filled);
        for &((word, width), ending) in &self.narrow {
            let value = words[word];
            if value == previous[word] {
                continue;
            }
            text[at] = b'b';
            at += usize::from(width > 1);
            // Leading zeros are implied.
            let shown = width.min(64 - (value | 1).leading_zeros() as usize);
            write_digits(&mut text[at..], value, shown, width);
            at = end(text, at + shown, ending);
        }
        for (parts, ending) in self.wide.iter().filter(|it| has_changed(&it.0, words, previous)) {
            text[at] = b'b';
            at += 1 + write_whole(&mut text[at + 1..], parts, words);
            at = end(text, at, *ending);
        }
        self.filled = at;
        Ok(())
    }

    fn finish(self: Box<Self>) -> io::Result<()> {
        self.out.write_all(&self.text[..self.filled])?;
        self.out.flush()
    }
}

#[inline]
fn end(text: &mut [u8], at: usize, ending: Ending) -> usize {
    text[at..at + 8].copy_from_slice(&ending.bytes);
    at + ending.len
}
