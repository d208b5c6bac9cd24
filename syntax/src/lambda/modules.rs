//! The grammar of structures, signatures and functors.

use super::SyntaxKind::{self, *};
use super::grammar::{DECLARATION_START, Grammar, Set};

/// These are keywords in and after a signature. Elsewhere they are names, as they have always been in lambda.
const SIGNATURE_WORDS: &[&str] = &["eqtype", "include", "sharing", "where"];
const AFTER_SPECS: Set = SyntaxKind::set(&[EndKw, RightParen, Eof]);

impl Grammar<'_> {
    pub(super) fn module(&mut self) {
        match self.p.current() {
            StructureKw => self.group(StructureDecl, StructureBinding, |this| {
                this.name();
                this.definition();
            }),
            SignatureKw => self.group(SignatureDecl, SignatureBinding, |this| {
                this.name();
                this.p.expect(Equal);
                this.signature();
            }),
            FunctorKw => self.group(FunctorDecl, FunctorBinding, Self::functor_binding),
            _ => self.node(OpenDecl, |this| {
                this.p.bump();
                this.name();
                while this.p.at(Ident) && this.p.text().starts_with(char::is_alphabetic) {
                    this.name();
                }
            }),
        }
    }

    fn functor_binding(&mut self) {
        let errors = self.p.error_count();
        self.name();
        self.p.expect(LeftParen);
        if self.p.at(Ident) && !SIGNATURE_WORDS.contains(&self.p.text()) {
            self.name();
            self.p.expect(Colon);
            self.signature();
        } else {
            self.specs();
        }
        self.p.expect_unless_explained(RightParen, errors);
        self.definition();
    }

    /// What follows the name of a structure, or the parameter of a functor.
    fn definition(&mut self) {
        if self.at_ascription() {
            self.ascription();
        }
        self.p.expect(Equal);
        self.structure();
    }

    fn at_ascription(&self) -> bool {
        self.p.at(Colon) || self.at_word(":>")
    }

    fn ascription(&mut self) {
        self.node(Ascription, |this| {
            this.p.bump_as(if this.p.at(Colon) { Colon } else { Seal });
            this.signature();
        });
    }

    fn structure(&mut self) {
        if !matches!(self.p.current(), StructKw | LetKw | Ident) {
            return self.p.expected("`struct`, or the name of a structure");
        }
        let (errors, outer, marker) = (self.p.error_count(), self.fixities.count(), self.p.start());
        let kind = if self.p.eat(StructKw) {
            self.declarations_before(EndKw);
            self.p.expect_unless_explained(EndKw, errors);
            StructStr
        } else if self.p.eat(LetKw) {
            self.declarations();
            self.p.expect_unless_explained(InKw, errors);
            self.structure();
            self.p.expect_unless_explained(EndKw, errors);
            LetStr
        } else {
            self.name();
            if self.p.eat(LeftParen) {
                match self.p.current() {
                    StructKw | LetKw | Ident => self.structure(),
                    _ => self.declarations_before(RightParen),
                }
                self.p.expect_unless_explained(RightParen, errors);
                ApplyStr
            } else {
                NameStr
            }
        };
        self.fixities.truncate(outer);
        let mut inner = marker.complete(&mut self.p, kind);
        while self.at_ascription() {
            let marker = inner.precede(&mut self.p);
            self.ascription();
            inner = marker.complete(&mut self.p, AscribedStr);
        }
    }

    fn signature(&mut self) {
        if !matches!(self.p.current(), SigKw | Ident) {
            return self.p.expected("`sig`, or the name of a signature");
        }
        let (errors, marker) = (self.p.error_count(), self.p.start());
        let kind = if self.p.eat(SigKw) {
            self.specs();
            self.p.expect_unless_explained(EndKw, errors);
            SpecsSig
        } else {
            self.name();
            NameSig
        };
        let mut inner = marker.complete(&mut self.p, kind);
        while self.at_word("where") {
            let marker = inner.precede(&mut self.p);
            self.p.bump_as(WhereKw);
            loop {
                self.p.expect(TypeKw);
                self.reserving(SIGNATURE_WORDS, |this| this.node(TypeBinding, Self::type_binding));
                if self.p.nth(1) != TypeKw || !self.p.eat(AndKw) {
                    break;
                }
            }
            inner = marker.complete(&mut self.p, WhereSig);
        }
    }

    fn specs(&mut self) {
        let (errors, marker) = (self.p.error_count(), self.p.start());
        while !self.p.at_any(AFTER_SPECS) {
            if !self.p.eat(Semicolon) && !self.reserving(SIGNATURE_WORDS, Self::spec) {
                match self.p.current() {
                    _ if self.p.error_count() > errors => {}
                    FunKw => self.p.advise("a specification", "a signature gives a function as `val f : t -> u`"),
                    _ => self.p.expected("a specification or `end`"),
                }
                self.p.skip();
                self.p.skip_until(DECLARATION_START.union(SyntaxKind::set(&[EndKw])));
            }
        }
        marker.complete(&mut self.p, Specs);
    }

    /// Returns whether there was one.
    fn spec(&mut self) -> bool {
        match (self.p.current(), self.p.text()) {
            (ValKw, _) => self.group(ValSpec, ValDescription, |this| {
                this.name();
                this.p.expect(Colon);
                this.annotation();
            }),
            (TypeKw, _) | (Ident, "eqtype") => self.group(TypeDecl, TypeBinding, |this| {
                this.type_head();
                if this.p.eat(Equal) {
                    this.annotation();
                }
            }),
            (DatatypeKw, _) => self.group(DatatypeDecl, DatatypeBinding, Self::datatype_binding),
            (ExceptionKw, _) => self.group(ExceptionDecl, ExceptionBinding, Self::exception_binding),
            (StructureKw, _) => self.group(StructureDecl, StructureBinding, |this| {
                this.name();
                if this.p.at(Colon) { this.ascription() } else { this.p.expected("`:`") }
            }),
            (Ident, "include") => self.node(IncludeSpec, |this| {
                this.p.bump_as(IncludeKw);
                this.signature();
                while this.p.at(Ident) && !SIGNATURE_WORDS.contains(&this.p.text()) {
                    this.signature();
                }
            }),
            (Ident, "sharing") => self.node(SharingSpec, |this| {
                this.p.bump_as(SharingKw);
                this.p.eat(TypeKw);
                this.name();
                this.p.expect(Equal);
                this.separated(Equal, Self::name);
            }),
            _ => return false,
        }
        true
    }
}
