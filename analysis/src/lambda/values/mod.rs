//! Finds what each call can call, and which exception or continuation each `raise` and `throw` can send.
//!
//! This is an abstract interpretation of the whole program. Every function has a general instance, whose arguments
//! are opaque, and one more for each set of arguments that it is called with, up to a budget. Each instance becomes a
//! body of the flow form. Whether a construct is reached, and what leaves it, is for the engine to decide.

mod calls;
mod expressions;
mod matching;
mod store;
mod survey;
mod token;
mod value;

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use self::store::{Address, Store};
use self::survey::{Binder, Survey};
pub(super) use self::token::Opaque;
use self::token::{Age, Caller, Class, Made, Site, Token};
use self::value::{Entry, Head, Role, Value, Values};
use super::coverage::Coverage;
use super::guards::guarded_calls;
use super::{Compiled, ConId, ExprId, FunId, PatId, Tree, VarId};
use crate::program::Match;

/// The steps that the analysis may take: this many, and some more for each expression.
const FUEL: usize = 1_000_000;
const POOLED_FUEL: usize = 5_000_000;
pub(super) const FUEL_PER_NODE: usize = 300;
/// The expressions that all instances for known arguments may have together, likewise.
const ROOM: usize = 100_000;
const ROOM_PER_NODE: usize = 20;
/// A new instance is evaluated at once unless the evaluations under way are nested deeper than this.
const MAX_EAGER_DEPTH: usize = 100;

/// The top level is 0, and the general instance of each function follows in order.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct InstanceId(pub(super) u32);

impl InstanceId {
    pub(super) fn general(function: Option<FunId>) -> InstanceId {
        InstanceId(function.map_or(0, |function| function.0 + 1))
    }
}

/// One thing that an application, a `raise` or a `throw` can do.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Effect {
    Returns,
    /// With what [`Opaque::AnyParameter`] stands for in that instance.
    Calls(InstanceId, Vec<Opaque>),
    /// A primitive returns, or raises this.
    MayFail(ConId),
    CallsOpaque(Opaque),
    Raises(ConId),
    RaisesOpaque(Opaque),
    /// What the handler with this pattern received.
    Reraises(PatId, Option<ConId>),
    Throws(VarId),
    ThrowsOpaque(Opaque),
}

/// What is known of one instance.
#[derive(Debug, Default)]
pub(super) struct Facts {
    pub(super) function: Option<FunId>,
    pub(super) effects: FxHashMap<ExprId, Vec<Effect>>,
    /// By its pattern: whether a handler takes the exceptions of the declaration that it names.
    pub(super) handlers: FxHashMap<PatId, Match>,
    /// The handlers that may get an `Overflow`, which is followed no further than that.
    pub(super) overflow_handlers: FxHashSet<PatId>,
    pub(super) letccs: FxHashMap<VarId, Letcc>,
    /// The throws that reach the end of the body, yet go to a point within this activation.
    pub(super) inner_throws: Vec<VarId>,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Letcc {
    /// Whether every throw by its name that leaves its body goes to this very continuation.
    pub(super) takes_all: bool,
    /// Whether control can come to it from outside its body.
    pub(super) is_reentered: bool,
}

pub(super) struct Analysis {
    /// If the fuel ran out, only the general instances, with nothing known of them.
    pub(super) instances: Vec<Facts>,
    pub(super) is_exhausted: bool,
    /// The expressions with handlers or a cleanup that some throw passes.
    pub(super) thrown_through: FxHashSet<ExprId>,
    /// Whether a parameter is stored anywhere, and so may turn up outside its function.
    pub(super) stores_parameters: bool,
    owners: Vec<Option<FunId>>,
}

impl Analysis {
    /// If telling closures and calls apart takes too long, it starts again and pools those of each function.
    pub(super) fn new(program: &Compiled, coverage: &Coverage) -> Analysis {
        let more = FUEL_PER_NODE * program.tree.exprs.len();
        let precise = Analysis::attempt(program, coverage, FUEL + more, false);
        if precise.is_exhausted { Analysis::attempt(program, coverage, POOLED_FUEL + more, true) } else { precise }
    }

    pub(super) fn attempt(program: &Compiled, coverage: &Coverage, mut fuel: usize, is_pooled: bool) -> Analysis {
        let tree = &program.tree;
        let room = if is_pooled { 0 } else { ROOM + ROOM_PER_NODE * tree.exprs.len() };
        let survey = Survey::new(program, &mut fuel);
        let mut solver = Solver {
            program,
            coverage,
            survey,
            guarded: guarded_calls(tree),
            is_pooled,
            values: Values::new(fuel),
            store: Store::default(),
            instances: Vec::new(),
            calls: calls::Calls::with_room(room),
            queue: BTreeMap::new(),
            started: 0,
            depth: 0,
            thrown_through: FxHashSet::default(),
        };
        let functions = || [None].into_iter().chain((0..tree.functions.len() as u32).map(|id| Some(FunId(id))));
        functions().for_each(|function| _ = solver.add(Class { function, caller: Caller::General }, None));
        solver.start(InstanceId::general(None));
        let is_exhausted = solver.values.fuel == 0;
        let instances = match is_exhausted {
            true => functions().map(|function| Facts { function, ..Facts::default() }).collect(),
            false => solver.instances.into_iter().map(|instance| instance.facts).collect(),
        };
        let (thrown_through, stores_parameters) = (solver.thrown_through, solver.store.holds_parameters || is_pooled);
        Analysis { instances, is_exhausted, thrown_through, stores_parameters, owners: solver.survey.owners }
    }

    /// See [`is_foreign`].
    pub(super) fn is_foreign(&self, tree: &Tree, parameter: VarId, function: Option<FunId>) -> bool {
        is_foreign(tree, self.owners[parameter.index()], function)
    }
}

/// Whether a parameter of `owner` means nothing in `function`. It gets there only through a cell, to which the real
/// calls of its owner write the real arguments too.
fn is_foreign(tree: &Tree, owner: Option<FunId>, function: Option<FunId>) -> bool {
    let text = |function: Option<FunId>| tree[function?].origin;
    !text(owner).zip(text(function)).is_some_and(|(outer, inner)| outer.contains_range(inner))
}

struct Instance {
    class: Class,
    /// What it captured, then its arguments. `None` if they are the union of many, which the store holds.
    inputs: Option<Vec<Value>>,
    /// Whether it has cells of its own, as opposed to those of its class.
    has_own_cells: bool,
    /// Its place in the order in which instances were started.
    rank: Option<u32>,
    facts: Facts,
}

struct Solver<'a> {
    program: &'a Compiled,
    coverage: &'a Coverage,
    survey: Survey<'a>,
    guarded: FxHashSet<ExprId>,
    /// Whether closures hold nothing, and all that they would hold goes to one instance of their function.
    is_pooled: bool,
    values: Values,
    store: Store,
    instances: Vec<Instance>,
    calls: calls::Calls,
    /// By rank. The latest goes first, so that a caller waits until its callees have settled.
    queue: BTreeMap<u32, InstanceId>,
    started: u32,
    depth: usize,
    thrown_through: FxHashSet<ExprId>,
}

impl Solver<'_> {
    fn add(&mut self, class: Class, inputs: Option<Vec<Value>>) -> InstanceId {
        let facts = Facts { function: class.function, ..Facts::default() };
        self.instances.push(Instance { class, inputs, has_own_cells: false, rank: None, facts });
        InstanceId(self.instances.len() as u32 - 1)
    }

    fn start(&mut self, id: InstanceId) {
        let (instance, rank) = (&mut self.instances[id.0 as usize], self.started);
        if instance.rank.is_some() {
            return;
        }
        (instance.rank, self.started) = (Some(rank), rank + 1);
        self.queue.insert(rank, id);
        while self.depth <= MAX_EAGER_DEPTH
            && self.values.fuel > 0
            && let Some(latest) = self.queue.last_entry().filter(|latest| *latest.key() >= rank)
        {
            let id = latest.remove();
            self.instances[id.0 as usize].facts = Activation::new(self, id).run();
        }
    }
}

/// One evaluation of one instance.
struct Activation<'s, 'a> {
    solver: &'s mut Solver<'a>,
    tree: &'a Tree,
    id: InstanceId,
    class: Class,
    env: FxHashMap<Binder, Value>,
    /// The packets, continuations and opaque values that have left the innermost guarded expression so far.
    escapes: Vec<Value>,
    /// For each variable that names what a handler received: the handler's pattern, and that value.
    received: FxHashMap<VarId, (PatId, Value)>,
    /// Whether what is evaluated now may be evaluated again in the same activation.
    repeats: bool,
    /// Whether control can come back into the activation after it has ended.
    is_resumed: bool,
    loops: usize,
    /// How many operations so far can raise `Overflow`.
    overflows: usize,
    /// The top level's exceptions whose declarations come after a point that is re-entered, in order.
    doubtful: Vec<ConId>,
    facts: Facts,
}

impl<'s, 'a> Activation<'s, 'a> {
    fn new(solver: &'s mut Solver<'a>, id: InstanceId) -> Self {
        let (tree, class) = (&solver.program.tree, solver.instances[id.0 as usize].class);
        let (env, escapes, received, doubtful, repeats, is_resumed, loops, overflows) = Default::default();
        let facts = Facts { function: class.function, ..Facts::default() };
        Activation {
            solver,
            tree,
            id,
            class,
            env,
            escapes,
            received,
            repeats,
            is_resumed,
            loops,
            overflows,
            doubtful,
            facts,
        }
    }

    fn values(&mut self) -> &mut Values {
        &mut self.solver.values
    }

    fn is_general(&self) -> bool {
        self.class.caller == Caller::General
    }

    fn run(mut self) -> Facts {
        match self.class.function {
            Some(function) => self.function(function),
            None => self.top_level(),
        }
        self.facts.inner_throws.sort_unstable();
        self.facts.inner_throws.dedup();
        self.facts
    }

    fn top_level(&mut self) {
        for &decl in self.tree.prelude.iter().chain(&self.tree.top_level) {
            self.declaration(decl);
            self.end_top_level_step();
        }
        self.tree.result.into_iter().for_each(|result| _ = self.evaluate(result));
        self.end_top_level_step();
    }

    /// A throw that gets this far goes back to an earlier point, and the declarations since then are made again.
    fn end_top_level_step(&mut self) {
        let escapes = self.take_escapes();
        for (variable, _) in self.solver.values.entries(escapes).iter().filter_map(thrown_to) {
            self.facts.inner_throws.push(variable);
            self.raise_flag(Address::Reentered(variable));
            self.raise_flag(Address::Outlives(variable));
            let start = |origin: super::Origin| origin.map(|range| range.start());
            let first =
                self.doubtful.partition_point(|&it| start(self.tree[it].origin) < start(self.tree[variable].origin));
            for exception in self.doubtful.split_off(first) {
                let made = Made { site: Site::Exception(exception), maker: Class::TOP, instance: None, age: Age::Old };
                let another = self.values().named(Role::Tag, Token::Made(made));
                self.solver.write(Address::Global(Binder::Exception(exception)), another);
            }
        }
    }

    fn function(&mut self, id: FunId) {
        let (function, captures) = (&self.tree[id], self.solver.survey.functions[id.index()].captures.clone());
        let inputs = self.solver.instances[self.id.0 as usize].inputs.clone().unwrap_or_else(|| {
            (0..captures.len() + function.arity())
                .map(|position| self.read(Address::Input(self.id, position)))
                .collect()
        });
        self.values().spend(inputs.len());
        self.env.extend(captures.iter().copied().zip(inputs.iter().copied()));
        let (mut arguments, mut results) = (inputs[captures.len()..].to_vec(), Vec::new());
        for clause in &function.clauses {
            for (&pattern, argument) in clause.patterns.iter().zip(&mut arguments) {
                match function.arity() {
                    _ if self.is_general() => self.bind_parameters(pattern),
                    1 => _ = self.narrow(pattern, argument),
                    _ => self.bind(pattern, *argument),
                }
            }
            results.push(self.evaluate(clause.body));
        }
        self.fail_unless_exhaustive(function.clauses.first().map(|clause| clause.patterns[0]));
        let (result, escapes) = (self.values().union(results), self.take_escapes());
        let escapes = self.keep_inner_throws(escapes);
        let class = self.class;
        for (address, value) in [(Address::Result(self.id), result), (Address::Escapes(self.id), escapes)] {
            if self.is_general() {
                self.expose(value, Value::EMPTY);
            }
            let aged = self.values().substitute(value, &|token| [token.aged(|made| !made.is_own(class))].into());
            self.solver.write(address, aged);
        }
        if self.overflows > 0 {
            self.raise_flag(Address::Overflows(self.id));
        }
        if self.is_resumed {
            self.raise_flag(Address::Resumed(self.id));
        }
    }

    /// A throw to a continuation of this activation does not leave it, even after its `letcc` has ended.
    fn keep_inner_throws(&mut self, escapes: Value) -> Value {
        let (class, entries) = (self.class, self.values().entries(escapes));
        let is_inner = |entry: &Entry| thrown_to(entry).is_some_and(|(_, made)| made.is_own(class));
        let (inner, outer): (Vec<Entry>, Vec<Entry>) = entries.iter().cloned().partition(is_inner);
        let leaving: FxHashSet<VarId> = outer.iter().filter_map(thrown_to).map(|(variable, _)| variable).collect();
        for (variable, _) in inner.iter().filter_map(thrown_to) {
            self.raise_flag(Address::Reentered(variable));
            self.facts.inner_throws.extend((!leaving.contains(&variable)).then_some(variable));
        }
        self.values().of(outer)
    }

    fn take_escapes(&mut self) -> Value {
        self.solver.values.union(self.escapes.drain(..))
    }

    /// A new exception, continuation or cell.
    fn make(&self, site: Site) -> Made {
        let has_own = self.solver.instances[self.id.0 as usize].has_own_cells && !matches!(site, Site::Exception(_));
        let age = match self.repeats || self.loops > 0 {
            true => Age::Latest,
            false if self.class.runs_once() => Age::Only,
            false => Age::Fresh,
        };
        Made { site, maker: self.class, instance: has_own.then_some(self.id), age }
    }
}

/// The variable of the `letcc` that made a continuation.
fn thrown_to(entry: &Entry) -> Option<(VarId, Made)> {
    match entry.head {
        Head::Named(Role::Continuation, Token::Made(made @ Made { site: Site::Letcc(name), .. })) => Some((name, made)),
        _ => None,
    }
}
