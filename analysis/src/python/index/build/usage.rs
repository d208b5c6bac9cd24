//! Finds the parameters that a function's escapes can depend on, so that calls tell it only about those.

use ruff_python_ast::CmpOp;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::python::bounds;
use crate::python::index::*;

pub(super) fn mark_parameters(
    scope: &mut Scope,
    captured: &FxHashSet<Symbol>,
    is_model: bool,
    tested_fields: &mut FxHashMap<Symbol, Tested>,
) {
    if !scope.signature.parameters.is_empty() {
        mark_usage(scope, captured, is_model);
        mark_tests(scope, captured, is_model, tested_fields);
        mark_forwards(scope);
    }
}

fn mark_forwards(scope: &mut Scope) {
    let (code, parameters, mut forwards) = (&scope.code, &mut scope.signature.parameters, Vec::new());
    for (id, expr) in (0..).zip(&code.exprs) {
        let Expr::Call { arguments, .. } = expr else { continue };
        for argument in arguments {
            code.parameters_in(argument.value, 1, &mut |index| {
                parameters[index as usize].is_forwarded = true;
                forwards.push((index, ExprId(id)));
            });
        }
    }
    for parameter in parameters {
        let fills = |(effect, _): &(StoreEffect, ExprId)| matches!(effect, StoreEffect::Insert | StoreEffect::Extend);
        parameter.is_filled = code.feeds.get(&parameter.name).is_some_and(|feeds| feeds.iter().any(fills));
    }
    scope.code.forwards = forwards;
}

fn mark_tests(scope: &mut Scope, captured: &FxHashSet<Symbol>, is_model: bool, fields: &mut FxHashMap<Symbol, Tested>) {
    let counts_every_test = is_model || scope.code.exprs.len() <= bounds::EVERY_TEST;
    let (code, parameters) = (&scope.code, &mut scope.signature.parameters);
    let mut note = |subject: ExprId, how: Tested| match code.expr(subject) {
        Expr::Attribute { object, name, .. } => {
            fields.entry(*name).and_modify(|it| *it = how.max(*it)).or_insert(how);
            // What the object was made with may decide the test.
            code.parameters_in(*object, 0, &mut |index| parameters[index as usize].usage = Usage::Operated);
        }
        _ => code.parameters_in(subject, 2, &mut |index| {
            let tested = &mut parameters[index as usize].tested;
            *tested = how.max(*tested);
        }),
    };
    let mut presences = Vec::new();
    let mut tests = Vec::new();
    match counts_every_test {
        true => tests.extend(&code.exprs),
        false => _ = guards_of_raises(code, &code.body, &mut tests),
    }
    for expr in tests {
        match expr {
            Expr::Compare { left, right, .. } if is_model && *code.expr(*right) == Expr::Literal(Literal::Ellipsis) => {
                code.parameters_in(*left, 0, &mut |index| presences.push(index));
            }
            Expr::Special { object, method, .. } if *method == symbol!("__bool__") => note(*object, Tested::Kind),
            Expr::Compare { left, operator: CmpOp::Is | CmpOp::IsNot, .. } => note(*left, Tested::Kind),
            Expr::Compare { left, right, .. } if is_constant(code, *right) => note(*left, Tested::Value),
            Expr::Call { callee, arguments, .. } => match (code.last_name(*callee), code.expr(*callee), &arguments[..])
            {
                (Some(name), _, [subject, _]) if name == symbol!("isinstance") => note(subject.value, Tested::Kind),
                (Some(name), _, [_, attribute, ..]) if REFLECTIONS.contains(&name) => {
                    note(attribute.value, Tested::Value)
                }
                (Some(name), Expr::Attribute { object, .. }, [affix])
                    if AFFIX_TESTS.contains(&name) && is_constant(code, affix.value) =>
                {
                    note(*object, Tested::Value);
                }
                _ => {}
            },
            _ => {}
        }
    }
    presences.into_iter().for_each(|index| parameters[index as usize].asks_presence = true);
    // A closure may test what it captures: `def retry(strict=False): def wrapper(): if strict: …`.
    for parameter in parameters.iter_mut().filter(|it| !is_model && it.has_default && captured.contains(&it.name)) {
        parameter.tested = parameter.tested.max(Tested::Kind);
    }
}

/// The tests, and their parts, that have a say in whether a `raise` is reached. Says whether the block has one.
fn guards_of_raises<'a>(code: &'a Code, block: &Block, tests: &mut Vec<&'a Expr>) -> bool {
    let mut raises = false;
    for statement in block.iter().rev() {
        let has_raise = |block: &&Block| guards_of_raises(code, block, tests);
        let raises_here = statement.blocks().into_iter().filter(has_raise).count() > 0;
        if let StatementKind::Choice { clauses, .. } = &statement.kind {
            let returns = |it: &Clause| it.body.last().is_some_and(|it| matches!(it.kind, StatementKind::Return(_)));
            if raises_here || (raises && clauses.iter().any(returns)) {
                clauses.iter().filter_map(|it| it.test).for_each(|test| parts_of_test(code, test, 8, tests));
            }
        }
        raises |= raises_here || matches!(statement.kind, StatementKind::Raise { .. });
    }
    raises
}

fn parts_of_test<'a>(code: &'a Code, test: ExprId, room: u32, parts: &mut Vec<&'a Expr>) {
    let (Some(room), expr) = (room.checked_sub(1), code.definition(test)) else { return };
    parts.push(expr);
    match expr {
        Expr::Not(inner) | Expr::Special { object: inner, .. } => parts_of_test(code, *inner, room, parts),
        Expr::Either { operands, .. } => operands.iter().for_each(|it| parts_of_test(code, *it, room, parts)),
        _ => {}
    }
}

const REFLECTIONS: [Symbol; 3] = [Symbol::of("getattr"), Symbol::of("hasattr"), Symbol::of("setattr")];
const AFFIX_TESTS: [Symbol; 2] = [Symbol::of("startswith"), Symbol::of("endswith")];

/// Whether it is written out, or a name that may stand for a constant.
fn is_constant(code: &Code, id: ExprId) -> bool {
    match code.expr(id) {
        Expr::Literal(_) | Expr::Text(_) | Expr::Free(_) => true,
        Expr::Attribute { object, .. } => matches!(code.expr(*object), Expr::Free(_)),
        Expr::Display(_, parts, _) => parts.iter().all(|part| is_constant(code, *part)),
        _ => false,
    }
}

fn mark_usage(scope: &mut Scope, captured: &FxHashSet<Symbol>, is_model: bool) {
    let code = &scope.code;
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
                let feeds = code.feeds.get(name).into_iter().flatten();
                feeds.filter(|it| matches!(it.0, StoreEffect::Insert | StoreEffect::Extend)).for_each(|it| from(&it.1));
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
            Expr::Call { callee, arguments, .. } if is_model && *code.expr(*callee) == Expr::Free(symbol!("held")) => {
                arguments.first().iter().for_each(|container| from(&container.value));
            }
            Expr::Call { callee, arguments, .. }
                if is_model && *code.expr(*callee) == Expr::Free(symbol!("holding")) =>
            {
                arguments.iter().for_each(|part| from(&part.value));
            }
            Expr::Either { operands: values, .. } | Expr::Display(_, values, _) => values.iter().for_each(from),
            Expr::Comprehension(comprehension) => comprehension.results.iter().for_each(from),
            _ => {}
        }
    }
}

fn uses_in_expression(code: &Code, expr: &Expr, is_model: bool, uses: &mut Vec<(ExprId, Usage)>) {
    match expr {
        Expr::Attribute { object, .. }
        | Expr::DeleteAttribute { object, .. }
        | Expr::Special { object, .. }
        | Expr::Interpolate { values: object, .. } => uses.push((*object, Usage::Touched)),
        Expr::SetAttribute { object, value, .. } => uses.extend([(*object, Usage::Touched), (*value, Usage::Touched)]),
        Expr::Compare { operator: CmpOp::Is | CmpOp::IsNot, .. } => {}
        Expr::Binary { left, right, in_place, .. } => {
            uses.extend([(*left, Usage::Touched), (*right, if *in_place { Usage::Operated } else { Usage::Touched })]);
        }
        Expr::Compare { left, right, .. } => uses.extend([(*left, Usage::Touched), (*right, Usage::Touched)]),
        Expr::Display(Collection::Set, keys, _) => uses.extend(keys.iter().map(|key| (*key, Usage::Touched))),
        Expr::Subscript { object, index, .. } | Expr::Delete { object, index, .. } => {
            uses.extend([(*object, Usage::Operated), (*index, Usage::Touched)]);
        }
        Expr::SetItem { object, index, value, .. } => {
            let is_consumed = matches!(code.expr(*index), Expr::Slice(_));
            uses.extend([(*object, Usage::Operated), (*index, Usage::Touched)]);
            uses.extend(is_consumed.then_some((*value, Usage::Operated)));
        }
        Expr::Unpack { value: object, .. }
        | Expr::Decorate { decorator: object, .. }
        | Expr::Element { iterable: object, .. }
        | Expr::Entered { manager: object, .. }
        | Expr::DoubleStarred(object, _)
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
