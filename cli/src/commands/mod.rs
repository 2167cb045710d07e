//! The commands, and their help.

mod assemble;
mod count;
mod draw;
mod explore;
mod generate;
mod params;
mod sim;
mod synth;
mod twiddles;

use crate::{failure::Result, output};
use clap::{CommandFactory, Parser, Subcommand};

macro_rules! examples {
    ($($line:literal),+ $(,)?) => { concat!("Examples:", $("\n  ", $line),+) };
}

/// Generate, simulate and measure hardware that multiplies polynomials in Z_q[x]/(x^n+1)
#[derive(Parser)]
#[command(name = "lcntt", version, max_term_width = 100)]
#[command(after_help = concat!(
    examples![
        "lcntt sim --preset paper --a x^3+3x^2+4x+2 --b x^3+3x^2+4x+2",
        "lcntt gen --preset ml-dsa --op program --butterflies 4 --out dsa",
        "lcntt explore --preset seal-8192 --device xc7a200t",
        "lcntt help sim",
    ],
    "\n\nExit status: 0 success; 1 a mismatch, or a tool or a write failed; 2 a wrong flag or input."
))]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Write a core's Verilog, with its manifest, testbench and datasheet
    #[command(after_help = examples![
        "lcntt gen --preset ml-kem --out kem --name kem",
        "lcntt gen --n 1024 --q 12289 --arch iterative --butterflies 4 --out small",
    ])]
    Gen(generate::Flags),
    /// Simulate a core cycle by cycle against the golden model
    #[command(after_help = examples![
        "lcntt sim --preset paper --a 2,4,3,1 --b x^3+3x^2+4x+2 --vcd wave.vcd",
        "lcntt sim --preset ml-dsa --random 100 --stall 0.3",
        "lcntt sim --preset ml-kem --op program --butterflies 2",
    ])]
    Sim(sim::Flags),
    /// Turn a program for --op program into its command words
    #[command(after_help = examples!["lcntt assemble --preset ml-kem --program steps.prog"])]
    Assemble(assemble::Flags),
    /// Count multipliers, shifters, adders, memory and cycles
    #[command(after_help = examples![
        "lcntt count --n 1024 --q 12289",
        "lcntt count --compare --n 1024,2048,4096",
    ])]
    Count(count::Flags),
    /// Find primes and their roots of unity, or print twiddles; with no flags, list the presets
    #[command(after_help = examples!["lcntt params --n 4096 --bits 60 --count 3", "lcntt params --preset seal-8192", "lcntt params --preset ml-kem --twiddles", "lcntt params"])]
    Params(params::Flags),
    /// Draw the data-flow graph of --arch unrolled, or the block diagram of another core
    #[command(after_help = examples![
        "lcntt draw --preset paper --arch unrolled --a 2,4,3,1 --b 2,4,3,1 --out graph.svg",
        "lcntt draw --preset ml-kem --out pipeline.svg",
    ])]
    Draw(draw::Flags),
    /// Measure area with Yosys, and clock rate with nextpnr
    #[command(after_help = examples!["lcntt synth --preset ml-kem --arch iterative --target ecp5"])]
    Synth(synth::Flags),
    /// List the best designs of a ring within a budget; a design flag fixes that choice
    #[command(after_help = examples![
        "lcntt explore --preset ml-kem --max-dsp 16 --max-lut 10000",
        "lcntt explore --n 4096 --q 1152921504606830593 --max-interval 4096 --out front.svg",
    ])]
    Explore(explore::Flags),
    /// Print the script that completes commands and flags in a shell
    #[command(after_help = examples!["lcntt completions bash > lcntt.bash"])]
    Completions {
        /// The shell that will read the script
        shell: clap_complete::Shell,
    },
}

impl Command {
    pub fn run(self) -> Result<()> {
        match self {
            Self::Gen(flags) => flags.run(),
            Self::Sim(flags) => flags.run(),
            Self::Assemble(flags) => flags.run(),
            Self::Count(flags) => flags.run(),
            Self::Params(flags) => flags.run(),
            Self::Draw(flags) => flags.run(),
            Self::Synth(flags) => flags.run(),
            Self::Explore(flags) => flags.run(),
            Self::Completions { shell } => {
                let mut script = vec![];
                clap_complete::generate(shell, &mut Cli::command(), "lcntt", &mut script);
                output::print_bytes(&script)
            }
        }
    }
}
