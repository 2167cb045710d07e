use crate::sandbox::Sandbox;
use itertools::Itertools;
use serde_json::json;

const SQUARE: &str = "lcntt sim --preset paper --a 2,4,3,1 --b x^3+3x^2+4x+2";

#[test]
fn the_papers_product_is_shown_as_a_list_and_as_a_polynomial() {
    let report = Sandbox::new().ok(SQUARE);
    assert!(report.contains("4,10,10,11\n") && report.contains("11x^3 + 10x^2 + 10x + 4\n"));
}

#[test]
fn a_long_product_shows_few_values_if_they_are_wide() {
    for (primes, shown) in [("12289", 32), ("7681,12289,40961", 4)] {
        let report = Sandbox::new().ok(&format!("lcntt sim --n 64 --q {primes} --a=-1 --b 1"));
        let list = report.lines().find(|line| line.ends_with('…')).expect(&report);
        assert_eq!(list.matches(',').count(), shown, "{report}");
    }
}

#[test]
fn every_engine_writes_the_product_and_measures_the_stated_timing() {
    let sandbox = Sandbox::new();
    let stated = sandbox.json("lcntt count --preset paper");
    for engine in ["compiled", "rust-hdl", "verilator", "icarus"] {
        let report =
            sandbox.json(&format!("{SQUARE} --engine {engine} --out {engine} --stall 0.3"));
        assert_eq!(sandbox.read(engine), "4\n10\n10\n11\n");
        let verdict = ["passed", "engine", "frames"].map(|key| &report[key]);
        assert_eq!(json!(verdict), json!([true, engine, 1]));
        for key in ["latency_cycles", "interval_cycles"] {
            assert_eq!(report[key], stated[key], "{engine}");
        }
    }
    sandbox.fails(&format!("LCNTT_IVERILOG=/absent {SQUARE} --engine icarus"), 1, "LCNTT_IVERILOG");
}

#[test]
fn a_wrong_circuit_gets_status_1_a_waveform_and_no_results() {
    let sandbox = Sandbox::new();
    let spoil =
        r#"for file; do case $file in *.v) sed -i.old "s/'d17/'d19/g" "$file";; esac; done"#;
    sandbox.write("spoil", format!("#!/bin/sh\n{spoil}\nexec iverilog \"$@\"\n"));
    let flags = "--engine icarus --out p.txt --vcd w.vcd --json";
    let outcome = sandbox.run(&format!("chmod +x spoil; LCNTT_IVERILOG=./spoil {SQUARE} {flags}"));
    assert!(outcome.status == Some(1) && outcome.stderr.contains("ntt stage 0"), "{outcome:?}");
    assert!(outcome.stdout.contains("\"passed\": false"), "{outcome:?}");
    assert_eq!(sandbox.list("."), ["spoil", "w.gtkw", "w.vcd"]);
}

#[test]
fn frames_come_from_standard_input_and_go_to_standard_output() {
    let script = "printf '2,4,3,1\\n1,0,0,0\\n' | lcntt sim --preset paper --op ntt --a - --out -";
    assert_eq!(Sandbox::new().ok(script), "13\n7\n15\n7\n1\n1\n1\n1\n");
}

#[test]
fn columns_are_chosen_by_number_or_by_name() {
    let sandbox = Sandbox::new();
    sandbox.write("t.csv", "Two operands\ni;B;a\n0;0;2\n1;1;4\n2;0;3\n3;0;1\n");
    let command = "lcntt sim --preset paper --a t.csv --b t.csv --out - --column";
    for columns in ["3,2", "a,b"] {
        assert_eq!(sandbox.ok(&format!("{command} {columns}")), "16\n2\n4\n3\n");
    }
    sandbox.fails(&format!("{command} a,c"), 2, "no header names a column `c`");
}

#[test]
fn files_are_in_natural_order_even_where_the_ports_are_not() {
    let sandbox = Sandbox::new();
    let a = (1..=16).join(",");
    for flags in [format!("--b {a}"), "--op ntt".into(), "--op intt".into()] {
        let run = |order| {
            sandbox.ok(&format!("lcntt sim --n 16 --q 97 --a {a} {flags} --order {order} --out -"))
        };
        assert_eq!(run("native"), run("natural"), "{flags}");
    }
}

#[test]
fn an_rns_core_takes_and_gives_whole_coefficients() {
    // The product of the primes has 109 bits.
    let modulus = 0xffffee001u128 * 0xffffc4001 * 0x1ffffe0001;
    let big = (1u128 << 100) + 12345;
    let design = "--n 4 --q 0xffffee001,0xffffc4001,0x1ffffe0001";
    let product = Sandbox::new().ok(&format!("lcntt sim {design} --a {big},-1,0,7 --b 2x --out -"));
    assert_eq!(product, format!("{}\n{}\n{}\n0\n", modulus - 14, 2 * big, modulus - 2));
}

#[test]
fn random_frames_depend_on_the_seed_and_not_on_the_jobs() {
    let sandbox = Sandbox::new();
    let run =
        |flags| sandbox.ok(&format!("lcntt sim --preset ml-kem --random 1100 --out - {flags}"));
    let first = run("--seed 5");
    assert_eq!(first.lines().count(), 1100 * 256);
    assert!(first == run("--seed 5 --jobs 2") && first != run("--seed 6"));
    assert!(first == run("--seed 5 --jobs auto"));
}

#[test]
fn a_waveform_can_be_cut_down_and_has_a_save_file() {
    let sandbox = Sandbox::new();
    let record = |flags| {
        sandbox.ok(&format!("lcntt sim --n 16 --q 97 --vcd w.vcd {flags}"));
        sandbox.read("w.vcd")
    };
    let has = |vcd: &str, scope| vcd.contains(&format!(" {scope} $end"));
    let whole = record("");
    assert!(has(&whole, "ntt_stage_0") && has(&whole, "ntt_stage_1"));
    let one = record("--vcd-scope ntt_stage_1");
    assert!(!has(&one, "ntt_stage_0") && has(&one, "ntt_stage_1"));
    assert!(!has(&record("--vcd-depth 0"), "ntt_stage_1"));
    let window = record("--vcd-cycles 10..20");
    let times = window.lines().filter_map(|line| line.strip_prefix('#')?.parse::<u64>().ok());
    assert!(matches!(times.minmax().into_option(), Some((100, 190..=200))), "{window}");
    assert!(sandbox.read("w.gtkw").contains("[dumpfile] \"./w.vcd\""));

    sandbox.write("w.gtkw", "[*] my own view");
    record("");
    assert_eq!(sandbox.read("w.gtkw"), "[*] my own view");
}

#[test]
fn an_fst_file_takes_the_same_filters_but_no_pipe() {
    let (sandbox, sim) = (Sandbox::new(), "lcntt sim --n 16 --q 97");
    let size = |flags| {
        sandbox.ok(&format!("{sim} --fst w.fst {flags}"));
        sandbox.path("w.fst").metadata().unwrap().len()
    };
    let parts = ["--vcd-scope ntt_stage_1", "--vcd-depth 0", "--fst-cycles 10..20"].map(size);
    assert!(parts.iter().all(|&part| 2 * part < size("")), "{parts:?}");
    assert!(sandbox.read("w.gtkw").contains("[dumpfile] \"./w.fst\""));
    sandbox.fails(&format!("{sim} --fst -"), 2, "give --fst a file");
    sandbox.fails(&format!("mkfifo pipe; {sim} --fst pipe"), 2, "give --fst a file");
    sandbox.fails(&format!("{sim} --fst a --vcd b"), 2, "cannot be used with");
    sandbox.fails(&format!("{sim} --fst a --out a"), 2, "--fst and --out are both a");
    assert_eq!(sandbox.list("."), ["pipe", "w.fst", "w.gtkw"]);
}

#[test]
fn a_timeout_stops_a_tool_that_hangs_and_a_run_that_is_long() {
    let sandbox = Sandbox::new();
    sandbox.write("hang", "#!/bin/sh\nsleep 600\n");
    sandbox.ok(&format!("chmod +x hang; {SQUARE} --engine icarus --timeout 600"));
    for (tool, engine) in [("VERILATOR", "verilator"), ("IVERILOG", "icarus"), ("VVP", "icarus")] {
        let script = format!("LCNTT_{tool}=./hang {SQUARE} --engine {engine} --timeout 1 --out p");
        sandbox.fails(&script, 1, "stopped");
    }
    for engine in ["icarus", "compiled"] {
        let script = format!("lcntt sim --preset paper --random 9999999999 --engine {engine}");
        sandbox.fails(&format!("{script} --timeout 1 --out p"), 1, "allow more with --timeout");
    }
    assert_eq!(sandbox.list("."), ["hang"]);
}

#[test]
fn residues_that_are_read_as_whole_coefficients_get_a_note() {
    let note =
        |a| Sandbox::new().run(&format!("lcntt sim --n 2 --q 97,17 --op ntt --a {a}")).stderr;
    assert!(note("90,3,1,16").contains("if these are residues"));
    assert_eq!(["90,3,1,17", "1,2,3,4", "90,3"].map(note), ["", "", ""]);
}

#[test]
fn a_waveform_shows_the_slots_of_a_wide_port() {
    let sandbox = Sandbox::new();
    sandbox.ok("lcntt sim --preset paper --a 1,2,0,0 --b 1 --slot-bits 128 --vcd w.vcd");
    let vcd = sandbox.read("w.vcd");
    let port = vcd.lines().find(|line| line.contains(" m_axis_tdata ")).unwrap();
    let (bits, code) = port.split(' ').skip(2).next_tuple().unwrap();
    assert_eq!(bits, "256");
    assert!(vcd.contains(&format!("10{:0128b} {code}\n", 1)), "{vcd}");
}

#[test]
fn results_replace_the_file_behind_a_link_and_keep_its_mode() {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("echo old > real; chmod 640 real; ln -s real link; {SQUARE} --out link"));
    assert_eq!(sandbox.read("real"), "4\n10\n10\n11\n");
    assert_eq!(sandbox.ok("find real -perm 640; readlink link"), "real\nreal\n");
}
