//! Addition, subtraction and halving, by temporal induction in Yosys's SAT solver.

use super::{GOLDILOCKS, ONE_RISING_CLOCK, broken, connections, misclocked, rings};
use crate::support::{Scratch, design};
use itertools::{Itertools, iproduct};
use lcntt_circuit::verilog::{Tables, export};
use lcntt_hdl::internal::{Block, BlockKind};

/// Each block, and what its output must be.
type Claim = (BlockKind, &'static str);
const SUM: &str = "z == x + y || z + q == x + y";
const DIFFERENCE: &str = "z + y == x || z + y == x + q";
const CLAIMS: [Claim; 7] = [
    (BlockKind::ModAdd, SUM),
    (BlockKind::ModSub, DIFFERENCE),
    (BlockKind::Halve, "z + z == x || z + z == x + q"),
    (BlockKind::SettledSum, SUM),
    (BlockKind::SettledDifference, DIFFERENCE),
    (BlockKind::HalfSum, "z + z == x + y || z + z == x + y + q || z + z + q == x + y"),
    (BlockKind::HalfDifference, "z + z + y == x || z + z + y == x + q || z + z + y == x + q + q"),
];
const FALCON: &str = "--preset falcon-512";

/// `change` is given the block's Verilog.
fn is_proved(flags: &str, (kind, claim): Claim, change: impl Fn(&str) -> String) -> bool {
    let design = design(flags);
    let (block, ring) = (Block::new(&design, kind), design.ring());
    let width = ring.bits();
    let primes = ring.q().iter().rev().map(|q| format!("{width}'d{q}")).join(", ");
    let low_bits = ring.n().ilog2() as usize + 1;
    let moduli = match design.q_bits() {
        Some(_) => format!("`define LOW_BITS {low_bits}\n`define PRIME_BITS {}", width - low_bits),
        None => format!("`define PRIMES {{{primes}}}\n`define PRIME_BITS 5"),
    };
    let ports = [("prime", "prime"), ("x", "x_in"), ("y", "y_in"), ("z", "z_out")];
    let clocked = if block.latency > 0 { ".clk(clk), .ce(ce), " } else { "" };
    let verilog = export(&block.netlist, "lcntt", Tables::InCases);
    let start = verilog.find("module lcntt_linear (").unwrap();
    let scratch = Scratch::new();
    scratch.write("unit.v", &change(&verilog[start..]));
    scratch.write(
        "check.v",
        &format!(
            "`define WIDTH {width}\n`define LATENCY {}\n{moduli}\n\
             `define UNIT lcntt_linear unit ({clocked}{})\n`define CLAIM {claim}\n{}",
            block.latency,
            connections(&block, &ports)
                .replace(".prime(", design.q_bits().map_or(".prime(", |_| ".q_high(")),
            include_str!("../../../formal/linear_unit.v")
        ),
    );
    let log = match scratch.try_yosys(&format!(
        "read_verilog unit.v check.v; hierarchy -top linear_unit; proc -norom; flatten; opt -keepdc\n\
         {ONE_RISING_CLOCK} sat -tempinduct -maxsteps 8 -prove holds 1",
    )) {
        Err(error) if error.contains("@off_the_rising_clk") => return false,
        log => log.unwrap(),
    };
    let proved = log.contains("Induction step proven: SUCCESS!");
    assert!(proved || log.contains("model found for base case: FAIL!"), "no verdict");
    proved
}

/// Adders chain on the first target, and not on the second.
fn prove_all(ring: &str) {
    for (target, claim) in iproduct!(["xc7", "ecp5"], CLAIMS) {
        let flags = format!("{ring} --target {target}");
        assert!(is_proved(&flags, claim, str::to_string), "{flags}: {claim:?}");
    }
}

#[test]
fn add_subtract_and_halve_are_right_from_14_to_64_bits() {
    [FALCON, "--preset seal-4096", GOLDILOCKS].into_iter().for_each(prove_all);
}

#[test]
fn they_are_right_for_every_q_where_that_is_an_input() {
    prove_all("--n 1024 --q-bits 32");
    let change = |verilog: &str| broken(verilog, "11'd1}", "11'd3}");
    assert!(!is_proved("--n 1024 --q-bits 32", CLAIMS[1], change));
}

#[test]
#[ignore = "takes minutes; run by `make prove`"]
fn add_subtract_and_halve_are_right_for_every_preset() {
    rings().iter().for_each(|ring| prove_all(ring));
}

#[test]
fn a_constant_that_is_off_by_one_is_refuted() {
    for (claim, constant) in CLAIMS.into_iter().zip([4094, 12289, 6145, 12289, 12289, 6145, 12289])
    {
        let change = |verilog: &str| {
            broken(verilog, &format!("'d{constant}"), &format!("'d{}", constant - 1))
        };
        assert!(!is_proved(FALCON, claim, change), "{claim:?}");
    }
}

#[test]
fn a_register_that_ignores_a_stall_is_refuted() {
    let change = |verilog: &str| broken(verilog, "if (ce) ", "");
    assert!(!is_proved(FALCON, CLAIMS[0], change));
}

#[test]
fn a_register_that_is_not_on_the_rising_edge_of_clk_is_not_proved() {
    for which in [0, 1] {
        let change = |verilog: &str| misclocked(verilog, "lcntt_mod_add", "x[0]")[which].clone();
        assert!(!is_proved(FALCON, CLAIMS[0], change), "{which}");
    }
}
