//! A block that is built only when something looks inside it.

use super::*;
use rust_hdl::prelude::Probe;
use std::cell::{Cell, LazyCell};
use std::ops::{Deref, DerefMut};

thread_local! {
    static IS_IN_REPEAT: Cell<bool> = const { Cell::new(false) };
}

/// Tells the blocks that a probe meets from now on whether it will ignore them.
pub fn set_in_repeat(is_in_repeat: bool) {
    IS_IN_REPEAT.set(is_in_repeat);
}

type Maker<T> = Box<dyn FnOnce() -> Box<T>>;

/// A wide core has thousands of equal multipliers, and the lowering reads only the first.
pub struct Lazy<T>(LazyCell<Box<T>, Maker<T>>);

impl<T> Lazy<T> {
    pub fn new(make: impl FnOnce() -> T + 'static) -> Self {
        Self(LazyCell::new(Box::new(|| Box::new(make()))))
    }
}

impl<T> Deref for Lazy<T> {
    type Target = T;
    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> DerefMut for Lazy<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}

impl<T> Logic for Lazy<T> {
    fn update(&mut self) {}
}

impl<T: Block> Block for Lazy<T> {
    fn connect_all(&mut self) {
        self.0.connect_all();
    }
    fn update_all(&mut self) {
        self.0.update_all();
    }
    fn has_changed(&self) -> bool {
        self.0.has_changed()
    }
    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        if !IS_IN_REPEAT.get() {
            self.0.accept(name, probe);
        }
    }
}
