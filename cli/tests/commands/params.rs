use crate::sandbox::Sandbox;
use serde_json::{Value, json};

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

#[test]
fn the_cheapest_primes_are_ranked_and_beat_the_largest() {
    let sandbox = Sandbox::new();
    let report = sandbox.json("lcntt params --n 1024 --bits 30 --count 3 --cheapest");
    let area = |it: &Value| it["area"].as_f64().unwrap();
    let areas: Vec<_> = report["primes"].as_array().unwrap().iter().map(area).collect();
    assert!(areas.len() == 3 && areas.is_sorted(), "{report}");
    assert!(area(&report["basis"]) < area(&report["largest"]), "{report}");
    let basis = report["basis"]["q"].as_array().unwrap().iter().map(|q| q.as_str().unwrap());
    let basis: Vec<u64> = basis.map(|q| q.parse().unwrap()).collect();
    assert!(basis.len() == 3 && basis.iter().all(|q| q >> 29 == 1), "{report}");
    let q = itertools::join(basis, ",");
    sandbox.ok(&format!("lcntt sim --n 1024 --q {q} --arch iterative --random 3"));
}

#[test]
fn a_width_with_few_primes_gives_all_that_there_are() {
    let report = Sandbox::new().json("lcntt params --n 1024 --bits 14 --cheapest");
    assert_eq!(report["basis"]["q"], json!(["12289"]));
    assert_eq!(report["primes"].as_array().unwrap().len(), 1);
}

#[test]
fn the_twiddles_of_ml_kem_are_those_of_fips_203() {
    let report = Sandbox::new().json("lcntt params --preset ml-kem --twiddles");
    let zetas = report["tables"][0]["twiddles"].as_array().unwrap();
    assert_eq!(json!([zetas[..4], zetas[127..]]), json!([["1", "1729", "2580", "3289"], ["2154"]]));
}

#[test]
fn twiddles_come_in_either_order_with_their_inverses() {
    let rows = |flags| {
        let text = Sandbox::new().ok(&format!("lcntt params --twiddles --n 4 --q 17 {flags}"));
        let rows = text.lines().filter(|line| !line.starts_with('#'));
        rows.map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect::<Vec<_>>()
    };
    assert_eq!(rows(""), ["0 0 1 1", "1 1 2 9", "2 2 4 13", "3 3 8 15"]);
    assert_eq!(
        rows("--order bit-reversed --psi 9"),
        ["0 0 1 1", "1 2 13 4", "2 1 9 2", "3 3 15 8"]
    );
    assert_eq!(rows("--wrap cyclic"), ["0 0 1 1", "1 1 4 13"]);
}

#[test]
fn a_cyclic_ring_has_more_primes() {
    let report = Sandbox::new().json("lcntt params --n 256 --bits 12 --wrap cyclic");
    assert_eq!(report["primes"], json!([{"q": "3329", "omega": "17"}]));
}

#[test]
fn a_ring_alone_gets_its_primes_and_roots() {
    let primes =
        |flags| Sandbox::new().json(&format!("lcntt params {flags}"))["primes"].to_string();
    assert_eq!(primes("--preset ml-dsa"), r#"[{"q":"8380417","psi":"1753"}]"#);
    assert_eq!(primes("--n 4 --q 17,41"), r#"[{"q":"17","psi":"2"},{"q":"41","psi":"3"}]"#);
    assert_eq!(primes("--n 4 --q 17 --wrap cyclic"), r#"[{"q":"17","omega":"4"}]"#);
}

#[test]
fn a_flag_of_the_other_job_is_refused() {
    for (flags, cause) in [
        ("--bits 12 --q 17", "--bits"),
        ("--bits 12 --order natural", "--bits"),
        ("--q 17 --twiddles --count 2", "--count"),
        ("--q 17 --twiddles --target ecp5", "--target"),
        ("--bits 12 --twiddles", "--bits"),
        ("--q 17 --count 2", "--count"),
        ("--q 256 --twiddles", "inner prime"),
    ] {
        Sandbox::new().fails(&format!("lcntt params --n 8 {flags}"), 2, cause);
    }
}
