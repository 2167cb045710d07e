//! Progress on standard error, shown only on a terminal and only once the wait is noticeable.

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::time::Duration;

const STEPS: u64 = 1000;
const PATIENCE: Duration = Duration::from_millis(300);

pub struct Progress(ProgressBar);

impl Progress {
    pub fn bar(title: &'static str) -> Self {
        let bar = ProgressBar::with_draw_target(Some(STEPS), ProgressDrawTarget::stderr());
        Self::styled(bar, title, "{prefix} {wide_bar} {percent:>3}%, {eta} left")
    }

    pub fn spinner(title: &'static str) -> Self {
        let spinner = Self::styled(
            ProgressBar::new_spinner(),
            title,
            "{spinner} {prefix} {elapsed:>3}  {wide_msg}",
        );
        spinner.0.enable_steady_tick(PATIENCE / 2);
        spinner
    }

    fn styled(bar: ProgressBar, title: &'static str, template: &str) -> Self {
        let style = ProgressStyle::with_template(template).expect("the template is valid");
        Self(bar.with_style(style).with_prefix(title))
    }

    /// `share` runs from 0 to 1.
    pub fn set_share(&self, share: f64) {
        if self.0.elapsed() > PATIENCE {
            self.0.set_position((share * STEPS as f64) as u64);
        }
    }

    pub fn set_step(&self, step: String) {
        self.0.set_message(step);
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
