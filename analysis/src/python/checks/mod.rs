//! Python's own diagnostics, and what the shared ones need to know.

mod handler_classes;
mod jump_out_of_finally;
mod undocumented_raise;

pub(crate) use self::undocumented_raise::documented_names;
use super::Project;
use super::index::{Block, StatementKind, TryStatement};
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::Solved;
use crate::source::FileId;

pub(super) fn without_solver(project: &Project, file: FileId) -> Vec<Diagnostic> {
    let module = project.module(file);
    let mut found = module.diagnostics.clone();
    for scope in project.0.scopes(file) {
        for_each_try(&project.scope(scope).code.body, &mut |it| handler_classes::check(project, scope, it, &mut found));
    }
    found
}

pub(super) fn with_solver(project: &Project, solved: &Solved<'_>, wanted: &dyn Fn(Code) -> bool) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    let Some(scope) = solved.body.scope else { return found };
    let body = &project.scope(scope).code.body;
    if wanted(Code::JumpOutOfFinally) {
        for_each_try(body, &mut |it| jump_out_of_finally::check(project, solved, scope, it, &mut found));
    }
    if wanted(Code::UndocumentedRaise) {
        found.extend(undocumented_raise::check(project, solved, scope));
    }
    found
}

fn for_each_try(block: &Block, visit: &mut impl FnMut(&TryStatement)) {
    for statement in block {
        if let StatementKind::Try(it) = &statement.kind {
            visit(it);
        }
        statement.blocks().into_iter().for_each(|inner| for_each_try(inner, visit));
    }
}
