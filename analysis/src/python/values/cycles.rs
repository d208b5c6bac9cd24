//! Remembers the value of each expression, and finds it for those that depend on themselves: through a loop, or a
//! container that feeds itself.
//!
//! Only the first expression of a cycle is evaluated again and again. Cycles inside it go one round further each
//! time, from where they stood, so nested loops cost their sum and not their product.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::{Atom, ContextId, Eval, Value};
use crate::python::bounds::ROUNDS;
use crate::python::index::{Code, ExprId};

type Key = (ContextId, ExprId);

#[derive(Clone, Copy)]
enum Progress {
    /// Not evaluated in this round.
    Fresh,
    /// Being evaluated at this depth, and whether something has asked for it meanwhile.
    Open {
        depth: u32,
        used: bool,
    },
    /// It rests on what is assumed for the open expression at this depth.
    Provisional(u32),
    Done,
}

struct Entry {
    progress: Progress,
    /// While it is open, what it has come to in earlier rounds if it needs itself.
    value: Value,
    needs_itself: bool,
}

#[derive(Default)]
struct Tables {
    positions: FxHashMap<Key, u32>,
    entries: Vec<Entry>,
}

thread_local! {
    /// Most evaluations are short, and would else spend their time growing tables.
    static SPARE: RefCell<Vec<Tables>> = const { RefCell::new(Vec::new()) };
}

/// Tables with more entries than this are not kept: emptying them would cost each later user.
const LARGEST_SPARE: usize = 256;

pub(super) struct Cycles {
    tables: Tables,
    provisional: Vec<u32>,
    /// The least depth of an open expression that the one at hand rests on.
    lowest: u32,
    has_grown: bool,
    is_last_round: bool,
}

impl Default for Cycles {
    fn default() -> Cycles {
        let tables = SPARE.with_borrow_mut(Vec::pop).unwrap_or_default();
        Cycles { tables, provisional: Vec::new(), lowest: u32::MAX, has_grown: false, is_last_round: false }
    }
}

impl Drop for Cycles {
    fn drop(&mut self) {
        if self.tables.entries.len() <= LARGEST_SPARE {
            self.tables.entries.clear();
            self.tables.positions.clear();
            SPARE.with_borrow_mut(|spare| spare.push(std::mem::take(&mut self.tables)));
        }
    }
}

impl Cycles {
    /// The value of an expression, or else its position for [`Eval::settle`].
    pub(super) fn known(&mut self, key: Key) -> Result<Value, u32> {
        let Tables { positions, entries } = &mut self.tables;
        let position = *positions.entry(key).or_insert_with(|| {
            entries.push(Entry { progress: Progress::Fresh, value: Value::default(), needs_itself: false });
            entries.len() as u32 - 1
        });
        let entry = &mut entries[position as usize];
        match &mut entry.progress {
            Progress::Fresh => return Err(position),
            Progress::Done => {}
            Progress::Provisional(depth) => self.lowest = self.lowest.min(*depth),
            Progress::Open { depth, used } => (*used, self.lowest) = (true, self.lowest.min(*depth)),
        }
        Ok(entry.value.clone())
    }
}

impl Eval<'_> {
    pub(super) fn settle(&mut self, key: Key, position: u32, code: &Code) -> Value {
        let (depth, start) = (self.depth, self.cycles.provisional.len());
        let (lowest, has_grown, is_last_round) = (self.cycles.lowest, self.cycles.has_grown, self.cycles.is_last_round);
        for round in 1.. {
            (self.cycles.lowest, self.cycles.has_grown) = (u32::MAX, false);
            self.one_round(key, position as usize, code);
            let cycles = &mut self.cycles;
            let entries = &mut cycles.tables.entries;
            if cycles.lowest < depth {
                // Whatever rested on this expression now rests on the one further out.
                cycles.provisional.push(position);
                for member in &cycles.provisional[start..] {
                    entries[*member as usize].progress = Progress::Provisional(cycles.lowest);
                }
                (cycles.lowest, cycles.has_grown) = (cycles.lowest.min(lowest), cycles.has_grown || has_grown);
                cycles.is_last_round = is_last_round;
                break;
            }
            let is_final = !cycles.has_grown || round > ROUNDS;
            for member in cycles.provisional.drain(start..) {
                entries[member as usize].progress = if is_final { Progress::Done } else { Progress::Fresh };
            }
            if is_final {
                entries[position as usize].progress = Progress::Done;
                (cycles.lowest, cycles.has_grown, cycles.is_last_round) = (lowest, has_grown, is_last_round);
                break;
            }
            cycles.is_last_round = round == ROUNDS;
        }
        self.cycles.tables.entries[position as usize].value.clone()
    }

    fn one_round(&mut self, key: Key, position: usize, code: &Code) {
        let (db, entry) = (self.db, &mut self.cycles.tables.entries[position]);
        entry.progress = Progress::Open { depth: self.depth, used: false };
        if !entry.needs_itself {
            entry.value = Value::default();
        } else if self.cycles.is_last_round {
            // Containers only grow deeper from here on; anything else might grow new methods.
            let is_data =
                |atom: &Atom| matches!(atom, Atom::Instance(_) | Atom::Tuple(_) | Atom::Constant(_) | Atom::Unseen);
            let may_grow = entry.value.iter().any(|atom| !is_data(atom) || db.has_source(*atom));
            entry.value.extend(may_grow.then_some(Atom::UNKNOWN));
        }
        let value = db.tidy(self.evaluate(key.0, code, key.1));
        let entry = &mut self.cycles.tables.entries[position];
        if !matches!(entry.progress, Progress::Open { used: true, .. }) {
            (entry.value, entry.needs_itself) = (value, false);
            return;
        }
        let grown = db.tidy(entry.value.clone().with(value));
        self.cycles.has_grown |= grown != entry.value;
        (entry.value, entry.needs_itself) = (grown, true);
    }
}
