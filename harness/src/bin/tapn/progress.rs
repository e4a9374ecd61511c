//! A line on the terminal that follows a long search or unfolding. The work itself draws it, so it needs no thread.

use std::io::{IsTerminal, stderr};
use std::ops::ControlFlow;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use indicatif::{HumanBytes, HumanCount, ProgressBar};
use tapn_engine::{Method, Options, Watcher};

/// A search that ends sooner shows nothing and sets up nothing.
const QUIET: Duration = Duration::from_millis(500);

/// Dropping it clears the line.
pub(crate) struct ProgressLine(Arc<OnceLock<ProgressBar>>);

impl ProgressLine {
    pub(crate) fn on_terminal() -> Option<Self> {
        stderr().is_terminal().then(|| Self(Arc::default()))
    }

    /// Runs `search` with `options`, and shows how it gets on.
    pub(crate) fn around<T>(options: &Options, search: impl FnOnce(&Options) -> T) -> T {
        let (line, mut options) = (Self::on_terminal(), options.clone());
        options.watcher = line.as_ref().map(Self::watcher);
        search(&options)
    }

    /// Shows an unfolding that began at `start`.
    pub(crate) fn unfolding(&self, start: Instant, transition: &str, bindings: usize) {
        if start.elapsed() >= QUIET {
            let message = format!("unfolding {transition}: {} bindings so far", HumanCount(bindings as u64));
            self.0.get_or_init(ProgressBar::new_spinner).set_message(message);
        }
    }

    pub(crate) fn watcher(&self) -> Watcher {
        let (line, start) = (Arc::clone(&self.0), Instant::now());
        Watcher::new(move |progress| {
            let elapsed = start.elapsed();
            if elapsed >= QUIET {
                line.get_or_init(ProgressBar::new_spinner).set_message(format!(
                    "{} s, k = {}: {} markings explored, {} stored, {} ({})",
                    elapsed.as_secs(),
                    progress.k,
                    HumanCount(progress.explored),
                    HumanCount(progress.stored),
                    HumanBytes(progress.memory as u64),
                    Vec::from_iter(progress.methods.iter().map(Method::name)).join(", "),
                ));
            }
            ControlFlow::Continue(())
        })
    }
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        if let Some(line) = self.0.get() {
            line.finish_and_clear();
        }
    }
}
