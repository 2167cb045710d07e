//! Where the simulator sees the result of each command.

use super::command::Command;
use super::microcode::Microcode;
use super::phases::{Loop, Routine};
use crate::chain::{Run, Tap, scatter};
use crate::iterative::Pass;
use itertools::iproduct;
use std::collections::HashMap;

/// How each command's result passes the tap. A value's index is its lane's, exclusive-or the beat's.
#[derive(Clone, Default)]
pub struct ResultRuns(HashMap<Routine, Run>);

impl ResultRuns {
    /// `None` if the command writes nothing.
    pub fn of(&self, command: Command, has_pairs: bool) -> Option<&Run> {
        self.0.get(&Routine::of(command, has_pairs))
    }
}

impl Microcode {
    /// Where the results of the commands can be seen. Its runs are the [`ResultRuns`].
    pub fn tap(&self) -> Tap {
        let valid = vec!["engine_result_valid".into()];
        Tap { valid, lanes: self.datapath.result_paths(), terms: 1, runs: vec![] }
    }

    pub fn result_runs(&self) -> ResultRuns {
        let run = |&routine: &Routine| {
            Some((routine, results(&self.loops[self.loops_of(routine).last()?])?))
        };
        ResultRuns(self.starts.keys().filter_map(run).collect())
    }
}

fn results(of: &Loop) -> Option<Run> {
    let (Pass { layout, rows, pair, .. }, first) =
        (&of.pass, of.phases.iter().find(|it| it.writes())?);
    let sides = [first.writes_top, first.writes_bottom];
    let lanes = iproduct!(0..layout.lane_count(), 0..2).map(|(lane, side)| {
        let row = (side ^ usize::from(first.write_flips)) << pair;
        sides[side].then_some((0, scatter(lane, &layout.lanes) | scatter(row, &layout.time)))
    });
    let one_by_one = sides.contains(&false).then_some(pair);
    let beat_strides = one_by_one.into_iter().chain(&rows.counted).map(|&it| 1 << layout.time[it]);
    Some(Run {
        checkpoint: None,
        beat_strides: beat_strides.collect(),
        operand_bit: None,
        lanes: lanes.collect(),
        factors: Default::default(),
    })
}
