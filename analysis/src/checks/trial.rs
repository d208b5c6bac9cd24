//! Settles `uncaught-exception` by a run, for a program that has no input and so only one run.

use jumpscope_syntax::TextRange;

use super::Check;
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::flow::Signal;
use crate::source::Span;

/// How the one run of a program ends.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Trial<Exception> {
    EndsWell,
    Crashes {
        exception: Exception,
        /// What the top level was doing.
        during: TextRange,
        raised_at: TextRange,
    },
}

/// What the run does is a warning, and what could only happen with other values is a hint.
pub(super) fn settle(check: &Check<'_>, found: &mut Vec<Diagnostic>) {
    let Some(trial): Option<Trial<Signal>> = check.engine.program.trial() else { return };
    let is_about = |diagnostic: &Diagnostic| diagnostic.code == Code::UncaughtException;
    if let Trial::Crashes { during, .. } = trial {
        found.retain(|it| !(is_about(it) && it.range == during));
    }
    for diagnostic in found.iter_mut().filter(|it| is_about(it)) {
        diagnostic.severity = Severity::Hint;
        diagnostic.message += ", but not with the values that it has now";
    }
    if let Trial::Crashes { exception, during, raised_at } = trial {
        let name = check.engine.program.signal_name(exception);
        let message = format!("the program stops here with an uncaught `{name}`");
        let crash = Diagnostic::new(Code::UncaughtException, during, message);
        found.push(match during == raised_at {
            true => crash,
            false => crash.with_related(Span { file: check.file, range: raised_at }, format!("`{name}` starts here")),
        });
    }
}
