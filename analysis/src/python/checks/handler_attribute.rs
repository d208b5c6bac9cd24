//! `invalid-handler`, where a handler reads an attribute that only some of what it catches has.
//!
//! Bad: `error.code` under `except URLError as error:`. Good: the same under `except HTTPError as error:`.

use super::subject::{Attempt, Subject, is_plain};
use super::walk::{self, Parts};
use crate::diagnostic::{Code, Diagnostic};
use crate::flow::ScopeId;
use crate::python::index::*;
use crate::python::lower::{Pattern, Reach};
use crate::python::values::ClassId;

/// The failures of requests that come without a response.
const UNANSWERED: &[&str] = &["requests.exceptions.ConnectionError", "requests.exceptions.Timeout"];

/// Why reading an attribute can fail.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Lack {
    OnlyIn(ClassId),
    /// `error.message`, from Python 2.
    Removed,
    /// `error.response.status_code`
    NoResponse,
}

pub(super) fn check(subject: &Subject<'_>, attempt: &Attempt<'_>, found: &mut Vec<Diagnostic>) {
    let code = subject.code;
    for (at, (clause, pattern)) in attempt.handlers.iter().enumerate() {
        if !is_plain(pattern) || attempt.statement.is_star {
            continue;
        }
        // After a test, the handler may know more about the exception than its class.
        let tested = clause.suite.body.iter().position(|it| !matches!(it.kind, StatementKind::Simple(_)));
        let statements = &clause.suite.body[..tested.map_or(clause.suite.body.len(), |it| it + 1)];
        let mut reads = statements.iter().flat_map(|it| walk::in_statement(code, it, Parts::Unconditional));
        found.extend(reads.find_map(|id| {
            let Expr::Attribute { object, name, site } = *code.expr(id) else { return None };
            let lack = if walk::is_caught_by(code, object, clause) {
                lack_of(subject, pattern, name)?
            } else {
                let Expr::Attribute { object, name, .. } = *code.expr(object) else { return None };
                (name == symbol!("response") && walk::is_caught_by(code, object, clause)).then_some(Lack::NoResponse)?
            };
            let lacks = |class: ClassId| match lack {
                Lack::NoResponse => subject.ancestors(class).any(|it| UNANSWERED.contains(&subject.full_name(it))),
                Lack::Removed => subject.is_built_in(class) && !may_have(subject, class, name),
                Lack::OnlyIn(_) => !may_have(subject, class, name),
            };
            if lack == Lack::NoResponse && !pattern.classes.iter().any(|it| subject.package(it.0) == "requests") {
                return None;
            }
            let probe = subject.covered(attempt, Reach::Near)?;
            let (signal, class) = subject.shown(&probe).into_iter().find(|(signal, class)| {
                subject.takes(pattern, *signal)
                    && subject.project.raised(*signal).is_some_and(|it| it.exact)
                    && !attempt.handlers[..at].iter().any(|(_, it)| subject.may_take(it, *signal))
                    && lacks(*class)
            })?;
            let range = subject.site(site).anchor;
            let reason = match lack {
                Lack::OnlyIn(owner) => format!("only `{}` has `{}`", subject.public_name(owner), &subject.text[range]),
                Lack::Removed => "it has no `message` in Python 3; use `str`".to_owned(),
                Lack::NoResponse => "its `response` is `None`".to_owned(),
            };
            let message =
                format!("this raises `AttributeError` when `{}` arrives: {reason}", subject.public_name(class));
            Some(subject.with_chain(Diagnostic::new(Code::InvalidHandler, range, message), &probe, signal))
        }));
    }
}

fn lack_of(subject: &Subject<'_>, pattern: &Pattern, name: Symbol) -> Option<Lack> {
    let classes = || pattern.classes.iter().map(|it| it.0);
    if classes().all(|it| subject.is_built_in(it)) {
        return (name == symbol!("message")).then_some(Lack::Removed);
    }
    let has_it = |class: &ClassId| subject.project.lineage(*class).any(|(_, body)| declares(subject, body, name));
    let mut lacking = classes().filter(|it| !may_have(subject, *it, name));
    lacking.find_map(|it| subclass_with(subject, it, name).or_else(|| classes().find(has_it))).map(Lack::OnlyIn)
}

fn declares(subject: &Subject<'_>, body: ScopeId, name: Symbol) -> bool {
    subject.project.scope(body).code.bindings.contains_key(&name)
        || subject.project.stores_in(body.file, name).any(|(_, it)| it.target == StoreTarget::OwnAttribute(body.index))
}

fn may_have(subject: &Subject<'_>, class: ClassId, name: Symbol) -> bool {
    let project = subject.project;
    let is_set_from_outside =
        |file| project.stores_in(file, name).any(|(_, it)| !matches!(it.target, StoreTarget::OwnAttribute(_)));
    project.class(class).has_unknown_base()
        || project.lineage(class).any(|(_, body)| {
            [name, symbol!("__getattr__"), Index::ANY_NAME].into_iter().any(|it| declares(subject, body, it))
                || is_set_from_outside(body.file)
        })
        || project.files_storing(name).any(is_set_from_outside)
}

/// A subclass, defined beside `class`, that has the attribute.
fn subclass_with(subject: &Subject<'_>, class: ClassId, name: Symbol) -> Option<ClassId> {
    let project = subject.project;
    let beside = project.0.scopes(project.class(class).scope.file);
    let owners = beside.filter(|it| project.scope(*it).kind == ScopeKind::Class && declares(subject, *it, name));
    owners.map(|it| project.class_id(it)).find(|it| project.is_subclass(*it, class))
}
