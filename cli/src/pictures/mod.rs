//! Pictures, as SVG.

mod blocks;
mod canvas;
mod contents;
mod dataflow;
mod plot;
mod trace;

pub use blocks::blocks;
pub use dataflow::dataflow;
pub use plot::{Mark, plot};
pub use trace::Trace;

use crate::failure::{Result, refuse};
use std::path::Path;

/// Refuses a name that promises another kind of picture.
pub fn check_extension(path: &Path) -> Result<()> {
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    if ["png", "pdf", "jpg", "jpeg", "gif", "eps"].iter().any(|other| extension == *other) {
        let svg = path.with_extension("svg");
        refuse!("pictures are SVG; write {}, and convert it with rsvg-convert", svg.display());
    }
    Ok(())
}
