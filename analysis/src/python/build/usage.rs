//! Finds the parameters that a function's escapes can depend on, so that calls tell it only about those.

use rustc_hash::FxHashSet;

use crate::python::flags::tested_parameters;
use crate::python::ir::*;
use crate::python::symbol::Symbol;

pub(super) fn mark_parameters(scope: &mut Scope, captured: &FxHashSet<Symbol>, is_model: bool) {
    if scope.signature.parameters.is_empty() {
        return;
    }
    let code = &scope.code;
    for index in tested_parameters(code).into_iter().filter(|_| !is_model) {
        scope.signature.parameters[index as usize].is_flag = true;
    }
    let mut pending = Vec::new();
    code.exprs.iter().for_each(|expr| uses_in_expression(code, expr, is_model, &mut pending));
    uses_in_block(&code.body, &mut pending);
    let closed_over = captured.iter().filter_map(|name| code.bindings.get(name)?.value);
    pending.extend(closed_over.map(|value| (value, Usage::Operated)));

    let mut usages = vec![Usage::None; code.exprs.len()];
    while let Some((id, usage)) = pending.pop() {
        if usages[id.0 as usize] >= usage {
            continue;
        }
        usages[id.0 as usize] = usage;
        let mut from = |source: &ExprId| pending.push((*source, usage));
        match code.expr(id) {
            Expr::Parameter(index) => {
                let parameter = &mut scope.signature.parameters[*index as usize];
                parameter.usage = parameter.usage.max(usage);
            }
            Expr::Local(name, value) => {
                from(value);
                code.feeds.get(name).into_iter().flatten().for_each(|(_, value)| from(value));
            }
            Expr::Narrow { value, .. }
            | Expr::Declared { value, .. }
            | Expr::Attribute { object: value, .. }
            | Expr::Then { result: value, .. }
            | Expr::Item(value, _)
            | Expr::Values(value) => from(value),
            Expr::Binary { left: one, right: other, .. } | Expr::Conditional { then: one, otherwise: other, .. } => {
                from(one);
                from(other);
            }
            Expr::Join(values) => values.iter().for_each(from),
            Expr::Either { operands: values, .. } | Expr::Display(_, values) => values.iter().for_each(from),
            Expr::Comprehension(comprehension) => comprehension.results.iter().for_each(from),
            _ => {}
        }
    }
}

fn uses_in_expression(code: &Code, expr: &Expr, is_model: bool, uses: &mut Vec<(ExprId, Usage)>) {
    match expr {
        Expr::Attribute { object, .. } | Expr::SetAttribute { object, .. } | Expr::Special { object, .. } => {
            uses.push((*object, Usage::Touched));
        }
        Expr::Binary { left, right, .. } => uses.extend([(*left, Usage::Touched), (*right, Usage::Touched)]),
        Expr::Subscript { object, .. }
        | Expr::SetItem { object, .. }
        | Expr::Delete { object, .. }
        | Expr::Unpack { value: object, .. }
        | Expr::Decorate { decorator: object, .. }
        | Expr::Element(object)
        | Expr::Entered(object)
        | Expr::Starred(object, _)
        | Expr::Await(object, _)
        | Expr::YieldFrom(object, _)
        | Expr::Caught { class: Some(object), .. } => uses.push((*object, Usage::Operated)),
        Expr::Call { callee, arguments, .. } => {
            uses.push((*callee, Usage::Operated));
            let usage = match code.expr(*callee) {
                Expr::Free(name) if *name == symbol!("isinstance") && !is_model => return,
                Expr::Free(name) if [symbol!("held"), symbol!("holding")].contains(name) => {
                    return;
                }
                Expr::Free(name) if [symbol!("special"), symbol!("len"), symbol!("repr")].contains(name) => {
                    Usage::Touched
                }
                Expr::Free(name) if *name == symbol!("super") => {
                    let first = code.exprs.iter().position(|expr| *expr == Expr::Parameter(0));
                    uses.extend(first.map(|index| (ExprId(index as u32), Usage::Operated)));
                    Usage::Operated
                }
                _ => Usage::Operated,
            };
            uses.extend(arguments.iter().map(|argument| (argument.value, usage)));
        }
        _ => {}
    }
}

fn uses_in_block(block: &Block, uses: &mut Vec<(ExprId, Usage)>) {
    for statement in block {
        match &statement.kind {
            StatementKind::Raise { exception: Some(exception), .. } => uses.push((*exception, Usage::Operated)),
            _ => statement.blocks().into_iter().for_each(|block| uses_in_block(block, uses)),
        }
    }
}
