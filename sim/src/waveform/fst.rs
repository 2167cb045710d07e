//! Writes an FST file, a compressed block at a time.

use super::{
    digits::write_whole,
    format::{Format, VERSION},
    signals::{CLOCK, Entry, Part, Signals, has_changed},
};
use fst_writer::{
    FstBodyWriter, FstFileType, FstHeaderWriter, FstInfo, FstScopeType, FstSignalId, FstSignalType,
    FstVarDirection, FstVarType, FstWriteError,
};
use std::{
    fs::File,
    io::{self, BufWriter, Write},
};

/// The changes are held back until they take this much memory.
const BLOCK_BYTES: usize = 1 << 23;
const NANOSECONDS: i8 = -9;

pub(super) struct Fst<'a> {
    body: FstBodyWriter<BufWriter<&'a File>>,
    clock: FstSignalId,
    /// Those that have a name.
    signals: Vec<(FstSignalId, Vec<Part>)>,
    digits: Vec<u8>,
    time: u64,
}

fn io_error(error: FstWriteError) -> io::Error {
    match error {
        FstWriteError::Io(cause) => cause,
        other => io::Error::other(other),
    }
}

impl<'a> Fst<'a> {
    pub fn new(file: &'a File, signals: Signals) -> io::Result<Self> {
        let info = FstInfo {
            start_time: 0,
            timescale_exponent: NANOSECONDS,
            version: VERSION.into(),
            date: String::new(),
            file_type: FstFileType::Verilog,
        };
        let mut header = FstHeaderWriter::new(BufWriter::new(file), &info).map_err(io_error)?;
        let (mut ids, mut widest) = (vec![None; signals.parts.len()], 0);
        let add = |entry| match entry {
            Entry::Enter(name) => header.scope(name, "", FstScopeType::Module),
            Entry::Name { name, width, signal } => {
                let range = if width > 1 { format!(" [{}:0]", width - 1) } else { String::new() };
                let (name, bits) = (format!("{name}{range}"), FstSignalType::bit_vec(width as u32));
                let id = header.var(
                    name,
                    bits,
                    FstVarType::Wire,
                    FstVarDirection::Implicit,
                    ids[signal],
                )?;
                (ids[signal], widest) = (Some(id), widest.max(width));
                Ok(())
            }
            Entry::Leave => header.up_scope(),
        };
        signals.hierarchy.into_iter().try_for_each(add).map_err(io_error)?;
        let mut body = header.finish().map_err(io_error)?;
        body.set_deduplicate(false);
        let clock = ids[CLOCK].expect("every waveform has the clock");
        let named = ids.into_iter().zip(signals.parts).filter_map(|(id, parts)| Some((id?, parts)));
        Ok(Self { body, clock, signals: named.collect(), digits: vec![0; widest + 64], time: 0 })
    }
}

impl Format for Fst<'_> {
    fn clock_edge(&mut self, time: u64, level: bool) -> io::Result<()> {
        if self.body.size() >= BLOCK_BYTES {
            self.body.flush().map_err(io_error)?;
        }
        self.time = time;
        self.body.time_change(time).map_err(io_error)?;
        self.body.signal_change(self.clock, &[b'0' + u8::from(level)]).map_err(io_error)
    }

    fn changes(&mut self, words: &[u64], previous: &[u64]) -> io::Result<()> {
        for (id, parts) in self.signals.iter().filter(|it| has_changed(&it.1, words, previous)) {
            let len = write_whole(&mut self.digits, parts, words);
            self.body.signal_change(*id, &self.digits[..len]).map_err(io_error)?;
        }
        Ok(())
    }

    fn finish(mut self: Box<Self>) -> io::Result<()> {
        // Readers need a time after the start, even if no cycle was recorded.
        self.body.time_change(self.time.max(1)).map_err(io_error)?;
        self.body.finish().map_err(io_error)?.flush()
    }
}
