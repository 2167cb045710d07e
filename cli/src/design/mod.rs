//! The flags that say which core is meant.

mod config;
mod describe;
mod notes;
mod overlay;
pub mod values;

pub use describe::{core_line, ring_line, timing};
pub use lcntt_testbenches::design_json;
pub use overlay::ring_of;

use crate::{
    failure::{Result, refuse},
    output,
};
use clap::ValueHint;
use config::Config;
use lcntt_hdl::{
    Arch, Bus, CoreName, Design, Method, MultiplierForm, Op, Order, Pipeline, Preset, Reduction,
    Rom, Settings, Target, Twiddles, Wrap,
};
use overlay::overlay;
use std::path::{Path, PathBuf};
use values::{number, one_of, size};

// The headings of the help. After the first two, each is for one kind of user.
const RING: &str = "Ring";
const CORE: &str = "Core";
pub const PROGRAMS: &str = "Programs, as for ML-KEM and ML-DSA";
const ENCRYPTION: &str = "Homomorphic encryption";
const CYCLIC: &str = "Cyclic rings";
const FPGA: &str = "Fitting an FPGA";

#[derive(clap::Args)]
pub struct DesignFlags {
    /// A well-known ring, in place of --n and --q; --q may still replace its primes
    #[arg(long, help_heading = RING, value_parser = one_of(Preset::ALL), ignore_case = true)]
    preset: Option<Preset>,
    /// Coefficients in a polynomial: a power of two from 2 to 131072, or to 1048576 with generated twiddles
    #[arg(long, help_heading = RING, value_parser = size, value_delimiter = ',', action = clap::ArgAction::Set)]
    pub n: Vec<usize>,
    /// A prime below 2^64, decimal or 0x…; several, with commas, are an RNS basis. For a product, also a power of two
    #[arg(long, help_heading = RING, value_parser = number, value_delimiter = ',', action = clap::ArgAction::Set)]
    q: Option<Vec<u64>>,
    /// A primitive 2n-th root of unity for each prime [default: the smallest]
    #[arg(long, help_heading = RING, value_parser = number, value_delimiter = ',', action = clap::ArgAction::Set)]
    psi: Option<Vec<u64>>,
    /// The same settings as TOML, or a core's manifest; flags override it
    #[arg(long, help_heading = RING, value_name = "FILE", value_hint = ValueHint::FilePath)]
    config: Option<PathBuf>,

    /// What the core computes: a product, one transform, or the commands of a program [default: polymul]
    #[arg(long, help_heading = CORE, value_parser = one_of(Op::ALL), ignore_case = true)]
    op: Option<Op>,
    /// How the product is turned into transforms; lc is the paper's low-complexity NWC [default: lc]
    #[arg(long, help_heading = CORE, value_parser = one_of(Method::ALL), ignore_case = true)]
    method: Option<Method>,
    /// How the transforms are folded onto hardware [default: stream]
    #[arg(long, help_heading = CORE, value_parser = one_of(Arch::ALL), ignore_case = true)]
    arch: Option<Arch>,
    /// Coefficients in a beat, a power of two [default: stream 2, iterative 1, unrolled n,
    /// program one for each butterfly]
    #[arg(long, help_heading = CORE, value_parser = size)]
    lanes: Option<usize>,
    /// Butterflies of an iterative core, a power of two up to n/2 [default: 1]
    #[arg(long, help_heading = CORE, value_parser = size)]
    butterflies: Option<usize>,
    /// The order at the ports [default: natural, or the preset's]
    #[arg(long, help_heading = CORE, value_parser = one_of(Order::ALL), ignore_case = true)]
    order: Option<Order>,

    /// Polynomials in the memory of --op program [default: 8]
    #[arg(long, help_heading = PROGRAMS, value_name = "S", value_parser = size)]
    slots: Option<usize>,
    /// axi-lite gives --op program registers, an interrupt and a C driver [default: axi-stream]
    #[arg(long, help_heading = PROGRAMS, value_parser = one_of(Bus::ALL), ignore_case = true)]
    bus: Option<Bus>,
    /// In place of --q, a program core for any prime below 2^W, which the command `modulus` sets
    #[arg(long, help_heading = PROGRAMS, value_name = "W", value_parser = size)]
    q_bits: Option<usize>,

    /// Each result is the sum of K consecutive products [default: 1]
    #[arg(long, help_heading = ENCRYPTION, value_name = "K", value_parser = size)]
    terms: Option<usize>,
    /// b arrives as the spectrum that --op ntt gives
    #[arg(long, help_heading = ENCRYPTION, value_name = "BOOL", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = "true", hide_possible_values = true)]
    b_spectrum: Option<bool>,
    /// For a q that is a power of two, the signed bits that a's centred values fit [default: all of q's]
    #[arg(long, help_heading = ENCRYPTION, value_name = "K", value_parser = size)]
    a_bits: Option<usize>,
    /// For a q that is a power of two, the prime inside [default: the cheapest that is large enough]
    #[arg(long, help_heading = ENCRYPTION, value_name = "P", value_parser = number)]
    inner_q: Option<u64>,

    /// Products modulo x^n+1, or cyclic ones modulo x^n-1 [default: negacyclic]
    #[arg(long, help_heading = CYCLIC, value_parser = one_of(Wrap::ALL), ignore_case = true)]
    wrap: Option<Wrap>,
    /// For --wrap cyclic, a primitive n-th root of unity for each prime [default: the smallest]
    #[arg(long, help_heading = CYCLIC, value_name = "W", value_parser = number, value_delimiter = ',', action = clap::ArgAction::Set)]
    omega: Option<Vec<u64>>,

    /// The FPGA family that multipliers are tiled for [default: xc7]
    #[arg(long, help_heading = FPGA, value_parser = one_of(Target::ALL), ignore_case = true)]
    pub target: Option<Target>,
    /// deep spends registers on clock rate [default: normal]
    #[arg(long, help_heading = FPGA, value_parser = one_of(Pipeline::ALL), ignore_case = true)]
    pipeline: Option<Pipeline>,
    /// few-dsp spends logic to save DSP blocks [default: small]
    #[arg(long, help_heading = FPGA, value_parser = one_of(MultiplierForm::ALL), ignore_case = true)]
    multiplier: Option<MultiplierForm>,
    /// How products are reduced modulo q [default: auto, the cheapest]
    #[arg(long, help_heading = FPGA, value_parser = one_of(Reduction::ALL), ignore_case = true)]
    reduction: Option<Reduction>,
    /// Whether twiddles are stored, or computed from small tables [default: rom]
    #[arg(long, help_heading = FPGA, value_parser = one_of(Twiddles::ALL), ignore_case = true)]
    twiddles: Option<Twiddles>,
    /// Tables as case statements in NAME.v, or as $readmemh files beside it [default: case]
    #[arg(long, help_heading = FPGA, value_parser = one_of(Rom::ALL), ignore_case = true)]
    rom: Option<Rom>,
    /// The bits of a lane in tdata, in whole bytes [default: the fewest that hold q]
    #[arg(long, help_heading = FPGA, value_name = "W", value_parser = size)]
    slot_bits: Option<usize>,
}

/// What the flags and the file ask for together.
pub struct Request {
    pub settings: Settings,
    /// The name that the file gives the core.
    pub name: Option<CoreName>,
}

impl DesignFlags {
    pub fn request(&self) -> Result<Request> {
        match self.n[..] {
            [] | [_] => self.request_with(self.n.first().copied()),
            _ => refuse!("--n takes one value, except in `lcntt count --compare`"),
        }
    }

    /// The request with `n` in place of `--n`.
    pub fn request_with(&self, n: Option<usize>) -> Result<Request> {
        let config = self.config.as_deref().map(Config::read).transpose()?.unwrap_or_default();
        let settings = overlay(self.settings(n), config.settings, config.is_manifest);
        Ok(Request { settings, name: config.name })
    }

    fn settings(&self, n: Option<usize>) -> Settings {
        let mut it = Settings::default();
        (it.preset, it.n, it.q, it.q_bits) = (self.preset, n, self.q.clone(), self.q_bits);
        (it.wrap, it.psi, it.omega) = (self.wrap, self.psi.clone(), self.omega.clone());
        (it.a_bits, it.inner_q, it.bus) = (self.a_bits, self.inner_q, self.bus);
        (it.op, it.method, it.arch, it.order) = (self.op, self.method, self.arch, self.order);
        (it.lanes, it.butterflies, it.slots) = (self.lanes, self.butterflies, self.slots);
        (it.terms, it.b_spectrum, it.twiddles) = (self.terms, self.b_spectrum, self.twiddles);
        (it.reduction, it.multiplier, it.pipeline) =
            (self.reduction, self.multiplier, self.pipeline);
        (it.target, it.rom, it.slot_bits) = (self.target, self.rom, self.slot_bits);
        it
    }

    /// The file that is read, with its flag.
    pub fn files(&self) -> impl Iterator<Item = (&'static str, &Path)> {
        self.config.iter().map(|path| ("--config", path.as_path()))
    }
}

impl Request {
    /// Checks the settings, and prints any notes on them.
    pub fn design(&self) -> Result<Design> {
        let design = Design::new(&self.settings)?;
        notes::notes(&design).for_each(output::note);
        Ok(design)
    }

    /// The rows that open a report.
    pub fn describe(&self, design: &Design) -> Vec<(&'static str, String)> {
        describe::rows(design, self.settings.reduction.unwrap_or_default() == Reduction::Auto)
    }
}
