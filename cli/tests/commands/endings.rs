//! A full disk, a closed pipe, Ctrl-C and a tool that hangs.

use crate::sandbox::Sandbox;
use std::{
    io::Read,
    os::unix::process::ExitStatusExt,
    process::{Child, Stdio},
    thread,
    time::{Duration, Instant},
};

const ENDLESS: &str = "exec lcntt sim --preset ml-kem --random 1000000000";

fn wait_until(what: &str, mut holds: impl FnMut() -> bool) {
    let start = Instant::now();
    while !holds() {
        assert!(start.elapsed() < Duration::from_secs(60), "waited in vain until {what}");
        thread::sleep(Duration::from_millis(10));
    }
}

fn dies_of(sandbox: &Sandbox, mut child: Child, signal: i32) {
    sandbox.ok(&format!("kill -{signal} {}", child.id()));
    wait_until("lcntt ended", || child.try_wait().unwrap().is_some());
    assert_eq!(child.wait().unwrap().signal(), Some(signal));
}

#[test]
fn a_write_that_fails_leaves_the_old_files() {
    let sandbox = Sandbox::new();
    sandbox.ok("echo old > p.txt && lcntt gen --preset paper --out core && cp -r core copy");
    for flags in ["sim --out p.txt", "sim --vcd p.txt", "gen --out core", "draw --out p.txt"] {
        sandbox.fails(&format!("ulimit -f 1; lcntt {flags} --preset ml-kem"), 1, "cannot write");
    }
    sandbox.ok("diff -r core copy");
    assert_eq!(sandbox.read("p.txt"), "old\n");
    assert_eq!(sandbox.list("."), ["copy", "core", "p.txt"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_named() {
    let sandbox = Sandbox::new();
    sandbox.fails("lcntt params > /dev/full", 1, "No space left");
    sandbox.ok("ln -s /dev/full full");
    sandbox.fails("lcntt sim --preset paper --out full", 1, "No space left");
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let outcome = Sandbox::new().run(&format!("(({ENDLESS} --out -); echo $? >&2) | head -n 1"));
    assert_eq!((outcome.stdout.lines().count(), outcome.stderr.as_str()), (1, "141\n"));
}

#[test]
fn a_signal_leaves_no_partial_file() {
    for signal in [libc::SIGINT, libc::SIGTERM] {
        let sandbox = Sandbox::new();
        sandbox.write("p.txt", "old");
        let child = sandbox.command(&format!("{ENDLESS} --out p.txt")).spawn().unwrap();
        wait_until("the results were begun", || sandbox.list(".").len() > 1);
        dies_of(&sandbox, child, signal);
        assert_eq!(
            (sandbox.list("."), sandbox.read("p.txt")),
            (vec!["p.txt".into()], "old".into())
        );
    }
}

/// Starts `script` with tools that never end. They and their children hold the pipe that is
/// returned, so it ends when the last of them does.
fn with_hung_tools(sandbox: &Sandbox, script: &str) -> (Child, impl Read + use<>) {
    let started = sandbox.path("started");
    sandbox.write(
        "hang",
        format!("#!/bin/sh\n(sleep 50; echo survived >&3) &\n: > {started:?}\nwait"),
    );
    let tools = "LCNTT_YOSYS=$PWD/hang LCNTT_VERILATOR=$PWD/hang";
    let mut command =
        sandbox.command(&format!("chmod +x hang; export {tools}; exec {script} 3>&1"));
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    wait_until("the tool started", || started.exists());
    let pipe = child.stdout.take().unwrap();
    (child, pipe)
}

#[test]
fn a_hung_tool_and_its_children_end_with_lcntt() {
    for (command, signal) in [
        ("synth", libc::SIGINT),
        ("synth", libc::SIGKILL),
        ("sim --engine verilator", libc::SIGTERM),
    ] {
        let sandbox = Sandbox::new();
        let (child, pipe) = with_hung_tools(&sandbox, &format!("lcntt {command} --preset paper"));
        dies_of(&sandbox, child, signal);
        assert_eq!(std::io::read_to_string(pipe).unwrap(), "");
    }
}

#[test]
fn a_hung_tool_is_stopped_at_the_time_limit() {
    let sandbox = Sandbox::new();
    let (mut child, pipe) = with_hung_tools(&sandbox, "lcntt synth --preset paper --timeout 2");
    assert_eq!(std::io::read_to_string(pipe).unwrap(), "");
    assert_eq!(child.wait().unwrap().code(), Some(1));
}
