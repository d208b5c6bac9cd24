//! Types under inference: unification with levels, generalisation, instantiation and their limits.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::lambda::overloads::ORDERED;
use crate::lambda::{TyConId, Type, TypeId};

/// The level of a variable that a declaration is polymorphic in.
const GENERIC: u32 = u32::MAX;
pub(super) const MAX_TYPE_SIZE: u32 = 100_000;
pub(super) const MAX_TYPE_DEPTH: u32 = 5_000;
/// Further down in two equal types, one may lose the abbreviation that it was written with.
const DEEPEST_ALIAS: u32 = 4;

#[derive(Debug, Clone)]
pub(super) enum Term {
    Link(TypeId),
    Variable(Unknown),
    Compound(Head, Vec<TypeId>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Head {
    Named(TyConId),
    Tuple,
    Function,
}

#[derive(Debug, Clone)]
pub(super) struct Unknown {
    pub(super) level: u32,
    pub(super) equality: bool,
    pub(super) demand: Demand,
}

#[derive(Debug, Clone)]
pub(super) enum Demand {
    Any,
    /// One of these, since it is an operand of `<` or of arithmetic. If nothing decides, it is `int`.
    Among(&'static [TyConId]),
    /// A tuple or a record of which only the parts with these labels are known, from `#n` or `...`.
    Parts(Vec<(Arc<str>, TypeId)>),
    /// The user wrote it, so it stands for any type at all.
    Rigid(String),
}

/// Why two types do not unify.
#[derive(Debug, Clone, Copy)]
pub(super) enum Clash {
    Different,
    Circular,
    NoEquality(TypeId),
    NoOrder(TypeId),
    TooLarge,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Unifier {
    terms: Vec<Term>,
    /// What the unification under way has overwritten, so that a failed one leaves no trace.
    trail: Vec<(TypeId, Term)>,
    pub(super) level: u32,
    /// The datatypes that `=` cannot compare.
    pub(super) incomparable: FxHashSet<TyConId>,
    /// The labels of each type of record.
    pub(super) records: FxHashMap<TyConId, Arc<[String]>>,
    /// The abbreviation that a type was written as, with its arguments.
    aliases: FxHashMap<TypeId, (TyConId, Vec<TypeId>)>,
    /// What the types that signatures hide really are. Only those who read the result may know.
    pub(super) representations: FxHashMap<TypeId, TypeId>,
    /// How many more terms may be visited. It grows with the program, which keeps inference linear.
    pub(super) fuel: usize,
    pub(super) exhausted: bool,
}

impl Unifier {
    fn add(&mut self, term: Term) -> TypeId {
        self.terms.push(term);
        TypeId(self.terms.len() as u32 - 1)
    }

    pub(super) fn ids(&self) -> impl ExactSizeIterator<Item = TypeId> + use<> {
        (0..self.terms.len() as u32).map(TypeId)
    }

    pub(super) fn variable(&mut self, equality: bool, demand: Demand) -> TypeId {
        self.add(Term::Variable(Unknown { level: self.level, equality, demand }))
    }

    pub(super) fn fresh(&mut self) -> TypeId {
        self.variable(false, Demand::Any)
    }

    pub(super) fn generic(&mut self) -> TypeId {
        self.add(Term::Variable(Unknown { level: GENERIC, equality: false, demand: Demand::Any }))
    }

    pub(super) fn named(&mut self, name: TyConId, arguments: &[TypeId]) -> TypeId {
        self.add(Term::Compound(Head::Named(name), arguments.to_vec()))
    }

    pub(super) fn tuple(&mut self, parts: &[TypeId]) -> TypeId {
        self.add(Term::Compound(Head::Tuple, parts.to_vec()))
    }

    pub(super) fn function(&mut self, argument: TypeId, result: TypeId) -> TypeId {
        self.add(Term::Compound(Head::Function, vec![argument, result]))
    }

    /// The same type, to be shown as an abbreviation.
    pub(super) fn aliased(&mut self, id: TypeId, name: TyConId, arguments: &[TypeId]) -> TypeId {
        let term @ Term::Compound(..) = self.term(id).clone() else { return id };
        let copy = self.add(term);
        self.aliases.insert(copy, (name, arguments.to_vec()));
        copy
    }

    fn set(&mut self, id: TypeId, term: Term) {
        self.trail.push((id, std::mem::replace(&mut self.terms[id.0 as usize], term)));
    }

    pub(super) fn find(&mut self, mut id: TypeId) -> TypeId {
        while let Term::Link(next) = self.terms[id.0 as usize] {
            if let Term::Link(after) = self.terms[next.0 as usize] {
                self.set(id, Term::Link(after));
            }
            id = next;
        }
        id
    }

    pub(super) fn term(&mut self, id: TypeId) -> &Term {
        let id = self.find(id);
        &self.terms[id.0 as usize]
    }

    /// Whether it is still a variable.
    pub(super) fn is_open(&mut self, id: TypeId) -> bool {
        matches!(self.term(id), Term::Variable(_))
    }

    /// Its parts, if it is known to have this head.
    pub(super) fn parts(&mut self, id: TypeId, head: Head) -> Option<Vec<TypeId>> {
        match self.term(id) {
            Term::Compound(found, parts) if *found == head => Some(parts.clone()),
            _ => None,
        }
    }

    /// Pays for a visit, `depth` levels down.
    fn visit(&mut self, id: TypeId, depth: u32) -> Result<(TypeId, Term), Clash> {
        let id = self.find(id);
        let term = &self.terms[id.0 as usize];
        let cost = match term {
            Term::Compound(_, parts) => 1 + parts.len(),
            Term::Variable(Unknown { demand: Demand::Parts(parts), .. }) => 1 + parts.len(),
            _ => 1,
        };
        self.fuel = self.fuel.saturating_sub(cost);
        self.exhausted |= self.fuel == 0 || depth > MAX_TYPE_DEPTH;
        if self.exhausted { Err(Clash::TooLarge) } else { Ok((id, term.clone())) }
    }

    pub(super) fn unify(&mut self, left: TypeId, right: TypeId) -> Result<(), Clash> {
        self.trail.clear();
        let result = self.equate(left, right, 0);
        while let Some((id, term)) = self.trail.pop().filter(|_| result.is_err()) {
            self.terms[id.0 as usize] = term;
        }
        result
    }

    fn equate(&mut self, left: TypeId, right: TypeId, depth: u32) -> Result<(), Clash> {
        if self.find(left) == self.find(right) {
            return Ok(());
        }
        let ((left, left_term), (right, right_term)) = (self.visit(left, depth)?, self.visit(right, depth)?);
        match (left_term, right_term) {
            (Term::Variable(unknown @ Unknown { demand: Demand::Any, .. }), _) => {
                self.bind(left, unknown, right, depth)
            }
            (_, Term::Variable(unknown)) if !matches!(unknown.demand, Demand::Rigid(_)) => {
                self.bind(right, unknown, left, depth)
            }
            (Term::Variable(unknown), _) => self.bind(left, unknown, right, depth),
            (Term::Compound(a, these), Term::Compound(b, those)) if a == b && these.len() == those.len() => {
                these.iter().zip(&those).try_for_each(|(&this, &that)| self.equate(this, that, depth + 1))?;
                // Shared parts are then compared once.
                let alias = |id| self.aliases.get(&id).map(|alias| alias.0);
                if alias(left) == alias(right) || depth > DEEPEST_ALIAS {
                    self.set(left, Term::Link(right));
                }
                Ok(())
            }
            _ => Err(Clash::Different),
        }
    }

    fn bind(&mut self, variable: TypeId, unknown: Unknown, to: TypeId, depth: u32) -> Result<(), Clash> {
        let mut pairs = Vec::new();
        match (unknown.demand, self.term(to).clone()) {
            (Demand::Any, _) => {}
            (Demand::Among(these), Term::Variable(other @ Unknown { demand: Demand::Among(those), .. })) => {
                // The sets are nested, but for `div` and `abs`, which have only `int` in common.
                let (few, many) = if these.len() < those.len() { (these, those) } else { (those, these) };
                let both = if few.iter().all(|name| many.contains(name)) { few } else { &few[..1] };
                self.set(to, Term::Variable(Unknown { demand: Demand::Among(both), ..other }));
            }
            (Demand::Among(these), Term::Compound(Head::Named(name), _)) if these.contains(&name) => {}
            (Demand::Among(ORDERED), _) => return Err(Clash::NoOrder(to)),
            (Demand::Parts(known), Term::Compound(head @ (Head::Tuple | Head::Named(_)), parts)) => {
                for (label, part) in known {
                    let position = match head {
                        Head::Named(name) => {
                            self.records.get(&name).and_then(|all| all.iter().position(|it| **it == *label))
                        }
                        _ => label.parse::<usize>().ok().map(|position| position - 1),
                    };
                    pairs.push((part, *position.and_then(|position| parts.get(position)).ok_or(Clash::Different)?));
                }
            }
            (Demand::Parts(known), Term::Variable(Unknown { level, equality, demand: Demand::Parts(mut all) })) => {
                for (label, part) in known {
                    self.adjust(part, Some(to), level, equality, &mut FxHashSet::default(), depth)?;
                    match all.iter().find(|other| other.0 == label) {
                        Some(other) => pairs.push((part, other.1)),
                        None => all.push((label, part)),
                    }
                }
                self.set(to, Term::Variable(Unknown { level, equality, demand: Demand::Parts(all) }));
            }
            _ => return Err(Clash::Different),
        }
        self.adjust(to, Some(variable), unknown.level, unknown.equality, &mut FxHashSet::default(), depth)?;
        self.set(variable, Term::Link(to));
        pairs.into_iter().try_for_each(|(this, that)| self.equate(this, that, depth + 1))
    }

    /// Checks that `banned` is not in a type, lowers its variables to `level`, and demands equality if asked to.
    fn adjust(
        &mut self,
        id: TypeId,
        banned: Option<TypeId>,
        level: u32,
        equality: bool,
        seen: &mut FxHashSet<(TypeId, bool)>,
        depth: u32,
    ) -> Result<(), Clash> {
        let (id, term) = self.visit(id, depth)?;
        let (parts, equality) = match term {
            _ if Some(id) == banned => return Err(Clash::Circular),
            Term::Variable(Unknown { equality: false, demand: Demand::Rigid(_), .. }) if equality => {
                return Err(Clash::NoEquality(id));
            }
            Term::Variable(it) => {
                let parts = match &it.demand {
                    Demand::Parts(known) => known.iter().map(|part| part.1).collect(),
                    _ => Vec::new(),
                };
                let (level, equality) = (it.level.min(level), it.equality || equality);
                self.set(id, Term::Variable(Unknown { level, equality, ..it }));
                (parts, equality)
            }
            Term::Compound(head, _) if equality && !self.is_comparable(head) => return Err(Clash::NoEquality(id)),
            Term::Compound(head, parts) => {
                (parts, equality && !matches!(head, Head::Named(TyConId::REF | TyConId::ARRAY)))
            }
            Term::Link(_) => return Ok(()),
        };
        if parts.is_empty() || !seen.insert((id, equality)) {
            return Ok(());
        }
        parts.into_iter().try_for_each(|part| self.adjust(part, banned, level, equality, seen, depth + 1))
    }

    fn is_comparable(&self, head: Head) -> bool {
        match head {
            Head::Function | Head::Named(TyConId::EXN | TyConId::CONT | TyConId::REAL) => false,
            Head::Named(name) => !self.incomparable.contains(&name),
            Head::Tuple => true,
        }
    }

    /// Whether `=` compares this type, given that it compares its variables.
    pub(super) fn admits_equality(&mut self, id: TypeId) -> bool {
        let mut pending = vec![id];
        while let Some(Ok((_, term))) = pending.pop().map(|id| self.visit(id, 0)) {
            match term {
                Term::Compound(head, _) if !self.is_comparable(head) => return false,
                Term::Compound(Head::Named(TyConId::REF | TyConId::ARRAY), _) => {}
                Term::Compound(_, parts) => pending.extend(parts),
                _ => {}
            }
        }
        true
    }

    /// Keeps the declaration that has just ended from being polymorphic in anything in this type.
    pub(super) fn restrict(&mut self, id: TypeId) {
        // It can only fail by exhaustion, which is remembered.
        _ = self.adjust(id, None, self.level, false, &mut FxHashSet::default(), 0);
    }

    /// Makes generic what the declaration that has just ended left open. Returns whether anything is.
    pub(super) fn generalise(&mut self, id: TypeId) -> bool {
        let mut is_generic = false;
        let size = self.measure(id, &mut is_generic, &mut FxHashMap::default(), 0);
        self.exhausted |= size > MAX_TYPE_SIZE;
        is_generic
    }

    /// The size of a type when it is written out.
    fn measure(&mut self, id: TypeId, is_generic: &mut bool, sizes: &mut FxHashMap<TypeId, u32>, depth: u32) -> u32 {
        if let Some(&size) = sizes.get(&self.find(id)) {
            return size;
        }
        match self.visit(id, depth) {
            Ok((id, Term::Variable(it))) if it.level > self.level => {
                *is_generic = true;
                self.set(id, Term::Variable(Unknown { level: GENERIC, ..it }));
                1
            }
            Ok((id, Term::Compound(_, parts))) if !parts.is_empty() => {
                let parts = parts.into_iter().map(|part| self.measure(part, is_generic, sizes, depth + 1));
                let size = parts.fold(1, u32::saturating_add);
                sizes.insert(id, size);
                size
            }
            _ => 1,
        }
    }

    /// A copy with `copies` for some generic variables, and new variables for the others.
    pub(super) fn instantiate(&mut self, id: TypeId, copies: &mut FxHashMap<TypeId, TypeId>, depth: u32) -> TypeId {
        if let Some(&copy) = copies.get(&self.find(id)) {
            return copy;
        }
        let Ok((id, term)) = self.visit(id, depth) else { return self.fresh() };
        let copy = match term {
            Term::Variable(Unknown { level: GENERIC, equality, .. }) => self.variable(equality, Demand::Any),
            Term::Compound(head, parts) if !parts.is_empty() => {
                let copied: Vec<TypeId> = parts.iter().map(|&part| self.instantiate(part, copies, depth + 1)).collect();
                let is_same = parts.into_iter().zip(&copied).all(|(part, &copy)| self.find(part) == copy);
                let copy = if is_same { id } else { self.add(Term::Compound(head, copied)) };
                if let Some((name, arguments)) = self.aliases.get(&id).filter(|_| !is_same).cloned() {
                    let arguments = arguments.into_iter().map(|it| self.instantiate(it, copies, depth + 1)).collect();
                    self.aliases.insert(copy, (name, arguments));
                }
                copy
            }
            _ => return id,
        };
        copies.insert(id, copy);
        copy
    }

    /// A copy in which each generic variable stands for any type at all, and those variables.
    pub(super) fn skolemise(&mut self, scheme: TypeId) -> (TypeId, Vec<TypeId>) {
        let first = self.terms.len();
        let copy = self.instantiate(scheme, &mut FxHashMap::default(), 0);
        let mut rigid = Vec::new();
        for (term, id) in self.terms.iter_mut().zip(0..).skip(first) {
            if let Term::Variable(unknown) = term {
                let quotes = if unknown.equality { "''" } else { "'" };
                unknown.demand = Demand::Rigid(format!("{quotes}{}", crate::lambda::show::letter(rigid.len())));
                rigid.push(TypeId(id));
            }
        }
        (copy, rigid)
    }

    /// Whether it is a variable that nothing outside the declaration that has just ended depends on.
    pub(super) fn is_local(&mut self, id: TypeId) -> bool {
        let level = self.level;
        matches!(self.term(id), Term::Variable(unknown) if unknown.level > level)
    }

    /// The abbreviation that it was written as.
    pub(super) fn alias(&mut self, id: TypeId) -> Option<Type> {
        let id = self.find(id);
        self.aliases.get(&id).map(|(name, arguments)| Type::Constructor(*name, arguments.clone()))
    }

    /// What a type is in a run, if a signature hides that.
    pub(super) fn representation(&mut self, id: TypeId) -> Option<TypeId> {
        let (mut id, mut found) = (self.find(id), None);
        while let Some(&inner) = self.representations.get(&id) {
            id = self.find(inner);
            found = Some(id);
        }
        found
    }

    /// The type as it stands. A variable that is only compared is an integer, as in Standard ML.
    pub(super) fn view(&mut self, id: TypeId) -> Type {
        let id = self.find(id);
        match &self.terms[id.0 as usize] {
            Term::Variable(Unknown { demand: Demand::Among(_), .. }) => Type::Constructor(TyConId::INT, Vec::new()),
            Term::Variable(it) => Type::Variable { id, equality: it.equality, generic: it.level == GENERIC },
            Term::Compound(Head::Named(name), arguments) => Type::Constructor(*name, arguments.clone()),
            Term::Compound(Head::Function, parts) => Type::Function(parts[0], parts[1]),
            Term::Compound(Head::Tuple, parts) => Type::Tuple(parts.clone()),
            Term::Link(_) => unreachable!("`find` follows every link"),
        }
    }
}
