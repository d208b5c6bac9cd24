//! `swallowed-raise`: a raise that is meant to end a request, a task or the program lands in a catch-all.
//!
//! Bad: `except Exception: raise HTTPException(500)` around `raise HTTPException(404)`.
//! Good: `except HTTPException: raise` before that clause.

use super::subject::{Attempt, Subject, has_word, is_plain, is_reporting};
use super::walk;
use crate::diagnostic::{Code, Diagnostic, Remedy};
use crate::engine::{SignalSet, Witness};
use crate::flow::{Prominence, Signal};
use crate::python::index::*;
use crate::python::lower::{Pattern, Piece, Reach};
use crate::python::values::{ClassId, OpenParameters};

/// The classes that are raised to be received by a framework or the interpreter, with what is lost if they are not.
const DELIBERATE: &[(&str, &str)] = &[
    ("SystemExit", "the program does not exit"),
    ("click.exceptions.Exit", "the command does not end with its status"),
    ("click.exceptions.Abort", "the command is not aborted"),
    ("fastapi.exceptions.HTTPException", STATUS),
    ("starlette.exceptions.HTTPException", STATUS),
    ("werkzeug.exceptions.HTTPException", STATUS),
    ("aiohttp.web_exceptions.HTTPException", STATUS),
    ("tornado.web.HTTPError", STATUS),
    ("django.http.response.Http404", STATUS),
    ("django.core.exceptions.PermissionDenied", STATUS),
    ("rest_framework.exceptions.NotFound", STATUS),
    ("rest_framework.exceptions.PermissionDenied", STATUS),
    ("rest_framework.exceptions.NotAuthenticated", STATUS),
    ("litestar.exceptions.http_exceptions.HTTPException", STATUS),
    ("sanic.exceptions.HTTPException", STATUS),
    ("celery.exceptions.Retry", "the worker is not told that the task will be retried"),
];
const STATUS: &str = "the client does not get its status";

/// Without one of these, a file's handlers for `Exception` are not searched.
const MENTIONS: &[&str] = &[
    "HTTPException",
    "abort",
    "404",
    "Exit(",
    "Abort(",
    "web.HTTP",
    "raise NotFound",
    "rest_framework",
    "PermissionDenied",
    ".retry(",
];

pub(super) fn check(subject: &Subject<'_>, attempt: &Attempt<'_>, found: &mut Vec<Diagnostic>) {
    let Some(at) = attempt.handlers.iter().position(|(_, it)| subject.is_catch_all(it)) else { return };
    let ((clause, pattern), earlier) = (&attempt.handlers[at], &attempt.handlers[..at]);
    let takes_exits = pattern.classes.contains(&(subject.project.builtins().base_exception, true));
    if pattern.classes.len() > 1
        || !attempt.handlers[..=at].iter().all(|(_, it)| is_plain(it))
        || keeps_it(subject, clause)
        || (!takes_exits && answers_no(subject, clause))
    {
        return;
    }
    if takes_exits || MENTIONS.iter().any(|it| subject.text.contains(it)) {
        let cancellation = || cancellation(subject, attempt, clause, earlier).filter(|_| takes_exits);
        found.extend(deliberate(subject, attempt, at).or_else(cancellation));
    }
}

/// `except Exception: return False` turns a check that raises into a question, on purpose.
fn answers_no(subject: &Subject<'_>, clause: &ExceptClause) -> bool {
    let is_no = |value| matches!(subject.code.expr(value), Expr::Literal(Literal::None | Literal::Bool(false)));
    matches!(clause.suite.body[..], [Statement { kind: StatementKind::Return(Some(value)), .. }] if is_no(value))
}

/// Whether a handler raises the exception again, looks into it, or hands it to code that may.
fn keeps_it(subject: &Subject<'_>, clause: &ExceptClause) -> bool {
    let code = subject.code;
    let is_it = |id: ExprId| matches!(code.definition(id), Expr::Caught { .. });
    let raises_it =
        |it: &Statement| matches!(it.kind, StatementKind::Raise { exception, .. } if exception.is_none_or(is_it));
    let passes_it = |it: &Statement| match &it.kind {
        StatementKind::Simple(effects) => effects.first().is_some_and(|it| is_it(*it)),
        StatementKind::Return(value) => value.is_some_and(is_it),
        _ => false,
    };
    let names_it = subject.block_source(&clause.suite.body).contains(".__name__");
    let uses_it = |id: ExprId| match code.expr(id) {
        Expr::Call { arguments, .. } => subject.called_name(id).is_some_and(|name| {
            let only_prints = is_reporting(name)
                || matches!(name, "str" | "repr" | "format" | "HTTPException" | "abort")
                || (name == "type" && names_it);
            name == "exc_info"
                || name.contains("reraise")
                || (!only_prints && arguments.iter().any(|it| is_it(it.value)))
        }),
        Expr::Attribute { object, name, .. } => is_it(*object) && !(names_it && *name == symbol!("__class__")),
        _ => false,
    };
    walk::any_statement(&clause.suite.body, |it| raises_it(it) || passes_it(it))
        || walk::in_block(code, &clause.suite.body).into_iter().any(uses_it)
}

fn deliberate(subject: &Subject<'_>, attempt: &Attempt<'_>, at: usize) -> Option<Diagnostic> {
    let (project, (clause, pattern)) = (subject.project, &attempt.handlers[at]);
    // In a decorator's wrapper, the functions that it is put on count.
    let is_nested = project.parent(subject.scope).is_some_and(|it| project.scope(it).is_function());
    let context =
        if is_nested { project.uniform_context(subject.scope, OpenParameters::Passed) } else { subject.context };
    let probe = subject.probe(context, Piece::Covered(attempt.site), Reach::Near)?;
    let handling = subject.block_source(&clause.suite.body);
    let swallowed = subject.shown(&probe).into_iter().filter_map(|(signal, class)| {
        let kind = |base: ClassId| Some((base, DELIBERATE.iter().find(|it| it.0 == subject.full_name(base))?.1));
        let (base, loss) = subject.ancestors(class).find_map(kind)?;
        if !subject.takes(pattern, signal) || attempt.handlers[..at].iter().any(|(_, it)| subject.may_take(it, signal))
        {
            return None;
        }
        // An inner handler has looked at it, and passed it on to this one.
        if subject.block_source(&attempt.statement.body).contains(&format!("except {}", subject.last_name(base))) {
            return None;
        }
        let witnesses = probe.solved.witnesses(probe.node, &SignalSet::one(signal), |_| 3);
        let is_lost = |raising: &str| match loss {
            STATUS => status(raising).is_none_or(|it| it != "500" && Some(it) != status(handling)),
            _ => !["exit", "_exit", "Exit", "Abort", "SystemExit"].iter().any(|it| has_word(handling, it)),
        };
        let lost = witnesses
            .iter()
            .filter(|it| it.origin().file.own && is_lost(&it.origin().file.text[it.origin().mark.range]));
        let witness = lost.min_by_key(|it| !is_written_here(subject, attempt, it))?;
        let message = format!("this handler also takes a deliberate `{}`, so {loss}", subject.public_name(class));
        let may_be_meant = match subject.is_built_in(base) {
            // Who writes `BaseException` and prints the traceback has thought of exits.
            true => {
                clause.class.is_some() && ["traceback", "exception", "exc_info"].iter().any(|it| has_word(handling, it))
            }
            // A helper that raises a 404 also serves callers that can do without its result.
            false => !is_written_here(subject, attempt, witness) && !reports_a_failure(subject, clause),
        };
        // A long function serves many kinds of call, and this one may never get to its `raise`.
        let origin = witness.origin().place.scope;
        let may_be_missed = origin != subject.scope && project.signature(origin).is_long;
        let diagnostic = Diagnostic::new(Code::SwallowedRaise, subject.site(clause.suite.site).anchor, message)
            .hint_if(may_be_meant || may_be_missed);
        let diagnostic = diagnostic.with_remedy(Remedy::LetPass { class: subject.full_name(base).to_owned() });
        Some(subject.with_witness(diagnostic, witness))
    });
    swallowed.min_by_key(|it| it.severity)
}

/// Whether the `try` itself has the `raise`, or a call that stands for one.
fn is_written_here(subject: &Subject<'_>, attempt: &Attempt<'_>, witness: &Witness) -> bool {
    let origin = witness.origin();
    origin.place.scope == subject.scope
        && subject.site(attempt.site).range.contains_range(origin.mark.range)
        && ["raise", "abort", "exit", "_404", "retry"].iter().any(|it| subject.text[origin.mark.range].contains(it))
}

/// Whether a handler answers with status 500, or a route's or a wrapper's with the text of what it has caught.
fn reports_a_failure(subject: &Subject<'_>, clause: &ExceptClause) -> bool {
    let (project, code) = (subject.project, subject.code);
    let Some(last) = clause.suite.body.last().filter(|it| walk::is_jump(it)) else { return false };
    let is_cause = |id| matches!(last.kind, StatementKind::Raise { cause, .. } if cause == Some(id));
    let is_it = |id: ExprId| walk::is_caught_by(code, id, clause) && !is_cause(id);
    let by_name =
        || ["APIException", "HttpResponseServerError"].iter().any(|it| has_word(subject.source(last.site), it));
    status(subject.source(last.site)) == Some("500")
        || by_name()
        || (!project.header(subject.scope).decorators.is_empty()
            && project.parent(subject.scope).is_some_and(|it| project.scope(it).kind != ScopeKind::Class)
            && walk::in_statement(code, last, walk::Parts::All).into_iter().any(is_it))
}

/// The first HTTP status in a piece of code.
fn status(text: &str) -> Option<&str> {
    let by_name = [
        ("Http404", "404"),
        ("NotFound", "404"),
        ("PermissionDenied", "403"),
        ("Forbidden", "403"),
        ("InternalServerError", "500"),
        ("INTERNAL_SERVER_ERROR", "500"),
    ];
    let mut numbers = text.split(|it: char| !it.is_ascii_digit());
    let number = numbers.find(|it| it.len() == 3 && ("300".."600").contains(it));
    number.or_else(|| by_name.iter().find(|it| text.contains(it.0)).map(|it| it.1))
}

/// An endless loop that goes on after whatever an `await` raises.
fn cancellation(
    subject: &Subject<'_>,
    attempt: &Attempt<'_>,
    clause: &ExceptClause,
    earlier: &[(&ExceptClause, Pattern)],
) -> Option<Diagnostic> {
    let (project, code) = (subject.project, subject.code);
    let is_its_loop = |it: &Statement| {
        matches!(&it.kind, StatementKind::Loop(it) if matches!(it.head, LoopHead::While { decided: Some(true), .. })
            && it.body.iter().any(|it| it.site == attempt.site)
            && !walk::any_statement(&it.body, |it| walk::is_jump(it) && it.kind != StatementKind::Continue))
    };
    let exprs = walk::in_block(code, &attempt.statement.body);
    let site =
        exprs.iter().find_map(|id| if let Expr::Await(_, site) = code.expr(*id) { Some(*site) } else { None })?;
    let class = project.class_spelled(subject.scope, Some("asyncio"), "CancelledError")?;
    let signal: Signal = project.implicit(class, Prominence::FULL);
    if earlier.iter().any(|(_, it)| subject.may_take(it, signal)) || !walk::any_statement(&code.body, is_its_loop) {
        return None;
    }
    let message = "this handler also takes `asyncio.CancelledError`, so the loop goes on when its task is cancelled";
    let diagnostic = Diagnostic::new(Code::SwallowedRaise, subject.site(clause.suite.site).anchor, message)
        .with_related(subject.span(subject.site(site).range), "a cancellation arrives here");
    Some(diagnostic.with_remedy(Remedy::LetPass { class: subject.full_name(class).to_owned() }))
}
