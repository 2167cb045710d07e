//! The ports, and the chain between them.

use super::inlet::{inlet, queue_depth};
use super::outlet::{Arrival, Outputs, outlet, outlet_depth};
use super::ports::{Offer, OutputStream, input_stream};
use super::reservoir::{Reservoir, reservoir};
use crate::area::{Area, Pricer};
use crate::chain::Chain;
use crate::design::Design;
use crate::math::Op;
use crate::plan::Moduli;
use lcntt_circuit::{Schematic, Scope, Signal, logic};
use std::sync::Arc;

/// With two chains, b joins the output of the first.
pub fn schematic(design: &Design, chains: &[Chain]) -> Schematic {
    let parts = match chains {
        [_] => "The inlet, a chain of stages and the outlet.",
        _ => {
            "A chain of stages transforms a into a queue, where it waits for b; a second chain does the rest."
        }
    };
    let summary = format!(
        "{parts} All along it, a beat's valid and prime lead its values by {} cycle{}. {}",
        chains[0].lead,
        if chains[0].lead == 1 { "" } else { "s" },
        match chains[0].unstalled {
            Some(_) => "It never stalls, as a reservoir has room for all that it holds.",
            None => "Each stage has its own copy of the enable.",
        }
    );
    let moduli = design.moduli();
    let shape = [design.lanes(), design.value_bits(), design.slot_bits()];
    let b_shape = [design.lanes(), design.b_value_bits(), design.b_slot_bits()];
    Schematic::new(&summary, |m| {
        let (mut a, mut a_ready) = input_stream(m, "a", shape, moduli.index_width());
        let (b, b_ready) =
            (design.op() == Op::Polymul).then(|| input_stream(m, "b", b_shape, 0)).unzip();
        let output = OutputStream::new(m, shape, moduli.index_width());

        // The bits above only repeat the sign.
        let a_bits = design.a_bits().unwrap_or(moduli.width);
        a.data = a.data.iter().map(|lane| lane.resized(a_bits)).collect();

        let mut entrance = "inlet";
        if let [forward, _] = chains {
            let is_taken = m.later(1, None);
            let front =
                run(m, &moduli, forward, [entrance, "spectrum_queue"], (&a, &None), &is_taken);
            a_ready.connect(front.takes_a);
            (a, a_ready, entrance) = (front.result, is_taken, "join_b");
        }
        let back = run(
            m,
            &moduli,
            &chains[chains.len() - 1],
            [entrance, "outlet"],
            (&a, &b),
            &output.ready,
        );
        a_ready.connect(back.takes_a);
        b_ready.zip(back.takes_b).into_iter().for_each(|(port, takes)| port.connect(takes));
        output.connect(back.result, back.last);
    })
}

/// What a chain drives at its ports.
struct Ends {
    takes_a: Signal,
    takes_b: Option<Signal>,
    result: Offer,
    last: Signal,
}

/// A chain between an inlet and an outlet that have these `names`.
fn run(
    m: &Scope,
    moduli: &Arc<Moduli>,
    chain: &Chain,
    names: [&str; 2],
    (a, b): (&Offer, &Option<Offer>),
    ready: &Signal,
) -> Ends {
    let [runs, has_room] = [(); 2].map(|()| m.later(1, None));
    let (beat, takes_a, takes_b) = inlet(&m.within(names[0]), &runs, a, b, moduli, chain);
    let (beat, end) = (chain.build(m, &runs, beat), m.within(names[1]));
    let mut arrival = Arrival::of(&chain.domain(&end.within("in"), &runs), &beat);
    let bits = chain.result_bits.unwrap_or(moduli.width);
    arrival.values = arrival.values.iter().map(|lane| lane.resized(bits)).collect();
    let mut lag = 0;
    if let Some(plan) = reservoir_of(chain) {
        let is_full;
        (arrival, is_full) = reservoir(&end.within("reservoir"), &arrival, &has_room, &plan);
        runs.connect(logic!(!is_full));
        lag = plan.store.latency();
    } else {
        runs.connect(&has_room);
    }
    let Outputs { go, valid, last, user, data } =
        outlet(&end, &arrival, ready, chain.layout.time.len(), lag);
    has_room.connect(go);
    Ends { takes_a, takes_b, result: Offer { valid, user, data }, last }
}

fn reservoir_of(chain: &Chain) -> Option<Reservoir> {
    chain.unstalled.map(|word| Reservoir::new(chain.most_beats_held(), word))
}

/// The inlet's register, the chain, and the queues after it.
pub fn latency(chain: &Chain) -> usize {
    1 + chain.latency() + reservoir_of(chain).map_or(0, |it| it.latency()) + 1
}

/// Of a chain with its inlet and its outlet.
pub fn area(chain: &Chain, pricer: &mut Pricer) -> Area {
    let [taken, given] = [&chain.input, &chain.layout].map(|port| port.lane_count() * pricer.width);
    let inlet = match pricer.fit().chains_adders() {
        true => pricer.queue(queue_depth(chain), taken),
        false => Area::flops(taken * (1 + chain.lead)),
    };
    let lag = reservoir_of(chain).map_or(0, |it| it.store.latency());
    let outlet =
        pricer.queue(outlet_depth(chain.layout.lane_count(), lag), given) + Area::luts(given);
    let control = pricer.counter(chain.input.time.len()) * 2 + Area::luts(20);
    let reservoir = reservoir_of(chain).map(|it| pricer.store(it.store)).unwrap_or_default();
    inlet + reservoir + outlet + control + chain.area(pricer)
}
