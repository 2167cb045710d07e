//! How a block tells the lowering what it is.

use rust_hdl::prelude::*;
use std::{cell::RefCell, rc::Rc, sync::Arc};

/// What a block becomes in the netlist.
#[derive(Debug)]
pub enum Shape {
    Module {
        kind: &'static str,
        summary: String,
    },
    /// Logic that joins its parent's module.
    Inline,
    Register {
        stages: usize,
        reset: Option<u128>,
    },
    Gate,
    Ram {
        depth: usize,
        registered: bool,
        block_ram: bool,
    },
    Rom {
        words: Arc<[u128]>,
        registered: bool,
        block_ram: bool,
    },
    /// For each bit of the output, its bit of the input.
    BitMap(Vec<Option<usize>>),
    /// For each output, its input.
    LaneMap(Vec<usize>),
}

/// A kind of module, and the address of its plan.
pub type Key = (&'static str, usize);

/// The first field of every block.
#[derive(Clone, Debug)]
pub struct Tag {
    pub shape: Rc<Shape>,
    /// The instance's name, if it is not to be that of the parent's field.
    pub label: Option<Rc<str>>,
    /// Modules with equal keys are equal, and only the first is lowered.
    pub key: Option<Key>,
}

thread_local! {
    // A `Probe` sees blocks as `&dyn Block` and cannot downcast them, so tags travel beside it.
    static VISITED: RefCell<Option<Tag>> = const { RefCell::new(None) };
    static INLINE: Rc<Shape> = Rc::new(Shape::Inline);
}

impl Tag {
    pub fn new(shape: Shape) -> Self {
        Self { shape: Rc::new(shape), label: None, key: None }
    }

    pub fn module(kind: &'static str, summary: impl Into<String>) -> Self {
        Self::new(Shape::Module { kind, summary: summary.into() })
    }

    pub fn inline() -> Self {
        Self { shape: INLINE.with(Rc::clone), label: None, key: None }
    }

    pub fn labelled(self, label: &str) -> Self {
        Self { label: Some(label.into()), ..self }
    }

    /// For a module that, within one core, depends on nothing but `plan`, which must outlive the lowering.
    pub fn shared<T>(self, plan: &Arc<T>) -> Self {
        let Shape::Module { kind, .. } = *self.shape else { return self };
        Self { key: Some((kind, Arc::as_ptr(plan).addr())), ..self }
    }

    /// The tag that a probe has passed since the last call, if any.
    pub fn take_visited() -> Option<Self> {
        VISITED.take()
    }
}

impl Logic for Tag {
    fn update(&mut self) {}
}

impl Block for Tag {
    fn connect_all(&mut self) {}
    fn update_all(&mut self) {}
    fn has_changed(&self) -> bool {
        false
    }
    fn accept(&self, _name: &str, _probe: &mut dyn Probe) {
        VISITED.set(Some(self.clone()));
    }
}
