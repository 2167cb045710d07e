//! The operands `--a` and `--b`. Whatever can be read in two ways is refused, or a flag settles it.

macro_rules! pattern {
    ($text:literal) => {
        LazyLock::new(|| Regex::new($text).expect("the pattern is valid"))
    };
}

mod advice;
mod cells;
mod coding;
mod heading;
mod layout;
mod memory;
mod modulus;
mod names;
mod notation;
mod number;
mod reader;
mod request;
mod scanner;
mod shape;
mod suspects;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod towers;
mod values;

use crate::{
    failure::{Fault, Result, quoted, refuse},
    host_order::HostOrder,
    output, text_file,
};
use layout::{Layout, Radix};
use lcntt_hdl::{Core, Design, Op, Order, Program};
use lcntt_sim::{Basis, Frame};
use num_bigint::BigUint;
use reader::Kind;
use request::Request;
use std::{
    ffi::{OsStr, OsString},
    path::Path,
};
use values::Reading;

/// Room for one frame of the largest ring with the most primes.
const MAX_FILE_MIB: u64 = 96;
/// The most values in an operand, times the number of primes.
const MAX_RESIDUES: usize = 1 << 22;

#[derive(clap::Args)]
#[command(next_help_heading = "How operands are read")]
pub struct InputFlags {
    /// The first operand: a file, - for standard input, 2,4,3,1 or x^3+3x^2+4x+2
    #[arg(long, value_name = "X", allow_hyphen_values = true, help_heading = None, display_order = 0)]
    a: Option<OsString>,
    /// The second operand of a product
    #[arg(long, value_name = "X", allow_hyphen_values = true, requires = "a", help_heading = None, display_order = 0)]
    b: Option<OsString>,
    /// The radix of values without a prefix [default: what the file states; hex for $readmemh
    /// files; else dec]
    #[arg(long, requires = "a")]
    radix: Option<Radix>,
    /// Words are two's complement of this many bits
    #[arg(long, value_name = "BITS", requires = "a", value_parser = word_bits())]
    signed: Option<u64>,
    /// Each word holds several values of this many bits, the first in its lowest bits
    #[arg(long, value_name = "BITS", requires = "a", value_parser = word_bits())]
    packed: Option<u64>,
    /// Read only this column, by its name or counted from 1; K,L gives one for --a and one for --b
    #[arg(long, value_name = "K", value_delimiter = ',', requires = "a")]
    column: Vec<String>,
    /// Read every value, row after row, even where the rows look like a table with columns
    #[arg(long, requires = "a", conflicts_with = "column")]
    flatten: bool,
    /// Fill a single short frame, or the gaps in a .mif, with zeros
    #[arg(long, requires = "a")]
    pad: bool,
    /// Take values modulo q, instead of refusing those out of range
    #[arg(long, requires = "a")]
    reduce: bool,
}

fn word_bits() -> clap::builder::RangedU64ValueParser {
    clap::value_parser!(u64).range(1..=8192)
}

/// The same number of frames for each input of a core.
pub struct Operands {
    a: Vec<BigUint>,
    b: Option<Vec<BigUint>>,
}

impl InputFlags {
    fn given(&self) -> impl Iterator<Item = (&'static str, &OsStr)> {
        let flags = [("--a", &self.a), ("--b", &self.b)].into_iter();
        flags.filter_map(|(flag, value)| Some((flag, value.as_deref()?)))
    }

    /// The files that are read, each with its flag.
    pub fn files(&self) -> impl Iterator<Item = (&'static str, &Path)> {
        let files = self.given().filter(|(_, value)| inline_text(value).is_none());
        files.map(|(flag, value)| {
            (flag, Path::new(if value == "-" { "/dev/stdin".as_ref() } else { value }))
        })
    }

    pub fn is_given(&self) -> bool {
        self.a.is_some()
    }

    pub fn read(&self, design: &Design) -> Result<Option<Operands>> {
        if design.op() == Op::Program && self.is_given() {
            refuse!(
                "--a is the input of a program, and there is none; add `lcntt sim --program FILE`"
            );
        }
        self.read_modulo(design, &[])
    }

    /// Each frame as residues of the prime that is in force when `program` takes it.
    pub fn read_for_program(&self, design: &Design, program: &Program) -> Result<Option<Vec<u64>>> {
        let primes = program.input_moduli(design).into_iter().map(BigUint::from);
        let operands = self.read_modulo(design, &primes.collect::<Vec<_>>())?;
        Ok(operands.map(|it| it.a.iter().map(|value| value.iter_u64_digits().sum()).collect()))
    }

    fn read_modulo(&self, design: &Design, frame_moduli: &[BigUint]) -> Result<Option<Operands>> {
        let Some(a) = &self.a else { return Ok(None) };
        match (&self.b, design.op()) {
            (None, Op::Polymul) => {
                refuse!("a product needs --b too; for a transform, add --op ntt")
            }
            (Some(_), op) if op != Op::Polymul => refuse!("--op {op} takes --a alone; drop --b"),
            (Some(b), _) if a == "-" && b == "-" => {
                refuse!("--a and --b cannot both be standard input; give one as a file")
            }
            _ if self.column.len() > self.given().count() => {
                refuse!("--column takes one column, or one for each operand")
            }
            _ => {}
        }
        if let Some((signed, packed)) = self.signed.zip(self.packed).filter(|(s, p)| s > p) {
            refuse!(
                "--signed {signed} is wider than the values of --packed {packed}; \
                 give --signed {packed}"
            )
        }
        let a = self.operand(design, frame_moduli, "--a", a, self.column.first())?;
        let b = self
            .b
            .as_ref()
            .map(|b| self.operand(design, frame_moduli, "--b", b, self.column.last()));
        let b = b.transpose()?;
        self.check_flags_apply(&[Some(&a), b.as_ref()].into_iter().flatten().collect::<Vec<_>>())?;
        let (a, b) = (a.values, b.map(|b| b.values));
        let frames = a.len() / design.input_len();
        if let Some(b_frames) =
            b.as_ref().map(|b| b.len() / design.b_len()).filter(|&it| it != frames)
        {
            let names: Vec<_> = self.given().map(|(_, name)| name.to_string_lossy()).collect();
            refuse!(
                "--a {} and --b {} hold {frames} and {b_frames} frames; a product needs one of each",
                quoted(&names[0]),
                quoted(&names[1])
            );
        }
        if !frames.is_multiple_of(design.terms()) {
            refuse!(
                "--a and --b hold {} each, and --terms {} adds that many for each result; give {} frames",
                output::counted(frames, "frame"),
                design.terms(),
                frames.next_multiple_of(design.terms())
            );
        }
        Ok(Some(Operands { a, b }))
    }

    /// A flag is given for both operands, and must mean something for one of them.
    fn check_flags_apply(&self, operands: &[&Reading]) -> Result<()> {
        if let Some(bits) = self.packed.filter(|_| !operands.iter().any(|it| it.is_packed)) {
            refuse!(
                "--packed {bits} finds no word that holds several values, and a polynomial has \
                 none; drop it, or write the words in hexadecimal with their leading zeros"
            )
        }
        match &self.column[..] {
            [column, ..] if !operands.iter().any(|operand| operand.has_column) => {
                refuse!(
                    "--column {column} picks from a file's table, and no operand is one; drop it"
                )
            }
            [a, b] if !operands[0].has_column && a != "1" => {
                refuse!("--a is no file with a table, so it has no column {a}; give --column {b}")
            }
            [a, b] if !operands[1].has_column && b != "1" => {
                refuse!("--b is no file with a table, so it has no column {b}; give --column {a}")
            }
            _ => Ok(()),
        }
    }

    fn operand(
        &self,
        design: &Design,
        frame_moduli: &[BigUint],
        flag: &str,
        value: &OsStr,
        column: Option<&String>,
    ) -> Result<Reading> {
        let basis = Basis::new(design.ring());
        let Self { radix, signed, packed, flatten, pad, reduce, .. } = *self;
        let primes = design.ring().q();
        let is_whole = frame_moduli.is_empty();
        let lone = if flag == "--b" { design.b_modulus(0) } else { design.modulus(0) }.into();
        let whole = if primes.len() > 1 { basis.modulus() } else { &lone };
        let mut request = Request {
            modulus: frame_moduli.iter().max().unwrap_or(whole),
            is_inner: flag == "--b" && design.b_modulus(0) != design.modulus(0),
            wrap: design.ring().wrap(),
            rns: (is_whole && primes.len() > 1).then_some((primes, &basis)),
            frame_moduli,
            len: if flag == "--b" { design.b_len() } else { design.input_len() },
            limit: MAX_RESIDUES / if is_whole { primes.len() } else { 1 },
            is_spectrum: design.op() == Op::Intt || flag == "--b" && design.b_spectrum(),
            is_bit_reversed: design.order() == Order::BitReversed,
            layout: Layout { radix, signed, packed, column: None, flatten, pad, reduce },
        };
        let path = Path::new(value);
        let (name, reading) = match inline_text(value) {
            Some(text) => (
                flag.as_ref(),
                reader::inline(text, &request).map_err(|fault| Fault::whole(fault.cause)),
            ),
            None => {
                let reading = text_file::read(path, MAX_FILE_MIB).and_then(|text| {
                    let column = column.map(|name| column_number(&text, name));
                    request.layout.column = column.transpose()?;
                    reader::file(&text, kind_of(path), &request)
                });
                (text_file::name(path), reading)
            }
        };
        let mut reading = reading.map_err(|fault| fault.in_file(name.display()))?;
        reading.notes.extend(towers::note_on_residues(&reading.values, &request));
        for note in reading.notes.drain(..) {
            output::note(format_args!("note: {}", note.in_file(name.display())));
        }
        Ok(reading)
    }
}

/// `value` as values, unless it names a file or looks as if it should.
fn inline_text(value: &OsStr) -> Option<&str> {
    let text = value.to_str().filter(|&text| text != "-" && !Path::new(text).is_file())?;
    let is_list = text.contains([',', ';', '[', '{', '^']) && !text.contains('/')
        || text.split_whitespace().all(|word| number::parse(word, None).is_ok());
    (is_list || notation::is_inline(text)).then_some(text)
}

fn column_number(text: &str, name: &str) -> Result<usize, Fault> {
    match name.parse() {
        Ok(0) => Err(Fault::whole("columns are counted from 1, so the first is --column 1")),
        Ok(number) => Ok(number),
        Err(_) => table::find_column(&text::without_comments(text), name),
    }
}

fn kind_of(path: &Path) -> Kind {
    match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some("hex" | "mem" | "memh" | "vmem") => Kind::Memory,
        Some("memb") => Kind::BinaryMemory,
        Some("csv" | "tsv") => Kind::Csv,
        _ => Kind::Text,
    }
}

impl Operands {
    /// Each operation as one frame for each prime, in the order of the ports.
    pub fn frames(&self, core: &Core) -> Vec<Frame> {
        let (design, b) = (core.design(), self.b.as_deref().unwrap_or_default());
        let (basis, orders) =
            (Basis::new(design.ring()), [HostOrder::of_input(core), HostOrder::of_b(core)]);
        let [a_len, b_len] = [design.input_len(), design.b_len()].map(|len| len * design.terms());
        let split = |(index, a): (usize, &[BigUint])| {
            basis.split(&orders[0].to_port(a), &orders[1].to_port(&b[index * b_len..][..b_len]))
        };
        self.a.chunks(a_len).enumerate().flat_map(split).collect()
    }
}
