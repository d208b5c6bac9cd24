//! Turns the states of any machine into the moments that the stepper shows.

use jumpscope_analysis::TextRange;
use jumpscope_analysis::lambda::Compiled;
use rustc_hash::FxHashMap;

use super::excerpt::{self, Extent, HARPER};
use super::machines::{Describe, Phase, Snapshot, control_stack, typing};
use super::moves::{Frame, World};
use super::run::Machine;
use super::shared::Stack;
use super::term::{Declaration, Form, Term};
use super::value::Continuation;
use crate::recording::{self, Control, Judgement, Moment, Recording, Seized, place};

/// The work that typing one frame may take: much for the first ones, and little for the rest.
const THOROUGHLY_TYPED: usize = 500;
const TYPING_FUEL: [usize; 2] = [20_000, 1_000];
/// Of what a program prints, only this many bytes are kept.
const LONGEST_OUTPUT: usize = 1 << 20;

pub(super) struct Recorder<'a> {
    program: &'a Compiled,
    machine: Machine,
    recording: Recording,
    /// The index of each stack's top frame, by its address. Holding the stack keeps the address its own.
    known: FxHashMap<usize, (Stack<Frame>, usize)>,
    /// Printed since the last moment.
    printed: String,
    room_for_output: usize,
    was_raising: bool,
    throws: u64,
}

impl<'a> Recorder<'a> {
    pub(super) fn new(program: &'a Compiled, machine: Machine) -> Recorder<'a> {
        let (recording, known, printed, was_raising, throws) = Default::default();
        Recorder { program, machine, recording, known, printed, room_for_output: LONGEST_OUTPUT, was_raising, throws }
    }

    pub(super) fn print(&mut self, text: &[u8]) {
        let kept = text.len().min(self.room_for_output);
        self.printed += &String::from_utf8_lossy(&text[..kept]);
        self.room_for_output -= kept;
        if kept > 0 && self.room_for_output == 0 {
            self.printed += "\n(the rest of the output is left out)";
        }
    }

    pub(super) fn finish(mut self) -> Recording {
        self.recording.moments.last_mut().into_iter().for_each(|last| last.prints += &self.printed);
        self.recording
    }

    pub(super) fn add(
        &mut self,
        number: u64,
        rule: &'static str,
        state: &dyn Describe,
        seized: Option<&Continuation>,
        world: &World,
    ) {
        let (Snapshot { stack: frames, focus, phase, conclusion }, notation) =
            (state.snapshot(), HARPER.at(Extent::Wide));
        let (known_before, top) = (self.recording.frames.len(), frames.and_then(|frames| frames.iter().next()));
        let stack = frames.and_then(|frames| self.stack(frames));
        let is_raising = phase == Phase::Raises;
        let is_new_handler = stack.is_some_and(|top| top >= known_before && self.recording.frames[top].is_handler);
        let control = match (std::mem::replace(&mut self.was_raising, is_raising), is_raising) {
            _ if seized.is_some() => Some(Control::Seize),
            _ if std::mem::replace(&mut self.throws, world.throws_made) < world.throws_made => Some(Control::Throw),
            (false, true) => Some(Control::Escape),
            (true, true) => Some(Control::Unwind),
            (true, false) => Some(Control::Land),
            (false, false) => is_new_handler.then_some(Control::Install),
        };
        if let Some(seized) = seized {
            let (stack, moment) = (self.stack(&seized.control), self.recording.moments.len());
            let variable = seized.binder.text.to_string();
            self.recording.continuations.push(Seized { name: seized.name(), variable, stack, moment });
        }
        let written = match phase {
            _ if control == Some(Control::Escape) && conclusion.is_none() => world.place,
            Phase::Returns | Phase::Raises if conclusion.is_none() => top.and_then(|top| extent(top.operand())),
            _ => extent(&focus),
        };
        if let Some(schema) = control_stack::schema(rule).filter(|_| self.machine == Machine::ControlStack) {
            self.recording.rules.entry(rule).or_insert_with(|| schema.to_owned());
        }
        let shows_state = !matches!(self.machine, Machine::ControlStack | Machine::Natural);
        let moment = Moment {
            number,
            rule,
            // Inside the prelude, the place stays at the call.
            place: written.map(place).or_else(|| self.recording.moments.last()?.place),
            verb: phase.verb(),
            focus: notation.term(&focus, if conclusion.is_some() { excerpt::FOCUS / 3 } else { excerpt::FOCUS }),
            stack,
            control,
            judgement: conclusion.map(|(depth, arrow, result)| Judgement {
                depth,
                result: format!("{arrow} {}", notation.term(&result, excerpt::FRAME / 3)),
            }),
            facts: Vec::from_iter(shows_state.then(|| ("state", state.row(Extent::Wide).state))),
            prints: std::mem::take(&mut self.printed),
        };
        self.recording.moments.push(moment);
    }

    fn stack(&mut self, stack: &Stack<Frame>) -> Option<usize> {
        let fresh: Vec<&Stack<Frame>> =
            stack.tails().take_while(|it| !self.known.contains_key(&it.address())).collect();
        let mut below = stack.tails().nth(fresh.len()).map(|known| self.known[&known.address()].1);
        for tail in fresh.into_iter().rev() {
            let (frame, index) = (tail.iter().next()?, self.recording.frames.len());
            self.recording.frames.push(recording::Frame {
                below,
                text: HARPER.at(Extent::Wide).term(&frame.plug(Term::text("–")), excerpt::FRAME),
                sort: typing::type_of_frame(self.program, frame, TYPING_FUEL[usize::from(index >= THOROUGHLY_TYPED)])
                    .ok(),
                is_handler: frame.term.form.receives_exceptions(),
                place: extent(&frame.term).map(place),
            });
            self.known.insert(tail.address(), (tail.clone(), index));
            below = Some(index);
        }
        below
    }
}

/// Where a term is written. For a `val`, that is its one binding.
fn extent(term: &Term) -> Option<TextRange> {
    match &term.form {
        Form::Closed(inner, _) => extent(inner),
        Form::Val(_) => term.origin.into_iter().chain(term.operands[0].origin).reduce(TextRange::cover),
        Form::Let(Declaration::Fun(group), _) => term.origin.or(group[0].origin),
        _ => term.origin,
    }
}
