//! From scheduled steps to native functions, through Cranelift.

use super::{
    defer::EDGES,
    graph::{Id, Node, Op},
    state::{ArrayPlace, Layout},
    steps::{Guard, Step},
};
use crate::error::Error;
use cranelift_codegen::{
    cursor::{Cursor, FuncCursor},
    ir::{
        AbiParam, Block, InstBuilder, MemFlagsData, Value,
        condcodes::IntCC,
        types::{I32, I64},
    },
};
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{Module, default_libcall_names};
use rustc_hash::FxHashMap;
use std::{
    iter::repeat,
    sync::atomic::{AtomicBool, Ordering},
};

/// The steps in one function. Register allocation takes more than linear time.
const STEPS_PER_FUNCTION: usize = 2000;

/// A leaf keeps its register for this many steps after a use.
const LEAF_STEPS: usize = 16;

/// Takes the state, the input words and the words to fill.
pub(super) type Function = unsafe extern "C" fn(*mut u64, *const u64, *mut u64);

/// Owns the memory of the functions that it compiles.
pub(super) struct Jit(Option<JITModule>);

// SAFETY: nothing can be done with a shared reference to it.
unsafe impl Sync for Jit {}

impl Drop for Jit {
    fn drop(&mut self) {
        if let Some(module) = self.0.take() {
            // SAFETY: the functions are kept only beside their `Jit`, and are not running.
            unsafe { module.free_memory() }
        }
    }
}

fn failure(cause: impl std::fmt::Display) -> Error {
    Error::Engine(format!("cannot compile the circuit for this machine: {cause}"))
}

impl Jit {
    pub fn new() -> Result<Self, Error> {
        if usize::BITS != 64 || cranelift_native::builder().is_err() {
            return Err(failure("its processor is not supported; use --engine verilator"));
        }
        // The graph is simplified already, and Cranelift's optimiser would undo the schedule.
        let flags = [("opt_level", "none"), ("enable_verifier", "false"), ("unwind_info", "false")];
        let builder = JITBuilder::with_flags(&flags, default_libcall_names()).map_err(failure)?;
        Ok(Self(Some(JITModule::new(builder))))
    }

    /// Makes a function of machine code, and gives its address.
    pub fn load(&mut self, code: &[u8]) -> Result<usize, Error> {
        let module = self.0.as_mut().expect("the module stays until the drop");
        let id = module.declare_anonymous_function(&module.make_signature()).map_err(failure)?;
        module.define_function_bytes(id, 16, code, &[]).map_err(failure)?;
        module.finalize_definitions().map_err(failure)?;
        Ok(module.get_finalized_function(id) as usize)
    }

    /// Functions that do `steps` when they are called in order.
    pub fn compile(
        &mut self,
        nodes: &[Node],
        steps: &[Step],
        layout: &mut Layout,
        cancel: &AtomicBool,
    ) -> Result<Vec<Function>, Error> {
        let module = self.0.as_mut().expect("the module stays until the drop");
        let handed_on = hand_over(nodes, steps, layout);
        if i32::try_from(layout.bytes()).is_err() {
            return Err(failure("its state is over 2 GB; use --engine verilator"));
        }
        let (mut context, mut ids) = (module.make_context(), vec![]);
        for steps in functions(steps) {
            if cancel.load(Ordering::Relaxed) {
                return Err(Error::Cancelled);
            }
            let function = &mut context.func;
            function.signature.params = vec![AbiParam::new(I64); 3];
            let block = function.dfg.make_block();
            let [state, inputs, outputs] =
                [(); 3].map(|()| function.dfg.append_block_param(block, I64));
            function.layout.append_block(block);
            let mut emitter = Emitter {
                cursor: FuncCursor::new(function).at_bottom(block),
                function: ids.len(),
                nodes,
                layout,
                handed_on: &handed_on,
                values: FxHashMap::default(),
                leaves: FxHashMap::default(),
                steps: 0,
                comparisons: FxHashMap::default(),
                rows: FxHashMap::default(),
                windows: FxHashMap::default(),
                skipped_to: None,
                state,
                inputs,
                outputs,
            };
            steps.iter().for_each(|&step| emitter.step(step));
            emitter.cursor.ins().return_(&[]);
            let id = module.declare_anonymous_function(&context.func.signature).map_err(failure)?;
            module.define_function(id, &mut context).map_err(failure)?;
            module.clear_context(&mut context);
            ids.push(id);
        }
        module.finalize_definitions().map_err(failure)?;
        let code = ids.into_iter().map(|id| module.get_finalized_function(id));
        // SAFETY: each was defined above with three pointers, no result and the C convention.
        Ok(code.map(|code| unsafe { std::mem::transmute::<*const u8, Function>(code) }).collect())
    }
}

/// The steps of each function.
fn functions(steps: &[Step]) -> impl Iterator<Item = &[Step]> {
    let (mut count, mut is_guarded) = (0, false);
    steps.split_inclusive(move |step| {
        is_guarded ^= matches!(step, Step::When(_) | Step::End);
        count += 1;
        let is_last = count >= STEPS_PER_FUNCTION && !is_guarded;
        count *= usize::from(!is_last);
        is_last
    })
}

/// For each value that a later function uses, the function that computes it and a word of the
/// state to pass it in.
fn hand_over(nodes: &[Node], steps: &[Step], layout: &mut Layout) -> FxHashMap<Id, (usize, usize)> {
    let (mut home, mut words) = (vec![usize::MAX; nodes.len()], FxHashMap::default());
    let numbered = functions(steps).enumerate();
    for (function, &step) in numbered.flat_map(|(at, steps)| repeat(at).zip(steps)) {
        for operand in step.operands(nodes).filter(|&operand| home[operand as usize] < function) {
            words.entry(operand).or_insert_with(|| (home[operand as usize], layout.reserve(1)));
        }
        if let Step::Compute(id) = step {
            home[id as usize] = function;
        }
    }
    words
}

struct Emitter<'a> {
    cursor: FuncCursor<'a>,
    function: usize,
    nodes: &'a [Node],
    layout: &'a Layout,
    handed_on: &'a FxHashMap<Id, (usize, usize)>,
    values: FxHashMap<Id, Value>,
    /// The leaves that have been read, each with the step of its last use.
    leaves: FxHashMap<Id, (Value, usize)>,
    steps: usize,
    /// A select on one of these needs no word in between.
    comparisons: FxHashMap<Id, Value>,
    /// Addresses, each times a factor.
    rows: FxHashMap<(Id, usize), Value>,
    windows: FxHashMap<usize, Value>,
    /// Within a guard: the block at its end, and the windows that are known there.
    skipped_to: Option<(Block, FxHashMap<usize, Value>)>,
    state: Value,
    inputs: Value,
    outputs: Value,
}

impl Emitter<'_> {
    fn step(&mut self, step: Step) {
        self.steps += 1;
        match step {
            Step::Compute(id) => {
                let value = self.compute(id);
                self.values.insert(id, value);
                if let Some(&(_, word)) = self.handed_on.get(&id) {
                    self.store(value, self.state, word);
                }
            }
            Step::Output { word, value } => {
                let value = self.value(value);
                self.store(value, self.outputs, word);
            }
            Step::Feed { line, value } => {
                let place = self.layout.lines[line];
                let (window, value) = (self.window(place.window), self.value(value));
                self.store(value, window, place.offset);
            }
            Step::Write { array, address, value } => {
                let (value, place) = (self.value(value), self.layout.arrays[array]);
                let (entry, offset) = self.entry(array, address);
                match place.entry_bytes {
                    4 => self.cursor.ins().istore32(MemFlagsData::trusted(), value, entry, offset),
                    _ => self.cursor.ins().store(MemFlagsData::trusted(), value, entry, offset),
                };
            }
            Step::Slide { window, enable } => {
                let (start, enable) = (self.load(self.state, window), self.value(enable));
                let bytes = self.cursor.ins().ishl_imm_u(enable, 3);
                let start = self.cursor.ins().isub(start, bytes);
                self.store(start, self.state, window);
                if let Some(kernel) = self.layout.windows[window].kernel {
                    self.catch_up(kernel, start, bytes);
                }
            }
            Step::When(Guard { condition, is_set }) => {
                let condition = self.condition(condition);
                self.begin_guard(condition, is_set);
            }
            Step::End => self.end_guard(),
        }
    }

    fn begin_guard(&mut self, condition: Value, is_set: bool) {
        let [inside, end] = [(); 2].map(|()| self.cursor.func.dfg.make_block());
        let [set, clear] = if is_set { [inside, end] } else { [end, inside] };
        self.cursor.ins().brif(condition, set, &[], clear, &[]);
        self.cursor.insert_block(inside);
        self.skipped_to = Some((end, self.windows.clone()));
    }

    fn end_guard(&mut self) {
        let (end, windows) = self.skipped_to.take().expect("a guard has begun");
        self.cursor.ins().jump(end, &[]);
        self.cursor.insert_block(end);
        self.windows = windows;
        self.leaves.clear();
        self.rows.clear();
    }

    /// Calls a kernel if its window has just slid, by `bytes`, to a multiple of its edges.
    fn catch_up(&mut self, kernel: usize, start: Value, bytes: Value) {
        let travel = self.cursor.ins().isub(start, self.state);
        let phase = self.cursor.ins().band_imm_u(travel, 8 * EDGES as i64 - 1);
        let is_due = self.cursor.ins().icmp(IntCC::UnsignedLessThan, phase, bytes);
        self.begin_guard(is_due, true);
        let mut signature = self.cursor.func.signature.clone();
        signature.params.truncate(2);
        let signature = self.cursor.func.import_signature(signature);
        let slots = self.load(self.state, self.layout.slots_word());
        let kernel = self.cursor.ins().iconst(I64, kernel as i64);
        self.cursor.ins().call_indirect(signature, kernel, &[start, slots]);
        self.end_guard();
    }

    fn value(&mut self, id: Id) -> Value {
        match (self.values.get(&id), self.handed_on.get(&id)) {
            (Some(&value), _) => value,
            (None, Some(&(from, word))) if from < self.function => self.load(self.state, word),
            _ => {
                let recent = self.leaves.get(&id).filter(|it| self.steps - it.1 <= LEAF_STEPS);
                let value = recent.map(|it| it.0).unwrap_or_else(|| self.compute(id));
                self.leaves.insert(id, (value, self.steps));
                value
            }
        }
    }

    fn condition(&mut self, id: Id) -> Value {
        self.comparisons.get(&id).copied().unwrap_or_else(|| self.value(id))
    }

    fn compute(&mut self, id: Id) -> Value {
        match self.nodes[id as usize] {
            Node::Const(value) => self.cursor.ins().iconst(I64, value as i64),
            Node::Input(word) => self.load(self.inputs, word as usize),
            Node::Delayed { line, age } => {
                let place = self.layout.lines[line as usize];
                let window = self.window(place.window);
                self.load(window, place.offset + age as usize)
            }
            Node::Read { array, address } => {
                let (entry, offset) = self.entry(array as usize, address);
                match self.layout.arrays[array as usize].entry_bytes {
                    4 => self.cursor.ins().uload32(MemFlagsData::trusted(), entry, offset),
                    _ => self.cursor.ins().load(I64, MemFlagsData::trusted(), entry, offset),
                }
            }
            // This mask needs no constant, and leaves its operand whole.
            Node::Binary(Op::And, x, y)
                if self.nodes[y as usize] == Node::Const(u32::MAX.into()) =>
            {
                let whole = self.value(x);
                let half = self.cursor.ins().ireduce(I32, whole);
                self.cursor.ins().uextend(I64, half)
            }
            Node::Binary(op, x, y) => {
                let (x, y) = (self.value(x), self.value(y));
                self.binary(id, op, x, y)
            }
            Node::Select(condition, high, low) => {
                let condition = self.condition(condition);
                let (high, low) = (self.value(high), self.value(low));
                self.cursor.ins().select(condition, high, low)
            }
        }
    }

    fn binary(&mut self, id: Id, op: Op, x: Value, y: Value) -> Value {
        let ins = self.cursor.ins();
        let comparison = match op {
            Op::Add => return ins.iadd(x, y),
            Op::Sub => return ins.isub(x, y),
            Op::Mul => return ins.imul(x, y),
            Op::MulHigh => return ins.umulhi(x, y),
            Op::And => return ins.band(x, y),
            Op::Or => return ins.bor(x, y),
            Op::Xor => return ins.bxor(x, y),
            Op::Shl => return ins.ishl(x, y),
            Op::Shr => return ins.ushr(x, y),
            Op::Parity => {
                let common = ins.band(x, y);
                let count = self.cursor.ins().popcnt(common);
                return self.cursor.ins().band_imm_u(count, 1);
            }
            Op::Equal => ins.icmp(IntCC::Equal, x, y),
            Op::Less => ins.icmp(IntCC::UnsignedLessThan, x, y),
        };
        self.comparisons.insert(id, comparison);
        self.cursor.ins().uextend(I64, comparison)
    }

    fn window(&mut self, window: usize) -> Value {
        let known = self.windows.get(&window).copied();
        let start = known.unwrap_or_else(|| self.load(self.state, window));
        self.windows.insert(window, start);
        start
    }

    /// The base and the offset of an array's entry.
    fn entry(&mut self, array: usize, address: Id) -> (Value, i32) {
        let ArrayPlace { first_byte, row_bytes, .. } = self.layout.arrays[array];
        // An instruction can scale an address by 8 at most.
        let shift = row_bytes.trailing_zeros().min(3);
        let index = match row_bytes >> shift {
            1 => self.value(address),
            factor => self.rows.get(&(address, factor)).copied().unwrap_or_else(|| {
                let (row, factor_value) = (self.value(address), factor as i64);
                let index = match factor.is_power_of_two() {
                    true => self.cursor.ins().ishl_imm_u(row, i64::from(factor.ilog2())),
                    false => self.cursor.ins().imul_imm_u(row, factor_value),
                };
                *self.rows.entry((address, factor)).or_insert(index)
            }),
        };
        let bytes = self.cursor.ins().ishl_imm_u(index, i64::from(shift));
        (self.cursor.ins().iadd(self.state, bytes), first_byte as i32)
    }

    fn load(&mut self, base: Value, word: usize) -> Value {
        self.cursor.ins().load(I64, MemFlagsData::trusted(), base, 8 * word as i32)
    }

    fn store(&mut self, value: Value, base: Value, word: usize) {
        self.cursor.ins().store(MemFlagsData::trusted(), value, base, 8 * word as i32);
    }
}
