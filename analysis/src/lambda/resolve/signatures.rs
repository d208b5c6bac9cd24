//! Signatures, and how a structure matches one.
//!
//! Each use of a signature declares new *formal* types, constructors and values, as its text describes them. Matching
//! pairs each with the structure's own. Inference then checks the pairs, and sees only the formal ones from outside.
//! After inference, each formal name is replaced by the one that it stands for.

use jumpscope_syntax::lambda::ast;
use jumpscope_syntax::{AstNode, TextRange};

use super::declarations::{extent, type_parameters};
use super::{Binder, Resolver, range_of, spelling, spelling_or_blank};
use crate::diagnostic::Code;
use crate::lambda::symbols::{Meaning, Members, Space, StructureId, SymbolKind, Target};
use crate::lambda::{AnnotationId, ConId, Decl, DeclId, DeclKind, Definition, Expr, ExprId, TyConId, VarId};

/// The formal names of one use of a signature, and what is to be checked of them.
#[derive(Debug, Clone, Default)]
pub(in crate::lambda) struct Interface {
    /// Its types are those from this number on.
    pub(in crate::lambda) first_type: u32,
    pub(in crate::lambda) types: Vec<TyConId>,
    pub(in crate::lambda) exceptions: Vec<ConId>,
    pub(in crate::lambda) values: Vec<(VarId, AnnotationId)>,
    pub(in crate::lambda) pairs: Vec<(Pair, Site)>,
}

/// A formal name, and the structure's own.
#[derive(Debug, Clone, Copy)]
pub(in crate::lambda) enum Pair {
    Type(TyConId, TyConId),
    Constructor(ConId, ConId),
    Value(VarId, ExprId),
}

#[derive(Debug, Clone)]
pub(in crate::lambda) struct Site {
    pub(in crate::lambda) name: String,
    /// Where the structure is matched.
    pub(in crate::lambda) at: TextRange,
    pub(in crate::lambda) declared: Option<TextRange>,
}

/// A type of a signature.
#[derive(Debug, Clone, Copy, Default)]
pub(in crate::lambda) struct Formal {
    /// It is an `eqtype`.
    pub(in crate::lambda) equality: bool,
    /// Another formal type that it shares with.
    pub(in crate::lambda) same: Option<TyConId>,
    pub(in crate::lambda) actual: Option<TyConId>,
    /// `:>` hides what it is.
    pub(in crate::lambda) is_sealed: bool,
}

/// Why a structure is matched.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Transparent,
    Opaque,
    Argument,
}

/// What one matching of a structure is about.
struct Matching<'i> {
    purpose: Purpose,
    at: TextRange,
    interface: &'i mut Interface,
    missing: Vec<String>,
}

impl Resolver {
    pub(super) fn interface(&self) -> Interface {
        Interface { first_type: self.tree.type_constructors.len() as u32, ..Interface::default() }
    }

    /// A declaration of nothing, at which inference takes up the interface.
    pub(super) fn add_interface(&mut self, interface: Interface) -> DeclId {
        let id = self.tree.add(Decl { kind: DeclKind::Local(Vec::new(), Vec::new()), origin: None });
        self.outline.interfaces.insert(id, interface);
        id
    }

    pub(super) fn signatures(&mut self, decl: &ast::SignatureDecl) -> DeclId {
        let (mut interface, mut groups) = (self.interface(), Vec::new());
        for binding in decl.bindings() {
            let whole = extent(&binding).1;
            let (name, range) = spelling_or_blank(binding.name(), whole);
            groups.push((vec![Binder { name, range, target: self.template(binding.syntax()) }], whole));
            self.signature(binding.body(), &mut interface);
        }
        self.declare_group(groups, SymbolKind::Signature, range_of(decl).end());
        self.add_interface(interface)
    }

    /// A structure of new formal names.
    pub(super) fn signature(&mut self, written: Option<ast::Sig>, interface: &mut Interface) -> StructureId {
        match written {
            None => StructureId::BROKEN,
            Some(ast::Sig::SpecsSig(it)) => self.specs(it.specs(), interface),
            Some(ast::Sig::NameSig(it)) => self.expand(it.name(), Space::Signature, |this, binding| {
                Some(this.signature(ast::SignatureBinding::cast(binding)?.body(), interface))
            }),
            Some(ast::Sig::WhereSig(it)) => {
                let inner = self.signature(it.inner(), interface);
                it.bindings().filter(|_| inner != StructureId::BROKEN).for_each(|it| self.where_type(inner, &it));
                inner
            }
        }
    }

    fn where_type(&mut self, structure: StructureId, binding: &ast::TypeBinding) {
        let parameters: Vec<String> = type_parameters(binding.parameters()).into_iter().map(|it| it.name).collect();
        self.parameters = Some(parameters.clone());
        let definition = self.annotation(binding.definition());
        self.parameters = None;
        let Some((name, range)) = spelling(binding.name()) else { return };
        let depth = self.scopes.depth();
        self.scopes.open(structure);
        let found = self.refer(binding.name(), Space::Type);
        self.scopes.leave(depth, range.end());
        let Some(target) = found else { return };
        match self.representative(target).filter(|&id| matches!(self.tree[id].definition, Definition::BuiltIn)) {
            Some(id) if self.tree[id].parameters.len() == parameters.len() => {
                let formal = &mut self.tree.type_constructors[id.index()];
                (formal.parameters, formal.definition) = (parameters, Definition::Abbreviation(definition));
            }
            Some(_) => self.report(Code::ArityMismatch, range, format!("`{name}` has another number of parameters")),
            None => self.report(Code::WrongKind, range, format!("`{name}` is no type that the signature leaves open")),
        }
    }

    /// The one that stands for all the formal types that this shares with.
    fn representative(&self, target: Target) -> Option<TyConId> {
        let Target::Type(mut id) = target else { return None };
        while let Some(next) = self.outline.formals.get(&id)?.same {
            id = next;
        }
        Some(id)
    }

    pub(super) fn specs(&mut self, specs: Option<ast::Specs>, interface: &mut Interface) -> StructureId {
        let (Some(specs), depth) = (specs, self.scopes.depth()) else { return StructureId::BROKEN };
        let mut is_whole = true;
        for spec in specs.specs() {
            is_whole &= self.spec(&spec, interface);
        }
        let structure = self.scopes.enclose(depth, range_of(&specs).end());
        if is_whole { structure } else { StructureId::BROKEN }
    }

    /// Returns whether all that it declares is known.
    fn spec(&mut self, spec: &ast::Spec, interface: &mut Interface) -> bool {
        let (end, first) = (range_of(spec).end(), self.tree.type_constructors.len());
        match spec {
            ast::Spec::ValSpec(values) => {
                for value in values.descriptions() {
                    let (whole, mut binders) = (extent(&value).1, Vec::new());
                    self.mentioned.push(Vec::new());
                    let annotation = self.annotation(value.annotation());
                    self.mentioned.pop();
                    let variable = self.variable(spelling_or_blank(value.name(), whole), &mut binders);
                    interface.values.push((variable, annotation));
                    self.declare_group(vec![(binders, whole)], SymbolKind::Variable, end);
                }
            }
            ast::Spec::TypeDecl(types) => _ = self.abbreviations(types.bindings().collect(), end, true),
            ast::Spec::DatatypeDecl(datatypes) => _ = self.datatypes(datatypes),
            ast::Spec::ExceptionDecl(exceptions) => {
                if let Some(DeclKind::Exception(ids)) = self.exceptions(exceptions) {
                    interface.exceptions.extend(ids);
                }
            }
            ast::Spec::StructureDecl(structures) => {
                for binding in structures.bindings() {
                    let whole = extent(&binding).1;
                    let (name, range) = spelling_or_blank(binding.name(), whole);
                    self.path.push(name.clone());
                    let inner = self.signature(binding.ascription().and_then(|it| it.signature()), interface);
                    self.path.pop();
                    let binder = Binder { name, range, target: Target::Structure(inner) };
                    self.declare_group(vec![(vec![binder], whole)], SymbolKind::Structure, end);
                }
            }
            ast::Spec::IncludeSpec(include) => {
                let all: Vec<_> = include.signatures().map(|it| self.signature(Some(it), interface)).collect();
                all.iter().for_each(|&included| self.scopes.open(included));
                return !all.contains(&StructureId::BROKEN);
            }
            ast::Spec::SharingSpec(sharing) => self.sharing(sharing, interface.first_type),
        }
        if let ast::Spec::TypeDecl(_) | ast::Spec::DatatypeDecl(_) = spec {
            let equality = matches!(spec, ast::Spec::TypeDecl(types) if types.eqtype_keyword().is_some());
            let own = (first..self.tree.type_constructors.len()).map(|index| TyConId(index as u32));
            for id in own.filter(|&id| self.tree[id].labels().is_none()) {
                self.outline.formals.insert(id, Formal { equality, ..Formal::default() });
                interface.types.push(id);
            }
        }
        true
    }

    fn sharing(&mut self, sharing: &ast::SharingSpec, first_type: u32) {
        let space = if sharing.type_keyword().is_some() { Space::Type } else { Space::Structure };
        let all: Vec<Target> = sharing.names().filter_map(|name| self.refer(Some(name), space)).collect();
        for (at, &left) in all.iter().enumerate() {
            // Two structures may have a type in common that those between them lack.
            for &right in all[at + 1..].iter().take(if space == Space::Type { 1 } else { 16 }) {
                if !self.share(left, right, first_type) && space == Space::Type {
                    let message = "only types that the signature leaves open can be shared; use `where type`";
                    return self.report(Code::WrongKind, range_of(sharing), message.into());
                }
            }
        }
    }

    /// Returns whether it is possible.
    fn share(&mut self, left: Target, right: Target, first_type: u32) -> bool {
        if let (Target::Structure(left), Target::Structure(right)) = (left, right) {
            let others = self.scopes.members(right);
            for (key, own) in self.scopes.members(left).iter() {
                others.get(key).map(|other| self.share(own.target, other.target, first_type));
            }
            return true;
        }
        let open = |target| {
            let id = self.representative(target).filter(|id| id.0 >= first_type)?;
            match self.tree[id].definition {
                Definition::Abbreviation(_) => None,
                // A datatype says more than a bare `type`, so it is the one to stay.
                ref definition => Some((matches!(definition, Definition::BuiltIn), id)),
            }
        };
        let Some((left, right)) = open(left).zip(open(right)) else { return false };
        let ((_, kept), (_, merged)) = (left.min(right), left.max(right));
        let fits = self.tree[kept].parameters.len() == self.tree[merged].parameters.len();
        if fits && kept != merged {
            let formals = &mut self.outline.formals;
            let equality = formals[&merged].equality;
            formals.entry(merged).or_default().same = Some(kept);
            formals.entry(kept).or_default().equality |= equality;
        }
        fits
    }

    /// The structure `actual`, as it is seen through the signature whose names are `formal`.
    pub(super) fn matched(
        &mut self,
        formal: StructureId,
        actual: StructureId,
        purpose: Purpose,
        at: TextRange,
        interface: &mut Interface,
    ) -> StructureId {
        const SHOWN: usize = 8;
        let mut matching = Matching { purpose, at, interface, missing: Vec::new() };
        let result = self.match_members(formal, actual, "", &mut matching);
        if let count @ 1.. = matching.missing.len() {
            let more = if count > SHOWN { format!(" and {} more", count - SHOWN) } else { String::new() };
            let missing = matching.missing[..count.min(SHOWN)].join(", ");
            self.report(
                Code::TypeError,
                at,
                format!("the structure lacks what the signature asks for: {missing}{more}"),
            );
        }
        result
    }

    fn match_members(
        &mut self,
        formal: StructureId,
        actual: StructureId,
        path: &str,
        matching: &mut Matching<'_>,
    ) -> StructureId {
        if formal == StructureId::BROKEN || actual == StructureId::BROKEN {
            return formal;
        }
        let (wanted, given, mut members) =
            (self.scopes.members(formal), self.scopes.members(actual), Members::default());
        for (key, &spec) in wanted.iter() {
            let (name, mut seen) = (format!("{path}{}", key.1), spec);
            let own = given.get(key).copied();
            match own.and_then(|own| self.match_member(spec.target, own, &name, matching)).zip(own) {
                Some((target, own)) => {
                    seen = Meaning { symbol: own.symbol, target };
                    // The name in the signature is renamed with the member.
                    let described = &mut self.scopes.symbols[spec.symbol];
                    if matching.purpose != Purpose::Argument
                        && described.target == spec.target
                        && spec.symbol > own.symbol
                    {
                        let uses: Vec<TextRange> = described.uses.drain(..).chain(described.origin).collect();
                        self.scopes.symbols[own.symbol].uses.extend(uses);
                    }
                }
                None => matching.missing.push(self.describe(spec.target, &name)),
            }
            members.insert(key.clone(), seen);
        }
        self.scopes.add_structure(members)
    }

    /// What the member stands for when it is seen through the signature, unless it is of the wrong kind.
    fn match_member(&mut self, spec: Target, own: Meaning, name: &str, matching: &mut Matching<'_>) -> Option<Target> {
        let pair = match (spec, own.target) {
            (Target::Structure(formal), Target::Structure(actual)) => {
                return Some(Target::Structure(self.match_members(formal, actual, &format!("{name}."), matching)));
            }
            (Target::Type(formal), Target::Type(actual)) => {
                let (wanted, given) = (&self.tree[formal], &self.tree[actual]);
                let fits = match (&wanted.definition, &given.definition) {
                    (Definition::Datatype(wanted), Definition::Datatype(given)) => wanted.len() == given.len(),
                    (Definition::Datatype(_), _) => false,
                    _ => true,
                };
                if !fits || wanted.parameters.len() != given.parameters.len() {
                    return None;
                }
                let is_sealed = matching.purpose == Purpose::Opaque && matches!(wanted.definition, Definition::BuiltIn);
                let is_new = formal.0 >= matching.interface.first_type;
                if let Some(it) = self.outline.formals.get_mut(&formal).filter(|it| is_new && it.actual.is_none()) {
                    (it.actual, it.is_sealed) = (Some(actual), is_sealed);
                }
                Pair::Type(formal, actual)
            }
            (Target::Constructor(formal), Target::Constructor(actual)) => {
                let kind = |id: ConId| (self.tree[id].is_exception(), self.tree[id].argument.is_some());
                if kind(formal) != kind(actual) {
                    return None;
                }
                // Its datatype does not fit, which is reported.
                if self.outline.formals.get(&self.tree[formal].owner).is_some_and(|owner| owner.actual.is_none())
                    && self.tree[formal].owner.0 >= matching.interface.first_type
                {
                    return Some(spec);
                }
                // One that the signature only repeats from a datatype outside it is no formal one.
                if matching.interface.exceptions.contains(&formal)
                    || self.tree[formal].owner.0 >= matching.interface.first_type
                {
                    self.outline.constructors.insert(formal, actual);
                }
                Pair::Constructor(formal, actual)
            }
            (Target::Variable(formal), actual) => {
                let kind = self.denoted(Some(actual), matching.at);
                let actual = self.tree.add(Expr { kind, origin: None });
                self.outline.values.insert(formal, actual);
                Pair::Value(formal, actual)
            }
            _ => return None,
        };
        let site = Site { name: name.into(), at: matching.at, declared: self.scopes.symbols[own.symbol].origin };
        matching.interface.pairs.push((pair, site));
        Some(spec)
    }

    fn describe(&self, spec: Target, name: &str) -> String {
        match spec {
            Target::Structure(_) => format!("`structure {name}`"),
            Target::Type(id) => {
                let head = self.tree[id].applied_to_parameters(name);
                match &self.tree[id].definition {
                    Definition::Datatype(all) => {
                        let names: Vec<&str> = all.iter().map(|&it| self.tree[it].name.as_str()).collect();
                        format!("`datatype {head}` of exactly `{}`", names.join(" | "))
                    }
                    _ => format!("`type {head}`"),
                }
            }
            Target::Constructor(id) => {
                let argument = if self.tree[id].argument.is_some() { " of …" } else { "" };
                let noun = if self.tree[id].is_exception() { "`exception " } else { "the constructor `" };
                format!("{noun}{name}{argument}`")
            }
            _ => format!("`val {name}`"),
        }
    }
}
