//! Removes from a module whatever no output depends on.

use crate::netlist::{Contents, Expr, Module, SignalId, SignalKind};

/// `keep_inputs` is for the top, whose ports are promised even if it ignores them.
pub fn prune(module: &mut Module, keep_inputs: bool) {
    let live = live_signals(module, keep_inputs);
    let mut new_id = Vec::with_capacity(live.len());
    live.iter().fold(0, |next, &is_live| {
        new_id.push(next);
        next + usize::from(is_live)
    });
    let mut is_live = live.iter();
    module.signals.retain(|_| is_live.next() == Some(&true));
    module.assigns.retain(|(id, _)| live[*id]);
    module.registers.retain(|register| live[register.q]);
    module.memories.retain(|memory| live[memory.read_data[0]]);
    module.instances.retain(|instance| instance.outputs.iter().any(|(_, id)| live[*id]));
    // Declaration order is the order in which the block's author wrote things.
    module.assigns.sort_by_key(|(id, _)| *id);
    module.registers.sort_by_key(|register| register.q);

    let (mut ids, mut expressions): (Vec<&mut SignalId>, Vec<&mut Expr>) = Default::default();
    for (id, value) in &mut module.assigns {
        ids.push(id);
        expressions.push(value);
    }
    for register in &mut module.registers {
        ids.push(&mut register.q);
        expressions.extend([&mut register.d, &mut register.enable]);
    }
    for memory in &mut module.memories {
        ids.extend(&mut memory.read_data);
        expressions.extend(memory.read_enable.iter_mut().chain([&mut memory.read_address]));
        if let Contents::Ram { enable, address, data } = &mut memory.contents {
            expressions.extend(data.iter_mut().chain([enable, address]));
        }
    }
    for instance in &mut module.instances {
        ids.extend(instance.outputs.iter_mut().map(|(_, id)| id));
        expressions.extend(instance.inputs.iter_mut().map(|(_, value)| value));
    }
    ids.into_iter().for_each(|id| *id = new_id[*id]);
    expressions.into_iter().for_each(|expression| expression.renumber(&new_id));
}

fn live_signals(module: &Module, keep_inputs: bool) -> Vec<bool> {
    // Each driver with the signals that it drives, which live and die together, and what it reads.
    let assigns = module.assigns.iter().map(|(id, value)| (vec![*id], vec![value]));
    let registers = module.registers.iter().map(|r| (vec![r.q], vec![&r.d, &r.enable]));
    let memories = module.memories.iter().map(|m| (m.read_data.clone(), m.expressions()));
    let instances = module.instances.iter().map(|instance| {
        let driven = instance.outputs.iter().map(|(_, id)| *id).collect();
        (driven, instance.inputs.iter().map(|(_, value)| value).collect())
    });
    let mut drivers: Vec<(Vec<SignalId>, Vec<&Expr>)> =
        assigns.chain(registers).chain(memories).chain(instances).collect();
    let mut driver_of = vec![None; module.signals.len()];
    for (index, (driven, _)) in drivers.iter().enumerate() {
        driven.iter().for_each(|&id| driver_of[id] = Some(index));
    }

    let mut live = vec![false; module.signals.len()];
    let is_root = |id: &SignalId| match module.signals[*id].kind {
        SignalKind::Output => true,
        SignalKind::Input => keep_inputs,
        SignalKind::Internal => false,
    };
    let mut pending: Vec<SignalId> = (0..live.len()).filter(is_root).collect();
    while let Some(id) = pending.pop() {
        live[id] = true;
        if let Some(index) = driver_of[id] {
            let (driven, read) = std::mem::take(&mut drivers[index]);
            pending.extend(driven);
            read.iter().for_each(|value| value.for_each_signal(&mut |id| pending.push(id)));
        }
    }
    live
}
