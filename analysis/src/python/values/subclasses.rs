//! The subclasses in sight. A project's class has those in the project; a library's, only those in its own module.

use std::sync::OnceLock;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{ClassId, Values};
use crate::flow::ScopeId;
use crate::python::bounds;
use crate::python::dependencies::{Fingerprint, Input};
use crate::python::index::{Index, ScopeKind, Symbol};
use crate::python::modules::Side;
use crate::source::FileId;

/// The classes of the user's files.
#[derive(Default)]
pub(super) struct Hierarchy {
    /// By file and position.
    classes: Vec<ClassId>,
    /// The direct subclasses of each class of the project.
    subclasses: FxHashMap<ScopeId, Vec<ClassId>>,
}

pub(super) struct Family {
    descendants: Vec<ClassId>,
    /// For each name, the descendants that may bind it anew, each with the body that does.
    overriders: OnceLock<FxHashMap<Symbol, Vec<(ClassId, ScopeId)>>>,
}

impl Values {
    fn classes_in(&self, file: FileId) -> impl Iterator<Item = ClassId> {
        self.scopes(file).filter(|it| self.scope(*it).kind == ScopeKind::Class).map(|it| self.class_id(it))
    }

    pub(crate) fn survey_classes(&mut self) {
        let each = crate::cancel::map_many(self.own_files(), |file| self.classes_in(*file).collect::<Vec<_>>());
        let mut hierarchy = Hierarchy { classes: each.concat(), ..Hierarchy::default() };
        for &class in &hierarchy.classes {
            let bases = self.class(class).bases.iter().map(|base| self.class(*base));
            for base in bases.filter(|base| base.side == Side::Project) {
                hierarchy.subclasses.entry(base.scope).or_default().push(class);
            }
        }
        self.hierarchy = hierarchy;
    }

    /// Makes the classes anew whose headings read one of `inputs`, and adds what that changes to them.
    pub(super) fn update_classes(&mut self, changed: &[FileId], inputs: &mut Vec<Input>) {
        let (mut pending, mut dropped): (Vec<_>, Vec<_>) = (inputs.iter().map(Fingerprint::of).collect(), Vec::new());
        while !pending.is_empty() {
            let first = dropped.len();
            dropped.extend(self.class_readers.take(&pending).iter().filter_map(|it| self.class_ids.remove(it)));
            pending = dropped[first..].iter().map(|(scope, _)| Fingerprint::of(&Input::Class(*scope))).collect();
        }
        let is_class = |scope: ScopeId| self.scope(scope).kind == ScopeKind::Class;
        let count = inputs.len();
        inputs.extend(
            dropped
                .iter()
                .filter(|(it, old)| !is_class(*it) || self.class_id(*it) != *old)
                .map(|it| Input::Class(it.0)),
        );
        let this = &*self;
        let listed =
            |file: FileId| this.hierarchy.classes.iter().copied().filter(move |it| this.class(*it).scope.file == file);
        let has_new_classes =
            inputs.len() > count || changed.iter().any(|file| !listed(*file).eq(self.classes_in(*file)));
        if !has_new_classes && !inputs.iter().any(|input| matches!(input, Input::Members(_))) {
            return;
        }
        inputs.extend(has_new_classes.then_some(Input::Members(Index::ANY_NAME)));
        let old = std::mem::take(&mut self.hierarchy);
        self.survey_classes();
        for &class in old.classes.iter().chain(&self.hierarchy.classes) {
            let scope = self.class(class).scope;
            if self.class(class).is_protocol || old.subclasses.get(&scope) != self.hierarchy.subclasses.get(&scope) {
                inputs.extend(self.class(class).order.iter().map(|it| Input::Subclasses(self.class(*it).scope)));
            }
        }
        self.inherited.clear();
        let own: Vec<u32> =
            (0..self.classes.len() as u32).filter(|it| self.class(ClassId(*it)).side == Side::Project).collect();
        for id in own {
            self.classes
                .extra_mut(id)
                .into_iter()
                .for_each(|cache| (cache.owners, cache.family, cache.family_size) = Default::default());
        }
    }

    pub(super) fn own_classes(&self) -> &[ClassId] {
        self.own_files().iter().take(1).for_each(|file| self.depend(*file, Input::Members(Index::ANY_NAME)));
        &self.hierarchy.classes
    }

    fn family(&self, class: ClassId) -> &Family {
        let scope = self.class(class).scope;
        self.depend(scope.file, Input::Subclasses(scope));
        let cell = &self.classes.extra(class.0).family;
        cell.get().unwrap_or_else(|| {
            let descendants = self.find_descendants(class);
            cell.get_or_init(|| Family { descendants, overriders: OnceLock::new() })
        })
    }

    /// A protocol has those classes too that define all of its methods. A model's class has none: it is a contract.
    pub(crate) fn descendants(&self, class: ClassId) -> &[ClassId] {
        &self.family(class).descendants
    }

    fn find_descendants(&self, class: ClassId) -> Vec<ClassId> {
        let (scope, mut found) = (self.class(class).scope, Vec::new());
        if self.bodies(class).next().is_none() || matches!(self.side(scope), Side::Model | Side::Stub) {
            return found;
        }
        if !self.is_own(scope.file) {
            found.extend(self.classes_in(scope.file).filter(|it| self.class(*it).order[1..].contains(&class)));
        }
        if !self.is_project(scope) {
            return found;
        }
        let methods = &self.scope(scope).code.functions;
        if self.class(class).is_protocol && methods.iter().any(|it| !it.starts_with("__")) {
            let conforms = |it: &&ClassId| methods.iter().all(|name| self.has_source_for(**it, Symbol::of(name)));
            found.extend(self.hierarchy.classes.iter().filter(|it| !self.class(**it).is_protocol).filter(conforms));
        }
        let mut seen: FxHashSet<ClassId> = found.iter().copied().chain([class]).collect();
        let (mut next, mut parent) = (0, Some(class));
        while let Some(base) = parent {
            let direct = self.hierarchy.subclasses.get(&self.class(base).scope).into_iter().flatten();
            found.extend(direct.filter(|it| seen.insert(**it)));
            parent = found.get(next).copied();
            next += 1;
        }
        found
    }

    /// One descendant for each other binding of `name` that an instance of `class` may use.
    pub(super) fn overriders(&self, class: ClassId, name: Symbol) -> impl Iterator<Item = ClassId> {
        let family = self.family(class);
        let table = (!family.descendants.is_empty()).then(|| {
            self.depend(self.class(class).scope.file, Input::Members(name));
            family.overriders.get_or_init(|| {
                let mut seen: FxHashSet<_> = self.class(class).order.iter().copied().collect();
                let mut table = FxHashMap::<_, Vec<_>>::default();
                // A base that a subclass mixes in counts for the first one that does.
                let own = family.descendants.iter().map(|it| (*it, *it));
                let mixed =
                    family.descendants.iter().flat_map(|it| self.class(*it).order.iter().map(|owner| (*it, *owner)));
                for (descendant, owner) in own.chain(mixed).filter(|(_, owner)| seen.insert(*owner)) {
                    for body in self.bodies(owner) {
                        self.names(body).for_each(|name| table.entry(name).or_default().push((descendant, body)));
                    }
                }
                table
            })
        });
        let listed = table.and_then(|table| table.get(&name)).into_iter().flatten();
        listed.filter(move |(it, body)| self.owner(*it, name).is_some_and(|owner| owner.1 == *body)).map(|(it, _)| *it)
    }

    /// How many overrides a call through the class may run, before it counts as unknown.
    pub(super) fn most_overrides(&self, class: ClassId) -> usize {
        match self.descendants(class).len() > bounds::OVERRIDES_IN_VAST_FAMILY && self.is_vast(class) {
            true => bounds::OVERRIDES_IN_VAST_FAMILY,
            false => bounds::OVERRIDES,
        }
    }

    pub(super) fn is_vast(&self, class: ClassId) -> bool {
        self.family_size(class) > bounds::RECEIVER_FAMILY
    }

    pub(super) fn is_vast_in_project(&self, class: ClassId) -> bool {
        self.class(class).side == Side::Project && self.is_vast(class)
    }

    /// The most descendants that the class or an ancestor has.
    pub(super) fn family_size(&self, class: ClassId) -> usize {
        let measure = || self.class(class).order.iter().map(|it| self.descendants(*it).len()).max().unwrap_or(0);
        // Measuring is what records the dependencies.
        if self.expects_edits { measure() } else { *self.classes.extra(class.0).family_size.get_or_init(measure) }
    }

    /// The nearest ancestor that two classes of a vast family have in common.
    pub(super) fn vast_ancestor(&self, one: ClassId, other: ClassId) -> Option<ClassId> {
        let is_candidate = |it: ClassId| self.is_vast_in_project(it);
        if !is_candidate(one) || !is_candidate(other) || self.is_exception(one) {
            return None;
        }
        let shared = self.class(one).order.iter().find(|it| self.class(other).order.contains(it));
        shared.copied().filter(|it| is_candidate(*it))
    }
}
