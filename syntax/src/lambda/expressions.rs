//! The grammar of lambda's expressions.

use super::SyntaxKind::{self, *};
use super::declarations::RECURSION;
use super::grammar::{BARE_BINDING, DECLARATION_START, Grammar, LITERAL, Set};
use crate::parser::{Completed, Marker};

const ATOM_START: Set = LITERAL.union(SyntaxKind::set(&[LeftParen, LeftBracket, LeftBrace, Hash, LetKw]));
/// These extend as far to the right as they can.
const OPEN_START: Set = SyntaxKind::set(&[FnKw, CaseKw, IfKw, WhileKw, RaiseKw, LetccKw, TryKw, LambdaSign]);

// How tightly the operators bind. An infix name adds its precedence to the last.
const HANDLE: u8 = 0;
const ORELSE: u8 = 1;
const ANDALSO: u8 = 2;
const TYPED: u8 = 3;
const INFIX: u8 = 4;

impl Grammar<'_> {
    pub(super) fn at_expression(&self) -> bool {
        self.at_atom() || self.p.at_any(OPEN_START) || self.p.at(ThrowKw)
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
                InfixExpr if self.p.at_any(OPEN_START) && !matches!(self.p.current(), TryKw | LetccKw | LambdaSign) => {
                    self.p
                        .doubt(format!("Standard ML needs parentheses around a `{}` after an operator", self.p.text()));
                    self.operation(right);
                }
                _ => _ = self.operation(right),
            }
            left = marker.complete(&mut self.p, kind);
        }
    }

    fn application(&mut self) -> Completed {
        if self.p.at(ThrowKw) {
            return self.throw_to();
        }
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

    /// Harper's `throw v to k`.
    fn throw_to(&mut self) -> Completed {
        let marker = self.p.start();
        self.node(Name, |this| this.p.bump_as(Ident));
        self.expression();
        if !self.p.eat(ToKw) {
            self.p.expected("`to`");
        }
        self.operation(INFIX + 10);
        marker.complete(&mut self.p, ThrowExpr)
    }

    fn open_form(&mut self) -> Completed {
        let (keyword, errors) = (self.p.current(), self.p.error_count());
        let marker = self.keyword();
        let kind = match keyword {
            FnKw => {
                self.rules();
                FnExpr
            }
            LambdaSign => {
                self.node(Rule, |this| {
                    this.pattern();
                    this.expression_after(Dot, errors);
                });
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
                if self.p.eat(Colon) {
                    self.annotation();
                }
                self.expression_after(InKw, errors);
                LetccExpr
            }
            TryKw => {
                self.expression();
                self.p.expect_unless_explained(OwKw, errors);
                if matches!(self.p.current(), Ident | Underscore) && self.p.nth(1) == FatArrow {
                    self.rule(false);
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
        self.rules_of(false);
    }

    /// If a keyword ends the rules, each body may be a sequence.
    fn rules_of(&mut self, sequences: bool) {
        self.rule(sequences);
        while self.p.at(Bar) {
            let next = self.p.find_ahead(|kind, _| matches!(kind, Equal | FatArrow | LeftBrace)).map(|n| self.p.nth(n));
            if let Some(name) = self.function.filter(|&name| name == self.p.nth_text(1) && next == Some(Equal)) {
                return self.p.error(format!(
                    "expected a rule, found the next clause of `{name}`: the `handle`, `case` or `fn` before it takes \
                     every `|` that follows, so put brackets around that"
                ));
            }
            self.p.bump();
            self.rule(sequences);
        }
    }

    fn rule(&mut self, is_sequence: bool) {
        let marker = self.p.start();
        self.pattern();
        if !self.p.expect(FatArrow) && !self.p.eat(Equal) {
            self.p.eat(Arrow);
        }
        let first = self.expression();
        if is_sequence {
            self.sequence_from(first);
        }
        marker.complete(&mut self.p, Rule);
    }

    /// Reports a form of another language, and skips the rest of the declaration.
    fn foreign(&mut self, advice: &str) -> Completed {
        let marker = self.p.start();
        self.p.advise("an expression", advice);
        self.p.skip();
        self.p.skip_until(DECLARATION_START);
        marker.complete(&mut self.p, BrokenExpr)
    }

    /// The exception after the `with` of a `try e with E -> …`, or after a like word.
    fn foreign_handler(&self) -> Option<&str> {
        let is_handler = |text: &str| matches!(text, "with" | "catch" | "except" | "handle");
        let at =
            self.p.find_ahead(|kind, text| matches!(kind, Equal | Binds | InKw) || text == "<=" || is_handler(text))?;
        let name = if self.p.nth(at + 1) == Ident { self.p.nth_text(at + 1) } else { "E" };
        (at > 1 && is_handler(self.p.nth_text(at))).then_some(name)
    }

    /// The texts' `let x = M in N` and `let x be M in N`, which have no `end`.
    fn bare_let(&mut self) -> Completed {
        let (errors, marker) = (self.p.error_count(), self.keyword());
        if self.p.at(RecKw) {
            self.p.advise("a declaration", RECURSION);
            self.p.skip_until(SyntaxKind::set(&[Semicolon]));
            return marker.complete(&mut self.p, BrokenExpr);
        }
        let binding = |this: &mut Self| {
            if this.p.at(Ident) && this.p.nth_text(1) == "be" {
                this.node(NamePat, Self::name);
                this.p.bump_as(Binds);
            } else {
                this.pattern_before_binds();
                this.binds();
            }
            this.expression();
        };
        self.node(Declarations, |this| this.node(ValDecl, |this| this.node(ValBinding, binding)));
        if !self.p.at(InKw) && self.p.error_count() == errors {
            self.p.advise("`in`", "outside an expression, write `val x = …`");
        }
        self.expression_after(InKw, errors);
        marker.complete(&mut self.p, LetExpr)
    }

    fn binds(&mut self) {
        match self.p.current() {
            Binds | Equal => self.p.bump_as(Binds),
            Ident if self.p.text() == "<=" => self.p.bump_as(Binds),
            _ => self.p.expected("`<=` or `=`"),
        }
    }

    fn atom(&mut self) -> Completed {
        let errors = self.p.error_count();
        match self.p.current() {
            _ if self.p.at_any(LITERAL) => self.leaf(Literal),
            Ident
                if self.at_word("fix") && self.p.nth_text(2) == "is" && matches!(self.p.nth(3), LambdaSign | FnKw) =>
            {
                self.foreign(RECURSION)
            }
            FunKw if self.p.nth(2) == Arrow => {
                self.advise_once("an expression", "write a function as `fn x => …`");
                let marker = self.keyword();
                self.atomic_pattern();
                self.p.bump();
                self.expression();
                marker.complete(&mut self.p, BrokenExpr)
            }
            _ if self.at_name() => {
                let marker = self.p.start();
                self.name();
                marker.complete(&mut self.p, NameExpr)
            }
            Hash if self.p.nth(1) == LeftBracket => {
                let marker = self.keyword();
                self.atom();
                marker.complete(&mut self.p, VectorExpr)
            }
            Hash => {
                let marker = self.keyword();
                self.label();
                marker.complete(&mut self.p, SelectExpr)
            }
            LeftBrace
                if let Some(at) = self.p.find_ahead(|kind, _| matches!(kind, Equal | FatArrow | RightBrace))
                    && self.p.nth(at) == FatArrow =>
            {
                self.foreign("write `case e of p => … | q => …`, without braces")
            }
            LeftBrace => self.record(RecordExpr, |this| {
                this.label();
                this.p.expect(Equal);
                this.expression();
            }),
            LetKw if self.has_bare_lets && BARE_BINDING.contains(self.p.nth(1)) => self.bare_let(),
            TryKw if let Some(name) = self.foreign_handler() => {
                let advice = format!("write `e handle {name} => …`, with no `try` before it");
                self.foreign(&advice)
            }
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
                match matches!(self.p.current(), Binds | Equal) || self.p.text() == "<=" {
                    true => self.binds(),
                    false => self.p.expected("`<=`, or `ow` further on"),
                }
                self.expression();
                self.in_unless_end(marker, TryExpr, errors)
            }
            _ => self.broken("an expression", BrokenExpr),
        }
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
            // Benton and Kennedy allow an empty handler.
            if self.p.at(LeftBrace) && self.p.nth(1) == RightBrace {
                (0..2).for_each(|_| self.p.bump());
            } else {
                self.rules_of(true);
            }
            marker.complete(&mut self.p, Unless);
        }
        found
    }
}
