//! Prints expressions, with the parentheses that they need and no more.

use std::rc::Rc;

use jumpscope_analysis::lambda::{ConId, record_labels};
use pretty::DocAllocator;

use super::{Doc, Level, Printer, infix_levels};
use crate::lambda::name::{Author, Name, Sort};
use crate::lambda::numbers;
use crate::lambda::shared::deeper;
use crate::lambda::term::{Binding, Clause, Declaration, Form, Function, Literal, Operator, Pattern, Rule, Term};

impl<'a> Printer<'a> {
    pub(super) fn term(&mut self, term: &Term, level: Level) -> Doc<'a> {
        let (doc, own) = deeper(|| self.bare(term, level));
        self.enclose(doc, own, level)
    }

    /// The text without parentheses around it, and how tightly it holds together.
    fn bare(&mut self, term: &Term, level: Level) -> (Doc<'a>, Level) {
        // For the last part of a form that extends to the right.
        let trailing = if level == Level::BeforeBar { level } else { Level::Free };
        let operands = &term.operands[..];
        match &term.form {
            Form::Literal(Literal::Real(real)) if !self.is_trace() => {
                (self.text(&numbers::exact(real.get())), Level::Atom)
            }
            Form::Construct(name) if let Some(labels) = record_labels(&name.text) => {
                (self.record(&labels, operands), Level::Atom)
            }
            Form::Literal(literal) => (self.text(&literal.to_string()), Level::Atom),
            Form::Text(text) => (self.text(text), Level::Atom),
            Form::Value(_) | Form::Raised(_) => (self.text("…"), Level::Atom),
            Form::Closed(inner, _) => self.bare(inner, level),
            Form::Watch(_) => self.bare(&operands[0], level),
            Form::Constructor(name) if name.is(ConId::NIL) => (self.text("[]"), Level::Atom),
            Form::Variable(name) | Form::Constructor(name) | Form::Construct(name) => {
                let text = self.speller.refer(name);
                self.named(&text, operands)
            }
            Form::Operator(operator) | Form::Operate(operator) => {
                let text = self.operator(*operator);
                self.named(&text, operands)
            }
            Form::Tuple => (self.listed("(", operands, ")"), Level::Atom),
            Form::List => (self.listed("[", operands, "]"), Level::Atom),
            Form::Apply => self.application(term),
            Form::Throw => {
                let throw = self.built_in("throw");
                (self.call(self.text(&throw), &[&operands[0], &operands[1]]), Level::Application)
            }
            Form::Fn(group) => (self.lambda(&group[0]), Level::Free),
            // A program may have declared another `fail`.
            Form::Raise if self.is_trace() && operands[0].is_constant(ConId::FAILURE) => {
                (self.text("fail"), Level::Atom)
            }
            Form::Raise => (self.text("raise ") + self.term(&operands[0], Level::Application), Level::BeforeBar),
            Form::Letcc(name, body) => self.scoped(|this| {
                let head = this.text("letcc ") + this.pattern(&Pattern::of(name), Level::Atom) + " in";
                ((head + this.block(2, body, trailing)).group(), Level::BeforeBar)
            }),
            Form::If(yes, no) if no.is_constant(ConId::FALSE) && !yes.is_constant(ConId::TRUE) => {
                (self.infix(&operands[0], "andalso", yes, [Level::AndAlso, Level::Infix(0)]), Level::AndAlso)
            }
            Form::If(yes, no) if yes.is_constant(ConId::TRUE) && !no.is_constant(ConId::FALSE) => {
                (self.infix(&operands[0], "orelse", no, [Level::OrElse, Level::AndAlso]), Level::OrElse)
            }
            Form::If(..) => (self.conditional(term, trailing).group(), Level::BeforeBar),
            Form::Then(_) => (self.text("(") + self.indented(1, |this| this.sequence(term).group()) + ")", Level::Atom),
            Form::Case(rules) => {
                let head = self.text("case ") + self.indented(5, |this| this.term(&operands[0], Level::OrElse)) + " of";
                ((head + self.first_rule() + self.rules(rules)).group(), Level::Free)
            }
            Form::Handle(rules) if term.form.is_catch() => {
                let body = self.text("try ") + self.term(&operands[0], Level::OrElse);
                (body + " ow " + self.term(&rules[0].body, trailing), Level::BeforeBar)
            }
            Form::Handle(rules) => {
                let body = self.term(&operands[0], Level::OrElse);
                ((body + self.line() + self.handlers("handle ", rules)).group(), Level::Free)
            }
            Form::Finally(cleanup) => (self.infix(&operands[0], "finally", cleanup, [Level::OrElse; 2]), Level::Free),
            Form::Typed(annotation) => {
                let typed = self.term(&operands[0], Level::Infix(0)) + " : " + self.annotation(annotation, Level::Free);
                (self.enclose(typed, Level::Free, Level::Atom), Level::Atom)
            }
            Form::Try(binding) => (self.attempt(&operands[0], binding), Level::AndAlso),
            Form::Val(_) | Form::Let(..) => (self.let_in(term), Level::AndAlso),
        }
    }

    fn built_in(&mut self, text: &str) -> Rc<str> {
        let alias = ["size", "implode", "explode", "ord", "chr"]
            .into_iter()
            .find(|&short| text.split('.').nth(1) == Some(short));
        self.speller.refer(&Name::new(text, alias, Sort::Variable(None), Author::Prelude))
    }

    fn operator(&mut self, operator: Operator) -> Rc<str> {
        match operator {
            Operator::Primitive(primitive) => self.built_in(primitive.operator().unwrap_or(primitive.name())),
            Operator::Select { index, .. } => format!("#{}", index + 1).into(),
        }
    }

    /// A name, applied to the operands as a tuple if there are any.
    fn named(&mut self, text: &Rc<str>, operands: &[Term]) -> (Doc<'a>, Level) {
        match (operands, infix_levels(text)) {
            ([], _) => (self.nonfix(text), Level::Atom),
            ([left, right], Some([own, before, after])) => (self.infix(left, text, right, [before, after]), own),
            ([cell], _) if matches!(&**text, "!" | "~") && is_word(cell) => {
                (self.text(text) + self.term(cell, Level::Atom), Level::Application)
            }
            _ => (self.call(self.nonfix(text), &[&Term::tuple(operands.to_vec())]), Level::Application),
        }
    }

    fn infix(&mut self, left: &Term, text: &str, right: &Term, levels: [Level; 2]) -> Doc<'a> {
        let left = self.term(left, levels[0]);
        left + (self.line() + format!("{text} ") + self.term(right, levels[1])).group()
    }

    fn listed(&mut self, open: &str, parts: &[Term], close: &'static str) -> Doc<'a> {
        let parts = self.indented(1, |this| {
            let is_plain = parts.iter().all(|part| part.size == 1);
            let parts = parts.iter().map(|part| this.term(part, Level::Free)).collect();
            this.join(parts, this.text(",") + if is_plain { this.arena.softline() } else { this.line() })
        });
        (self.text(open) + parts + close).group()
    }

    fn record(&mut self, labels: &[&str], operands: &[Term]) -> Doc<'a> {
        let fields = match operands {
            _ if labels.len() == 1 => vec![Term::tuple(operands.to_vec())],
            [whole] if matches!(whole.form, Form::Tuple) => whole.operands.clone(),
            _ => operands.to_vec(),
        };
        let fields = self.indented(1, |this| {
            let field = |(label, value)| (this.text(&format!("{label} =")) + this.block(2, value, Level::Free)).group();
            let fields = labels.iter().zip(&fields).map(field).collect();
            this.join(fields, this.text(",") + this.line())
        });
        (self.text("{") + fields + "}").group()
    }

    fn application(&mut self, term: &Term) -> (Doc<'a>, Level) {
        let (head, arguments) = term.spine();
        if let (Form::Variable(name), [pair]) = (&head.form, &arguments[..])
            && matches!(pair.form, Form::Tuple)
            && pair.operands.len() == 2
        {
            let text = self.speller.refer(name);
            return self.named(&text, &pair.operands);
        }
        let is_enclosed = matches!(head.form, Form::Raise | Form::Throw);
        let head = self.term(head, if is_enclosed { Level::Atom } else { Level::Application });
        (self.call(head, &arguments), Level::Application)
    }

    fn call(&mut self, head: Doc<'a>, arguments: &[&Term]) -> Doc<'a> {
        let lambda = arguments.last().and_then(|last| match &last.form {
            Form::Fn(group) if group[0].clauses.len() == 1 => Some(&group[0]),
            _ => None,
        });
        let plain = &arguments[..arguments.len() - usize::from(lambda.is_some())];
        let plain = self.indented(2, |this| {
            let argument = |argument: &&Term| match argument.size {
                1..=3 => this.text(" ") + this.term(argument, Level::Atom),
                _ => (this.line() + this.term(argument, Level::Atom)).group(),
            };
            let plain = plain.iter().map(argument).collect();
            this.join(plain, this.text(""))
        });
        let Some(function) = lambda else { return head + plain };
        // A continuation reads as the next line of a sequence.
        let (clause, by) = (&function.clauses[0], if function.origin.is_none() { 0 } else { 2 });
        self.scoped(|this| {
            let head = (head + plain).group() + " (fn " + this.patterns(&clause.patterns, Level::Free) + " =>";
            (head + this.block(by, &clause.body, Level::Free) + ")").group()
        })
    }

    fn lambda(&mut self, function: &Function) -> Doc<'a> {
        if let [clause] = &function.clauses[..] {
            return self.scoped(|this| {
                let head = this.text("fn ") + this.patterns(&clause.patterns, Level::Free) + " =>";
                match &clause.body.form {
                    Form::Fn(_) => head + " " + this.term(&clause.body, Level::Free),
                    _ => (head + this.block(2, &clause.body, Level::Free)).group(),
                }
            });
        }
        let rule = |clause: &Clause| Rule { pattern: clause.patterns[0].clone(), body: clause.body.clone() };
        let rules: Vec<Rule> = function.clauses.iter().map(rule).collect();
        self.handlers("fn ", &rules)
    }

    fn conditional(&mut self, term: &Term, trailing: Level) -> Doc<'a> {
        let Form::If(yes, no) = &term.form else { return self.term(term, trailing) };
        let test = self.text("if ") + self.indented(3, |this| this.term(&term.operands[0], Level::OrElse)) + " then";
        let first = (test + self.block(2, yes, Level::BeforeBar)).group() + self.line() + "else";
        match no.form {
            Form::If(..) => first + " " + deeper(|| self.conditional(no, trailing)),
            _ => first + self.block(2, no, trailing).group(),
        }
    }

    fn sequence(&mut self, mut term: &Term) -> Doc<'a> {
        let mut parts = Vec::new();
        while let Form::Then(next) = &term.form {
            parts.push(self.term(&term.operands[0], Level::Free));
            term = next;
        }
        parts.push(self.term(term, Level::Free));
        self.join(parts, self.text(";") + self.line())
    }

    pub(super) fn rules(&mut self, rules: &[Rule]) -> Doc<'a> {
        let rule = |(index, rule): (usize, &Rule)| {
            self.scoped(|this| {
                let level = if index + 1 < rules.len() { Level::BeforeBar } else { Level::Free };
                let pattern = this.patterns(std::slice::from_ref(&rule.pattern), Level::Free);
                (pattern + " =>" + this.block(4, &rule.body, level)).group()
            })
        };
        let docs = rules.iter().enumerate().map(rule).collect();
        // On one line, it would be hard to see which match a `|` belongs to.
        let is_nested = rules.iter().any(|rule| has_rules(&rule.body));
        self.join(docs, if is_nested { self.new_line() } else { self.line() } + "| ")
    }

    /// Rules after a keyword, with each `|` beneath its end.
    fn handlers(&mut self, keyword: &'static str, rules: &[Rule]) -> Doc<'a> {
        let by = if rules.len() > 1 { keyword.len() as isize - 2 } else { -2 };
        (self.text(keyword) + self.indented(by, |this| this.rules(rules))).group()
    }

    fn unless(&mut self, handlers: &[Rule]) -> Doc<'a> {
        let handlers = (!handlers.is_empty()).then(|| self.handlers("unless ", handlers) + self.line());
        self.line() + handlers + "end"
    }

    fn attempt(&mut self, bound: &Term, binding: &Binding) -> Doc<'a> {
        let bound = self.block(4, bound, Level::Free);
        let head = self.scoped(|this| {
            let head = this.text("try ") + this.patterns(std::slice::from_ref(&binding.pattern), Level::Atom) + " <=";
            let is_chain = binding.handlers.is_empty() && matches!(binding.body.form, Form::Try(_));
            let line = if has_rules(&binding.body) { this.new_line() } else { this.line() };
            let body = this.indented(if is_chain { 0 } else { 2 }, |this| line + this.sequence(&binding.body));
            (head + bound + this.line() + "in").group() + body
        });
        (head + self.unless(&binding.handlers)).group()
    }

    /// Directly nested declarations share one `let`, unless one has handlers.
    fn let_in(&mut self, term: &Term) -> Doc<'a> {
        let (mut declarations, mut body, handlers) = (Vec::new(), term, term.form.handlers());
        while declarations.is_empty() || handlers.is_empty() && body.form.handlers().is_empty() {
            let (declaration, rest) = match &body.form {
                Form::Let(declaration, rest) => (declaration.clone(), rest),
                Form::Val(binding) => {
                    (Declaration::Val(binding.pattern.clone(), body.operands[0].clone(), None), &binding.body)
                }
                _ => break,
            };
            declarations.push(declaration);
            body = rest;
        }
        let head = self.scoped(|this| {
            let declarations = this.indented(2, |this| this.line() + this.declarations(&declarations));
            let head = this.text("let") + declarations + this.line() + "in";
            (if head_is_short(term) { head.group() } else { head })
                + this.indented(2, |this| this.line() + this.sequence(body))
        });
        (head + self.unless(handlers)).group()
    }
}

/// One declaration of one clause, which may share its line with `let` and `in`.
fn head_is_short(term: &Term) -> bool {
    let rest = match &term.form {
        Form::Let(Declaration::Fun(group), _) if group.len() > 1 || group[0].clauses.len() > 1 => return false,
        Form::Let(_, rest) | Form::Val(Binding { body: rest, .. }) => rest,
        _ => return false,
    };
    !matches!(rest.form, Form::Let(..) | Form::Val(_))
}

fn has_rules(term: &Term) -> bool {
    matches!(term.form, Form::Case(_)) || !term.form.handlers().is_empty()
}

fn is_word(term: &Term) -> bool {
    match &term.form {
        Form::Variable(name) => name.text.starts_with(char::is_alphabetic),
        Form::Text(_) => true,
        _ => false,
    }
}
