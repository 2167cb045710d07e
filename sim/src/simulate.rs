//! A whole simulation.
use crate::{Error, Options, Report, Stimulus};
use lcntt_hdl::Core;

/// Runs `stimulus` through `core`, and checks what comes out against the golden model.
pub fn simulate(_: &Core, stimulus: &Stimulus, _: Options<'_>) -> Result<Report, Error> {
    let _ = stimulus.design();
    unimplemented!()
}
