//! The area of a core, without building or synthesising it.
//!
//! `parts` follows the core's plan. It builds one sample of each kind of arithmetic unit, which
//! `logic` prices from its netlist. `fabric` holds what differs between FPGA families.

mod fabric;
mod logic;
mod parts;
#[cfg(test)]
mod tests;

use crate::{Design, pipeline::Pipeline};
use fabric::Fabric;
use std::{
    iter::Sum,
    ops::{Add, Mul},
};

/// The resources of a core, counted as in a report of synthesis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Estimate {
    pub lut: usize,
    pub ff: usize,
    pub dsp: usize,
    pub bram18: usize,
    /// Exact, as it comes from the plan.
    pub interval_cycles: u64,
}

impl Estimate {
    /// LUT + FF/2 + 100·DSP + 150·RAMB18.
    pub fn area(&self) -> f64 {
        (self.lut + 100 * self.dsp + 150 * self.bram18) as f64 + self.ff as f64 / 2.0
    }

    /// The area times the cycles that a frame takes.
    pub fn cost(&self) -> f64 {
        self.area() * self.interval_cycles as f64
    }
}

/// Keeps the samples that it has priced, so one should serve all the designs of a ring.
#[derive(Default)]
pub struct Estimator(parts::Samples);

impl Estimator {
    pub fn estimate(&mut self, design: &Design) -> Estimate {
        let plan = Pipeline::of(design);
        let area = parts::area(design, &plan, &mut self.0);
        Estimate {
            lut: area.luts.round() as usize,
            ff: area.flops.round() as usize,
            dsp: area.dsps.round() as usize,
            bram18: (area.blocks / Fabric(design.target()).blocks_in_18k()).ceil() as usize,
            interval_cycles: plan.interval as u64,
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Area {
    luts: f64,
    flops: f64,
    dsps: f64,
    /// The family's own blocks of RAM.
    blocks: f64,
}

impl Area {
    fn luts(luts: f64) -> Self {
        Self { luts, ..Self::default() }
    }

    fn flops(flops: f64) -> Self {
        Self { flops, ..Self::default() }
    }
}

impl Add for Area {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            luts: self.luts + other.luts,
            flops: self.flops + other.flops,
            dsps: self.dsps + other.dsps,
            blocks: self.blocks + other.blocks,
        }
    }
}

impl Mul<usize> for Area {
    type Output = Self;

    fn mul(self, times: usize) -> Self {
        let [luts, flops, dsps, blocks] =
            [self.luts, self.flops, self.dsps, self.blocks].map(|one| one * times as f64);
        Self { luts, flops, dsps, blocks }
    }
}

impl Sum for Area {
    fn sum<I: Iterator<Item = Self>>(areas: I) -> Self {
        areas.fold(Self::default(), Add::add)
    }
}
