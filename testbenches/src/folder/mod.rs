//! A generated folder.

mod earlier;
mod generate;
mod manifest;
mod neighbours;
mod vectors;
mod write;

pub use generate::generate;
pub use manifest::{GeneratedFile, design_json};
pub use write::write_folder;
