//! The grammar of block's header, statements and declarations.

use super::SyntaxKind::{self, *};
use super::ast::DIALECTS;
use super::expressions::{EXPRESSION_START, at_literal, expression, literal};
use crate::Parse;
use crate::kind::{Kind, TokenSet};
use crate::parser::{Completed, Lexed, Marker};

pub(super) type Parser<'t> = crate::parser::Parser<'t, SyntaxKind>;
type Set = TokenSet<SyntaxKind>;

/// A statement whose first keyword is missing is known by its second.
const SECOND_KEYWORD: Set = SyntaxKind::set(&[ThenKw, DoKw, VarKw, ProcKw]);
const FIRST_KEYWORD: Set = SyntaxKind::set(&[EscKw, SkipKw, IfKw, WhileKw, NewKw]);
const CLOSER: Set = SyntaxKind::set(&[ElseKw, FiKw, OdKw, InKw, NiKw, Eof]);
const BOUNDARY: Set = FIRST_KEYWORD.union(SECOND_KEYWORD).union(CLOSER).union(SyntaxKind::set(&[Semicolon]));
const BRACKETS: [(SyntaxKind, SyntaxKind); 3] = [(IfKw, FiKw), (WhileKw, OdKw), (NewKw, NiKw)];

struct Grammar<'t> {
    p: Parser<'t>,
    /// For each of [`BRACKETS`], the file's closers less its openers. It tells a stray closer from a missing one.
    surplus: [isize; 3],
}

pub(super) fn program(text: &str, lexed: Lexed<SyntaxKind>) -> Parse<SyntaxKind> {
    let count = |kind| lexed.tokens.iter().filter(|token| token.kind == kind).count() as isize;
    let surplus = BRACKETS.map(|(opener, closer)| count(closer) - count(opener));
    let mut p = Parser::new(text, lexed);
    if at_header(&p, "dialect") {
        dialect_header(&mut p);
    }
    if at_header(&p, "state") {
        state_header(&mut p);
    }
    let mut grammar = Grammar { p, surplus };
    grammar.statements(Eof, SyntaxKind::set(&[Eof]));
    grammar.p.finish(Program)
}

fn at_header(p: &Parser<'_>, word: &str) -> bool {
    p.at(Ident) && p.text() == word && !matches!(p.nth(1), Becomes | LeftParen)
}

fn at_statement(p: &Parser<'_>) -> bool {
    p.at_any(FIRST_KEYWORD.union(SECOND_KEYWORD)) || p.at(Ident) && matches!(p.nth(1), Becomes | LeftParen)
}

/// Skips to a token in `stop`, a keyword of a statement, a `;` or an assignment.
fn skip_rest(p: &mut Parser<'_>, stop: Set) {
    let stop = stop.union(BOUNDARY);
    while !(p.at_any(stop) || p.at(Ident) && p.nth(1) == Becomes) {
        p.skip();
    }
}

fn dialect_header(p: &mut Parser<'_>) {
    let marker = p.start();
    p.bump_as(DialectKw);
    if DIALECTS.contains(&p.text()) {
        p.bump_as(DialectName);
    } else {
        p.expected("`none`, `single`, `multiple`, `any` or `unrestricted`");
        if p.at(Ident) && !at_statement(p) {
            p.skip();
        }
    }
    if p.at(Comma) || p.text() == "sealed-loops" {
        p.expect(Comma);
        if p.text() == "sealed-loops" { p.bump_as(SealedLoopsKw) } else { p.expected("`sealed-loops`") }
    }
    end_header(p);
    marker.complete(p, DialectHeader);
}

fn state_header(p: &mut Parser<'_>) {
    let marker = p.start();
    p.bump_as(StateKw);
    loop {
        let variable = p.start();
        name(p);
        expect_binder(p, Equal);
        if at_literal(p) {
            literal(p);
        } else {
            p.expected("an integer, `true` or `false`");
            skip_rest(p, SyntaxKind::set(&[Comma]));
        }
        variable.complete(p, StateVariable);
        if p.at(Ident) && p.nth(1) == Equal {
            p.expected("`,`");
        } else if !p.eat(Comma) {
            break;
        }
    }
    end_header(p);
    marker.complete(p, StateHeader);
}

fn end_header(p: &mut Parser<'_>) {
    if !p.expect(Semicolon) && !at_statement(p) && !at_header(p, "state") {
        skip_rest(p, BOUNDARY);
        p.eat(Semicolon);
    }
}

pub(super) fn name(p: &mut Parser<'_>) {
    if p.at(Ident) {
        let marker = p.start();
        p.bump();
        marker.complete(p, Name);
    } else {
        p.expected("a name");
        // A keyword or a number in the place of a name.
        if matches!(p.nth(1), Becomes | Equal) && !matches!(p.current(), Becomes | Equal | RightParen) {
            p.skip();
        }
    }
}

/// Expects `=` or `:=`, and reads on if it finds the other.
fn expect_binder(p: &mut Parser<'_>, binder: SyntaxKind) {
    if !p.expect(binder) && matches!(p.current(), Equal | Becomes) {
        p.skip();
    }
}

/// `( [names] [: [items]] )`, in a call or a declaration.
fn parameters(p: &mut Parser<'_>, values_start: Set, value: fn(&mut Parser<'_>)) {
    const END: Set = SyntaxKind::set(&[RightParen, Equal]);
    if !p.expect(LeftParen) && (p.at(Equal) || at_statement(p)) {
        return;
    }
    if !p.at(Colon) && !p.at(RightParen) {
        let marker = p.start();
        if p.at(Ident) {
            list(p, SyntaxKind::set(&[Ident]), name);
        }
        if !p.at(Colon) && !p.at(RightParen) {
            let is_value = p.at_any(EXPRESSION_START) || matches!(p.current(), Plus | Star | DivKw | ModKw);
            p.expected(if is_value { "only names before the `:`" } else { "`:` or `)`" });
            skip_rest(p, END.union(SyntaxKind::set(&[Colon])));
        }
        marker.complete(p, Variables);
    }
    if p.at(Colon) {
        let marker = p.start();
        p.bump();
        if p.at_any(values_start) {
            list(p, values_start, value);
        }
        marker.complete(p, Values);
    }
    if !p.expect(RightParen) {
        skip_rest(p, END);
        p.eat(RightParen);
    }
}

fn list(p: &mut Parser<'_>, start: Set, item: fn(&mut Parser<'_>)) {
    item(p);
    while p.at(Comma) || p.at_any(start) && !at_statement(p) && !p.at(Minus) {
        p.expect(Comma);
        item(p);
    }
}

impl Grammar<'_> {
    /// One statement or a flat sequence, up to `closer`. `awaited` has the closers that some open construct can take.
    fn statements(&mut self, closer: SyntaxKind, awaited: Set) {
        let first = self.statement(awaited);
        let mut sequence = None;
        loop {
            let after_semicolon = self.p.nth(usize::from(self.p.at(Semicolon)));
            if self.ends_statements(after_semicolon, closer, awaited) {
                break;
            }
            if sequence.is_none() {
                sequence = Some(match first {
                    Some(first) => first.precede(&mut self.p),
                    None => self.p.start(),
                });
            }
            if !self.p.eat(Semicolon) {
                self.p.expected(&closer.text().map_or("`;`".to_owned(), |closer| format!("`;` or `{closer}`")));
            }
            let stray = self.p.current();
            if CLOSER.contains(stray) && stray != InKw {
                self.p.expected("a statement");
                self.adjust(stray, -1);
                self.p.skip();
            } else {
                self.statement(awaited);
            }
        }
        if let Some(sequence) = sequence {
            sequence.complete(&mut self.p, Sequence);
        }
        self.p.eat(Semicolon);
    }

    fn ends_statements(&self, token: SyntaxKind, closer: SyntaxKind, awaited: Set) -> bool {
        let is_stray = token != closer && self.surplus(token) > 0;
        if is_stray { self.surplus(closer) < 0 } else { awaited.contains(token) }
    }

    fn surplus(&self, closer: SyntaxKind) -> isize {
        BRACKETS.iter().position(|pair| pair.1 == closer).map_or(0, |index| self.surplus[index])
    }

    fn adjust(&mut self, closer: SyntaxKind, change: isize) {
        if let Some(index) = BRACKETS.iter().position(|pair| pair.1 == closer) {
            self.surplus[index] += change;
        }
    }

    fn statement(&mut self, awaited: Set) -> Option<Completed> {
        let p = &mut self.p;
        if p.at(Semicolon) || p.at_any(CLOSER) && (!p.at(InKw) || awaited.contains(InKw)) {
            p.expected("a statement");
            return None;
        }
        let (marker, errors) = (p.start(), p.error_count());
        let kind = match (p.current(), p.nth(1)) {
            (Ident, Becomes) => {
                name(p);
                p.bump();
                expression(p);
                Assignment
            }
            (Ident, LeftParen) => {
                name(p);
                parameters(p, EXPRESSION_START, expression);
                Call
            }
            (SkipKw, _) => {
                p.bump();
                Skip
            }
            (EscKw, _) if p.nth(2) != Equal => {
                p.bump();
                name(p);
                Escape
            }
            (NewKw | VarKw | ProcKw | EscKw, _) => self.block(awaited, errors),
            (IfKw, _) => {
                self.condition(ThenKw);
                self.conditional(awaited, errors)
            }
            (WhileKw, _) => {
                self.condition(DoKw);
                self.repetition(awaited, errors)
            }
            _ => return Some(self.broken(marker, awaited)),
        };
        Some(marker.complete(&mut self.p, kind))
    }

    /// Text that starts no statement. If `then`, `do` or `in` follows, the rest of that construct is still read.
    fn broken(&mut self, marker: Marker, awaited: Set) -> Completed {
        let p = &mut self.p;
        // Nothing that is missing from the rest of the construct is reported.
        let errors = 0;
        if at_header(p, "dialect") || at_header(p, "state") {
            p.error("expected a statement: `dialect`, then `state`, belong at the top of the file");
        } else if p.text() == "goto" && p.nth(1) == Ident {
            p.advise("a statement", &format!("write `esc {}`", p.nth_text(1)));
        } else if p.at(Ident) {
            p.bump();
            p.expected("`:=` or `(` after a name");
        } else {
            p.expected("a statement");
        }
        skip_rest(p, BOUNDARY);
        let kind = match p.current() {
            ThenKw => {
                self.adjust(FiKw, -1);
                self.p.bump();
                self.conditional(awaited, errors)
            }
            DoKw => {
                self.adjust(OdKw, -1);
                self.p.bump();
                self.repetition(awaited, errors)
            }
            InKw if !awaited.contains(InKw) => {
                self.adjust(NiKw, -1);
                self.p.bump();
                self.enclosed(NiKw, awaited, errors);
                Block
            }
            _ => Broken,
        };
        marker.complete(&mut self.p, kind)
    }

    /// `if expression then` or `while expression do`.
    fn condition(&mut self, keyword: SyntaxKind) {
        let p = &mut self.p;
        p.bump();
        expression(p);
        if !(p.expect(keyword) || p.at(Ident) && p.nth(1) == LeftParen) {
            p.skip_until(BOUNDARY.union(SyntaxKind::set(&[Ident])));
            if !at_statement(p) {
                skip_rest(p, BOUNDARY);
            }
            if !p.eat(keyword) && matches!(p.current(), ThenKw | DoKw) {
                p.skip();
            }
        }
    }

    fn conditional(&mut self, awaited: Set, errors: usize) -> SyntaxKind {
        self.statements(FiKw, awaited.union(SyntaxKind::set(&[ElseKw, FiKw])));
        if self.p.at(ElseKw) {
            let marker = self.p.start();
            self.p.bump();
            self.statements(FiKw, awaited.union(SyntaxKind::set(&[FiKw])));
            marker.complete(&mut self.p, Else);
        }
        self.close(FiKw, errors);
        Conditional
    }

    fn repetition(&mut self, awaited: Set, errors: usize) -> SyntaxKind {
        self.enclosed(OdKw, awaited, errors);
        Loop
    }

    fn block(&mut self, awaited: Set, errors: usize) -> SyntaxKind {
        if !self.p.expect(NewKw) {
            self.adjust(NiKw, -1);
        }
        self.declaration(awaited.union(SyntaxKind::set(&[InKw, NiKw])));
        if matches!(self.p.current(), Comma | Semicolon)
            && (self.p.at(Comma) || matches!(self.p.nth(1), VarKw | ProcKw))
        {
            self.p.advise("`in`", "a block has one declaration, so nest them, as in `new … in new … in … ni ni`");
            self.p.skip_until(SyntaxKind::set(&[InKw, NiKw]));
        }
        if !self.p.expect_unless_explained(InKw, errors) && !at_statement(&self.p) {
            skip_rest(&mut self.p, BOUNDARY);
            if self.p.at(Semicolon) {
                self.p.skip();
            }
            self.p.eat(InKw);
        }
        self.enclosed(NiKw, awaited, errors);
        Block
    }

    fn declaration(&mut self, awaited: Set) {
        let p = &mut self.p;
        let marker = p.start();
        let kind = match (p.current(), p.nth(1)) {
            (VarKw, _) | (Ident, Becomes) => VarDecl,
            (ProcKw, _) | (Ident, LeftParen) => ProcDecl,
            (EscKw, _) | (Ident, Equal) => EscDecl,
            _ => Error,
        };
        if matches!(p.current(), VarKw | ProcKw | EscKw) {
            p.bump();
        } else {
            p.expected("`var`, `proc` or `esc`");
        }
        if kind == Error {
            p.skip_until(SyntaxKind::set(&[InKw, NiKw]));
        } else {
            name(p);
        }
        if p.at(Ident) && matches!(p.nth(1), Becomes | LeftParen) && kind != EscDecl {
            p.expected(if kind == VarDecl { "`:=`" } else { "`(`" });
            p.skip();
        }
        if kind == ProcDecl {
            parameters(p, SyntaxKind::set(&[Ident]), name);
        }
        if kind == VarDecl {
            expect_binder(p, Becomes);
            expression(p);
            if p.nth(1) == InKw {
                p.eat(Semicolon);
            }
        } else if kind != Error {
            expect_binder(p, Equal);
            self.statements(InKw, awaited);
        }
        marker.complete(&mut self.p, kind);
    }

    fn enclosed(&mut self, closer: SyntaxKind, awaited: Set, errors: usize) {
        self.statements(closer, awaited.union(SyntaxKind::set(&[closer])));
        self.close(closer, errors);
    }

    /// Takes `closer`, or a stray closer of another construct that stands in its place. `errors` were reported before
    /// the construct began.
    fn close(&mut self, closer: SyntaxKind, errors: usize) {
        if !self.p.expect_unless_explained(closer, errors) {
            let found = self.p.current();
            self.adjust(closer, 1);
            if self.surplus(found) > 0 {
                self.adjust(found, -1);
                self.p.skip();
            }
        }
    }
}
