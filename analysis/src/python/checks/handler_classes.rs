//! `invalid-handler` and `shadowed-handler`: what is wrong with the classes that a `try` statement's handlers name.
//!
//! Bad: `except A or B:` catches only `A`; `except LookupError:` before `except KeyError:` leaves the second nothing.
//! Good: `except (A, B):`, and the narrower class first.

use super::subject::has_word;
use crate::diagnostic::{Code, Diagnostic};
use crate::flow::ScopeId;
use crate::python::Project;
use crate::python::index::{Collection, ExceptClause, Expr, ExprId, SiteId, Symbol, TryStatement};
use crate::python::lower::{Mode, Pattern};
use crate::python::values::{Atom, ClassId, Eval, OpenParameters};
use crate::source::Span;

pub(super) fn check(project: &Project, scope: ScopeId, statement: &TryStatement, found: &mut Vec<Diagnostic>) {
    let (sites, context) = (&project.scope(scope).sites, project.uniform_context(scope, OpenParameters::Declared));
    let mut eval = Eval::new(project);
    let mut earlier: Vec<(&ExceptClause, Pattern)> = Vec::new();
    for clause in &statement.handlers {
        let pattern = Pattern::written(&mut eval, context, clause.class, Mode::Except);
        if let Some(message) = clause.class.and_then(|class| fault(&mut eval, scope, class)) {
            found.push(Diagnostic::new(Code::InvalidHandler, sites[clause.class_site as usize].range, message));
            continue;
        }
        let taker = |(class, _): &(ClassId, bool)| {
            let takes = |(base, sure): &&(ClassId, bool)| *sure && project.is_subclass(*class, *base);
            earlier
                .iter()
                .filter(|(_, it)| !it.may_differ)
                .find_map(|(clause, pattern)| Some((*clause, *class, pattern.classes.iter().find(takes)?.0)))
        };
        let takers = pattern
            .classes
            .iter()
            .map(taker)
            .collect::<Option<Vec<_>>>()
            .filter(|_| !pattern.has_unknown && !pattern.may_differ);
        if let Some(takers @ [(_, class, base), ..]) = takers.as_deref() {
            let (class, base) = (&project.class(*class).name, &project.class(*base).name);
            let message = match class == base {
                true => format!("this handler never runs: an earlier one takes `{class}`"),
                false => format!("this handler never runs: an earlier one takes `{base}`, and so every `{class}`"),
            };
            let mut diagnostic =
                Diagnostic::new(Code::ShadowedHandler, sites[clause.suite.site as usize].anchor, message);
            for (taker, ..) in takers {
                let span = Span { file: scope.file, range: sites[taker.suite.site as usize].anchor };
                if diagnostic.related.iter().all(|related| related.span != span) {
                    diagnostic = diagnostic.with_related(span, "the earlier handler");
                }
            }
            found.push(diagnostic);
        }
        earlier.push((clause, pattern));
    }
}

fn fault(eval: &mut Eval<'_>, scope: ScopeId, class: ExprId) -> Option<String> {
    let project = eval.db;
    let (code, context) = (&project.scope(scope).code, project.uniform_context(scope, OpenParameters::Declared));
    let is_class = |eval: &mut Eval, expr: ExprId| matches!(eval.value(context, expr)[..], [Atom::Class { .. }]);
    match code.expr(class) {
        // `configured or Default` picks one on purpose.
        Expr::Either { operands, .. }
            if is_class(eval, operands[0]) || matches!(code.expr(operands[0]), Expr::Free(_)) =>
        {
            let is_optional = eval
                .value(context, operands[0])
                .iter()
                .any(|atom| !matches!(atom, Atom::Class { .. } | Atom::Opaque { .. }));
            (!is_optional).then(|| {
                "`or` and `and` pick one class, so the other is not caught; write a tuple: `except (A, B)`".to_owned()
            })
        }
        Expr::Binary { left, .. } if is_class(eval, *left) => Some(
            "a handler takes a class or a tuple of classes, and fails on anything else; write `except (A, B)`"
                .to_owned(),
        ),
        Expr::Display(Collection::Tuple, parts, _) => parts.iter().find_map(|part| fault(eval, scope, *part)),
        Expr::Display(..) => {
            Some("a handler takes a class or a tuple of classes, and fails on any other collection".to_owned())
        }
        Expr::Literal(_) | Expr::Text(_) => {
            Some("this is not an exception class, so the handler fails when an exception reaches it".to_owned())
        }
        &Expr::Attribute { object, name, site } if let Some(module) = lacking(eval, scope, object, name, site) => {
            Some(format!(
                "`{module}` has no `{}`, so the handler raises `AttributeError` when any exception reaches it",
                &project.module(scope.file).text[project.scope(scope).sites[site as usize].anchor]
            ))
        }
        _ => {
            let [Atom::Class { class, exact: true }] = eval.value(context, class)[..] else { return None };
            let is_exception = project.class(class).has_unknown_base()
                || project.is_subclass(class, project.builtins().base_exception);
            let name = &project.class(class).name;
            (!is_exception || class == project.builtins().object).then(|| {
                format!("`{name}` is not an exception class, so the handler fails when an exception reaches it")
            })
        }
    }
}

/// The name of the module that `object` is, if its source surely does not define the attribute at `site`.
fn lacking(eval: &mut Eval<'_>, scope: ScopeId, object: ExprId, name: Symbol, site: SiteId) -> Option<String> {
    const DYNAMIC: &[&str] = &["__getattr__", "globals", "locals", "vars", "modules", "setattr", "exec", "__path__"];
    let db = eval.db;
    let [Atom::Module(module)] = eval.value(db.uniform_context(scope, OpenParameters::Declared), object)[..] else {
        return None;
    };
    let file = db.module_files(module)[1].filter(|_| db.export(module, name).is_none())?;
    let (text, written) =
        (&db.module(file).text, &db.module(scope.file).text[db.scope(scope).sites[site as usize].anchor]);
    let may_have = DYNAMIC.iter().chain([&written]).any(|word| has_word(text, word))
        || !db.code(ScopeId { file, index: 0 }).star_imports.is_empty()
        || db.files_storing(name).next().is_some();
    (!may_have).then(|| db.module_name(file))
}
