//! The grammar of lambda's declarations.

use super::SyntaxKind::{self, *};
use super::fixity::Fixity;
use super::grammar::{DECLARATION_START, Grammar, Set};

const AFTER_DECLARATIONS: Set = SyntaxKind::set(&[InKw, UnlessKw, EndKw, Eof]);
const BETWEEN_DECLARATIONS: Set = DECLARATION_START.union(SyntaxKind::set(&[Semicolon]));

impl Grammar<'_> {
    pub(super) fn top_level(&mut self) {
        let mut errors = 0;
        while !self.p.at(Eof) {
            if self.p.eat(Semicolon) {
                continue;
            }
            // After a mistake, what is left of its declaration is no news.
            let explained = self.p.error_count() > errors;
            errors = self.p.error_count();
            if self.p.at_any(DECLARATION_START) {
                self.declaration();
            } else if self.at_expression() && !explained {
                let marker = self.p.start();
                self.expression();
                marker.complete(&mut self.p, ExprDecl);
            } else {
                // An earlier mistake may also have lost the `let` or `local` that this keyword belongs to.
                if !explained && (errors == 0 || !self.p.at_any(AFTER_DECLARATIONS)) {
                    self.p.expected("a declaration");
                }
                self.p.skip_until(DECLARATION_START);
            }
        }
    }

    /// Those of a `let` or `local`.
    pub(super) fn declarations(&mut self) {
        let marker = self.p.start();
        let errors = self.p.error_count();
        while !self.p.at_any(AFTER_DECLARATIONS) {
            if self.p.at_any(DECLARATION_START) {
                self.declaration();
            } else if !self.p.eat(Semicolon) {
                if self.p.error_count() == errors {
                    self.p.expected("a declaration or `in`");
                }
                self.p.skip_until(DECLARATION_START.union(AFTER_DECLARATIONS));
            }
        }
        marker.complete(&mut self.p, Declarations);
    }

    fn declaration(&mut self) {
        match self.p.current() {
            ValKw => self.group(ValDecl, ValBinding, Self::val_binding),
            FunKw => self.group(FunDecl, Function, |this| {
                this.separated(Bar, Self::clause);
            }),
            DatatypeKw => self.group(DatatypeDecl, DatatypeBinding, Self::datatype_binding),
            TypeKw => self.group(TypeDecl, TypeBinding, |this| {
                this.type_head();
                this.annotation();
            }),
            ExceptionKw => self.group(ExceptionDecl, ExceptionBinding, Self::exception_binding),
            LocalKw => self.local(),
            InfixKw | InfixrKw | NonfixKw => self.fixity(),
            _ => self.module(),
        }
    }

    /// A keyword, and bindings joined by `and`.
    fn group(&mut self, kind: SyntaxKind, binding_kind: SyntaxKind, binding: fn(&mut Self)) {
        let marker = self.keyword();
        if matches!(kind, ValDecl | FunDecl) {
            self.type_parameters();
        }
        self.separated(AndKw, |this| {
            while kind == ValDecl && this.p.eat(RecKw) {}
            let marker = this.p.start();
            binding(this);
            marker.complete(&mut this.p, binding_kind);
        });
        if self.p.at(WithtypeKw) {
            self.refuse("`abstype` and `withtype`");
            self.p.skip_until(BETWEEN_DECLARATIONS.union(AFTER_DECLARATIONS));
        }
        marker.complete(&mut self.p, kind);
    }

    fn val_binding(&mut self) {
        self.pattern();
        self.p.expect(Equal);
        self.expression();
    }

    fn clause(&mut self) {
        let marker = self.p.start();
        let is_named = if self.at_name() && !self.p.at(OpKw) && self.next_is_infix() {
            self.atomic_pattern();
            false
        } else if self.p.at(Ident) || self.p.at(OpKw) || !self.at_atomic_pattern() {
            self.name();
            true
        } else {
            self.atomic_pattern();
            false
        };
        if is_named {
            self.atomic_pattern();
        } else if self.infix().is_some() {
            self.name();
            self.atomic_pattern();
        }
        while self.at_atomic_pattern() {
            self.atomic_pattern();
        }
        if self.p.eat(Colon) {
            self.annotation();
        }
        if !self.p.expect(Equal) {
            self.p.eat(FatArrow);
        }
        self.expression();
        marker.complete(&mut self.p, Clause);
    }

    pub(super) fn next_is_infix(&self) -> bool {
        self.p.nth(1) == Ident && self.fixities.get(self.p.nth_text(1)).is_some()
    }

    fn type_parameters(&mut self) {
        let is_list = self.p.at(LeftParen) && self.p.nth(1) == TypeVariable;
        if !is_list && !self.p.at(TypeVariable) {
            return;
        }
        let marker = self.p.start();
        if is_list {
            self.p.bump();
            self.separated(Comma, |this| match this.p.current() {
                TypeVariable => _ = this.leaf(VariableType),
                _ => this.p.expected("a type variable"),
            });
            self.p.expect(RightParen);
        } else {
            self.leaf(VariableType);
        }
        marker.complete(&mut self.p, TypeParameters);
    }

    fn type_head(&mut self) {
        self.type_parameters();
        self.name();
        self.p.expect(Equal);
    }

    fn datatype_binding(&mut self) {
        self.type_head();
        self.separated(Bar, |this| {
            let marker = this.p.start();
            this.name();
            if this.p.eat(OfKw) {
                this.annotation();
            }
            marker.complete(&mut this.p, ConstructorBinding);
        });
    }

    fn exception_binding(&mut self) {
        self.name();
        if self.p.eat(OfKw) {
            self.annotation();
        } else if self.p.eat(Equal) {
            self.name();
        }
    }

    fn local(&mut self) {
        let (errors, outer) = (self.p.error_count(), self.fixities.count());
        let marker = self.keyword();
        self.declarations();
        self.p.expect_unless_explained(InKw, errors);
        let hidden = self.fixities.count();
        self.declarations();
        self.p.expect_unless_explained(EndKw, errors);
        let shown = self.fixities.truncate(hidden);
        self.fixities.truncate(outer);
        shown.into_iter().rev().for_each(|(name, fixity)| self.fixities.declare(name, fixity));
        marker.complete(&mut self.p, LocalDecl);
    }

    fn fixity(&mut self) {
        let keyword = self.p.current();
        let marker = self.keyword();
        let mut precedence = 0;
        if keyword != NonfixKw && self.p.at(Integer) {
            match self.p.text().parse() {
                Ok(digit @ 0..=9) => precedence = digit,
                _ => self.p.expected("a precedence from 0 to 9"),
            }
            self.p.bump();
        }
        let fixity = (keyword != NonfixKw).then_some(Fixity { precedence, groups_right: keyword == InfixrKw });
        if !self.p.at(Ident) {
            self.p.expected("a name");
        }
        while self.p.at(Ident) {
            self.fixities.declare(self.p.text(), fixity);
            self.name();
        }
        marker.complete(&mut self.p, FixityDecl);
    }

    fn module(&mut self) {
        const OPENERS: Set = SyntaxKind::set(&[StructKw, SigKw, LetKw, LocalKw, AbstypeKw]);
        self.refuse(if self.p.at(AbstypeKw) { "`abstype` and `withtype`" } else { "modules" });
        let marker = self.p.start();
        self.skip_balanced(OPENERS, EndKw);
        while !self.p.at_any(BETWEEN_DECLARATIONS.union(AFTER_DECLARATIONS)) {
            match self.p.current() {
                LeftParen => self.skip_balanced(SyntaxKind::set(&[LeftParen]), RightParen),
                _ => self.skip_balanced(OPENERS, EndKw),
            }
        }
        marker.complete(&mut self.p, Error);
    }
}
