//! The blocks of a planned [`Sum`].

use crate::kit::*;
use crate::plan::{Digit, Node, Source, Sum, Term};

/// addend ± x·y, where y is an input or, for a constant factor, the prime's index.
#[derive(LogicBlock)]
pub struct MultiplyAdd {
    tag: Tag,
    pub clock: Tick,
    pub x: Wire<In>,
    pub y: Wire<In>,
    pub addend: Wire<In>,
    pub result: Wire<Out>,
    addend_is_signed: Fixed<bool>,
    offset: Fixed,
    x_held: Reg,
    y_held: Reg,
    addend_held: Reg,
    term: Vec<Partial>,
    adder: Vec<Adder>,
    /// From the addend, then adders and terms in turn; to the result, then each adder's two inputs.
    tree: LaneMap,
}

impl MultiplyAdd {
    pub fn new(plan: &Sum, x_width: usize, y_width: usize) -> Self {
        let (mut term, mut adder, mut addend) = (vec![], vec![], None);
        let (mut places, mut sources) = (vec![], vec![]);
        for node in &plan.nodes {
            places.push(match node.source {
                Source::Addend => {
                    addend = Some(node);
                    0
                }
                Source::Term { term: ref planned, dropped } => {
                    term.push(Partial::new(planned, dropped, node, [x_width, y_width]));
                    2 * term.len()
                }
                Source::Adder { low, high } => {
                    adder.push(Adder::new(node, &plan.nodes[low], &plan.nodes[high], plan.width));
                    sources.extend([places[low], places[high]]);
                    2 * adder.len() - 1
                }
            });
        }
        let root = plan.nodes.len() - 1;
        sources.insert(0, places[root]);
        let (addend_width, addend_wait) = addend.map_or((0, 0), |node| (node.width, node.wait));
        Self {
            tag: Tag::inline(),
            clock: tick(),
            x: Wire::new(x_width),
            y: Wire::new(y_width),
            addend: Wire::new(addend_width),
            result: Wire::new(plan.width),
            addend_is_signed: option(addend.is_some_and(|node| node.span.is_signed())),
            offset: fixed(plan.nodes[root].offset),
            x_held: Reg::delay(x_width, plan.input_latency()),
            y_held: Reg::delay(y_width, plan.input_latency()),
            addend_held: Reg::delay(addend_width, addend_wait),
            tree: LaneMap::new(2 * term.len() + 1, plan.width, sources),
            term,
            adder,
        }
    }

    /// The same block as a module of its own.
    pub fn with_tag(self, tag: Tag) -> Self {
        Self { tag, ..self }
    }
}

impl Logic for MultiplyAdd {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, x_held, y_held, addend_held);
        self.x_held.d.next = self.x.val();
        self.y_held.d.next = self.y.val();
        self.addend_held.d.next = self.addend.val();
        self.tree.x[0].next = self.addend_held.q.val();
        if self.addend_is_signed.val() {
            self.tree.x[0].next = self.addend_held.q.to_signed_bits();
        }
        for i in 0..self.term.len() {
            self.term[i].clock.next = self.clock.val();
            self.term[i].x.next = self.x_held.q.val();
            self.term[i].y.next = self.y_held.q.val();
            self.tree.x[2 * i + 1].next = self.term[i].value.val();
            self.tree.x[2 * i + 2].next = self.term[i].value.val();
        }
        for i in 0..self.adder.len() {
            self.adder[i].clock.next = self.clock.val();
            self.adder[i].low.next = self.tree.y[2 * i + 1].val();
            self.adder[i].high.next = self.tree.y[2 * i + 2].val();
            self.tree.x[2 * i + 1].next = self.adder[i].value.val();
        }
        self.result.next = self.tree.y[0].val() << self.offset.val();
    }
}

/// Some bits of x times a digit of the other factor.
#[derive(LogicBlock)]
struct Partial {
    tag: Tag,
    clock: Tick,
    x: Wire<In>,
    y: Wire<In>,
    value: Wire<Out>,
    x_part: Wire<Local>,
    y_part: Wire<Local>,
    x_low: Fixed,
    y_low: Fixed,
    dropped: Fixed,
    is_table: Fixed<bool>,
    x_bits: Fixed,
    /// All zero if the digit is a part of y.
    digit: Lookup,
    /// By prime and then by `x_part`.
    multiple: Lookup,
    product: Reg,
    held: Reg,
}

impl Partial {
    fn new(term: &Term, dropped: usize, node: &Node, [x_width, y_width]: [usize; 2]) -> Self {
        let (y_bits, digits) = match &term.digit {
            Digit::Input(bits) => (bits.clone(), vec![0]),
            Digit::Constant(digits) => (0..0, digits.clone()),
        };
        let parts = if term.is_table() { 1 << term.x.len() } else { 1 };
        let multiples = digits.iter().flat_map(|digit| (0..parts).map(move |part| digit * part));
        Self {
            tag: Tag::inline(),
            clock: tick(),
            x: Wire::new(x_width),
            y: Wire::new(y_width),
            value: Wire::new(node.width),
            x_part: Wire::new(term.x.len()),
            y_part: Wire::new(y_bits.len()),
            x_low: fixed(term.x.start),
            y_low: fixed(y_bits.start),
            dropped: fixed(dropped),
            is_table: option(term.is_table()),
            x_bits: fixed(term.x.len()),
            multiple: Lookup::new(multiples),
            digit: Lookup::new(digits),
            product: Reg::delay(node.width + dropped, node.is_registered.into()),
            held: Reg::delay(node.width, node.wait),
        }
    }
}

impl Logic for Partial {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, product, held);
        self.x_part.next = self.x.val() >> self.x_low.val();
        self.y_part.next = self.y.val() >> self.y_low.val();
        self.digit.address.next = self.y.val();
        self.product.d.next = self.x_part.val() * (self.y_part.val() | self.digit.data.val());
        self.multiple.address.next = (self.y.val() << self.x_bits.val()) | self.x_part.val();
        if self.is_table.val() {
            self.product.d.next = self.multiple.data.val();
        }
        self.held.d.next = self.product.q.val() >> self.dropped.val();
        self.value.next = self.held.q.val();
    }
}

/// ±low ± high·2^distance, sign-extended.
#[derive(LogicBlock)]
struct Adder {
    tag: Tag,
    clock: Tick,
    low: Wire<In>,
    high: Wire<In>,
    value: Wire<Out>,
    /// The bits of `low` that `high` reaches, and a mask for the others.
    above: Wire<Local>,
    below: Fixed,
    distance: Fixed,
    subtracts_low: Fixed<bool>,
    subtracts_high: Fixed<bool>,
    is_signed: Fixed<bool>,
    sum: Reg,
}

impl Adder {
    fn new(node: &Node, low: &Node, high: &Node, bus_width: usize) -> Self {
        let distance = high.offset - low.offset;
        Self {
            tag: Tag::inline(),
            clock: tick(),
            low: Wire::new(bus_width),
            high: Wire::new(bus_width),
            value: Wire::new(bus_width),

            above: Wire::new(bus_width - distance),
            below: fixed(mask(distance)),
            distance: fixed(distance),
            subtracts_low: option(low.negative && !high.negative),
            subtracts_high: option(high.negative && !low.negative),
            is_signed: option(node.span.is_signed()),
            sum: Reg::delay(node.width, usize::from(node.is_registered) + node.wait),
        }
    }
}

impl Logic for Adder {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, sum);

        self.above.next = self.low.val() >> self.distance.val();
        if self.subtracts_low.val() {
            self.sum.d.next = (self.high.val() << self.distance.val()) - self.low.val();
        } else if self.subtracts_high.val() {
            self.sum.d.next = ((self.above.val() - self.high.val()) << self.distance.val())
                | (self.low.val() & self.below.val());
        } else {
            self.sum.d.next = ((self.above.val() + self.high.val()) << self.distance.val())
                | (self.low.val() & self.below.val());
        }
        self.value.next = self.sum.q.val();
        if self.is_signed.val() {
            self.value.next = self.sum.q.to_signed_bits();
        }
    }
}
