//! The plan of a program core: all its routines in one list, with the pauses that make any order safe.

use super::command::Opcode;
use super::phases::{Loop, Phase, Rest, Routine, W};
use super::queues::QueueShape;
use super::routines::Routines;
use super::setup::Setup;
use crate::chain::Layout;
use crate::design::Design;
use crate::iterative::{Datapath, Mode, Pass, Staging};
use crate::plan::ADD_LATENCY;
use itertools::{Itertools, iproduct};
use std::collections::HashMap;

pub struct Microcode {
    /// It has a pass for each phase.
    pub datapath: Datapath,
    /// The first is the idle one.
    pub loops: Vec<Loop>,
    /// The cycles that each waits at its end, for its results to land.
    pub gaps: Vec<usize>,
    /// The first loop of each routine that has any.
    pub(super) starts: HashMap<Routine, usize>,
    pub opcodes: Vec<Opcode>,
    /// If q is an input.
    pub setup: Option<Setup>,
    pub slots: usize,
    pub layout: Layout,
    pub input: QueueShape,
    pub output: QueueShape,
}

impl Microcode {
    pub fn new(design: &Design) -> Self {
        let (routines, ring) = (Routines::new(design), design.ring());
        let opcodes = Opcode::of(design);
        let depths = (0..ring.q().len()).map(|prime| ring.has_pairs(prime)).sorted().dedup();
        let commands =
            iproduct!(depths, &opcodes, [false, true]).map(|(has_pairs, &opcode, t_is_input)| {
                Routine::Command { opcode, t_is_input, has_pairs }
            });
        let (mut loops, mut starts) =
            (vec![Loop { is_last: true, ..routines.idle() }], HashMap::new());
        for routine in commands.chain((!ring.is_complete()).then_some(Routine::FillCache)) {
            let own = routines.of(routine);
            let Some(first) = own.first() else { continue };
            // A routine may be all of another, or its end.
            let known = loops.iter().position(|it| it.pass.name == first.pass.name);
            starts.insert(routine, known.unwrap_or(loops.len()));
            loops.extend(own.into_iter().filter(|_| known.is_none()));
        }

        let pass = |(of, phase): (&Loop, &Phase)| Pass {
            mode: if phase.w == W::Sum { Mode::Merge } else { of.pass.mode },
            writes_top: phase.writes_top,
            ..of.pass.clone()
        };
        let slots = design.slots().unwrap_or(1);
        let copies = slots << usize::from(!ring.is_complete());
        let datapath =
            Datapath::new(design, phases(&loops).map(pass).collect(), copies, staging(design));
        let setup = design.q_bits().map(|_| Setup::new(&datapath));
        let flight = datapath.timing.flight();
        let gap = |(index, before): (usize, &Loop)| {
            let next =
                if before.is_last { starts.values().copied().collect() } else { vec![index + 1] };
            let for_results = next.into_iter().map(|next| gap(before, &loops[next], flight)).max();
            match (before.rest, &setup) {
                // Its two loops take a cycle for each pair of rows.
                (Rest::Setup, Some(setup)) => setup.end + 1 - 2 * before.pass.rows.beats(),
                (Rest::Everything, _) => datapath.timing.result + 1,
                _ => for_results.unwrap_or(0),
            }
        };
        let (gaps, layout) = (loops.iter().enumerate().map(gap).collect(), routines.layout);
        let (input, output) = (QueueShape::input(design, &layout), QueueShape::output(design));
        Self { datapath, loops, gaps, starts, opcodes, setup, slots, layout, input, output }
    }

    /// Each with its loop, in the order of their numbers.
    pub fn phases(&self) -> impl Iterator<Item = (&Loop, &Phase)> {
        phases(&self.loops)
    }

    /// The number of the first phase of loop `index`.
    pub fn first_phase(&self, index: usize) -> usize {
        self.loops[..index].iter().map(|it| it.phases.len()).sum()
    }

    /// The routine's first loop, or the idle one.
    pub fn start(&self, routine: Routine) -> usize {
        self.starts.get(&routine).copied().unwrap_or(0)
    }

    /// The indices of a routine's loops.
    pub fn loops_of(&self, routine: Routine) -> impl Iterator<Item = usize> {
        let rest = self.starts.get(&routine).into_iter().flat_map(|&start| start..);
        rest.take_while_inclusive(|&index| !self.loops[index].is_last)
    }

    pub fn has_cache(&self) -> bool {
        self.starts.contains_key(&Routine::FillCache)
    }

    /// The pairs of rows in a slot.
    pub fn groups(&self) -> usize {
        1 << (self.datapath.row_bits() - 1)
    }
}

/// Two ranks of registers bring rows of different slots together. With fixed primes, w must be due
/// two cycles after them, as a row of T comes that way.
fn staging(design: &Design) -> Staging {
    let adders =
        if design.q_bits().is_some() { design.fit().settling_cycles() } else { ADD_LATENCY };
    Staging { address: 2, multiplier: 2 + adders, adders }
}

fn phases(loops: &[Loop]) -> impl Iterator<Item = (&Loop, &Phase)> {
    loops.iter().flat_map(|of| of.phases.iter().map(move |phase| (of, phase)))
}

/// The pause with which no read of `after` overtakes a write of `before`, if both are on one slot.
/// Every loop goes over all the rows, so the one after `after` is safe too.
fn gap(before: &Loop, after: &Loop, flight: usize) -> usize {
    if !before.phases.iter().any(Phase::writes) {
        return 0;
    }
    let (late, rows) = (usize::from(before.merges()), &before.pass.rows);
    let both = |of: &Loop, row: usize| [row, row ^ 1 << of.pass.pair];
    let hazards = iproduct!(rows.tail(flight + 1), after.pass.rows.head(flight).collect_vec());
    let waits = hazards
        .filter(|&((_, written), (_, read))| {
            both(before, written).iter().any(|row| both(after, read).contains(row))
        })
        .map(|((writer, _), (reader, _))| {
            let between =
                (rows.beats() - 1 - writer) * before.phases.len() + 1 + reader * after.phases.len();
            (flight + late).saturating_sub(between)
        });
    waits.fold(late, usize::max)
}
