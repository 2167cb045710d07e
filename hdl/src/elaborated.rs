//! A design's circuit, with all that is derived from it.

use crate::area::{Area, Pricer};
use crate::chain::{Chain, Tap, natural_spectrum_bits, scatter};
use crate::count::HardwareCount;
use crate::design::Design;
use crate::header::{Facts, header};
use crate::math::{Arch, Bus, Op, Rom};
use crate::name::CoreName;
use crate::program::{Microcode, Pacing, Program, ResultRuns};
use crate::{iterative, shell, stream};
use itertools::Itertools;
use lcntt_circuit::{
    Schematic,
    netlist::Netlist,
    verilog::{self, Tables},
};
use std::sync::Arc;

/// The plan of a design's core, in the architecture that it asks for.
pub(crate) enum Plan {
    /// One after the other.
    Chains(Vec<Chain>),
    Program(Box<Microcode>),
}

impl Plan {
    pub fn of(design: &Design) -> Self {
        match design.arch() {
            _ if design.op() == Op::Program => Self::Program(Microcode::new(design).into()),
            Arch::Stream | Arch::Unrolled => Self::Chains(stream::chains(design)),
            Arch::Iterative => Self::Chains(vec![iterative::chain(design)]),
        }
    }

    pub fn area(&self, design: &Design, pricer: &mut Pricer) -> Area {
        match self {
            Self::Chains(chains) => chains.iter().map(|chain| shell::area(chain, pricer)).sum(),
            Self::Program(code) if design.bus() == Bus::AxiLite => {
                code.area(pricer)
                    + Area::luts(130 + 3 * pricer.width)
                    + Area::flops(150 + pricer.width)
            }
            Self::Program(code) => code.area(pricer),
        }
    }

    pub fn facts(&self, design: &Design) -> Facts {
        let chains = match self {
            Self::Chains(chains) => chains,
            Self::Program(code) => {
                let (latency, interval) = Pacing::new(code).latency_and_interval(design);
                let bits = (0..design.ring().n().ilog2() as usize).collect_vec();
                return Facts {
                    latency,
                    interval,
                    patience: (design.bus() == Bus::AxiLite).then(|| shell::patience(code)),
                    modulus_cycles: Pacing::new(code).modulus_cycles(design),
                    input_bits: bits.clone(),
                    b_bits: None,
                    output_bits: bits,
                };
            }
        };
        let reversal = natural_spectrum_bits(design);
        let natural = |bits: Vec<usize>, is_spectrum: bool| {
            bits.into_iter().map(|bit| if is_spectrum { reversal[bit] } else { bit }).collect()
        };
        let (first, last) = (&chains[0], &chains[chains.len() - 1]);
        let b_bits = natural(last.input.frame_bits(), design.b_spectrum());
        Facts {
            latency: chains.iter().map(shell::latency).sum(),
            interval: last.interval * design.terms(),
            modulus_cycles: None,
            patience: None,
            input_bits: natural(first.input.frame_bits(), design.op() == Op::Intt),
            b_bits: (design.op() == Op::Polymul).then_some(b_bits),
            output_bits: natural(last.layout.frame_bits(), design.op() == Op::Ntt),
        }
    }
}

/// A design's circuit: the one that is exported, counted and simulated.
#[derive(Clone)]
pub struct Core {
    design: Design,
    schematic: Arc<Schematic>,
    netlist: Netlist,
    taps: Vec<Tap>,
    result_runs: ResultRuns,
    facts: Facts,
}

impl Core {
    /// Builds the design's blocks and lowers them.
    pub fn new(design: &Design) -> Self {
        let plan = Plan::of(design);
        let facts = plan.facts(design);
        let (schematic, taps, result_runs) = match plan {
            Plan::Chains(chains) => {
                let schematic = shell::schematic(design, &chains);
                let taps = chains.into_iter().flat_map(|chain| chain.taps).collect();
                (schematic, taps, ResultRuns::default())
            }
            Plan::Program(code) => {
                (shell::program_schematic(design, &code), vec![code.tap()], code.result_runs())
            }
        };
        let (design, netlist) = (design.clone(), schematic.lower());
        Self { design, schematic: schematic.into(), netlist, taps, result_runs, facts }
    }

    /// What it was built from.
    pub fn design(&self) -> &Design {
        &self.design
    }

    /// With no stalls, the clock edges from the first input beat of a frame to its first output beat.
    /// A program core's is that of a product: `load`, `ntt`, `mul` from `in`, `intt` and `store`;
    /// with [`q_bits`](Design::q_bits), after a `modulus`.
    pub fn latency_cycles(&self) -> u64 {
        self.facts.latency as u64
    }

    /// With no stalls, the clock edges from one output frame to the next.
    pub fn interval_cycles(&self) -> u64 {
        self.facts.interval as u64
    }

    /// With no stalls, the clock edges that a `modulus` command adds to a program. `None` without
    /// [`q_bits`](Design::q_bits).
    pub fn modulus_cycles(&self) -> Option<u64> {
        self.facts.modulus_cycles.map(|cycles| cycles as u64)
    }

    /// With no stalls, the clock edges from the first command of `program` to its last output beat.
    /// `None` if it stores nothing, is not for this core, or goes at the pace of a bus's master.
    pub fn program_cycles(&self, program: &Program) -> Option<u64> {
        let Plan::Program(code) = Plan::of(&self.design) else { return None };
        program.check_design(&self.design).ok().filter(|()| self.design.bus() == Bus::AxiStream)?;
        Pacing::new(&code).run(program).map(|cycles| cycles as u64)
    }

    /// For each position in an input frame, the natural index of the coefficient or spectrum value there.
    /// A program core's slots have no type, so its maps are the identity.
    pub fn input_index_map(&self) -> Vec<usize> {
        index_map(&self.facts.input_bits)
    }

    /// The same for a frame of b, which differs from a's only if it is a spectrum. Empty if there is no b.
    pub fn b_index_map(&self) -> Vec<usize> {
        self.facts.b_bits.as_deref().map(index_map).unwrap_or_default()
    }

    /// The same for an output frame.
    pub fn output_index_map(&self) -> Vec<usize> {
        index_map(&self.facts.output_bits)
    }

    /// What is in the circuit.
    pub fn hardware(&self) -> HardwareCount {
        HardwareCount::of(&self.netlist)
    }

    /// The whole of NAME.v.
    pub fn verilog(&self, name: &CoreName) -> String {
        header(&self.design, &self.netlist, &self.facts, name)
            + &verilog::export(&self.netlist, name.as_str(), self.tables())
    }

    /// The name and the text of each file that NAME.v reads. There are none without [`Rom::File`].
    pub fn table_files(&self, name: &CoreName) -> Vec<(String, String)> {
        verilog::table_files(&self.netlist, name.as_str(), self.tables())
    }

    /// The circuit. Its ports are those of the Verilog; what is inside may change with any release.
    pub fn netlist(&self) -> &Netlist {
        &self.netlist
    }
}

/// What the other lcntt crates see of a [`Core`].
pub trait Internals {
    /// What the netlist was lowered from.
    fn schematic(&self) -> &Schematic;
    /// For fault injection.
    fn netlist_mut(&mut self) -> &mut Netlist;
    fn taps(&self) -> &[Tap];
    /// Of a program core, whose one tap has no runs of its own.
    fn result_runs(&self) -> &ResultRuns;
    fn tables(&self) -> Tables;
    /// The most cycles that an access to a register waits, if there are registers.
    fn patience(&self) -> Option<usize>;
}

impl Internals for Core {
    fn schematic(&self) -> &Schematic {
        &self.schematic
    }

    fn netlist_mut(&mut self) -> &mut Netlist {
        &mut self.netlist
    }

    fn taps(&self) -> &[Tap] {
        &self.taps
    }

    fn result_runs(&self) -> &ResultRuns {
        &self.result_runs
    }

    fn patience(&self) -> Option<usize> {
        self.facts.patience
    }

    fn tables(&self) -> Tables {
        match self.design.rom() {
            Rom::Case => Tables::InCases,
            Rom::File => Tables::InFiles,
        }
    }
}

fn index_map(bits: &[usize]) -> Vec<usize> {
    (0..1 << bits.len()).map(|position| scatter(position, bits)).collect()
}
