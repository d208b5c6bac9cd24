//! `ungrouped-handler`: the class arrives only inside an exception group, which a plain `except` does not open.
//!
//! Bad: `except Timeout:` around `async with TaskGroup()`. Good: `except* Timeout:`.

use super::subject::{Attempt, Probe, Subject, is_plain};
use super::walk;
use crate::diagnostic::{Code, Diagnostic, Remedy};
use crate::python::index::StatementKind;
use crate::python::lower::{Mode, Pattern, Reach};

/// Without one of these words, a file is not searched for groups around the interpreter's classes.
const GROUPING: &[&str] = &["TaskGroup", "task_group", "nursery", "ExceptionGroup"];

pub(super) fn check(subject: &Subject<'_>, attempt: &Attempt<'_>, found: &mut Vec<Diagnostic>) {
    let project = subject.project;
    let is_candidate = |it: &Pattern| it.mode == Mode::Except && is_plain(it) && !subject.is_catch_all(it);
    for (clause, pattern) in attempt.handlers.iter().filter(|(_, it)| is_candidate(it)) {
        let is_written = GROUPING.iter().any(|it| subject.block_source(&attempt.statement.body).contains(it));
        let reach = if is_written { Reach::Whole } else { Reach::Near };
        if pattern.is_native(project) && !GROUPING.iter().any(|it| subject.text.contains(it)) {
            continue;
        }
        let Some(probe) = subject.covered(attempt, reach) else { continue };
        let (shown, starred) = (subject.shown(&probe), Pattern { mode: Mode::ExceptStar, ..pattern.clone() });
        if shown.iter().any(|(signal, _)| subject.may_take(pattern, *signal)) {
            continue;
        }
        let is_opened =
            |signal| attempt.handlers.iter().any(|(_, it)| !subject.is_catch_all(it) && subject.may_take(it, signal));
        let mut groups = shown.iter().filter_map(|(signal, _)| Some((*signal, project.raised(*signal)?.leaf?)));
        let Some((signal, leaf)) = groups.find(|(it, _)| subject.takes(&starred, *it) && !is_opened(*it)) else {
            continue;
        };
        // It may also arrive by itself, from further away.
        let arrives = |whole: Probe<'_>| subject.shown(&whole).iter().any(|it| subject.may_take(pattern, it.0));
        if subject.covered(attempt, Reach::Whole).is_none_or(arrives) {
            continue;
        }
        let message = format!(
            "`{}` arrives inside an `ExceptionGroup`, which passes this handler; write `except*`",
            subject.public_name(leaf)
        );
        let mut diagnostic = Diagnostic::new(Code::UngroupedHandler, subject.site(clause.suite.site).anchor, message);
        // No jump may leave an `except*` clause, and a statement cannot mix the two kinds.
        let jumps = walk::any_statement(&clause.suite.body, |it| {
            walk::is_jump(it) && !matches!(it.kind, StatementKind::Raise { .. })
        });
        if attempt.handlers.len() == 1 && !jumps {
            let range = diagnostic.range;
            diagnostic =
                diagnostic.with_remedy(Remedy::Surround { title: "Write `except*`", range, before: "", after: "*" });
        }
        found.push(subject.with_chain(diagnostic, &probe, signal));
    }
}
