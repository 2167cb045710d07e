//! Known answers from other libraries, in the folder that `LCNTT_VECTORS` names.
//!
//! Each case is a folder with `case.json` (its design flags, under `args`), `a.txt`, `b.txt` for a
//! product, and `expected.txt`.

use itertools::Itertools;
use std::{env, fs, path::Path, process::Command};

#[test]
#[ignore = "needs LCNTT_VECTORS"]
fn every_method_gives_the_known_answers_on_stream_and_iterative() {
    let folder = env::var_os("LCNTT_VECTORS").expect("LCNTT_VECTORS names the folder of cases");
    let cases = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let cases = cases.filter(|case| case.join("case.json").exists()).sorted().collect_vec();
    assert!(!cases.is_empty(), "the folder holds no case");
    for case in cases {
        // The spectrum of zero-pad is another one, so only its products can agree.
        let zero_pad = case.join("b.txt").exists().then_some("zero-pad");
        for method in ["lc", "alt-lc", "nwc"].into_iter().chain(zero_pad) {
            check(&case, &["--method", method, "--arch", "stream"]);
            check(&case, &["--method", method, "--arch", "iterative"]);
        }
    }
}

fn check(case: &Path, flags: &[&str]) {
    let text = |name| fs::read_to_string(case.join(name)).unwrap();
    let description: serde_json::Value = serde_json::from_str(&text("case.json")).unwrap();
    let design = description["args"].as_array().unwrap().iter().map(|arg| arg.as_str().unwrap());
    let mut command = Command::new(env!("CARGO_BIN_EXE_lcntt"));
    command.current_dir(case).arg("sim").args(design).args(flags);
    command.args(["--out", "-", "--a", "a.txt"]);
    if case.join("b.txt").exists() {
        command.args(["--b", "b.txt"]);
    }
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    assert!(output.stdout == text("expected.txt").as_bytes(), "{command:?}: the values differ");
}
