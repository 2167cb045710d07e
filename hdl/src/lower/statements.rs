//! From a block's statements to one tree for each signal that they assign.

use super::scope::literal_value;
use crate::netlist::{BinaryOp, SignalId};
use rust_hdl::prelude::ast::*;
use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

/// An expression with Rust's meaning: numbers wrap at 128 bits, and nothing has a width yet.
#[derive(Debug)]
pub enum Tree {
    Number(u128),
    Signal(SignalId),
    Signed(SignalId),
    /// Of a flag.
    Not(Rc<Tree>),
    /// Of a number.
    Complement(Rc<Tree>),
    Parity(Rc<Tree>),
    Binary(BinaryOp, Rc<Tree>, Rc<Tree>),
    If(Rc<Tree>, Rc<Tree>, Rc<Tree>),
    /// A path through the `if`s that assigns nothing: a latch, unless constants rule it out.
    Unassigned,
}

pub type Assigned = BTreeMap<SignalId, Rc<Tree>>;

/// What a block's code can name: each signal, and whether it is a flag.
pub type Names = HashMap<String, (SignalId, bool)>;

/// The last assignment wins, and a read sees the settled value, as in rust-hdl's simulator.
pub fn assignments(code: &VerilogBlock, names: &Names) -> Assigned {
    let mut reader = Reader { names, loops: vec![], branches: vec![Assigned::new()] };
    reader.block(code);
    reader.branches.remove(0)
}

struct Reader<'a> {
    names: &'a Names,
    loops: Vec<(&'a str, usize)>,
    /// What each enclosing branch has assigned so far, the outermost first.
    branches: Vec<Assigned>,
}

impl<'a> Reader<'a> {
    fn block(&mut self, code: &'a [VerilogStatement]) {
        code.iter().for_each(|statement| self.statement(statement));
    }

    fn statement(&mut self, statement: &'a VerilogStatement) {
        match statement {
            VerilogStatement::Assignment(VerilogExpression::Signal(target), value) => {
                let (value, _) = self.expression(value);
                self.assign(self.signal(target).0, value);
            }
            VerilogStatement::If(conditional) => self.conditional(conditional),
            VerilogStatement::Loop(repeat) => {
                for value in repeat.from.as_usize()..repeat.to.as_usize() {
                    self.loops.push((&repeat.index, value));
                    self.block(&repeat.block);
                    self.loops.pop();
                }
            }
            VerilogStatement::Macro(code) => self.block(code),
            other => unreachable!("no block uses {other:?}"),
        }
    }

    fn assign(&mut self, target: SignalId, value: Rc<Tree>) {
        let innermost = self.branches.len() - 1;
        self.branches[innermost].insert(target, value);
    }

    fn branch(&mut self, code: &'a [VerilogStatement]) -> Assigned {
        self.branches.push(Assigned::new());
        self.block(code);
        self.branches.pop().unwrap_or_default()
    }

    fn conditional(&mut self, conditional: &'a VerilogConditional) {
        let (test, _) = self.expression(&conditional.test);
        let then = self.branch(&conditional.then);
        let otherwise = self.branch(match &conditional.otherwise {
            VerilogBlockOrConditional::Block(code) => code,
            VerilogBlockOrConditional::Conditional(next) => std::slice::from_ref(next),
            VerilogBlockOrConditional::None => &[],
        });
        let only_otherwise = otherwise.keys().filter(|target| !then.contains_key(target));
        for target in then.keys().chain(only_otherwise) {
            let before = self.branches.iter().rev().find_map(|branch| branch.get(target));
            let [high, low] = [&then, &otherwise].map(|branch| {
                branch.get(target).or(before).cloned().unwrap_or_else(|| Rc::new(Tree::Unassigned))
            });
            self.assign(*target, Rc::new(Tree::If(test.clone(), high, low)));
        }
    }

    /// The tree, and whether it is a flag.
    fn expression(&self, expression: &VerilogExpression) -> (Rc<Tree>, bool) {
        use VerilogExpression as E;
        let number = |value| Rc::new(Tree::Number(value));
        let (tree, is_flag) = match expression {
            E::Paren(inner) => return self.expression(inner),
            E::Literal(literal) => {
                (Tree::Number(literal_value(literal)), literal.to_string().starts_with("1'"))
            }
            E::Signal(name) => match self.loop_value(name) {
                Some(value) => (Tree::Number(value as u128), false),
                None => {
                    let (id, is_flag) = self.signal(name);
                    (Tree::Signal(id), is_flag)
                }
            },
            E::Signed(of) => match of.as_ref() {
                E::Signal(name) => (Tree::Signed(self.signal(name).0), false),
                other => unreachable!("only a wire has a sign bit, not {other:?}"),
            },
            E::Index(of, bit) => {
                let shifted = Tree::Binary(
                    BinaryOp::ShiftRight,
                    self.expression(of).0,
                    self.expression(bit).0,
                );
                (Tree::Binary(BinaryOp::And, Rc::new(shifted), number(1)), true)
            }
            E::Unary(op, of) => match (op, self.expression(of)) {
                (VerilogOpUnary::Not, (of, true)) => (Tree::Not(of), true),
                (VerilogOpUnary::Not, (of, false)) => (Tree::Complement(of), false),
                (VerilogOpUnary::Xor, (of, _)) => (Tree::Parity(of), true),
                (VerilogOpUnary::Any, (of, _)) => (binary(&VerilogOp::Ne, of, number(0)), true),
                _ => unreachable!("numbers have no operator {op:?}"),
            },
            E::Binary(left, op, right) => {
                use VerilogOp::*;
                let (left, is_flag) = self.expression(left);
                let compares = matches!(op, Eq | Ne | Lt | Le | Gt | Ge);
                (binary(op, left, self.expression(right).0), is_flag || compares)
            }
            other => unreachable!("no block uses {other:?}"),
        };
        (Rc::new(tree), is_flag)
    }

    fn loop_value(&self, name: &str) -> Option<usize> {
        self.loops.iter().rev().find(|(index, _)| *index == name).map(|(_, value)| *value)
    }

    /// Resolves a name such as `stage[2*i+1]$x$next`.
    fn signal(&self, name: &str) -> (SignalId, bool) {
        let name: String = name.split_whitespace().collect();
        let name = name.trim_start_matches("self$").trim_end_matches("$next");
        let mut resolved = String::new();
        for (position, part) in name.split(['[', ']']).enumerate() {
            match position % 2 {
                0 => resolved.push_str(part),
                _ => resolved.push_str(&format!("${}", self.index(part))),
            }
        }
        *self.names.get(&resolved).unwrap_or_else(|| unreachable!("no signal is called {resolved}"))
    }

    /// Evaluates an index: loop variables and numbers under `+ - * /`, without brackets.
    fn index(&self, text: &str) -> usize {
        let Some(at) = text.rfind(['+', '-']).or_else(|| text.rfind(['*', '/'])) else {
            return self.loop_value(text).or(text.parse().ok()).expect("an index is constant");
        };
        let (left, right) = (self.index(&text[..at]), self.index(&text[at + 1..]));
        match &text[at..=at] {
            "+" => left + right,
            "-" => left - right,
            "*" => left * right,
            _ => left / right,
        }
    }
}

fn binary(op: &VerilogOp, left: Rc<Tree>, right: Rc<Tree>) -> Tree {
    use BinaryOp as B;
    use VerilogOp::*;
    let (left, right) = if matches!(op, Gt | Le) { (right, left) } else { (left, right) };
    let netlist_op = match op {
        Add => B::Add,
        Sub => B::Sub,
        Mul => B::Mul,
        LogicalAnd | BitAnd => B::And,
        LogicalOr | BitOr => B::Or,
        BitXor => B::Xor,
        Shl => B::ShiftLeft,
        Shr => B::ShiftRight,
        Eq | Ne => B::Equal,
        Lt | Gt | Le | Ge => B::Less,
    };
    let tree = Tree::Binary(netlist_op, left, right);
    if matches!(op, Ne | Le | Ge) { Tree::Not(Rc::new(tree)) } else { tree }
}
