//! Turns the events of a trace into the moments that the stepper shows.
//!
//! The stack is that of the blocks, loops and calls that are open, whichever of them a dialect's continuations hold.

use jumpscope_analysis::block::clauses::Definition;
use jumpscope_analysis::block::tree::{Form, StmtId, Tree};
use rustc_hash::FxHashMap;

use super::context::head;
use super::{Event, Variables, heading, list};
use crate::recording::{Control, Frame, Moment, Recording, place};

const WIDTH: usize = 100;

pub(super) struct Recorder<'a> {
    tree: &'a Tree,
    source: &'a str,
    definition: &'a Definition,
    recording: Recording,
    parents: Vec<Option<StmtId>>,
    /// The frame of each call that is under way.
    calls: Vec<usize>,
    /// Each frame, by the one below it and its construct.
    known: FxHashMap<(Option<usize>, StmtId), usize>,
    steps: u64,
}

impl<'a> Recorder<'a> {
    pub(super) fn new(tree: &'a Tree, source: &'a str, definition: &'a Definition) -> Recorder<'a> {
        let mut parents = vec![None; tree.statements.len()];
        for id in tree.ids() {
            tree[id].form.parts().into_iter().for_each(|part| parents[part.0 as usize] = Some(id));
        }
        let (recording, calls, known, steps) = Default::default();
        Recorder { tree, source, definition, recording, parents, calls, known, steps }
    }

    /// `last` is the final state, if there is one.
    pub(super) fn finish(mut self, last: Option<&Variables>) -> Recording {
        let moment = |last: &Variables| Moment {
            number: self.steps,
            rule: "end",
            verb: "ends with",
            focus: list(self.tree, last),
            ..Moment::default()
        };
        self.recording.moments.extend(last.map(moment));
        self.recording
    }

    pub(super) fn add(&mut self, event: Event) {
        let tree = self.tree;
        let (Event::Step { statement: construct, .. }
        | Event::Abort { construct, .. }
        | Event::Land { body: construct }) = event;
        let form = &tree[construct].form;
        let (is_call, name) = (matches!(form, Form::Call { .. }), form.name().map_or("", |name| &tree[name.symbol]));
        let kind = form.kind().map_or("", |kind| kind.name());
        let mut moment = match event {
            Event::Step { number, variables, context, .. } => {
                let (context, focus) = (context.unwrap_or_default(), heading(tree, self.source, construct, WIDTH));
                self.steps = number;
                self.calls.truncate(context.calls);
                if let Some(clause) = form.kind().and_then(|kind| self.definition.clause(kind)) {
                    self.recording.rules.entry(kind).or_insert_with(|| clause.to_string());
                }
                let control = match form {
                    Form::Escape(_) => Some(Control::Escape),
                    Form::EscBlock { .. } => Some(Control::Install),
                    _ => None,
                };
                let mut facts = vec![("s", list(tree, &variables))];
                facts.extend(context.continuation.map(|c| ("c", c)));
                facts.extend(
                    context.environment.iter().map(|(name, entry)| ("e", format!("{} ↦ {entry}", &tree[*name]))),
                );
                Moment { rule: kind, verb: "runs", focus, control, facts, ..Moment::default() }
            }
            Event::Abort { restored, .. } => {
                self.calls.pop_if(|_| is_call);
                let label = if is_call { "copies out" } else { "restores" };
                let facts = Vec::from_iter((!restored.is_empty()).then(|| (label, list(tree, &restored))));
                let focus = format!("{kind} {name}");
                Moment {
                    rule: "abortion",
                    verb: "aborts",
                    focus,
                    control: Some(Control::Unwind),
                    facts,
                    ..Moment::default()
                }
            }
            Event::Land { .. } => {
                let focus = name.to_owned();
                Moment { rule: "landing", verb: "lands at", focus, control: Some(Control::Land), ..Moment::default() }
            }
        };
        (moment.number, moment.stack) = (self.steps, self.stack_around(construct));
        moment.place = Some(place(if moment.control == Some(Control::Land) {
            tree[construct].range
        } else {
            head(tree, self.source, construct)
        }));
        if is_call && moment.control.is_none() {
            let call = self.frame(moment.stack, construct);
            self.calls.push(call);
        }
        self.recording.moments.push(moment);
    }

    fn stack_around(&mut self, construct: StmtId) -> Option<usize> {
        let outward = std::iter::successors(self.parents[construct.0 as usize], |inner| self.parents[inner.0 as usize]);
        let is_frame = |id: &StmtId| {
            matches!(
                self.tree[*id].form,
                Form::VarBlock { .. } | Form::ProcBlock { .. } | Form::EscBlock { .. } | Form::Loop { .. }
            )
        };
        let open: Vec<StmtId> =
            outward.take_while(|&id| !matches!(self.tree[id].form, Form::ProcBody { .. })).filter(is_frame).collect();
        open.into_iter().rfold(self.calls.last().copied(), |below, id| Some(self.frame(below, id)))
    }

    fn frame(&mut self, below: Option<usize>, construct: StmtId) -> usize {
        let (frames, statement) = (&mut self.recording.frames, &self.tree[construct]);
        *self.known.entry((below, construct)).or_insert_with(|| {
            frames.push(Frame {
                below,
                text: heading(self.tree, self.source, construct, WIDTH),
                sort: statement.form.kind().map(|kind| kind.name().to_owned()),
                is_handler: matches!(statement.form, Form::EscBlock { .. }),
                place: Some(place(statement.range)),
            });
            frames.len() - 1
        })
    }
}
