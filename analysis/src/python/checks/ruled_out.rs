//! `dead-handler`, where a library's contract rules the class out.
//!
//! Bad: `except CalledProcessError:` around `subprocess.run(command)`. Good: the same with `check=True`.
//!
//! The shared rule never calls a handler for a library's class dead, since compiled code may raise anything. This one
//! knows the classes that a library raises only when it is asked to.

use super::subject::{Attempt, Probe, Subject, is_plain};
use super::walk;
use crate::diagnostic::{Code, Diagnostic, Remedy};
use crate::python::index::*;
use crate::python::lower::{Mode, Pattern, Reach};
use crate::python::values::{Atom, ClassId};

/// A class that is raised on request, and the calls that look as if they raised it.
struct OnRequest {
    class: &'static str,
    package: &'static str,
    calls: &'static [&'static str],
    /// Words that may ask for it in ways that are not followed.
    requests: &'static [&'static str],
    reason: &'static str,
}

const VERBS: &[&str] = &["get", "post", "put", "patch", "delete", "head", "options", "request"];
const STATUS: &str = "an error status raises nothing until `raise_for_status()` is called";

const ON_REQUEST: &[OnRequest] = &[
    OnRequest {
        class: "subprocess.CalledProcessError",
        package: "subprocess",
        calls: &["run", "call", "Popen", "getoutput", "getstatusoutput"],
        requests: &["check_returncode"],
        reason: "a command that fails raises nothing without `check=True`, `check_call` or `check_output`",
    },
    OnRequest {
        class: "subprocess.TimeoutExpired",
        package: "subprocess",
        calls: &["run", "call", "check_call", "check_output"],
        requests: &["timeout"],
        reason: "without `timeout=`, the call waits for as long as the command runs",
    },
    OnRequest {
        class: "requests.exceptions.HTTPError",
        package: "requests",
        calls: VERBS,
        requests: &["raise_for_status", "hooks", "auth="],
        reason: STATUS,
    },
    OnRequest {
        class: "httpx._exceptions.HTTPStatusError",
        package: "httpx",
        calls: VERBS,
        requests: &["raise_for_status", "hooks", "auth="],
        reason: STATUS,
    },
    OnRequest {
        class: "django.core.exceptions.ObjectDoesNotExist",
        package: "django",
        calls: &["filter", "exclude", "all", "first", "last", "get_object_or_404"],
        requests: &[".get("],
        reason: "only `get`, `latest` and `earliest` raise `DoesNotExist` when no row matches",
    },
    OnRequest {
        class: "sqlalchemy.exc.NoResultFound",
        package: "sqlalchemy",
        calls: &["first", "all", "get", "scalar", "one_or_none", "scalar_one_or_none"],
        requests: &["one("],
        reason: "only `one`, `scalar_one` and `get_one` raise `NoResultFound` when no row matches",
    },
    OnRequest {
        class: "rest_framework.exceptions.ValidationError",
        package: "rest_framework",
        calls: &["is_valid"],
        requests: &["raise", "save("],
        reason: "`is_valid` returns `False` for bad data, unless it gets `raise_exception=True`",
    },
    OnRequest {
        class: "subprocess.CalledProcessError",
        package: "os",
        calls: &["system", "popen"],
        requests: &[],
        reason: "`os` gives the status of a command that fails, and raises nothing",
    },
    OnRequest {
        class: "KeyError",
        package: "os",
        calls: &["getenv"],
        requests: &["["],
        reason: "`getenv` gives `None` for a variable that is not set",
    },
    OnRequest {
        class: "TimeoutError",
        package: "asyncio",
        calls: &["wait"],
        requests: &["wait_for", "timeout(", "timeout_at(", ".wait()", "result("],
        reason: "`wait` returns when its time is up, and raises nothing",
    },
];

impl OnRequest {
    fn is_about(&self, subject: &Subject<'_>, class: ClassId) -> bool {
        match self.package {
            // Reading any relation may raise the base class, so only a model's own class counts.
            "django" => subject.ancestors(class).skip(1).any(|base| subject.full_name(base) == self.class),
            _ => subject.full_name(class) == self.class,
        }
    }
}

pub(super) fn check(subject: &Subject<'_>, attempt: &Attempt<'_>, found: &mut Vec<Diagnostic>) {
    for (clause, pattern) in attempt.handlers.iter().filter(|(_, it)| is_plain(it) && it.mode == Mode::Except) {
        // In a longer list, one class too many is caution, and the handler still runs.
        if let [(class, _)] = pattern.classes[..] {
            let mut contracts = ON_REQUEST.iter().filter(|it| it.is_about(subject, class));
            found.extend(contracts.find_map(|it| ruled_out(subject, attempt, clause, pattern, it)));
        }
    }
}

fn ruled_out(
    subject: &Subject<'_>,
    attempt: &Attempt<'_>,
    clause: &ExceptClause,
    pattern: &Pattern,
    contract: &OnRequest,
) -> Option<Diagnostic> {
    let source = subject.block_source(&attempt.statement.body);
    if contract.requests.iter().any(|word| source.contains(word)) {
        return None;
    }
    let exprs = walk::in_block(subject.code, &attempt.statement.body);
    let call = exprs.into_iter().find(|id| is_look_alike(subject, contract, *id))?;
    let arrives = |probe: &Probe<'_>| {
        probe
            .signals()
            .iter()
            .any(|it| subject.may_take(pattern, *it) && (it.is_shown() || contract.package != "django"))
    };
    if arrives(&subject.covered(attempt, Reach::Near)?) {
        return None;
    }
    let probe = subject.covered(attempt, Reach::Whole)?;
    let Expr::Call { site, ref arguments, .. } = *subject.code.expr(call) else { return None };
    if arrives(&probe) || subject.has_unknown_work(&probe) {
        return None;
    }
    let (name, written) = (subject.called_name(call)?, subject.source(clause.class_site));
    let message = format!("this handler never runs: {}", contract.reason);
    let diagnostic = Diagnostic::new(Code::DeadHandler, subject.site(clause.suite.site).anchor, message)
        .with_related(subject.span(subject.site(site).anchor), format!("`{name}` does not raise `{written}` here"));
    let has_check = arguments.iter().any(|it| it.kind == ArgumentKind::Keyword(symbol!("check")));
    Some(match name == "run" && contract.class.ends_with("CalledProcessError") && !has_check {
        true => diagnostic.with_remedy(Remedy::Pass { call: subject.site(site).range, argument: "check=True" }),
        false => diagnostic,
    })
}

/// Whether it is one of the contract's calls, on nothing that someone else may have set up to raise.
fn is_look_alike(subject: &Subject<'_>, contract: &OnRequest, call: ExprId) -> bool {
    let (project, Expr::Call { callee, arguments, .. }) = (subject.project, subject.code.expr(call)) else {
        return false;
    };
    let is_in_package = |scope: crate::flow::ScopeId| project.file(scope.file).package == Symbol::of(contract.package);
    let is_function = |atom: &Atom| matches!(*atom, Atom::Function(it) if is_in_package(project.context(it).scope));
    let is_its = |atom: &Atom| match *atom {
        Atom::Class { class, .. } => is_in_package(project.class(class).scope),
        Atom::Method { function, receiver } => {
            let is_plain_client = || project.stored(receiver).is_sure() && !subject.text.contains("hooks");
            project.stored(function).iter().all(is_function) && (contract.calls != VERBS || is_plain_client())
        }
        _ => is_function(atom),
    };
    subject.called_name(call).is_some_and(|name| contract.calls.contains(&name))
        && (contract.calls != VERBS || arguments.iter().all(|it| it.kind != ArgumentKind::Keywords))
        && subject.value(*callee).operands().first().is_some_and(is_its)
}
