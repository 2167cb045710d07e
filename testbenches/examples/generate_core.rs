//! Builds an ML-DSA multiplier, simulates it, and writes its folder.
//!
//!     cargo run -p lcntt-testbenches --example generate_core -- rtl-out/ml-dsa

use lcntt_hdl::{Arch, Core, CoreName, Design, Preset, Settings};
use lcntt_sim::{Options, Stimulus, simulate};
use std::{env, error::Error, path::PathBuf};

fn main() -> Result<(), Box<dyn Error>> {
    let folder = PathBuf::from(env::args_os().nth(1).ok_or("give the folder to write")?);

    let mut settings = Settings::default();
    settings.preset = Some(Preset::MlDsa);
    settings.arch = Some(Arch::Iterative);
    settings.butterflies = Some(2);
    let core = Core::new(&Design::new(&settings)?);

    let report = simulate(&core, &Stimulus::random(core.design(), 10, 1), Options::default())?;
    if let Some(mismatch) = report.mismatch {
        return Err(mismatch.to_string().into());
    }
    println!("{} products are right, one every {} cycles", report.frames, core.interval_cycles());

    let files = lcntt_testbenches::write_folder(&core, &CoreName::new("dsa")?, &folder, false)?;
    println!("{}: {}", folder.display(), files.join(", "));
    Ok(())
}
