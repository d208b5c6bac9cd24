//! `incomplete-handler`: a handler takes one failure of an operation, and its close sibling reaches no handler.
//!
//! Bad: only `except requests.ConnectionError:` around `requests.get(url, timeout=2)`. Good: `requests.Timeout` too.

use super::mismatched_handler::stem;
use super::subject::{Attempt, Probe, Subject, has_word, is_plain};
use crate::diagnostic::{Code, Diagnostic, Remedy};
use crate::engine::SignalSet;
use crate::flow::{NodeId, Place};
use crate::python::index::*;
use crate::python::values::ClassId;

/// Who expects the first of a package's failures expects the second too. They are given by their [`stem`]s.
const SIBLINGS: &[(&str, &str)] = &[
    ("Connection", "Timeout"),
    ("Timeout", "Connection"),
    ("ReadTimeout", "ConnectTimeout"),
    ("ConnectTimeout", "ReadTimeout"),
    ("Parser", "Scanner"),
    ("Scanner", "Parser"),
    ("ExpiredSignature", "Decode"),
    ("Decode", "ExpiredSignature"),
    ("Parser", "EmptyData"),
    ("EmptyData", "Parser"),
    ("NoOption", "NoSection"),
    ("NoSection", "NoOption"),
    ("HTTP", "URL"),
    ("CalledProcess", "Timeout"),
    ("Timeout", "CalledProcess"),
];

pub(super) fn check(subject: &Subject<'_>, attempt: &Attempt<'_>, found: &mut Vec<Diagnostic>) {
    if !attempt.handlers.iter().all(|(_, it)| is_plain(it) && !subject.is_catch_all(it)) {
        return;
    }
    for (clause, pattern) in &attempt.handlers {
        found.extend(pattern.classes.iter().find_map(|(class, _)| incomplete(subject, attempt, clause, *class)));
    }
}

fn incomplete(
    subject: &Subject<'_>,
    attempt: &Attempt<'_>,
    clause: &ExceptClause,
    caught: ClassId,
) -> Option<Diagnostic> {
    let project = subject.project;
    let is_process = subject.full_name(caught) == "subprocess.CalledProcessError";
    let wanted = SIBLINGS.iter().filter(|it| Some(it.0) == stem(subject.last_name(caught))).map(|it| it.1);
    // Most clients wait for ever unless they are told not to.
    let wanted: Vec<_> =
        wanted.filter(|it| !it.ends_with("Timeout") || subject.source(0).contains("timeout")).collect();
    if (wanted.is_empty() && !is_process)
        || subject.is_built_in(caught)
        || project.is_project(project.class(caught).scope)
    {
        return None;
    }
    let is_sibling = |it: &ClassId, call: SiteId| match subject.full_name(*it) {
        "FileNotFoundError" => is_process && may_lack_program(subject, call),
        _ => {
            stem(subject.last_name(*it)).is_some_and(|it| wanted.contains(&it))
                && subject.package(*it) == subject.package(caught)
        }
    };
    let solved = subject.engine.scope(subject.scope);
    let steps =
        attempt.statement.body.iter().filter_map(|it| solved.node_at(Place { scope: subject.scope, mark: it.site }));
    let is_caught = |it| project.raised(it).is_some_and(|it| project.is_subclass(it.class, caught));
    let sources =
        |step: NodeId| solved.sources(step, &solved.outcome(step).signals.filter(|it| it.is_shown() && is_caught(it)));
    let operations: Vec<_> = steps.flat_map(sources).map(|it| it.0).collect();
    let (root, mut probe) = (solved.root()?, Probe { node: *operations.first()?, solved });
    operations.into_iter().find_map(|node| {
        probe.node = node;
        let call = probe.solved.standing(node).home?.mark;
        let (signal, sibling) = subject.shown(&probe).into_iter().find_map(|(signal, class)| {
            let passes = !attempt.handlers.iter().any(|(_, it)| subject.may_take(it, signal));
            Some((signal, subject.ancestors(class).find(|it| is_sibling(it, call)).filter(|_| passes)?))
        })?;
        let (solved, one) = (&probe.solved, SignalSet::one(signal));
        if !solved.sources(root, &one).iter().any(|it| it.0 == node)
            || !subject
                .engine
                .landings_above(solved, node, subject.scope, &one)
                .nearest(solved, node, &one, 1)
                .is_empty()
        {
            return None;
        }
        let (caught, name) = (subject.public_name(caught), subject.public_name(sibling));
        let when = if subject.is_built_in(sibling) { " if the program is not installed" } else { "" };
        let message = format!(
            "this handler takes `{caught}`, but the same call raises `{name}`{when}, and no handler takes that"
        );
        let diagnostic = Diagnostic::new(Code::IncompleteHandler, subject.site(clause.suite.site).anchor, message);
        let remedy = Remedy::Catch { class: subject.full_name(sibling).to_owned(), replaces: false };
        Some(subject.with_chain(diagnostic.with_remedy(remedy), &probe, signal))
    })
}

/// Whether a call runs a program by a name that is written out, with no shell, and nobody has looked for it.
fn may_lack_program(subject: &Subject<'_>, call: SiteId) -> bool {
    let code = subject.code;
    let command = code.exprs.iter().find_map(|it| match it {
        Expr::Call { arguments, site, .. } if *site == call => arguments.first(),
        _ => None,
    });
    let is_named = command.is_some_and(|it| {
        matches!(code.definition(it.value), Expr::Display(_, words, _)
            if words.first().is_some_and(|it| matches!(code.definition(*it), Expr::Text(_))))
    });
    is_named && !has_word(subject.source(call), "shell") && !has_word(subject.source(0), "which")
}
