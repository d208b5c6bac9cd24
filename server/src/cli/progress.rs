//! Shows on a terminal how far a command has come, once it has taken a second.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Arc, OnceLock};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use jumpscope_analysis::Workspace;

const DELAY: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(100);

/// Dropping it clears the line.
pub(super) struct Progress {
    bar: ProgressBar,
    workspace: Arc<OnceLock<&'static Workspace>>,
    painter: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Progress {
    pub(super) fn start(is_wanted: bool) -> Progress {
        let style = ProgressStyle::with_template("{spinner} {msg}{prefix}")
            .unwrap_or_else(|_| ProgressStyle::default_spinner());
        let bar = ProgressBar::hidden().with_style(style).with_message("Reading files");
        let workspace = Arc::<OnceLock<&Workspace>>::default();
        let painter = (is_wanted && io::stderr().is_terminal()).then(|| {
            let (bar, workspace, (stop, stopped)) = (bar.clone(), workspace.clone(), mpsc::channel());
            let painter = thread::spawn(move || {
                if stopped.recv_timeout(DELAY) == Err(RecvTimeoutError::Timeout) {
                    bar.set_draw_target(ProgressDrawTarget::stderr());
                    while stopped.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                        if let Some(count @ 1..) = workspace.get().map(|it| it.functions_analysed()) {
                            bar.set_prefix(format!(", {count} functions so far"));
                        }
                        bar.tick();
                    }
                }
                bar.finish_and_clear();
            });
            (stop, painter)
        });
        Progress { bar, workspace, painter }
    }

    /// The first files take the longest, since they reach the libraries. A count of functions moves meanwhile.
    pub(super) fn watch(&self, workspace: &'static Workspace) {
        self.workspace.get_or_init(|| workspace);
        self.bar.set_message("Analysing");
    }

    pub(super) fn count(&self, verb: &str, done: usize, total: usize) {
        if self.painter.is_some() {
            self.bar.set_message(format!("{verb} {done}/{total} files"));
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((stop, painter)) = self.painter.take() {
            drop(stop);
            let _ = painter.join();
        }
    }
}
