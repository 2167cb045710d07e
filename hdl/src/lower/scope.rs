//! The block hierarchy as a `Probe` finds it, and the names that its signals get.

use crate::kit::{Key, Pulse, Shape, Tag, Value, set_in_repeat};
use rust_hdl::prelude::*;
use std::collections::HashSet;

/// A block with its signals, its syntax tree and the blocks inside it.
pub struct Scope {
    /// The parent's field, such as `lanes$3`.
    pub field: String,
    pub tag: Tag,
    pub leaves: Vec<Leaf>,
    pub children: Vec<Scope>,
    pub code: ast::VerilogBlock,
}

/// A signal of a block.
pub struct Leaf {
    pub field: String,
    pub kind: AtomKind,
    pub width: usize,
    pub is_flag: bool,
    /// Only the enable of a pulse is lowered; the clock and the reset are implicit.
    pub is_pulse: bool,
    pub value: u128,
    /// How many signals a probe meets before this one.
    pub ordinal: usize,
}

/// How much of the hierarchy to keep.
#[derive(Clone, Copy, PartialEq)]
pub enum Detail {
    /// Syntax trees too, but only the ports of a module that is known to be a repeat.
    Code,
    /// Every signal, and no syntax trees.
    Signals,
}

impl Scope {
    pub fn of(block: &dyn Block, detail: Detail) -> Self {
        let mut walk = Walk { detail, open: vec![], seen: HashSet::new(), skipped: 0, ordinal: 0 };
        Tag::take_visited();
        walk.enter("");
        block.accept("top", &mut walk);
        walk.open.remove(0).0.children.remove(0)
    }

    /// Each child with its name.
    pub fn named_children(&self) -> impl Iterator<Item = (String, &Scope)> {
        let fields = self.children.iter().map(|child| child.field.as_str());
        plain_names(fields)
            .zip(&self.children)
            .map(|(name, child)| (child.tag.label.as_deref().map_or(name, str::to_string), child))
    }

    /// Each signal with its name in a module where this block is called `prefix`.
    pub fn named_leaves(&self, prefix: &str) -> impl Iterator<Item = (String, &Leaf)> {
        // A primitive's result is known by the primitive's own name.
        let result = match *self.tag.shape {
            Shape::Register { .. } => "q",
            Shape::Gate => "active",
            Shape::Rom { registered: false, .. } => "data",
            _ => "",
        };
        let fields = self.leaves.iter().map(|leaf| leaf.field.as_str());
        plain_names(fields).zip(&self.leaves).map(move |(name, leaf)| match name.as_str() {
            "clock" => (joined(prefix, "ce"), leaf),
            _ if name == result => (prefix.to_string(), leaf),
            _ => (joined(prefix, &name), leaf),
        })
    }
}

/// A field called `own` stands for the block that holds it, and takes that block's name.
pub fn joined(prefix: &str, name: &str) -> String {
    match (prefix, name) {
        ("", name) | (name, "own") => name.into(),
        _ => format!("{prefix}_{name}"),
    }
}

/// The name of element `index` of a vector of `count` signals or blocks.
pub fn element_name(vector: &str, index: usize, count: usize) -> String {
    if count == 1 { vector.into() } else { format!("{vector}_{index}") }
}

/// `x$3` becomes `x_3`, and a lone `x$0` becomes `x`.
fn plain_names<'a>(fields: impl Iterator<Item = &'a str>) -> impl Iterator<Item = String> {
    let mut fields = fields.peekable();
    std::iter::from_fn(move || {
        let field = fields.next()?;
        let lone = field
            .strip_suffix("$0")
            .filter(|_| !fields.peek().is_some_and(|next| next.ends_with("$1")));
        Some(lone.map_or_else(|| field.replace('$', "_"), str::to_string))
    })
}

/// The number in a literal. rust-hdl shows it only as text.
pub fn literal_value(literal: &VerilogLiteral) -> u128 {
    let text = format!("{literal:x}");
    let digits = text.split_once("'h").map_or("", |(_, digits)| digits);
    u128::from_str_radix(digits, 16).expect("literals are unsigned and fit 128 bits")
}

struct Walk {
    detail: Detail,
    /// The blocks that have been entered and not left, each with whether it is a repeat.
    open: Vec<(Scope, bool)>,
    seen: HashSet<Key>,
    /// How deep the walk is inside a repeat's children.
    skipped: usize,
    ordinal: usize,
}

impl Walk {
    fn enter(&mut self, field: &str) {
        let (leaves, children, code) = Default::default();
        self.open.push((
            Scope { field: field.into(), tag: Tag::inline(), leaves, children, code },
            false,
        ));
    }

    /// The innermost block, once it has its tag.
    fn current(&mut self) -> &mut (Scope, bool) {
        let current = self.open.last_mut().expect("the walk starts inside a root");
        if let Some(tag) = Tag::take_visited().filter(|_| self.skipped == 0) {
            current.1 =
                self.detail == Detail::Code && tag.key.is_some_and(|key| !self.seen.insert(key));
            current.0.tag = tag;
            set_in_repeat(current.1);
        }
        current
    }
}

impl Probe for Walk {
    fn visit_start_scope(&mut self, name: &str, _block: &dyn Block) {
        if self.current().1 {
            self.skipped += 1;
        } else {
            self.enter(name);
        }
    }

    fn visit_atom(&mut self, name: &str, atom: &dyn Atom) {
        let ordinal = self.ordinal;
        self.ordinal += 1;
        if self.skipped > 0 {
            return;
        }
        let descriptor = atom.descriptor();
        let is_pulse = descriptor.name == Pulse::NAME;
        let is_constant = atom.kind() == AtomKind::Constant;
        self.current().0.leaves.push(Leaf {
            field: name.into(),
            kind: atom.kind(),
            width: match descriptor.kind {
                TypeKind::Bits(width) if !is_pulse => width,
                _ => 1,
            },
            is_flag: descriptor.name == bool::NAME,
            is_pulse,
            value: if is_constant { literal_value(&atom.verilog()) } else { 0 },
            ordinal,
        });
    }

    fn visit_end_scope(&mut self, _name: &str, block: &dyn Block) {
        let is_repeat = self.current().1;
        if self.skipped > 0 {
            self.skipped -= 1;
            return;
        }
        set_in_repeat(false);
        let (mut scope, _) = self.open.pop().expect("every end has its start");
        let has_code = matches!(*scope.tag.shape, Shape::Module { .. } | Shape::Inline);
        if has_code
            && !is_repeat
            && self.detail == Detail::Code
            && let Verilog::Combinatorial(code) = block.hdl()
        {
            scope.code = code;
        }
        self.current().0.children.push(scope);
    }
}
