//! Visiting the statements and expressions of a scope.

use rustc_hash::FxHashSet;

use crate::python::index::*;

/// Which parts of an expression are visited.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Parts {
    All,
    /// Those that run whenever the whole does: `a` of `a and b`.
    Unconditional,
}

pub(super) fn statements<'a>(block: &'a [Statement], visit: &mut impl FnMut(&'a Statement)) {
    for statement in block {
        visit(statement);
        statement.blocks().into_iter().for_each(|inner| statements(inner, visit));
    }
}

pub(super) fn any_statement(block: &[Statement], mut test: impl FnMut(&Statement) -> bool) -> bool {
    let mut found = false;
    statements(block, &mut |it| found = found || test(it));
    found
}

pub(super) fn is_jump(statement: &Statement) -> bool {
    use StatementKind::*;
    matches!(statement.kind, Return(_) | Break | Continue | Raise { .. })
}

/// Every expression in a block, at any depth.
pub(super) fn in_block(code: &Code, block: &[Statement]) -> Vec<ExprId> {
    let mut found = Vec::new();
    statements(block, &mut |it| found.extend(in_statement(code, it, Parts::All)));
    found
}

/// The expressions of a statement, without those of the blocks inside it.
pub(super) fn in_statement(code: &Code, statement: &Statement, parts: Parts) -> Vec<ExprId> {
    let most = if parts == Parts::All { usize::MAX } else { 1 };
    let mut found: Vec<ExprId> = match &statement.kind {
        StatementKind::Simple(effects) => effects.to_vec(),
        StatementKind::Return(value) => Vec::from_iter(*value),
        StatementKind::Raise { exception, cause, .. } => exception.iter().chain(cause).copied().collect(),
        StatementKind::Assert { test, message } => [*test].into_iter().chain(*message).take(most).collect(),
        StatementKind::Choice { subject, clauses } => {
            subject.iter().copied().chain(clauses.iter().filter_map(|it| it.test)).take(most).collect()
        }
        StatementKind::Loop(it) => match &it.head {
            LoopHead::While { test, .. } => vec![*test],
            LoopHead::For(iteration) => vec![iteration.iterable],
        },
        StatementKind::With { items, .. } => items.iter().map(|it| it.manager).collect(),
        StatementKind::Try(_) | StatementKind::Break | StatementKind::Continue => Vec::new(),
    };
    let mut next = 0;
    while let Some(&id) = found.get(next) {
        add_parts(code.expr(id), most, &mut found);
        next += 1;
    }
    found
}

/// Of parts that may be skipped, and the one before them, `most` are added.
fn add_parts(expr: &Expr, most: usize, found: &mut Vec<ExprId>) {
    match *expr {
        Expr::Attribute { object, .. }
        | Expr::SetAttribute { object, .. }
        | Expr::DeleteAttribute { object, .. }
        | Expr::Special { object, .. }
        | Expr::Not(object)
        | Expr::Interpolate { values: object, .. }
        | Expr::Starred(object, _)
        | Expr::DoubleStarred(object, _)
        | Expr::Await(object, _)
        | Expr::Yield(Some(object))
        | Expr::YieldFrom(object, _) => found.push(object),
        Expr::Subscript { object, index, .. }
        | Expr::SetItem { object, index, .. }
        | Expr::Delete { object, index, .. } => found.extend([object, index]),
        Expr::Binary { left, right, .. } | Expr::Compare { left, right, .. } => found.extend([left, right]),
        Expr::Decorate { decorator, function, .. } => found.extend([decorator, function]),
        Expr::Call { callee, ref arguments, .. } => {
            found.extend([callee].into_iter().chain(arguments.iter().map(|it| it.value)));
        }
        Expr::Slice(ref parts) | Expr::Then { ref parts, .. } | Expr::Display(_, ref parts, _) => found.extend(parts),
        Expr::Either { ref operands, .. } => found.extend(operands.iter().take(most)),
        Expr::Conditional { test, then, otherwise } => found.extend([test, then, otherwise].into_iter().take(most)),
        Expr::Comprehension(ref it) => {
            let clauses = it.clauses.iter().flat_map(|it| [&it.iterable].into_iter().chain(&it.each));
            found.extend(clauses.chain(&it.results).take(most));
        }
        _ => {}
    }
}

/// The values that were assigned to a variable, from the definition that a use of it names.
pub(super) fn assigned(code: &Code, definition: ExprId) -> Vec<ExprId> {
    let (mut pending, mut seen, mut found) = (vec![definition], FxHashSet::default(), Vec::new());
    while let Some(id) = pending.pop() {
        match code.expr(id) {
            _ if !seen.insert(id) => {}
            Expr::Join(all) => pending.extend(all),
            Expr::Narrow { value, .. } | Expr::Declared { value, .. } => pending.push(*value),
            _ => found.push(id),
        }
    }
    found
}

/// Whether an expression is the variable of a handler, which no test has narrowed.
pub(super) fn is_caught_by(code: &Code, id: ExprId, clause: &ExceptClause) -> bool {
    let Expr::Local(_, value) = *code.expr(id) else { return false };
    matches!(*code.expr(value), Expr::Caught { handler, .. } if handler == clause.suite.site)
}
