//! A step's constants as the products of two small tables' entries.

use crate::area::{Area, Fabric, Pricer};
use crate::arithmetic::Inputs;
use crate::plan::Multiplier;
use crate::storage::TableShape;
use lcntt_circuit::index_width;
use std::sync::Arc;

/// The low bits of an address go to the fine table, which has a lane for each column, and the rest to
/// the coarse one, which all columns share.
#[derive(Clone, Copy)]
pub struct Generator {
    pub fine: TableShape,
    pub coarse: TableShape,
}

impl Generator {
    /// The smallest in place of `table`, if it is smaller than that. `lanes` values must wait for it.
    pub fn in_place_of(table: TableShape, multiplier: &Multiplier, lanes: usize) -> Option<Self> {
        let fabric = Fabric(table.fit.target);
        let split = |fine_bits: usize| Self {
            fine: TableShape { depth: 1 << fine_bits, ..table },
            coarse: TableShape { depth: table.depth >> fine_bits, lanes: 1, ..table },
        };
        let words = |it: &Self| it.fine.depth * it.fine.lanes + it.coarse.depth;
        let best = (1..index_width(table.depth)).map(split).min_by_key(words)?;
        let tables = fabric.table(best.fine) + fabric.table(best.coarse);
        let multipliers = Area::flops(multiplier.area() * table.lanes);
        let waiting = fabric.delay(lanes * table.width, multiplier.latency());
        let [generated, stored] = [tables + multipliers + waiting, fabric.table(table)];
        (fabric.resources(generated).area() < fabric.resources(stored).area()).then_some(best)
    }

    /// The cycles from an address to both tables' entries.
    pub fn lookup_latency(&self) -> usize {
        self.fine.latency().max(self.coarse.latency())
    }

    pub fn area(&self, pricer: &mut Pricer, multiplier: &Arc<Multiplier>) -> Area {
        let product = |it: &Inputs| vec![it.residue("x").times(it.residue("y"), multiplier)];
        let multipliers = pricer.sample(multiplier.clone(), product) * self.fine.lanes;
        pricer.fabric.table(self.fine) + pricer.fabric.table(self.coarse) + multipliers
    }
}
