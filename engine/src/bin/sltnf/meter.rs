//! Progress on a terminal, and the times that `--time` asks for.

use std::io::IsTerminal;
use std::time::{Duration, Instant};

use sltnf::document::Progress;

use crate::say;

const CLEAR_LINE: &str = "\r\x1b[K";

pub struct Meter {
    timed: bool,
    lap: Instant,
    /// When progress is next shown. It is `None` if standard error is not a terminal.
    due: Option<Instant>,
    showing: bool,
}

impl Meter {
    pub fn new(timed: bool) -> Self {
        let lap = Instant::now();
        Self {
            timed,
            lap,
            due: std::io::stderr().is_terminal().then(|| lap + Duration::from_millis(500)),
            showing: false,
        }
    }

    pub fn show(&mut self, progress: Progress) {
        if self.due.is_some_and(|due| due <= Instant::now()) {
            (self.due, self.showing) = (Some(Instant::now() + Duration::from_millis(100)), true);
            say(&format!("{CLEAR_LINE}{progress} (Ctrl-C stops)"));
        }
    }

    /// Ends a phase of the run.
    pub fn lap(&mut self, phase: &str) {
        if std::mem::take(&mut self.showing) {
            say(CLEAR_LINE);
        }
        if self.timed {
            say(&format!("{phase}: {:.3} ms\n", self.lap.elapsed().as_secs_f64() * 1000.0));
        }
        self.lap = Instant::now();
    }
}
