//! Resolves patterns and type annotations.

use jumpscope_syntax::lambda::ast;
use jumpscope_syntax::{AstNode, TextRange};

use super::{Binder, Resolver, range_of, spelling};
use crate::diagnostic::Code;
use crate::lambda::symbols::{Space, Target};
use crate::lambda::{Annotation, AnnotationId, AnnotationKind, ConId, Literal, Pat, PatId, PatKind, Primitive, Real};

pub(super) fn literal(literal: Option<&ast::Literal>) -> Option<Literal> {
    Some(match literal?.value()? {
        ast::Constant::Integer(value) => Literal::Int(value),
        ast::Constant::Real(value) => Literal::Real(Real::new(value)),
        ast::Constant::Word(value) => Literal::Word(value),
        ast::Constant::String(bytes) => Literal::String(bytes),
        ast::Constant::Character(byte) => Literal::Char(byte),
    })
}

impl Resolver {
    pub(super) fn add_pattern(&mut self, kind: PatKind, range: TextRange) -> PatId {
        self.tree.add(Pat { kind, origin: self.origin(range) })
    }

    pub(super) fn constructor_named(&mut self, name: &str) -> Option<ConId> {
        match self.scopes.find(name, Space::Value)?.target {
            Target::Constructor(constructor) => Some(constructor),
            _ => None,
        }
    }

    /// Its variables go to `binders`.
    pub(super) fn pattern(&mut self, pat: Option<ast::Pat>, binders: &mut Vec<Binder>) -> PatId {
        let Some(pat) = pat else { return self.add_pattern(PatKind::Error(Vec::new()), TextRange::default()) };
        let range = range_of(&pat);
        let kind = match &pat {
            ast::Pat::ParenPat(it) => return self.pattern(it.inner(), binders),
            ast::Pat::RecordPat(it) => return self.record_pattern(it, binders),
            ast::Pat::BrokenPat(_) => PatKind::Error(Vec::new()),
            ast::Pat::WildcardPat(_) => PatKind::Wildcard,
            ast::Pat::LiteralPat(it) => {
                literal(it.literal().as_ref()).map_or(PatKind::Error(Vec::new()), PatKind::Literal)
            }
            ast::Pat::NamePat(it) => match spelling(it.name()) {
                Some(name)
                    if self.constructor_named(&name.0).is_none() && (!name.0.contains('.') || self.file.is_none()) =>
                {
                    PatKind::Variable(self.variable(name, binders))
                }
                _ => self.constructed(it.name(), None),
            },
            ast::Pat::ApplyPat(it) => {
                let argument = self.pattern(it.argument(), binders);
                self.constructed(it.constructor(), Some(argument))
            }
            ast::Pat::InfixPat(it) => {
                let pair = PatKind::Tuple(vec![self.pattern(it.left(), binders), self.pattern(it.right(), binders)]);
                let pair = self.add_pattern(pair, range);
                self.constructed(it.constructor(), Some(pair))
            }
            ast::Pat::TuplePat(it) => PatKind::Tuple(it.parts().map(|it| self.pattern(Some(it), binders)).collect()),
            ast::Pat::ListPat(it) => PatKind::List(it.elements().map(|it| self.pattern(Some(it), binders)).collect()),
            ast::Pat::TypedPat(it) => {
                PatKind::Typed(self.pattern(it.inner(), binders), self.annotation(it.annotation()))
            }
            ast::Pat::AsPat(it) => {
                let (left, inner) = (self.pattern(it.variable(), binders), self.pattern(it.inner(), binders));
                match self.tree[left].kind {
                    PatKind::Variable(variable) => PatKind::As(variable, inner),
                    PatKind::Typed(name, annotation) if let PatKind::Variable(variable) = self.tree[name].kind => {
                        PatKind::Typed(self.add_pattern(PatKind::As(variable, inner), range), annotation)
                    }
                    _ => {
                        let at = self.tree[left].origin.unwrap_or(range);
                        self.report(Code::SyntaxError, at, "expected a variable before `as`".into());
                        PatKind::Error(vec![left, inner])
                    }
                }
            }
        };
        self.add_pattern(kind, range)
    }

    fn constructed(&mut self, name: Option<ast::Name>, argument: Option<PatId>) -> PatKind {
        let error = PatKind::Error(argument.into_iter().collect());
        let (Some(target), Some((name, range))) = (self.refer(name.clone(), Space::Value), spelling(name)) else {
            return error;
        };
        let (code, problem) = match (target, argument) {
            (Target::Primitive(Primitive::Ref), Some(argument)) => return PatKind::Ref(argument),
            (Target::Constructor(id), _) => match (self.tree[id].argument, argument) {
                (Some(_), None) => (Code::ArityMismatch, "takes an argument; write `_` after it to match any"),
                (None, Some(_)) => (Code::ArityMismatch, "takes no argument"),
                _ => return PatKind::Constructor(id, argument),
            },
            _ => (Code::WrongKind, "is not a constructor, so a pattern cannot apply it"),
        };
        self.report(code, range, format!("`{name}` {problem}"));
        error
    }

    pub(super) fn annotation(&mut self, written: Option<ast::Type>) -> AnnotationId {
        let range = written.as_ref().map(range_of).unwrap_or_default();
        let kind = match written {
            None | Some(ast::Type::BrokenType(_)) => AnnotationKind::Error,
            Some(ast::Type::ParenType(it)) => return self.annotation(it.parts().next()),
            Some(ast::Type::VariableType(it)) => self.type_variable(it.syntax().to_string(), range),
            Some(ast::Type::TupleType(it)) => {
                AnnotationKind::Tuple(it.parts().map(|it| self.annotation(Some(it))).collect())
            }
            Some(ast::Type::FunctionType(it)) => {
                AnnotationKind::Function(self.annotation(it.argument()), self.annotation(it.result()))
            }
            Some(ast::Type::RecordType(it)) => self.record_type(&it),
            Some(ast::Type::NamedType(it)) => self.named_type(&it),
        };
        self.tree.add(Annotation { kind, origin: self.origin(range) })
    }

    fn type_variable(&mut self, name: String, range: TextRange) -> AnnotationKind {
        match (&self.parameters, self.mentioned.last_mut()) {
            (Some(parameters), _) if !parameters.contains(&name) => {
                self.report(Code::UndeclaredName, range, format!("the type variable `{name}` is not declared"));
                return AnnotationKind::Error;
            }
            (None, Some(mentioned)) => mentioned.push(name.clone()),
            _ => {}
        }
        AnnotationKind::Variable(name)
    }

    fn named_type(&mut self, named: &ast::NamedType) -> AnnotationKind {
        let arguments: Vec<ast::Type> = match named.argument() {
            Some(ast::Type::ParenType(several)) => several.parts().collect(),
            argument => argument.into_iter().collect(),
        };
        let arguments: Vec<AnnotationId> = arguments.into_iter().map(|it| self.annotation(Some(it))).collect();
        let found = arguments.len();
        let (arity, kind) = match self.refer(named.name(), Space::Type) {
            Some(Target::Type(id)) => (self.tree[id].parameters.len(), AnnotationKind::Constructor(id, arguments)),
            Some(_) => (0, AnnotationKind::Tuple(Vec::new())),
            None => return AnnotationKind::Error,
        };
        let Some((name, range)) = spelling(named.name()).filter(|_| arity != found) else { return kind };
        let plural = if arity == 1 { "" } else { "s" };
        self.report(
            Code::ArityMismatch,
            range,
            format!("the type `{name}` takes {arity} argument{plural}, not {found}"),
        );
        AnnotationKind::Error
    }
}
