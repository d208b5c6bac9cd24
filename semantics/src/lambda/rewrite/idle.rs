//! Drops the handlers that the analysis proves to receive nothing.

use jumpscope_analysis::lambda::{Compiled, ExprKind};

use super::log::Log;
use super::normal::cannot_raise;
use crate::lambda::name::Name;
use crate::lambda::shared::deeper;
use crate::lambda::term::{Binding, Declaration, Form, Function, Pattern, Program, Rule, Term};

/// Gives a `try` of their own to the arguments of each recursive call that a handler covers. The handler may be needed
/// for them and idle for the call. Benton and Kennedy's intermediate language has all arguments named already.
pub(super) fn with_named_arguments(program: &Program, log: &Log) -> Program {
    let declarations =
        program.declarations.iter().map(|declaration| name_in_declaration(declaration, &mut Vec::new(), log));
    let result = program.result.as_ref().map(|result| name_in_term(result, &mut Vec::new(), log));
    Program { declarations: declarations.collect(), result, ..program.clone() }
}

/// `open` has the functions whose bodies we are in.
fn name_in_declaration(declaration: &Declaration, open: &mut Vec<Function>, log: &Log) -> Declaration {
    let outer = open.len();
    if let Declaration::Fun(group) = declaration {
        open.extend(group.iter().cloned());
    }
    let named = declaration.map(&mut |body| name_in_term(body, open, log));
    open.truncate(outer);
    named
}

fn name_in_term(term: &Term, open: &mut Vec<Function>, log: &Log) -> Term {
    if let Form::Let(declaration, body) = &term.form {
        return deeper(|| name_in_declaration(declaration, open, log).around(name_in_term(body, open, log)));
    }
    let term = term.map(|part| name_in_term(part, open, log));
    let Form::Try(Binding { pattern: Pattern::Variable(x), body, handlers }) = &term.form else { return term };
    let (head, arguments) = term.operands[0].spine();
    // Until it has all its arguments, a function does nothing.
    let is_called = |function: &Function| {
        function.name.as_ref().is_some_and(|name| head.is_variable(name)) && function.arity() == arguments.len()
    };
    if handlers.is_empty()
        || !body.is_variable(x)
        || !open.iter().any(is_called)
        || arguments.iter().all(|argument| cannot_raise(argument, handlers))
    {
        return term;
    }
    let mut named = Vec::new();
    let mut name = |part: &Term| {
        let v = Name::fresh("v");
        named.push((Pattern::of(&v), part.clone()));
        Term::variable(&v)
    };
    let call = head.clone().apply(arguments.into_iter().map(|argument| match argument.form {
        Form::Tuple => argument.map(&mut name),
        _ => name(argument),
    }));
    let bound = named.into_iter().rfold(call, |body, (v, part)| Form::Try(Binding::new(v, body)).of([part]));
    log.step("name", &term, term.with_operands([bound]))
}

/// `printed` is the text of `program`, compiled. Both have the same handlers in the same order, all of them in `try`s.
pub(super) fn without_idle_handlers(program: &Program, printed: &Compiled, log: &Log) -> Program {
    let (tree, idle) = (&printed.tree, printed.idle_handlers());
    let handlers = tree
        .exprs
        .iter()
        .flat_map(|expr| if let ExprKind::Try { handlers, .. } = &expr.kind { &handlers[..] } else { &[] });
    let mut verdicts: Vec<_> =
        handlers.filter_map(|rule| Some((tree[rule.pattern].origin?.start(), idle.contains(&rule.pattern)))).collect();
    verdicts.sort_unstable();
    let mut is_idle = verdicts.into_iter().map(|(_, is_idle)| is_idle);
    program.map(|term| prune(term, &mut is_idle, log))
}

fn prune(term: &Term, is_idle: &mut impl Iterator<Item = bool>, log: &Log) -> Term {
    let Form::Try(binding) = &term.form else { return term.map(|part| prune(part, is_idle, log)) };
    deeper(|| {
        let (bound, body) = (prune(&term.operands[0], is_idle, log), prune(&binding.body, is_idle, log));
        let (mut all, mut kept) = (Vec::new(), Vec::new());
        for rule in binding.handlers.iter() {
            let (is_dropped, body) = (is_idle.next() == Some(true), prune(&rule.body, is_idle, log));
            all.push(Rule { pattern: rule.pattern.clone(), body });
            kept.extend(all.last().filter(|_| !is_dropped).cloned());
        }
        let with = |handlers: &[Rule]| {
            Form::Try(Binding { pattern: binding.pattern.clone(), body: body.clone(), handlers: handlers.into() })
                .of([bound.clone()])
        };
        if kept.len() < all.len() { log.step("idle", &with(&all), with(&kept)) } else { with(&kept) }
    })
}
