//! From a checked program to terms. Names are made in the order of their scopes, on which `Env` relies.

use std::rc::Rc;

use jumpscope_analysis::lambda::{self as tree, AnnotationKind, Compiled, DeclKind, ExprKind, PatKind};
use jumpscope_analysis::lambda::{ConId, ExprId, Origin, Primitive, TyConId, VarId};

use super::name::{Author, Name, Sort};
use super::observe::Watched;
use super::primitives::operand_count;
use super::shared::deeper;
use super::term::*;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    /// Nothing about types is kept.
    Run,
    /// As for `Run`, with a `Watch` around each of the user's functions and expressions that is not a value.
    Observe,
    /// Annotations and declarations of types are kept.
    Rewrite,
    /// As for `Rewrite`, but no term depends on an annotation elsewhere: `#1` becomes a pattern, a comparison says
    /// itself what it compares, and the user's annotations are left out.
    RewriteBare,
}

/// The program must be free of errors.
pub(super) fn import(compiled: &Compiled, purpose: Purpose) -> Program {
    let tree = &compiled.tree;
    let mut importer = Importer {
        tree,
        types: &compiled.types,
        purpose,
        variables: vec![None; tree.variables.len()],
        constructors: vec![None; tree.constructors.len()],
        type_names: vec![None; tree.type_constructors.len()],
    };
    let built_in = tree.constructors.iter().take_while(|constructor| constructor.origin.is_none()).zip(0..);
    let built_in = BuiltIn(built_in.map(|(_, index)| importer.constructor(ConId(index))).collect());
    let (prelude, declarations) = (importer.declarations(&tree.prelude), importer.declarations(&tree.top_level));
    Program { prelude, declarations, result: tree.result.map(|result| importer.term(result)), built_in }
}

struct Importer<'a> {
    tree: &'a tree::Tree,
    types: &'a tree::Types,
    purpose: Purpose,
    variables: Vec<Option<Name>>,
    constructors: Vec<Option<Name>>,
    type_names: Vec<Option<Name>>,
}

fn author(origin: Origin) -> Author {
    if origin.is_some() { Author::User } else { Author::Prelude }
}

fn literal(literal: &tree::Literal) -> Literal {
    match literal {
        tree::Literal::Int(integer) => Literal::Int(*integer),
        tree::Literal::String(bytes) => Literal::String(bytes.as_slice().into()),
        tree::Literal::Char(byte) => Literal::Char(*byte),
        tree::Literal::Real(real) => Literal::Real(*real),
        tree::Literal::Word(word) => Literal::Word(*word),
    }
}

impl Importer<'_> {
    fn variable(&mut self, id: VarId) -> Name {
        let tree::Variable { name, alias, origin, .. } = &self.tree[id];
        let new = || Name::new(name, alias.as_deref(), Sort::Variable(Some(id)), author(*origin));
        self.variables[id.index()].get_or_insert_with(new).clone()
    }

    fn constructor(&mut self, id: ConId) -> Name {
        let constructor = &self.tree[id];
        let family = match &self.tree[constructor.owner].definition {
            tree::Definition::Datatype(all) if !constructor.is_exception() => Some(all.len()),
            _ => None,
        };
        let sort = Sort::Constructor { id: Some(id), family, takes_argument: constructor.argument.is_some() };
        let new = || Name::new(&constructor.name, None, sort, author(constructor.origin));
        self.constructors[id.index()].get_or_insert_with(new).clone()
    }

    fn type_name(&mut self, id: TyConId) -> Name {
        // The prelude's abbreviations only give a type a second name.
        if let (None, tree::Definition::Abbreviation(meaning)) = (self.tree[id].origin, &self.tree[id].definition)
            && let AnnotationKind::Constructor(first, _) = self.tree[*meaning].kind
        {
            return self.type_name(first);
        }
        let new = || Name::new(&self.tree[id].name, None, Sort::Type(Some(id)), author(self.tree[id].origin));
        self.type_names[id.index()].get_or_insert_with(new).clone()
    }

    fn annotation(&mut self, id: tree::AnnotationId) -> Type {
        deeper(|| match &self.tree[id].kind {
            AnnotationKind::Variable(name) => Type::Variable(name.as_str().into()),
            AnnotationKind::Constructor(name, arguments) => {
                Type::Named(self.type_name(*name), arguments.iter().map(|&part| self.annotation(part)).collect())
            }
            AnnotationKind::Tuple(parts) => Type::Tuple(parts.iter().map(|&part| self.annotation(part)).collect()),
            AnnotationKind::Function(from, to) => {
                Type::Function(self.annotation(*from).into(), self.annotation(*to).into())
            }
            AnnotationKind::Error => Type::Tuple(Rc::new([])),
        })
    }

    fn pattern(&mut self, id: tree::PatId) -> Pattern {
        deeper(|| match &self.tree[id].kind {
            PatKind::Wildcard | PatKind::Error(_) => Pattern::Wildcard,
            PatKind::Variable(name) => Pattern::Variable(self.variable(*name)),
            PatKind::Literal(constant) => Pattern::Literal(literal(constant)),
            PatKind::Constructor(name, argument) => {
                Pattern::Constructor(self.constructor(*name), argument.map(|inner| self.pattern(inner).into()))
            }
            PatKind::Tuple(parts) => Pattern::Tuple(parts.iter().map(|&part| self.pattern(part)).collect()),
            PatKind::List(parts) => Pattern::List(parts.iter().map(|&part| self.pattern(part)).collect()),
            PatKind::Ref(inner) => Pattern::Ref(self.pattern(*inner).into()),
            PatKind::As(name, inner) => Pattern::As(self.variable(*name), self.pattern(*inner).into()),
            PatKind::Typed(inner, annotation) if self.purpose == Purpose::Rewrite => {
                Pattern::Typed(self.pattern(*inner).into(), self.annotation(*annotation))
            }
            PatKind::Typed(inner, _) => self.pattern(*inner),
        })
    }

    fn rules(&mut self, rules: &[tree::Rule]) -> Rules {
        rules.iter().map(|rule| Rule { pattern: self.pattern(rule.pattern), body: self.term(rule.body) }).collect()
    }

    fn function(&mut self, id: tree::FunId) -> Function {
        let function = &self.tree[id];
        let clause = |clause: &tree::Clause| Clause {
            patterns: clause.patterns.iter().map(|&pattern| self.pattern(pattern)).collect(),
            body: self.term(clause.body),
        };
        let mut clauses: Vec<Clause> = function.clauses.iter().map(clause).collect();
        if self.purpose == Purpose::Observe && function.origin.is_some() {
            let body = Form::Raise.at(function.origin, [Form::Constructor(self.constructor(ConId::MATCH)).leaf()]);
            clauses.push(Clause { patterns: vec![Pattern::Wildcard; function.arity()], body });
            for clause in &mut clauses {
                clause.body = Form::Watch(Watched::Function(id)).of([clause.body.clone()]);
            }
        }
        Function { name: function.name.map(|name| self.variable(name)), clauses, origin: function.origin }
    }

    fn declarations(&mut self, ids: &[tree::DeclId]) -> Vec<Declaration> {
        let (tree, mut all) = (self.tree, Vec::new());
        let keeps_types = matches!(self.purpose, Purpose::Rewrite | Purpose::RewriteBare);
        for &id in ids.iter().filter(|id| !tree.functors.contains(id)) {
            match &tree[id].kind {
                DeclKind::Val(bindings) => all.extend(bindings.iter().map(|&(pattern, bound)| {
                    Declaration::Val(self.pattern(pattern), self.term(bound), tree[pattern].origin)
                })),
                DeclKind::Fun(group) => {
                    group.iter().filter_map(|&function| tree[function].name).for_each(|name| drop(self.variable(name)));
                    all.push(Declaration::Fun(group.iter().map(|&function| self.function(function)).collect()));
                }
                DeclKind::Exception(group) => all.extend(group.iter().map(|&exception| {
                    let (name, argument) = self.with_argument(exception);
                    Declaration::Exception(name, argument)
                })),
                DeclKind::Datatype(_) | DeclKind::Type(_) if !keeps_types => {}
                DeclKind::Datatype(group) | DeclKind::Type(group) => self.type_declarations(group, &mut all),
                DeclKind::Local(hidden, shown) => {
                    // A step at the application or the `use`, so that what then goes wrong has a place in the text.
                    let place = tree[id].origin.filter(|_| !keeps_types && tree.applications.contains(&id));
                    all.extend(place.map(|_| Declaration::Val(Pattern::Wildcard, Term::unit(), place)));
                    all.extend(deeper(|| self.declarations(hidden)));
                    all.extend(deeper(|| self.declarations(shown)));
                }
            }
        }
        all
    }

    fn with_argument(&mut self, constructor: ConId) -> (Name, Option<Type>) {
        (self.constructor(constructor), self.tree[constructor].argument.map(|argument| self.annotation(argument)))
    }

    fn type_declarations(&mut self, group: &[TyConId], all: &mut Vec<Declaration>) {
        let mut datatypes = Vec::new();
        for &id in group {
            let (name, parameters) = (self.type_name(id), self.tree[id].parameters.as_slice().into());
            match &self.tree[id].definition {
                tree::Definition::BuiltIn => {}
                tree::Definition::Abbreviation(meaning) => {
                    all.push(Declaration::Abbreviation(name, parameters, self.annotation(*meaning)));
                }
                tree::Definition::Datatype(constructors) => {
                    let constructors = constructors.iter().map(|&id| self.with_argument(id)).collect();
                    datatypes.push(Datatype { name, parameters, constructors });
                }
            }
        }
        all.extend((!datatypes.is_empty()).then(|| Declaration::Datatype(datatypes.into())));
    }

    fn terms(&mut self, ids: &[ExprId]) -> Vec<Term> {
        ids.iter().map(|&id| self.term(id)).collect()
    }

    fn term(&mut self, id: ExprId) -> Term {
        let term = deeper(|| self.unwatched(id));
        let is_watched =
            self.purpose == Purpose::Observe && self.tree[id].origin.is_some_and(|it| !it.is_empty()) && !term.is_value;
        if is_watched { Form::Watch(Watched::Expression(id)).of([term]) } else { term }
    }

    fn unwatched(&mut self, id: ExprId) -> Term {
        let origin = self.tree[id].origin;
        let (form, operands) = match &self.tree[id].kind {
            ExprKind::Literal(constant) => (Form::Literal(literal(constant)), vec![]),
            &ExprKind::Variable(name) if self.purpose == Purpose::RewriteBare && self.tree[name].is_selector() => {
                return self.field(id, &self.tree[name].name[1..]);
            }
            ExprKind::Variable(name) => (Form::Variable(self.variable(*name)), vec![]),
            ExprKind::Constructor(name) => (Form::Constructor(self.constructor(*name)), vec![]),
            ExprKind::Primitive(primitive) => return self.primitive(id, *primitive),
            ExprKind::Select(index) => return self.select(id, *index),
            ExprKind::Tuple(parts) => (Form::Tuple, self.terms(parts)),
            ExprKind::List(parts) => (Form::List, self.terms(parts)),
            ExprKind::Fn(function) => (Form::Fn([self.function(*function)].into()), vec![]),
            ExprKind::Apply(function, argument) => return self.apply(*function, *argument, origin),
            ExprKind::If(test, yes, no) => (Form::If(self.term(*yes), self.term(*no)), self.terms(&[*test])),
            ExprKind::AndAlso(left, right) => {
                let no = Form::Constructor(self.constructor(ConId::FALSE)).leaf();
                (Form::If(self.term(*right), no), self.terms(&[*left]))
            }
            ExprKind::OrElse(left, right) => {
                let yes = Form::Constructor(self.constructor(ConId::TRUE)).leaf();
                (Form::If(yes, self.term(*right)), self.terms(&[*left]))
            }
            ExprKind::Sequence(parts) => {
                let parts = self.terms(parts).into_iter().rev();
                return parts.reduce(|next, first| Form::Then(next).at(origin, [first])).unwrap_or_else(Term::unit);
            }
            ExprKind::While(test, body) => {
                // Standard ML's derived form.
                let name = Name::fresh("loop");
                let again = Term::variable(&name).apply([Term::unit()]);
                let round = Form::Then(again.clone()).of([self.term(*body)]);
                let round = Form::If(round, Term::unit()).at(origin, [self.term(*test)]);
                (Form::Let(Declaration::function(&name, vec![Pattern::Tuple(Rc::new([]))], round), again), vec![])
            }
            ExprKind::Case(subject, rules) => (Form::Case(self.rules(rules)), self.terms(&[*subject])),
            ExprKind::Let { decls, body, handlers } => {
                let (declarations, handlers) = (self.declarations(decls), self.rules(handlers));
                return declarations.into_iter().rev().fold(self.term(*body), |body, declaration| match declaration {
                    Declaration::Val(pattern, bound, origin) => {
                        Form::Val(Binding { pattern, body, handlers: handlers.clone() }).at(origin, [bound])
                    }
                    other => other.around(body),
                });
            }
            ExprKind::Typed(inner, annotation) if self.purpose == Purpose::Rewrite => {
                (Form::Typed(self.annotation(*annotation)), self.terms(&[*inner]))
            }
            ExprKind::Typed(inner, _) => return self.term(*inner),
            ExprKind::Raise(exception) => (Form::Raise, self.terms(&[*exception])),
            ExprKind::Handle(body, rules) => (Form::Handle(self.rules(rules)), self.terms(&[*body])),
            ExprKind::Try { pattern, bound, body, handlers } => {
                let (pattern, body, handlers) = (self.pattern(*pattern), self.term(*body), self.rules(handlers));
                (Form::Try(Binding { pattern, body, handlers }), self.terms(&[*bound]))
            }
            ExprKind::Finally(body, cleanup) => (Form::Finally(self.term(*cleanup)), self.terms(&[*body])),
            ExprKind::Letcc(name, body) => (Form::Letcc(self.variable(*name), self.term(*body)), vec![]),
            ExprKind::Throw(continuation, value) => (Form::Throw, self.terms(&[*continuation, *value])),
            ExprKind::Error => (Form::Tuple, vec![]),
        };
        form.at(origin, operands)
    }

    fn apply(&mut self, function: ExprId, argument: ExprId, origin: Origin) -> Term {
        let (function, argument) = (self.term(function), self.term(argument));
        let form = match &function.form {
            Form::Constructor(name) => Form::Construct(name.clone()),
            Form::Operator(operator) => Form::Operate(*operator),
            _ => return Form::Apply.at(origin, [function, argument]),
        };
        let is_spread = matches!(argument.form, Form::Tuple) && argument.operands.len() > 1;
        form.at(origin, if is_spread { argument.operands.clone() } else { vec![argument] })
    }

    /// The parts of the tuple that a built-in function takes at this place.
    fn domain(&self, function: ExprId) -> &[tree::TypeId] {
        let tree::Type::Function(from, _) = self.types.get(self.types.of_expr(function)) else { return &[] };
        if let tree::Type::Tuple(parts) = self.types.get(*from) { parts } else { &[] }
    }

    fn primitive(&mut self, id: ExprId, primitive: Primitive) -> Term {
        use Primitive::{Greater, GreaterEqual, Less, LessEqual};
        let operator = Operator::Primitive(primitive);
        let is_overloaded =
            matches!(primitive, Less | LessEqual | Greater | GreaterEqual) || primitive.operator().is_some();
        let operand = match primitive.signature() {
            Some((operands, _)) => operands.first().copied(),
            None => match self.domain(id).first().map(|&left| self.types.get(left)) {
                Some(&tree::Type::Constructor(compared, _)) => Some(compared),
                _ => None,
            },
        };
        if let Some(operand) =
            operand.filter(|&it| self.purpose == Purpose::RewriteBare && is_overloaded && it != TyConId::INT)
        {
            let names: Vec<Name> =
                ["a", "b"][..operand_count(primitive)].iter().map(|hint| Name::fresh(hint)).collect();
            let body = Form::Operate(operator).of(names.iter().map(Term::variable).collect::<Vec<_>>());
            let mut patterns: Vec<Pattern> = names.iter().map(Pattern::of).collect();
            patterns[0] = Pattern::Typed(patterns[0].clone().into(), Type::Named(self.type_name(operand), Rc::new([])));
            return Term::lambda(Pattern::tuple(patterns), body);
        }
        Form::Operator(operator).at(self.tree[id].origin, [])
    }

    /// `fn {label = x, other = _} => x`.
    fn field(&mut self, id: ExprId, label: &str) -> Term {
        let tree::Type::Function(from, _) = self.types.get(self.types.of_expr(id)) else { return Term::unit() };
        let &tree::Type::Constructor(record, _) = self.types.get(*from) else { return Term::unit() };
        let tree::Definition::Datatype(constructors) = &self.tree[record].definition else { return Term::unit() };
        let (x, labels) = (Name::fresh("x"), self.tree[record].labels().unwrap_or_default());
        let parts = labels.iter().map(|&own| if own == label { Pattern::of(&x) } else { Pattern::Wildcard }).collect();
        let pattern = Pattern::Constructor(self.constructor(constructors[0]), Some(Pattern::tuple(parts).into()));
        Term::lambda(pattern, Term::variable(&x))
    }

    fn select(&mut self, id: ExprId, index: usize) -> Term {
        let width = self.domain(id).len().max(index + 1);
        if self.purpose != Purpose::RewriteBare {
            return Form::Operator(Operator::Select { index: index as u32, width: width as u32 }).leaf();
        }
        let (part, mut parts) = (Name::fresh("x"), vec![Pattern::Wildcard; width]);
        parts[index] = Pattern::Variable(part.clone());
        Term::lambda(Pattern::Tuple(parts.into()), Term::variable(&part))
    }
}
