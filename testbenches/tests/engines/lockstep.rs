//! Several engines as one, which fails in the first cycle that they differ.

use itertools::Itertools;
use lcntt_hdl::netlist::{Module, Netlist};
use lcntt_sim::{
    Engine, Error,
    engine::{Circuit, Machine, Model, Pins, UNKNOWN, words_for},
};
use std::sync::{
    Arc,
    atomic::{AtomicU64, Ordering},
};

/// The path of every signal.
pub fn all_paths(netlist: &Netlist) -> Vec<String> {
    fn below(netlist: &Netlist, module: &Module) -> Vec<String> {
        let inner = module.instances.iter().flat_map(|child| {
            let paths = below(netlist, &netlist.modules[child.module]);
            paths.into_iter().map(|path| format!("{}.{path}", child.name))
        });
        module.signals.iter().map(|signal| signal.name.clone()).chain(inner).collect()
    }
    below(netlist, netlist.top())
}

/// Compares the others with the first, on the outputs and on whatever is watched.
pub struct Lockstep<'e> {
    engines: &'e [&'e dyn Engine],
    /// The words that were compared, and those that could not be because one was X.
    counts: Arc<[AtomicU64; 2]>,
}

struct Models<'a> {
    models: Vec<(&'static str, Box<dyn Model + 'a>)>,
    /// Of each output word, then of each watched word.
    names: Vec<String>,
    output_words: usize,
    counts: Arc<[AtomicU64; 2]>,
}

struct Machines<'a> {
    models: &'a Models<'a>,
    machines: Vec<Box<dyn Machine + 'a>>,
    cycle: u64,
}

impl<'e> Lockstep<'e> {
    pub fn new(engines: &'e [&'e dyn Engine]) -> Self {
        Self { engines, counts: Arc::default() }
    }

    /// The share of the words that were not X.
    pub fn known_share(&self) -> f64 {
        let [known, unknown] =
            self.counts.each_ref().map(|count| count.load(Ordering::Relaxed) as f64);
        known / (known + unknown)
    }
}

impl Engine for Lockstep<'_> {
    fn name(&self) -> &'static str {
        "lockstep"
    }

    fn build<'a>(&self, circuit: &Circuit<'a>) -> Result<Box<dyn Model + 'a>, Error> {
        let (pins, ports) = (Pins::new(circuit.netlist), &circuit.netlist.ports);
        let outputs = pins.outputs.iter().map(|pin| (&ports[pin.port].name, pin.words.len()));
        let watched = circuit.watch.iter().zip(circuit.watch_widths()?.into_iter().map(words_for));
        let names = outputs.chain(watched).flat_map(|(name, words)| vec![name.clone(); words]);
        let build = |engine: &&dyn Engine| Ok::<_, Error>((engine.name(), engine.build(circuit)?));
        let models = self.engines.iter().map(build).try_collect()?;
        let output_words = pins.output_words;
        Ok(Box::new(Models {
            models,
            names: names.collect(),
            output_words,
            counts: self.counts.clone(),
        }))
    }
}

impl Model for Models<'_> {
    fn start(&self) -> Result<Box<dyn Machine + '_>, Error> {
        let machines = self.models.iter().map(|(_, model)| model.start()).try_collect()?;
        Ok(Box::new(Machines { models: self, machines, cycle: 0 }))
    }
}

impl Machine for Machines<'_> {
    fn cycle(
        &mut self,
        inputs: &[u64],
        outputs: &mut [u64],
        watched: Option<&mut [u64]>,
    ) -> Result<(), Error> {
        let Models { models, names, output_words, counts } = self.models;
        let mut reference = vec![];
        for (index, machine) in self.machines.iter_mut().enumerate() {
            let mut words = vec![0; if watched.is_some() { names.len() } else { *output_words }];
            let (own_outputs, own_watched) = words.split_at_mut(*output_words);
            machine.cycle(inputs, own_outputs, watched.is_some().then_some(own_watched))?;
            if index == 0 {
                reference = words;
                continue;
            }
            for (word, (&own, &right)) in words.iter().zip(&reference).enumerate() {
                let is_unknown = own != right && own == UNKNOWN && models[index].0 == "icarus";
                counts[usize::from(is_unknown)].fetch_add(1, Ordering::Relaxed);
                if own != right && !is_unknown {
                    return Err(Error::Engine(format!(
                        "cycle {}: {} is {right:#x} in {} but {own:#x} in {}",
                        self.cycle, names[word], models[0].0, models[index].0
                    )));
                }
            }
            // The last engine's outputs stand, so that the testbench judges an X at a port.
            outputs.copy_from_slice(&words[..*output_words]);
        }
        self.cycle += 1;
        watched.into_iter().for_each(|words| words.copy_from_slice(&reference[*output_words..]));
        Ok(())
    }
}
