//! Classes: their bases, their C3 order, and which of their bodies binds a name.
//!
//! A class is numbered by its heading. Changing a base thus makes another class, and all that follows from the
//! heading, such as whether a handler takes it, never changes for a given [`ClassId`].

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::Values;
use super::subclasses::Family;
use crate::flow::ScopeId;
use crate::python::bounds;
use crate::python::dependencies::Input;
use crate::python::index::{Expr, Intrinsic, ScopeKind, Symbol};
use crate::python::interner::remember;
use crate::python::modules::{Definition, Side};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct ClassId(pub(super) u32);

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Heading {
    scope: ScopeId,
    /// A model's class that adds to it.
    amendment: Option<ScopeId>,
    /// A metaclass made it for the class at `scope`, so it has no body.
    is_generated: bool,
    name: Box<str>,
    /// `None` for one that is not known.
    bases: Box<[Option<ClassId>]>,
    metaclass: Option<ClassId>,
    is_protocol: bool,
    is_record: bool,
    is_ordered: bool,
}

/// For each name that some classes bind, the first that does, with its body.
pub(super) type Owners = FxHashMap<Symbol, (ClassId, ScopeId)>;

#[derive(Default)]
pub(super) struct ClassCache {
    class: OnceLock<Class>,
    /// These three are dropped when an edit changes some class.
    pub(super) owners: OnceLock<[Arc<Owners>; 2]>,
    pub(super) family: OnceLock<Family>,
    pub(super) family_size: OnceLock<usize>,
}

pub(crate) struct Class {
    pub(crate) scope: ScopeId,
    pub(crate) side: Side,
    /// As Python prints it.
    pub(crate) name: Box<str>,
    /// Method resolution order, starting with the class itself and without `object`.
    pub(crate) order: Vec<ClassId>,
    /// The names of `order`. A class and its model, or two definitions under an `if`, count as one.
    ancestry: Vec<Symbol>,
    pub(super) bases: Vec<ClassId>,
    /// With a base that is not known: those of `order` that surely come before it.
    pub(super) before_unknown: Option<Vec<ClassId>>,
    pub(crate) is_protocol: bool,
    /// A dataclass or named tuple: its constructor takes its fields.
    pub(crate) is_record: bool,
    /// `@total_ordering` derives its comparisons from one of them.
    pub(crate) is_ordered: bool,
    pub(crate) metaclass: Option<ClassId>,
    /// A model among its ancestors says `__holds__ = True`.
    pub(crate) is_container: bool,
    pub(crate) is_mapping: bool,
}

impl Class {
    pub(crate) fn has_unknown_base(&self) -> bool {
        self.before_unknown.is_some()
    }
}

impl Values {
    /// The class that a `class` statement makes.
    pub(crate) fn class_id(&self, scope: ScopeId) -> ClassId {
        self.class_on_path(scope, &mut Vec::new()).0
    }

    /// Also says whether the class lies on a cycle of bases, or leads to one.
    fn class_on_path(&self, scope: ScopeId, path: &mut Vec<ScopeId>) -> (ClassId, bool) {
        self.depend(scope.file, Input::Class(scope));
        if let Some(known) = self.class_ids.get(&scope).map(|it| *it) {
            return (known, self.classes.get(known.0).bases.len() > bounds::ANCESTORS);
        }
        path.push(scope);
        let ((class, is_cyclic), _) = self.class_readers.compute(scope, || match self.amended(scope) {
            Some(source) => self.class_on_path(source, path),
            None => {
                let heading = self.heading(scope, path);
                let is_cyclic = heading.bases.len() > bounds::ANCESTORS;
                (ClassId(self.classes.intern(&heading)), is_cyclic)
            }
        });
        path.pop();
        self.class_ids.insert(scope, class);
        (class, is_cyclic)
    }

    fn has_decorator(&self, class: ScopeId, intrinsic: Intrinsic) -> bool {
        let is_it = |parent, decorator| self.definition(parent, decorator) == Some(Definition::Intrinsic(intrinsic));
        self.parent(class).is_some_and(|parent| self.header(class).decorators.iter().any(|it| is_it(parent, *it)))
    }

    /// The class of the same name in a model's source, or in a source's model.
    fn namesake(&self, class: ScopeId) -> Option<ScopeId> {
        let other = self.counterpart(class.file).filter(|_| self.scope(class).parent == Some(0))?;
        let found = self.child_named(ScopeId { file: other, index: 0 }, &self.scope(class).name);
        found.filter(|it| self.scope(*it).kind == ScopeKind::Class)
    }

    /// The source's class to which a model's class adds.
    fn amended(&self, class: ScopeId) -> Option<ScopeId> {
        (self.is_model(class) && self.has_decorator(class, Intrinsic::Amends)).then(|| self.namesake(class))?
    }

    fn heading(&self, scope: ScopeId, path: &mut Vec<ScopeId>) -> Heading {
        let (header, parent) = (self.header(scope), self.parent(scope).unwrap_or(scope));
        let (mut is_cyclic, mut is_protocol, mut bases) = (false, false, Vec::new());
        let mut class = |definition| match definition {
            Some(Definition::Class(base)) if path.contains(&base) => {
                is_cyclic = true;
                None
            }
            Some(Definition::Class(base)) => {
                let (base, leads_to_cycle) = self.class_on_path(base, path);
                is_cyclic |= leads_to_cycle;
                Some(base)
            }
            _ => None,
        };
        for base in &header.bases {
            match self.definition(parent, *base) {
                Some(Definition::Intrinsic(Intrinsic::Protocol)) => is_protocol = true,
                Some(Definition::Intrinsic(Intrinsic::Generic)) => {}
                Some(Definition::Class(base))
                    if base.file == self.builtins_scope().file && *self.scope(base).name == *"object" => {}
                other => bases.push(class(other)),
            }
        }
        let metaclass = header.metaclass.and_then(|it| class(self.definition(parent, it)));
        // Wherever a cycle is entered, each class on it comes out the same: with too many bases, none of them known.
        let (bases, metaclass) = if is_cyclic { (vec![None; bounds::ANCESTORS + 1], None) } else { (bases, metaclass) };
        let model = || self.namesake(scope).filter(|it| self.has_decorator(*it, Intrinsic::Amends));
        Heading {
            scope,
            amendment: (!self.is_model(scope)).then(model).flatten(),
            is_generated: false,
            name: self.printed_name(scope).into(),
            bases: bases.into(),
            metaclass,
            is_protocol,
            is_record: self.has_decorator(scope, Intrinsic::Dataclass),
            is_ordered: self.has_decorator(scope, Intrinsic::TotalOrdering),
        }
    }

    /// The subclass of `bases` that a metaclass makes for `owner`, such as Django's `Customer.DoesNotExist`. It also
    /// derives from those that are made for the bases of `owner`.
    pub(super) fn nested_class(&self, owner: ClassId, name: &str, bases: &[ClassId]) -> ClassId {
        let outer = self.class(owner);
        let inherited = outer.bases.iter().take(2).map(|it| self.nested_class(*it, name, bases));
        ClassId(self.classes.intern(&Heading {
            scope: outer.scope,
            amendment: None,
            is_generated: true,
            name: format!("{}.{name}", outer.name).into(),
            bases: inherited.chain(bases.iter().copied()).map(Some).collect(),
            metaclass: None,
            is_protocol: false,
            is_record: false,
            is_ordered: false,
        }))
    }

    fn printed_name(&self, scope: ScopeId) -> String {
        self.signature(scope);
        let code = self.code(scope);
        let stated = |name| match code.expr(code.bindings.get(&name)?.value?) {
            Expr::Text(text) if !text.is_empty() => Some(text.to_string()),
            _ => None,
        };
        let module = stated(symbol!("__module__")).unwrap_or_else(|| self.module_name(scope.file));
        let name = stated(symbol!("__qualname__")).unwrap_or_else(|| self.qualified_name(scope));
        if module == "builtins" { name } else { format!("{module}.{name}") }
    }

    pub(crate) fn class(&self, class: ClassId) -> &Class {
        let cell = &self.classes.extra(class.0).class;
        cell.get().unwrap_or_else(|| {
            let described = self.describe(class);
            cell.get_or_init(|| described)
        })
    }

    fn describe(&self, id: ClassId) -> Class {
        let heading = self.classes.get(id.0);
        let bases: Vec<ClassId> = heading.bases.iter().flatten().copied().collect();
        let parents = || bases.iter().map(|base| self.class(*base));
        let mut order = vec![id];
        order.extend(linearise(parents().map(|base| &base.order[..]).chain([&bases[..]]).collect()));
        let mut before_unknown = None;
        if let Some(first) = heading.bases.iter().position(|it| it.is_none_or(|it| self.class(it).has_unknown_base())) {
            let earlier = heading.bases[..=first].iter().flatten().map(|base| self.class(*base));
            let known = earlier.flat_map(|base| base.before_unknown.as_ref().unwrap_or(&base.order));
            before_unknown = Some([id].into_iter().chain(known.copied()).take(bounds::ANCESTORS).collect());
        }
        if order.len() > bounds::ANCESTORS {
            order.truncate(bounds::ANCESTORS);
            before_unknown.get_or_insert_with(|| order.clone());
        }
        let mut models = self.bodies(id).filter(|it| self.is_model(*it));
        let model = models.next().map(|it| &self.scope(it).code.bindings);
        let states = |name| model.is_some_and(|bindings| bindings.contains_key(&name));
        let is_container = states(symbol!("__holds__")) || parents().any(|it| it.is_container);
        Class {
            scope: heading.scope,
            side: self.side(heading.scope),
            name: heading.name.clone(),
            ancestry: [Symbol::of(&heading.name)]
                .into_iter()
                .chain(order[1..].iter().map(|it| self.class(*it).ancestry[0]))
                .collect(),
            order,
            before_unknown,
            is_protocol: heading.is_protocol,
            is_record: heading.is_record || parents().any(|it| it.is_record && it.side == Side::Model),
            is_ordered: heading.is_ordered || parents().any(|it| it.is_ordered),
            metaclass: heading.metaclass.or_else(|| {
                let all = || parents().filter_map(|it| it.metaclass);
                all().find(|it| !self.is_modelled(*it)).or_else(|| all().next())
            }),
            is_container,
            is_mapping: states(symbol!("keys")) || parents().any(|it| it.is_mapping),
            bases,
        }
    }

    pub(crate) fn is_modelled(&self, class: ClassId) -> bool {
        self.class(class).side == Side::Model
    }

    /// Whether a model adds to the source of the class, or of an ancestor.
    pub(super) fn is_amended(&self, class: ClassId) -> bool {
        self.lineage(class).any(|(owner, body)| self.is_model(body) && !self.is_modelled(owner))
    }

    pub(crate) fn is_subclass(&self, class: ClassId, base: ClassId) -> bool {
        class == base
            || base == self.builtins().object
            || self.class(class).ancestry.contains(&self.class(base).ancestry[0])
    }

    pub(crate) fn is_exception(&self, class: ClassId) -> bool {
        self.is_subclass(class, self.builtins().base_exception)
    }

    /// The scopes that bind the class's own names: a model's amendment, and then its body.
    pub(super) fn bodies(&self, class: ClassId) -> impl DoubleEndedIterator<Item = ScopeId> + use<> {
        let heading = self.classes.get(class.0);
        heading.amendment.into_iter().chain((!heading.is_generated).then_some(heading.scope))
    }

    /// The same for the class and its ancestors, in resolution order.
    pub(crate) fn lineage(&self, class: ClassId) -> impl DoubleEndedIterator<Item = (ClassId, ScopeId)> {
        self.class(class).order.iter().flat_map(|&owner| self.bodies(owner).map(move |body| (owner, body)))
    }

    pub(crate) fn binds_member(&self, body: ScopeId, name: Symbol) -> bool {
        self.depend(body.file, Input::Members(name));
        self.scope(body).code.bindings.get(&name).is_some_and(|binding| binding.value.is_some())
    }

    /// Whether the class itself binds `name`.
    pub(crate) fn defines(&self, class: ClassId, name: Symbol) -> bool {
        self.bodies(class).any(|body| self.binds_member(body, name))
    }

    /// The first class in the resolution order that binds `name`, and the body that does.
    pub(crate) fn owner(&self, class: ClassId, name: Symbol) -> Option<(ClassId, ScopeId)> {
        self.depend(self.class(class).scope.file, Input::Members(name));
        let [own, inherited] = self.classes.extra(class.0).owners.get_or_init(|| {
            // Hundreds of test cases or models have the same bases, and share one table of what those bind.
            let (Class { order, bases, .. }, shared) = (self.class(class), &self.inherited);
            [self.owners(&order[..1]), remember(shared, bases.clone(), || self.owners(&order[1..]))]
        });
        own.get(&name).or_else(|| inherited.get(&name)).copied()
    }

    fn owners(&self, order: &[ClassId]) -> Arc<Owners> {
        let bodies = order.iter().flat_map(|&owner| self.bodies(owner).map(move |body| (owner, body)));
        Arc::new(bodies.rev().flat_map(|it| self.names(it.1).map(move |name| (name, it))).collect())
    }

    pub(super) fn names(&self, body: ScopeId) -> impl Iterator<Item = Symbol> {
        let bindings = self.scope(body).code.bindings.iter();
        bindings.filter(|(_, binding)| binding.value.is_some()).map(|(name, _)| *name)
    }

    /// Whether a body with source, not a model, binds `name` for the class.
    pub(crate) fn has_source_for(&self, class: ClassId, name: Symbol) -> bool {
        self.owner(class, name).is_some_and(|(_, body)| !self.is_model(body))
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
