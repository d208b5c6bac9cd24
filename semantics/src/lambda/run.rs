//! Runs a program on one of the machines: counts its steps, and hands on its output and its trace.

use std::ops::ControlFlow;

use jumpscope_analysis::TextRange;
use jumpscope_analysis::lambda::{AnnotationKind, Compiled, ConId, Definition, TyConId};
use rustc_hash::FxHashSet;

use super::by_name;
use super::env::Env;
use super::excerpt::{Extent, HARPER, NOTES};
use super::import::{Purpose, import};
use super::machines::{Describe, control_stack, handler_stack, natural, stack_free, structural};
use super::moves::World;
use super::recorder::Recorder;
use super::term::{Declaration, Form, Program, Term, within};
use super::value::{Packet, Value};
use crate::recording::Recording;

/// An endless recursion is stopped before it has taken all memory.
pub(super) const MOST_FRAMES: usize = 10_000_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Machine {
    ControlStack,
    HandlerStack,
    Natural,
    StackFree,
    Structural,
}

impl Machine {
    pub const ALL: &[Machine] =
        &[Machine::ControlStack, Machine::HandlerStack, Machine::Natural, Machine::StackFree, Machine::Structural];

    pub fn name(self) -> &'static str {
        match self {
            Machine::ControlStack => "control-stack",
            Machine::HandlerStack => "handler-stack",
            Machine::Natural => "natural",
            Machine::StackFree => "stack-free",
            Machine::Structural => "structural",
        }
    }

    /// Why it cannot run `letcc` and `throw`, if it cannot.
    fn objection(self) -> Option<&'static str> {
        match self {
            Machine::ControlStack | Machine::HandlerStack => None,
            Machine::Natural => Some("a big-step judgement does not say what is to be done with its result"),
            Machine::StackFree | Machine::Structural => {
                Some("its transitions are between terms, and it has no stack to seize or restore")
            }
        }
    }
}

/// A run of a program that is free of errors.
#[derive(Clone, Copy)]
pub struct Run<'a> {
    pub program: &'a Compiled,
    pub machine: Machine,
    /// Stop after this many steps.
    pub steps: Option<u64>,
    pub trace: Trace,
    /// Whether the rows of a trace leave nothing out.
    pub is_full: bool,
    /// Whether arguments are passed unevaluated, as in Harper's chapter 27.
    pub is_by_name: bool,
    /// Without it, the run stops where the program would use a file or standard input.
    pub outside: Option<&'static dyn Outside>,
}

/// What `TextIO` reaches, apart from standard output.
pub trait Outside: Sync {
    fn read_file(&self, name: &[u8]) -> Option<Vec<u8>>;
    /// Adds to a file, after emptying it if `anew`. Returns whether that worked.
    fn write_file(&self, name: &[u8], anew: bool, text: &[u8]) -> bool;
    /// With its line break. At the end of the input it is empty.
    fn read_line(&self) -> Vec<u8>;
    fn print_error(&self, text: &[u8]);
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Trace {
    Off,
    States,
    /// The control-stack machine also types and unravels its states.
    Annotated,
}

pub enum Event<'a> {
    Print(&'a [u8]),
    Step(&'a Step),
}

/// A state with the rule that led to it, or a judgement with the rule that concludes it.
#[derive(Debug, Clone, Default)]
pub struct Step {
    /// The initial state has 0.
    pub number: u64,
    pub rule: &'static str,
    /// In the notation of the machine's text. Large terms and deep stacks are shortened, unless the trace is full.
    pub state: String,
    /// The height of the stack, or the judgement's depth in the derivation.
    pub frames: usize,
    /// The type that the stack expects, if the state is small enough to check.
    pub expects: Option<String>,
    /// The expression that the state stands for, if the stack is low.
    pub unravelling: Option<String>,
    /// In a full trace: the name and the stack of the continuation that this step seized.
    pub seized: Option<(String, String)>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Report {
    pub ending: Ending,
    /// Where the exception was raised, the run stopped, or the refused construct stands.
    pub place: Option<TextRange>,
    pub steps: u64,
    /// The greatest height of the stack.
    pub frames: usize,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Ending {
    /// With the value of the final expression, if the program has one.
    Returned(Option<String>),
    Uncaught(String),
    Stopped(Stop),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Stop {
    /// The program called `OS.Process.exit`, with success or not.
    Exit(bool),
    OutOfSteps,
    Limit(&'static str),
    /// The program has continuations and the machine has none, for this reason.
    Refused(&'static str),
    /// The listener asked for it.
    Interrupted,
    /// No rule applies. This happens to no well-typed program.
    Stuck,
}

/// The result of a whole program.
pub(super) type Answer = Result<Value, Packet>;

pub(super) type Listener<'a> = &'a mut dyn FnMut(Event<'_>) -> ControlFlow<()>;

/// What a machine reports to.
pub(super) struct Driver<'a, 'p> {
    run: Run<'p>,
    pub(super) world: World,
    listener: Listener<'a>,
    recorder: Option<&'a mut Recorder<'p>>,
    steps: u64,
    frames: usize,
    rows: u64,
}

impl<'a> Run<'a> {
    /// Without a bound or a trace.
    pub fn new(program: &'a Compiled, machine: Machine) -> Run<'a> {
        Run { program, machine, steps: None, trace: Trace::Off, is_full: false, is_by_name: false, outside: None }
    }

    /// Runs to the end, and returns what the program printed.
    pub fn finish(self) -> (Vec<u8>, Report) {
        let mut output = Vec::new();
        let report = self.listen(&mut |event| {
            if let Event::Print(text) = event {
                output.extend_from_slice(text);
            }
            ControlFlow::Continue(())
        });
        (output, report)
    }

    pub fn listen(self, listener: &mut dyn FnMut(Event<'_>) -> ControlFlow<()>) -> Report {
        self.start(listener, None)
    }

    /// Keeps every step, so give it a bound.
    pub fn record(self) -> (Recording, Report) {
        let mut recorder = Recorder::new(self.program, self.machine);
        let report = self.start(&mut |_| ControlFlow::Continue(()), Some(&mut recorder));
        (recorder.finish(), report)
    }

    fn start(self, listener: Listener<'_>, recorder: Option<&mut Recorder<'a>>) -> Report {
        let program = import(self.program, Purpose::Run);
        let program = if self.is_by_name { by_name::program(&program) } else { program };
        if let Some((reason, place)) = self.machine.objection().zip(first_continuation(&program)) {
            return Report { ending: Ending::Stopped(Stop::Refused(reason)), place, steps: 0, frames: 0 };
        }
        let mut world = World::new(program.built_in.clone());
        (world.is_by_name, world.successors) = (self.is_by_name, successors(self.program));
        world.outside = self.outside;
        let start = load(&program, &mut world);
        self.evaluate(start, world, program.result.is_some(), listener, recorder)
    }

    pub(super) fn evaluate(
        self,
        (term, env): (Term, Env),
        world: World,
        has_result: bool,
        listener: Listener<'_>,
        recorder: Option<&mut Recorder<'a>>,
    ) -> Report {
        let rows = u64::from(self.machine == Machine::Natural);
        let mut driver = Driver { run: self, world, listener, recorder, steps: 0, frames: 0, rows };
        let machine = match self.machine {
            Machine::ControlStack => control_stack::run,
            Machine::HandlerStack => handler_stack::run,
            Machine::Natural => natural::run,
            Machine::StackFree => stack_free::run,
            Machine::Structural => structural::run,
        };
        let answer = machine(term, env, &mut driver);
        let (ending, place) = match driver.flush().and(answer) {
            Ok(Ok(value)) => (Ending::Returned(has_result.then(|| value.show())), None),
            Ok(Err(packet)) => (Ending::Uncaught(packet.exception.show()), packet.raised_at),
            Err(stop) => (Ending::Stopped(stop), driver.world.place),
        };
        Report { ending, place, steps: driver.steps, frames: driver.frames }
    }
}

/// The `s` of each `datatype nat = z | s of nat`, however it is spelt.
fn successors(Compiled { tree, .. }: &Compiled) -> FxHashSet<ConId> {
    let successor = |(definition, own): (&Definition, TyConId)| {
        let Definition::Datatype(constructors) = definition else { return None };
        let &[zero, next] = &constructors[..] else { return None };
        let (zero, next) = if tree[zero].argument.is_none() { (zero, next) } else { (next, zero) };
        let is_own = matches!(tree[tree[next].argument?].kind, AnnotationKind::Constructor(name, _) if name == own);
        (is_own && tree[zero].argument.is_none()).then_some(next)
    };
    tree.type_constructors.iter().map(|it| &it.definition).zip((0..).map(TyConId)).filter_map(successor).collect()
}

/// Makes the declarations before the first that computes anything, and returns the rest of the program.
pub(super) fn load(program: &Program, world: &mut World) -> (Term, Env) {
    let mut env = Env::default();
    let mut declarations = program.prelude.iter().chain(&program.declarations).enumerate().peekable();
    while let Some(&(index, declaration)) = declarations.peek() {
        env = match declaration {
            Declaration::Val(pattern, bound, _) => {
                let value = (index < program.prelude.len() && bound.is_value).then(|| world.value(bound, &env).ok());
                match value.flatten().and_then(|value| env.clone().bind(pattern, &value)) {
                    Some(env) => env,
                    None => break,
                }
            }
            other => world.declare(other, env),
        };
        declarations.next();
    }
    let rest: Vec<Declaration> = declarations.map(|(_, declaration)| declaration.clone()).collect();
    (within(rest, program.result.clone().unwrap_or_else(Term::unit)), env)
}

/// Where the user's text first seizes or throws to a continuation, or names a prelude function that does.
pub(super) fn first_continuation(program: &Program) -> Option<Option<TextRange>> {
    let mut tainted = FxHashSet::default();
    let is_use = |term: &Term, tainted: &FxHashSet<_>| match &term.form {
        Form::Variable(name) => tainted.contains(name),
        form => matches!(form, Form::Letcc(..) | Form::Throw),
    };
    for declaration in &program.prelude {
        if declaration.clone().around(Term::unit()).descendants().any(|term| is_use(term, &tainted)) {
            tainted.extend(declaration.variables());
        }
    }
    let whole = program.term();
    let uses = whole.descendants().filter(|term| is_use(term, &tainted));
    uses.map(|term| term.origin).min_by_key(|origin| origin.map(TextRange::start))
}

impl Driver<'_, '_> {
    pub(super) fn is_tracing(&self) -> bool {
        self.run.trace != Trace::Off || self.recorder.is_some()
    }

    /// Asks leave to take a step from a state with this many frames.
    pub(super) fn tick(&mut self, frames: usize) -> Result<(), Stop> {
        if !self.world.printed.is_empty() {
            self.flush()?;
        }
        self.frames = self.frames.max(frames);
        if Some(self.steps) == self.run.steps {
            return Err(Stop::OutOfSteps);
        }
        self.steps += 1;
        if frames > MOST_FRAMES { Err(Stop::Limit("the stack has more than 10,000,000 frames")) } else { Ok(()) }
    }

    /// Adds a row to the trace, if there is one.
    pub(super) fn record(&mut self, rule: &'static str, state: &dyn Describe) -> Result<(), Stop> {
        if !self.is_tracing() {
            return Ok(());
        }
        let (number, seized) = (self.rows, self.world.seized.take());
        self.rows += 1;
        if let Some(recorder) = &mut self.recorder {
            recorder.print(&std::mem::take(&mut self.world.printed));
            recorder.add(number, rule, state, seized.as_deref(), &self.world);
            return Ok(());
        }
        let extent = if self.run.is_full { Extent::Whole } else { Extent::Short };
        let notation = if self.run.machine == Machine::HandlerStack { NOTES } else { HARPER }.at(extent);
        let seized = seized.filter(|_| self.run.is_full).map(|it| (it.name(), notation.stack(&it.control)));
        let mut step = Step { number, rule, seized, ..state.row(extent) };
        if self.run.trace == Trace::Annotated {
            state.annotate(&mut step, self.run.program, extent);
        }
        self.tell(Event::Step(&step))?;
        self.flush()
    }

    fn flush(&mut self) -> Result<(), Stop> {
        let printed = std::mem::take(&mut self.world.printed);
        self.recorder.iter_mut().for_each(|recorder| recorder.print(&printed));
        if printed.is_empty() { Ok(()) } else { self.tell(Event::Print(&printed)) }
    }

    fn tell(&mut self, event: Event<'_>) -> Result<(), Stop> {
        (self.listener)(event).continue_value().ok_or(Stop::Interrupted)
    }
}
