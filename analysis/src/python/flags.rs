//! Flags: parameters that a function tests before it raises, so that `lookup(key, silent=True)` lets out nothing.

use super::ir::*;

/// What a literal argument answers to the tests on a flag.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Flag {
    None = 1,
    False,
    True,
    /// Any other literal.
    Other,
}

/// The flags of one call, by parameter. Only the first 16 can have one.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Flags(u64);

impl Flag {
    pub(super) fn of(literal: Literal) -> Flag {
        match literal {
            Literal::None => Flag::None,
            Literal::Bool(false) => Flag::False,
            Literal::Bool(true) => Flag::True,
            _ => Flag::Other,
        }
    }
}

impl Flags {
    pub(super) fn set(&mut self, parameter: u32, flag: Flag) {
        self.0 |= (flag as u64).unbounded_shl(parameter.saturating_mul(4));
    }

    pub(super) fn get(self, parameter: u32) -> Option<Flag> {
        let bits = self.0.unbounded_shr(parameter.saturating_mul(4)) & 15;
        [Flag::None, Flag::False, Flag::True, Flag::Other].into_iter().find(|flag| *flag as u64 == bits)
    }

    /// The outcome of a test, if these flags settle it.
    pub(super) fn decide(self, code: &Code, test: ExprId) -> Option<bool> {
        (self != Flags::default()).then(|| outcome(code, test, &mut |parameter| self.get(parameter)))?
    }
}

/// The parameters that are tested by an `if` statement with a `raise` in it, or with a `return` and a `raise` after it.
pub(super) fn tested_parameters(code: &Code) -> Vec<u32> {
    let mut search = Search { code, tested: Vec::new(), raises: 0, returns: 0 };
    search.backwards(&code.body);
    search.tested
}

struct Search<'a> {
    code: &'a Code,
    tested: Vec<u32>,
    raises: u32,
    returns: u32,
}

impl Search<'_> {
    fn backwards(&mut self, block: &Block) {
        for statement in block.iter().rev() {
            let (raises_after, returns_after) = (self.raises, self.returns);
            statement.blocks().into_iter().rev().for_each(|inner| self.backwards(inner));
            let guards_raise = self.raises > raises_after || (self.returns > returns_after && raises_after > 0);
            match &statement.kind {
                StatementKind::Raise { .. } => self.raises += 1,
                StatementKind::Return(_) => self.returns += 1,
                StatementKind::Choice { subject: None, clauses } if guards_raise => {
                    for test in clauses.iter().filter_map(|clause| clause.test) {
                        outcome(self.code, test, &mut |parameter| {
                            self.tested.push(parameter);
                            None
                        });
                    }
                }
                _ => {}
            }
        }
    }
}

fn outcome(code: &Code, test: ExprId, flag_of: &mut dyn FnMut(u32) -> Option<Flag>) -> Option<bool> {
    let mut flag = |value| if let Expr::Parameter(index) = code.definition(value) { flag_of(*index) } else { None };
    match *code.expr(test) {
        Expr::Special { object, method, .. } if method == symbol!("__bool__") => {
            flag(object).filter(|it| *it != Flag::Other).map(|it| it == Flag::True)
        }
        Expr::Then { ref parts, result } if matches!(code.expr(result), Expr::Literal(_)) => match parts[..] {
            [negated] => outcome(code, negated, flag_of).map(|holds| !holds),
            [_, _, comparison] => match *code.expr(comparison) {
                Expr::Identical { left, right, holds } if *code.expr(right) == Expr::Literal(Literal::None) => {
                    Some((flag(left)? == Flag::None) == holds)
                }
                _ => None,
            },
            _ => None,
        },
        Expr::Either { ref operands, is_or } => {
            let each: Vec<_> = operands.iter().map(|operand| outcome(code, *operand, flag_of)).collect();
            each.contains(&Some(is_or)).then_some(is_or).or_else(|| (!each.contains(&None)).then_some(!is_or))
        }
        _ => None,
    }
}
