//! `invalid-handler`, where a handler reads an attribute that only a subclass of the caught class has.
//!
//! Bad: `error.code` under `except URLError as error:`. Good: the same under `except HTTPError as error:`.

use super::subject::{Attempt, Subject, is_plain};
use super::walk::{self, Parts};
use crate::diagnostic::{Code, Diagnostic};
use crate::flow::ScopeId;
use crate::python::index::*;
use crate::python::lower::Reach;
use crate::python::values::ClassId;

pub(super) fn check(subject: &Subject<'_>, attempt: &Attempt<'_>, found: &mut Vec<Diagnostic>) {
    let code = subject.code;
    for (at, (clause, pattern)) in attempt.handlers.iter().enumerate() {
        if !is_plain(pattern) || attempt.statement.is_star || pattern.classes.iter().all(|it| subject.is_built_in(it.0))
        {
            continue;
        }
        // After a test, the handler may know more about the exception than its class.
        let tested = clause.suite.body.iter().position(|it| !matches!(it.kind, StatementKind::Simple(_)));
        let statements = &clause.suite.body[..tested.map_or(clause.suite.body.len(), |it| it + 1)];
        let mut reads = statements.iter().flat_map(|it| walk::in_statement(code, it, Parts::Unconditional));
        found.extend(reads.find_map(|id| {
            let Expr::Attribute { object, name, site } = *code.expr(id) else { return None };
            let lacks = |class: ClassId| !may_have(subject, class, name);
            let classes = pattern.classes.iter().map(|it| it.0).filter(|_| walk::is_caught_by(code, object, clause));
            let owner = classes.filter(|it| lacks(*it)).find_map(|it| subclass_with(subject, it, name))?;
            let probe = subject.covered(attempt, Reach::Whole)?;
            let (signal, class) = subject.shown(&probe).into_iter().find(|(signal, class)| {
                subject.takes(pattern, *signal)
                    && subject.project.raised(*signal).is_some_and(|it| it.exact)
                    && !attempt.handlers[..at].iter().any(|(_, it)| subject.may_take(it, *signal))
                    && lacks(*class)
            })?;
            let (range, class, owner) =
                (subject.site(site).anchor, subject.public_name(class), subject.public_name(owner));
            let message = format!(
                "this raises `AttributeError` when `{class}` arrives: only `{owner}` has `{}`",
                &subject.text[range]
            );
            Some(subject.with_chain(Diagnostic::new(Code::InvalidHandler, range, message), &probe, signal))
        }));
    }
}

fn declares(subject: &Subject<'_>, body: ScopeId, name: Symbol) -> bool {
    subject.project.binds_member(body, name)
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
