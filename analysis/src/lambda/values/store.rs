//! What instances tell each other. An address only grows, and its readers are then evaluated again.

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::survey::Binder;
use super::token::{Age, Caller, Made, Opaque, Site, Token};
use super::value::{Head, Role, Value};
use super::{Activation, InstanceId, Solver};
use crate::lambda::VarId;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Address {
    Global(Binder),
    Input(InstanceId, usize),
    Result(InstanceId),
    Escapes(InstanceId),
    Contents(Made),
    /// Holds nothing: it wakes its readers when one more cell of this site is written to.
    Cells(Site),
    // The rest are flags.
    /// Control can come back into the instance after it has ended.
    Resumed(InstanceId),
    /// Arithmetic in the instance, or in what it calls, can raise `Overflow`.
    Overflows(InstanceId),
    /// Code that is not known can get at the cell or continuation.
    Exposed(Made),
    /// A continuation of this `letcc` is thrown to after the `letcc` has ended.
    Reentered(VarId),
    /// Or even after the activation that holds it has.
    Outlives(VarId),
}

#[derive(Default)]
struct Slot {
    value: Value,
    readers: SmallVec<[InstanceId; 2]>,
}

#[derive(Default)]
pub(super) struct Store {
    slots: FxHashMap<Address, Slot>,
    cells: FxHashMap<Site, IndexSet<Made>>,
    pub(super) holds_parameters: bool,
}

impl Solver<'_> {
    pub(super) fn write(&mut self, address: Address, value: Value) {
        if value.is_empty() {
            return;
        }
        let slot = self.store.slots.entry(address).or_default();
        let grown = self.values.union([slot.value, value]);
        if std::mem::replace(&mut slot.value, grown) != grown {
            self.wake(address);
        }
    }

    fn wake(&mut self, address: Address) {
        for reader in self.store.slots.get_mut(&address).into_iter().flat_map(|slot| slot.readers.drain(..)) {
            self.queue.extend(self.instances[reader.0 as usize].rank.map(|rank| (rank, reader)));
        }
    }
}

impl Activation<'_, '_> {
    pub(super) fn read(&mut self, address: Address) -> Value {
        let slot = self.solver.store.slots.entry(address).or_default();
        if slot.readers.last() != Some(&self.id) {
            slot.readers.push(self.id);
        }
        slot.value
    }

    pub(super) fn flag(&mut self, address: Address) -> bool {
        !self.read(address).is_empty()
    }

    pub(super) fn raise_flag(&mut self, address: Address) {
        let any = self.values().one(Head::Tuple, &[]);
        self.solver.write(address, any);
    }

    /// What a cell holds, or what is thrown to a continuation.
    pub(super) fn contents(&mut self, cell: Made) -> Value {
        let (own, is_known) = (self.read(Address::Contents(cell.home())), cell.age.is_unique());
        let (mut all, mut strange) = if is_known { (vec![own], Vec::new()) } else { (Vec::new(), vec![own]) };
        // What unknown code writes is what the real calls write to the cells that this one stands for.
        if self.flag(Address::Exposed(cell.home())) {
            self.read(Address::Cells(cell.site));
            let call = |made: Made| match made.maker.caller {
                Caller::At(call) | Caller::OnceAt(call) => Some(call),
                Caller::General | Caller::Any => None,
            };
            let family = self.solver.store.cells.get(&cell.site).cloned().unwrap_or_default();
            self.values().spend(family.len());
            for other in family.into_iter().filter(|&other| other != cell.home()) {
                if call(cell).zip(call(other)).is_none_or(|(this, that)| this == that) {
                    strange.push(self.read(Address::Contents(other)));
                }
            }
        }
        let strange = self.values().union(strange);
        all.push(self.values().substitute(strange, &|token| [token.aged(|_| false)].into()));
        self.values().union(all)
    }

    /// What any of the cells that a value may be holds.
    pub(super) fn load(&mut self, cells: Value) -> Value {
        let mut all = Vec::new();
        for entry in self.values().entries(cells).iter() {
            match entry.head {
                Head::Named(Role::Cell, Token::Made(cell)) => all.push(self.contents(cell)),
                Head::Named(Role::Opaque, token) => all.push(self.values().named(Role::Opaque, token)),
                _ => {}
            }
        }
        self.values().union(all)
    }

    pub(super) fn assign(&mut self, cells: Value, value: Value) {
        for entry in self.values().entries(cells).iter() {
            match entry.head {
                Head::Named(Role::Cell, Token::Made(cell)) => self.put(cell, value),
                Head::Named(Role::Opaque, token) => _ = self.hand_over(value, token),
                _ => {}
            }
        }
    }

    /// A token stays fresh only in a cell of the same activation.
    pub(super) fn put(&mut self, cell: Made, value: Value) {
        if value.is_empty() {
            return;
        }
        let is_kept = |made: Made| cell.is_own(made.maker) && made.age == Age::Fresh;
        let stored = self.values().substitute(value, &|token| match token {
            Token::Opaque(Opaque::AnyParameter) if cell.age == Age::Only => SmallVec::new(),
            _ => [token.aged(is_kept)].into(),
        });
        let tokens = self.values().relative_tokens(stored);
        self.solver.store.holds_parameters |= tokens.iter().any(|(role, _)| *role == Role::Opaque);
        self.solver.write(Address::Contents(cell.home()), stored);
        if self.solver.store.cells.entry(cell.site).or_default().insert(cell.home()) {
            self.solver.wake(Address::Cells(cell.site));
        }
    }

    /// Gives a value to code that is not known, and returns what comes of that.
    pub(super) fn hand_over(&mut self, value: Value, to: Token) -> Value {
        let anything = self.values().named(Role::Opaque, to);
        self.expose(value, anything);
        anything
    }

    /// Lets code that is not known get at the cells and continuations in a value, and write `written` to them.
    pub(super) fn expose(&mut self, value: Value, written: Value) {
        let (mut pending, mut seen) = (vec![value], FxHashSet::default());
        while let Some(value) = pending.pop() {
            for (role, token) in self.values().relative_tokens(value) {
                if let (Role::Cell | Role::Continuation, Token::Made(cell)) = (role, token)
                    && cell.age != Age::Only
                    && seen.insert(cell.home())
                {
                    self.raise_flag(Address::Exposed(cell.home()));
                    self.put(cell, written);
                    pending.push(self.read(Address::Contents(cell.home())));
                }
            }
        }
    }
}
