//! Child processes that cannot outlive their owner.

use crate::Error;
use std::{
    fs::{self, File},
    os::unix::process::CommandExt,
    path::Path,
    process::{Child, ChildStdin, ChildStdout, Command, ExitStatus, Stdio},
    sync::atomic::{AtomicBool, Ordering},
    thread,
    time::{Duration, Instant},
};

const LONGEST_POLL: Duration = Duration::from_millis(20);
const LINES_IN_AN_ERROR: usize = 20;

/// When to give up on a tool.
#[derive(Clone, Copy, Debug)]
pub struct Limits<'a> {
    pub time: Duration,
    pub cancel: Option<&'a AtomicBool>,
}

impl Default for Limits<'_> {
    fn default() -> Self {
        Self { time: Duration::from_secs(3600), cancel: None }
    }
}

impl Limits<'_> {
    /// Runs `command` to its end, and returns its standard output and error together.
    pub fn run(&self, command: &mut Command) -> Result<String, Error> {
        let log = tempfile::NamedTempFile::new().map_err(Error::at(std::env::temp_dir()))?;
        self.run_logged(command, log.path(), &mut || ())
    }

    /// As `run`, keeping the output in `log` and calling `tick` many times a second.
    pub fn run_logged(
        &self,
        command: &mut Command,
        log: &Path,
        tick: &mut dyn FnMut(),
    ) -> Result<String, Error> {
        let output = File::create(log).map_err(Error::at(log))?;
        let errors = output.try_clone().map_err(Error::at(log))?;
        let mut running =
            Running::spawn(command.stdin(Stdio::null()).stdout(output).stderr(errors))?;
        let status = running.wait(self, tick)?;
        let text = String::from_utf8_lossy(&fs::read(log).map_err(Error::at(log))?).into_owned();
        if status.success() {
            return Ok(text);
        }
        let output = tail(&text);
        Err(Error::Failed { tool: running.tool.clone(), status: status.to_string(), output })
    }
}

/// The end of a tool's output, for an error message.
pub(crate) fn tail(text: &str) -> String {
    let lines: Vec<&str> = text.lines().collect();
    lines[lines.len().saturating_sub(LINES_IN_AN_ERROR)..].join("\n")
}

/// A child in a process group of its own. The whole group is killed when this is dropped, and also
/// when this process dies in any way, SIGKILL included.
#[derive(Debug)]
pub struct Running {
    /// As in [`Child`]: present if the command asked for a pipe.
    pub stdin: Option<ChildStdin>,
    pub stdout: Option<ChildStdout>,
    tool: String,
    child: Child,
    /// Leads the group, and kills it when its input, which only we hold open, ends.
    guard: Child,
}

impl Running {
    pub fn spawn(command: &mut Command) -> Result<Self, Error> {
        let mut guard = Command::new("/bin/sh")
            .args(["-c", "read -r line; kill -s KILL 0"])
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .process_group(0)
            .spawn()
            .map_err(Error::at("/bin/sh"))?;
        let program = Path::new(command.get_program()).to_owned();
        match command.process_group(guard.id().cast_signed()).spawn() {
            Ok(mut child) => {
                let tool = program.file_name().unwrap_or_default().to_string_lossy().into_owned();
                let (stdin, stdout) = (child.stdin.take(), child.stdout.take());
                Ok(Self { stdin, stdout, tool, child, guard })
            }
            Err(cause) => {
                let _ = guard.wait();
                Err(Error::Io { path: program, cause })
            }
        }
    }

    /// Waits for the child to end. After an error, dropping `self` ends it.
    fn wait(&mut self, limits: &Limits, tick: &mut dyn FnMut()) -> Result<ExitStatus, Error> {
        let start = Instant::now();
        loop {
            if limits.cancel.is_some_and(|flag| flag.load(Ordering::Relaxed)) {
                return Err(Error::Cancelled);
            }
            if let Some(status) = self.child.try_wait().map_err(Error::at(&self.tool))? {
                return Ok(status);
            }
            if start.elapsed() > limits.time {
                return Err(Error::TimedOut { tool: self.tool.clone(), limit: limits.time });
            }
            tick();
            thread::sleep((start.elapsed() / 8).clamp(Duration::from_millis(1), LONGEST_POLL));
        }
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        // `wait` closes the guard's input first.
        let _ = self.guard.wait();
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::io::{BufRead, BufReader, Read};

    fn shell(script: &str) -> Command {
        let mut command = Command::new("/bin/sh");
        command.args(["-c", script]);
        command
    }

    #[test]
    fn both_outputs_are_returned_and_a_failure_shows_their_end() {
        let limits = Limits::default();
        assert_eq!(limits.run(&mut shell("echo out; echo err >&2")).unwrap(), "out\nerr\n");
        let error = limits.run(&mut shell("seq 100; exit 3")).unwrap_err().to_string();
        assert!(error.starts_with("sh failed (exit status: 3):\n81\n"), "{error}");
    }

    #[test]
    fn a_hung_tool_is_stopped_by_the_limit_or_the_flag() {
        let brief = Limits { time: Duration::from_millis(50), cancel: None };
        assert!(matches!(brief.run(&mut shell("sleep 600")), Err(Error::TimedOut { .. })));
        let cancelled = Limits { cancel: Some(&AtomicBool::new(true)), ..Limits::default() };
        assert!(matches!(cancelled.run(&mut shell("sleep 600")), Err(Error::Cancelled)));
    }

    #[test]
    fn dropping_a_child_ends_its_own_children() {
        let mut command = shell("(sleep 20; echo survived) & echo started; wait");
        let mut running = Running::spawn(command.stdout(Stdio::piped())).unwrap();
        let mut output = BufReader::new(running.stdout.take().unwrap());
        let mut text = String::new();
        output.read_line(&mut text).unwrap();
        drop(running);
        output.read_to_string(&mut text).unwrap();
        assert_eq!(text, "started\n");
    }
}
