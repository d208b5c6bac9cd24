//! `stop-iteration-leak`: a `StopIteration` that leaves a generator's body becomes a `RuntimeError` (PEP 479).
//!
//! Bad: `raise StopIteration`, or a bare `next(rows)`, in a generator. Good: `return`, and `next(rows, None)`.

use super::subject::{Subject, has_word};
use super::walk::{self, Parts};
use crate::diagnostic::{Code, Diagnostic, Remedy};
use crate::flow::Prominence;
use crate::python::index::*;
use crate::report::ConstructKind;

pub(super) fn check(subject: &Subject<'_>, found: &mut Vec<Diagnostic>) {
    if subject.project.signature(subject.scope).is_generator {
        check_block(subject, &subject.code.body, found);
    }
}

fn check_block(subject: &Subject<'_>, block: &Block, found: &mut Vec<Diagnostic>) {
    let (code, builtins) = (subject.code, subject.project.builtins());
    let stops = [builtins.stop_iteration, builtins.stop_async_iteration]
        .map(|it| subject.project.implicit(it, Prominence::FULL));
    for statement in block {
        found.extend(raised(subject, statement));
        let exprs = walk::in_statement(code, statement, Parts::All);
        found.extend(exprs.into_iter().filter_map(|id| bare_next(subject, statement, id)));
        let is_guarded = match &statement.kind {
            StatementKind::Try(it) => {
                let handlers = subject.attempt(statement.site, it).handlers;
                handlers.iter().any(|(_, pattern)| stops.iter().any(|stop| subject.may_take(pattern, *stop)))
            }
            StatementKind::With { items, .. } => {
                items.iter().any(|it| has_word(subject.source(it.site), "StopIteration"))
            }
            _ => false,
        };
        for inner in statement.blocks().into_iter().skip(usize::from(is_guarded)) {
            check_block(subject, inner, found);
        }
    }
}

fn raised(subject: &Subject<'_>, statement: &Statement) -> Option<Diagnostic> {
    let (code, StatementKind::Raise { exception: Some(exception), .. }) = (subject.code, &statement.kind) else {
        return None;
    };
    let (class, has_value) = match code.expr(*exception) {
        Expr::Call { callee, arguments, .. } => (*callee, !arguments.is_empty()),
        _ => (*exception, false),
    };
    let name = match *code.expr(class) {
        Expr::Free(name) if name == symbol!("StopIteration") => "StopIteration",
        Expr::Free(name)
            if name == symbol!("StopAsyncIteration") && subject.project.signature(subject.scope).is_async =>
        {
            "StopAsyncIteration"
        }
        _ => return None,
    };
    let range = subject.site(statement.site).range;
    let message =
        format!("`{name}` cannot leave a generator: Python raises `RuntimeError` in its place; write `return`");
    let diagnostic = Diagnostic::new(Code::StopIterationLeak, range, message);
    Some(if has_value {
        diagnostic
    } else {
        diagnostic.with_remedy(Remedy::Replace { title: "Write `return`", range, text: "return" })
    })
}

fn bare_next(subject: &Subject<'_>, statement: &Statement, call: ExprId) -> Option<Diagnostic> {
    let Expr::Call { callee, ref arguments, site, .. } = *subject.code.expr(call) else { return None };
    let [Argument { kind: ArgumentKind::Positional, value }] = arguments[..] else { return None };
    if *subject.code.expr(callee) != Expr::Free(symbol!("next")) || has_an_element(subject, value) {
        return None;
    }
    let message = "if the iterator is empty, this `next` ends the generator with a `RuntimeError`; give it a default";
    let (site, whole) = (subject.site(site), subject.site(statement.site));
    let diagnostic = Diagnostic::new(Code::StopIterationLeak, site.anchor, message).hint_if(true);
    // Where the element is used, `None` would not do.
    let is_dropped = whole.kind == SiteKind::Statement(ConstructKind::Expression) && whole.range == site.range;
    let is_simple = !matches!(subject.code.expr(value), Expr::Comprehension(_));
    Some(match is_dropped && is_simple {
        true => diagnostic.with_remedy(Remedy::Pass { call: site.range, argument: "None" }),
        false => diagnostic,
    })
}

/// An endless iterator, or a group of `groupby`.
fn has_an_element(subject: &Subject<'_>, iterator: ExprId) -> bool {
    let code = subject.code;
    let id = code.definition_id(iterator);
    match *code.expr(id) {
        Expr::Item(pair, 1) => matches!(*code.definition(pair), Expr::Element { iterable, .. }
            if subject.called_name(code.definition_id(iterable)) == Some("groupby")),
        Expr::Join(ref all) => all.len() == 1 && all[0].0 > id.0 && has_an_element(subject, all[0]),
        _ => matches!(subject.called_name(id), Some("count" | "cycle" | "repeat")),
    }
}
