//! Finds the operands and conditions that can only fail, such as the `true` in `true + 1`.
//!
//! Variables have no declared sort, so nothing is concluded from them.

use super::tree::{ExprForm, ExprId, Form, Operator, Tree, Value};
use crate::diagnostic::{Code, Diagnostic, Severity};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Sort {
    Integer,
    Truth,
}

impl Sort {
    fn of(tree: &Tree, id: ExprId) -> Option<Sort> {
        use Operator::*;
        match tree[id].form {
            ExprForm::Variable(_) | ExprForm::Broken => None,
            ExprForm::Literal(Value::Integer(_))
            | ExprForm::Negate(_)
            | ExprForm::Binary(Multiply | Div | Mod | Add | Subtract, ..) => Some(Sort::Integer),
            _ => Some(Sort::Truth),
        }
    }

    fn noun(self) -> &'static str {
        if self == Sort::Integer { "an integer" } else { "a truth value" }
    }
}

/// They are warnings, since the program has a meaning: the error value, if a run gets there.
pub(super) fn diagnostics(tree: &Tree) -> Vec<Diagnostic> {
    let mut wanted = Vec::new();
    for statement in tree.ids() {
        if let Form::Conditional { condition, .. } | Form::Loop { condition, .. } = tree[statement].form {
            wanted.push((condition, Sort::Truth));
        }
    }
    for expression in &tree.expressions {
        match expression.form {
            ExprForm::Negate(operand) => wanted.push((operand, Sort::Integer)),
            ExprForm::Not(operand) => wanted.push((operand, Sort::Truth)),
            ExprForm::Binary(Operator::Equal | Operator::NotEqual, left, right) => {
                wanted.extend(Sort::of(tree, left).map(|sort| (right, sort)));
            }
            ExprForm::Binary(operator, left, right) => {
                let sort = if matches!(operator, Operator::And | Operator::Or) { Sort::Truth } else { Sort::Integer };
                wanted.extend([(left, sort), (right, sort)]);
            }
            ExprForm::Literal(_) | ExprForm::Variable(_) | ExprForm::Broken => {}
        }
    }
    let mismatch = |(id, sort): (ExprId, Sort)| {
        let found = Sort::of(tree, id).filter(|&found| found != sort)?;
        let message = format!("expected {}, found {}: a run that gets here fails", sort.noun(), found.noun());
        Some(Diagnostic { severity: Severity::Warning, ..Diagnostic::new(Code::TypeError, tree[id].range, message) })
    };
    wanted.into_iter().filter_map(mismatch).collect()
}
