use crate::sandbox::Sandbox;

#[test]
fn a_core_is_measured_once_and_then_comes_from_the_cache() {
    let sandbox = Sandbox::new();
    let command = "lcntt synth --n 2 --q 12289 --op ntt --target ecp5 --reduction montgomery";
    let report = sandbox.json(command);
    for key in ["lut", "ff", "dsp", "fmax_mhz", "interval_cycles", "products_per_second"] {
        assert!(report[key].as_f64().unwrap() > 0.0, "{key}: {report}");
    }
    assert!(report["bram18"] == 0 && report["cached"] == false, "{report}");
    let text = sandbox.ok(command);
    assert!(text.contains("cached logs") && text.contains("critical path"), "{text}");
    assert!(sandbox.json(&format!("{command} --no-route"))["fmax_mhz"].is_null());
}
