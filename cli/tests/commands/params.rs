use crate::sandbox::Sandbox;
use serde_json::json;

#[test]
fn primes_come_largest_first_with_their_smallest_roots() {
    let sandbox = Sandbox::new();
    let small = sandbox.json("lcntt params --n 4 --bits 7 --count 2");
    assert_eq!(small["primes"], json!([{"q": "113", "psi": "18"}, {"q": "97", "psi": "33"}]));
    let wide = sandbox.ok("lcntt params --n 4096 --bits 60 --count 1");
    assert!(wide.contains("1152921504606830593"), "{wide}");
}

#[test]
fn the_presets_have_their_standards_roots_and_orders() {
    let report = Sandbox::new().json("lcntt params");
    let expected = json!([
        {"name": "ml-kem", "n": 256, "q": ["3329"], "psi": ["17"], "order": "bit-reversed"},
        {"name": "ml-dsa", "n": 256, "q": ["8380417"], "psi": ["1753"], "order": "bit-reversed"},
    ]);
    assert_eq!(json!(report["presets"].as_array().unwrap()[1..3]), expected);
}
