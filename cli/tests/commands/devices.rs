//! `explore --device`, and the note of `gen` on a core that fits no part.

use crate::sandbox::Sandbox;
use serde_json::json;

#[test]
fn a_device_sets_the_target_and_the_budget() {
    let found = Sandbox::new().json("lcntt explore --preset ml-dsa --device LFE5U-25F --all");
    let designs = found["designs"].as_array().unwrap();
    assert!(found["device"] == "lfe5u-25f" && found["too_large"].as_u64() > Some(0));
    for design in designs {
        let (share, dsp) =
            (design["device_share"].as_f64().unwrap(), design["dsp"].as_f64().unwrap());
        assert!(design["target"] == "ecp5" && (dsp / 28.0..=1.0).contains(&share), "{design}");
        assert!(design["command"].as_str().unwrap().contains("--target ecp5"));
    }
}

#[test]
fn with_no_budget_what_the_largest_part_cannot_hold_is_left_out() {
    let (sandbox, command) = (Sandbox::new(), "lcntt explore --preset seal-2048");
    assert!(sandbox.ok(command).contains("designs too large for the xc7vx690t"));
    let most_dsp = |flags: &str| {
        let found = sandbox.json(&format!("{command} {flags}"));
        found["designs"]
            .as_array()
            .unwrap()
            .iter()
            .filter_map(|it| it["dsp"].as_u64())
            .max()
            .unwrap()
    };
    assert!(most_dsp("") <= 3600);
    assert!(most_dsp("--max-dsp 99999 --max-lut 9999999 --max-ff 9999999") > 3600);
}

#[test]
fn the_nearest_budget_lifts_the_limit_of_the_part() {
    let (sandbox, command) = (Sandbox::new(), "lcntt explore --preset seal-4096 --device up5k");
    let budget = sandbox.json(command)["nearest_budget"].as_str().unwrap().to_owned();
    assert_eq!(sandbox.json(&format!("{command} {budget}"))["nearest_budget"], json!(null));
}

#[test]
fn an_unknown_part_or_another_target_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.fails("lcntt explore --preset paper --device xc9", 2, "use one of xc7a15t, ");
    sandbox.fails("lcntt explore --preset paper --device up5k --target xc7", 2, "drop --target");
}

#[test]
fn gen_notes_a_core_whose_memory_fits_no_part() {
    let note =
        |flags| Sandbox::new().run(&format!("lcntt gen {flags} --rom file --out core")).stderr;
    assert!(note("--preset seal-32768").contains("has 54.2; --twiddles generated would"));
    assert_eq!(note("--preset seal-4096"), "");
    assert!(note("--preset seal-4096 --target ice40").contains("the ice40up5k, has 0.1;"));
}
