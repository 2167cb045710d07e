//! Why a command ended early, and the exit status that says so.

use std::{io, path::Path};

pub type Result<T, E = Failure> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    /// A wrong flag, parameter or input file.
    #[error("{0}")]
    Refused(String),
    /// A mismatch, an outside tool that failed, or a write that did.
    #[error("{0}")]
    Failed(String),
    /// Whoever read the results has stopped reading.
    #[error("the pipe is closed")]
    ClosedPipe,
}

macro_rules! refuse {
    ($($text:tt)+) => {
        return Err($crate::failure::Failure::Refused(format!($($text)+)))
    };
}
pub(crate) use refuse;

impl Failure {
    pub fn status(&self) -> u8 {
        match self {
            Self::Failed(_) => 1,
            Self::Refused(_) => 2,
            Self::ClosedPipe => 141,
        }
    }

    /// A path that can never be written is a wrong flag; a disk that fills up is not.
    pub fn writing(path: &Path, error: &io::Error) -> Self {
        use io::ErrorKind::*;
        let text = format!("cannot write {}: {error}", path.display());
        match error.kind() {
            BrokenPipe => Self::ClosedPipe,
            NotFound | PermissionDenied | NotADirectory | IsADirectory | AlreadyExists
            | ReadOnlyFilesystem | InvalidFilename | InvalidInput => Self::Refused(text),
            _ => Self::Failed(text),
        }
    }
}

impl From<lcntt_hdl::Refusal> for Failure {
    fn from(refusal: lcntt_hdl::Refusal) -> Self {
        Self::Refused(refusal.to_string())
    }
}

impl From<lcntt_sim::Error> for Failure {
    fn from(error: lcntt_sim::Error) -> Self {
        match error {
            lcntt_sim::Error::Invalid(why) => Self::Refused(why),
            lcntt_sim::Error::Sink(cause) | lcntt_sim::Error::Waveform(cause)
                if cause.kind() == io::ErrorKind::BrokenPipe =>
            {
                Self::ClosedPipe
            }
            other => Self::Failed(other.to_string()),
        }
    }
}

impl From<lcntt_testbenches::Error> for Failure {
    fn from(error: lcntt_testbenches::Error) -> Self {
        match error {
            lcntt_testbenches::Error::WouldOverwrite(why) => Self::Refused(why),
            other => Self::Failed(other.to_string()),
        }
    }
}

/// Something wrong in a file, before it is known what the user calls that file.
#[derive(Debug, PartialEq, Eq)]
pub struct Fault {
    pub line: Option<usize>,
    pub cause: String,
}

impl Fault {
    pub fn at(line: usize, cause: impl Into<String>) -> Self {
        Self { line: Some(line), cause: cause.into() }
    }

    pub fn whole(cause: impl Into<String>) -> Self {
        Self { line: None, cause: cause.into() }
    }

    pub fn in_file(self, name: impl std::fmt::Display) -> Failure {
        Failure::Refused(match self.line {
            Some(line) => format!("{name}, line {line}: {}", self.cause),
            None => format!("{name}: {}", self.cause),
        })
    }
}

/// A user's text for a message: short, and with no control character.
pub fn quoted(text: &str) -> String {
    let shown = |c: char| if c.is_control() { c.escape_debug().to_string() } else { c.into() };
    let start: String = text.chars().take(40).map(shown).collect();
    format!("`{start}{}`", if text.chars().nth(40).is_some() { "…" } else { "" })
}
