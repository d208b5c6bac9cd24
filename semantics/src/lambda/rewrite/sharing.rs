//! Names the code that a conversion would copy, and puts back what turns out to be used once.

use rustc_hash::FxHashMap;

use super::log::Log;
use crate::lambda::name::{Author, Name};
use crate::lambda::term::{Binding, Clause, Declaration, Form, Pattern, Rule, Rules, Term};

/// A term of at most this many nodes is copied, unless it branches or binds.
const SMALL: u32 = 5;

/// The local functions that stand for shared code, to be declared around its uses.
#[derive(Clone, Default)]
pub(super) struct Blocks(Vec<Declaration>);

fn is_small(term: &Term) -> bool {
    let is_straight = |part: &Term| match part.form {
        Form::Apply | Form::Raise | Form::Operate(_) | Form::Construct(_) | Form::Tuple | Form::List => true,
        _ => part.size == 1,
    };
    let is_jump = matches!(term.form, Form::Apply)
        && matches!(&term.operands[0].form, Form::Variable(name) if name.author == Author::Rewrite)
        && term.operands[1].size as usize == term.operands[1].operands.len() + 1;
    is_jump || term.size <= SMALL && term.descendants().all(is_straight)
}

impl Blocks {
    /// A small term with the same meaning, where the pattern's variables are in scope.
    fn share(&mut self, hint: &str, pattern: &Pattern, body: &Term) -> Term {
        if is_small(body) {
            return body.clone();
        }
        let mut variables = pattern.variables();
        variables.retain(|variable| occurrences(body, variable) > 0);
        let name = Name::fresh(hint);
        let parameter = Pattern::tuple(variables.iter().map(Pattern::of).collect());
        self.0.push(Declaration::function(&name, vec![parameter], body.clone()));
        Term::variable(&name).apply([Term::tuple(variables.iter().map(Term::variable).collect())])
    }

    pub(super) fn term(&mut self, hint: &str, term: &Term) -> Term {
        self.share(hint, &Pattern::Wildcard, term)
    }

    pub(super) fn rules(&mut self, hint: &str, rules: &[Rule]) -> Rules {
        let rule =
            |rule: &Rule| Rule { pattern: rule.pattern.clone(), body: self.share(hint, &rule.pattern, &rule.body) };
        rules.iter().map(rule).collect()
    }

    /// Shares the handlers, and the body too if there will be several copies of it.
    pub(super) fn binding(&mut self, binding: &Binding, copies_body: bool) -> Binding {
        let Binding { pattern, body, handlers } = binding;
        let body = if copies_body { self.share("next", pattern, body) } else { body.clone() };
        Binding { pattern: pattern.clone(), body, handlers: self.rules("recover", handlers) }
    }

    pub(super) fn around(self, body: Term) -> Term {
        crate::lambda::term::within(self.0, body)
    }
}

fn occurrences(term: &Term, variable: &Name) -> usize {
    term.descendants().filter(|part| part.is_variable(variable)).count()
}

/// `body[value/pattern]`, for a pattern that cannot fail. A `val` stands for a substitution that would copy code.
pub(super) fn substitute(pattern: &Pattern, value: &Term, body: &Term) -> Term {
    fn replace(term: &Term, name: &Name, value: &Term) -> Term {
        if term.is_variable(name) { value.clone() } else { term.map(|part| replace(part, name, value)) }
    }
    match (pattern, &value.form) {
        (Pattern::Wildcard, _) => body.clone(),
        (Pattern::Tuple(parts), _) if parts.is_empty() => body.clone(),
        (Pattern::Variable(name), _) if value.is_variable(name) => body.clone(),
        (Pattern::Variable(name), _) if value.size == 1 || occurrences(body, name) <= 1 => replace(body, name, value),
        (Pattern::Tuple(patterns), Form::Tuple) => patterns
            .iter()
            .zip(&value.operands)
            .rfold(body.clone(), |body, (pattern, part)| substitute(pattern, part, &body)),
        _ => Declaration::Val(pattern.clone(), value.clone(), None).around(body.clone()),
    }
}

/// Removes each block that is never called, and inlines each that is called once.
pub(super) fn inline_blocks(term: &Term, log: &Log) -> Term {
    let mut inliner = Inliner { uses: FxHashMap::default(), waiting: FxHashMap::default(), log };
    for part in term.descendants() {
        if let Form::Variable(name) = &part.form {
            *inliner.uses.entry(name.clone()).or_default() += 1;
        }
    }
    inliner.term(term)
}

struct Inliner<'a> {
    log: &'a Log,
    uses: FxHashMap<Name, usize>,
    waiting: FxHashMap<Name, Clause>,
}

impl Inliner<'_> {
    fn term(&mut self, term: &Term) -> Term {
        crate::lambda::shared::deeper(|| {
            if let Form::Let(Declaration::Fun(group), body) = &term.form
                && let Some(name) = group[0].name.as_ref().filter(|name| name.author == Author::Rewrite)
                && self.uses.get(name).is_none_or(|&uses| uses == 1)
            {
                if !self.uses.contains_key(name) {
                    self.log.step("unused", term, body.clone());
                }
                self.waiting.insert(name.clone(), group[0].clauses[0].clone());
                return self.term(body);
            }
            if let (Form::Apply, [function, argument]) = (&term.form, &term.operands[..])
                && let Form::Variable(name) = &function.form
                && let Some(Clause { patterns, body }) = self.waiting.remove(name)
            {
                let inlined = substitute(&patterns[0], &self.term(argument), &self.term(&body));
                return self.log.step("inline", term, inlined);
            }
            term.map(|part| self.term(part))
        })
    }
}
