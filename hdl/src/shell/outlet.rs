//! The output port: a short queue, which stops what feeds it in good time when it fills.

use crate::chain::Beat;
use lcntt_circuit::{Bundle, Read, Scope, Signal, index_width, logic, mask, module};

/// The beats that can still arrive once the queue's level has been seen: it passes through `go`
/// and an enable register, so that no stall signal has a long way to go in one cycle.
const IN_FLIGHT: usize = 3;

/// A beat whose signals are all in one cycle.
#[derive(Clone, Bundle)]
pub struct Arrival {
    pub valid: Signal,
    pub prime: Signal,
    pub values: Vec<Signal>,
}

impl Arrival {
    /// `m` runs when the chain does.
    pub fn of(m: &Scope, x: &Beat) -> Self {
        let valid = m.strobe("valid", &x.valid, x.lead);
        Self {
            valid: logic!(valid && m.enable()).in_no_cycle(),
            prime: m.delay("prime", &x.modulus.index, x.lead).in_no_cycle(),
            values: x.values.iter().map(Signal::in_no_cycle).collect(),
        }
    }
}

/// The signals of `m_axis`, and whether more may come.
#[derive(Bundle)]
pub struct Outputs {
    pub go: Signal,
    pub valid: Signal,
    pub last: Signal,
    pub user: Signal,
    pub data: Vec<Signal>,
}

/// The deeper queue also hides the cycles that the chain needs to start again.
pub fn outlet_depth(lanes: usize, lag: usize) -> usize {
    if lanes <= 8 || lag > 0 { 8 } else { 4 }
}

/// A frame has 2^`beat_bits` beats. If they come from a memory, that takes `lag` cycles.
#[module]
pub fn outlet(
    m: &Scope,
    x: &Arrival,
    ready: &Signal,
    #[plan] beat_bits: usize,
    #[plan] lag: usize,
) -> Outputs {
    let depth = outlet_depth(x.values.len(), lag);
    m.describe(format!("A queue of {depth} beats. When it fills, go falls, and the beats stop."));
    let (go, sending, level_width) =
        (m.state("go", 1, Some(1)), m.later(1, None), index_width(depth) + 1);
    let written = m.counter("written", level_width, &x.valid).value;
    let sent = m.counter("sent", level_width.max(beat_bits), &sending).value;
    let level = m.wire("level", level_width, logic!(written - sent));
    go.load(logic!(level < m.constant("full_level", (depth + 1 - IN_FLIGHT - lag) as u128)));

    let valid = m.flag("valid", logic!(level != 0));
    sending.connect(logic!(valid && ready));
    let queue = |name, values: &[Signal]| {
        let ram = m.ram(name, [depth, values.len(), values[0].width()], Read::AtOnce, &sent);
        ram.write(&x.valid, &written, values);
        // An empty queue shows zeros, and not words that were never written.
        ram.data.iter().map(|lane| logic!(lane * valid).resized(lane.width())).collect::<Vec<_>>()
    };
    Outputs {
        go: go.clone(),
        last: logic!(valid && sent.resized(beat_bits) == m.constant("last_beat", mask(beat_bits))),
        user: queue("prime_queue", std::slice::from_ref(&x.prime)).remove(0),
        data: queue("queue", &x.values),
        valid,
    }
}
