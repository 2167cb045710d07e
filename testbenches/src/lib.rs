//! What stands around an lcntt core: the generated folder with its testbench, and the outside
//! tools that simulate and synthesise it.
//!
//! ```
//! use lcntt_hdl::{Core, CoreName, Design, Preset, Settings};
//!
//! let mut settings = Settings::default();
//! settings.preset = Some(Preset::MlKem);
//! let core = Core::new(&Design::new(&settings)?);
//!
//! let files = lcntt_testbenches::generate(&core, &CoreName::new("kem")?);
//! assert!(files.iter().any(|file| file.name == "kem.v"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod engines;
mod error;
mod folder;
mod synth;
#[doc(hidden)]
pub mod tools;

#[doc(hidden)]
pub use engines::TracingVerilator;
pub use engines::{Icarus, Verilator};
pub use error::Error;
#[doc(hidden)]
pub use folder::design_json;
pub use folder::{GeneratedFile, generate, write_folder};
pub use synth::{CriticalPath, SynthOptions, SynthReport, synthesize};

/// A SHA-256 digest in hexadecimal.
fn sha256(bytes: &[u8]) -> String {
    use sha2::Digest;
    sha2::Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}
