//! `stale-raises`: a docstring lists a class that its function cannot raise.
//!
//! Bad: `Raises: Locked` after the lock is gone. Good: the entry is gone too.

use super::documented_names;
use super::subject::{Probe, Subject};
use crate::diagnostic::{Code, Diagnostic};
use crate::python::index::{BodyShape, Symbol};
use crate::python::lower::{Mode, Pattern};
use crate::report::EscapeKind;

pub(super) fn check(subject: &Subject<'_>, found: &mut Vec<Diagnostic>) {
    found.extend(stale(subject).into_iter().flatten());
}

fn stale(subject: &Subject<'_>) -> Option<Vec<Diagnostic>> {
    let (project, function) = (subject.project, subject.project.scope(subject.scope));
    // A decorator may raise it, and so may an override, for which the docstring speaks too.
    let is_whole = function.is_function() && function.signature.body == BodyShape::Ordinary;
    let docstring = function.docstring.filter(|_| is_whole)?;
    let names = documented_names(&subject.text[docstring])?;
    let solved =
        subject.engine.body(project.0.decorated_body(subject.scope).unwrap_or(project.0.general_body(subject.scope)));
    let probe = Probe { node: solved.root()?, solved };
    let signals = probe.solved.leaving(probe.node);
    let mut found = Vec::new();
    for name in names {
        let Some(class) = project.class_spelled(subject.scope, None, name).filter(|it| project.is_exception(*it))
        else {
            continue;
        };
        let pattern = Pattern::of([class], Mode::Except);
        let may_be_unseen = match pattern.is_native(project) {
            true => {
                signals.iter().any(|it| it.kind >= EscapeKind::Parameter)
                    || probe.solved.rests_on_assumption(probe.node)
            }
            false => subject.has_unknown_work(&probe),
        };
        if may_be_unseen || signals.iter().any(|it| subject.may_take(&pattern, *it)) {
            continue;
        }
        let first = Symbol::of(name.split('.').next().unwrap_or(name));
        let message = format!("the docstring lists `{name}`, which this function cannot raise");
        let diagnostic = Diagnostic::new(Code::StaleRaises, subject.site(0).anchor, message);
        let entry = subject.variable_in(docstring, first);
        found.push(
            entry.into_iter().fold(diagnostic, |it, entry| it.with_related(subject.span(entry), "it is named here")),
        );
    }
    Some(found)
}
