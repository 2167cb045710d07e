//! Finding and running outside tools.

mod find;
mod process;

pub use find::Tool;
pub use process::{Limits, Running};
