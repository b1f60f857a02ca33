//! The progress bar, which appears on a terminal once the work has proved long.

use std::io::{self, IsTerminal, Read};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use super::inputs::Input;

/// How often the bar is drawn while no file ends.
pub const TICK: Duration = Duration::from_millis(100);

const DELAY: Duration = Duration::from_millis(500);

pub struct Progress {
    /// None unless standard error is a terminal.
    bar: Option<ProgressBar>,
    files: usize,
}

impl Progress {
    pub fn new(inputs: &[Input]) -> Self {
        let bar = io::stderr().is_terminal().then(|| {
            let total: Option<u64> = inputs.iter().map(Input::size).sum();
            let template = match total {
                Some(_) => "checking {wide_bar} {bytes}/{total_bytes}, {msg}, {eta} left",
                None => "checking {spinner} {bytes}, {msg}",
            };
            let style = ProgressStyle::with_template(template).expect("the templates are valid");
            ProgressBar::with_draw_target(total, ProgressDrawTarget::hidden()).with_style(style)
        });
        Self { bar, files: inputs.len() }
    }

    /// `reader`, whose bytes then count as done.
    pub fn watch<'r>(&self, reader: impl Read + 'r) -> Box<dyn Read + 'r> {
        match &self.bar {
            Some(bar) => Box::new(bar.wrap_read(reader)),
            None => Box::new(reader),
        }
    }

    pub fn tick(&self, done: usize) {
        let Some(bar) = self.bar.as_ref().filter(|bar| bar.elapsed() >= DELAY) else { return };
        if bar.is_hidden() {
            bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        bar.set_message(format!("{done}/{} files", self.files));
    }

    /// Takes the bar away while `print` runs.
    pub fn suspend(&self, print: impl FnOnce()) {
        match &self.bar {
            Some(bar) => bar.suspend(print),
            None => print(),
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.iter().for_each(ProgressBar::finish_and_clear);
    }
}
