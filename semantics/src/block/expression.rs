//! `Me`: the value of an expression in a state.

use jumpscope_analysis::block::tree::{ExprForm, ExprId, Operator, Tree, Value};

use super::Stop;
use super::state::State;

pub(super) fn value(tree: &Tree, id: ExprId, state: &State) -> Result<Value, Stop> {
    let error = |message| Stop::Error { range: tree[id].range, message };
    match tree[id].form {
        ExprForm::Literal(value) => Ok(value),
        ExprForm::Variable(name) => {
            state.get(name.symbol).ok_or_else(|| error(format!("`{}` has no value", &tree[name.symbol])))
        }
        ExprForm::Not(operand) => Ok(Value::Boolean(!truth(tree, operand, state)?)),
        ExprForm::Negate(operand) => {
            let operand = integer(tree, operand, state)?;
            operand.checked_neg().map(Value::Integer).ok_or_else(|| error(format!("overflow in -({operand})")))
        }
        ExprForm::Binary(operator, left, right) => {
            let integers = || Ok::<_, Stop>((integer(tree, left, state)?, integer(tree, right, state)?));
            let compare =
                |holds: fn(&i64, &i64) -> bool| integers().map(|(left, right)| Value::Boolean(holds(&left, &right)));
            let compute = |operation: fn(i64, i64) -> Option<i64>| {
                let (left, right) = integers()?;
                let cause = if right == 0 { "division by zero" } else { "overflow" };
                operation(left, right)
                    .map(Value::Integer)
                    .ok_or_else(|| error(format!("{cause} in {left} {operator} {right}")))
            };
            match operator {
                Operator::And => Ok(Value::Boolean(truth(tree, left, state)? && truth(tree, right, state)?)),
                Operator::Or => Ok(Value::Boolean(truth(tree, left, state)? || truth(tree, right, state)?)),
                Operator::Equal | Operator::NotEqual => {
                    let equal = match value(tree, left, state)? {
                        Value::Integer(left) => left == integer(tree, right, state)?,
                        Value::Boolean(left) => left == truth(tree, right, state)?,
                    };
                    Ok(Value::Boolean(equal == (operator == Operator::Equal)))
                }
                Operator::Less => compare(i64::lt),
                Operator::LessEqual => compare(i64::le),
                Operator::Greater => compare(i64::gt),
                Operator::GreaterEqual => compare(i64::ge),
                Operator::Add => compute(i64::checked_add),
                Operator::Subtract => compute(i64::checked_sub),
                Operator::Multiply => compute(i64::checked_mul),
                Operator::Div => compute(i64::checked_div),
                // The least integer mod -1 is 0, though the quotient overflows.
                Operator::Mod => compute(|left, right| (right != 0).then(|| left.wrapping_rem(right))),
            }
        }
        ExprForm::Broken => Err(error("this expression has a syntax error".into())),
    }
}

fn truth(tree: &Tree, id: ExprId, state: &State) -> Result<bool, Stop> {
    match value(tree, id, state)? {
        Value::Boolean(truth) => Ok(truth),
        found => Err(not_a_truth_value(tree, id, found)),
    }
}

pub(super) fn not_a_truth_value(tree: &Tree, id: ExprId, found: Value) -> Stop {
    Stop::Error { range: tree[id].range, message: format!("expected `true` or `false`, but this is {found}") }
}

fn integer(tree: &Tree, id: ExprId, state: &State) -> Result<i64, Stop> {
    match value(tree, id, state)? {
        Value::Integer(integer) => Ok(integer),
        found => {
            Err(Stop::Error { range: tree[id].range, message: format!("expected an integer, but this is `{found}`") })
        }
    }
}
