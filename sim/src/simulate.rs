//! A whole simulation: builds the circuit, shares out the batches, and measures the timing.

use crate::{
    Error, Golden, Options, Report, Sink, StageChecks, Stimulus,
    harness::{Bench, Disturbance, Outcome, tap_paths},
    time_limit,
    waveform::Recorder,
};
use lcntt_engine::{Circuit, words_for};
use lcntt_hdl::internal::{Internals, Listing};
use lcntt_hdl::{Bus, Core, Op};
use std::{
    io,
    ops::Range,
    sync::{
        atomic::{AtomicBool, AtomicU64, Ordering},
        mpsc,
    },
    time::Instant,
};

/// A batch has about this many coefficients, and at least `BATCH_FRAMES` frames. Each starts at
/// power-on with its own random decisions, so it does not matter which thread runs it.
const BATCH_COEFFICIENTS: usize = 1 << 18;
const BATCH_FRAMES: usize = 32;

/// Runs `stimulus` through `core`, and checks what comes out against the golden model.
///
/// A core that is wrong gives a report that has not [passed](Report::passed), not an error.
pub fn simulate(core: &Core, stimulus: &Stimulus, options: Options<'_>) -> Result<Report, Error> {
    check(core, stimulus, &options)?;
    let never = AtomicBool::new(false);
    let cancel = options.cancel.unwrap_or(&never);
    time_limit::within(options.time_limit, cancel, |cancel| run(core, stimulus, options, cancel))
}

fn run(
    core: &Core,
    stimulus: &Stimulus,
    options: Options,
    cancel: &AtomicBool,
) -> Result<Report, Error> {
    let disturbance = Disturbance::new(&options);
    let started = Instant::now();
    let mut watch = tap_paths(core);
    let recorder = options.waveform.map(|waveform| Recorder::new(core, waveform, &mut watch));
    let mut recorder = recorder.transpose()?;
    let circuit = Circuit {
        netlist: core.netlist(),
        schematic: Some(core.schematic()),
        tables: core.tables(),
        watch: &watch,
        scramble: options.scramble.then_some(options.seed),
        cancel,
        time_limit: options.time_limit,
    };
    let model = options.engine.build(&circuit)?;
    let watched_words = circuit.watch_widths()?.into_iter().map(words_for).sum();
    let build_seconds = started.elapsed().as_secs_f64();

    let started = Instant::now();
    let design = core.design();
    let frame_beats = frame_values(stimulus) / design.lanes();
    let (all_beats, beats_done) = (frame_beats as f64 * stimulus.len() as f64, AtomicU64::new(0));
    let bench = Bench {
        core,
        model: &*model,
        watched_words,
        golden: &Golden::new(core),
        stimulus,
        disturbance,
        seed: options.seed,
        stages_until: match options.stage_checks {
            StageChecks::First(frames) => frames,
            StageChecks::All => usize::MAX,
        },
        progress: &|beats| {
            let done = beats_done.fetch_add(beats, Ordering::Relaxed) + beats;
            options.progress.inspect(|show| show((done as f64 / all_beats).min(1.0)));
        },
        cancel: circuit.cancel,
    };
    let mut report = Report {
        engine: options.engine.name(),
        frames: 0,
        cycles: 0,
        stage_values: 0,
        latency_cycles: None,
        interval_cycles: None,
        program_cycles: None,
        build_seconds,
        run_seconds: 0.0,
        mismatch: None,
    };
    let processors = std::thread::available_parallelism().map_or(1, usize::from);
    let jobs = options.jobs.min(processors).min(batches(&bench).len());
    if jobs > 1 && recorder.is_none() {
        run_in_parallel(&bench, jobs, options.sink, &mut report)?;
    } else {
        run_in_turn(&bench, recorder.as_mut(), options.sink, &mut report)?;
    }
    recorder.map(Recorder::finish).transpose()?;
    report.run_seconds = started.elapsed().as_secs_f64();

    // Behind registers, the master sets the pace.
    if report.passed() && report.interval_cycles.is_none() && design.bus() == Bus::AxiStream {
        measure_timing(&bench, &mut report)?;
    }
    let is_undisturbed = disturbance == Disturbance::default() && stimulus.len() == 1;
    if report.passed() && design.op() == Op::Program && !is_undisturbed {
        report.program_cycles = run_plainly(&bench, stimulus, 1, &mut report)?.timing.span();
    }
    report.program_cycles.take_if(|_| report.mismatch.is_some());
    Ok(report)
}

/// About how many values go in and come out for each frame of the stimulus.
fn frame_values(stimulus: &Stimulus) -> usize {
    let design = stimulus.design();
    let first = (design.op() == Op::Program).then(|| stimulus.frame(0).program).flatten();
    first.map_or(design.input_len() * design.terms() + design.output_len(), |program| {
        design.ring().n() * program.commands().iter().filter(|it| it.moves_a_frame()).count()
    })
}

fn check(core: &Core, stimulus: &Stimulus, options: &Options) -> Result<(), Error> {
    let mut stalls = [options.stall].into_iter().chain(options.output_stall);
    if let Some(stall) = stalls.find(|stall| !(0.0..1.0).contains(stall)) {
        return Err(Error::Invalid(format!(
            "the stall probability {stall} is not from 0 to below 1; 0.5 would work"
        )));
    }
    Err(Error::Invalid(match options {
        _ if stimulus.design() != core.design() => "the stimulus is for another design".into(),
        _ if stimulus.is_empty() => "there are no frames to simulate; give at least 1".into(),
        Options { jobs: 0, .. } => "0 jobs would simulate nothing; give at least 1".into(),
        _ => return Ok(()),
    }))
}

fn batch_frames(bench: &Bench) -> usize {
    BATCH_FRAMES
        .max(BATCH_COEFFICIENTS / bench.core.design().ring().n() / bench.core.design().terms())
}

fn batches(bench: &Bench) -> impl ExactSizeIterator<Item = Range<usize>> {
    let (size, len) = (batch_frames(bench), bench.stimulus.len());
    (0..len).step_by(size).map(move |first| first..first.saturating_add(size).min(len))
}

fn discard(_: usize, _: &[u64]) -> io::Result<()> {
    Ok(())
}

/// Adds the next batch to the report, and returns whether to go on.
fn add(bench: &Bench, report: &mut Report, outcome: Outcome) -> bool {
    if report.cycles == 0 && bench.disturbance == Disturbance::default() {
        take_timing(bench, report, &outcome);
        report.program_cycles =
            outcome.timing.span().filter(|_| bench.core.design().op() == Op::Program);
    }
    report.mismatch = outcome.mismatch;
    if let Some(mismatch) = &mut report.mismatch {
        mismatch.cycle += report.cycles;
        (report.latency_cycles, report.interval_cycles) = (None, None);
    }
    report.frames += outcome.frames;
    report.cycles += outcome.cycles;
    report.stage_values += outcome.stage_values;
    report.passed()
}

/// The frames that show a core's steady state: more of them where its pipeline holds many.
fn timing_frames(bench: &Bench) -> usize {
    3 + (64 / bench.core.interval_cycles().max(1)) as usize
}

fn take_timing(bench: &Bench, report: &mut Report, outcome: &Outcome) {
    let has_enough = bench.stimulus.shows_timing() && outcome.frames >= timing_frames(bench);
    if has_enough && outcome.mismatch.is_none() {
        report.latency_cycles = outcome.timing.latency();
        report.interval_cycles = Some(outcome.timing.longest_interval);
    }
}

fn run_in_turn(
    bench: &Bench,
    mut recorder: Option<&mut Recorder>,
    sink: Option<Sink>,
    report: &mut Report,
) -> Result<(), Error> {
    let mut nowhere = discard;
    let sink: Sink = sink.map_or(&mut nowhere, |sink| &mut *sink);
    for frames in batches(bench) {
        let outcome = bench.run(frames, recorder.as_deref_mut(), sink)?;
        if !add(bench, report, outcome) {
            break;
        }
    }
    Ok(())
}

/// Thread t runs batches t, t + jobs and so on, and waits until each has been taken from it.
fn run_in_parallel(
    bench: &Bench,
    jobs: usize,
    mut sink: Option<Sink>,
    report: &mut Report,
) -> Result<(), Error> {
    let keep = sink.is_some();
    std::thread::scope(|scope| {
        let mut receivers = vec![];
        for job in 0..jobs {
            let (sender, receiver) = mpsc::sync_channel(1);
            receivers.push(receiver);
            let work = move || {
                batches(bench).skip(job).step_by(jobs).try_for_each(|frames| {
                    let mut kept = vec![];
                    let outcome = bench.run(frames, None, &mut |prime, values| {
                        kept.extend(keep.then(|| (prime, values.to_vec())));
                        Ok(())
                    });
                    sender.send((kept, outcome)).ok()
                })
            };
            let thread = std::thread::Builder::new().spawn_scoped(scope, work);
            thread.map_err(|cause| Error::Engine(format!("cannot start {jobs} jobs: {cause}")))?;
        }
        let results = receivers.iter().cycle().map_while(|receiver| receiver.recv().ok());
        for (kept, outcome) in results {
            if let Some(sink) = &mut sink {
                kept.iter()
                    .try_for_each(|(prime, values)| sink(*prime, values))
                    .map_err(Error::Sink)?;
            }
            if !add(bench, report, outcome?) {
                break;
            }
        }
        Ok(())
    })
}

/// A run with stalls, resets or few frames does not show the timing, so a short one follows it.
fn measure_timing(bench: &Bench, report: &mut Report) -> Result<(), Error> {
    let stimulus = &Stimulus::timed(bench.core.design(), timing_frames(bench), bench.seed);
    let outcome = run_plainly(bench, stimulus, stimulus.len(), report)?;
    take_timing(&Bench { stimulus, ..*bench }, report, &outcome);
    Ok(())
}

/// Runs the first `frames` of `stimulus` undisturbed. Only a mismatch goes into the report.
fn run_plainly(
    bench: &Bench,
    stimulus: &Stimulus,
    frames: usize,
    report: &mut Report,
) -> Result<Outcome, Error> {
    let plain = Bench {
        stimulus,
        disturbance: Disturbance::default(),
        stages_until: 0,
        progress: &|_| {},
        ..*bench
    };
    let outcome = plain.run(0..frames, None, &mut discard)?;
    // Its cycles and frames count on from those of the stimulus.
    report.mismatch = outcome.mismatch.clone().map(|mut mismatch| {
        mismatch.cycle += report.cycles;
        mismatch.frame += bench.stimulus.len();
        mismatch
    });
    Ok(outcome)
}
