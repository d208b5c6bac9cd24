//! The terms that machines run and rewrites transform: a form, and the operands that are evaluated before it acts.

use std::ops::Deref;
use std::rc::Rc;

use jumpscope_analysis::lambda::{ConId, Origin, Primitive, Real};

use super::env::Env;
use super::name::Name;
use super::observe::Watched;
use super::shared::{Shared, deeper};
use super::value::{Packet, Value};

#[derive(Clone)]
pub(super) struct Term(Shared<Node>);

pub(super) struct Node {
    pub(super) form: Form,
    /// Evaluated from left to right.
    pub(super) operands: Vec<Term>,
    pub(super) origin: Origin,
    /// Whether it is a value by its syntax, as the value restriction means it.
    pub(super) is_value: bool,
    /// How many nodes it has, if shared ones are counted each time.
    pub(super) size: u32,
}

#[derive(Clone)]
pub(super) enum Form {
    // Without operands.
    Literal(Literal),
    Variable(Name),
    Constructor(Name),
    Operator(Operator),
    /// One function, without a name.
    Fn(Functions),
    /// Never of a `val`.
    Let(Declaration, Term),
    Letcc(Name, Term),

    // With any number. Several operands of a constructor or an operator stand for a tuple.
    Tuple,
    List,
    Construct(Name),
    Operate(Operator),

    // With two.
    Apply,
    Throw,

    // With one.
    Raise,
    If(Term, Term),
    /// `operand; term`.
    Then(Term),
    Case(Rules),
    /// `let val pattern = operand in body unless handlers end`, whose handlers also get its `Bind`.
    Val(Binding),
    /// `try pattern <= operand in body unless handlers end`.
    Try(Binding),
    Handle(Rules),
    Finally(Term),
    Typed(Type),
    /// Does nothing but leave a frame that tells what is being evaluated.
    Watch(Watched),

    // Only in the states of a machine, and without operands.
    Value(Value),
    Raised(Packet),
    /// A term with the values of an environment put for its variables.
    Closed(Term, Env),
    /// A hole, an ellipsis or a location, as a trace shows it.
    Text(Rc<str>),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Literal {
    Int(i64),
    String(Rc<[u8]>),
    Char(u8),
    Real(Real),
    Word(u64),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operator {
    Primitive(Primitive),
    /// `#1`, `#2`, …, counted from 0, on tuples of this width.
    Select {
        index: u32,
        width: u32,
    },
}

pub(super) type Rules = Rc<[Rule]>;
pub(super) type Functions = Rc<[Function]>;

#[derive(Clone)]
pub(super) struct Rule {
    pub(super) pattern: Pattern,
    pub(super) body: Term,
}

#[derive(Clone)]
pub(super) struct Binding {
    pub(super) pattern: Pattern,
    pub(super) body: Term,
    pub(super) handlers: Rules,
}

#[derive(Clone)]
pub(super) struct Function {
    pub(super) name: Option<Name>,
    pub(super) clauses: Vec<Clause>,
    pub(super) origin: Origin,
}

#[derive(Clone)]
pub(super) struct Clause {
    pub(super) patterns: Vec<Pattern>,
    pub(super) body: Term,
}

#[derive(Clone)]
pub(super) enum Pattern {
    Wildcard,
    Variable(Name),
    Literal(Literal),
    Constructor(Name, Option<Rc<Pattern>>),
    Tuple(Rc<[Pattern]>),
    List(Rc<[Pattern]>),
    Ref(Rc<Pattern>),
    As(Name, Rc<Pattern>),
    Typed(Rc<Pattern>, Type),
}

#[derive(Clone)]
pub(super) enum Type {
    Variable(Rc<str>),
    Named(Name, Rc<[Type]>),
    Tuple(Rc<[Type]>),
    Function(Rc<Type>, Rc<Type>),
}

#[derive(Clone)]
pub(super) enum Declaration {
    Val(Pattern, Term, Origin),
    Fun(Functions),
    Exception(Name, Option<Type>),
    Datatype(Rc<[Datatype]>),
    Abbreviation(Name, Rc<[String]>, Type),
}

#[derive(Clone)]
pub(super) struct Datatype {
    pub(super) name: Name,
    pub(super) parameters: Rc<[String]>,
    pub(super) constructors: Vec<(Name, Option<Type>)>,
}

#[derive(Clone)]
pub(super) struct Program {
    pub(super) prelude: Vec<Declaration>,
    pub(super) declarations: Vec<Declaration>,
    pub(super) result: Option<Term>,
    pub(super) built_in: BuiltIn,
}

/// The prelude's constructors.
#[derive(Clone)]
pub(super) struct BuiltIn(pub(super) Rc<[Name]>);

impl BuiltIn {
    pub(super) fn name(&self, constructor: ConId) -> Name {
        self.0[constructor.index()].clone()
    }

    pub(super) fn raise(&self, exception: ConId) -> Term {
        Form::Raise.of([Form::Constructor(self.name(exception)).leaf()])
    }
}

impl Deref for Term {
    type Target = Node;

    fn deref(&self) -> &Node {
        &self.0
    }
}

impl Form {
    pub(super) fn leaf(self) -> Term {
        self.of([])
    }

    pub(super) fn of(self, operands: impl Into<Vec<Term>>) -> Term {
        self.at(None, operands)
    }

    pub(super) fn at(self, origin: Origin, operands: impl Into<Vec<Term>>) -> Term {
        let operands: Vec<Term> = operands.into();
        let is_value = match &self {
            Form::Literal(_) | Form::Variable(_) | Form::Constructor(_) | Form::Operator(_) => true,
            Form::Fn(_) | Form::Value(_) => true,
            Form::Tuple | Form::List | Form::Construct(_) | Form::Typed(_) => operands.iter().all(|part| part.is_value),
            Form::Closed(term, _) => term.is_value,
            _ => false,
        };
        let mut node = Node { form: self, operands, origin, is_value, size: 1 };
        let mut size = 1u32;
        node.each_part(|part| size = size.saturating_add(part.size));
        node.size = size;
        Term(Shared::new(node))
    }

    /// Whether its frame stops some exceptions.
    pub(super) fn receives_exceptions(&self) -> bool {
        matches!(self, Form::Finally(_)) || !self.handlers().is_empty()
    }

    /// `try M ow N`, whose handler does not look at the exception.
    pub(super) fn is_catch(&self) -> bool {
        matches!(self, Form::Handle(rules) if matches!(&**rules, [only] if matches!(only.pattern, Pattern::Wildcard)))
    }

    pub(super) fn handlers(&self) -> &[Rule] {
        match self {
            Form::Val(binding) | Form::Try(binding) => &binding.handlers,
            Form::Handle(rules) => rules,
            _ => &[],
        }
    }

    /// The same form around other terms.
    pub(super) fn map(&self, change: &mut impl FnMut(&Term) -> Term) -> Form {
        match self {
            Form::Fn(functions) => Form::Fn(map_functions(functions, change)),
            Form::Let(declaration, body) => Form::Let(declaration.map(change), change(body)),
            Form::Letcc(name, body) => Form::Letcc(name.clone(), change(body)),
            Form::If(yes, no) => Form::If(change(yes), change(no)),
            Form::Then(next) => Form::Then(change(next)),
            Form::Case(rules) => Form::Case(map_rules(rules, change)),
            Form::Val(binding) => Form::Val(binding.map(change)),
            Form::Try(binding) => Form::Try(binding.map(change)),
            Form::Handle(rules) => Form::Handle(map_rules(rules, change)),
            Form::Finally(cleanup) => Form::Finally(change(cleanup)),
            other => other.clone(),
        }
    }
}

pub(super) fn map_rules(rules: &[Rule], mut change: impl FnMut(&Term) -> Term) -> Rules {
    rules.iter().map(|rule| Rule { pattern: rule.pattern.clone(), body: change(&rule.body) }).collect()
}

fn map_functions(functions: &[Function], change: &mut impl FnMut(&Term) -> Term) -> Functions {
    let mut clause = |clause: &Clause| Clause { patterns: clause.patterns.clone(), body: change(&clause.body) };
    let function = |function: &Function| Function {
        name: function.name.clone(),
        clauses: function.clauses.iter().map(&mut clause).collect(),
        origin: function.origin,
    };
    functions.iter().map(function).collect()
}

impl Node {
    /// Visits its operands, then the terms of its form.
    pub(super) fn each_part<'a>(&'a self, mut visit: impl FnMut(&'a Term)) {
        self.operands.iter().for_each(&mut visit);
        if let Form::Fn(functions) | Form::Let(Declaration::Fun(functions), _) = &self.form {
            functions.iter().flat_map(|function| &function.clauses).for_each(|clause| visit(&clause.body));
        }
        match &self.form {
            Form::Let(_, part) | Form::Letcc(_, part) | Form::Then(part) | Form::Finally(part) => visit(part),
            Form::Val(binding) | Form::Try(binding) => visit(&binding.body),
            Form::If(yes, no) => [yes, no].into_iter().for_each(&mut visit),
            Form::Case(rules) => rules.iter().for_each(|rule| visit(&rule.body)),
            _ => {}
        }
        self.form.handlers().iter().for_each(|rule| visit(&rule.body));
    }
}

impl Term {
    pub(super) fn variable(name: &Name) -> Term {
        Form::Variable(name.clone()).leaf()
    }

    /// A variable that may stand for any term, and so is no value.
    pub(super) fn stand_in(name: &Name, origin: Origin) -> Term {
        let form = Form::Variable(name.clone());
        Term(Shared::new(Node { form, operands: Vec::new(), origin, is_value: false, size: 1 }))
    }

    pub(super) fn unit() -> Term {
        Form::Tuple.leaf()
    }

    /// A single part stands for itself.
    pub(super) fn tuple(mut parts: Vec<Term>) -> Term {
        if parts.len() == 1 { parts.remove(0) } else { Form::Tuple.of(parts) }
    }

    pub(super) fn text(text: &str) -> Term {
        Form::Text(text.into()).leaf()
    }

    pub(super) fn lambda(pattern: Pattern, body: Term) -> Term {
        Term::matching(&[Rule { pattern, body }])
    }

    /// `fn rules`.
    pub(super) fn matching(rules: &[Rule]) -> Term {
        Form::Fn([Function::of_rules(None, rules)].into()).leaf()
    }

    pub(super) fn apply(self, arguments: impl IntoIterator<Item = Term>) -> Term {
        arguments.into_iter().fold(self, |function, argument| Form::Apply.of([function, argument]))
    }

    /// The function and the arguments of `f a b …`.
    pub(super) fn spine(&self) -> (&Term, Vec<&Term>) {
        let (mut head, mut arguments) = (self, Vec::new());
        while let Form::Apply = head.form {
            arguments.push(&head.operands[1]);
            head = &head.operands[0];
        }
        arguments.reverse();
        (head, arguments)
    }

    pub(super) fn closed(&self, env: &Env) -> Term {
        Form::Closed(self.clone(), env.clone()).leaf()
    }

    pub(super) fn is_variable(&self, name: &Name) -> bool {
        matches!(&self.form, Form::Variable(own) if own == name)
    }

    pub(super) fn is_unit(&self) -> bool {
        matches!(self.form, Form::Tuple) && self.operands.is_empty()
    }

    pub(super) fn is_constant(&self, constructor: ConId) -> bool {
        matches!(&self.form, Form::Constructor(name) if name.is(constructor))
    }

    pub(super) fn with_operands(&self, operands: impl Into<Vec<Term>>) -> Term {
        self.form.clone().at(self.origin, operands)
    }

    /// The same node with each of its parts changed.
    pub(super) fn map(&self, mut change: impl FnMut(&Term) -> Term) -> Term {
        deeper(|| {
            let operands: Vec<Term> = self.operands.iter().map(&mut change).collect();
            self.form.map(&mut change).at(self.origin, operands)
        })
    }

    /// Itself and all the terms inside it.
    pub(super) fn descendants(&self) -> impl Iterator<Item = &Term> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|term| term.each_part(|part| pending.push(part))))
    }
}

impl Binding {
    pub(super) fn new(pattern: Pattern, body: Term) -> Binding {
        Binding { pattern, body, handlers: Rc::new([]) }
    }

    /// Figure 3 catch: `H catch H' in x.Q`, with the body that goes with it. `cover` puts a term under the outer `try`.
    pub(super) fn covered_by(&self, outer: &Binding, mut cover: impl FnMut(&Term) -> Term) -> Binding {
        let has_no_twin = |rule: &&Rule| !self.handlers.iter().any(|own| own.pattern.covers(&rule.pattern));
        let (own, kept) = (map_rules(&self.handlers, &mut cover), outer.handlers.iter().filter(has_no_twin));
        Binding {
            pattern: self.pattern.clone(),
            body: cover(&self.body),
            handlers: own.iter().chain(kept).cloned().collect(),
        }
    }

    fn map(&self, change: &mut impl FnMut(&Term) -> Term) -> Binding {
        Binding { pattern: self.pattern.clone(), body: change(&self.body), handlers: map_rules(&self.handlers, change) }
    }
}

impl Function {
    pub(super) fn of_rules(name: Option<Name>, rules: &[Rule]) -> Function {
        let clauses = rules.iter().map(|rule| Clause { patterns: vec![rule.pattern.clone()], body: rule.body.clone() });
        Function { name, clauses: clauses.collect(), origin: None }
    }

    pub(super) fn arity(&self) -> usize {
        self.clauses[0].patterns.len()
    }
}

impl Declaration {
    pub(super) fn function(name: &Name, patterns: Vec<Pattern>, body: Term) -> Declaration {
        let function = Function { name: Some(name.clone()), clauses: vec![Clause { patterns, body }], origin: None };
        Declaration::Fun([function].into())
    }

    /// `let self in body end`.
    pub(super) fn around(self, body: Term) -> Term {
        match self {
            Declaration::Val(pattern, bound, origin) => Form::Val(Binding::new(pattern, body)).at(origin, [bound]),
            other => Form::Let(other, body).leaf(),
        }
    }

    pub(super) fn map(&self, change: &mut impl FnMut(&Term) -> Term) -> Declaration {
        match self {
            Declaration::Val(pattern, bound, origin) => Declaration::Val(pattern.clone(), change(bound), *origin),
            Declaration::Fun(functions) => Declaration::Fun(map_functions(functions, change)),
            other => other.clone(),
        }
    }
}

/// `let declarations in body end`.
pub(super) fn within(
    declarations: impl IntoIterator<Item = Declaration, IntoIter: DoubleEndedIterator>,
    body: Term,
) -> Term {
    declarations.into_iter().rev().fold(body, |body, declaration| declaration.around(body))
}

impl Program {
    /// The user's part as one expression.
    pub(super) fn term(&self) -> Term {
        within(self.declarations.iter().cloned(), self.result.clone().unwrap_or_else(Term::unit))
    }

    /// The same program with each of the user's outermost terms changed.
    pub(super) fn map(&self, mut change: impl FnMut(&Term) -> Term) -> Program {
        let declarations = self.declarations.iter().map(|declaration| declaration.map(&mut change)).collect();
        let result = self.result.as_ref().map(change);
        Program { declarations, result, prelude: self.prelude.clone(), built_in: self.built_in.clone() }
    }
}
