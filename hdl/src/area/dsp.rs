//! What synthesis moves into DSP blocks.

use super::fabric::Fabric;
use crate::plan::MIN_DSP_PRODUCT_BITS;
use lcntt_circuit::netlist::{BinaryOp, Expr, Module, Register};
use std::collections::HashSet;

pub fn is_dsp_product(expr: &Expr) -> bool {
    matches!(expr, Expr::Binary(BinaryOp::Mul, ..)) && expr.width() >= MIN_DSP_PRODUCT_BITS
}

/// The registers just before and after products. An adder between two of them goes in with them.
pub fn registers_in_dsp(module: &Module, fabric: Fabric) -> HashSet<usize> {
    let fit = fabric.fit();
    let lone = || module.registers.iter().filter(|it| it.stages == 1 && it.reset.is_none());
    let products: Vec<&Register> = lone().filter(|it| is_dsp_product(core(&it.d))).collect();
    let mut inside = HashSet::new();
    if fit.registers_in_dsp() == 0 {
        return inside;
    }
    inside.extend(products.iter().map(|product| product.q));
    for _ in 0..fit.registers_in_dsp() {
        let mut read_outside = HashSet::new();
        let is_inside = |expr: &&Expr| lone().any(|it| inside.contains(&it.q) && it.d == **expr);
        for expr in module.expressions().into_iter().filter(|expr| !is_inside(expr)) {
            expr.for_each_signal(&mut |id| _ = read_outside.insert(id));
        }
        let mut read_inside = HashSet::new();
        for register in lone().filter(|it| inside.contains(&it.q)) {
            register.d.for_each_signal(&mut |id| _ = read_inside.insert(id));
        }
        inside.extend(
            read_inside.difference(&read_outside).filter(|&&id| lone().any(|it| it.q == id)),
        );
    }
    let is_product = |expr: &Expr| {
        products.iter().any(|it| matches!(core(expr), Expr::Signal { id, .. } if *id == it.q))
    };
    let follows = |register: &&Register| match &register.d {
        Expr::Binary(BinaryOp::Add, left, right) => is_product(left) || is_product(right),
        d => is_product(d),
    };
    inside.extend(lone().filter(follows).filter(|_| fit.has_dsp_adders()).map(|it| it.q));
    inside
}

/// An expression without the zeros that extend it.
fn core(expr: &Expr) -> &Expr {
    match expr {
        Expr::Concat(parts) if parts.len() == 2 && parts[1].as_const() == Some(0) => &parts[0],
        _ => expr,
    }
}
