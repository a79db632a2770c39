//! A progress bar that appears only when a run takes long enough to wonder about.

use indicatif::{ProgressBar, ProgressStyle};
use masterbelt_project::Progress;
use std::io::IsTerminal;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::{self, ThreadId};
use std::time::Duration;

const APPEARS_AFTER: Duration = Duration::from_millis(400);
const REDRAWN_EVERY: Duration = Duration::from_millis(100);
const WIDTH: usize = 24;

/// Shows the progress of `work` if standard error is a terminal. The bar is gone when this returns.
pub fn showing<T>(work: impl FnOnce(Option<&dyn Progress>) -> T) -> T {
    if !std::io::stderr().is_terminal() {
        return work(None);
    }
    let tracker = Tracker::default();
    thread::scope(|scope| {
        let (_while_working, ended) = mpsc::channel();
        // Without the thread there is only no bar.
        let _ = thread::Builder::new().spawn_scoped(scope, || draw(&tracker, ended));
        work(Some(&tracker))
    })
}

fn draw(tracker: &Tracker, ended: Receiver<()>) {
    let is_working_after = |pause| ended.recv_timeout(pause) == Err(RecvTimeoutError::Timeout);
    let Ok(style) = ProgressStyle::with_template("{spinner} {elapsed:>3} {wide_msg}") else { return };
    if !is_working_after(APPEARS_AFTER) {
        return;
    }
    let line = ProgressBar::new_spinner().with_style(style).with_elapsed(APPEARS_AFTER);
    loop {
        let text = tracker.steps().to_line();
        line.set_message(text);
        line.tick();
        if !is_working_after(REDRAWN_EVERY) {
            return line.finish_and_clear();
        }
    }
}

#[derive(Default)]
struct Tracker(Mutex<Steps>);

#[derive(Default)]
struct Steps {
    expected: usize,
    finished: usize,
    /// Each with its path, the oldest first. A step ends on the thread that began it.
    running: Vec<(ThreadId, String)>,
}

impl Steps {
    /// Empty while plugins are compiled and the program is checked, as the steps are not yet known.
    fn to_line(&self) -> String {
        let total = self.expected.max(self.finished + self.running.len());
        let Some(filled) = (self.finished * WIDTH).checked_div(total) else { return String::new() };
        let path = self.running.first().map_or("", |(_, path)| path).replace(char::is_control, " ");
        format!("[{:WIDTH$}] {}/{total} {path}", "=".repeat(filled), self.finished)
    }
}

impl Tracker {
    fn steps(&self) -> MutexGuard<'_, Steps> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Progress for Tracker {
    fn expect(&self, steps: usize) {
        self.steps().expected += steps;
    }

    fn begin(&self, path: &str) {
        self.steps().running.push((thread::current().id(), path.to_owned()));
    }

    fn finish(&self) {
        let mut steps = self.steps();
        steps.finished += 1;
        if let Some(own) = steps.running.iter().rposition(|(thread, _)| *thread == thread::current().id()) {
            steps.running.remove(own);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_line_counts_steps_and_names_the_one_that_is_waited_for() {
        let tracker = Tracker::default();
        assert_eq!(tracker.steps().to_line(), "");
        tracker.expect(4);
        tracker.begin("large\n.csv");
        thread::scope(|scope| {
            scope.spawn(|| {
                tracker.begin("small.csv");
                tracker.finish();
            });
        });
        assert_eq!(tracker.steps().to_line(), "[======                  ] 1/4 large .csv");
        tracker.finish();
        assert_eq!(tracker.steps().to_line(), "[============            ] 2/4 ");
    }

    #[test]
    fn a_step_that_was_not_expected_is_counted() {
        let tracker = Tracker::default();
        tracker.begin("out/go");
        assert_eq!(tracker.steps().to_line(), "[                        ] 0/1 out/go");
    }
}
