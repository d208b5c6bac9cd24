//! `unraised-exception`: an exception is made and dropped, or returned from a route.
//!
//! Bad: `ValueError("no name")` as a statement. Good: `raise ValueError("no name")`.

use super::subject::Subject;
use crate::diagnostic::{Code, Diagnostic, Remedy};
use crate::python::index::*;
use crate::python::values::ClassId;
use crate::report::ConstructKind;

const ROUTING: &[&str] = &["get", "post", "put", "patch", "delete", "api_route"];

pub(super) fn check(subject: &Subject<'_>, found: &mut Vec<Diagnostic>) {
    check_block(subject, &subject.code.body, found);
}

fn check_block(subject: &Subject<'_>, block: &Block, found: &mut Vec<Diagnostic>) {
    for statement in block {
        // A test may make an exception to see its constructor fail.
        let is_trial = match &statement.kind {
            StatementKind::With { items, .. } => items.iter().any(|it| {
                ["raises", "Raises", "warns", "Warns"].iter().any(|word| subject.source(it.site).contains(word))
            }),
            StatementKind::Try(it) => it.body.len() == 1 && it.body[0].blocks().is_empty() && !it.handlers.is_empty(),
            StatementKind::Simple(effects) => {
                found.extend(effects.first().and_then(|call| dropped(subject, statement, *call)));
                false
            }
            StatementKind::Return(value) => {
                found.extend(value.and_then(|value| returned(subject, statement, value)));
                false
            }
            _ => false,
        };
        for inner in statement.blocks().into_iter().skip(usize::from(is_trial)) {
            check_block(subject, inner, found);
        }
    }
}

fn made(subject: &Subject<'_>, call: ExprId) -> Option<ClassId> {
    let Expr::Call { callee, .. } = *subject.code.expr(call) else { return None };
    subject.called_name(call).filter(|name| name.starts_with(char::is_uppercase))?;
    subject.class(callee).filter(|class| subject.project.is_exception(*class))
}

fn dropped(subject: &Subject<'_>, statement: &Statement, call: ExprId) -> Option<Diagnostic> {
    let (project, site) = (subject.project, subject.site(statement.site));
    let class = (site.kind == SiteKind::Statement(ConstructKind::Expression)).then(|| made(subject, call))??;
    // A test may also make one to see that nothing fails.
    if project.scope(subject.scope).name.starts_with("test")
        && subject.code.body.iter().any(|it| it.site == statement.site)
    {
        return None;
    }
    let name = subject.public_name(class);
    if project.is_subclass(class, project.builtins().warning) {
        let message = format!("this `{name}` is made and dropped, so nobody is warned; pass it to `warnings.warn`");
        return Some(Diagnostic::new(Code::UnraisedException, site.range, message));
    }
    let message = format!("this `{name}` is made and dropped, so the code goes on; `raise` is missing");
    let remedy = Remedy::Surround { title: "Raise it", range: site.range, before: "raise ", after: "" };
    Some(Diagnostic::new(Code::UnraisedException, site.range, message).with_remedy(remedy))
}

/// Flask and aiohttp take a returned exception for a response. FastAPI and Django do not.
fn returned(subject: &Subject<'_>, statement: &Statement, value: ExprId) -> Option<Diagnostic> {
    let (project, function) = (subject.project, subject.project.scope(subject.scope));
    let is_route = || {
        let outer = project.parent(subject.scope).map(|it| Subject::new(project, subject.engine, it));
        let routes = |it: &ExprId| {
            outer.as_ref().and_then(|outer| outer.called_name(*it)).is_some_and(|it| ROUTING.contains(&it))
        };
        function.header.decorators.iter().any(routes)
    };
    let is_view = || function.signature.parameters.iter().take(2).any(|it| &*it.text == "request");
    let name = subject.called_name(value)?;
    let class = (name == "Http404" || !function.header.decorators.is_empty()).then(|| made(subject, value))??;
    let outcome = subject.ancestors(class).find_map(|base| match subject.full_name(base) {
        "starlette.exceptions.HTTPException" if is_route() => {
            Some("the client gets it as data, with a status of success")
        }
        "django.http.response.Http404" if is_view() => Some("Django fails on it, and the client gets status 500"),
        _ => None,
    })?;
    let keyword = subject.site(statement.site).anchor;
    let message = format!("this `{name}` is returned, not raised, so {outcome}");
    let remedy = Remedy::Replace { title: "Raise it", range: keyword, text: "raise" };
    Some(Diagnostic::new(Code::UnraisedException, keyword, message).with_remedy(remedy))
}
