//! The golden model. It shares no table, index map or reduction with the hardware.

pub(crate) mod field;
mod transform;

use crate::Frame;
use lcntt_hdl::{Core, Design, Method, Op, Order, tap::Checkpoint};
use std::sync::OnceLock;
use transform::{Transform, reverse};

/// What a core must compute.
pub struct Golden {
    design: Design,
    /// For each prime, once it is used.
    transforms: Vec<OnceLock<Transform>>,
    /// For each position at a port, its index in the in-place transform.
    input_places: Vec<usize>,
    output_places: Vec<usize>,
}

impl Golden {
    /// The model of `core`'s design. Only `--order native` takes anything from the circuit: the
    /// index maps that it declares.
    pub fn new(core: &Core) -> Self {
        let design = core.design();
        let maps = (design.order() == Order::Native)
            .then(|| (core.input_index_map(), core.output_index_map()));
        Self::with_maps(design, maps)
    }

    fn with_maps(design: &Design, maps: Option<(Vec<usize>, Vec<usize>)>) -> Self {
        let group = if design.ring().is_complete() { 1 } else { 2 };
        let places = |map: Option<Vec<usize>>, len: usize, is_spectrum: bool| {
            let map = map.unwrap_or_else(|| (0..len).collect());
            if !is_spectrum || design.order() == Order::BitReversed {
                return map;
            }
            map.iter().map(|k| reverse(k / group, len / group) * group + k % group).collect()
        };
        let (input_map, output_map) = maps.unzip();
        Self {
            design: design.clone(),
            transforms: design.ring().q().iter().map(|_| OnceLock::new()).collect(),
            input_places: places(input_map, design.input_len(), design.op() == Op::Intt),
            output_places: places(output_map, design.output_len(), design.op() == Op::Ntt),
        }
    }

    /// The output frame for `frame`, in port order.
    ///
    /// # Panics
    /// May panic on a frame that [`Stimulus::given`](crate::Stimulus::given) refuses.
    pub fn expected(&self, frame: &Frame) -> Vec<u64> {
        self.trace(frame, &mut |_, _, _| {})
    }

    /// As `expected`, showing `observe` each checkpoint, its operand and its values.
    #[doc(hidden)]
    pub fn trace(
        &self,
        frame: &Frame,
        observe: &mut dyn FnMut(Checkpoint, usize, &[u64]),
    ) -> Vec<u64> {
        let (op, method): (Op, Method) = (self.design.op(), self.design.method());
        let transform = self.transforms[frame.prime]
            .get_or_init(|| Transform::new(self.design.ring(), frame.prime, method));
        let mut values = self.in_place(&frame.a);
        if op != Op::Intt {
            transform.forward(&mut values, &mut |point, values| observe(point, 0, values));
        }
        if op == Op::Polymul {
            let mut b = self.in_place(&frame.b);
            transform.forward(&mut b, &mut |point, values| observe(point, 1, values));
            transform.multiply(&mut values, &b);
            observe(Checkpoint::Product, 0, &values);
        }
        if op != Op::Ntt {
            transform.inverse(&mut values, &mut |point, values| observe(point, 0, values));
        }
        self.output_places.iter().map(|&place| values[place]).collect()
    }

    fn in_place(&self, at_port: &[u64]) -> Vec<u64> {
        let mut values = vec![0; self.input_places.len()];
        self.input_places.iter().zip(at_port).for_each(|(&place, &value)| values[place] = value);
        values
    }
}
