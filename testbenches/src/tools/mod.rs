//! Finding and running outside tools.

mod find;
mod process;

pub use find::Tool;
pub(crate) use process::tail;
pub use process::{Limits, Running};
