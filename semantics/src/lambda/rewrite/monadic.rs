//! What `cps` and `sums` share: it separates *computations*, which may call, raise or throw, from *plain* terms.
//!
//! A computation is a term of one of these forms, where `p` is plain and already translated:
//!
//! ```text
//! c ::= Ok p | p p… | raise p | throw p p | letcc k in c | try x <= c in c unless E => c | … end
//!     | let declaration in c end | p; c | if p then c else c | case p of x => c | …
//! ```

use std::collections::BTreeMap;

use jumpscope_analysis::lambda::{ConId, Origin, Primitive, TyConId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::guards::{Guard, handles_overflow, harmless_functions, risk};
use crate::lambda::name::{Author, Name, Sort};
use crate::lambda::pattern::completed;
use crate::lambda::primitives::operand_count;
use crate::lambda::shared::deeper;
use crate::lambda::term::*;

/// How computations are written.
pub(super) trait Target {
    /// The constructor that marks a plain result.
    fn ok(&self) -> &Name;
    /// The parameters that a function gains, and its body.
    fn body(&self, computation: &Term) -> (Vec<Pattern>, Term);
    fn computation_type(&self, result: Type) -> Type;
    fn continuation_type(&self, cont: &Name, accepted: Type) -> Type;
}

pub(super) struct Translator<'a, T> {
    target: &'a T,
    program: &'a Program,
    /// Of the functions that `fun` declares. They keep taking all their arguments at once.
    arities: FxHashMap<Name, usize>,
    harmless: FxHashMap<Name, usize>,
    mentioned: FxHashSet<Name>,
    guards: BTreeMap<Primitive, Guard>,
    overflow_matters: bool,
}

/// Something that happens before the rest of a computation.
enum Step {
    Declare(Declaration),
    Do(Term),
    Bind(Pattern, Term),
}

/// The plain term of `Ok p`.
pub(super) fn plain_result<'t>(computation: &'t Term, ok: &Name) -> Option<&'t Term> {
    matches!(&computation.form, Form::Construct(name) if name == ok).then(|| &computation.operands[0])
}

/// Applies `finish` to the last part of a plain term, after its declarations and statements.
pub(super) fn at_end(plain: &Term, finish: impl FnOnce(&Term) -> Term) -> Term {
    deeper(|| match &plain.form {
        Form::Let(declaration, body) => declaration.clone().around(at_end(body, finish)),
        Form::Val(binding) => {
            Form::Val(Binding::new(binding.pattern.clone(), at_end(&binding.body, finish))).of(plain.operands.clone())
        }
        Form::Then(next) => Form::Then(at_end(next, finish)).of(plain.operands.clone()),
        _ => finish(plain),
    })
}

/// A name of the prelude that no translation has touched.
pub(super) fn built_in_type(text: &str, id: TyConId) -> Type {
    Type::Named(Name::new(text, None, Sort::Type(Some(id)), Author::Prelude), [].into())
}

impl<'a, T: Target> Translator<'a, T> {
    pub(super) fn new(target: &'a T, program: &'a Program) -> Self {
        let (arities, mentioned, guards) = Default::default();
        let overflow_matters = handles_overflow(program);
        let harmless = harmless_functions(&program.prelude, overflow_matters);
        let mut this = Translator { target, program, arities, harmless, mentioned, guards, overflow_matters };
        program.prelude.iter().for_each(|declaration| this.note_arities(declaration));
        this
    }

    /// The guards and the copies of prelude functions that the translations so far rely on.
    pub(super) fn support(&mut self) -> Vec<Declaration> {
        let mut support = Vec::new();
        for declaration in self.program.prelude.iter().rev() {
            if declaration.variables().iter().any(|name| self.mentioned.contains(name)) {
                support.push(self.declaration(declaration));
            }
        }
        for Guard { name, parameters, failures, operation } in self.guards.values() {
            let test = failures.iter().rfold(self.ok(operation.clone()), |rest, (fails, exception)| {
                Form::If(Form::Raise.of([exception.clone()]), rest).of([fails.clone()])
            });
            let (gained, body) = self.target.body(&test);
            let own = Pattern::tuple(parameters.iter().map(Pattern::of).collect());
            support.push(Declaration::function(name, [vec![own], gained].concat(), body));
        }
        support.reverse();
        support
    }

    fn note_arities(&mut self, declaration: &Declaration) {
        if let Declaration::Fun(group) = declaration {
            self.arities.extend(group.iter().filter_map(|function| Some((function.name.clone()?, function.arity()))));
        }
    }

    /// The bound term of a `val` comes back as a computation.
    pub(super) fn declaration(&mut self, declaration: &Declaration) -> Declaration {
        self.note_arities(declaration);
        let argument = |argument: &Option<Type>| argument.as_ref().map(|argument| self.annotation(argument));
        match declaration {
            Declaration::Val(pattern, bound, origin) => {
                Declaration::Val(self.pattern(pattern), self.computation(bound), *origin)
            }
            Declaration::Fun(group) => Declaration::Fun(group.iter().map(|function| self.function(function)).collect()),
            Declaration::Exception(name, own) => Declaration::Exception(name.clone(), argument(own)),
            Declaration::Abbreviation(name, parameters, meaning) => {
                Declaration::Abbreviation(name.clone(), parameters.clone(), self.annotation(meaning))
            }
            Declaration::Datatype(group) => {
                let datatype = |datatype: &Datatype| {
                    let constructors = datatype.constructors.iter().map(|(name, own)| (name.clone(), argument(own)));
                    Datatype { constructors: constructors.collect(), ..datatype.clone() }
                };
                Declaration::Datatype(group.iter().map(datatype).collect())
            }
        }
    }

    fn annotation(&self, annotation: &Type) -> Type {
        let all = |parts: &[Type]| parts.iter().map(|part| self.annotation(part)).collect();
        deeper(|| match annotation {
            Type::Variable(_) => annotation.clone(),
            Type::Named(name, accepted) if name.sort == Sort::Type(Some(TyConId::CONT)) => {
                self.target.continuation_type(name, self.annotation(&accepted[0]))
            }
            Type::Named(name, arguments) => Type::Named(name.clone(), all(arguments)),
            Type::Tuple(parts) => Type::Tuple(all(parts)),
            Type::Function(from, to) => {
                Type::Function(self.annotation(from).into(), self.target.computation_type(self.annotation(to)).into())
            }
        })
    }

    fn pattern(&self, pattern: &Pattern) -> Pattern {
        match pattern {
            Pattern::Typed(inner, annotation) => {
                Pattern::Typed(self.pattern(inner).into(), self.annotation(annotation))
            }
            _ => pattern.map(|part| self.pattern(part)),
        }
    }

    fn function(&mut self, function: &Function) -> Function {
        let failure = (!function.is_total()).then(|| Clause {
            patterns: vec![Pattern::Wildcard; function.arity()],
            body: self.program.built_in.raise(ConId::MATCH),
        });
        let clauses = function.clauses.iter().chain(&failure).map(|clause| {
            let (patterns, computation) =
                (clause.patterns.iter().map(|pattern| self.pattern(pattern)).collect(), self.computation(&clause.body));
            self.clause(patterns, &computation, function.name.is_some())
        });
        // An origin tells the printer that this is no continuation.
        Function { name: function.name.clone(), clauses: clauses.collect(), origin: SOMEWHERE }
    }

    fn clause(&self, patterns: Vec<Pattern>, computation: &Term, is_curried: bool) -> Clause {
        let (gained, body) = self.target.body(computation);
        match is_curried {
            true => Clause { patterns: [patterns, gained].concat(), body },
            false => {
                Clause { patterns, body: gained.into_iter().rfold(body, |body, pattern| Term::lambda(pattern, body)) }
            }
        }
    }

    fn lambda(&self, pattern: Pattern, computation: &Term) -> Term {
        let clauses = vec![self.clause(vec![pattern], computation, false)];
        Form::Fn([Function { name: None, clauses, origin: SOMEWHERE }].into()).leaf()
    }

    fn ok(&self, plain: Term) -> Term {
        Form::Construct(self.target.ok().clone()).of([plain])
    }

    pub(super) fn computation(&mut self, term: &Term) -> Term {
        let mut steps = Vec::new();
        let last = self.last(term, &mut steps);
        steps.into_iter().rfold(last, |rest, step| self.before(step, rest))
    }

    fn before(&self, step: Step, rest: Term) -> Term {
        match (step, plain_result(&rest, self.target.ok())) {
            (Step::Declare(Declaration::Val(Pattern::Tuple(parts), first, _)), plain) if parts.is_empty() => {
                match plain {
                    Some(plain) if plain.is_unit() => self.ok(first),
                    _ => self.before(Step::Do(first), rest),
                }
            }
            (Step::Declare(declaration), Some(plain)) => self.ok(declaration.around(plain.clone())),
            (Step::Declare(declaration), None) => declaration.around(rest),
            (Step::Do(first), Some(plain)) => self.ok(Form::Then(plain.clone()).of([first])),
            (Step::Do(first), None) => Form::Then(rest).of([first]),
            (Step::Bind(Pattern::Variable(x), first), Some(plain)) if plain.is_variable(&x) => first,
            (Step::Bind(pattern, first), _) => Form::Try(Binding::new(pattern, rest)).of([first]),
        }
    }

    fn bind(&mut self, pattern: Pattern, term: &Term, steps: &mut Vec<Step>) {
        let last = self.last(term, steps);
        steps.push(match (plain_result(&last, self.target.ok()), pattern) {
            (Some(plain), Pattern::Wildcard) => Step::Do(plain.clone()),
            (Some(plain), pattern) => Step::Declare(Declaration::Val(pattern, plain.clone(), None)),
            (None, pattern) => Step::Bind(pattern, last),
        });
    }

    fn plain(&mut self, term: &Term, steps: &mut Vec<Step>) -> Term {
        let last = self.last(term, steps);
        plain_result(&last, self.target.ok()).cloned().unwrap_or_else(|| {
            let v = Name::fresh("v");
            steps.push(Step::Bind(Pattern::of(&v), last));
            Term::variable(&v)
        })
    }

    /// An operand that is no value is named if a later one has steps, which it must not be moved past.
    fn operands<'t>(&mut self, terms: impl IntoIterator<Item = &'t Term>, steps: &mut Vec<Step>) -> Vec<Term> {
        let translate = |term| {
            let mut own = Vec::new();
            (self.plain(term, &mut own), own)
        };
        let all: Vec<(Term, Vec<Step>)> = terms.into_iter().map(translate).collect();
        let last_with_steps = all.iter().rposition(|(_, own)| !own.is_empty()).unwrap_or(0);
        let in_order = all.into_iter().enumerate().map(|(index, (plain, own))| {
            steps.extend(own);
            if index < last_with_steps { as_value(plain, steps) } else { plain }
        });
        in_order.collect()
    }

    fn rules(&mut self, rules: &[Rule]) -> Rules {
        rules
            .iter()
            .map(|rule| Rule { pattern: self.pattern(&rule.pattern), body: self.computation(&rule.body) })
            .collect()
    }

    /// Adds the steps of a term, and returns the computation that ends it.
    fn last(&mut self, term: &Term, steps: &mut Vec<Step>) -> Term {
        deeper(|| match &term.form {
            Form::Variable(_) | Form::Apply => self.application(term, steps),
            Form::Constructor(name) if name.takes_argument() => {
                let x = Name::fresh("x");
                self.ok(self.lambda(Pattern::of(&x), &self.ok(Form::Construct(name.clone()).of([Term::variable(&x)]))))
            }
            Form::Operator(operator) => {
                let count = if let Operator::Primitive(primitive) = operator { operand_count(*primitive) } else { 1 };
                let names: Vec<Name> = ["x", "y", "z"][..count].iter().map(|hint| Name::fresh(hint)).collect();
                let body = self.operate(*operator, names.iter().map(Term::variable).collect());
                self.ok(self.lambda(Pattern::tuple(names.iter().map(Pattern::of).collect()), &body))
            }
            Form::Operate(operator) => {
                let operands = self.operands(&term.operands, steps);
                self.operate(*operator, operands)
            }
            Form::Fn(group) => {
                let function = self.function(&group[0]);
                self.ok(Form::Fn([function].into()).leaf())
            }
            Form::Let(declaration, body) => {
                steps.push(Step::Declare(self.declaration(declaration)));
                self.last(body, steps)
            }
            Form::Then(next) => {
                self.bind(Pattern::Wildcard, &term.operands[0], steps);
                self.last(next, steps)
            }
            Form::Val(binding) | Form::Try(binding) if binding.handlers.is_empty() => {
                self.bind(self.pattern(&binding.pattern), &term.operands[0], steps);
                self.last(&binding.body, steps)
            }
            Form::Try(Binding { pattern, body, handlers }) => {
                let (bound, body, handlers) =
                    (self.computation(&term.operands[0]), self.computation(body), self.rules(handlers));
                Form::Try(Binding { pattern: self.pattern(pattern), body, handlers }).of([bound])
            }
            Form::If(..) | Form::Case(_) => self.branch(term, steps),
            Form::Letcc(name, body) => Form::Letcc(name.clone(), self.computation(body)).leaf(),
            Form::Raise | Form::Throw => term.with_operands(self.operands(&term.operands, steps)),
            // To annotate a computation's result would cost a tail call.
            Form::Typed(annotation) => {
                let last = self.last(&term.operands[0], steps);
                let typed = |plain: &Term| self.ok(Form::Typed(self.annotation(annotation)).of([plain.clone()]));
                plain_result(&last, self.target.ok()).map(typed).unwrap_or(last)
            }
            _ => {
                let operands = self.operands(&term.operands, steps);
                self.ok(term.with_operands(operands))
            }
        })
    }

    fn branch(&mut self, term: &Term, steps: &mut Vec<Step>) -> Term {
        let subject = self.plain(&term.operands[0], steps);
        let form = match &term.form {
            Form::Case(rules) => Form::Case(self.rules(&completed(rules, self.program.built_in.raise(ConId::MATCH)))),
            form => form.map(&mut |branch| self.computation(branch)),
        };
        let mut is_plain = true;
        let plain = form.map(&mut |branch| {
            let plain = plain_result(branch, self.target.ok());
            is_plain &= plain.is_some();
            plain.unwrap_or(branch).clone()
        });
        if is_plain { self.ok(plain.of([subject])) } else { form.of([subject]) }
    }

    fn operate(&mut self, operator: Operator, operands: Vec<Term>) -> Term {
        let Some(primitive) = risk(operator, &operands, self.overflow_matters) else {
            return self.ok(Form::Operate(operator).of(operands));
        };
        let guard = self
            .guards
            .entry(primitive)
            .or_insert_with(|| Guard::new(primitive, self.overflow_matters, &self.program.built_in));
        Term::variable(&guard.name).apply([Term::tuple(operands)])
    }

    fn application(&mut self, term: &Term, steps: &mut Vec<Step>) -> Term {
        let (head, arguments) = term.spine();
        let known = if let Form::Variable(name) = &head.form {
            self.arities.get(name).map(|&arity| (name, arity))
        } else {
            None
        };
        let Some((name, arity)) = known.filter(|&(_, arity)| arguments.len() <= arity) else {
            let operands = self.operands(&term.operands, steps);
            return if operands.is_empty() { self.ok(term.clone()) } else { Form::Apply.of(operands) };
        };
        let is_harmless = self.harmless.contains_key(name);
        self.mentioned.extend((!is_harmless).then(|| name.clone()));
        let mut given = self.operands(arguments, steps);
        if given.is_empty() && arity == 1 && !is_harmless {
            return self.ok(head.clone());
        }
        let missing: Vec<Name> = (given.len()..arity).map(|_| Name::fresh("x")).collect();
        if !missing.is_empty() {
            given = given.into_iter().map(|argument| as_value(argument, steps)).collect();
        }
        let call = head.clone().apply(given).apply(missing.iter().map(Term::variable));
        let call = if is_harmless { self.ok(call) } else { call };
        missing.iter().rfold(call, |body, x| self.ok(self.lambda(Pattern::of(x), &body)))
    }
}

const SOMEWHERE: Origin = Some(jumpscope_analysis::TextRange::empty(jumpscope_analysis::TextSize::new(0)));

fn as_value(plain: Term, steps: &mut Vec<Step>) -> Term {
    if plain.is_value {
        return plain;
    }
    let v = Name::fresh("v");
    steps.push(Step::Declare(Declaration::Val(Pattern::of(&v), plain, None)));
    Term::variable(&v)
}
