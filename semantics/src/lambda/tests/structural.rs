//! A structural semantics for pure programs, by substitution and search rules, which shares no rule with the machines.
//! Harper's lemmas 27.3 and 27.6 relate it to unravelling.

use std::rc::Rc;

use jumpscope_analysis::lambda::{ConId, Primitive};

use super::properties::start;
use super::{compiled, generated, on};
use crate::lambda::env::Env;
use crate::lambda::machines::control_stack::{Focus, State};
use crate::lambda::name::Name;
use crate::lambda::term::{Declaration, Form, Function, Literal, Operator, Pattern, Term};
use crate::lambda::value::Value;
use crate::lambda::{Features, Machine};

/// Patterns are expressions too.
#[derive(Clone, PartialEq)]
enum Expr {
    Variable(u64),
    Literal(Literal),
    Constructor(ConId),
    Operator(Operator),
    Tuple(Vec<Expr>),
    Apply(Box<Expr>, Box<Expr>),
    /// Also a `case`, an `if`, a `val` and a `;`, which apply one.
    Fn(Clauses),
    Letrec(Group, Box<Expr>),
    /// One function of a closed group.
    Fix(Group, usize),
}

type Clauses = Vec<(Vec<Expr>, Expr)>;
type Group = Rc<[(u64, Clauses)]>;

const WILDCARD: Expr = Expr::Variable(u64::MAX);
const HOLE: u64 = u64::MAX - 1;

fn apply(function: Expr, argument: Expr) -> Expr {
    Expr::Apply(function.into(), argument.into())
}

fn tuple(mut parts: Vec<Expr>) -> Expr {
    if parts.len() == 1 { parts.remove(0) } else { Expr::Tuple(parts) }
}

fn list(elements: Vec<Expr>) -> Expr {
    let cons = |tail, head| apply(Expr::Constructor(ConId::CONS), Expr::Tuple(vec![head, tail]));
    elements.into_iter().rfold(Expr::Constructor(ConId::NIL), cons)
}

fn constructor(name: &Name) -> Expr {
    Expr::Constructor(name.constructor().unwrap())
}

fn truth(holds: bool) -> Expr {
    Expr::Constructor(if holds { ConId::TRUE } else { ConId::FALSE })
}

fn read_pattern(pattern: &Pattern) -> Expr {
    let parts = pattern.parts().iter().map(read_pattern).collect();
    match pattern {
        Pattern::Wildcard => WILDCARD,
        Pattern::Variable(name) => Expr::Variable(name.id),
        Pattern::Literal(literal) => Expr::Literal(literal.clone()),
        Pattern::Constructor(name, None) => constructor(name),
        Pattern::Constructor(name, Some(_)) => apply(constructor(name), tuple(parts)),
        Pattern::Tuple(_) => Expr::Tuple(parts),
        Pattern::List(_) => list(parts),
        _ => panic!("not a pure program"),
    }
}

/// Puts in the values of `env`, except for the functions of `own`, the group being read.
fn read(term: &Term, env: &Env, own: &[Function]) -> Expr {
    let part = |part: &Term| read(part, env, own);
    let operands: Vec<Expr> = term.operands.iter().map(part).collect();
    let clauses = match &term.form {
        Form::Variable(name) => {
            let value = env.get(name).filter(|_| own.iter().all(|function| function.name.as_ref() != Some(name)));
            return value.map_or(Expr::Variable(name.id), |value| read_value(&value));
        }
        Form::Text(_) => return Expr::Variable(HOLE),
        Form::Value(value) => return read_value(value),
        Form::Closed(term, env) => return read(term, env, &[]),
        Form::Literal(literal) => return Expr::Literal(literal.clone()),
        Form::Constructor(name) => return constructor(name),
        Form::Operator(operator) => return Expr::Operator(*operator),
        Form::Construct(name) => return apply(constructor(name), tuple(operands)),
        Form::Operate(operator) => return apply(Expr::Operator(*operator), tuple(operands)),
        Form::Tuple => return Expr::Tuple(operands),
        Form::List => return list(operands),
        Form::Apply => return operands.into_iter().reduce(apply).unwrap(),
        Form::Fn(group) => return Expr::Fn(read_clauses(&group[0], env, own)),
        Form::Let(Declaration::Fun(group), body) => {
            return Expr::Letrec(read_group(group, env, own), part(body).into());
        }
        Form::If(yes, no) => vec![(vec![truth(true)], part(yes)), (vec![truth(false)], part(no))],
        Form::Then(next) => vec![(vec![WILDCARD], part(next))],
        Form::Case(rules) => rules.iter().map(|rule| (vec![read_pattern(&rule.pattern)], part(&rule.body))).collect(),
        Form::Val(binding) => vec![(vec![read_pattern(&binding.pattern)], part(&binding.body))],
        _ => panic!("not a pure program"),
    };
    apply(Expr::Fn(clauses), tuple(operands))
}

fn read_clauses(function: &Function, env: &Env, own: &[Function]) -> Clauses {
    let clauses = function.clauses.iter();
    clauses.map(|clause| (clause.patterns.iter().map(read_pattern).collect(), read(&clause.body, env, own))).collect()
}

fn read_group(group: &[Function], env: &Env, own: &[Function]) -> Group {
    group.iter().map(|function| (function.name.as_ref().unwrap().id, read_clauses(function, env, own))).collect()
}

fn read_value(value: &Value) -> Expr {
    match value {
        Value::Unit => Expr::Tuple(Vec::new()),
        Value::Literal(literal) => Expr::Literal(literal.clone()),
        Value::Tag(tag) => constructor(&tag.name),
        Value::Data(data) => apply(constructor(&data.0.name), read_value(&data.1)),
        Value::Tuple(parts) => Expr::Tuple(parts.iter().map(read_value).collect()),
        Value::Operator(operator) => Expr::Operator(*operator),
        Value::Closure(closure) if closure.function().name.is_none() => {
            Expr::Fn(read_clauses(closure.function(), &closure.env, &[]))
        }
        Value::Closure(closure) => {
            let function = Expr::Fix(read_group(&closure.group, &closure.env, &closure.group), closure.index);
            closure.arguments.iter().map(read_value).fold(function, apply)
        }
        Value::Cells(_) | Value::Continuation(_) | Value::Suspended(_) => panic!("not a pure program"),
    }
}

impl Expr {
    /// What is put in is closed, so nothing can be captured.
    fn substitute(&self, values: &[(u64, Expr)]) -> Expr {
        let clauses = |own: &Clauses, values: &[(u64, Expr)]| {
            let clause = |(patterns, body): &(Vec<Expr>, Expr)| {
                let free = without(values, |id| patterns.iter().any(|pattern| pattern.binds(id)));
                (patterns.clone(), body.substitute(&free))
            };
            own.iter().map(clause).collect()
        };
        match self {
            Expr::Variable(id) => values.iter().find(|(name, _)| name == id).map_or(self, |(_, value)| value).clone(),
            Expr::Tuple(parts) => Expr::Tuple(parts.iter().map(|part| part.substitute(values)).collect()),
            Expr::Apply(function, argument) => apply(function.substitute(values), argument.substitute(values)),
            Expr::Fn(own) => Expr::Fn(clauses(own, values)),
            Expr::Letrec(group, body) => {
                let free = without(values, |id| group.iter().any(|(own, _)| *own == id));
                Expr::Letrec(
                    group.iter().map(|(id, own)| (*id, clauses(own, &free))).collect(),
                    body.substitute(&free).into(),
                )
            }
            _ => self.clone(),
        }
    }

    fn binds(&self, id: u64) -> bool {
        match self {
            Expr::Tuple(parts) => parts.iter().any(|part| part.binds(id)),
            Expr::Apply(_, inner) => inner.binds(id),
            _ => *self == Expr::Variable(id),
        }
    }

    fn matches(&self, value: &Expr, values: &mut Vec<(u64, Expr)>) -> bool {
        match (self, value) {
            (Expr::Variable(id), _) => {
                values.push((*id, value.clone()));
                true
            }
            (Expr::Tuple(patterns), Expr::Tuple(parts)) => {
                patterns.iter().zip(parts).all(|(own, part)| own.matches(part, values))
            }
            (Expr::Apply(own, inner), Expr::Apply(name, argument)) => own == name && inner.matches(argument, values),
            _ => self == value,
        }
    }

    /// `e ↦ e'`, or `None` for a value.
    fn step(&self) -> Option<Expr> {
        match self {
            Expr::Tuple(parts) => {
                let (index, part) = parts.iter().enumerate().find_map(|(index, part)| Some((index, part.step()?)))?;
                Some(Expr::Tuple([&parts[..index], &[part], &parts[index + 1..]].concat()))
            }
            Expr::Apply(function, argument) => (function.step().map(|function| apply(function, (**argument).clone())))
                .or_else(|| argument.step().map(|argument| apply((**function).clone(), argument)))
                .or_else(|| function.call(vec![argument])),
            Expr::Letrec(group, body) => Some(body.substitute(&unrolled(group))),
            _ => None,
        }
    }

    fn call<'a>(&'a self, arguments: Vec<&'a Expr>) -> Option<Expr> {
        let (clauses, known) = match self {
            Expr::Apply(function, first) => return function.call([vec![&**first], arguments].concat()),
            Expr::Operator(operator) => return Some(operate(*operator, arguments[0])),
            Expr::Fn(clauses) => (clauses, Vec::new()),
            Expr::Fix(group, index) if group[*index].1[0].0.len() == arguments.len() => {
                (&group[*index].1, unrolled(group))
            }
            _ => return None,
        };
        let chosen = clauses.iter().find_map(|(patterns, body)| {
            let mut values = known.clone();
            let fits =
                patterns.iter().zip(&arguments).all(|(pattern, argument)| pattern.matches(argument, &mut values));
            fits.then(|| body.substitute(&values))
        });
        Some(chosen.expect("a pure program's matches are exhaustive"))
    }
}

fn without(values: &[(u64, Expr)], is_bound: impl Fn(u64) -> bool) -> Vec<(u64, Expr)> {
    values.iter().filter(|(id, _)| !is_bound(*id)).cloned().collect()
}

fn unrolled(group: &Group) -> Vec<(u64, Expr)> {
    group.iter().enumerate().map(|(index, (id, _))| (*id, Expr::Fix(group.clone(), index))).collect()
}

fn operate(operator: Operator, argument: &Expr) -> Expr {
    use Literal::{Int, String};
    use Primitive::*;
    let parts = if let Expr::Tuple(parts) = argument { parts } else { std::slice::from_ref(argument) };
    let primitive = match operator {
        Operator::Select { index, .. } => return parts[index as usize].clone(),
        Operator::Primitive(primitive) => primitive,
    };
    let order = match (primitive, parts) {
        (Equal | NotEqual, [a, b]) => return truth((a == b) == (primitive == Equal)),
        (IntToString, [Expr::Literal(n)]) => return Expr::Literal(String(n.to_string().as_bytes().into())),
        (Concat, [Expr::Literal(String(a)), Expr::Literal(String(b))]) => {
            return Expr::Literal(String([&**a, b].concat().into()));
        }
        (_, [Expr::Literal(String(a)), Expr::Literal(String(b))]) => a.cmp(b),
        (_, &[Expr::Literal(Int(a)), Expr::Literal(Int(b))]) => match primitive {
            Add => return Expr::Literal(Int(a + b)),
            Subtract => return Expr::Literal(Int(a - b)),
            Multiply => return Expr::Literal(Int(a * b)),
            Mod => return Expr::Literal(Int(a.rem_euclid(b))),
            _ => a.cmp(&b),
        },
        _ => panic!("not a pure program"),
    };
    truth(match primitive {
        Less => order.is_lt(),
        LessEqual => order.is_le(),
        Greater => order.is_gt(),
        _ => order.is_ge(),
    })
}

fn unravelled(state: &State) -> Expr {
    read(&state.unravel(), &Env::default(), &[])
}

/// Visits each state of each run, before its step and after it.
fn each_step<T>(before: impl Fn(&State) -> T, mut holds: impl FnMut(T, &State) -> bool) {
    for text in generated(30, Features::PURE) {
        let (mut state, mut world) = start(&compiled(&text));
        while state.answer().is_none() {
            let seen = before(&state);
            let rule = state.step(&mut world).unwrap();
            assert!(holds(seen, &state), "at {rule} in\n{text}");
        }
        assert!(unravelled(&state).step().is_none(), "a final state unravels to a value");
    }
}

/// Harper's lemma 27.3: a transition is no step, or one step, of the structural semantics.
#[test]
fn a_transition_is_simulated_by_the_unravellings() {
    let mut real_steps = 0;
    each_step(unravelled, |before, state| {
        let after = unravelled(state);
        real_steps += usize::from(before != after);
        before == after || before.step() == Some(after)
    });
    assert!(real_steps > 100);
}

/// Harper's lemma 27.6: if `e ↦ e'` then `k ⋈ e ↦ k ⋈ e'`.
#[test]
fn unravelling_preserves_a_step_of_the_focus() {
    let mut under_frames = 0;
    let around_the_step = |state: &State| {
        let Focus::Evaluation(term, env) = &state.focus else { return None };
        let next = read(term, env, &[]).step()?;
        let context =
            unravelled(&State { stack: state.stack.clone(), focus: Focus::Evaluation(Term::text("–"), env.clone()) });
        Some((unravelled(state).step() == Some(context.substitute(&[(HOLE, next)])), state.stack.len()))
    };
    each_step(around_the_step, |seen, _| {
        under_frames += usize::from(seen.is_some_and(|(_, frames)| frames > 0));
        seen.is_none_or(|(holds, _)| holds)
    });
    assert!(under_frames > 100);
}

#[test]
fn the_structural_machine_takes_as_many_steps_as_this_semantics() {
    for text in generated(30, Features::PURE) {
        let program = compiled(&text);
        let steps = std::iter::successors(unravelled(&start(&program).0).step(), Expr::step).count();
        assert_eq!(on(&program, Machine::Structural).finish().1.steps, steps as u64, "{text}");
    }
}
