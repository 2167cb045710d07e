//! The timing in nextpnr's JSON report.

use serde::Deserialize;
use std::collections::BTreeMap;

/// The slowest path from a register to a register.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CriticalPath {
    /// The cell where it starts.
    pub from: String,
    /// The cell where it ends.
    pub to: String,
    /// The nets on the way.
    pub nets: Vec<String>,
    /// The time in cells.
    pub logic_ns: f64,
    /// The time in wires.
    pub routing_ns: f64,
}

#[derive(Deserialize)]
pub(super) struct Report {
    fmax: BTreeMap<String, Clock>,
    critical_paths: Vec<ClockPair>,
}

#[derive(Deserialize)]
struct Clock {
    achieved: f64,
}

#[derive(Deserialize)]
struct ClockPair {
    from: String,
    to: String,
    path: Vec<Segment>,
}

#[derive(Deserialize)]
struct Segment {
    #[serde(rename = "type")]
    kind: String,
    delay: f64,
    net: Option<String>,
    to: Pin,
}

#[derive(Deserialize)]
struct Pin {
    cell: String,
}

impl Report {
    pub fn fmax_mhz(&self) -> Option<f64> {
        let slowest = self.fmax.values().map(|clock| clock.achieved).reduce(f64::min)?;
        Some((slowest * 100.0).round() / 100.0)
    }

    pub fn critical_path(&self) -> Option<CriticalPath> {
        let clocked = |pair: &&ClockPair| pair.from == pair.to && pair.from.starts_with("posedge");
        let path = &self.critical_paths.iter().find(clocked)?.path;
        let time = |routing: bool| {
            let segments = path.iter().filter(|segment| (segment.kind == "routing") == routing);
            (segments.map(|segment| segment.delay).sum::<f64>() * 100.0).round() / 100.0
        };
        Some(CriticalPath {
            from: path.first()?.to.cell.clone(),
            to: path.last()?.to.cell.clone(),
            nets: path.iter().filter_map(|segment| segment.net.clone()).collect(),
            logic_ns: time(false),
            routing_ns: time(true),
        })
    }
}
