//! The state of the lambda parser, and what its productions share.

use std::collections::HashSet;

use rowan::TextSize;

use super::SyntaxKind::{self, *};
use super::fixity::{Fixities, Fixity};
use crate::Parse;
use crate::kind::TokenSet;
use crate::parser::{Completed, Lexed, Marker, Parser};

pub(super) type Set = TokenSet<SyntaxKind>;

pub(super) const MODULE_START: Set = SyntaxKind::set(&[StructureKw, SignatureKw, FunctorKw, OpenKw, AbstypeKw]);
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
pub(super) const LITERAL: Set = SyntaxKind::set(&[Integer, Text, Character]);

pub(super) struct Grammar<'t> {
    pub(super) p: Parser<'t, SyntaxKind>,
    pub(super) fixities: Fixities<'t>,
    /// Where each `try` starts that is answered by `ow`. Nothing sooner tells `try x <= 1 ow …` from a binding.
    pub(super) failure_handlers: HashSet<TextSize>,
    /// The parts of Standard ML that this file has been told are missing.
    refused: Vec<&'static str>,
}

pub(super) fn program(text: &str, lexed: Lexed<SyntaxKind>) -> Parse<SyntaxKind> {
    let (mut open, mut failure_handlers) = (Vec::new(), HashSet::new());
    for token in &lexed.tokens {
        match token.kind {
            LetKw | LocalKw | TryKw => open.push(token.range.start()),
            OwKw => failure_handlers.extend(open.pop()),
            EndKw => _ = open.pop(),
            _ => {}
        }
    }
    let p = Parser::new(text, lexed);
    let mut grammar = Grammar { p, fixities: Fixities::default(), failure_handlers, refused: Vec::new() };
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
        const STOP: Set = DECLARATION_START.union(SyntaxKind::set(&[RightParen, RightBracket, InKw, EndKw, UnlessKw]));
        if !self.p.expect_unless_explained(closer, error_count) {
            self.p.skip_until(STOP);
            self.p.eat(closer);
        }
    }

    /// Says, once in a file, that a part of Standard ML is missing.
    pub(super) fn refuse(&mut self, what: &'static str) {
        if !self.refused.contains(&what) {
            self.refused.push(what);
            self.p.error(format!("{what} are not part of lambda"));
        }
    }

    /// Stands for a missing expression, pattern or type, or takes one that lambda does not have.
    pub(super) fn broken(&mut self, what: &str, kind: SyntaxKind) -> Completed {
        let marker = self.p.start();
        match self.p.current() {
            LeftBrace => {
                self.refuse("records");
                self.skip_balanced(SyntaxKind::set(&[LeftBrace]), RightBrace);
            }
            OtherNumber => {
                self.refuse("reals and words");
                self.p.skip();
            }
            Error => {
                self.p.expected(what);
                self.p.skip();
            }
            _ => self.p.expected(what),
        }
        marker.complete(&mut self.p, kind)
    }

    /// Skips one token or, if it is an opener, all up to its closer.
    pub(super) fn skip_balanced(&mut self, openers: Set, closer: SyntaxKind) {
        let mut depth = 0_usize;
        loop {
            depth = (depth + usize::from(self.p.at_any(openers))).saturating_sub(usize::from(self.p.at(closer)));
            self.p.bump();
            if depth == 0 || self.p.at(Eof) {
                break;
            }
        }
    }
}
