//! Assignments inside `always`, where a choice among several values is `if` and `else`.

use super::expr::Printer;
use super::text::indented;
use crate::netlist::{Expr, SignalId};

fn is_choice(expr: &Expr) -> bool {
    matches!(expr, Expr::Mux { .. })
}

/// Whether a branch of this choice is a choice again.
pub fn is_nested_choice(expr: &Expr) -> bool {
    matches!(expr, Expr::Mux { high, low, .. } if is_choice(high) || is_choice(low))
}

/// `target <= value` or, if it is not clocked, `target = value`. A register that keeps its value
/// is not assigned.
pub fn assignment(
    printer: &mut Printer,
    target: SignalId,
    value: &Expr,
    is_clocked: bool,
) -> String {
    let mut writer = Writer { printer, target, is_clocked };
    match value {
        Expr::Mux { high, low, .. }
            if is_nested_choice(value) || writer.keeps(high) || writer.keeps(low) =>
        {
            writer.branches(value)
        }
        _ => writer.plain(value),
    }
}

struct Writer<'a> {
    printer: &'a mut Printer,
    target: SignalId,
    is_clocked: bool,
}

impl Writer<'_> {
    fn keeps(&self, value: &Expr) -> bool {
        matches!(value, Expr::Signal { id, .. } if *id == self.target)
    }

    fn plain(&mut self, value: &Expr) -> String {
        let operator = if self.is_clocked { "<=" } else { "=" };
        format!("{} {operator} {};", self.printer.name(self.target), self.printer.print(value))
    }

    fn branches(&mut self, value: &Expr) -> String {
        let Expr::Mux { select, high, low } = value else { return self.plain(value) };
        // A chain reads best down the `else` side.
        let (test, then, otherwise) =
            match self.keeps(high) || is_choice(high) && !is_choice(low) && !self.keeps(low) {
                true => (select.as_ref().clone().inverted(1), low, high),
                false => (select.as_ref().clone(), high, low),
            };
        let (test, first) = (self.printer.print(&test), self.branches(then));
        let first =
            if is_choice(then) { format!("begin\n{}\nend", indented(&first)) } else { first };
        match self.keeps(otherwise) {
            true => format!("if ({test}) {first}"),
            false => format!(
                "if ({test}) {first}{}else {}",
                if is_choice(then) { " " } else { "\n" },
                self.branches(otherwise)
            ),
        }
    }
}

/// `statements` under `always @(posedge clk)`, and under `enable` unless that is 1.
pub fn clocked(printer: &mut Printer, enable: &Expr, statements: &[String]) -> String {
    let body = match (enable.as_const(), statements) {
        (Some(1), [only]) => only.clone(),
        (Some(1), _) => return format!("always @(posedge clk) {}", block(statements)),
        (_, [only]) if !only.starts_with("if ") => format!("if ({}) {only}", printer.print(enable)),
        _ => format!("if ({}) {}", printer.print(enable), block(statements)),
    };
    format!("always @(posedge clk)\n{}", indented(&body))
}

pub fn block(statements: &[String]) -> String {
    format!("begin\n{}\nend", indented(&statements.join("\n")))
}
