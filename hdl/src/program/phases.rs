//! What a routine is made of: loops over the pairs of rows of a slot, and their phases.

use super::command::{Command, INPUT, Opcode};
use crate::iterative::Pass;

/// All that decides what the engine does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Routine {
    Command {
        opcode: Opcode,
        t_is_input: bool,
        has_pairs: bool,
    },
    /// Before a product of pairs: s0 − γ·s1 and s0 − s1, which serve until S changes.
    FillCache,
}

impl Routine {
    pub fn of(command: Command, has_pairs: bool) -> Self {
        Self::Command { opcode: command.opcode, t_is_input: command.t == INPUT, has_pairs }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Slot {
    #[default]
    D,
    S,
    T,
    CacheOfS,
}

/// Where u comes from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum U {
    #[default]
    Top,
    /// The bottom row of the phase before.
    LastBottom,
    Zero,
}

/// Where v comes from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum V {
    #[default]
    Bottom,
    /// The top row of the phase after.
    NextTop,
    One,
    /// R², for Montgomery's R.
    Square,
}

/// Where w comes from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum W {
    #[default]
    Table,
    /// The next row of the input.
    Input,
    /// The u of two phases later, as w is due two cycles after u.
    LaterU,
    /// The sum of the last two.
    Sum,
    /// Where q is an input, no table has this, or R².
    One,
    Square,
    /// A row of the factor that an earlier loop kept beside the twiddles.
    Factor,
}

/// One cycle of a loop. As a rule the top row is the one whose pairing bit is clear.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Phase {
    pub read: Slot,
    /// The top and the bottom row change places as they are read.
    pub read_flips: bool,
    pub u: U,
    pub v: V,
    pub w: W,
    pub writes_top: bool,
    pub writes_bottom: bool,
    pub write_flips: bool,
    /// The bottom result goes beside the twiddles.
    pub keeps_factor: bool,
    /// Which of the two rows of the factor it keeps or reads.
    pub factor_row: bool,
}

impl Phase {
    pub fn new(read: Slot, u: U, v: V, w: W) -> Self {
        Self { read, u, v, w, ..Self::default() }
    }

    pub fn flipped(self) -> Self {
        Self { read_flips: true, ..self }
    }

    pub fn writing_both(self) -> Self {
        Self { writes_top: true, writes_bottom: true, ..self }
    }

    /// Only the top result, or only the bottom one, goes to `row` of the two.
    pub fn writing(self, is_top: bool, row: usize) -> Self {
        Self {
            writes_top: is_top,
            writes_bottom: !is_top,
            write_flips: is_top == (row == 1),
            ..self
        }
    }

    pub fn writes(&self) -> bool {
        self.writes_top || self.writes_bottom || self.keeps_factor
    }
}

/// What a loop waits for at its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rest {
    /// Its own results, as far as the next loop could read them.
    Results,
    /// Every value in the butterflies, since q is about to change.
    Everything,
    /// The new twiddles.
    Setup,
}

/// A pass that takes some phases for each pair of rows.
#[derive(Clone)]
pub struct Loop {
    pub pass: Pass,
    pub phases: Vec<Phase>,
    pub routine: Option<Routine>,
    pub rest: Rest,
    /// It is its routine's last.
    pub is_last: bool,
}

impl Loop {
    pub fn takes_input(&self) -> bool {
        self.phases[0].w == W::Input
    }

    pub fn runs(&self, test: impl Fn(Opcode) -> bool) -> bool {
        matches!(self.routine, Some(Routine::Command { opcode, .. }) if test(opcode))
    }

    /// Its last result is written a cycle after its last phase.
    pub fn merges(&self) -> bool {
        self.phases.iter().any(|phase| phase.w == W::Sum)
    }
}
