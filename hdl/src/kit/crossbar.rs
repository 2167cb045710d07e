//! A choice among fixed lane orders.

use super::*;

/// Lanes in the order of route number `select`.
#[derive(LogicBlock)]
pub struct Crossbar {
    tag: Tag,
    pub select: Wire<In>,
    pub x: Vec<Wire<In>>,
    pub y: Vec<Wire<Out>>,
    route: Vec<LaneMap>,
}

impl Crossbar {
    /// Each route lists, for every output, its input.
    pub fn new(width: usize, routes: &[Vec<usize>]) -> Self {
        let lanes = routes[0].len();
        Self {
            tag: Tag::inline(),
            select: Wire::new(index_width(routes.len())),
            x: wires(lanes, width),
            y: wires(lanes, width),
            route: routes.iter().map(|route| LaneMap::new(lanes, width, route.clone())).collect(),
        }
    }
}

impl Logic for Crossbar {
    #[hdl_gen]
    fn update(&mut self) {
        for lane in 0..self.x.len() {
            for r in 0..self.route.len() {
                self.route[r].x[lane].next = self.x[lane].val();
            }
            self.y[lane].next = self.route[0].y[lane].val();
            for r in 1..self.route.len() {
                if self.select.val() == r {
                    self.y[lane].next = self.route[r].y[lane].val();
                }
            }
        }
    }
}
