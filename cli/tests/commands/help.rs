use crate::sandbox::Sandbox;

const COMMANDS: [&str; 9] =
    ["gen", "sim", "assemble", "count", "params", "draw", "synth", "explore", "completions"];

#[test]
fn every_command_has_an_example_and_the_examples_run() {
    let sandbox = Sandbox::new();
    sandbox.write("steps.prog", "load p0\nstore p0");
    for command in COMMANDS {
        let help = sandbox.ok(&format!("lcntt {command} --help"));
        let (_, examples) = help.split_once("Examples:\n").expect(command);
        assert!(examples.starts_with(&format!("  lcntt {command}")), "{help}");
        for example in examples.lines() {
            if example.contains("synth") {
                // Synthesis takes minutes, so these stop where they look for Yosys.
                sandbox.fails(&format!("LCNTT_YOSYS=/absent {example}"), 1, "error");
            } else {
                sandbox.ok(example);
            }
        }
    }
}

#[test]
fn bash_completes_the_presets() {
    let sandbox = Sandbox::new();
    sandbox.ok("lcntt completions bash > lcntt.bash");
    sandbox.write(
        "try.bash",
        "source lcntt.bash; COMP_WORDS=(lcntt sim --preset ml); COMP_CWORD=3\n\
         _lcntt lcntt ml --preset; echo ${COMPREPLY[@]}",
    );
    assert_eq!(sandbox.ok("bash try.bash"), "ml-kem ml-dsa ml-kem-dsa\n");
}

#[test]
fn each_kind_of_user_finds_their_flags_under_one_heading() {
    let help = Sandbox::new().ok("lcntt sim --help");
    for (heading, flag) in [
        ("Options", "--a <"),
        ("Ring", "--preset <"),
        ("Programs", "--program <"),
        ("Programs", "--slots <"),
        ("Homomorphic", "--terms <"),
        ("Fitting an FPGA", "--pipeline <"),
    ] {
        let group = help.split("\n\n").find(|group| group.contains(flag));
        assert!(group.is_some_and(|group| group.starts_with(heading)), "{flag}: {help}");
    }
}
