//! A bounded run that tells the analysis how a program ends. What the program prints is dropped.

use jumpscope_analysis::lambda::{Compiled, ConId, Primitive};
use jumpscope_analysis::{TextRange, Trial};

use super::import::{Purpose, import};
use super::machines::control_stack::{Focus, State};
use super::moves::World;
use super::run::{Stop, load};
use super::term::{Form, Literal, Operator};
use super::value::Value;

/// A step of the machine costs one, and so does each element or byte that a built-in operation may visit or make.
const BUDGET: usize = 1_000_000;

/// `None` if the budget does not suffice. The program must be free of errors.
pub fn trial(compiled: &Compiled) -> Option<Trial<ConId>> {
    let program = import(compiled, Purpose::Run);
    let mut world = World::new(program.built_in.clone());
    let (term, env) = load(&program, &mut world);
    let (mut state, functions) = (State::initial(term, env), outermost_functions(compiled));
    let is_top_level = |place: &TextRange| {
        let before = functions.partition_point(|function| function.start() <= place.start());
        !functions[..before].last().is_some_and(|function| function.contains_range(*place))
    };
    let (mut budget, mut doing, mut during) = (BUDGET, None, None);
    loop {
        match state.answer() {
            Some(Ok(_)) => return Some(Trial::EndsWell),
            Some(Err(packet)) => {
                let exception = packet.exception.tag()?.name.constructor()?;
                return Some(Trial::Crashes { exception, during: during?, raised_at: packet.raised_at? });
            }
            None => budget = budget.checked_sub(1 + cost(&state, budget))?,
        }
        if let (Focus::Return(_), Some(frame)) = (&state.focus, state.stack.iter().next()) {
            doing = frame.term.origin.filter(is_top_level).or(doing);
        }
        let passes_on = match &state.focus {
            Focus::Evaluation(term, _) => matches!(term.form, Form::Raised(_)),
            Focus::Return(_) => false,
            Focus::Failure(_) => true,
        };
        if let Err(stop) = state.step(&mut world) {
            return matches!(stop, Stop::Exit(_)).then_some(Trial::EndsWell);
        }
        world.printed.clear();
        doing = world.place.filter(is_top_level).or(doing);
        if !passes_on && matches!(state.focus, Focus::Failure(_)) {
            during = doing;
        }
    }
}

/// In order.
fn outermost_functions(compiled: &Compiled) -> Vec<TextRange> {
    let mut functions: Vec<TextRange> = compiled.tree.functions.iter().filter_map(|function| function.origin).collect();
    functions.sort_by_key(|range| (range.start(), std::cmp::Reverse(range.end())));
    functions.dedup_by(|inner, outer| outer.contains_range(*inner));
    functions
}

/// The work of the built-in operation that the next step does, if it does one. It is counted no further than `limit`.
fn cost(state: &State, limit: usize) -> usize {
    use Primitive::*;
    let (Focus::Return(last), Some(frame)) = (&state.focus, state.stack.iter().next()) else { return 0 };
    let (primitive, earlier) = match (&frame.term.form, &frame.done[..]) {
        (Form::Operate(Operator::Primitive(primitive)), done) => (*primitive, done),
        (Form::Apply, [Value::Operator(Operator::Primitive(primitive))]) => (*primitive, &[][..]),
        _ => return 0,
    };
    let mut pending: Vec<&Value> =
        if earlier.is_empty() { last.parts().iter().collect() } else { earlier.iter().chain([last]).collect() };
    match (primitive, &pending[..]) {
        (Ref | Deref | Assign | StringSize | StringSub | ArrayLength | ArraySub | ArrayUpdate, _) => return 0,
        (Equal | NotEqual, [Value::Tag(_), _] | [_, Value::Tag(_)]) => return 0,
        (ArrayMake, [Value::Literal(Literal::Int(length)), _]) => return usize::try_from(*length).unwrap_or(0),
        _ => {}
    }
    let mut cost = 0;
    while let Some(value) = pending.pop().filter(|_| cost <= limit) {
        match value {
            Value::Literal(Literal::String(bytes)) => cost += bytes.len(),
            Value::Data(data) => {
                cost += 1;
                pending.push(&data.1);
            }
            Value::Tuple(parts) => {
                cost += 1;
                pending.extend(parts.iter());
            }
            _ => {}
        }
    }
    cost
}
