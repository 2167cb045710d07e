//! The testbench's quick way through steady cycles sees all that its plain way does.

use lcntt_engine::{Circuit, Error, Machine, Model, Pins};
use lcntt_hdl::{Arch, Core, Design, Op, Settings};
use lcntt_sim::{Compiled, Engine, Options, Report, StageChecks, Stimulus, Waveform, simulate};

/// The compiled engine, but for the lowest bit of one output word in one cycle.
#[derive(Clone, Copy)]
struct Glitch {
    cycle: u64,
    word: usize,
}

struct Glitched<T>(Glitch, T);

impl Engine for Glitch {
    fn name(&self) -> &'static str {
        "glitch"
    }

    fn build<'a>(&self, circuit: &Circuit<'a>) -> Result<Box<dyn Model + 'a>, Error> {
        Ok(Box::new(Glitched(*self, Compiled.build(circuit)?)))
    }
}

impl Model for Glitched<Box<dyn Model + '_>> {
    fn start(&self) -> Result<Box<dyn Machine + '_>, Error> {
        Ok(Box::new(Glitched(self.0, self.1.start()?)))
    }
}

impl Machine for Glitched<Box<dyn Machine + '_>> {
    fn cycle(
        &mut self,
        inputs: &[u64],
        outputs: &mut [u64],
        watched: Option<&mut [u64]>,
    ) -> Result<(), Error> {
        self.1.cycle(inputs, outputs, watched)?;
        outputs[self.0.word] ^= u64::from(self.0.cycle == 0);
        self.0.cycle = self.0.cycle.wrapping_sub(1);
        Ok(())
    }
}

/// With a waveform, each cycle is driven and scored by itself.
fn report(core: &Core, glitch: Glitch, is_plain: bool) -> Report {
    let (mut options, mut nowhere) = (Options::default(), std::io::sink());
    let mut waveform = Waveform::new(&mut nowhere);
    waveform.depth = Some(0);
    (options.engine, options.stage_checks) = (&glitch, StageChecks::First(0));
    options.waveform = is_plain.then_some(waveform);
    let mut report = simulate(core, &Stimulus::random(core.design(), 3, 1), options).unwrap();
    (report.build_seconds, report.run_seconds) = (0.0, 0.0);
    report
}

#[test]
fn a_glitch_gets_the_same_verdict_in_the_same_cycle() {
    for (arch, op) in
        [(Arch::Stream, Op::Polymul), (Arch::Iterative, Op::Ntt), (Arch::Iterative, Op::Program)]
    {
        let mut settings = Settings::default();
        (settings.n, settings.q, settings.arch, settings.op) =
            (Some(16), Some(vec![97]), Some(arch), Some(op));
        let core = Core::new(&Design::new(&settings).unwrap());
        let (sound, words) =
            (Glitch { cycle: u64::MAX, word: 0 }, Pins::new(core.netlist()).output_words);
        let cycles = report(&core, sound, true).cycles;
        let glitches =
            (1..80).map(|at| Glitch { cycle: at * cycles / 80, word: at as usize % words });
        let mut caught = 0;
        for glitch in glitches.chain([sound]) {
            let [quick, plain] = [false, true].map(|is_plain| report(&core, glitch, is_plain));
            assert_eq!(quick, plain, "{arch} {op}: word {} in cycle {}", glitch.word, glitch.cycle);
            caught += usize::from(!quick.passed());
        }
        assert!(caught > 40, "{arch} {op}: only {caught} glitches were faults");
    }
}
