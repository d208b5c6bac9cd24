//! `mismatched-handler`: a handler gets nothing, while the class that it was meant for passes by.
//!
//! Bad: the built-in `except ConnectionError:` around `requests.get`. Good: `except requests.ConnectionError:`.

use super::subject::{Attempt, Probe, Subject, is_plain};
use super::walk;
use crate::diagnostic::{Code, Diagnostic, Remedy};
use crate::flow::Signal;
use crate::python::index::*;
use crate::python::lower::{Mode, Pattern, Reach};
use crate::python::values::ClassId;

/// Libraries that do one job, each with the base of its failures. Code moves from one to another.
const HTTP_CLIENTS: &[(&str, &str)] =
    &[("requests", "RequestException"), ("httpx", "HTTPError"), ("aiohttp", "ClientError"), ("urllib", "URLError")];

/// Why a class is taken to be the one that was meant.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Likeness {
    Name,
    OtherClient,
    OtherContainer,
    Retried,
}

struct Mismatch {
    passing: Signal,
    meant: ClassId,
    likeness: Likeness,
}

pub(super) fn check(subject: &Subject<'_>, attempt: &Attempt<'_>, found: &mut Vec<Diagnostic>) {
    for (clause, pattern) in attempt.handlers.iter().filter(|(_, it)| is_plain(it) && !subject.is_catch_all(it)) {
        found.extend(pattern.classes.iter().find_map(|(class, _)| {
            let suspected = subject.covered(attempt, suspicion(subject, attempt, pattern, *class)?)?;
            mismatch(subject, attempt, pattern, *class, &suspected)?;
            let probe = subject.covered(attempt, Reach::Whole)?;
            let mismatch = mismatch(subject, attempt, pattern, *class, &probe)?;
            (matches!(mismatch.likeness, Likeness::Name | Likeness::OtherClient) || !subject.has_unknown_work(&probe))
                .then(|| report(subject, clause, *class, &probe, &mismatch))
        }));
    }
}

/// How far it is worth looking for a class that passes by.
fn suspicion(subject: &Subject<'_>, attempt: &Attempt<'_>, pattern: &Pattern, class: ClassId) -> Option<Reach> {
    match subject.full_name(class) {
        // The search for dead handlers has solved all that is called here.
        _ if !pattern.is_native(subject.project) => Some(Reach::Whole),
        "ConnectionError" | "TimeoutError" => Some(Reach::Whole),
        "IndexError" | "KeyError" if uses_other_container(subject, attempt, class) => Some(Reach::Near),
        _ if !subject.is_built_in(class) || subject.text.contains("tenacity") => Some(Reach::Near),
        _ => None,
    }
}

/// Whether all that is looked up is in a dictionary while `IndexError` is caught, or in a list while `KeyError` is.
fn uses_other_container(subject: &Subject<'_>, attempt: &Attempt<'_>, caught: ClassId) -> bool {
    let (code, builtins) = (subject.code, subject.project.builtins());
    let others = if caught == builtins.index_error { [builtins.dict; 2] } else { [builtins.list, builtins.tuple] };
    let exprs = walk::in_block(code, &attempt.statement.body);
    let containers = exprs.iter().filter_map(|id| match *code.expr(*id) {
        Expr::Subscript { object, .. } | Expr::Delete { object, .. } => Some(object),
        Expr::Attribute { object, name, .. } if name == symbol!("pop") => Some(object),
        _ => None,
    });
    let is_other = |object: ExprId| {
        let atoms = subject.value(object).operands();
        !atoms.is_empty()
            && atoms.iter().all(|it| subject.project.class_of(*it).is_some_and(|it| others.contains(&it.class)))
    };
    let mut containers = containers.peekable();
    containers.peek().is_some() && containers.all(is_other)
}

fn mismatch(
    subject: &Subject<'_>,
    attempt: &Attempt<'_>,
    pattern: &Pattern,
    caught: ClassId,
    probe: &Probe<'_>,
) -> Option<Mismatch> {
    let alone = Pattern::of([caught], pattern.mode);
    let arrives = |it: &Signal| if it.is_shown() { subject.may_take(&alone, *it) } else { subject.takes(&alone, *it) };
    if pattern.mode != Mode::Except || probe.signals().iter().any(arrives) {
        return None;
    }
    let is_expected =
        |signal| attempt.handlers.iter().any(|(_, it)| !subject.is_catch_all(it) && subject.may_take(it, signal));
    let is_idle = !probe.signals().iter().any(|it| subject.may_take(pattern, *it));
    let shown = subject.shown(probe);
    // Where the caught class's own library is at work, another library's class only leaks through it.
    let is_at_work = |package: &str| !package.is_empty() && shown.iter().any(|it| subject.package(it.1) == package);
    let leaks = |class| {
        subject.package(class) != subject.package(caught)
            && !subject.project.is_project(subject.project.class(caught).scope)
            && is_at_work(subject.package(caught))
    };
    shown.iter().copied().filter(|(signal, class)| !is_expected(*signal) && !leaks(*class)).find_map(
        |(passing, class)| {
            let (meant, likeness) = likeness(subject, attempt, caught, class)?;
            (likeness == Likeness::Name || is_idle).then_some(Mismatch { passing, meant, likeness })
        },
    )
}

fn likeness(
    subject: &Subject<'_>,
    attempt: &Attempt<'_>,
    caught: ClassId,
    passing: ClassId,
) -> Option<(ClassId, Likeness)> {
    let builtins = subject.project.builtins();
    // A base of the caught class is no other class of that name: the handler picks one kind of it.
    let is_namesake = |it: &ClassId| {
        stem(subject.last_name(*it)).is_some_and(|it| Some(it) == stem(subject.last_name(caught)))
            && (!subject.project.is_subclass(caught, *it) || subject.package(caught) != subject.package(*it))
            && !subject.is_built_in(*it)
    };
    let client = |class| HTTP_CLIENTS.iter().find(|(package, _)| *package == subject.package(class));
    if let (Some(old), Some(new)) = (client(caught), client(passing))
        && old != new
    {
        let base = subject.ancestors(passing).find(|it| subject.last_name(*it) == new.1)?;
        return Some((base, Likeness::OtherClient));
    }
    if let Some(namesake) = subject.ancestors(passing).find(is_namesake) {
        return Some((namesake, Likeness::Name));
    }
    let lookups = [builtins.index_error, builtins.key_error];
    if lookups.contains(&caught) && lookups.contains(&passing) && uses_other_container(subject, attempt, caught) {
        return Some((passing, Likeness::OtherContainer));
    }
    (subject.full_name(passing) == "tenacity.RetryError").then_some((passing, Likeness::Retried))
}

/// What a name says has failed: `Timeout` for `TimeoutError` and `TimeoutExpired`. `None` if it says nothing.
pub(super) fn stem(name: &str) -> Option<&str> {
    let stem = ["Error", "Exception", "Expired", "Failure"].iter().find_map(|it| name.strip_suffix(it)).unwrap_or(name);
    Some(if stem == "Connect" { "Connection" } else { stem }).filter(|it| !["", "Base"].contains(it))
}

fn report(
    subject: &Subject<'_>,
    clause: &ExceptClause,
    caught: ClassId,
    probe: &Probe<'_>,
    mismatch: &Mismatch,
) -> Diagnostic {
    let (written, meant) = (subject.public_name(caught), subject.public_name(mismatch.meant));
    let kind = if subject.is_built_in(caught) && mismatch.likeness == Likeness::Name { "the built-in " } else { "" };
    let message = match mismatch.likeness {
        Likeness::Retried => format!(
            "after its last attempt the retry decorator raises `{meant}`, which passes this handler for `{written}`; \
             catch `{meant}`, or retry with `reraise=True`"
        ),
        _ => format!("`{meant}` passes this handler, which takes {kind}`{written}`, another class; catch `{meant}`"),
    };
    let diagnostic = Diagnostic::new(Code::MismatchedHandler, subject.site(clause.suite.site).anchor, message);
    let remedy = Remedy::Catch { class: subject.full_name(mismatch.meant).to_owned(), replaces: true };
    subject.with_chain(diagnostic.with_remedy(remedy), probe, mismatch.passing)
}
