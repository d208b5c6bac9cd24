//! The grammar of lambda's patterns and types.

use super::SyntaxKind::{self, *};
use super::grammar::{DECLARATION_START, Grammar, LITERAL, Set};
use super::plain_spelling;
use crate::parser::Completed;

const ATOM_START: Set = LITERAL.union(SyntaxKind::set(&[Underscore, LeftParen, LeftBracket, LeftBrace]));
const AFTER_PATTERN: Set =
    DECLARATION_START.union(SyntaxKind::set(&[RightParen, RightBracket, Equal, FatArrow, InKw, EndKw]));

impl Grammar<'_> {
    pub(super) fn at_atomic_pattern(&self) -> bool {
        self.at_name() || self.p.at_any(ATOM_START)
    }

    pub(super) fn pattern(&mut self) {
        let left = self.infix_pattern(0);
        let left = self.typed_pattern(left);
        if self.p.at(AsKw) {
            let marker = left.precede(&mut self.p);
            self.p.bump();
            self.pattern();
            marker.complete(&mut self.p, AsPat);
        }
    }

    /// The pattern of a `try`, after which `<=` is no operator.
    pub(super) fn pattern_before_binds(&mut self) {
        let outer = self.fixities.count();
        self.fixities.declare("<=", super::fixity("before"));
        let left = self.infix_pattern(1);
        self.fixities.truncate(outer);
        self.typed_pattern(left);
    }

    fn typed_pattern(&mut self, mut inner: Completed) -> Completed {
        while self.p.at(Colon) {
            let marker = inner.precede(&mut self.p);
            self.p.bump();
            self.annotation();
            inner = marker.complete(&mut self.p, TypedPat);
        }
        inner
    }

    fn infix_pattern(&mut self, least: u8) -> Completed {
        let mut left = self.applied_pattern();
        while let Some(fixity) = self.infix().filter(|fixity| fixity.precedence >= least) {
            let marker = left.precede(&mut self.p);
            self.name();
            self.infix_pattern(fixity.precedence + u8::from(!fixity.groups_right));
            left = marker.complete(&mut self.p, InfixPat);
        }
        left
    }

    fn applied_pattern(&mut self) -> Completed {
        if !self.at_name() {
            return self.atomic_pattern();
        }
        let marker = self.p.start();
        self.name();
        if !self.at_atomic_pattern() {
            return marker.complete(&mut self.p, NamePat);
        }
        self.atomic_pattern();
        marker.complete(&mut self.p, ApplyPat)
    }

    pub(super) fn atomic_pattern(&mut self) -> Completed {
        if !self.at_atomic_pattern() {
            return self.broken("a pattern", BrokenPat);
        }
        if self.p.at(LeftBrace) {
            return self.record(RecordPat, |this| {
                if this.p.nth(1) == Equal || !this.at_name() {
                    this.label();
                    this.p.expect(Equal);
                }
                this.pattern();
            });
        }
        let marker = self.p.start();
        let kind = match self.p.current() {
            Underscore => {
                self.p.bump();
                WildcardPat
            }
            LeftParen => match self.bracketed_patterns(RightParen) {
                1 => ParenPat,
                _ => TuplePat,
            },
            LeftBracket => {
                self.bracketed_patterns(RightBracket);
                ListPat
            }
            Ident | OpKw => {
                self.name();
                NamePat
            }
            _ => {
                if self.p.at(Real) {
                    self.p.advise("a pattern", "reals have no equality, so compare with `<` or `Real.==`");
                }
                self.leaf(Literal);
                LiteralPat
            }
        };
        marker.complete(&mut self.p, kind)
    }

    /// Returns how many there are.
    fn bracketed_patterns(&mut self, closer: SyntaxKind) -> usize {
        let errors = self.p.error_count();
        self.p.bump();
        let count = if self.p.at(closer) { 0 } else { self.separated(Comma, Self::pattern) };
        if self.p.at(Bar) && closer == RightParen {
            self.p.advise("`)`", "a pattern has no alternatives, so give each its own rule");
        }
        if !self.p.expect_unless_explained(closer, errors) {
            self.p.skip_until(AFTER_PATTERN);
            self.p.eat(closer);
        }
        count
    }

    pub(super) fn annotation(&mut self) {
        let mut left = self.applied_type();
        if self.at_star() {
            let marker = left.precede(&mut self.p);
            while self.at_star() {
                self.p.bump_as(Star);
                self.applied_type();
            }
            left = marker.complete(&mut self.p, TupleType);
        }
        if self.p.at(Arrow) {
            let marker = left.precede(&mut self.p);
            self.p.bump();
            self.annotation();
            marker.complete(&mut self.p, FunctionType);
        }
    }

    fn at_star(&self) -> bool {
        self.p.at(Ident) && plain_spelling(self.p.text()) == "*"
    }

    fn at_type_name(&self) -> bool {
        let text = self.p.text();
        self.p.at(Ident)
            && (text.starts_with(char::is_alphabetic) || self.symbolic_types.contains(text))
            && !self.reserved.contains(&text)
    }

    fn applied_type(&mut self) -> Completed {
        let mut argument = match self.p.current() {
            TypeVariable => self.leaf(VariableType),
            LeftBrace => self.record(RecordType, |this| {
                this.label();
                this.p.expect(Colon);
                this.annotation();
            }),
            LeftParen => {
                let (errors, marker) = (self.p.error_count(), self.keyword());
                let count = self.separated(Comma, Self::annotation);
                self.p.expect_unless_explained(RightParen, errors);
                if count > 1 && !self.at_type_name() {
                    self.p.expected("the name of a type; a tuple type is written with `*`");
                }
                marker.complete(&mut self.p, ParenType)
            }
            _ if self.at_type_name() => {
                let marker = self.p.start();
                self.name();
                marker.complete(&mut self.p, NamedType)
            }
            _ => return self.broken("a type", BrokenType),
        };
        while self.at_type_name() {
            let marker = argument.precede(&mut self.p);
            self.name();
            argument = marker.complete(&mut self.p, NamedType);
        }
        argument
    }
}
