//! The commands of a program core, and their words.

use crate::design::Design;
use crate::math::{Prime, Ring};
use itertools::Itertools;
use std::fmt;
use strum::{Display, EnumString, VariantArray};

pub const WORD_BITS: usize = 32;
/// In place of the slot T, the next input frame.
pub const INPUT: u8 = u8::MAX;
/// The opcodes of the words that come before a `modulus`, each with the next bits of Q or of PSI.
pub const PART_OPCODES: [u8; 2] = [254, 255];
pub const PART_BITS: usize = 24;

/// Each has its number in the top byte of a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Display, EnumString, VariantArray)]
#[strum(serialize_all = "lowercase", ascii_case_insensitive)]
pub enum Opcode {
    Load = 1,
    Store,
    Ntt,
    Intt,
    Copy,
    Add,
    Sub,
    Mul,
    Mac,
    Prime,
    Modulus,
}

impl Opcode {
    pub const ALL: &[Self] = Self::VARIANTS;

    /// Those that a core has. It chooses among its primes, or it is given one.
    pub fn of(design: &Design) -> Vec<Self> {
        let lacking = if design.q_bits().is_some() { Self::Prime } else { Self::Modulus };
        Self::ALL.iter().copied().filter(|&it| it != lacking).collect()
    }

    /// The letters of its operands. K is the index of a prime, and stands in the place of D. Q and
    /// its root R have words of their own.
    pub fn operands(self) -> &'static str {
        match self {
            Self::Load | Self::Ntt | Self::Intt => "D",
            Self::Store => "S",
            Self::Copy => "DS",
            Self::Add | Self::Sub | Self::Mul | Self::Mac => "DST",
            Self::Prime => "K",
            Self::Modulus => "QR",
        }
    }

    /// With the letters of its operands.
    pub fn form(self) -> String {
        format!("{self} {}", self.operands().chars().join(", ").replace('R', "PSI"))
    }

    pub fn effect(self) -> &'static str {
        match self {
            Self::Load => "D = the next input frame",
            Self::Store => "the next output frame = S",
            Self::Ntt => "D = its spectrum",
            Self::Intt => "D = the polynomial of that spectrum",
            Self::Copy => "D = S",
            Self::Add => "D = S + T",
            Self::Sub => "D = S - T",
            Self::Mul => "D = S * T, as spectra",
            Self::Mac => "D = D + S * T, as spectra",
            Self::Prime => {
                "later commands work modulo prime number K, which stands in the place of D"
            }
            Self::Modulus => "later commands work modulo Q, with the root PSI",
        }
    }

    pub fn is_product(self) -> bool {
        matches!(self, Self::Mul | Self::Mac)
    }

    /// Whether it only moves values, so that no prime matters.
    pub fn is_move(self) -> bool {
        matches!(self, Self::Load | Self::Store | Self::Copy)
    }
}

/// An operand that the opcode does not have is 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Command {
    pub opcode: Opcode,
    pub d: u8,
    pub s: u8,
    pub t: u8,
    /// Q and PSI.
    pub modulus: [u64; 2],
}

impl Command {
    /// From the operands in the order of [`Opcode::operands`].
    pub fn new(opcode: Opcode, operands: &[u8]) -> Self {
        let field = |letters: &[char]| opcode.operands().find(letters).map_or(0, |at| operands[at]);
        let (d, s, t) = (field(&['D', 'K']), field(&['S']), field(&['T']));
        Self { opcode, d, s, t, modulus: [0; 2] }
    }

    /// The one that puts `prime` in force on a core of `design`.
    pub fn choosing(prime: Prime, design: &Design) -> Self {
        match design.q_bits() {
            Some(_) => Self { modulus: [prime.q, prime.psi], ..Self::new(Opcode::Modulus, &[]) },
            None => Self::new(Opcode::Prime, &[prime.index as u8]),
        }
    }

    /// One; or for a `modulus`, the parts of Q and of PSI first, each from its top.
    pub fn words(self) -> impl Iterator<Item = u32> {
        let parts = if self.opcode == Opcode::Modulus { 64usize.div_ceil(PART_BITS) } else { 0 };
        let of = move |(opcode, value): (u8, u64)| {
            let bits = move |part| (value >> (part * PART_BITS)) as u32 & ((1 << PART_BITS) - 1);
            (0..parts).rev().map(move |part| u32::from(opcode) << PART_BITS | bits(part))
        };
        let own = u32::from_le_bytes([self.d, self.s, self.t, self.opcode as u8]);
        PART_OPCODES.into_iter().zip(self.modulus).flat_map(of).chain([own])
    }

    /// The prime that is in force after it, if `before` was.
    pub fn prime_after(self, before: Prime, ring: &Ring) -> Prime {
        match (self.opcode, self.modulus) {
            (Opcode::Prime, _) => Prime::of(ring, self.d.into()),
            (Opcode::Modulus, [q, psi]) => Prime { q, psi, ..before },
            _ => before,
        }
    }

    pub fn takes_input(self) -> bool {
        self.opcode == Opcode::Load || self.t == INPUT
    }

    pub fn moves_a_frame(self) -> bool {
        self.takes_input() || self.opcode == Opcode::Store
    }

    /// The slots that it reads.
    pub fn sources(self) -> impl Iterator<Item = usize> {
        let has = |letter| self.opcode.operands().contains(letter);
        let reads_d = matches!(self.opcode, Opcode::Ntt | Opcode::Intt | Opcode::Mac);
        let fields = [(reads_d, self.d), (has('S'), self.s), (has('T') && self.t != INPUT, self.t)];
        fields.into_iter().filter(|(is_read, _)| *is_read).map(|(_, slot)| slot.into())
    }

    /// The slot that it writes.
    pub fn destination(self) -> Option<usize> {
        self.opcode.operands().starts_with('D').then_some(self.d.into())
    }
}

impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let operand = |letter| match letter {
            'K' => self.d.to_string(),
            'Q' => self.modulus[0].to_string(),
            'R' => self.modulus[1].to_string(),
            'D' => format!("p{}", self.d),
            'S' => format!("p{}", self.s),
            _ if self.t == INPUT => "in".into(),
            _ => format!("p{}", self.t),
        };
        write!(f, "{} {}", self.opcode, self.opcode.operands().chars().map(operand).join(", "))
    }
}

/// The commands for a core with [`Op::Program`](crate::Op::Program).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Program {
    pub(super) commands: Vec<Command>,
    pub(super) lines: Vec<usize>,
}

impl Program {
    /// What `s_axis_cmd_tdata` takes, in order.
    pub fn words(&self) -> Vec<u32> {
        self.commands.iter().flat_map(|command| command.words()).collect()
    }

    /// For each input frame that it takes on a core of `design`, the prime that is then in force.
    pub fn input_moduli(&self, design: &Design) -> Vec<u64> {
        let takers = self.with_primes(design.ring()).filter(|(command, _)| command.takes_input());
        takers.map(|(_, prime)| prime.q).collect()
    }
}

/// What the other lcntt crates see of a [`Program`].
pub trait Listing {
    /// A command a line.
    fn of(commands: Vec<Command>) -> Self;
    /// So many products whose second factors arrive as spectra, after a `modulus` if the core needs
    /// one. A core's latency and interval are theirs.
    fn reference(design: &Design, products: usize) -> Self;
    fn commands(&self) -> &[Command];
    /// Each command with the prime that is in force for it.
    fn with_primes(&self, ring: &Ring) -> impl Iterator<Item = (Command, Prime)>;
    /// The line, counted from 1, of the command at `index`.
    fn line(&self, index: usize) -> usize;
}

impl Listing for Program {
    fn of(commands: Vec<Command>) -> Self {
        Self { lines: (1..=commands.len()).collect(), commands }
    }

    fn reference(design: &Design, products: usize) -> Self {
        let opcodes = [Opcode::Load, Opcode::Ntt, Opcode::Mul, Opcode::Intt, Opcode::Store];
        let product = opcodes.map(|opcode| Command::new(opcode, &[0, 0, INPUT]));
        let first = design.q_bits().map(|_| Command::choosing(Prime::of(design.ring(), 0), design));
        Self::of(first.into_iter().chain(product.repeat(products)).collect())
    }

    fn commands(&self) -> &[Command] {
        &self.commands
    }

    fn with_primes(&self, ring: &Ring) -> impl Iterator<Item = (Command, Prime)> {
        self.commands.iter().scan(Prime::of(ring, 0), |prime, &command| {
            *prime = command.prime_after(*prime, ring);
            Some((command, *prime))
        })
    }

    fn line(&self, index: usize) -> usize {
        self.lines[index]
    }
}
