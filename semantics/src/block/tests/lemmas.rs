//! Definition 4.1, lemmas 4.2 to 4.4 and continuation removal, on the constructs of generated programs.
//!
//! Environments come from real runs. States are those of the runs, or random. A sampled continuation changes a
//! variable and leaves its own mark in the state, so the final state tells which continuation was applied to what.

use std::collections::{BTreeMap, HashSet};

use fastrand::Rng;
use jumpscope_analysis::Verdict;
use jumpscope_analysis::block::Dialect;
use jumpscope_analysis::block::clauses::{Definition, Tag};
use jumpscope_analysis::block::tree::{Form, StmtId, Symbol, Tree, Value};

use super::{STEPS, Subject, generated};
use crate::block::Stop;
use crate::block::code::Code;
use crate::block::machine::{Machine, Observer};
use crate::block::meaning::{Change, Closure, Environment, Function, Key, Meaning};
use crate::block::phrase::Text;
use crate::block::state::State;

/// The first environment and state with which each construct is entered.
#[derive(Default)]
struct Entries(BTreeMap<StmtId, (Environment, State)>);

impl Observer for Entries {
    fn enter(
        &mut self,
        construct: StmtId,
        _: Option<u64>,
        _: Option<&Function>,
        e: &Environment,
        s: &State,
    ) -> Result<(), Stop> {
        self.0.entry(construct).or_insert_with(|| (e.clone(), s.clone()));
        Ok(())
    }
}

/// A state with the value of every name, then the mark.
type Table = Vec<Option<Value>>;

struct Sample<'a> {
    subject: &'a Subject,
    code: &'a Code,
    construct: StmtId,
    verdict: Verdict,
    e: Environment,
    s: State,
}

fn for_each_sample(mut check: impl FnMut(&Sample<'_>, &mut Rng)) {
    let mut random = Rng::with_seed(1977);
    for subject in generated(3) {
        let code = Code::new(&Definition::of(subject.program.variant()));
        let (tree, verdicts, mut entries) = (subject.tree(), subject.verdicts(), Entries::default());
        let initial =
            tree.state.iter().fold(State::default(), |state, (name, value)| state.with(name.symbol, Some(*value)));
        let text = Text::new(tree);
        let _ = Machine::new(&code, &text, Some(STEPS), &mut entries).ms(
            tree.root(),
            Function::Nullc,
            Environment::default(),
            initial,
        );
        for (construct, (e, s)) in entries.0 {
            let scramble = |state: State, name| state.with(name, s.get(name).map(|_| Value::Integer(random.i64(0..4))));
            for s in [symbols(tree).fold(s.clone(), scramble), s] {
                let verdict = verdicts[&construct].verdict;
                check(&Sample { subject: &subject, code: &code, construct, verdict, e: e.clone(), s }, &mut random);
            }
        }
    }
}

fn symbols(tree: &Tree) -> impl Iterator<Item = Symbol> + use<> {
    (0..tree.symbol_count() as u32).map(Symbol)
}

/// `λs. s[name ← value][mark ← which]`.
#[derive(Clone, Copy)]
struct Continuation {
    name: Symbol,
    value: i64,
    which: i64,
}

impl Continuation {
    fn function(self, tree: &Tree) -> Function {
        let set = |name, value, next| {
            Closure::Rest { block: tree.root(), name, old: Some(Value::Integer(value)), next }.into()
        };
        set(self.name, self.value, set(Symbol(tree.symbol_count() as u32), self.which, Function::Nullc))
    }

    fn apply(self, mut table: Table) -> Table {
        table[self.name.0 as usize] = Some(Value::Integer(self.value));
        *table.last_mut().unwrap() = Some(Value::Integer(self.which));
        table
    }
}

impl Sample<'_> {
    fn continuation(&self, which: i64, random: &mut Rng) -> Continuation {
        Continuation {
            name: Symbol(random.u32(..self.subject.tree().symbol_count() as u32)),
            value: random.i64(100..200),
            which,
        }
    }

    /// `Ms construct c e s`, or what stopped it.
    fn ms(&self, c: Function, e: Environment) -> Result<Table, Stop> {
        let tree = self.subject.tree();
        let state =
            Machine::new(self.code, &Text::new(tree), Some(STEPS), &mut ()).ms(self.construct, c, e, self.s.clone())?;
        Ok((0..=tree.symbol_count() as u32).map(|index| state.get(Symbol(index))).collect())
    }

    /// Definition 4.1.3, for one continuation.
    fn satisfies_the_equation(&self, e: &Environment, random: &mut Rng) -> bool {
        let c = self.continuation(-1, random);
        let hidden = self.ms(Function::Nullc, e.clone().changed(Change::Hide));
        self.ms(c.function(self.subject.tree()), e.clone()) == hidden.map(|state| c.apply(state))
    }

    /// The statements in its text, and if `through_calls` in that of the procedures it calls, that name a block outside.
    fn outward(&self, through_calls: bool) -> Vec<&Form> {
        let tree = self.subject.tree();
        let (mut pending, mut seen, mut found) = (vec![self.construct], HashSet::new(), Vec::new());
        while let Some(root) = pending.pop() {
            for statement in tree.statements.iter().filter(|it| tree[root].range.contains_range(it.range)) {
                let (Form::Escape(name) | Form::Call { callee: name, .. }) = statement.form else { continue };
                let is_its_body = |id: &StmtId| matches!(tree[*id].form, Form::ProcBody { name: it, .. } | Form::EscBody { name: it, .. } if it.binding == name.binding);
                let body = tree.ids().find(is_its_body).unwrap();
                if !tree[root].range.contains_range(tree[body].form.name().unwrap().range) {
                    found.push(&statement.form);
                    let is_followed = through_calls && matches!(statement.form, Form::Call { .. }) && seen.insert(body);
                    pending.extend(is_followed.then_some(body));
                }
            }
        }
        found
    }

    /// Definition 4.1.4's `ef`, for the escapes that the construct names.
    fn with_escapes(&self, mut f: impl FnMut(Symbol) -> Function) -> Environment {
        let names = self
            .outward(false)
            .into_iter()
            .filter_map(|form| if let Form::Escape(name) = form { Some(name.symbol) } else { None });
        names.fold(self.e.clone(), |e, name| {
            e.changed(Change::Substitute(Key { name, is_way_back: false }, Meaning::Tagged(Tag::Esc, f(name))))
        })
    }
}

#[test]
fn what_is_called_abortion_free_satisfies_definition_4_1() {
    let mut checked = 0;
    for_each_sample(|sample, random| {
        if sample.verdict == Verdict::AbortionFree {
            assert!(
                sample.satisfies_the_equation(&sample.e, random),
                "{:?} in {}",
                sample.construct,
                sample.subject.text
            );
            checked += 1;
        }
    });
    assert!(checked >= 1000, "{checked}");
}

#[test]
fn continuation_removal() {
    let mut jump_free = 0;
    for_each_sample(|sample, random| {
        let through_calls = sample.subject.program.variant().dialect == Dialect::Unrestricted;
        if !sample.outward(through_calls).iter().any(|form| matches!(form, Form::Escape(_))) {
            assert_eq!(sample.verdict, Verdict::AbortionFree, "{:?} in {}", sample.construct, sample.subject.text);
            assert!(sample.satisfies_the_equation(&sample.e, random));
            jump_free += 1;
        }
    });
    assert!(jump_free >= 1000, "{jump_free}");
}

#[test]
fn lemmas_4_2_to_4_4() {
    let (mut terminated, mut aborted) = (0, 0);
    for_each_sample(|sample, random| {
        let (tree, context) = (sample.subject.tree(), format!("{:?} in {}", sample.construct, sample.subject.text));
        // In section 8 a procedure holds the escape continuations of its declaration, out of the reach of `ef`.
        let calls_outwards = sample.outward(false).iter().any(|form| matches!(form, Form::Call { .. }));
        if calls_outwards && sample.subject.program.variant().dialect == Dialect::Unrestricted {
            return;
        }
        // 4.2 b and d: the state in which control leaves is the final state under null continuations.
        let leaving = match sample.ms(Function::Nullc, sample.with_escapes(|_| Function::Nullc)) {
            Err(Stop::OutOfSteps(_)) => return,
            ending => ending.unwrap(),
        };
        let mut exits = HashSet::new();
        for _ in 0..2 {
            let c = sample.continuation(-1, random);
            let f: Vec<Continuation> = symbols(tree).map(|name| sample.continuation(name.0.into(), random)).collect();
            let found =
                sample.ms(c.function(tree), sample.with_escapes(|name| f[name.0 as usize].function(tree))).unwrap();
            // 4.2 a and c, and 4.4: exactly one of the continuations is applied, and to that state.
            let applied: Vec<_> = f.iter().chain([&c]).filter(|it| it.apply(leaving.clone()) == found).collect();
            assert_eq!(applied.len(), 1, "{context}");
            exits.insert(applied[0].which);
        }
        assert_eq!(exits.len(), 1, "the way out depends on the continuations: {context}");
        // 4.3: the equation of abortion-free constructs holds exactly where the construct terminates.
        let terminates = exits.contains(&-1);
        assert_eq!(
            sample.satisfies_the_equation(&sample.with_escapes(|_| Function::Nullc), random),
            terminates,
            "{context}"
        );
        assert!(terminates || sample.verdict == Verdict::PotentiallyAborted, "{context}");
        *if terminates { &mut terminated } else { &mut aborted } += 1;
    });
    assert!(terminated >= 1000 && aborted >= 100, "{terminated}, {aborted}");
}
