//! From rust-hdl blocks to the netlist.
//!
//! `scope` walks the hierarchy, `statements` reads each block's syntax tree, `sizing` gives the
//! operations their widths, and `prune` drops what is left unused.

mod primitives;
mod prune;
mod scope;
mod sizing;
mod statements;
#[cfg(test)]
mod tests;

pub use scope::{Detail, Scope, element_name, joined, literal_value};

use crate::kit::{Block, Key, Shape};
use crate::netlist::{Instance, Module, Netlist, Port, Signal, SignalId, SignalKind};
use itertools::Itertools;
use primitives::Primitive;
use rust_hdl::prelude::AtomKind;
use sizing::{Driver, Fold, Sizer};
use statements::{Names, Tree};
use std::{collections::HashMap, rc::Rc};

/// Lowers a module. Each of its signals becomes a port of its own, and its clock is always enabled.
pub fn lower(block: &dyn Block) -> Netlist {
    let mut library = Library::default();
    library.add(&Scope::of(block, Detail::Code), true);
    let signals = library.modules[library.modules.len() - 1].signals.iter().enumerate();
    let ports =
        signals.filter(|(_, signal)| signal.kind != SignalKind::Internal).map(|(id, signal)| {
            Port {
                name: signal.name.clone(),
                kind: signal.kind,
                lanes: vec![id],
                slot_bits: signal.width,
            }
        });
    Netlist { ports: ports.collect(), modules: library.modules }
}

/// The distinct modules so far.
#[derive(Default)]
struct Library {
    modules: Vec<Module>,
    by_content: HashMap<Module, usize>,
    by_key: HashMap<Key, usize>,
}

impl Library {
    fn add(&mut self, scope: &Scope, is_top: bool) -> usize {
        if let Some(&index) = scope.tag.key.and_then(|key| self.by_key.get(&key)) {
            return index;
        }
        let module = ModuleBuilder::build(self, scope, is_top);
        let index = *self.by_content.entry(module).or_insert_with_key(|module| {
            self.modules.push(module.clone());
            self.modules.len() - 1
        });
        self.by_key.extend(scope.tag.key.map(|key| (key, index)));
        index
    }
}

struct ModuleBuilder<'a> {
    library: &'a mut Library,
    sizer: Sizer,
    primitives: Vec<Primitive<'a>>,
    /// Each instance's name and module, and the signal here for each of its ports.
    instances: Vec<(String, usize, HashMap<String, SignalId>)>,
}

impl<'a> ModuleBuilder<'a> {
    fn build(library: &'a mut Library, scope: &'a Scope, is_top: bool) -> Module {
        let mut builder =
            Self { library, sizer: Sizer::default(), primitives: vec![], instances: vec![] };
        if let Shape::Module { kind, summary } = scope.tag.shape.as_ref() {
            (builder.sizer.module.kind, builder.sizer.module.summary) =
                (kind.to_string(), summary.clone());
        }
        let ids = builder.add_block(scope, "");
        let mut outputs = vec![];
        for (leaf, id) in scope.leaves.iter().zip(ids).filter(|(leaf, _)| leaf.width > 0) {
            match leaf.kind {
                AtomKind::InputParameter if leaf.is_pulse && is_top => {
                    builder.sizer.drive(id, Driver::Logic(Rc::new(Tree::Number(1))));
                }
                AtomKind::InputParameter => {
                    builder.sizer.module.signals[id].kind = SignalKind::Input;
                    builder.sizer.drive(id, Driver::Elsewhere);
                }
                AtomKind::OutputParameter => {
                    builder.sizer.module.signals[id].kind = SignalKind::Output;
                    outputs.push(id);
                }
                _ => {}
            }
        }
        let mut module = builder.finish(&outputs);
        // Before pruning, so that a clash shows in every design and not only in some.
        let repeated = module.signals.iter().map(|signal| &signal.name).duplicates().next();
        assert!(repeated.is_none(), "{} has two signals called {repeated:?}", module.kind);
        prune::prune(&mut module, is_top);
        module
    }

    /// Adds the module's own block, or an inlined one, and returns its signals.
    fn add_block(&mut self, scope: &'a Scope, prefix: &str) -> Vec<SignalId> {
        let own = self.declare(scope, prefix);
        let mut names = Names::new();
        for (leaf, &id) in scope.leaves.iter().zip(&own) {
            names.insert(leaf.field.clone(), (id, leaf.is_flag));
        }
        for (name, child) in scope.named_children() {
            let name = joined(prefix, &name);
            let ids = match *child.tag.shape {
                Shape::Inline => self.add_block(child, &name),
                Shape::Module { .. } => self.add_instance(child, name),
                _ => self.add_primitive(child, name),
            };
            for (leaf, id) in child.leaves.iter().zip(ids) {
                names.insert(format!("{}${}", child.field, leaf.field), (id, leaf.is_flag));
            }
        }
        for (id, tree) in statements::assignments(&scope.code, &names) {
            self.sizer.drive(id, Driver::Logic(tree));
        }
        own
    }

    fn declare(&mut self, scope: &Scope, prefix: &str) -> Vec<SignalId> {
        let is_inline = matches!(*scope.tag.shape, Shape::Inline);
        let has_one_reader = !is_inline && !matches!(*scope.tag.shape, Shape::BitMap(_));
        let declare = |(name, leaf): (String, &scope::Leaf)| {
            let fold = match leaf.kind {
                _ if prefix.is_empty() => Fold::Alias,
                AtomKind::InputParameter if has_one_reader => Fold::Always,
                _ => Fold::Wiring,
            };
            let id = self
                .sizer
                .declare(Signal { name, width: leaf.width, kind: SignalKind::Internal }, fold);
            if leaf.kind == AtomKind::Constant {
                self.sizer.drive(id, Driver::Logic(Rc::new(Tree::Number(leaf.value))));
            }
            id
        };
        scope.named_leaves(prefix).map(declare).collect()
    }

    fn add_instance(&mut self, scope: &Scope, name: String) -> Vec<SignalId> {
        let ids = self.declare(scope, &name);
        let mut ports = HashMap::new();
        for ((port, leaf), &id) in scope.named_leaves("").zip(&ids) {
            if leaf.kind == AtomKind::OutputParameter {
                self.sizer.drive(id, Driver::Elsewhere);
            }
            ports.insert(port, id);
        }
        self.instances.push((name, self.library.add(scope, false), ports));
        ids
    }

    fn add_primitive(&mut self, scope: &'a Scope, name: String) -> Vec<SignalId> {
        let ids = self.declare(scope, &name);
        let fields =
            scope.leaves.iter().map(|leaf| leaf.field.split('$').next().unwrap_or_default());
        let pins = fields.zip(ids.iter().copied()).into_group_map();
        let primitive = Primitive { name, shape: &scope.tag.shape, pins };
        primitive.drive(&mut self.sizer);
        self.primitives.push(primitive);
        ids
    }

    /// Sizes all that the outputs, the memories and the instances read.
    fn finish(mut self, outputs: &[SignalId]) -> Module {
        for &id in outputs {
            self.sizer.exact(id);
        }
        self.primitives.iter().for_each(|primitive| primitive.add_memories(&mut self.sizer));
        for (name, module, ports) in self.instances {
            let mut instance = Instance { name, module, inputs: vec![], outputs: vec![] };
            for (port, signal) in self.library.modules[module].signals.iter().enumerate() {
                match signal.kind {
                    SignalKind::Input => {
                        instance.inputs.push((port, self.sizer.exact(ports[&signal.name])))
                    }
                    SignalKind::Output => instance.outputs.push((port, ports[&signal.name])),
                    SignalKind::Internal => {}
                }
            }
            self.sizer.module.instances.push(instance);
        }
        self.sizer.module
    }
}
