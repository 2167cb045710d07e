//! What a block's author can count on: cycles, modules, state and memories.

use lcntt_circuit::netlist::{Module, Netlist, SignalKind};
use lcntt_circuit::verilog::{Tables, export};
use lcntt_circuit::{Bundle, Read, Schematic, Scope, Signal, Simulator, logic, module};
use std::cell::Cell;

/// The output `y` in each cycle after a reset, with these values of the 8-bit input `x`.
fn waveform(xs: &[u128], block: impl FnOnce(&Scope, Signal) -> Signal) -> Vec<u128> {
    let mut simulator = Simulator::new(&circuit(block));
    let [x, y] = ["x", "y"].map(|name| simulator.net(name).unwrap());
    let mut cycle = |reset, value| {
        simulator.set(Simulator::RESET, reset);
        simulator.set(x, value);
        simulator.settle();
        let seen = simulator.get(y);
        simulator.tick();
        seen
    };
    cycle(1, 0);
    xs.iter().map(|&value| cycle(0, value)).collect()
}

fn circuit(block: impl FnOnce(&Scope, Signal) -> Signal) -> Schematic {
    Schematic::new("A test.", |m| m.output("y", 8).connect(block(m, m.input("x", 8).in_cycle(0))))
}

fn stages(netlist: &Netlist) -> Vec<usize> {
    netlist.top().registers.iter().map(|register| register.stages).collect()
}

fn ports(module: &Module) -> Vec<&str> {
    let ports = module.signals.iter().filter(|signal| signal.kind != SignalKind::Internal);
    ports.map(|signal| signal.name.as_str()).collect()
}

#[test]
fn logic_delays_its_earlier_operands() {
    let block = |m: &Scope, x: Signal| {
        let square = m.delay("square", &logic!(x * x).resized(8), 2);
        let y = logic!(square - x);
        assert_eq!(y.cycle(), 2);
        y
    };
    assert_eq!(waveform(&[3, 5, 10, 0, 0], block), [0, 0, 6, 20, 90]);
}

#[test]
fn the_delays_of_a_signal_are_taps_on_one_line() {
    let netlist = circuit(|_, x| {
        let (early, late) = (x.at(2), x.at(5));
        logic!(early.in_no_cycle() + late + early.at(5))
    });
    assert_eq!(stages(&netlist.lower()), [2, 3]);
}

#[test]
#[should_panic(expected = "a signal of cycle 3 is wanted in cycle 2")]
fn a_signal_cannot_be_early() {
    circuit(|_, x| x.at(3).at(2));
}

#[test]
#[should_panic(expected = "a signal of another cycle")]
fn a_loop_must_close_in_the_cycle_that_it_promised() {
    circuit(|m, x| {
        m.later(8, Some(1)).connect(x.at(2));
        x
    });
}

#[test]
fn flags_are_numbers_too() {
    let block = |_: &Scope, x: Signal| {
        logic!(x.bit(0) + x.bit(1) + 4 * (x.bit(0) & x.bit(1)) + 8 * (x.bit(0) == x))
    };
    assert_eq!(waveform(&[0, 1, 2, 3], block), [8, 9, 1, 6]);
}

#[test]
#[should_panic(expected = "the result of unnamed needs a name, as in #[module(z)]")]
fn a_result_needs_a_name() {
    #[module]
    fn unnamed(x: &Signal) -> Signal {
        x.at(1)
    }
    circuit(|_, x| unnamed(&x));
}

#[test]
#[should_panic(expected = "a register or a memory needs a name")]
fn a_register_needs_a_name() {
    circuit(|m, x| m.register("", 8, x));
}

#[test]
#[should_panic(expected = "a signal of top meets one of smuggler; pass it as an argument")]
fn a_signal_enters_a_module_only_by_a_port() {
    #[module(z)]
    fn smuggler(x: &Signal, #[plan] y: &Signal) -> Signal {
        logic!(x + y)
    }
    circuit(|_, x| smuggler(&x, &x));
}

#[test]
fn the_last_load_wins_and_state_is_otherwise_kept() {
    let block = |m: &Scope, x: Signal| {
        let total = m.state("total", 8, Some(7));
        total.load_if(logic!(x.bit(0)), logic!(total + x));
        total.load_if(logic!(x > 100), 1usize);
        total.clone()
    };
    assert_eq!(waveform(&[3, 4, 5, 101, 0], block), [7, 10, 10, 15, 1]);
}

#[test]
fn a_gated_place_runs_in_the_cycle_after_go() {
    let block =
        |m: &Scope, x: Signal| m.gated(&logic!(x != 0)).counter("ticks", 8, &m.fixed(1)).value;
    assert_eq!(waveform(&[0, 0, 1, 0, 0, 0], block), [0, 1, 1, 1, 2, 2]);
}

#[test]
fn a_burst_counts_once_and_may_start_again_at_its_end() {
    let block = |m: &Scope, x: Signal| {
        let (active, count) = m.burst("burst", 1, x);
        logic!(active * 10 + count)
    };
    assert_eq!(waveform(&[1, 0, 1, 0, 0, 0, 0], block), [0, 10, 11, 10, 11, 0, 0]);
}

#[test]
fn tables_choices_and_wiring_give_what_they_say() {
    let xs = [0, 1, 2, 3, 6];
    assert_eq!(waveform(&xs, |m, x| m.lookup("t", &x, [9u8, 8, 7])), [9, 8, 7, 7, 7]);
    assert_eq!(waveform(&xs, |_, x| x.permuted([Some(1), None, Some(0)])), [0, 4, 1, 5, 1]);
    assert_eq!(
        waveform(&xs, |m, x| x.select(&[m.fixed(200), x.clone(), m.fixed(5)])),
        [200, 1, 5, 200, 200]
    );
    assert_eq!(
        waveform(&[1, 2, 3], |_, x| {
            let low = x.resized(2);
            logic!(low.signed())
        }),
        [1, 254, 255]
    );
}

#[test]
fn an_address_that_wraps_keeps_its_width_in_the_verilog() {
    let schematic = circuit(|m, x| {
        let ram = m.ram("ram", [256, 1, 8], Read::AtOnce, &logic!(x + 3).resized(8));
        ram.write(&m.fixed(1), &logic!(x + 5).resized(8), std::slice::from_ref(&x));
        ram.data[0].clone()
    });
    let verilog = export(&schematic.lower(), "test", Tables::InCases);
    assert!(
        verilog.contains("ram[{x + 8'd3}]") && verilog.contains("ram[{x + 8'd5}]"),
        "{verilog}"
    );
}

#[test]
fn a_ram_gives_what_was_written() {
    let block = |read| {
        move |m: &Scope, x: Signal| {
            let ram = m.ram("ram", [4, 1, 8], read, &logic!(x + 1));
            ram.write(&m.fixed(1), &x, std::slice::from_ref(&x));
            ram.data[0].clone()
        }
    };
    assert_eq!(waveform(&[6, 5, 8, 7, 0], block(Read::AtOnce)), [0, 6, 5, 8, 5]);
    assert_eq!(waveform(&[6, 5, 8, 7, 0], block(Read::Registered)), [0, 0, 6, 5, 8]);
}

thread_local! {
    static RUNS: Cell<usize> = const { Cell::new(0) };
}

#[derive(Clone, PartialEq, Eq, Hash, Bundle)]
struct Pair {
    low: Signal,
    high: Signal,
}

/// Adds the `two`.
///
/// This is only for the reader of the source.
#[module(sum)]
fn add(m: &Scope, two: &Pair) -> Signal {
    RUNS.set(RUNS.get() + 1);
    m.register("sum", 8, logic!(two.low + two.high))
}

#[test]
fn a_module_is_described_once_for_inputs_that_are_alike() {
    let block = |m: &Scope, x: Signal| {
        let double = |x: Signal| add(m, &Pair { low: x.clone(), high: x });
        let low = double(double(x));
        add(&m.within("plus_one"), &Pair { low, high: m.fixed(1) })
    };
    let netlist = circuit(block).lower();
    assert_eq!(RUNS.get(), 2);
    let names: Vec<_> = netlist.top().instances.iter().map(|it| it.name.as_str()).collect();
    assert_eq!(names, ["add_0", "add_1", "plus_one"]);
    assert_eq!(netlist.modules[0].summary, "Adds the two.");
    assert_eq!(ports(&netlist.modules[0]), ["two_low", "two_high", "sum"]);
    // A fixed number takes no port.
    assert_eq!(ports(&netlist.modules[1]), ["two_low", "sum"]);
    assert_eq!(waveform(&[1, 2, 0, 0, 0], block)[3..], [5, 9]);
}

#[test]
fn what_no_output_reads_leaves_no_hardware() {
    let netlist = circuit(|m, x| {
        let unread = add(m, &Pair { low: x.clone(), high: x.at(1) });
        logic!(if false { unread.in_no_cycle() } else { x })
    });
    let netlist = netlist.lower();
    assert_eq!((netlist.modules.len(), stages(&netlist)), (1, vec![]));
}
