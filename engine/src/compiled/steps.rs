//! What the generated code does, one action after another.

use super::graph::{Id, Node};

/// Holds if the condition is not zero, or without `is_set` if it is.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Guard {
    pub condition: Id,
    pub is_set: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Step {
    /// A leaf has this step only if it must be read now; otherwise it is read at each use.
    Compute(Id),
    Output {
        word: usize,
        value: Id,
    },
    /// Sets the value that a line takes at its next enabled edge.
    Feed {
        line: usize,
        value: Id,
    },
    Write {
        array: usize,
        address: Id,
        value: Id,
    },
    Slide {
        window: usize,
        enable: Id,
    },
    /// The steps up to the next `End` are skipped unless this holds.
    When(Guard),
    End,
}

impl Step {
    pub fn operands(self, nodes: &[Node]) -> impl Iterator<Item = Id> {
        let (node, direct) = match self {
            Self::Compute(id) => (nodes[id as usize], [None; 2]),
            Self::Write { address, value, .. } => (Node::Const(0), [Some(address), Some(value)]),
            Self::Output { value, .. }
            | Self::Feed { value, .. }
            | Self::When(Guard { condition: value, .. })
            | Self::Slide { enable: value, .. } => (Node::Const(0), [Some(value), None]),
            Self::End => (Node::Const(0), [None; 2]),
        };
        node.operands().chain(direct.into_iter().flatten())
    }
}
