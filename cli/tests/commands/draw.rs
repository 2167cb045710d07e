use crate::sandbox::Sandbox;
use itertools::{Itertools, iproduct};
use std::{fs, path::Path};

/// The text of each element of `class`, in the order in which they are drawn.
fn texts(svg: &str, class: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(svg).unwrap();
    let found = document.descendants().filter(|node| node.attribute("class") == Some(class));
    found.map(|node| node.text().unwrap_or_default().trim().into()).collect()
}

#[test]
fn the_pictures_in_the_manual_are_what_its_commands_draw() {
    let (sandbox, docs) = (Sandbox::new(), Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs"));
    let page = |name| fs::read_to_string(docs.join(name)).unwrap();
    let manual = page("commands.md") + &page("explore.md");
    let commands = manual.lines().filter(|line| line.ends_with(".svg")).collect_vec();
    assert_eq!(commands.len(), 3);
    for command in commands {
        sandbox.ok(command);
        let name = command.rsplit(' ').next().unwrap();
        let committed = fs::read_to_string(docs.join("images").join(name)).unwrap();
        assert!(sandbox.read(name) == committed, "{name} is stale; run make images");
    }
}

#[test]
fn the_papers_example_can_be_followed_on_the_edges() {
    let flags = "--preset paper --arch unrolled --a 2,4,3,1 --b 2,4,3,1 --out -";
    let svg = Sandbox::new().ok(&format!("lcntt draw {flags}"));
    let columns = texts(&svg, "value").chunks(4).map(|column| column.join(",")).dedup().join(" ");
    assert_eq!(columns, "2,4,3,1 14,8,7,0 13,15,7,7 16,4,15,15 10,3,15,0 4,10,10,11");
    // Before the last halvings, the product stands doubled.
    assert!(texts(&svg, "inner").ends_with(&["8", "3", "12", "3", "3", "5"].map(String::from)));
}

#[test]
fn a_spectrum_enters_at_the_rows_that_bear_its_indices() {
    let flags = "--preset paper --arch unrolled --op intt --a 13,7,15,7 --out -";
    let svg = Sandbox::new().ok(&format!("lcntt draw {flags}"));
    assert_eq!(texts(&svg, "end"), ["A[0]", "A[2]", "A[1]", "A[3]"]);
    assert_eq!(texts(&svg, "value").join(","), "13,15,7,7,14,8,7,0,2,4,3,1");
}

#[test]
fn each_graph_has_the_multipliers_and_halvings_that_are_counted() {
    let sandbox = Sandbox::new();
    for (method, op) in iproduct!(["lc", "alt-lc", "nwc", "zero-pad"], ["ntt", "intt"]) {
        let design = format!("--n 8 --q 97 --arch unrolled --method {method} --op {op}");
        let counted = &sandbox.json(&format!("lcntt count {design}"))["graph"][op];
        let svg = sandbox.ok(&format!("lcntt draw {design} --out -"));
        // The legend has one of each that occurs.
        let drawn = |class| texts(&svg, class).len().saturating_sub(1);
        assert_eq!(counted["nontrivial_multipliers"], drawn("multiplier"), "{design}");
        assert_eq!(counted["shifters"], drawn("halver"), "{design}");
    }
}

#[test]
fn block_diagrams_show_the_multipliers_that_are_built() {
    let sandbox = Sandbox::new();
    for (design, panels) in [("--lanes 4", 1), ("--arch iterative --butterflies 4", 2)] {
        let built = &sandbox.json(&format!("lcntt count --preset ml-kem {design}"))["hardware"];
        let svg = sandbox.ok(&format!("lcntt draw --preset ml-kem {design} --out -"));
        let chips = texts(&svg, "small");
        let counts = chips.iter().filter_map(|chip| chip.split_once(" multiplier"));
        let drawn: u64 = counts.map(|(count, _)| count.parse::<u64>().unwrap()).sum();
        assert_eq!(drawn, panels * built["modular_multipliers"].as_u64().unwrap(), "{design}");
    }
    sandbox.fails("lcntt draw --preset paper --a 1 --b 1 --out x.svg", 2, "--arch unrolled");
    sandbox.fails("lcntt draw --preset paper --out x.png", 2, "x.svg");
}
