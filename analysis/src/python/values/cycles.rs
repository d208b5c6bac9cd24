//! Remembers the value of each expression, and finds it for those that depend on themselves: through a loop, or a
//! container that feeds itself.
//!
//! Only the first expression of a cycle is evaluated again and again. Cycles inside it go one round further each
//! time, from where they stood, so nested loops cost their sum and not their product.

use rustc_hash::FxHashMap;

use super::{Atom, ContextId, Eval, Value};
use crate::python::bounds::ROUNDS;
use crate::python::index::{Code, ExprId};

type Key = (ContextId, ExprId);

enum Progress {
    /// Being evaluated at this depth, and whether something has asked for it meanwhile.
    Open {
        depth: u32,
        used: bool,
    },
    /// It rests on what is assumed for the open expression at this depth.
    Provisional(Value, u32),
    Done(Value),
}

pub(super) struct Cycles {
    progress: FxHashMap<Key, Progress>,
    /// What each expression that needs itself has come to so far.
    assumed: FxHashMap<Key, Value>,
    provisional: Vec<Key>,
    /// The least depth of an open expression that the one at hand rests on.
    lowest: u32,
    has_grown: bool,
    is_last_round: bool,
}

impl Default for Cycles {
    fn default() -> Cycles {
        let (progress, assumed, provisional) = Default::default();
        Cycles { progress, assumed, provisional, lowest: u32::MAX, has_grown: false, is_last_round: false }
    }
}

impl Cycles {
    pub(super) fn known(&mut self, key: Key) -> Option<Value> {
        let (value, depth) = match self.progress.get_mut(&key)? {
            Progress::Done(value) => return Some(value.clone()),
            Progress::Provisional(value, depth) => (value.clone(), *depth),
            Progress::Open { depth, used } => {
                *used = true;
                (self.assumed.get(&key).cloned().unwrap_or_default(), *depth)
            }
        };
        self.lowest = self.lowest.min(depth);
        Some(value)
    }
}

impl Eval<'_> {
    pub(super) fn settle(&mut self, key: Key, code: &Code) -> Value {
        let (depth, start) = (self.depth, self.cycles.provisional.len());
        let (lowest, has_grown, is_last_round) = (self.cycles.lowest, self.cycles.has_grown, self.cycles.is_last_round);
        for round in 1.. {
            (self.cycles.lowest, self.cycles.has_grown) = (u32::MAX, false);
            let value = self.one_round(key, code);
            let cycles = &mut self.cycles;
            if cycles.lowest < depth {
                // Whatever rested on this expression now rests on the one further out.
                for member in &cycles.provisional[start..] {
                    if let Some(Progress::Provisional(_, rests_on)) = cycles.progress.get_mut(member) {
                        *rests_on = cycles.lowest;
                    }
                }
                cycles.progress.insert(key, Progress::Provisional(value.clone(), cycles.lowest));
                cycles.provisional.push(key);
                (cycles.lowest, cycles.has_grown) = (cycles.lowest.min(lowest), cycles.has_grown || has_grown);
                cycles.is_last_round = is_last_round;
                return value;
            }
            let is_final = !cycles.has_grown || round > ROUNDS;
            for member in cycles.provisional.drain(start..) {
                if let (Some(Progress::Provisional(value, _)), true) = (cycles.progress.remove(&member), is_final) {
                    cycles.progress.insert(member, Progress::Done(value));
                }
            }
            if is_final {
                cycles.progress.insert(key, Progress::Done(value.clone()));
                (cycles.lowest, cycles.has_grown, cycles.is_last_round) = (lowest, has_grown, is_last_round);
                return value;
            }
            cycles.is_last_round = round == ROUNDS;
        }
        unreachable!("the rounds are bounded")
    }

    fn one_round(&mut self, key: Key, code: &Code) -> Value {
        let db = self.db;
        self.cycles.progress.insert(key, Progress::Open { depth: self.depth, used: false });
        if self.cycles.is_last_round
            && let Some(assumed) = self.cycles.assumed.get_mut(&key)
        {
            // Containers only grow deeper from here on; anything else might grow new methods.
            let is_data =
                |atom: &Atom| matches!(atom, Atom::Instance(_) | Atom::Tuple(_) | Atom::Constant(_) | Atom::Unseen);
            let may_grow = assumed.iter().any(|atom| !is_data(atom) || db.has_source(*atom));
            assumed.extend(may_grow.then_some(Atom::UNKNOWN));
        }
        let value = db.tidy(self.evaluate(key.0, code, key.1));
        if !matches!(self.cycles.progress.get(&key), Some(Progress::Open { used: true, .. })) {
            return value;
        }
        let assumed = self.cycles.assumed.entry(key).or_default();
        let grown = db.tidy(assumed.clone().with(value));
        self.cycles.has_grown |= grown != *assumed;
        assumed.clone_from(&grown);
        grown
    }
}
