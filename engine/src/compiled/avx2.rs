//! From instructions on vectors to x86-64 code with AVX2. Cranelift has no vectors this wide.

use super::{
    lanes::{Instruction, LaneOp, Vector},
    state::Slot,
};

const REGISTERS: usize = 16;
/// The two arguments, rdi and rsi.
const WINDOW: u8 = 7;
const SCRATCH: u8 = 6;
const VZEROUPPER_AND_RET: [u8; 4] = [0xc5, 0xf8, 0x77, 0xc3];

/// The opcode map, and the opcode. All have the prefix 66.
type Opcode = (u8, u8);
const LOAD: Opcode = (1, 0x10);
const STORE: Opcode = (1, 0x11);
/// Its register field is 6 for a left shift, and 2 for a right one.
const SHIFT: Opcode = (1, 0x73);
const BLEND: Opcode = (3, 0x4b);

fn opcode(op: LaneOp) -> Opcode {
    match op {
        LaneOp::Add => (1, 0xd4),
        LaneOp::Sub => (1, 0xfb),
        LaneOp::MulHalves => (1, 0xf4),
        LaneOp::And => (1, 0xdb),
        LaneOp::AndNot => (1, 0xdf),
        LaneOp::Or => (1, 0xeb),
        LaneOp::Xor => (1, 0xef),
        LaneOp::Equal => (2, 0x29),
        LaneOp::SignedGreater => (2, 0x37),
    }
}

pub(super) fn is_available() -> bool {
    #[cfg(all(target_arch = "x86_64", unix))]
    return is_x86_feature_detected!("avx2");
    #[cfg(not(all(target_arch = "x86_64", unix)))]
    false
}

/// A function that takes the start of the window and the slots, to which it adds its own.
pub(super) fn assemble(code: &[Instruction], order: &[Vector], slots: &mut Vec<Slot>) -> Vec<u8> {
    let mut uses = vec![vec![]; code.len()];
    for (time, &at) in order.iter().enumerate().rev() {
        code[at].operands().for_each(|operand| uses[operand].push(time));
    }
    let mut assembler = Assembler {
        code,
        time: 0,
        bytes: vec![],
        held: [None; REGISTERS],
        homes: vec![None; code.len()],
        uses,
        slots,
        free_slots: vec![],
    };
    for &at in order {
        assembler.instruction(at);
        assembler.time += 1;
    }
    assembler.bytes.extend(VZEROUPPER_AND_RET);
    assembler.bytes
}

#[derive(Clone, Copy)]
enum Place {
    Register(u8),
    /// A base register, and an offset in bytes.
    Memory(u8, usize),
}

struct Assembler<'a> {
    code: &'a [Instruction],
    /// How many instructions are done.
    time: usize,
    bytes: Vec<u8>,
    /// What each register holds.
    held: [Option<Vector>; REGISTERS],
    /// Where each vector is in memory, if it is.
    homes: Vec<Option<Place>>,
    /// The times at which each vector will still be read, the next one last.
    uses: Vec<Vec<usize>>,
    slots: &'a mut Vec<Slot>,
    free_slots: Vec<Place>,
}

impl Assembler<'_> {
    fn instruction(&mut self, at: Vector) {
        let instruction = self.code[at];
        // Only the last source of an instruction may be in memory.
        let (opcode, first, last, immediate) = match instruction {
            Instruction::Const(value) => return self.homes[at] = Some(self.new_slot(value)),
            Instruction::Load(word) => {
                return self.homes[at] = Some(Place::Memory(WINDOW, 8 * word));
            }
            Instruction::Store(word, x) => {
                let x = self.register(x);
                self.encode(STORE, x, 0, Place::Memory(WINDOW, 8 * word));
                return self.release(at);
            }
            Instruction::Shl(x, amount) | Instruction::Shr(x, amount) => {
                (SHIFT, 0, Place::Register(self.register(x)), Some(amount))
            }
            Instruction::Binary(op, x, y) => (opcode(op), self.register(x), self.place(y), None),
            Instruction::Blend(sign, high, low) => {
                let (sign, low) = (self.register(sign), self.register(low));
                (BLEND, low, self.place(high), Some(sign << 4))
            }
        };
        let result = self.result_register(at);
        match instruction {
            Instruction::Shl(..) => self.encode(opcode, 6, result, last),
            Instruction::Shr(..) => self.encode(opcode, 2, result, last),
            _ => self.encode(opcode, result, first, last),
        }
        self.bytes.extend(immediate);
    }

    /// It may be that of an operand which is not read again. A spill for it comes first, so that it
    /// cannot take the slot of such an operand.
    fn result_register(&mut self, at: Vector) -> u8 {
        let is_last_use =
            |held: &Option<Vector>| held.is_some_and(|it| self.uses[it][0] == self.time);
        let reused = self.held.iter().position(is_last_use);
        let register = reused.unwrap_or_else(|| self.vacate());
        self.release(at);
        self.held[register] = Some(at);
        register as u8
    }

    /// Frees the registers and the slots of the operands that are not read again.
    fn release(&mut self, at: Vector) {
        for operand in self.code[at].operands() {
            self.uses[operand].pop();
            if self.uses[operand].is_empty() {
                self.held.iter_mut().for_each(|held| _ = held.take_if(|it| *it == operand));
                let is_result = self.code[operand].operands().next().is_some();
                self.free_slots.extend(self.homes[operand].filter(|_| is_result));
            }
        }
    }

    fn place(&self, vector: Vector) -> Place {
        let register = self.held.iter().position(|&held| held == Some(vector));
        let register = register.map(|register| Place::Register(register as u8));
        register.or(self.homes[vector]).expect("a vector is kept until its last use")
    }

    fn register(&mut self, vector: Vector) -> u8 {
        let home = self.place(vector);
        if let Place::Register(register) = home {
            return register;
        }
        let register = self.vacate();
        self.encode(LOAD, register as u8, 0, home);
        self.held[register] = Some(vector);
        register as u8
    }

    /// A free register, or else the one that is read latest, once its vector is in memory.
    fn vacate(&mut self) -> usize {
        let next_use = |held: Option<Vector>| held.and_then(|it| self.uses[it].last().copied());
        let register = (0..REGISTERS)
            .min_by_key(|&register| next_use(self.held[register]).map(std::cmp::Reverse))
            .unwrap_or(0);
        if let Some(vector) = self.held[register].take().filter(|&it| self.homes[it].is_none()) {
            let slot = self.free_slots.pop().unwrap_or_else(|| self.new_slot(0));
            self.encode(STORE, register as u8, 0, slot);
            self.homes[vector] = Some(slot);
        }
        register
    }

    fn new_slot(&mut self, value: u64) -> Place {
        self.slots.push(Slot::new(value));
        Place::Memory(SCRATCH, size_of::<Slot>() * (self.slots.len() - 1))
    }

    /// A 256-bit instruction in the three-byte VEX form. `extra` is the register in its prefix.
    fn encode(&mut self, (map, opcode): Opcode, register: u8, extra: u8, last: Place) {
        let (mode, base, offset) = match last {
            Place::Register(register) => (0xc0, register, None),
            Place::Memory(base, offset) => (0x80, base, Some(offset as u32)),
        };
        let upper_bits = (register >> 3) << 7 | (base >> 3) << 5;
        self.bytes.extend([0xc4, !upper_bits & 0xe0 | map, (!extra & 15) << 3 | 0b101, opcode]);
        self.bytes.push(mode | (register & 7) << 3 | base & 7);
        self.bytes.extend(offset.into_iter().flat_map(u32::to_le_bytes));
    }
}
