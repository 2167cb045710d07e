//! `lcntt params`.

use super::twiddles;
use crate::{
    design::values,
    failure::{Result, refuse},
    output::{self, counted, decimal},
};
use itertools::{Itertools, izip};
use lcntt_hdl::{
    CheapestPrimes, Design, Order, Preset, PricedPrimes, Ring, Settings, Target, Twiddles, Wrap,
};
use serde_json::json;

/// Finding the smallest root takes n multiplications for each.
const MOST_PRIMES: usize = 1000;

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("job").args(["bits", "twiddles", "q", "preset"]).multiple(true))]
pub struct Flags {
    /// Coefficients in a polynomial: a power of two from 2 to 1048576
    #[arg(long, value_parser = values::size, requires = "job")]
    n: Option<usize>,
    /// The width of the primes, up to 64
    #[arg(long, value_name = "W", value_parser = values::size, requires = "n")]
    bits: Option<usize>,
    /// How many primes to list, the largest or the cheapest first
    #[arg(long, value_name = "K", value_parser = values::positive, requires = "bits")]
    #[arg(default_value_t = 5, conflicts_with_all = ["q", "preset"])]
    count: usize,
    /// List the primes with the smallest modular multipliers, and a basis that shares one
    #[arg(long, requires = "bits", conflicts_with_all = ["q", "preset"])]
    cheapest: bool,
    /// The FPGA family that --cheapest estimates for [default: xc7]
    #[arg(long, value_parser = values::one_of(Target::ALL), ignore_case = true, requires = "cheapest")]
    #[arg(conflicts_with_all = ["q", "preset"])]
    target: Option<Target>,
    /// Primes and roots for x^n+1, or for x^n-1 [default: negacyclic]
    #[arg(long, value_parser = values::one_of(Wrap::ALL), ignore_case = true, requires = "job")]
    wrap: Option<Wrap>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    table: TableFlags,
}

#[derive(clap::Args)]
#[command(next_help_heading = "The roots or twiddles of one ring")]
struct TableFlags {
    /// Print its twiddles and their inverses, and not just its primes and roots
    #[arg(long, conflicts_with_all = ["bits", "count", "cheapest", "target"])]
    twiddles: bool,
    /// The ring's prime, or several with commas
    #[arg(long, value_parser = values::number, value_delimiter = ',')]
    #[arg(conflicts_with = "bits")]
    q: Option<Vec<u64>>,
    /// A well-known ring, in place of --n and --q
    #[arg(long, value_parser = values::one_of(Preset::ALL), ignore_case = true)]
    #[arg(conflicts_with = "bits")]
    preset: Option<Preset>,
    /// A primitive 2n-th root of unity for each prime [default: the smallest]
    #[arg(long, value_parser = values::number, value_delimiter = ',', requires = "job")]
    #[arg(conflicts_with = "bits")]
    psi: Option<Vec<u64>>,
    /// For --wrap cyclic, a primitive n-th root for each prime [default: the smallest]
    #[arg(long, value_name = "W", value_parser = values::number, value_delimiter = ',', requires = "job")]
    #[arg(conflicts_with = "bits")]
    omega: Option<Vec<u64>>,
    /// The order of the exponents [default: natural, or the preset's]
    #[arg(long, value_parser = values::one_of(&[Order::Natural, Order::BitReversed]))]
    #[arg(ignore_case = true, requires = "twiddles")]
    #[arg(conflicts_with = "bits")]
    order: Option<Order>,
}

impl Flags {
    pub fn run(self) -> Result<()> {
        match self.n.zip(self.bits) {
            Some((n, bits)) => self.primes(n, bits),
            None if self.table.twiddles
                || self.table.q.is_some()
                || self.table.preset.is_some() =>
            {
                self.ring()
            }
            None => self.presets(),
        }
    }

    fn ring(self) -> Result<()> {
        let TableFlags { q, preset, psi, omega, order, twiddles } = self.table;
        let mut settings = Settings::default();
        (settings.n, settings.q, settings.preset) = (self.n, q, preset);
        (settings.wrap, settings.psi, settings.omega) = (self.wrap, psi, omega);
        // So that every n is taken.
        settings.twiddles = Some(Twiddles::Generated);
        let design = Design::new(&settings)?;
        if design.a_bits().is_some() {
            refuse!(
                "a power of two has no twiddles; give as --q the inner prime that `lcntt count` reports for the core"
            );
        }
        if twiddles {
            return twiddles::run(&design, order.unwrap_or(design.order()), self.json);
        }
        let (ring, root) = (design.ring(), design.ring().wrap().root_name());
        let primes = izip!(decimal(ring.q()), decimal(ring.psi()));
        if self.json {
            let primes = primes.map(|(q, psi)| json!({"q": q, root: psi})).collect_vec();
            return output::print_json([json!({"n": ring.n(), "primes": primes})]);
        }
        output::print(output::table(
            &["q", root],
            &primes.map(|(q, psi)| vec![q, psi]).collect_vec(),
        ))
    }

    fn primes(&self, n: usize, bits: usize) -> Result<()> {
        let wrap = self.wrap.unwrap_or_default();
        let cheapest = match self.cheapest {
            true if wrap == Wrap::Cyclic => refuse!(
                "--cheapest lists primes that are 1 modulo 2n, which serve either wrap; drop --wrap cyclic"
            ),
            true => {
                Some(CheapestPrimes::find(n, bits, self.count, self.target.unwrap_or_default())?)
            }
            false if self.count > MOST_PRIMES => {
                refuse!(
                    "--count {} is above the limit; --count {MOST_PRIMES} would work",
                    self.count
                )
            }
            false => None,
        };
        let primes = match &cheapest {
            Some(cheapest) => cheapest.alone.iter().map(|it| it.q[0]).collect(),
            None => wrap.find_primes(n, bits, self.count)?,
        };
        let rings: Vec<_> =
            primes.iter().map(|&q| Ring::with_wrap(n, &[q], wrap, None)).try_collect()?;
        let area = |index: usize| cheapest.as_ref().map(|it| it.alone[index].resources.area());
        let listed =
            rings.iter().enumerate().map(|(index, ring)| (ring.q()[0], ring.psi()[0], area(index)));
        if primes.len() < self.count {
            let found = counted(primes.len(), "prime");
            output::note(format_args!("note: n = {n} has only {found} of {bits} bits"));
        }
        if self.json {
            let primes = listed.map(|(q, psi, area)| {
                let keys = json!({"q": q.to_string(), wrap.root_name(): psi.to_string()});
                output::merged([keys].into_iter().chain(area.map(|area| json!({"area": area}))))
            });
            let basis =
                |it: &PricedPrimes| json!({"q": decimal(&it.q), "area": it.resources.area()});
            let bases = cheapest
                .iter()
                .map(|it| json!({"basis": basis(&it.basis), "largest": basis(&it.largest)}));
            let keys = json!({"n": n, "bits": bits, "primes": primes.collect_vec()});
            return output::print_json([keys].into_iter().chain(bases));
        }
        let rows = listed.map(|(q, psi, area)| {
            let cells = [q.to_string(), format!("{q:#x}"), psi.to_string()];
            cells.into_iter().chain(area.map(|area| format!("{area:.0}"))).collect()
        });
        let root = format!("smallest {}", wrap.root_name());
        let headings =
            &["q", "q in hex", &root, "multiplier's area"][..3 + usize::from(self.cheapest)];
        output::print(output::table(headings, &rows.collect_vec()))?;
        let Some(CheapestPrimes { basis, largest, .. }) = cheapest else { return Ok(()) };
        let [area, usual] = [&basis, &largest].map(|it| it.resources.area());
        output::print(format!(
            "\nAreas are estimates, in LUTs. The cheapest basis of {} has one multiplier of {area:.0}, against {usual:.0} \
             for the largest:\n  --q {}",
            counted(basis.q.len(), "prime"),
            basis.q.iter().map(|q| format!("{q:#x}")).join(",")
        ))
    }

    fn presets(&self) -> Result<()> {
        let ring = |&preset: &Preset| {
            let mut settings = Settings::default();
            settings.preset = Some(preset);
            Design::new(&settings).map(|design| design.ring().clone())
        };
        let rings: Vec<_> = Preset::ALL.iter().map(ring).try_collect()?;
        let presets = izip!(Preset::ALL, &rings);
        if self.json {
            let presets = presets.map(|(preset, ring)| {
                json!({
                    "name": preset.to_string(),
                    "n": ring.n(),
                    "q": decimal(ring.q()),
                    "psi": decimal(ring.psi()),
                    "order": preset.order().to_string(),
                })
            });
            return output::print_json([json!({"presets": presets.collect_vec()})]);
        }
        let rows = presets.map(|(preset, ring)| {
            let [q, psi] = [ring.q(), ring.psi()].map(|values| values.iter().join("\n"));
            vec![preset.to_string(), ring.n().to_string(), q, psi, preset.order().to_string()]
        });
        output::print(output::table(&["preset", "n", "q", "psi", "order"], &rows.collect_vec()))?;
        output::print(
            "\n3329 has no 2n-th root of unity, so its psi is an n-th one. ml-kem-dsa is a program core.",
        )
    }
}
