//! The grammar of lambda's declarations.

use super::SyntaxKind::{self, *};
use super::fixity::Fixity;
use super::grammar::{DECLARATION_START, Grammar, Set};
use crate::kind::Kind;

const AFTER_DECLARATIONS: Set = SyntaxKind::set(&[InKw, UnlessKw, EndKw, Eof]);
pub(super) const RECURSION: &str = "write a recursive function as `fun f x = …`, or `let fun f x = … in … end`";

impl Grammar<'_> {
    pub(super) fn top_level(&mut self) {
        let mut errors = 0;
        while !self.p.at(Eof) {
            if self.p.eat(Semicolon) {
                continue;
            }
            while let [change, later @ ..] = self.changes
                && change.from <= self.p.range().start()
            {
                self.fixities.declare(&change.name, change.fixity);
                self.changes = later;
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
        self.declarations_before(InKw);
    }

    pub(super) fn declarations_before(&mut self, closer: SyntaxKind) {
        let (marker, errors) = (self.p.start(), self.p.error_count());
        let after = AFTER_DECLARATIONS.union(SyntaxKind::set(&[closer]));
        while !self.p.at_any(after) {
            if self.p.at_any(DECLARATION_START) {
                self.declaration();
            } else if !self.p.eat(Semicolon) {
                let what = format!("a declaration or `{}`", closer.text().unwrap_or_default());
                match self.p.current() {
                    _ if self.p.error_count() > errors => {}
                    RecKw => self.p.advise(&what, RECURSION),
                    Ident if self.p.nth(1) == Equal => {
                        self.p.advise(&what, &format!("write `val {} = …`", self.p.text()))
                    }
                    _ => self.p.expected(&what),
                }
                self.p.skip_until(DECLARATION_START.union(after));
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
            TypeKw => self.group(TypeDecl, TypeBinding, Self::type_binding),
            AbstypeKw => self.abstype(),
            ExceptionKw => self.group(ExceptionDecl, ExceptionBinding, Self::exception_binding),
            LocalKw => self.local(),
            InfixKw | InfixrKw | NonfixKw => self.fixity(),
            _ => self.module(),
        }
    }

    /// A keyword, and bindings joined by `and`.
    pub(super) fn group(&mut self, kind: SyntaxKind, binding_kind: SyntaxKind, binding: fn(&mut Self)) {
        let marker = self.p.start();
        self.p.bump_as(if self.p.at(Ident) { EqtypeKw } else { self.p.current() });
        if matches!(kind, ValDecl | FunDecl) {
            self.type_parameters();
        }
        self.separated(AndKw, |this| {
            while kind == ValDecl && this.p.eat(RecKw) {}
            this.node(binding_kind, binding);
        });
        if kind == DatatypeDecl && self.p.eat(WithtypeKw) {
            self.separated(AndKw, |this| this.node(TypeBinding, Self::type_binding));
        }
        marker.complete(&mut self.p, kind);
    }

    pub(super) fn node(&mut self, kind: SyntaxKind, contents: impl FnOnce(&mut Self)) {
        let marker = self.p.start();
        contents(self);
        marker.complete(&mut self.p, kind);
    }

    fn abstype(&mut self) {
        let (errors, marker) = (self.p.error_count(), self.p.start());
        self.reserving(&["with"], |this| this.group(DatatypeDecl, DatatypeBinding, Self::datatype_binding));
        match self.at_word("with") {
            true => self.p.bump_as(WithKw),
            false => self.p.expected("`with`"),
        }
        self.declarations_before(EndKw);
        self.p.expect_unless_explained(EndKw, errors);
        marker.complete(&mut self.p, AbstypeDecl);
    }

    fn val_binding(&mut self) {
        self.pattern();
        self.p.expect(Equal);
        self.expression();
    }

    fn clause(&mut self) {
        let (marker, outer) = (self.p.start(), self.function);
        let is_named = if self.at_name() && !self.p.at(OpKw) && self.next_is_infix() {
            self.atomic_pattern();
            false
        } else if self.p.at(Ident) || self.p.at(OpKw) || !self.at_atomic_pattern() {
            let name = self.p.text();
            if self.infix().is_some() {
                self.p.doubt(format!("`{name}` is infix, so Standard ML needs `op {name}` here"));
            }
            self.function = Some(name);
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
        if self.infix().is_some() {
            self.p.advise("`=`", "put brackets around a pattern with an operator, as in `(x :: xs)`");
            self.p.skip_until(DECLARATION_START.union(SyntaxKind::set(&[Equal])));
        }
        if !self.p.expect(Equal) {
            self.p.eat(FatArrow);
        }
        self.expression();
        self.function = outer;
        marker.complete(&mut self.p, Clause);
    }

    pub(super) fn next_is_infix(&self) -> bool {
        self.p.nth(1) == Ident && self.fixities.get(self.p.nth_text(1)).is_some()
    }

    pub(super) fn type_parameters(&mut self) {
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

    pub(super) fn type_head(&mut self) {
        self.type_parameters();
        if self.p.at(Ident) && !self.p.text().starts_with(char::is_alphabetic) && self.p.text() != "*" {
            self.symbolic_types.insert(self.p.text());
        }
        self.name();
    }

    pub(super) fn type_binding(&mut self) {
        self.type_head();
        self.p.expect(Equal);
        self.annotation();
    }

    pub(super) fn datatype_binding(&mut self) {
        self.type_head();
        self.p.expect(Equal);
        if self.p.eat(DatatypeKw) {
            return self.name();
        }
        self.separated(Bar, |this| {
            let marker = this.p.start();
            this.name();
            if this.p.eat(OfKw) {
                this.annotation();
            }
            marker.complete(&mut this.p, ConstructorBinding);
        });
    }

    pub(super) fn exception_binding(&mut self) {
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
}
