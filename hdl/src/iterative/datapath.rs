//! The banks, the butterflies and the twiddles that some passes need, whatever steers them.

use super::butterfly::{Flags, butterfly};
use super::pass::{Mode, Pass};
use super::tables::{BITS_IN_A_RANK, TablePlan, Tables};
use super::timing::{Staging, Timing};
use crate::area::{Area, Pricer};
use crate::arithmetic::Inputs;
use crate::design::Design;
use crate::math::Ring;
use crate::plan::Multiplier;
use crate::storage::StoreShape;
use itertools::Itertools;
use lcntt_circuit::element_name;
use std::sync::Arc;

/// The lane bits that passes trade for the choice between top and bottom.
pub struct Exchanges(pub Vec<Option<usize>>);

impl Exchanges {
    fn new(passes: &[Pass], exchanged: fn(&Pass) -> Option<usize>) -> Self {
        Self(passes.iter().map(exchanged).sorted().dedup().collect())
    }

    pub fn index(&self, lane_bit: Option<usize>) -> usize {
        self.0.partition_point(|&other| other < lane_bit)
    }
}

pub struct Datapath {
    pub ring: Ring,
    pub passes: Vec<Pass>,
    pub tables: Tables,
    pub multiplier: Arc<Multiplier>,
    pub timing: Timing,
    /// Each of the two.
    pub bank: StoreShape,
    pub read_exchanges: Exchanges,
    pub write_exchanges: Exchanges,
}

impl Datapath {
    /// The memory holds `copies` times the rows that the passes know.
    pub fn new(design: &Design, passes: Vec<Pass>, copies: usize, staging: Staging) -> Self {
        let (tables, multiplier) = (Tables::new(design, &passes), design.multiplier());
        let layout = &passes[0].layout;
        let bank = StoreShape {
            depth: copies << (layout.time.len() - 1),
            lanes: layout.lane_count(),
            width: design.ring().bits(),
            fit: design.fit(),
        };
        let main = tables.main.shape.latency() + tables.main.spread_latency();
        let generated =
            |coarse: &TablePlan| main.max(coarse.shape.latency()) + multiplier.latency();
        let lookup = tables.coarse.as_ref().map_or(main, generated);
        Self {
            ring: design.ring().clone(),
            timing: Timing::new(&passes, staging, bank.latency(), lookup, multiplier.latency()),
            read_exchanges: Exchanges::new(&passes, |pass| pass.read_exchange),
            write_exchanges: Exchanges::new(&passes, |pass| pass.write_exchange),
            passes,
            tables,
            multiplier,
            bank,
        }
    }

    pub fn row_bits(&self) -> usize {
        self.passes[0].layout.time.len()
    }

    pub fn butterflies(&self) -> usize {
        self.bank.lanes
    }

    /// One lane of the table where q is an input. Its upper half has room for a polynomial.
    pub fn table_ram(&self) -> StoreShape {
        let half = self.tables.main.shape.depth.next_power_of_two().max(1 << self.row_bits());
        StoreShape { depth: 2 * half, lanes: 1, ..self.bank }
    }

    /// The paths of the results, top and bottom of each butterfly in the instance `engine`.
    pub fn result_paths(&self) -> Vec<String> {
        let count = self.butterflies();
        let sides = (0..count).cartesian_product(["top", "bottom"]);
        let path =
            |(lane, side)| format!("engine.{}_{side}", element_name("butterfly", lane, count));
        sides.map(path).collect()
    }

    /// An estimate, with the addresses of the rows.
    pub fn area(&self, pricer: &mut Pricer) -> Area {
        let (lanes, fabric, tables) = (self.butterflies(), pricer.fabric, &self.tables);
        let (bits, rows) = (lanes * pricer.width, self.row_bits());
        let mut butterfly = self.butterfly_area(pricer);
        let mut twiddles = match self.ring.open_bits() {
            Some(_) => pricer.store(self.table_ram()) * lanes,
            None => pricer.fabric.table(tables.main.shape),
        };
        if let Some(coarse) = &tables.coarse {
            let product =
                |it: &Inputs| vec![it.residue("x").times(it.residue("y"), &self.multiplier)];
            twiddles = twiddles + pricer.fabric.table(coarse.shape);
            butterfly = butterfly + pricer.sample(self.multiplier.clone(), product);
        }
        if tables.main.spread_bits > 0 {
            let ranks = tables.main.spread_bits.div_ceil(BITS_IN_A_RANK);
            let choice = fabric.choice(lanes.min(1 << BITS_IN_A_RANK), bits);
            twiddles = twiddles + choice * ranks + Area::flops(bits * tables.main.spread_latency());
        } else if lanes > 1 && tables.mirrored.contains(&true) {
            twiddles = twiddles + fabric.choice(2, bits);
        }
        // Each way in or out chooses a bank, and then one of the lanes that an exchange reaches.
        let routing = [&self.read_exchanges, &self.write_exchanges]
            .map(|exchanges| fabric.choice(2 * (1 + exchanges.0.len() / 2), 2 * bits));
        let banks = pricer.store(self.bank) * 2 + routing.into_iter().sum();
        let control = (Area::luts(12) + Area::flops(8)) * (rows + 3)
            + fabric.delay(2 * rows, self.timing.result);
        butterfly * lanes + twiddles + banks + control
    }

    fn butterfly_area(&self, pricer: &mut Pricer) -> Area {
        let (timing, multiplier) = (self.timing, &self.multiplier);
        let modes = self.passes.iter().map(|pass| pass.mode).unique().collect_vec();
        pricer.sample((modes.clone(), multiplier.clone(), timing.adders), |inputs| {
            let flag = |name: &str, during: &[Mode], cycle: usize| {
                let is_used = during.iter().any(|mode| modes.contains(mode));
                inputs.signal(name, is_used.into(), cycle - timing.operands)
            };
            let (u, v) = (inputs.residue("u"), inputs.residue("v"));
            let w = inputs.signal("w", u.bits.width(), timing.twiddle - timing.operands);
            butterfly(&u, &v, &w, &Flags::new(timing, flag), multiplier, &timing.adders.into())
                .into()
        })
    }
}
