//! Harper's typing of frames, stacks and states. It infers types afresh, and asks the program only for those of its
//! constructors. Equality types and the overloading of `<` are not checked.

mod values;

use std::rc::Rc;

use jumpscope_analysis::lambda::{self as tree, Compiled, TyConId};
use rustc_hash::FxHashMap;

use super::unify::{Head, Scheme, Ty, Unifier};
use crate::lambda::env::Env;
use crate::lambda::moves::Frame;
use crate::lambda::name::Name;
use crate::lambda::shared::{Stack, deeper};
use crate::lambda::term::{Declaration, Form, Function, Literal, Pattern, Rule, Term};
use crate::lambda::value::Tag;

#[derive(Debug, PartialEq, Eq)]
pub(in crate::lambda) enum Fault {
    IllTyped,
    OutOfFuel,
}

/// Harper 27.9a and 27.9b: the stack expects the type of the focus. Returns that type and the answer's.
pub(super) fn check_state(
    program: &Compiled,
    stack: &Stack<Frame>,
    focus: &Term,
    fuel: usize,
) -> Result<[String; 2], Fault> {
    let mut checker = Checker::new(program, fuel);
    let (expected, found) = (checker.stack(stack)?, checker.term(focus, &Env::default())?);
    checker.same(expected, found)?;
    Ok([expected, checker.answer].map(|ty| checker.types.show(ty, &program.tree)))
}

/// `τ ⇒ τ'`, where `τ` is the type of the operand in the hole.
pub(in crate::lambda) fn type_of_frame(program: &Compiled, frame: &Frame, fuel: usize) -> Result<String, Fault> {
    let mut checker = Checker::new(program, fuel);
    let hole = checker.term(frame.operand(), &frame.env)?;
    let result = checker.closed(|this| this.frame(frame, hole))?;
    Ok(checker.types.show_frame(hole, result, &program.tree))
}

struct Checker<'a> {
    program: &'a Compiled,
    types: Unifier,
    answer: Ty,
    fuel: usize,
    /// The variables and exceptions that are bound inside the term at hand. All others have values.
    scope: Vec<(Name, Scheme)>,
    known: Known,
}

/// The types of what the run has made.
#[derive(Default)]
struct Known {
    /// Of cells and continuations, by address.
    store: FxHashMap<usize, Ty>,
    exceptions: FxHashMap<Tag, Ty>,
    /// By the addresses of their code and their environment.
    functions: FxHashMap<(usize, usize), Rc<[Scheme]>>,
}

type Typed<T = Ty> = Result<T, Fault>;

impl Checker<'_> {
    fn new(program: &Compiled, fuel: usize) -> Checker<'_> {
        let mut types = Unifier::default();
        Checker { program, answer: types.global(), types, fuel, scope: Vec::new(), known: Known::default() }
    }

    fn same(&mut self, a: Ty, b: Ty) -> Typed {
        if self.types.unify(a, b) { Ok(a) } else { Err(Fault::IllTyped) }
    }

    fn base(&mut self, name: TyConId) -> Ty {
        self.types.make(Head::Named(name), &[])
    }

    fn applied(&mut self, function: Ty, argument: Ty) -> Typed {
        let result = self.types.fresh();
        let expected = self.types.make(Head::Function, &[argument, result]);
        self.same(function, expected).and(Ok(result))
    }

    fn tuple(&mut self, parts: &[Ty]) -> Ty {
        if let [only] = parts { *only } else { self.types.make(Head::Tuple, parts) }
    }

    fn list(&mut self, elements: &[Ty]) -> Typed {
        let element = self.types.fresh();
        elements.iter().try_for_each(|&each| self.same(element, each).map(drop))?;
        Ok(self.types.make(Head::Named(TyConId::LIST), &[element]))
    }

    fn spend<T>(&mut self, work: impl FnOnce(&mut Self) -> Typed<T>) -> Typed<T> {
        self.fuel = self.fuel.checked_sub(1).ok_or(Fault::OutOfFuel)?;
        let outer = self.scope.len();
        let result = deeper(|| work(self));
        self.scope.truncate(outer);
        result
    }

    /// For a closed part of the state, which sees no variable of the term around it.
    fn closed<T>(&mut self, work: impl FnOnce(&mut Self) -> Typed<T>) -> Typed<T> {
        let outer = std::mem::take(&mut self.scope);
        let result = self.spend(work);
        self.scope = outer;
        result
    }

    /// `k : τ`. The empty stack takes the answer (Harper 27.7a), and each frame feeds the one below (Harper 27.7b).
    fn stack(&mut self, stack: &Stack<Frame>) -> Typed {
        let expected = self.types.global();
        let result = stack.iter().try_fold(expected, |hole, frame| self.closed(|this| this.frame(frame, hole)))?;
        self.same(result, self.answer).and(Ok(expected))
    }

    /// `f : τ ⇒ τ'`: Harper 27.8a, 27.8b, 27.8c, 29.6a and 29.6b.
    fn frame(&mut self, frame: &Frame, hole: Ty) -> Typed {
        // A value that is about to be bound may be polymorphic, which no one type of the hole can say.
        if let (Form::Val(_), true) = (&frame.term.form, frame.operand().is_value) {
            let bound = self.term(frame.operand(), &frame.env)?;
            return self.same(bound, hole).and_then(|_| self.term(&frame.term, &frame.env));
        }
        let mut operands = frame.done.iter().map(|value| self.value(value)).collect::<Typed<Vec<Ty>>>()?;
        operands.push(hole);
        for later in &frame.term.operands[operands.len()..] {
            operands.push(self.term(later, &frame.env)?);
        }
        self.form(&frame.term.form, &operands, &frame.env)
    }

    fn term(&mut self, term: &Term, env: &Env) -> Typed {
        self.spend(|this| match &term.form {
            Form::Val(binding) if term.operands[0].is_value => {
                let outer = this.scope.len();
                this.generalise(outer, |this| {
                    let (bound, pattern) = (this.term(&term.operands[0], env)?, this.pattern(&binding.pattern, env)?);
                    this.same(bound, pattern).map(drop)
                })?;
                let body = this.term(&binding.body, env)?;
                this.handlers(&binding.handlers, body, env)
            }
            form => {
                let operands =
                    term.operands.iter().map(|operand| this.term(operand, env)).collect::<Typed<Vec<Ty>>>()?;
                this.form(form, &operands, env)
            }
        })
    }

    /// Makes polymorphic what `declare` adds to the scope.
    fn generalise(&mut self, outer: usize, declare: impl FnOnce(&mut Self) -> Typed<()>) -> Typed<()> {
        self.types.level += 1;
        declare(self)?;
        self.types.level -= 1;
        self.scope[outer..].iter_mut().for_each(|(_, scheme)| *scheme = self.types.generalise(scheme.body));
        Ok(())
    }

    fn form(&mut self, form: &Form, operands: &[Ty], env: &Env) -> Typed {
        match form {
            Form::Literal(literal) => Ok(self.literal(literal)),
            Form::Variable(name) => match self.local(name) {
                Some(ty) => Ok(ty),
                None => self.value(&env.get(name).ok_or(Fault::IllTyped)?),
            },
            Form::Constructor(name) => self.constructor(name, env),
            Form::Operator(operator) => Ok(self.operator(*operator)),
            Form::Fn(group) => self.function(&group[0], env),
            Form::Let(declaration, body) => {
                match declaration {
                    Declaration::Fun(group) => self.functions(group, env)?,
                    Declaration::Exception(name, _) => {
                        let ty = self.declared(name, Unifier::fresh)?;
                        self.scope.push((name.clone(), Scheme::of(ty)));
                    }
                    _ => {}
                }
                self.term(body, env)
            }
            // Harper 29.1a.
            Form::Letcc(name, body) => {
                let result = self.types.fresh();
                self.scope.push((name.clone(), Scheme::of(self.types.make(Head::Named(TyConId::CONT), &[result]))));
                self.term(body, env).and_then(|body| self.same(result, body))
            }
            Form::Tuple => Ok(self.tuple(operands)),
            Form::List => self.list(operands),
            Form::Construct(name) => {
                let (function, argument) = (self.constructor(name, env)?, self.tuple(operands));
                self.applied(function, argument)
            }
            Form::Operate(operator) => {
                let (function, argument) = (self.operator(*operator), self.tuple(operands));
                self.applied(function, argument)
            }
            Form::Apply => self.applied(operands[0], operands[1]),
            // Harper 29.1b.
            Form::Throw => {
                let expected = self.types.make(Head::Named(TyConId::CONT), &operands[1..]);
                self.same(operands[0], expected).map(|_| self.types.fresh())
            }
            // Harper 28.1a and 28.7a.
            Form::Raise => {
                let exn = self.base(TyConId::EXN);
                self.same(operands[0], exn).map(|_| self.types.fresh())
            }
            Form::Raised(packet) => self.value(&packet.exception).and_then(|ty| self.form(&Form::Raise, &[ty], env)),
            Form::If(yes, no) => {
                let (bool, yes, no) = (self.base(TyConId::BOOL), self.term(yes, env)?, self.term(no, env)?);
                self.same(operands[0], bool).and_then(|_| self.same(yes, no))
            }
            Form::Then(next) => self.term(next, env),
            Form::Case(rules) => {
                let result = self.types.fresh();
                self.rules(rules, operands[0], result, env)
            }
            // Figure 1 typing.
            Form::Val(binding) | Form::Try(binding) => {
                let rule = Rule { pattern: binding.pattern.clone(), body: binding.body.clone() };
                let result = self.types.fresh();
                self.rules(&[rule], operands[0], result, env)?;
                self.handlers(&binding.handlers, result, env)
            }
            // Harper 28.1b and 28.7b.
            Form::Handle(rules) => self.handlers(rules, operands[0], env),
            Form::Finally(cleanup) => self.term(cleanup, env).and(Ok(operands[0])),
            Form::Typed(_) | Form::Watch(_) => Ok(operands[0]),
            Form::Value(value) => self.value(value),
            Form::Closed(term, env) => self.closed(|this| this.term(term, env)),
            Form::Text(_) => Err(Fault::IllTyped),
        }
    }

    fn handlers(&mut self, rules: &[Rule], result: Ty, env: &Env) -> Typed {
        let exn = self.base(TyConId::EXN);
        self.rules(rules, exn, result, env)
    }

    fn rules(&mut self, rules: &[Rule], subject: Ty, result: Ty, env: &Env) -> Typed {
        for rule in rules {
            self.spend(|this| {
                this.pattern(&rule.pattern, env).and_then(|pattern| this.same(subject, pattern))?;
                this.term(&rule.body, env).and_then(|body| this.same(result, body))
            })?;
        }
        Ok(result)
    }

    fn function(&mut self, function: &Function, env: &Env) -> Typed {
        let whole = self.types.fresh();
        for clause in &function.clauses {
            self.spend(|this| {
                let result = clause.patterns.iter().try_fold(whole, |ty, pattern| {
                    this.pattern(pattern, env).and_then(|argument| this.applied(ty, argument))
                })?;
                this.term(&clause.body, env).and_then(|body| this.same(result, body))
            })?;
        }
        Ok(whole)
    }

    /// Adds a group to the scope.
    fn functions(&mut self, group: &[Function], env: &Env) -> Typed<()> {
        self.generalise(self.scope.len(), |this| {
            let names = group.iter().map(|function| function.name.clone().unwrap_or_else(|| Name::fresh("fn")));
            let assumed: Vec<Ty> = names.map(|name| this.variable(&name)).collect();
            group.iter().zip(assumed).try_for_each(|(function, assumed)| {
                this.function(function, env).and_then(|found| this.same(assumed, found)).map(drop)
            })
        })
    }

    fn variable(&mut self, name: &Name) -> Ty {
        let ty = self.types.fresh();
        self.scope.push((name.clone(), Scheme::of(ty)));
        ty
    }

    fn local(&mut self, name: &Name) -> Option<Ty> {
        self.scope.iter().rev().find(|(bound, _)| bound == name).map(|(_, scheme)| self.types.instance(*scheme))
    }

    fn pattern(&mut self, pattern: &Pattern, env: &Env) -> Typed {
        let parts = deeper(|| pattern.parts().iter().map(|part| self.pattern(part, env)).collect::<Typed<Vec<Ty>>>())?;
        match pattern {
            Pattern::Wildcard => Ok(self.types.fresh()),
            Pattern::Variable(name) => Ok(self.variable(name)),
            Pattern::Literal(literal) => Ok(self.literal(literal)),
            Pattern::Constructor(name, None) => self.constructor(name, env),
            Pattern::Constructor(name, Some(_)) => self.form(&Form::Construct(name.clone()), &parts, env),
            Pattern::Tuple(_) | Pattern::Typed(..) => Ok(self.tuple(&parts)),
            Pattern::List(_) => self.list(&parts),
            Pattern::Ref(_) => Ok(self.types.make(Head::Named(TyConId::REF), &parts)),
            Pattern::As(name, _) => {
                let whole = self.variable(name);
                self.same(whole, parts[0])
            }
        }
    }

    fn literal(&mut self, literal: &Literal) -> Ty {
        self.base(match literal {
            Literal::Int(_) => TyConId::INT,
            Literal::String(_) => TyConId::STRING,
            Literal::Char(_) => TyConId::CHAR,
            Literal::Real(_) => TyConId::REAL,
            Literal::Word(_) => TyConId::WORD,
        })
    }

    fn constructor(&mut self, name: &Name, env: &Env) -> Typed {
        self.local(name).map_or_else(|| self.tag(&env.tag(name)), Ok)
    }

    /// Each evaluation of `exception E of 'a` may have its own `'a`, but only one.
    fn tag(&mut self, tag: &Tag) -> Typed {
        if !tag.name.is_exception() {
            return self.declared(&tag.name, Unifier::fresh);
        }
        let ty = self.declared(&tag.name, Unifier::global)?;
        Ok(*self.known.exceptions.entry(tag.clone()).or_insert(ty))
    }

    fn declared(&mut self, constructor: &Name, variable: fn(&mut Unifier) -> Ty) -> Typed {
        let id = self.program.types.of_constructor(constructor.constructor().ok_or(Fault::IllTyped)?);
        Ok(self.copy(id, variable, &mut FxHashMap::default()))
    }

    fn copy(
        &mut self,
        id: tree::TypeId,
        variable: fn(&mut Unifier) -> Ty,
        seen: &mut FxHashMap<tree::TypeId, Ty>,
    ) -> Ty {
        let (head, parts) = match self.program.types.get(id) {
            tree::Type::Variable { id, .. } => return *seen.entry(*id).or_insert_with(|| variable(&mut self.types)),
            tree::Type::Constructor(name, parts) => (Head::Named(*name), parts.clone()),
            tree::Type::Tuple(parts) => (Head::Tuple, parts.clone()),
            tree::Type::Function(from, to) => (Head::Function, vec![*from, *to]),
        };
        let parts: Vec<Ty> = parts.into_iter().map(|part| deeper(|| self.copy(part, variable, seen))).collect();
        self.types.make(head, &parts)
    }
}
