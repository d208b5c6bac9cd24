//! What a test says of the code that it guards: narrower variables, lookups that cannot fail, why a `raise` is there.

use ruff_python_ast::comparable::ComparableExpr;
use ruff_python_ast::{self as ast, CmpOp};

use super::{Builder, last_name};
use crate::python::index::*;

/// The key under which the fact that a sequence has an element is kept.
const ANY_ELEMENT: Symbol = Symbol::of("<element>");
/// How many items a test of a length vouches for.
const MOST_POSITIONS: u32 = 6;

impl Builder<'_> {
    /// The outcome of a test that the text and the Python version settle, and whether every allowed version agrees.
    pub(super) fn decide(&self, test: &ast::Expr) -> Option<(bool, bool)> {
        match test {
            ast::Expr::BooleanLiteral(truth) => Some((truth.value, true)),
            ast::Expr::NumberLiteral(number) => Some((*number.value.as_int()? != 0, true)),
            ast::Expr::UnaryOp(not) if not.op == ast::UnaryOp::Not => {
                self.decide(&not.operand).map(|(holds, always)| (!holds, always))
            }
            ast::Expr::Compare(compare) => self.versions.decide(compare),
            ast::Expr::BoolOp(either) => {
                let (is_or, mut outcome) = (either.op == ast::BoolOp::Or, Some(true));
                for operand in &either.values {
                    match self.decide(operand) {
                        Some((holds, always)) if holds == is_or => return Some((holds, always)),
                        other => outcome = outcome.zip(other).map(|(all, (_, always))| all && always),
                    }
                }
                outcome.map(|always| (!is_or, always))
            }
            _ => (last_name(test) == Some("TYPE_CHECKING")).then_some((false, true)),
        }
    }

    /// Whether a clause fills in what its test has found missing, and so seldom runs.
    pub(super) fn rarity(&self, test: &ast::Expr, holds: bool, body: &[ast::Stmt]) -> Rarity {
        let (subject, key) = match test {
            ast::Expr::Name(word) if self.is_model && holds && word.id == "locally" => return Rarity::Local,
            ast::Expr::Name(word) if self.is_model && holds && word.id == "nearby" => return Rarity::Nearby,
            ast::Expr::UnaryOp(not) if not.op == ast::UnaryOp::Not && holds => (&*not.operand, None),
            ast::Expr::Compare(compare) => match (&*compare.ops, &*compare.comparators, holds) {
                ([CmpOp::Is], [ast::Expr::NoneLiteral(_)], true) => (&*compare.left, None),
                ([CmpOp::NotIn], [table], true) | ([CmpOp::In], [table], false) => (table, Some(&*compare.left)),
                _ => return Rarity::Usual,
            },
            _ => return Rarity::Usual,
        };
        let is_same = |one: &ast::Expr, other: &ast::Expr| ComparableExpr::from(one) == ComparableExpr::from(other);
        let is_filled = |target: &ast::Expr| match (key, target) {
            (Some(key), ast::Expr::Subscript(item)) => is_same(&item.value, subject) && is_same(&item.slice, key),
            _ => key.is_none() && is_same(target, subject),
        };
        let rarity = match subject {
            ast::Expr::Name(name) if key.is_none() && self.open.foreign.contains(&self.symbol(&name.id)) => {
                Rarity::Once
            }
            ast::Expr::Name(name) if key.is_some() && self.open.variables.get(self.symbol(&name.id)).is_none() => {
                Rarity::Cached
            }
            ast::Expr::Attribute(field) if matches!(variable(&field.value), Some("self" | "cls")) => Rarity::Cached,
            _ => return Rarity::Usual,
        };
        let mut targets = body.iter().filter_map(ast::Stmt::as_assign_stmt).flat_map(|it| &it.targets);
        if targets.any(is_filled) { rarity } else { Rarity::Usual }
    }

    /// Refines variables by what it means for `test` to hold, or to fail.
    pub(super) fn narrow(&mut self, test: &ast::Expr, holds: bool) {
        match test {
            ast::Expr::UnaryOp(not) if not.op == ast::UnaryOp::Not => self.narrow(&not.operand, !holds),
            ast::Expr::BoolOp(all) if (all.op == ast::BoolOp::And) == holds => {
                all.values.iter().for_each(|value| self.narrow(value, holds));
            }
            ast::Expr::Call(call) => match (last_name(&call.func), &*call.arguments.args) {
                (Some("isinstance"), [subject, class]) if variable(subject).is_some() => {
                    let class = self.annotation(class);
                    self.narrow_variable(subject, Narrowing::Class(class), holds);
                }
                (Some("len"), [sequence]) if holds => self.establish(sequence, None),
                _ => {}
            },
            ast::Expr::Compare(compare) => match (&*compare.ops, &*compare.comparators) {
                ([operator @ (CmpOp::Is | CmpOp::IsNot)], [other]) if variable(&compare.left).is_some() => {
                    let other = self.annotation(other);
                    self.narrow_variable(&compare.left, Narrowing::Identity(other), (*operator == CmpOp::Is) == holds);
                }
                ([operator @ (CmpOp::In | CmpOp::NotIn)], [table]) if (*operator == CmpOp::In) == holds => {
                    self.establish(table, Some(&compare.left));
                }
                ([operator], [other]) => {
                    self.establish_length(&compare.left, if holds { *operator } else { operator.negate() }, other);
                }
                _ => {}
            },
            _ => {
                if holds {
                    self.establish(test, None);
                }
                self.narrow_variable(test, Narrowing::Truth, holds);
            }
        }
    }

    pub(super) fn narrow_variable(&mut self, subject: &ast::Expr, by: Narrowing, holds: bool) {
        let Some(name) = variable(subject).map(|name| self.symbol(name)) else { return };
        let narrows = |id: &ExprId| match self.open.scope.code.expr(*id) {
            Expr::Narrow { value, .. } => Some(*value),
            _ => None,
        };
        if let Some(value) = self.open.variables.get(name)
            && std::iter::successors(Some(value), narrows).nth(crate::python::bounds::NARROWINGS).is_none()
        {
            let narrowed = self.push(Expr::Narrow { value, by, holds });
            self.open.variables.set(name, narrowed);
        }
    }

    /// Notes that `table` has `key` from here on, or without a key that it is not empty.
    pub(super) fn establish(&mut self, table: &ast::Expr, key: Option<&ast::Expr>) {
        if let Some(fact) = self.fact(table, key) {
            self.note(fact);
        }
    }

    /// `len(items) == 2`, `len(items) > 1` and `index < len(items)` show that some items are there.
    fn establish_length(&mut self, left: &ast::Expr, operator: CmpOp, right: &ast::Expr) {
        if let Some(items) = measured(right).filter(|_| operator == CmpOp::Lt) {
            return self.establish(items, Some(left));
        }
        let Some(items) = measured(left) else { return };
        let least = match (operator, right.as_number_literal_expr().and_then(|it| it.value.as_int()?.as_u8())) {
            (CmpOp::Gt, None) => return self.establish(items, Some(right)),
            (CmpOp::Eq | CmpOp::GtE, Some(count)) => count,
            (CmpOp::Gt, Some(count)) | (CmpOp::NotEq, Some(count @ 0)) => count.saturating_add(1),
            _ => return,
        };
        let Some(items) = self.identity(items).filter(|_| least > 0) else { return };
        let positions = (1..u32::from(least).min(MOST_POSITIONS)).map(Symbol::number);
        positions.chain([ANY_ELEMENT]).for_each(|key| self.note(items.and(key)));
    }

    fn note(&mut self, fact: Symbol) {
        self.open.facts.insert(fact);
        self.open.variables.set(fact, Code::FACT);
    }

    /// Notes that something may have been taken out of `table`.
    pub(super) fn retract(&mut self, table: &ast::Expr, key: Option<&ast::Expr>) {
        let positions = self.identity(table).filter(|_| !self.open.facts.is_empty());
        let positions =
            positions.into_iter().flat_map(|it| (1..MOST_POSITIONS).map(move |at| it.and(Symbol::number(at))));
        for fact in [self.fact(table, key), self.fact(table, None)].into_iter().flatten().chain(positions) {
            if self.open.variables.get(fact).is_some() {
                let unknown = self.push(Expr::Unknown);
                self.open.variables.assign(fact, unknown);
            }
        }
    }

    /// Whether `table[key]` is known to be there, as after `if key in table`, or `items[0]` after `if items`.
    pub(super) fn is_established(&self, table: &ast::Expr, key: Option<&ast::Expr>) -> bool {
        let holds = |key| self.fact(table, key).is_some_and(|fact| self.open.variables.get(fact) == Some(Code::FACT));
        !self.open.facts.is_empty() && (holds(key) || (key.is_some_and(is_either_end) && holds(None)))
    }

    /// The text alone settles some: `line.split(",")[0]`.
    pub(super) fn is_guarded(&self, subscript: &ast::ExprSubscript) -> bool {
        let is_split = subscript.value.as_call_expr().is_some_and(|call| {
            matches!(last_name(&call.func), Some("split" | "rsplit")) && !call.arguments.args.is_empty()
        });
        (is_split && is_either_end(&subscript.slice)) || self.is_established(&subscript.value, Some(&subscript.slice))
    }

    fn fact(&self, table: &ast::Expr, key: Option<&ast::Expr>) -> Option<Symbol> {
        Some(self.identity(table)?.and(key.map_or(Some(ANY_ELEMENT), |key| self.identity(key))?))
    }

    /// The same for two expressions that surely have one value: a literal, or a path from the same definition.
    fn identity(&self, expr: &ast::Expr) -> Option<Symbol> {
        match expr {
            ast::Expr::Name(name) => {
                let name = self.symbol(&name.id);
                let mut definition = self.open.variables.get(name);
                while let Some(Expr::Narrow { value, .. }) = definition.map(|it| self.open.scope.code.expr(it)) {
                    definition = Some(*value);
                }
                Some(name.and(Symbol::number(definition.map_or(0, |it| it.0))))
            }
            ast::Expr::Attribute(it) => Some(self.identity(&it.value)?.and(Symbol::of(&it.attr))),
            ast::Expr::Subscript(it) => self.fact(&it.value, Some(&it.slice)).map(|it| it.and(symbol!("[]"))),
            ast::Expr::StringLiteral(text) => Some(Symbol::of(text.value.to_str())),
            ast::Expr::NumberLiteral(number) => Some(Symbol::number(number.value.as_int()?.as_i32()?.cast_unsigned())),
            ast::Expr::Call(call) if last_name(&call.func) == Some("keys") => {
                self.identity(&call.func.as_attribute_expr()?.value)
            }
            _ => None,
        }
    }
}

/// The variable that a test is about: `x`, or `x := …`.
fn variable(expr: &ast::Expr) -> Option<&str> {
    match expr {
        ast::Expr::Name(name) => Some(&name.id),
        ast::Expr::Named(named) => variable(&named.target),
        _ => None,
    }
}

/// The `items` of `len(items)`.
fn measured(expr: &ast::Expr) -> Option<&ast::Expr> {
    expr.as_call_expr().filter(|it| variable(&it.func) == Some("len"))?.arguments.args.first()
}

fn is_either_end(index: &ast::Expr) -> bool {
    let is = |expr: &ast::Expr, wanted: u8| {
        expr.as_number_literal_expr().and_then(|it| it.value.as_int()).is_some_and(|it| *it == wanted)
    };
    is(index, 0) || index.as_unary_op_expr().is_some_and(|it| it.op == ast::UnaryOp::USub && is(&it.operand, 1))
}

/// What kind of thing a test asks about.
pub(super) fn guard_of(test: &ast::Expr) -> Guard {
    let of_subject = |subject: &ast::Expr| match subject.as_named_expr().map_or(subject, |it| &it.value) {
        ast::Expr::Attribute(it) if it.value.as_name_expr().is_some_and(|it| matches!(&*it.id, "self" | "cls")) => {
            Guard::State
        }
        _ => Guard::Value,
    };
    let is_platform = |subject: &ast::Expr| {
        subject.as_attribute_expr().is_some_and(|it| {
            matches!((last_name(&it.value), &*it.attr), (Some("sys"), "platform") | (Some("os"), "name"))
        })
    };
    // `if group is NOT_SET` asks whether an argument was left out.
    let is_sentinel = |it: &ast::Expr| {
        let words = ["NOT_SET", "NOTSET", "UNSET", "NOT_GIVEN", "NOT_PROVIDED"];
        variable(it).is_some_and(|name| words.contains(&name.trim_start_matches('_')))
    };
    match test {
        ast::Expr::Compare(compare) if is_platform(&compare.left) => Guard::Platform,
        ast::Expr::Call(call) if call.func.as_attribute_expr().is_some_and(|it| is_platform(&it.value)) => {
            Guard::Platform
        }
        ast::Expr::UnaryOp(not) if not.op == ast::UnaryOp::Not => guard_of(&not.operand),
        ast::Expr::BoolOp(either) => {
            let each = either.values.iter().map(guard_of);
            // `a and b` raises only if the least likely part holds, `a or b` if the most likely does.
            if either.op == ast::BoolOp::And { each.max() } else { each.min() }.unwrap_or(Guard::Value)
        }
        ast::Expr::Call(call) => match last_name(&call.func) {
            Some("isinstance" | "issubclass" | "callable" | "hasattr" | "isclass" | "iscoroutinefunction") => {
                Guard::Type
            }
            _ => Guard::Value,
        },
        ast::Expr::Compare(compare) if matches!(*compare.ops, [CmpOp::Is]) && is_sentinel(&compare.comparators[0]) => {
            Guard::Type
        }
        ast::Expr::Compare(compare) if matches!(*compare.ops, [CmpOp::Is | CmpOp::IsNot]) => of_subject(&compare.left),
        other => of_subject(other),
    }
}
