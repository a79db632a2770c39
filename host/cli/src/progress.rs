//! A progress bar that appears only when a run takes long enough to wonder about.

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use masterbelt_project::Progress;
use std::io::IsTerminal;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::JoinHandle;
use std::time::Duration;

const APPEARS_AFTER: Duration = Duration::from_millis(400);
const REDRAWN_EVERY: Duration = Duration::from_millis(100);

pub struct Bar {
    bar: ProgressBar,
    /// The drawing thread, which stops when its sender is dropped.
    drawer: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Bar {
    /// None unless standard error is a terminal.
    pub fn on_terminal() -> Option<Self> {
        std::io::stderr().is_terminal().then_some(())?;
        let style =
            ProgressStyle::with_template("{spinner} {elapsed:>3} [{bar:24}] {pos}/{len} {wide_msg}").ok()?;
        let bar = ProgressBar::with_draw_target(Some(0), ProgressDrawTarget::hidden());
        bar.set_style(style.progress_chars("=> "));
        let (stop, stopped) = mpsc::channel();
        let drawn = bar.clone();
        let draw = move || {
            if stopped.recv_timeout(APPEARS_AFTER) == Err(RecvTimeoutError::Timeout) {
                drawn.set_draw_target(ProgressDrawTarget::stderr());
                while stopped.recv_timeout(REDRAWN_EVERY) == Err(RecvTimeoutError::Timeout) {
                    drawn.tick();
                }
            }
            drawn.finish_and_clear();
        };
        Some(Self { bar, drawer: Some((stop, std::thread::Builder::new().spawn(draw).ok()?)) })
    }
}

impl Progress for Bar {
    fn expect(&self, steps: usize) {
        self.bar.inc_length(steps as u64);
    }

    fn begin(&self, path: &str) {
        self.bar.set_message(path.replace(char::is_control, " "));
    }

    fn finish(&self) {
        self.bar.inc(1);
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        if let Some((stop, drawer)) = self.drawer.take() {
            drop(stop);
            let _ = drawer.join();
        }
    }
}
