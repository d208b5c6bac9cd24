//! The state of the lambda parser, and what its productions share.

use std::collections::HashSet;

use rowan::TextSize;

use super::SyntaxKind::{self, *};
use super::fixity::{Fixities, Fixity, FixityChange};
use crate::Parse;
use crate::kind::{Kind, TokenSet};
use crate::parser::{Completed, Lexed, Marker, Parser};

pub(super) type Set = TokenSet<SyntaxKind>;

const MODULE_START: Set = SyntaxKind::set(&[StructureKw, SignatureKw, FunctorKw, OpenKw, AbstypeKw]);
pub(super) const DECLARATION_START: Set = MODULE_START.union(SyntaxKind::set(&[
    ValKw,
    FunKw,
    DatatypeKw,
    TypeKw,
    ExceptionKw,
    LocalKw,
    InfixKw,
    InfixrKw,
    NonfixKw,
]));
pub(super) const LITERAL: Set = SyntaxKind::set(&[Integer, Real, Word, Text, Character]);
/// What follows the `let` of `let x = M in N`.
pub(super) const BARE_BINDING: Set = SyntaxKind::set(&[Ident, Underscore, LeftParen, RecKw]);
/// Each is answered by `end`, or by `ow`.
const OPENERS: Set = SyntaxKind::set(&[LetKw, LocalKw, TryKw, StructKw, SigKw, AbstypeKw]);

pub(super) struct Grammar<'t> {
    pub(super) p: Parser<'t, SyntaxKind>,
    pub(super) fixities: Fixities<'t>,
    /// Where each `try` starts that is answered by `ow`. Nothing sooner tells `try x <= 1 ow …` from a binding.
    pub(super) failure_handlers: HashSet<TextSize>,
    /// Whether the file has too few `end`s for a `let x = M in N` to be a `let` that lacks its `val`.
    pub(super) has_bare_lets: bool,
    /// What other files do to fixities, further on.
    pub(super) changes: &'t [FixityChange],
    /// The names that are keywords in this place, and so end a type.
    pub(super) reserved: &'static [&'static str],
    /// The types declared so far whose names are made of symbols.
    pub(super) symbolic_types: HashSet<&'t str>,
    /// The name in the innermost clause around this place.
    pub(super) function: Option<&'t str>,
    /// The advice that this file has been given.
    given: Vec<&'static str>,
}

pub(super) fn program(text: &str, lexed: Lexed<SyntaxKind>, changes: &[FixityChange]) -> Parse<SyntaxKind> {
    let tokens: Vec<_> = lexed.tokens.iter().filter(|token| !token.kind.is_trivia()).collect();
    let count = |set: Set| tokens.iter().filter(|token| set.contains(token.kind)).count();
    let has_bare_lets = count(SyntaxKind::set(&[EndKw, OwKw])) < count(OPENERS);
    let (mut open, mut failure_handlers) = (Vec::new(), HashSet::new());
    for (at, token) in tokens.iter().enumerate() {
        match token.kind {
            LetKw if has_bare_lets && tokens.get(at + 1).is_some_and(|next| BARE_BINDING.contains(next.kind)) => {}
            kind if OPENERS.contains(kind) => open.push(token.range.start()),
            OwKw => failure_handlers.extend(open.pop()),
            EndKw => _ = open.pop(),
            _ => {}
        }
    }
    let mut grammar = Grammar {
        p: Parser::new(text, lexed),
        fixities: Fixities::default(),
        failure_handlers,
        has_bare_lets,
        changes,
        reserved: &[],
        symbolic_types: HashSet::new(),
        function: None,
        given: Vec::new(),
    };
    grammar.top_level();
    grammar.p.finish(Program)
}

impl Grammar<'_> {
    /// The fixity of the current token, if it is an infix name other than `=`.
    pub(super) fn infix(&self) -> Option<Fixity> {
        self.p.at(Ident).then(|| self.fixities.get(self.p.text())).flatten()
    }

    /// At a name that is not used as an operator.
    pub(super) fn at_name(&self) -> bool {
        self.p.at(OpKw) || self.p.at(Ident) && self.infix().is_none()
    }

    pub(super) fn name(&mut self) {
        if !self.p.at(Ident) && !self.p.at(OpKw) {
            return self.p.expected("a name");
        }
        let marker = self.p.start();
        if self.p.eat(OpKw) && self.p.at(Equal) {
            self.p.bump_as(Ident);
        } else {
            self.p.expect(Ident);
        }
        marker.complete(&mut self.p, Name);
    }

    /// A node of the current token alone.
    pub(super) fn leaf(&mut self, kind: SyntaxKind) -> Completed {
        let marker = self.keyword();
        marker.complete(&mut self.p, kind)
    }

    /// Opens a node with the current token.
    pub(super) fn keyword(&mut self) -> Marker {
        let marker = self.p.start();
        self.p.bump();
        marker
    }

    pub(super) fn separated(&mut self, separator: SyntaxKind, mut item: impl FnMut(&mut Self)) -> usize {
        item(self);
        let mut count = 1;
        while self.p.eat(separator) {
            item(self);
            count += 1;
        }
        count
    }

    /// Takes a closing bracket, skipping what stands before it in the same declaration.
    pub(super) fn close(&mut self, closer: SyntaxKind, error_count: usize) {
        const STOP: Set =
            DECLARATION_START.union(SyntaxKind::set(&[RightParen, RightBracket, RightBrace, InKw, EndKw, UnlessKw]));
        if !self.p.expect_unless_explained(closer, error_count) {
            self.p.skip_until(STOP);
            self.p.eat(closer);
        }
    }

    /// Reports a slip that a file tends to make many times, once.
    pub(super) fn advise_once(&mut self, what: &str, advice: &'static str) {
        if !self.given.contains(&advice) {
            self.given.push(advice);
            self.p.advise(what, advice);
        }
    }

    /// At a name that is a keyword in this place.
    pub(super) fn at_word(&self, word: &str) -> bool {
        self.p.at(Ident) && self.p.text() == word
    }

    /// Parses with some names reserved.
    pub(super) fn reserving<T>(&mut self, words: &'static [&'static str], parse: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.reserved, words);
        let parsed = parse(self);
        self.reserved = outer;
        parsed
    }

    /// Stands for a missing expression, pattern or type.
    pub(super) fn broken(&mut self, what: &str, kind: SyntaxKind) -> Completed {
        let (marker, text) = (self.p.start(), self.p.text());
        match (self.p.current(), self.p.nth(1)) {
            (Ident, next) if text == "-" && next != RightParen => {
                let operand = if matches!(next, Integer | Real | Ident) { self.p.nth_text(1) } else { "(…)" };
                self.p.advise(what, &format!("the minus sign is `~`, so write `~{operand}`"));
            }
            (Ident | Equal, RightParen) if kind == BrokenExpr => {
                self.p.advise(what, &format!("to use an operator as a function, write `op {text}`"));
            }
            (TypeVariable, _) if kind != BrokenType && text.len() > 2 && text.ends_with('\'') => {
                self.p.advise(what, "a character is written `#\"a\"`, and a string `\"abc\"`");
                self.p.skip();
            }
            (Error | Dot, _) => {
                self.p.expected(what);
                self.p.skip();
            }
            _ => self.p.expected(what),
        }
        marker.complete(&mut self.p, kind)
    }

    pub(super) fn at_label(&self) -> bool {
        self.p.at(Ident) && !self.p.text().contains('.')
            || self.p.at(Integer) && !self.p.text().starts_with('0') && self.p.text().parse::<u16>().is_ok()
    }

    pub(super) fn label(&mut self) {
        if self.at_label() {
            return self.p.bump_as(Label);
        }
        self.p.expected("the name of a field, or a position from 1");
        self.p.eat(Integer);
    }

    /// Fields in braces.
    pub(super) fn record(&mut self, kind: SyntaxKind, field: fn(&mut Self)) -> Completed {
        let (errors, marker) = (self.p.error_count(), self.keyword());
        if !self.p.at(RightBrace) {
            self.separated(Comma, |this| {
                if !(kind == RecordPat && this.p.nth(1) == RightBrace && this.p.eat(Dots)) {
                    let marker = this.p.start();
                    field(this);
                    marker.complete(&mut this.p, Field);
                }
            });
        }
        self.close(RightBrace, errors);
        marker.complete(&mut self.p, kind)
    }
}
