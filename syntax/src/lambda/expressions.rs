//! The grammar of lambda's expressions.

use super::SyntaxKind::{self, *};
use super::grammar::{Grammar, LITERAL, Set};
use crate::parser::{Completed, Marker};

const ATOM_START: Set = LITERAL.union(SyntaxKind::set(&[LeftParen, LeftBracket, LeftBrace, Hash, LetKw, OtherNumber]));
/// These extend as far to the right as they can.
const OPEN_START: Set = SyntaxKind::set(&[FnKw, CaseKw, IfKw, WhileKw, RaiseKw, LetccKw, TryKw]);

// How tightly the operators bind. An infix name adds its precedence to the last.
const HANDLE: u8 = 0;
const ORELSE: u8 = 1;
const ANDALSO: u8 = 2;
const TYPED: u8 = 3;
const INFIX: u8 = 4;

impl Grammar<'_> {
    pub(super) fn at_expression(&self) -> bool {
        self.at_atom() || self.p.at_any(OPEN_START)
    }

    fn at_atom(&self) -> bool {
        self.at_name() || self.p.at_any(ATOM_START) || self.p.at(TryKw) && !self.at_failure_handler()
    }

    fn at_failure_handler(&self) -> bool {
        self.failure_handlers.contains(&self.p.range().start())
    }

    pub(super) fn expression(&mut self) -> Completed {
        self.operation(HANDLE)
    }

    /// An expression whose operators bind at least as tightly as `least`.
    fn operation(&mut self, least: u8) -> Completed {
        let mut left = if self.p.at_any(OPEN_START) && !self.at_atom() { self.open_form() } else { self.application() };
        loop {
            let (kind, level, right) = match self.p.current() {
                HandleKw => (HandleExpr, HANDLE, HANDLE),
                FinallyKw => (FinallyExpr, HANDLE, HANDLE),
                OrelseKw => (LogicalExpr, ORELSE, ORELSE + 1),
                AndalsoKw => (LogicalExpr, ANDALSO, ANDALSO + 1),
                Colon => (TypedExpr, TYPED, TYPED),
                Ident | Equal => {
                    let Some(fixity) = self.fixities.get(self.p.text()) else { return left };
                    let level = INFIX + fixity.precedence;
                    (InfixExpr, level, level + u8::from(!fixity.groups_right))
                }
                _ => return left,
            };
            if level < least {
                return left;
            }
            let marker = left.precede(&mut self.p);
            if kind == InfixExpr {
                let name = self.p.start();
                self.p.bump_as(Ident);
                name.complete(&mut self.p, Name);
            } else {
                self.p.bump();
            }
            match kind {
                HandleExpr => self.rules(),
                TypedExpr => self.annotation(),
                _ => _ = self.operation(right),
            }
            left = marker.complete(&mut self.p, kind);
        }
    }

    fn application(&mut self) -> Completed {
        let mut function = self.atom();
        while self.at_atom() {
            let marker = function.precede(&mut self.p);
            self.atom();
            function = marker.complete(&mut self.p, ApplyExpr);
        }
        if self.p.at_any(OPEN_START) {
            let keyword = self.p.text();
            let after = if self.p.starts_line() { "`;` before this" } else { "parentheses around this" };
            self.p.error(format!("expected {after} `{keyword}`"));
            let marker = function.precede(&mut self.p);
            self.open_form();
            function = marker.complete(&mut self.p, ApplyExpr);
        }
        function
    }

    fn open_form(&mut self) -> Completed {
        let (keyword, errors) = (self.p.current(), self.p.error_count());
        let marker = self.keyword();
        let kind = match keyword {
            FnKw => {
                self.rules();
                FnExpr
            }
            CaseKw => {
                self.expression();
                self.p.expect_unless_explained(OfKw, errors);
                self.rules();
                CaseExpr
            }
            IfKw => {
                self.expression();
                self.expression_after(ThenKw, errors);
                self.expression_after(ElseKw, errors);
                IfExpr
            }
            WhileKw => {
                self.expression();
                self.expression_after(DoKw, errors);
                WhileExpr
            }
            LetccKw => {
                self.name();
                self.expression_after(InKw, errors);
                LetccExpr
            }
            TryKw => {
                self.expression();
                self.p.expect_unless_explained(OwKw, errors);
                if matches!(self.p.current(), Ident | Underscore) && self.p.nth(1) == FatArrow {
                    self.rule();
                } else {
                    self.expression();
                }
                OwExpr
            }
            _ => {
                self.expression();
                RaiseExpr
            }
        };
        marker.complete(&mut self.p, kind)
    }

    fn expression_after(&mut self, keyword: SyntaxKind, errors: usize) {
        self.p.expect_unless_explained(keyword, errors);
        self.expression();
    }

    fn rules(&mut self) {
        self.separated(Bar, Self::rule);
    }

    fn rule(&mut self) {
        let marker = self.p.start();
        self.pattern();
        if !self.p.expect(FatArrow) && !self.p.eat(Equal) {
            self.p.eat(Arrow);
        }
        self.expression();
        marker.complete(&mut self.p, Rule);
    }

    fn atom(&mut self) -> Completed {
        let errors = self.p.error_count();
        match self.p.current() {
            _ if self.p.at_any(LITERAL) => self.leaf(Literal),
            _ if self.at_name() => {
                let marker = self.p.start();
                self.name();
                marker.complete(&mut self.p, NameExpr)
            }
            Hash => self.selector(),
            LeftParen => self.parenthesized(),
            LeftBracket => {
                let marker = self.keyword();
                if !self.p.at(RightBracket) {
                    self.separated(Comma, |this| _ = this.expression());
                }
                self.close(RightBracket, errors);
                marker.complete(&mut self.p, ListExpr)
            }
            LetKw => {
                let (marker, outer) = (self.keyword(), self.fixities.count());
                self.declarations();
                let done = self.in_unless_end(marker, LetExpr, errors);
                self.fixities.truncate(outer);
                done
            }
            TryKw => {
                let marker = self.keyword();
                self.pattern_before_binds();
                if self.p.text() == "<=" {
                    self.p.bump_as(Binds);
                } else {
                    self.p.expected("`<=`, or `ow` further on");
                    self.p.eat(Equal);
                }
                self.expression();
                self.in_unless_end(marker, TryExpr, errors)
            }
            _ => self.broken("an expression", BrokenExpr),
        }
    }

    fn selector(&mut self) -> Completed {
        let marker = self.keyword();
        if self.p.at(Ident) {
            self.refuse("records");
            self.p.skip();
        } else {
            if !self.p.text().parse::<u16>().is_ok_and(|position| position > 0) {
                self.p.expected("a position in a tuple, from 1");
            }
            self.p.eat(Integer);
        }
        marker.complete(&mut self.p, SelectExpr)
    }

    fn parenthesized(&mut self) -> Completed {
        let errors = self.p.error_count();
        let marker = self.keyword();
        let mut kind = TupleExpr;
        if !self.p.at(RightParen) {
            let first = self.expression();
            if self.p.eat(Comma) {
                self.separated(Comma, |this| _ = this.expression());
            } else {
                self.sequence_from(first);
                kind = ParenExpr;
            }
        }
        self.close(RightParen, errors);
        marker.complete(&mut self.p, kind)
    }

    fn sequence_from(&mut self, first: Completed) {
        if self.p.at(Semicolon) {
            let marker = first.precede(&mut self.p);
            while self.p.eat(Semicolon) {
                self.expression();
            }
            marker.complete(&mut self.p, SequenceExpr);
        }
    }

    /// Benton and Kennedy, section 4: the handlers may stand before or after the body.
    fn in_unless_end(&mut self, marker: Marker, kind: SyntaxKind, errors: usize) -> Completed {
        let handlers_first = self.unless();
        self.p.expect_unless_explained(InKw, errors);
        let first = self.expression();
        self.sequence_from(first);
        if !handlers_first {
            self.unless();
        }
        self.close(EndKw, errors);
        marker.complete(&mut self.p, kind)
    }

    fn unless(&mut self) -> bool {
        let found = self.p.at(UnlessKw);
        if found {
            let marker = self.keyword();
            self.rules();
            marker.complete(&mut self.p, Unless);
        }
        found
    }
}
