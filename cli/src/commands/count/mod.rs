//! `lcntt count`.

mod compare;
mod figures;

use crate::{
    design::{DesignFlags, design_json, ring_of, timing},
    failure::Result,
    output,
};
use figures::{Format, hardware_figures, to_json, transform_figures, transform_json};
use lcntt_hdl::{Core, GraphCount, Settings, Wrap};
use serde_json::json;

#[derive(clap::Args)]
pub struct Flags {
    /// Set the four methods side by side, for each --n in a list [default: 1024,2048,4096]
    #[arg(long, conflicts_with = "method")]
    compare: bool,
    #[command(flatten)]
    format: Format,
    #[command(flatten)]
    design: DesignFlags,
}

/// Whether nothing else is said of the ring, so that it is the paper's.
fn is_only_a_length(settings: &Settings) -> bool {
    let Settings { psi, omega, a_bits, inner_q, q_bits, wrap, .. } = settings;
    let has_numbers = psi.is_some() || omega.is_some() || inner_q.is_some();
    !has_numbers && a_bits.or(*q_bits).is_none() && *wrap != Some(Wrap::Cyclic)
}

impl Flags {
    pub fn run(self) -> Result<()> {
        if self.compare {
            return compare::run(&self.design, &self.format);
        }
        let request = self.design.request()?;
        let (mut rows, keys, graph, core) = match ring_of(&request.settings) {
            (Some(n), None) if is_only_a_length(&request.settings) => {
                let method = request.settings.method.unwrap_or_default();
                let rows = vec![("graph", format!("{method}, n = {n}"))];
                let keys = json!({"n": n, "method": method.to_string()});
                (rows, keys, GraphCount::new(n, method)?, None)
            }
            _ => {
                let design = request.design()?;
                let core = Some(Core::new(&design));
                (request.describe(&design), design_json(&design), GraphCount::of(&design), core)
            }
        };
        let hardware = core.as_ref().map(|core| hardware_figures(&core.hardware()));
        let counts = json!({
            "graph": {"ntt": transform_json(&graph.ntt), "intt": transform_json(&graph.intt)},
            "hardware": hardware.as_ref().map(|figures| to_json(figures)),
            "latency_cycles": core.as_ref().map(Core::latency_cycles),
            "interval_cycles": core.as_ref().map(Core::interval_cycles),
            "modulus_cycles": core.as_ref().and_then(Core::modulus_cycles),
        });
        if self.format.json {
            return output::print_json([keys, counts]);
        }
        if self.format.csv {
            return output::print_csv(&[output::merged([keys, counts])]);
        }

        rows.extend(core.iter().flat_map(|c| timing(c, c.latency_cycles(), c.interval_cycles())));
        let pairs = transform_figures(&graph.ntt).into_iter().zip(transform_figures(&graph.intt));
        let graph_rows = pairs.map(|((_, label, ntt), (_, _, intt))| {
            vec![label.into(), ntt.to_string(), intt.to_string()]
        });
        let hardware = hardware.map_or(
            "These depend on n and the method alone. Add --q to count a core's hardware too."
                .into(),
            |figures| {
                let rows = figures.map(|(_, label, count)| vec![label.into(), count.to_string()]);
                output::table(&["hardware", "built"], &rows)
            },
        );
        let graph = output::table(&["data-flow graph", "NTT", "INTT"], &Vec::from_iter(graph_rows));
        output::print(format_args!("{}\n\n{graph}\n\n{hardware}", output::fields(&rows)))
    }
}
