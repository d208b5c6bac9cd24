//! Prints declarations, patterns and types.

use std::rc::Rc;

use jumpscope_analysis::lambda::{ConId, record_labels};

use super::{Doc, Level, Printer, infix_levels};
use crate::lambda::name::Name;
use crate::lambda::shared::deeper;
use crate::lambda::term::{Datatype, Declaration, Function, Pattern, Type};

impl<'a> Printer<'a> {
    /// Leaves its names in scope.
    pub(super) fn declaration(&mut self, declaration: &Declaration) -> Doc<'a> {
        match declaration {
            Declaration::Val(pattern, bound, _) => {
                let bound = self.block(2, bound, Level::Free);
                (self.text("val ") + self.patterns(std::slice::from_ref(pattern), Level::Free) + " =" + bound).group()
            }
            Declaration::Fun(group) => {
                let names = self.bind_together(group.iter().filter_map(|function| function.name.as_ref()));
                let functions =
                    group.iter().zip(names).map(|(function, name)| self.function(function, &name)).collect();
                self.text("fun ") + self.join(functions, self.new_line() + "and ")
            }
            Declaration::Exception(name, argument) => {
                let spelt = self.speller.bind(name);
                let alias =
                    spelt.alias.map(|alias| self.line() + format!("exception {alias} = ") + self.nonfix(&spelt.text));
                self.text("exception ") + self.constructor(&spelt.text, argument.as_ref()) + alias
            }
            Declaration::Abbreviation(name, parameters, meaning) => {
                let meaning = self.annotation(meaning, Level::Free);
                let name = self.speller.bind(name).text;
                self.text("type ") + self.type_head(parameters, &name) + " = " + meaning
            }
            Declaration::Datatype(group) => self.datatypes(group),
        }
    }

    fn bind_together<'n>(&mut self, names: impl Iterator<Item = &'n Name>) -> Vec<Rc<str>> {
        let scope = self.speller.scope();
        let texts = names.map(|name| self.speller.bind(name).text).collect();
        self.speller.keep_apart(scope);
        texts
    }

    fn function(&mut self, function: &Function, name: &Rc<str>) -> Doc<'a> {
        let count = function.clauses.len();
        let clauses = function.clauses.iter().enumerate().map(|(index, clause)| {
            self.scoped(|this| {
                let head = this.nonfix(name) + " " + this.patterns(&clause.patterns, Level::Atom) + " =";
                let level = if index + 1 < count { Level::BeforeBar } else { Level::Free };
                (head + this.block(if count > 1 { 6 } else { 2 }, &clause.body, level)).group()
            })
        });
        let clauses = clauses.collect();
        self.join(clauses, (self.new_line() + "| ").nest(2))
    }

    fn datatypes(&mut self, group: &[Datatype]) -> Doc<'a> {
        let names = self.bind_together(group.iter().map(|datatype| &datatype.name));
        let all = group.iter().flat_map(|datatype| &datatype.constructors);
        let mut texts = self.bind_together(all.map(|(name, _)| name)).into_iter();
        let datatypes = group.iter().zip(names).map(|(datatype, name)| {
            let constructors = datatype.constructors.iter().zip(&mut texts);
            let constructors =
                constructors.map(|((_, argument), text)| self.constructor(&text, argument.as_ref())).collect();
            let constructors = self.first_rule() + self.join(constructors, self.line() + "| ");
            (self.type_head(&datatype.parameters, &name) + " =" + constructors.nest(2)).group()
        });
        let datatypes = datatypes.collect();
        self.text("datatype ") + self.join(datatypes, self.line() + "and ")
    }

    fn constructor(&mut self, text: &Rc<str>, argument: Option<&Type>) -> Doc<'a> {
        self.nonfix(text) + argument.map(|argument| self.text(" of ") + self.annotation(argument, Level::Free))
    }

    fn type_head(&self, parameters: &[String], name: &str) -> Doc<'a> {
        match parameters {
            [] => self.text(name),
            [only] => self.text(&format!("{only} {name}")),
            _ => self.text(&format!("({}) {name}", parameters.join(", "))),
        }
    }

    pub(super) fn annotation(&mut self, annotation: &Type, level: Level) -> Doc<'a> {
        let mut all = |parts: &[Type], level, separator: &str| {
            let parts = parts.iter().map(|part| deeper(|| self.annotation(part, level))).collect();
            self.join(parts, self.text(separator))
        };
        match annotation {
            Type::Variable(name) => self.text(name),
            Type::Named(name, fields) if let Some(labels) = record_labels(&name.text) => {
                let field =
                    |(label, ty)| self.text(&format!("{label} : ")) + deeper(|| self.annotation(ty, Level::Free));
                let fields = labels.iter().zip(&**fields).map(field).collect();
                self.join(fields, self.text(", ")).braces()
            }
            Type::Named(name, arguments) => {
                let arguments = match arguments.len() {
                    0 => None,
                    1 => Some(all(arguments, Level::Atom, "") + " "),
                    _ => Some(all(arguments, Level::Free, ", ").parens() + " "),
                };
                self.text("") + arguments + self.speller.refer(name).to_string()
            }
            Type::Tuple(parts) if parts.is_empty() => self.text("unit"),
            Type::Tuple(parts) => {
                let product = all(parts, Level::Atom, " * ");
                self.enclose(product, Level::Application, level)
            }
            Type::Function(from, to) => {
                let arrow =
                    deeper(|| self.annotation(from, Level::Application) + " -> " + self.annotation(to, Level::Free));
                self.enclose(arrow, Level::Free, level)
            }
        }
    }

    /// Patterns that bind their variables together.
    pub(super) fn patterns(&mut self, patterns: &[Pattern], level: Level) -> Doc<'a> {
        let scope = self.speller.scope();
        let doc = self.pattern_list(patterns, level, " ");
        self.speller.keep_apart(scope);
        doc
    }

    fn pattern_list(&mut self, patterns: &[Pattern], level: Level, separator: &str) -> Doc<'a> {
        let docs = patterns.iter().map(|pattern| self.pattern(pattern, level)).collect();
        self.join(docs, self.text(separator))
    }

    pub(super) fn pattern(&mut self, pattern: &Pattern, level: Level) -> Doc<'a> {
        let (doc, own) = deeper(|| match pattern {
            Pattern::Wildcard => (self.text("_"), Level::Atom),
            Pattern::Variable(name) => {
                let text = self.speller.bind(name).text;
                (self.nonfix(&text), Level::Atom)
            }
            Pattern::Literal(literal) => (self.text(&literal.to_string()), Level::Atom),
            Pattern::Constructor(name, None) if name.is(ConId::NIL) => (self.text("[]"), Level::Atom),
            Pattern::Constructor(name, Some(argument)) if let Some(labels) = record_labels(&name.text) => {
                let parts = if labels.len() == 1 { std::slice::from_ref(&**argument) } else { argument.parts() };
                let field = |(at, label)| {
                    self.text(&format!("{label} = "))
                        + self.pattern(parts.get(at).unwrap_or(&Pattern::Wildcard), Level::Free)
                };
                let fields = labels.iter().enumerate().map(field).collect();
                (self.join(fields, self.text(", ")).braces(), Level::Atom)
            }
            Pattern::Constructor(name, argument) => {
                let text = self.speller.refer(name);
                match (argument.as_deref(), infix_levels(&text)) {
                    (None, _) => (self.nonfix(&text), Level::Atom),
                    (Some(Pattern::Tuple(pair)), Some([own, left, right])) if pair.len() == 2 => {
                        (self.pattern(&pair[0], left) + format!(" {text} ") + self.pattern(&pair[1], right), own)
                    }
                    (Some(argument), _) => {
                        (self.nonfix(&text) + " " + self.pattern(argument, Level::Atom), Level::Application)
                    }
                }
            }
            Pattern::Tuple(parts) => (self.pattern_list(parts, Level::Free, ", ").parens(), Level::Atom),
            Pattern::List(parts) => (self.pattern_list(parts, Level::Free, ", ").brackets(), Level::Atom),
            Pattern::Ref(inner) => (self.text("ref ") + self.pattern(inner, Level::Atom), Level::Application),
            Pattern::As(name, inner) => {
                (self.pattern(&Pattern::of(name), Level::Atom) + " as " + self.pattern(inner, Level::Free), Level::Free)
            }
            Pattern::Typed(inner, annotation) => {
                (self.pattern(inner, Level::OrElse) + " : " + self.annotation(annotation, Level::Free), Level::Free)
            }
        });
        self.enclose(doc, own, level)
    }
}
