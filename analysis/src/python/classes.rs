//! The class hierarchy: bases, C3 order, known subclasses, and the names that Python prints.

use std::sync::{Arc, OnceLock};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Project;
use super::eval::Eval;
use super::interner::remember;
use super::intrinsic::Intrinsic;
use super::ir::{Expr, ScopeKind};
use super::symbol::Symbol;
use super::value::Atom;
use crate::flow::ScopeId;
use crate::source::FileId;

/// Ancestors past this many are taken to be unknown.
const LONGEST_ORDER: usize = 200;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct ClassId(u32);

#[derive(Default)]
pub(super) struct ClassCache {
    class: OnceLock<Class>,
    descendants: OnceLock<Vec<ClassId>>,
    owners: OnceLock<FxHashMap<Symbol, ClassId>>,
    overriders: OnceLock<FxHashMap<Symbol, Vec<ClassId>>>,
    family_size: OnceLock<usize>,
}

pub(super) struct Class {
    /// As Python prints it.
    pub(super) name: String,
    /// Method resolution order, starting with the class itself and without `object`.
    pub(super) order: Vec<ClassId>,
    /// The names of `order`. A class and its model, or two definitions under an `if`, count as one.
    ancestry: Vec<Symbol>,
    bases: Vec<ClassId>,
    pub(super) has_unknown_base: bool,
    is_cyclic: bool,
    pub(super) is_protocol: bool,
    /// A dataclass or named tuple: its constructor takes its fields.
    pub(super) is_record: bool,
    pub(super) metaclass: Option<ClassId>,
}

impl Project {
    pub(super) fn class_id(&self, scope: ScopeId) -> ClassId {
        ClassId(self.tables.classes.intern(scope))
    }

    pub(super) fn class_scope(&self, class: ClassId) -> ScopeId {
        *self.tables.classes.get(class.0)
    }

    pub(super) fn is_modelled(&self, class: ClassId) -> bool {
        self.is_model(self.class_scope(class))
    }

    pub(super) fn class(&self, class: ClassId) -> &Class {
        self.class_on_path(class, &mut FxHashSet::default())
    }

    pub(super) fn is_subclass(&self, class: ClassId, base: ClassId) -> bool {
        class == base
            || base == self.builtins().object
            || self.class(class).ancestry.contains(&self.class(base).ancestry[0])
    }

    /// Whether the body of `class` itself binds `name`.
    pub(super) fn defines(&self, class: ClassId, name: Symbol) -> bool {
        self.scope(self.class_scope(class)).code.bindings.get(&name).is_some_and(|binding| binding.value.is_some())
    }

    /// The first class in the resolution order that binds `name`.
    pub(super) fn owner(&self, class: ClassId, name: Symbol) -> Option<ClassId> {
        let order = &self.class(class).order;
        let owners = || order.iter().rev().flat_map(|owner| self.names(*owner).map(|name| (name, *owner))).collect();
        self.tables.classes.extra(class.0).owners.get_or_init(owners).get(&name).copied()
    }

    fn names(&self, class: ClassId) -> impl Iterator<Item = Symbol> {
        let bindings = self.scope(self.class_scope(class)).code.bindings.iter();
        bindings.filter(|(_, binding)| binding.value.is_some()).map(|(name, _)| *name)
    }

    /// The classes that bind `name` among the descendants, and among the other bases that those mix in.
    pub(super) fn overriders(&self, class: ClassId, name: Symbol) -> &[ClassId] {
        let descendants = self.descendants(class);
        if descendants.is_empty() {
            return &[];
        }
        let table = self.tables.classes.extra(class.0).overriders.get_or_init(|| {
            let mut seen: FxHashSet<_> = self.class(class).order.iter().copied().collect();
            let mut table = FxHashMap::<_, Vec<_>>::default();
            for owner in descendants.iter().flat_map(|it| &self.class(*it).order).filter(|it| seen.insert(**it)) {
                self.names(*owner).for_each(|name| table.entry(name).or_default().push(*owner));
            }
            table
        });
        table.get(&name).map_or(&[], Vec::as_slice)
    }

    /// The most descendants that the class or an ancestor has.
    pub(super) fn family_size(&self, class: ClassId) -> usize {
        let sizes = self.class(class).order.iter().map(|ancestor| self.descendants(*ancestor).len());
        *self.tables.classes.extra(class.0).family_size.get_or_init(|| sizes.max().unwrap_or(0))
    }

    /// Whether a model among the class's ancestors binds `name`.
    pub(super) fn owner_in_model(&self, class: ClassId, name: Symbol) -> bool {
        self.owner(class, name).is_some_and(|owner| self.is_modelled(owner))
    }

    fn class_on_path(&self, class: ClassId, path: &mut FxHashSet<ClassId>) -> &Class {
        let cell = &self.tables.classes.extra(class.0).class;
        if let Some(known) = cell.get() {
            return known;
        }
        path.insert(class);
        let described = self.describe(class, path);
        path.remove(&class);
        cell.get_or_init(|| described)
    }

    fn describe(&self, id: ClassId, path: &mut FxHashSet<ClassId>) -> Class {
        let scope = self.class_scope(id);
        let signature = &self.scope(scope).signature;
        let name = self.printed_name(scope);
        let atoms = |expr| Eval::heading(self, scope, expr);
        let as_class = |atom: &Atom| match atom {
            Atom::Class { class, .. } | Atom::Applied(class, _) => Some(*class),
            _ => None,
        };
        let mut class = Class {
            order: vec![id],
            ancestry: vec![Symbol::of(&name)],
            name,
            bases: Vec::new(),
            has_unknown_base: false,
            is_cyclic: false,
            is_protocol: false,
            is_record: signature
                .decorators
                .iter()
                .any(|it| atoms(*it).contains(&Atom::Intrinsic(Intrinsic::Dataclass))),
            metaclass: signature.metaclass.and_then(|expr| atoms(expr).iter().find_map(as_class)),
        };
        for base in signature.bases.iter().map(|base| atoms(*base)) {
            match base.iter().find_map(as_class) {
                Some(base) => class.bases.extend(Some(base).filter(|base| *base != self.builtins().object)),
                None if base.contains(&Atom::Intrinsic(Intrinsic::Protocol)) => class.is_protocol = true,
                None => class.has_unknown_base |= !base.contains(&Atom::Intrinsic(Intrinsic::Generic)),
            }
        }
        if class.bases.iter().any(|base| path.contains(base) || self.class_on_path(*base, path).is_cyclic) {
            return Class { bases: Vec::new(), has_unknown_base: true, is_cyclic: true, ..class };
        }
        for base in class.bases.iter().map(|base| self.class(*base)) {
            class.has_unknown_base |= base.has_unknown_base;
            class.is_record |= base.is_record && self.is_modelled(base.order[0]);
            class.metaclass = class.metaclass.or(base.metaclass);
        }
        let mut orders: Vec<&[ClassId]> = class.bases.iter().map(|base| &self.class(*base).order[..]).collect();
        orders.push(&class.bases);
        class.order.extend(linearise(orders));
        class.has_unknown_base |= class.order.len() > LONGEST_ORDER;
        class.order.truncate(LONGEST_ORDER);
        class.ancestry.extend(class.order[1..].iter().map(|base| self.class(*base).ancestry[0]));
        class
    }

    fn printed_name(&self, scope: ScopeId) -> String {
        let code = &self.scope(scope).code;
        let stated = |name| match code.expr(code.bindings.get(&name)?.value?) {
            Expr::Prefixed(text) if !text.is_empty() => Some(text.to_string()),
            _ => None,
        };
        let module = stated(symbol!("__module__")).unwrap_or_else(|| self.module_name(scope.file));
        let name = stated(symbol!("__qualname__")).unwrap_or_else(|| self.qualified_name(scope));
        if module == "builtins" { name } else { format!("{module}.{name}") }
    }

    /// Python's `__qualname__`.
    pub(super) fn qualified_name(&self, scope: ScopeId) -> String {
        let mut parts: Vec<&str> = vec![&self.scope(scope).name];
        for outer in std::iter::successors(self.parent(scope), |it| self.parent(*it)).map(|it| self.scope(it)) {
            match outer.kind {
                ScopeKind::Module => {}
                ScopeKind::Class => parts.push(&outer.name),
                _ => parts.extend(["<locals>", &outer.name]),
            }
        }
        parts.reverse();
        parts.join(".")
    }

    fn classes_in(&self, file: FileId) -> Arc<[ClassId]> {
        remember(&self.tables.classes_in, file, || {
            let scopes = self.module(file).scopes.iter().enumerate();
            let classes = scopes.filter(|(_, scope)| scope.kind == ScopeKind::Class);
            classes.map(|(index, _)| self.class_id(ScopeId { file, index: index as u32 })).collect()
        })
    }

    pub(super) fn survey_classes(&mut self) {
        let describe = |file: &FileId| {
            let classes = self.classes_in(*file);
            classes.iter().map(|class| (*class, self.class(*class).bases.clone())).collect::<Vec<_>>()
        };
        let classes: Vec<_> = self.own.files.par_iter().flat_map_iter(describe).collect();
        for (class, bases) in classes {
            self.own.classes.push(class);
            bases.into_iter().for_each(|base| self.own.subclasses.entry(base).or_default().push(class));
        }
    }

    /// The subclasses in the user's files and, for a library's class, in its own module. A protocol has those classes
    /// too that define all of its methods. A model's class has none: it stands for a contract.
    pub(super) fn descendants(&self, class: ClassId) -> &[ClassId] {
        let cell = &self.tables.classes.extra(class.0).descendants;
        if let Some(known) = cell.get() {
            return known;
        }
        let scope = self.class_scope(class);
        let mut found = Vec::new();
        if !self.is_own(scope.file) && !self.is_model(scope) {
            found.extend(self.classes_in(scope.file).iter().filter(|it| self.class(**it).order[1..].contains(&class)));
        }
        let methods = &self.scope(scope).code.functions;
        if self.class(class).is_protocol && !self.is_model(scope) && methods.iter().any(|it| !it.starts_with("__")) {
            let conforms = |it: &&ClassId| methods.iter().all(|name| self.owner(**it, Symbol::of(name)).is_some());
            found.extend(self.own.classes.iter().filter(|it| !self.class(**it).is_protocol).filter(conforms));
        }
        let mut seen: FxHashSet<ClassId> = found.iter().copied().chain([class]).collect();
        let (mut next, mut parent) = (0, Some(class).filter(|_| !self.is_model(scope)));
        while let Some(base) = parent {
            found.extend(self.own.subclasses.get(&base).into_iter().flatten().filter(|it| seen.insert(**it)));
            parent = found.get(next).copied();
            next += 1;
        }
        cell.get_or_init(|| found)
    }
}

/// C3. Where the bases allow no order, Python fails, and any order will do.
fn linearise(mut orders: Vec<&[ClassId]>) -> Vec<ClassId> {
    if let [only, _] = orders[..] {
        return only.to_vec();
    }
    let mut merged = Vec::new();
    loop {
        orders.retain(|order| !order.is_empty());
        let Some(first) = orders.first() else { return merged };
        let is_free = |head: &ClassId| orders.iter().all(|order| !order[1..].contains(head));
        let next = orders.iter().map(|order| order[0]).find(is_free).unwrap_or(first[0]);
        if !merged.contains(&next) {
            merged.push(next);
        }
        orders.iter_mut().filter(|order| order[0] == next).for_each(|order| *order = &order[1..]);
    }
}
