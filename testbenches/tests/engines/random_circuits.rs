//! The compiler and the exporter on circuits that have nothing to do with an NTT.

use crate::{
    interpreter::{Interpreter, evaluate},
    lockstep::{Lockstep, all_paths},
    random_netlist::{random_netlist, random_value},
};
use lcntt_circuit::{
    netlist::{Expr, Netlist, Register, Signal, SignalKind},
    verilog::Tables,
};
use lcntt_engine::{Circuit, Compiled, Engine, Error, Pins, join_words, split_words, words_for};
use lcntt_testbenches::{Icarus, Verilator};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::sync::atomic::AtomicBool;

/// Drives random inputs and resets. Gives the reset and the watched values of each cycle.
fn drive(
    engine: &dyn Engine,
    netlist: &Netlist,
    watch: &[String],
    scramble: Option<u64>,
    cycles: usize,
) -> Result<Vec<(bool, Vec<u128>)>, Error> {
    // Both forms of table get their turn.
    let tables = if watch.is_empty() { Tables::InFiles } else { Tables::InCases };
    let circuit = Circuit {
        netlist,
        schematic: None,
        tables,
        watch,
        scramble,
        time_limit: None,
        cancel: &AtomicBool::new(false),
    };
    let (model, pins, widths) =
        (engine.build(&circuit)?, Pins::new(netlist), circuit.watch_widths()?);
    let (mut machine, mut rng) = (model.start()?, ChaCha8Rng::seed_from_u64(0));
    let (mut inputs, mut outputs) = (vec![0; pins.input_words], vec![0; pins.output_words]);
    let mut watched = vec![0; widths.iter().copied().map(words_for).sum()];
    let cycle = |_| {
        inputs[Pins::RESET] = rng.gen_ratio(1, 20).into();
        for pin in &pins.inputs {
            let value = random_value(&mut rng, pin.bits);
            split_words(value, &mut inputs[pin.words.clone()]);
        }
        machine.cycle(&inputs, &mut outputs, Some(&mut watched))?;
        let mut rest = &watched[..];
        let values =
            widths.iter().map(|&width| join_words(rest.split_off(..words_for(width)).unwrap()));
        Ok((inputs[Pins::RESET] == 1, values.collect()))
    };
    (0..cycles).map(cycle).collect()
}

/// What is watched decides what the compiler may merge, so odd seeds watch only the outputs.
fn compare(engines: &Lockstep, seed: u64, size: usize, strays: bool, cycles: usize) {
    let netlist = random_netlist(seed, size, strays);
    let watch = if seed.is_multiple_of(2) { all_paths(&netlist) } else { vec![] };
    if let Err(error) = drive(engines, &netlist, &watch, None, cycles) {
        panic!("seed {seed}, size {size}: {error}");
    }
}

#[test]
fn compiled_code_does_what_the_netlist_says() {
    let engines = Lockstep::new(&[&Interpreter, &Compiled]);
    (0..1000).for_each(|seed| compare(&engines, seed, 8 + seed as usize % 25, true, 60));
    // Long enough for the state's windows to be moved back, and large enough for many functions.
    (1000..1004).for_each(|seed| compare(&engines, seed, 24, true, 2100));
    (1004..1006).for_each(|seed| compare(&engines, seed, 120, true, 30));
}

/// Logic that only feeds long delay lines is done in vectors, for several cycles at once.
#[test]
fn so_does_the_code_for_logic_that_can_wait() {
    let engines = Lockstep::new(&[&Interpreter, &Compiled]);
    for seed in 0..1000 {
        let (size, cycles) = if seed % 250 == 0 { (120, 1100) } else { (8 + seed % 25, 40) };
        let netlist = with_late_outputs(random_netlist(seed as u64, size, true), 3 + seed % 4);
        if let Err(error) = drive(&engines, &netlist, &[], None, cycles) {
            panic!("seed {seed}: {error}");
        }
    }
}

/// Each output passes `stages` more registers, under the enable that most others have.
fn with_late_outputs(mut netlist: Netlist, stages: usize) -> Netlist {
    let top = netlist.modules.last_mut().unwrap();
    let enables = top.registers.iter().map(|register| &register.enable);
    let usual = enables.clone().max_by_key(|&one| enables.clone().filter(|&it| it == one).count());
    let enable = usual.cloned().unwrap_or(Expr::Const { value: 1, width: 1 });
    for port in netlist.ports.iter_mut().filter(|port| port.kind == SignalKind::Output) {
        let (id, q) = (port.lanes[0], top.signals.len());
        let (width, enable) = (top.signals[id].width, enable.clone());
        top.signals.push(Signal::new(&format!("late_{id}"), width, SignalKind::Output));
        let d = Expr::Signal { id, width };
        top.registers.push(Register { q, d, stages, enable, reset: None, replica: false });
        port.lanes[0] = q;
    }
    netlist
}

#[test]
fn exported_verilog_does_the_same_in_icarus() {
    let engines = Lockstep::new(&[&Compiled, &Icarus]);
    (0..60).for_each(|seed| compare(&engines, seed, 24, false, 100));
    assert!(engines.known_share() > 0.5, "too much was X: {}", engines.known_share());
}

#[test]
fn exported_verilog_does_the_same_in_verilator() {
    compare(&Lockstep::new(&[&Compiled, &Verilator]), 0, 60, false, 2000);
}

/// Moving a register across logic has to move its random first contents too.
#[test]
fn a_scrambled_start_is_a_state_that_the_circuit_could_be_in() {
    let mut differing = 0;
    for seed in 0..200 {
        let netlist = random_netlist(seed, 24, true);
        let top = netlist.top();
        let watch = &all_paths(&netlist)[..top.signals.len()];
        let cycles = drive(&Compiled, &netlist, watch, Some(seed), 16).unwrap();
        for ((reset, now), (_, next)) in cycles.iter().zip(&cycles[1..]) {
            for (signal, expr) in &top.assigns {
                assert_eq!(now[*signal], evaluate(expr, now), "seed {seed}, s{signal}");
            }
            for register in top.registers.iter().filter(|register| register.stages == 1) {
                let is_enabled = evaluate(&register.enable, now) == 1;
                let loaded = if is_enabled { evaluate(&register.d, now) } else { now[register.q] };
                let loaded = register.reset.filter(|_| *reset).unwrap_or(loaded);
                assert_eq!(next[register.q], loaded, "seed {seed}, s{}", register.q);
            }
        }
        differing +=
            usize::from(cycles[..1] != drive(&Interpreter, &netlist, watch, None, 1).unwrap());
    }
    assert!(
        differing > 190,
        "only {differing} of 200 circuits started from other values than zero"
    );
}
