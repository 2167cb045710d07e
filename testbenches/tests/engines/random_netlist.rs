//! Seeded random circuits, with widths on both sides of each word boundary.

use itertools::Itertools;
use lcntt_circuit::mask;
use lcntt_circuit::netlist::{
    BinaryOp::{self, *},
    Contents, Expr, Instance, Memory, Module, Netlist, Port, Register, Signal, SignalId,
    SignalKind,
};
use rand::{Rng, SeedableRng, seq::SliceRandom};
use rand_chacha::ChaCha8Rng;

const WIDTHS: [usize; 14] = [1, 1, 2, 3, 8, 31, 32, 33, 63, 64, 65, 96, 127, 128];
/// A module's first inputs come from the top's through logic alone.
const DEFINED_INPUTS: usize = 2;
const KEEP_WIDTH: [BinaryOp; 6] = [Add, Sub, Mul, And, Or, Xor];

/// A value of `width` bits, often one at which carries and comparisons turn.
pub fn random_value(rng: &mut impl Rng, width: usize) -> u128 {
    mask(width)
        & match rng.gen_range(0..10) {
            0 => 0,
            1 => u128::MAX,
            2 => 1 << rng.gen_range(0..width),
            3 => mask(rng.gen_range(1..=width)),
            4 => rng.gen_range(0..130),
            _ => rng.r#gen(),
        }
}

/// Three modules, the top of `size` parts. Unless it `strays`, the circuit keeps to what Verilog
/// simulators agree on: no address is beyond its memory, and no enable, address or select is X.
pub fn random_netlist(seed: u64, size: usize, strays: bool) -> Netlist {
    let (mut rng, mut modules) = (ChaCha8Rng::seed_from_u64(seed), vec![]);
    for size in [size / 4, size / 2, size] {
        let module =
            Module { name: "random".into(), summary: "Random.".into(), ..Module::default() };
        let maker = Maker {
            rng: &mut rng,
            earlier: &modules,
            module,
            enables: vec![],
            strays,
            is_cautious: false,
        };
        modules.push(maker.make(size));
    }
    let signals = modules[modules.len() - 1].signals.iter().enumerate();
    let ports =
        signals.filter(|(_, signal)| signal.kind != SignalKind::Internal).map(|(id, signal)| {
            let slot_bits = signal.width.next_multiple_of(if id % 2 == 0 { 8 } else { 1 });
            Port { name: format!("port_{id}"), kind: signal.kind, lanes: vec![id], slot_bits }
        });
    Netlist { ports: ports.collect(), modules }
}

/// Cut, or extended with zeros.
fn resize(of: Expr, width: usize) -> Expr {
    match of.width() {
        has if has == width => of,
        has if has > width => Expr::Slice { of: of.into(), low: 0, width },
        has => Expr::Concat(vec![of, Expr::Const { value: 0, width: width - has }]),
    }
}

/// Logic reads only the signals before it, so only registers close loops.
struct Maker<'a> {
    rng: &'a mut ChaCha8Rng,
    earlier: &'a [Module],
    module: Module,
    /// Few, since registers are moved and merged only under one enable.
    enables: Vec<Expr>,
    strays: bool,
    /// Whether only the defined inputs may be read.
    is_cautious: bool,
}

impl Maker<'_> {
    fn make(mut self, size: usize) -> Module {
        for _ in 0..4 {
            let width = self.width();
            self.signal(width, SignalKind::Input);
        }
        self.enables = vec![Expr::Const { value: 1, width: 1 }, self.control(1)];
        for _ in 0..size {
            match self.rng.gen_range(0..20) {
                0 => self.memories(),
                1 if !self.earlier.is_empty() => self.instance(),
                2..9 => self.register(),
                9..12 => self.assign(SignalKind::Output),
                _ => self.assign(SignalKind::Internal),
            }
        }
        self.assign(SignalKind::Output);
        for index in 0..self.module.registers.len() {
            if self.rng.gen_ratio(1, 6) {
                self.module.registers[index].d =
                    self.expr(self.module.registers[index].d.width(), 2);
            }
        }
        self.module
    }

    fn width(&mut self) -> usize {
        *WIDTHS.choose(self.rng).unwrap()
    }

    fn signal(&mut self, width: usize, kind: SignalKind) -> SignalId {
        let id = self.module.signals.len();
        self.module.signals.push(Signal::new(&format!("s{id}"), width, kind));
        id
    }

    fn assign(&mut self, kind: SignalKind) {
        let width = self.width();
        let (value, id) = (self.expr(width, 3), self.signal(width, kind));
        self.module.assigns.push((id, value));
    }

    fn control(&mut self, width: usize) -> Expr {
        let was_cautious = std::mem::replace(&mut self.is_cautious, !self.strays);
        let value = self.expr(width, 1);
        self.is_cautious = was_cautious;
        value
    }

    fn enable(&mut self) -> Expr {
        match self.rng.gen_range(0..8) {
            0 => self.control(1),
            choice => self.enables[usize::from(choice > 2)].clone(),
        }
    }

    fn register(&mut self) {
        let width = self.width();
        let (mut d, enable) = (self.expr(width, 2), self.enable());
        // The work for such a choice may be skipped.
        if self.rng.gen_ratio(1, 4) {
            let (select, mut arms) = (self.enable().into(), [d, self.expr(width, 0)]);
            arms.shuffle(self.rng);
            let [high, low] = arms.map(Box::new);
            d = Expr::Mux { select, high, low };
        }
        let stages = *[1, 1, 1, 2, 3, 9].choose(self.rng).unwrap();
        let reset = self.rng.gen_ratio(1, 5).then(|| random_value(self.rng, width));
        for _ in 0..if self.rng.gen_ratio(1, 6) { 2 } else { 1 } {
            let (q, d, enable) =
                (self.signal(width, SignalKind::Internal), d.clone(), enable.clone());
            self.module.registers.push(Register { q, d, stages, enable, reset, replica: false });
        }
    }

    fn address(&mut self, depth: usize) -> Expr {
        let width = depth.next_power_of_two().ilog2() as usize;
        let (address, last) =
            (self.control(width), Expr::Const { value: depth as u128 - 1, width });
        if self.strays {
            return address;
        }
        let select = Box::new(Expr::Binary(Less, address.clone().into(), last.clone().into()));
        Expr::Mux { select, high: address.into(), low: last.into() }
    }

    /// Those with one read address may be packed into one word.
    fn memories(&mut self) {
        let depth = self.rng.gen_range(2..10);
        let read_address = self.address(depth);
        (0..self.rng.gen_range(1..4)).for_each(|_| self.memory(depth, read_address.clone()));
    }

    fn memory(&mut self, depth: usize, read_address: Expr) {
        let (width, lanes) = (self.width(), self.rng.gen_range(1..4));
        let contents = if self.rng.r#gen() {
            Contents::Rom((0..depth * lanes).map(|_| random_value(self.rng, width)).collect())
        } else {
            let data = (0..lanes).map(|_| self.expr(width, 1)).collect();
            Contents::Ram { enable: self.enable(), address: self.address(depth), data }
        };
        let memory = Memory {
            labels: vec![],
            name: format!("m{}", self.module.memories.len()),
            depth,
            read_address,
            read_enable: self.rng.gen_bool(0.6).then(|| self.enable()),
            read_data: (0..lanes).map(|_| self.signal(width, SignalKind::Internal)).collect(),
            contents,
            block_ram: false,
            lut_ram: false,
        };
        self.module.memories.push(memory);
    }

    fn instance(&mut self) {
        let (module, earlier) = (self.rng.gen_range(0..self.earlier.len()), self.earlier);
        let ports =
            |kind| earlier[module].signals.iter().enumerate().filter(move |(_, s)| s.kind == kind);
        let inputs = ports(SignalKind::Input)
            .map(|(id, s)| {
                (
                    id,
                    if id < DEFINED_INPUTS { self.control(s.width) } else { self.expr(s.width, 1) },
                )
            })
            .collect();
        let outputs = ports(SignalKind::Output)
            .map(|(id, s)| (id, self.signal(s.width, SignalKind::Internal)));
        let outputs = outputs.collect();
        let name = format!("i{}", self.module.instances.len());
        self.module.instances.push(Instance { name, note: String::new(), module, inputs, outputs });
    }

    /// A signal, often a recent one, cut or extended to `width`.
    fn leaf(&mut self, width: usize) -> Expr {
        let count = if self.is_cautious { DEFINED_INPUTS } else { self.module.signals.len() };
        let first = if self.rng.r#gen() { count.saturating_sub(4) } else { 0 };
        let id = self.rng.gen_range(first..count);
        self.fit(Expr::Signal { id, width: self.module.signals[id].width }, width)
    }

    fn fit(&mut self, of: Expr, width: usize) -> Expr {
        match of.width() {
            has if has == width => of,
            has if has > width => {
                let low = if self.rng.r#gen() { 0 } else { self.rng.gen_range(0..=has - width) };
                Expr::Slice { of: of.into(), low, width }
            }
            _ if self.rng.gen_ratio(1, 4) => Expr::SignExtend { of: of.into(), width },
            _ => resize(of, width),
        }
    }

    /// A sum or a product in which x is cut in two, as the compiler joins them. The upper piece
    /// is sometimes a bit out of place, or too narrow.
    fn pieces(&mut self, x_width: usize, width: usize) -> Expr {
        let (x, cut) = (self.leaf(x_width), self.rng.gen_range(1..x_width));
        let (y, op) = (self.leaf(x_width), *[Add, Sub, Mul].choose(self.rng).unwrap());
        let [lower, upper] = [(0, cut), (cut, x_width - cut)].map(|(low, width)| Expr::Slice {
            of: x.clone().into(),
            low,
            width,
        });
        let binary = |op, x: Expr, y: Expr, width| {
            Expr::Binary(op, resize(x, width).into(), resize(y, width).into())
        };
        let place = (cut + usize::from(self.rng.gen_ratio(1, 5))).min(127);
        let room = self.rng.gen_range(1..=128 - place).min(width);
        let upper = binary(op, upper, y.clone(), room);
        if op != Mul {
            return Expr::Concat(vec![resize(lower, place), upper]);
        }
        let upper = Expr::Concat(vec![Expr::Const { value: 0, width: place }, upper]);
        binary(Add, binary(Mul, lower, y, width), upper, width)
    }

    fn parity(&mut self, width: usize) -> Expr {
        let of = Box::new(self.leaf(width));
        let bit = |_| Expr::Slice { of: of.clone(), low: self.rng.gen_range(0..width), width: 1 };
        (0..4).map(bit).reduce(|x, y| Expr::Binary(Xor, x.into(), y.into())).unwrap()
    }

    fn expr(&mut self, width: usize, depth: usize) -> Expr {
        let Some(below) = depth.checked_sub(1) else {
            return match self.rng.gen_ratio(1, 5) {
                true => Expr::Const { value: random_value(self.rng, width), width },
                false => self.leaf(width),
            };
        };
        let (other, choice) = (self.width(), self.rng.gen_range(0..17));
        let operand = |maker: &mut Self, width| {
            let depth = maker.rng.gen_range(0..=below);
            Box::new(maker.expr(width, depth))
        };
        let value = match choice {
            0..6 => Expr::Binary(KEEP_WIDTH[choice], operand(self, width), operand(self, width)),
            6 | 7 => {
                let amount = *[1, 3, 5, 6, 7, 8, other].choose(self.rng).unwrap();
                Expr::Binary(
                    [ShiftLeft, ShiftRight][choice - 6],
                    operand(self, width),
                    operand(self, amount),
                )
            }
            8 | 9 => {
                Expr::Binary([Equal, Less][choice - 8], operand(self, other), operand(self, other))
            }
            10 => Expr::Not(operand(self, width)),
            11 => {
                let select = if self.strays { operand(self, 1) } else { self.control(1).into() };
                let [high, low] = [(); 2].map(|()| operand(self, width));
                Expr::Mux { select, high, low }
            }
            12 if width > 1 => {
                let low = self.rng.gen_range(1..width);
                Expr::Concat(
                    [low, width - low].map(|width| *operand(self, width)).into_iter().collect_vec(),
                )
            }
            13 | 14 if other > 1 => self.pieces(other, width),
            15 => self.parity(other),
            _ => *operand(self, other),
        };
        self.fit(value, width)
    }
}
