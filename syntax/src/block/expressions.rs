//! The grammar of block's expressions.

use super::SyntaxKind::{self, *};
use super::grammar::{Parser, name};
use crate::kind::TokenSet;
use crate::parser::Completed;

pub(super) const EXPRESSION_START: TokenSet<SyntaxKind> =
    SyntaxKind::set(&[Integer, TrueKw, FalseKw, Ident, LeftParen, Minus, NotKw]);

const NOT_POWER: u8 = 3;
const MINUS_POWER: u8 = 7;

fn binding_power(operator: SyntaxKind) -> Option<u8> {
    Some(match operator {
        OrKw => 1,
        AndKw => 2,
        Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual => 4,
        Plus | Minus => 5,
        Star | DivKw | ModKw => 6,
        _ => return None,
    })
}

pub(super) fn expression(p: &mut Parser<'_>) {
    operators_above(p, 0);
}

fn operators_above(p: &mut Parser<'_>, floor: u8) {
    let Some(mut left) = operand(p) else { return };
    while let Some(power) = binding_power(p.current()).filter(|&power| power > floor) {
        let marker = left.precede(p);
        p.bump();
        operators_above(p, power);
        left = marker.complete(p, Binary);
    }
}

fn operand(p: &mut Parser<'_>) -> Option<Completed> {
    if at_literal(p) {
        return Some(literal(p));
    }
    // A line that starts with an assignment is the next statement.
    if !p.at_any(EXPRESSION_START) || p.nth(1) == Becomes && p.at(Ident) && p.starts_line() {
        p.expected("an expression");
        return None;
    }
    let marker = p.start();
    let kind = match p.current() {
        Ident => {
            name(p);
            Variable
        }
        LeftParen => {
            p.bump();
            expression(p);
            p.expect(RightParen);
            Parenthesized
        }
        operator => {
            p.bump();
            operators_above(p, if operator == NotKw { NOT_POWER } else { MINUS_POWER });
            Unary
        }
    };
    Some(marker.complete(p, kind))
}

pub(super) fn at_literal(p: &Parser<'_>) -> bool {
    matches!((p.current(), p.nth(1)), (Integer | TrueKw | FalseKw, _) | (Minus, Integer))
}

/// The sign is part of the literal, or the least integer could not be written.
pub(super) fn literal(p: &mut Parser<'_>) -> Completed {
    let marker = p.start();
    let negative = p.eat(Minus);
    if p.at(Integer) && super::ast::integer(p.text(), negative).is_none() {
        p.expected("an integer that fits in 64 bits");
    }
    p.bump();
    marker.complete(p, Literal)
}
