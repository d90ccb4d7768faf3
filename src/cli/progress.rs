//! A line on standard error that shows how a long task is getting on. It appears after a second, and only in a
//! terminal.

use std::io::IsTerminal;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget};

use crate::analysis::{Analysis, Status};
use crate::source::Outcome;

const PATIENCE: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(100);
/// The work between two counts of the steps.
const SLICE: u64 = 5_000_000;

/// Dropping it clears the line.
pub struct Progress {
    spinner: ProgressBar,
    /// The thread that draws, and the channel whose closing ends it.
    painter: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Progress {
    pub fn start(stage: &'static str) -> Progress {
        let spinner = ProgressBar::new_spinner();
        spinner.set_draw_target(ProgressDrawTarget::hidden());
        spinner.set_message(stage);
        let painter = std::io::stderr().is_terminal().then(|| paint(spinner.clone()));
        Progress { spinner, painter }
    }

    pub fn show(&self, stage: impl Into<String>) {
        self.spinner.set_message(stage.into());
    }

    pub fn finish_analysis(&self, analysis: &mut Analysis) -> Outcome<()> {
        while analysis.status == Status::Running {
            let spent = 100 * analysis.work() / analysis.budget().work.max(1);
            self.show(format!("{} steps, {spent}% of the budget of work", analysis.steps()));
            analysis.run(SLICE)?;
        }
        Ok(())
    }
}

fn paint(spinner: ProgressBar) -> (Sender<()>, JoinHandle<()>) {
    let (sender, receiver) = mpsc::channel();
    let thread = thread::spawn(move || {
        let outlasts = |time| receiver.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
        if outlasts(PATIENCE) {
            spinner.set_draw_target(ProgressDrawTarget::stderr());
            while outlasts(TICK) {
                spinner.tick();
            }
            spinner.finish_and_clear();
        }
    });
    (sender, thread)
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((sender, thread)) = self.painter.take() {
            drop(sender);
            // A fault in drawing is no reason to lose the result.
            let _ = thread.join();
        }
    }
}
