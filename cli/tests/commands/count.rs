//! The expected values are those of Tables 1 to 5 in Chiu and Parhi's lecture note.

use crate::sandbox::Sandbox;
use itertools::Itertools;
use serde_json::{Value, json};

fn rows(lengths: &str) -> Vec<Value> {
    let report = Sandbox::new().json(&format!("lcntt count --compare --n {lengths}"));
    report["rows"].as_array().unwrap().clone()
}

fn both(row: &Value, key: &str) -> Value {
    json!([row["ntt"][key], row["intt"][key]])
}

#[test]
fn the_counts_follow_the_papers_formulas() {
    let rows = rows(&(1..=17).map(|log| 1 << log).join(","));
    assert_eq!(rows.len(), 4 * 17);
    for row in rows {
        let n = row["n"].as_u64().unwrap();
        let log = u64::from(n.ilog2());
        let half = n / 2 * log;
        let inverse = |shifters, constants| {
            let found = [&row["intt"]["shifters"], &row["intt"]["constants"]];
            assert_eq!(found, [shifters, constants].map(|count: u64| json!(count)).each_ref());
        };
        let (all, nontrivial) = match row["method"].as_str().unwrap() {
            "zero-pad" => {
                ([n * (log + 1), n * (log + 1) + 2 * n], [n * log - n + 1, n * log + n + 1])
            }
            "nwc" => ([half + n, half + 2 * n], [half, half + n]),
            "alt-lc" => {
                inverse(0, 3 * n / 2 - 1);
                ([half, half + n], [half, half + 1])
            }
            _ => {
                inverse(n * log, n - 1);
                ([half, half], [half, half])
            }
        };
        assert_eq!(both(&row, "multipliers"), json!(all), "{row}");
        assert_eq!(both(&row, "nontrivial_multipliers"), json!(nontrivial), "{row}");
    }
}

#[test]
fn the_savings_are_the_printed_ones() {
    // The note prints 53.9 for lc's NTT at n = 4096, where its own formula gives 53.846.
    let printed = [
        (1024, "nwc", [45.5, 46.2], [44.5, 45.5]),
        (1024, "lc", [54.5, 61.5], [44.5, 54.5]),
        (2048, "nwc", [45.8, 46.4], [45.0, 45.8]),
        (2048, "lc", [54.2, 60.7], [45.0, 54.2]),
        (4096, "nwc", [46.2, 46.7], [45.5, 46.2]),
        (4096, "lc", [53.8, 60.0], [45.5, 53.8]),
    ];
    let rows = rows("1024,2048,4096");
    for (n, method, all, nontrivial) in printed {
        let row = rows.iter().find(|row| row["n"] == n && row["method"] == method).unwrap();
        assert_eq!(both(row, "saved_percent"), json!(all), "{row}");
        assert_eq!(both(row, "nontrivial_saved_percent"), json!(nontrivial), "{row}");
    }
}

#[test]
fn the_tables_and_the_csv_hold_the_same_figures() {
    let sandbox = Sandbox::new();
    let text = sandbox.ok("lcntt count --compare --n 1024");
    let lines = text.lines().map(|line| line.split_whitespace().join(" "));
    assert_eq!(
        lines.filter(|line| line.starts_with("1024")).take(6).collect_vec(),
        [
            "1024 11264 13312 6144 7168 5120 6144 5120 5120",
            "1024 9217 11265 5120 6144 5120 5121 5120 5120",
            "1024 45.5 46.2 54.5 53.8 54.5 61.5",
            "1024 44.5 45.5 44.5 54.5 44.5 54.5",
            "1024 lc 5120 5120 10240 1023",
            "1024 alt-lc 6144 5121 0 1535",
        ]
    );
    let csv = sandbox.ok("lcntt count --compare --n 1024 --csv");
    assert!(csv.starts_with("n,method,ntt.multipliers,ntt.nontrivial_multipliers,"), "{csv}");
    assert!(csv.ends_with("1024,lc,5120,5120,0,1023,54.5,44.5,5120,5120,10240,1023,61.5,54.5\n"));
}

#[test]
fn the_graph_needs_no_prime_and_the_hardware_does() {
    let sandbox = Sandbox::new();
    let bare = sandbox.json("lcntt count --n 4");
    let whole = sandbox.json("lcntt count --n 4 --q 17 --arch unrolled --op intt");
    assert_eq!(bare["graph"], whole["graph"]);
    assert!(bare["hardware"].is_null());
    let built = ["modular_multipliers", "modular_adders"].map(|key| &whole["hardware"][key]);
    assert_eq!(built, [4, 8]);
    assert_eq!(whole["interval_cycles"], 1);
    assert!(sandbox.ok("lcntt count --preset paper").contains("(picked by auto)"));
}

#[test]
fn a_comparison_without_a_prime_ignores_a_root_as_released() {
    let compare = |flags| Sandbox::new().ok(&format!("lcntt count --compare --n 16 {flags}"));
    assert_eq!(compare("--psi 3"), compare(""));
}
