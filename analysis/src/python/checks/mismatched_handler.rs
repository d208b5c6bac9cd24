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
const HTTP_CLIENTS: &[(&str, &str)] = &[
    ("requests", "RequestException"),
    ("httpx", "HTTPError"),
    ("aiohttp", "ClientError"),
    ("urllib", "URLError"),
    ("urllib3", "HTTPError"),
];

/// Calls whose way to fail is often guessed wrong: their names, the guesses, and what they do raise.
const MISTAKEN: &[(&[&str], &[&str], &str)] = &[
    (&["Decimal"], &["ValueError"], "decimal.InvalidOperation"),
    (&["pack", "unpack", "unpack_from"], &["ValueError"], "struct.error"),
    (&["compile"], &["ValueError", "SyntaxError"], "re.error"),
    (&["compile"], &["ValueError", "SyntaxError"], "re.PatternError"),
    (&["fromstring", "parse", "XML"], &["ValueError", "ExpatError"], "xml.etree.ElementTree.ParseError"),
    (&["load", "safe_load"], &["ValueError", "JSONDecodeError"], "yaml.error.YAMLError"),
    (&["load", "loads"], &["JSONDecodeError"], "tomllib._parser.TOMLDecodeError"),
    (&["get", "getint", "getfloat", "getboolean", "items"], &["KeyError"], "configparser.Error"),
    (&["get", "get_nowait"], &["TimeoutError", "IndexError", "QueueEmpty"], "_queue.Empty"),
    (&["get_nowait"], &["Empty", "IndexError"], "asyncio.queues.QueueEmpty"),
    (&["put_nowait"], &["Full"], "asyncio.queues.QueueFull"),
    (&["index", "remove"], &["IndexError", "KeyError"], "ValueError"),
    (&["max", "min"], &["IndexError"], "ValueError"),
    (&["remove", "pop"], &["ValueError", "IndexError"], "KeyError"),
    (&["next"], &["IndexError"], "StopIteration"),
    (&["getattr"], &["KeyError"], "AttributeError"),
    (&["get_template"], &["FileNotFoundError", "TemplateDoesNotExist"], "jinja2.exceptions.TemplateNotFound"),
    (&["get"], &["KeyError", "IndexError"], "django.core.exceptions.ObjectDoesNotExist"),
    (
        &["run", "call", "check_call", "check_output", "communicate", "wait"],
        &["TimeoutError"],
        "subprocess.TimeoutExpired",
    ),
];

/// Why a class is taken to be the one that was meant.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Likeness {
    Name,
    OtherClient,
    OtherContainer,
    Guessed,
    Retried,
}

struct Mismatch {
    passing: Signal,
    meant: ClassId,
    likeness: Likeness,
}

pub(super) fn check(subject: &Subject<'_>, attempt: &Attempt<'_>, found: &mut Vec<Diagnostic>) {
    for (clause, pattern) in attempt.handlers.iter().filter(|(_, it)| is_plain(it) && !subject.is_catch_all(it)) {
        let mut suspects = pattern.classes.iter().filter(|it| is_suspect(subject, attempt, it.0));
        found.extend(suspects.find_map(|(class, _)| {
            mismatch(subject, attempt, pattern, *class, &subject.covered(attempt, Reach::Near)?)?;
            let probe = subject.covered(attempt, Reach::Whole)?;
            let mismatch = mismatch(subject, attempt, pattern, *class, &probe)?;
            (matches!(mismatch.likeness, Likeness::Name | Likeness::OtherClient) || !subject.has_unknown_work(&probe))
                .then(|| report(subject, clause, *class, &probe, &mismatch))
        }));
    }
}

/// Whether it is worth looking for a class that passes by.
fn is_suspect(subject: &Subject<'_>, attempt: &Attempt<'_>, class: ClassId) -> bool {
    match subject.full_name(class) {
        "ConnectionError" | "TimeoutError" | "ConnectionRefusedError" => true,
        "IndexError" | "KeyError" if uses_other_container(subject, attempt, class) => true,
        _ => {
            !subject.is_built_in(class)
                || !instead_of(subject, attempt, class).is_empty()
                || subject.text.contains("tenacity")
        }
    }
}

/// What the one call that a `try` covers may raise, where people expect the `caught` class.
fn instead_of(subject: &Subject<'_>, attempt: &Attempt<'_>, caught: ClassId) -> Vec<&'static str> {
    let mut rows = MISTAKEN.iter().filter(|it| it.1.contains(&subject.last_name(caught))).peekable();
    let calls = rows.peek().map(|_| subject.working_calls(&attempt.statement.body));
    let Some(&[call]) = calls.as_deref() else { return Vec::new() };
    rows.filter(|it| it.0.contains(&call)).map(|it| it.2).collect()
}

/// Whether all that is looked up is in a dictionary while `IndexError` is caught, or in a list while `KeyError` is.
fn uses_other_container(subject: &Subject<'_>, attempt: &Attempt<'_>, caught: ClassId) -> bool {
    let (code, builtins) = (subject.code, subject.project.builtins());
    let others = if caught == builtins.index_error { [builtins.dict; 2] } else { [builtins.list, builtins.tuple] };
    let exprs = walk::in_block(code, &attempt.statement.body);
    let containers = exprs.iter().filter_map(|id| match *code.expr(*id) {
        Expr::Subscript { object, .. } | Expr::Delete { object, .. } | Expr::SetItem { object, .. } => Some(object),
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
    // Starting a program can fail with many kinds of `OSError`, but does not time out.
    let is_process = instead_of(subject, attempt, caught).contains(&"subprocess.TimeoutExpired");
    let arrives = |pattern, it: Signal| match it.is_shown() && !is_process {
        true => subject.may_take(pattern, it),
        false => subject.takes(pattern, it),
    };
    if pattern.mode != Mode::Except || probe.signals().iter().any(|it| arrives(&alone, *it)) {
        return None;
    }
    let is_expected =
        |signal| attempt.handlers.iter().any(|(_, it)| !subject.is_catch_all(it) && subject.may_take(it, signal));
    let is_idle = !probe.signals().iter().any(|it| arrives(pattern, *it));
    let shown = subject.shown(probe);
    // Where the caught class's own library is at work, another library's class only leaks through it.
    let is_at_work = |package: &str| !package.is_empty() && shown.iter().any(|it| subject.package(it.1) == package);
    let leaks = |class| {
        subject.package(class) != subject.package(caught)
            && !subject.project.is_project(subject.project.class(caught).scope)
            && is_at_work(subject.package(caught))
    };
    let passing = shown.iter().copied().filter(|(signal, class)| !is_expected(*signal) && !leaks(*class));
    let mismatches = passing.filter_map(|(passing, class)| {
        let (meant, likeness) = likeness(subject, attempt, caught, class)?;
        (likeness == Likeness::Name || is_idle).then_some(Mismatch { passing, meant, likeness })
    });
    mismatches.min_by_key(|it| it.likeness != Likeness::OtherClient)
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
            && !is_stand_in(subject, caught, *it)
    };
    let client = |class| HTTP_CLIENTS.iter().find(|(package, _)| *package == subject.package(class));
    if let (Some(old), Some(new)) = (client(caught), client(passing))
        && old != new
        && subject.last_name(caught) != "JSONDecodeError"
    {
        let base = subject.ancestors(passing).find(|it| subject.last_name(*it) == new.1)?;
        return Some((base, Likeness::OtherClient));
    }
    if let Some(namesake) = subject.ancestors(passing).find(is_namesake) {
        return Some((namesake, Likeness::Name));
    }
    let instead = instead_of(subject, attempt, caught);
    let is_narrow = subject.full_name(caught) == "ConnectionRefusedError";
    let is_meant = |it: &ClassId| {
        instead.contains(&subject.full_name(*it))
            || (is_narrow && !subject.is_built_in(*it) && stem(subject.last_name(*it)) == Some("Connection"))
    };
    if let Some(meant) = subject.ancestors(passing).find(is_meant) {
        return Some((meant, Likeness::Guessed));
    }
    let lookups = [builtins.index_error, builtins.key_error];
    if lookups.contains(&caught) && lookups.contains(&passing) && uses_other_container(subject, attempt, caught) {
        return Some((passing, Likeness::OtherContainer));
    }
    (subject.full_name(passing) == "tenacity.RetryError").then_some((passing, Likeness::Retried))
}

/// Whether `caught` is the project's copy of a standard class, which it may install under the standard name.
fn is_stand_in(subject: &Subject<'_>, caught: ClassId, other: ClassId) -> bool {
    subject.project.file(subject.project.class(other).scope.file).is_standard
        && subject.full_name(caught).ends_with(subject.full_name(other))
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
        _ if (&*written, &*meant) == ("json.JSONDecodeError", "requests.JSONDecodeError") => {
            format!("with simplejson installed, `{meant}` is no `{written}` and passes this handler; catch `{meant}`")
        }
        _ => {
            format!("this handler takes {kind}`{written}`, but the code raises `{meant}`, which passes it; catch that")
        }
    };
    let diagnostic = Diagnostic::new(Code::MismatchedHandler, subject.site(clause.suite.site).anchor, message);
    let remedy = Remedy::Catch { class: subject.full_name(mismatch.meant).to_owned(), replaces: true };
    subject.with_chain(diagnostic.with_remedy(remedy), probe, mismatch.passing)
}
