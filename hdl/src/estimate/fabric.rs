//! What Yosys makes of logic and memories in each FPGA family.

use super::Area;
use crate::Target;

/// A way to use block RAM.
struct BlockShape {
    address_bits: usize,
    width: usize,
    /// The bits that share a write enable.
    byte: usize,
    /// The blocks that it takes, and Yosys's price for them.
    blocks: usize,
    price: usize,
}

#[derive(Clone, Copy)]
pub struct Fabric(pub Target);

impl Fabric {
    /// The LUTs for one bit that depends on `inputs` others.
    pub fn luts_for(self, inputs: f64) -> f64 {
        let lut_inputs = if self.0 == Target::Xc7 { 6.0 } else { 4.0 };
        ((inputs - 1.0).max(0.0) / (lut_inputs - 1.0)).ceil()
    }

    /// Whether a carry chain takes a LUT a bit even where an operand is constant.
    pub fn carries_in_luts(self) -> bool {
        self.0 != Target::Xc7
    }

    pub fn has_shift_registers(self) -> bool {
        self.0 == Target::Xc7
    }

    /// Whether Yosys moves a product's registers into its DSP block.
    pub fn has_dsp_registers(self) -> bool {
        self.0 != Target::Ecp5
    }

    pub fn blocks_in_18k(self) -> f64 {
        if self.0 == Target::Ice40 { 4.0 } else { 1.0 }
    }

    /// A multiplexer with `ways` inputs.
    pub fn choice(self, ways: usize, width: usize) -> Area {
        let per_lut = if self.0 == Target::Xc7 { 3.0 } else { 1.3 };
        Area::luts(width as f64 * ((ways - 1) as f64 / per_lut).ceil())
    }

    pub fn rom(self, depth: usize, width: usize, is_block: bool) -> Area {
        if is_block {
            return self.block_memory(depth, width, false);
        }
        let (words_in_lut, overhead) = if self.0 == Target::Xc7 { (64, 1.0) } else { (16, 1.5) };
        let per_bit = match depth {
            ..=2 => 0.0,
            _ if depth <= words_in_lut => 1.0,
            _ => overhead * depth as f64 / words_in_lut as f64,
        };
        // A shallow table has only so many different columns.
        let columns = if depth < 8 { width.min(1 << depth) } else { width };
        Area::luts(per_bit * columns as f64)
    }

    pub fn ram(self, depth: usize, width: usize, is_block: bool) -> Area {
        let (words, bits, luts) = match self.0 {
            _ if is_block => return self.block_memory(depth, width, true),
            Target::Xc7 if depth <= 32 => (32, 6, 4),
            Target::Xc7 => (64, 3, 4),
            Target::Ecp5 => (16, 4, 6),
            Target::Ice40 => {
                return Area::flops((depth * width) as f64) + self.choice(depth, width);
            }
        };
        let slices = depth.div_ceil(words);
        Area::luts((slices * width.div_ceil(bits) * luts) as f64) + self.choice(slices, width)
    }

    /// Yosys takes the shape with the lowest price, counting a half for each multiplexer input.
    fn block_memory(self, depth: usize, width: usize, is_written: bool) -> Area {
        let plans = self.block_shapes().into_iter().map(|shape| {
            let slices = depth.div_ceil(1 << shape.address_bits);
            // Slices can share a block, unless they would share a write enable too.
            let padded = if is_written { width.next_multiple_of(shape.byte) } else { width };
            let count = (slices * padded).div_ceil(shape.width);
            let decoder = if is_written && slices > 1 { slices } else { 0 };
            (2 * count * shape.price + (slices - 1) * width + decoder, count * shape.blocks, slices)
        });
        let (_, blocks, slices) = plans.min_by_key(|plan| plan.0).unwrap_or((0, 0, 1));
        Area { blocks: blocks as f64, ..self.choice(slices, width) }
    }

    fn block_shapes(self) -> Vec<BlockShape> {
        let family = |address_bits: usize, widths: &[usize], blocks, price| {
            let shapes = widths.iter().enumerate().map(|(halvings, &width)| BlockShape {
                address_bits: address_bits - halvings,
                width,
                byte: if width == 16 { 1 } else { width.min(9) },
                blocks,
                price,
            });
            shapes.collect::<Vec<_>>()
        };
        let families = match self.0 {
            Target::Xc7 => vec![
                family(14, &[1, 2, 4, 9, 18, 36], 1, 129),
                family(15, &[1, 2, 4, 9, 18, 36, 72], 2, 257),
                family(16, &[1], 4, 513),
            ],
            Target::Ecp5 => vec![family(14, &[1, 2, 4, 9, 18, 36], 1, 128)],
            Target::Ice40 => vec![family(11, &[2, 4, 8, 16], 1, 64)],
        };
        families.into_iter().flatten().collect()
    }

    /// `stages` registers in a row that are not reset.
    pub fn delay(self, width: usize, stages: usize) -> Area {
        if self.has_shift_registers() && stages >= 3 {
            Area::luts((width * stages.div_ceil(32)) as f64)
        } else {
            Area::flops((width * stages) as f64)
        }
    }
}
