//! `lcntt count --compare`: the five tables of Chiu and Parhi, for every method.

use super::figures::{Format, transform_figures, transform_json};
use crate::{
    design::{DesignFlags, ring_of},
    failure::{Result, refuse},
    output,
};
use itertools::Itertools;
use lcntt_hdl::{Design, GraphCount, Method, Settings, TransformCount, Wrap};
use serde_json::{Value, json};
use std::sync::LazyLock;

const DEFAULT_LENGTHS: [usize; 3] = [1024, 2048, 4096];
/// The first is what the others save against, and the default is last.
static METHODS: LazyLock<Vec<Method>> = LazyLock::new(|| {
    Method::ALL.iter().rev().copied().sorted_by_key(|&method| method != Method::ZeroPad).collect()
});

struct Comparison {
    n: usize,
    /// For each of `METHODS`, the forward and the inverse transform.
    counts: Vec<[TransformCount; 2]>,
}

type Measure = fn(&TransformCount) -> usize;
const ALL: Measure = |count| count.multipliers;
const NONTRIVIAL: Measure = |count| count.nontrivial_multipliers;

pub fn run(flags: &DesignFlags, format: &Format) -> Result<()> {
    let settings = flags.request_with(flags.n.first().copied())?.settings;
    if settings.wrap == Some(Wrap::Cyclic) {
        refuse!(
            "--compare is of the four ways to a negacyclic product; drop it, or drop --wrap cyclic"
        );
    }
    // Not --psi, which version 0.1.0 ignores here without a prime.
    let Settings { omega, a_bits, inner_q, q_bits, .. } = &settings;
    let has_ring_flags = omega.is_some() || inner_q.is_some() || a_bits.or(*q_bits).is_some();
    let lengths = match ring_of(&settings).0 {
        None => DEFAULT_LENGTHS.into(),
        Some(n) if flags.n.is_empty() => vec![n],
        Some(_) => flags.n.iter().copied().unique().collect(),
    };
    let compare = |n| {
        let count = |method| -> Result<_> {
            let mut settings = settings.clone();
            let graph = if ring_of(&settings).1.is_some() || has_ring_flags {
                settings.n = Some(n);
                let ring = Design::new(&settings)?.ring().clone();
                // Of a program core's primes, the deepest counts.
                let deepest = (0..ring.q().len()).min_by_key(|&it| ring.has_pairs(it)).unwrap_or(0);
                let mut product = Settings::default();
                (product.n, product.method) = (Some(n), Some(method));
                product.q = Some(if ring.has_pairs(deepest) {
                    ring.q().into()
                } else {
                    vec![ring.q()[deepest]]
                });
                product.twiddles = settings.twiddles;
                GraphCount::of(&Design::new(&product)?)
            } else {
                GraphCount::new(n, method)?
            };
            Ok([graph.ntt, graph.intt])
        };
        Ok(Comparison { n, counts: METHODS.iter().copied().map(count).collect::<Result<_>>()? })
    };
    let all = lengths.into_iter().map(compare).collect::<Result<Vec<_>>>()?;
    let rows = all.iter().flat_map(Comparison::json_rows).collect_vec();
    match format {
        Format { json: true, .. } => output::print_json([json!({"rows": rows})]),
        Format { csv: true, .. } => output::print_csv(&rows),
        _ => output::print(tables(&all).join("\n\n")),
    }
}

impl Comparison {
    /// The percentage of zero padding's multipliers that a method does without, to one decimal.
    fn saved(&self, method: usize, transform: usize, measure: Measure) -> Option<f64> {
        let [most, used] =
            [0, method].map(|method| measure(&self.counts[method][transform]) as f64);
        (most > 0.0).then(|| (1000.0 * (most - used) / most).round() / 10.0)
    }

    fn json_rows(&self) -> impl Iterator<Item = Value> {
        METHODS.iter().enumerate().map(|(method, name)| {
            let [ntt, intt] = [0, 1].map(|transform| {
                let savings = json!({
                    "saved_percent": self.saved(method, transform, ALL),
                    "nontrivial_saved_percent": self.saved(method, transform, NONTRIVIAL),
                });
                output::merged([transform_json(&self.counts[method][transform]), savings])
            });
            json!({"n": self.n, "method": name.to_string(), "ntt": ntt, "intt": intt})
        })
    }
}

fn tables(all: &[Comparison]) -> [String; 5] {
    let counts = |title, measure: Measure| {
        by_method(title, all, 0, &|one, method, transform| {
            measure(&one.counts[method][transform]).to_string()
        })
    };
    let savings = |title, measure| {
        by_method(title, all, 1, &|one, method, transform| {
            let saved = one.saved(method, transform, measure);
            saved.map_or("-".into(), |percent| format!("{percent:.1}"))
        })
    };
    [
        counts("Multipliers", ALL),
        counts("Multipliers, without those by 1", NONTRIVIAL),
        savings("Percent of zero-pad's multipliers saved", ALL),
        savings("Percent of zero-pad's multipliers saved, without those by 1", NONTRIVIAL),
        inverses(all),
    ]
}

/// A row for each n, and a column for each transform of the methods from `first` on.
fn by_method(
    title: &str,
    all: &[Comparison],
    first: usize,
    cell: &dyn Fn(&Comparison, usize, usize) -> String,
) -> String {
    let columns = (first..METHODS.len()).cartesian_product(0..2);
    let names = columns
        .clone()
        .map(|(method, transform)| format!("{}\n{}", METHODS[method], ["NTT", "INTT"][transform]));
    let row = |one: &Comparison| {
        let cells = columns.clone().map(|(method, transform)| cell(one, method, transform));
        [one.n.to_string()].into_iter().chain(cells).collect()
    };
    let header = ["\nn".to_string()].into_iter().chain(names).collect_vec();
    format!("{title}\n{}", output::table(&header, &all.iter().map(row).collect_vec()))
}

fn inverses(all: &[Comparison]) -> String {
    let labels = transform_figures(&all[0].counts[0][1]).map(|(_, label, _)| label);
    let rows = all.iter().flat_map(|one| {
        METHODS.iter().zip(&one.counts).rev().map(|(method, [_, intt])| {
            let counts = transform_figures(intt).map(|(_, _, count)| count.to_string());
            [one.n.to_string(), method.to_string()].into_iter().chain(counts).collect()
        })
    });
    let header = [&["n", "method"], &labels[..]].concat();
    format!("The inverse transforms\n{}", output::table(&header, &rows.collect_vec()))
}
