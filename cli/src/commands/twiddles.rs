//! `lcntt params --twiddles`.

use crate::{
    design::ring_line,
    failure::Result,
    output::{self, decimal},
};
use itertools::Itertools;
use lcntt_hdl::internal::Powers;
use lcntt_hdl::{Design, Order, Ring, Wrap};
use serde_json::json;

/// The powers of one prime's root that a transform needs: those below half its order.
struct Table {
    exponents: Vec<usize>,
    powers: Vec<u64>,
    inverses: Vec<u64>,
}

impl Table {
    fn new(ring: &Ring, prime: usize, order: Order) -> Self {
        let is_short = ring.has_pairs(prime) || ring.wrap() == Wrap::Cyclic;
        let len = ring.n() >> usize::from(is_short);
        let mut strides = (0..len.ilog2()).map(|bit| 1 << bit).collect_vec();
        if order == Order::BitReversed {
            strides.reverse();
        }
        let powers = Powers { base: 0, strides, order: 2 * len, halvings: 0 };
        Self {
            exponents: (0..len).map(|index| powers.exponent(index)).collect(),
            powers: powers.table(ring, prime, 1),
            inverses: powers.inverted().table(ring, prime, 1),
        }
    }
}

pub fn run(design: &Design, order: Order, is_json: bool) -> Result<()> {
    let (ring, root) = (design.ring(), design.ring().wrap().root_name());
    let tables =
        (0..ring.q().len()).map(|it| (ring.q()[it], ring.psi()[it], Table::new(ring, it, order)));
    if is_json {
        let tables = tables.map(|(q, psi, table)| {
            json!({
                "q": q.to_string(),
                root: psi.to_string(),
                "exponents": table.exponents,
                "twiddles": decimal(&table.powers),
                "inverses": decimal(&table.inverses),
            })
        });
        let keys =
            json!({"n": ring.n(), "wrap": ring.wrap().to_string(), "order": order.to_string()});
        return output::print_json([keys, json!({"tables": tables.collect_vec()})]);
    }
    output::print(format_args!("# {}; {order} order", ring_line(design)))?;
    for (q, psi, Table { exponents, powers, inverses }) in tables {
        let (short, wide) = (exponents.len().to_string().len(), q.to_string().len());
        let row = |k: usize| {
            format!(
                "{k:>short$} {:>short$} {:>wide$} {:>wide$}",
                exponents[k], powers[k], inverses[k]
            )
        };
        let rows = (0..exponents.len()).map(row).join("\n");
        output::print(format_args!(
            "# k, e, {root}^e and {root}^-e modulo {q}, for {root} = {psi}\n{rows}"
        ))?;
    }
    Ok(())
}
