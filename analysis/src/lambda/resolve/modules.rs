//! Structures and functors, which leave only their declarations in the tree.
//!
//! A structure is a scope. A functor's text is resolved once where it is declared, for any argument, and that is what
//! the user is shown. It is resolved again for each application, and that is what runs. So in
//!
//! ```sml
//! functor F () = struct exception E end
//! structure A = F () and B = F ()
//! ```
//!
//! `A.E` and `B.E` are two declarations.

use jumpscope_syntax::lambda::{SyntaxKind, SyntaxNode, ast};
use jumpscope_syntax::{AstNode, TextRange};
use rowan::ast::SyntaxNodePtr;
use rustc_hash::FxHashSet;

use super::declarations::extent;
use super::signatures::Purpose;
use super::{Binder, Resolver, range_of, spelling_or_blank};
use crate::diagnostic::Code;
use crate::lambda::symbols::{Key, Meaning, Space, StructureId, SymbolKind, Target};
use crate::lambda::{Decl, DeclId, DeclKind, VarId, Variable};

/// How many bytes of signatures and functors may be read again, and how deeply their uses may nest.
const MOST_COPIED: usize = 4 << 20;
const DEEPEST_COPY: usize = 100;

/// The text of a signature or a functor, and what its names meant where it was declared.
#[derive(Debug, Clone)]
pub(super) struct Template {
    source: usize,
    binding: SyntaxNodePtr<SyntaxKind>,
    context: Vec<(Key, Option<Meaning>)>,
}

/// A functor as it is declared. It becomes a function of the values of its argument, which nothing calls.
#[derive(Debug, Clone)]
pub(in crate::lambda) struct Functor {
    pub(in crate::lambda) decl: DeclId,
    pub(in crate::lambda) name: VarId,
    pub(in crate::lambda) keyword: TextRange,
    pub(in crate::lambda) range: TextRange,
    pub(in crate::lambda) parameters: Vec<VarId>,
}

impl Resolver {
    pub(super) fn structures(&mut self, decl: &ast::StructureDecl) -> DeclKind {
        let (mut decls, mut groups) = (Vec::new(), Vec::new());
        for binding in decl.bindings() {
            let whole = extent(&binding).1;
            let (name, range) = spelling_or_blank(binding.name(), whole);
            self.path.push(name.clone());
            let body = self.structure(binding.body(), &mut decls);
            let mut structure = self.ascribed(body, binding.ascription(), &mut decls);
            self.path.pop();
            // The prelude may go on to add members, which the original must not get.
            if self.file.is_none() {
                structure = self.scopes.add_structure((*self.scopes.members(structure)).clone());
            }
            groups.push((vec![Binder { name, range, target: Target::Structure(structure) }], whole));
        }
        self.declare_group(groups, SymbolKind::Structure, range_of(decl).end());
        DeclKind::Local(Vec::new(), decls)
    }

    pub(super) fn open(&mut self, decl: &ast::OpenDecl) {
        let range = range_of(decl);
        let end = decl.syntax().parent().map_or(range, |around| around.text_range()).end();
        for structure in decl.names().map(|name| self.structure_named(Some(name))).collect::<Vec<_>>() {
            if structure == StructureId::BROKEN {
                self.outline.note_lost_names(range.end());
            }
            self.scopes.open(structure);
            self.scopes.opened.push((structure, TextRange::new(range.end(), end)));
        }
    }

    pub(super) fn structure_named(&mut self, name: Option<ast::Name>) -> StructureId {
        if let Some(Target::Structure(id)) = self.refer(name, Space::Structure) { id } else { StructureId::BROKEN }
    }

    /// Its declarations go to `decls`.
    fn structure(&mut self, written: Option<ast::Str>, decls: &mut Vec<DeclId>) -> StructureId {
        let depth = self.scopes.depth();
        match written {
            None => StructureId::BROKEN,
            Some(ast::Str::NameStr(it)) => self.structure_named(it.name()),
            Some(ast::Str::StructStr(it)) => {
                decls.extend(self.declarations(it.declarations()));
                self.scopes.enclose(depth, range_of(&it).end())
            }
            Some(ast::Str::AscribedStr(it)) => {
                let inner = self.structure(it.inner(), decls);
                self.ascribed(inner, it.ascription(), decls)
            }
            Some(ast::Str::LetStr(it)) => {
                decls.extend(self.declarations(it.declarations()));
                let body = self.structure(it.body(), decls);
                self.scopes.leave(depth, range_of(&it).end());
                body
            }
            Some(ast::Str::ApplyStr(it)) => self.functor_application(&it, decls),
        }
    }

    fn ascribed(&mut self, inner: StructureId, by: Option<ast::Ascription>, decls: &mut Vec<DeclId>) -> StructureId {
        let Some(ascription) = by else { return inner };
        let written = ascription.signature();
        let at = written.as_ref().and_then(|it| it.syntax().first_token()).map(|it| it.text_range());
        let mut interface = self.interface();
        let formal = self.signature(written, &mut interface);
        let purpose = if ascription.seal().is_some() { Purpose::Opaque } else { Purpose::Transparent };
        let result = self.matched(formal, inner, purpose, at.unwrap_or(range_of(&ascription)), &mut interface);
        decls.push(self.add_interface(interface));
        result
    }

    fn functor_application(&mut self, apply: &ast::ApplyStr, decls: &mut Vec<DeclId>) -> StructureId {
        let (range, depth) = (range_of(apply), self.scopes.depth());
        let argument = match apply.declarations() {
            Some(declarations) => {
                decls.extend(self.declarations(Some(declarations)));
                self.scopes.enclose(depth, range.end())
            }
            None => self.structure(apply.argument(), decls),
        };
        let (at, mut own) = (apply.functor().map_or(range, |name| range_of(&name)), Vec::new());
        let result = self.expand(apply.functor(), Space::Functor, |this, binding| {
            Some(this.functor_body(&ast::FunctorBinding::cast(binding)?, Some((argument, at)), &mut own).0)
        });
        let id = self.tree.add(Decl { kind: DeclKind::Local(Vec::new(), own), origin: self.origin(range) });
        self.tree.applications.insert(id);
        decls.push(id);
        result
    }

    pub(super) fn functors(&mut self, decl: &ast::FunctorDecl) -> DeclKind {
        let (mut decls, mut groups) = (Vec::new(), Vec::new());
        for binding in decl.bindings() {
            let (keyword, whole) = extent(&binding);
            let (name, range) = spelling_or_blank(binding.name(), whole);
            let (target, mut own) = (self.template(binding.syntax()), Vec::new());
            self.path.push(name.clone());
            let (_, parameters) = self.functor_body(&binding, None, &mut own);
            self.path.pop();
            let decl = self.tree.add(Decl { kind: DeclKind::Local(Vec::new(), own), origin: self.origin(whole) });
            let variable = self.tree.add(Variable { name: name.clone(), alias: None, origin: self.origin(range) });
            self.outline.functors.push(Functor { decl, name: variable, keyword, range: whole, parameters });
            decls.push(decl);
            groups.push((vec![Binder { name, range, target }], whole));
        }
        self.declare_group(groups, SymbolKind::Functor, range_of(decl).end());
        DeclKind::Local(Vec::new(), decls)
    }

    /// The result for an argument at some place, or else for any argument, and the values of the parameter.
    fn functor_body(
        &mut self,
        binding: &ast::FunctorBinding,
        argument: Option<(StructureId, TextRange)>,
        decls: &mut Vec<DeclId>,
    ) -> (StructureId, Vec<VarId>) {
        let (whole, depth, mut interface) = (range_of(binding), self.scopes.depth(), self.interface());
        let name = binding.parameter().map(|name| spelling_or_blank(Some(name), whole));
        let path = std::mem::replace(&mut self.path, name.iter().map(|name| name.0.clone()).collect());
        let mut parameter = match binding.specs() {
            Some(specs) => self.specs(Some(specs), &mut interface),
            None => self.signature(binding.signature(), &mut interface),
        };
        self.path = path;
        let values = interface.values.iter().map(|value| value.0).collect();
        match argument {
            Some((actual, at)) => parameter = self.matched(parameter, actual, Purpose::Argument, at, &mut interface),
            None => decls
                .push(self.tree.add(Decl { kind: DeclKind::Exception(interface.exceptions.clone()), origin: None })),
        }
        decls.push(self.add_interface(interface));
        match name {
            Some((name, range)) => {
                let binder = Binder { name, range, target: Target::Structure(parameter) };
                self.declare(vec![binder], SymbolKind::Structure, range, range.end());
            }
            None => {
                self.scopes.open(parameter);
                self.scopes.opened.push((parameter, whole));
            }
        }
        let body = self.structure(binding.body(), decls);
        let result = self.ascribed(body, binding.ascription(), decls);
        self.scopes.leave(depth, whole.end());
        (result, values)
    }

    pub(super) fn template(&mut self, binding: &SyntaxNode) -> Target {
        let tokens = binding.descendants_with_tokens().filter_map(|it| it.into_token());
        let (mut seen, mut context) = (FxHashSet::default(), Vec::new());
        for token in tokens.filter(|token| token.kind() == SyntaxKind::Ident) {
            let name = jumpscope_syntax::lambda::plain_spelling(token.text()).split('.').next().unwrap_or_default();
            if seen.insert(name.to_owned()) {
                context.extend(Space::ALL.map(|space| ((space, name.into()), self.scopes.find(name, space))));
            }
        }
        self.templates.push(Template { source: self.source, binding: SyntaxNodePtr::new(binding), context });
        Target::Template(self.templates.len() as u32 - 1)
    }

    /// Reads the signature or functor of this name again, among the names that it was declared among.
    pub(super) fn expand(
        &mut self,
        name: Option<ast::Name>,
        space: Space,
        read: impl FnOnce(&mut Self, SyntaxNode) -> Option<StructureId>,
    ) -> StructureId {
        let at = name.as_ref().map(range_of).unwrap_or_default();
        let Some(Target::Template(index)) = self.refer(name, space) else { return StructureId::BROKEN };
        let Template { source, binding, context } = self.templates[index as usize].clone();
        let was_within = self.copied <= MOST_COPIED;
        self.copied +=
            usize::from(binding.text_range().len()) + if self.copies == DEEPEST_COPY { MOST_COPIED } else { 0 };
        if self.copied > MOST_COPIED {
            let message = format!(
                "the signatures and functors grow too large here: the limits are {} MiB of their text, counted for \
                 each use, and {DEEPEST_COPY} uses within each other",
                MOST_COPIED >> 20
            );
            was_within.then(|| self.report(Code::LimitExceeded, at, message));
            return StructureId::BROKEN;
        }
        let (depth, outer) = (self.scopes.depth(), std::mem::replace(&mut self.source, source));
        context.into_iter().for_each(|(key, meaning)| self.scopes.borrow(key, meaning));
        self.copies += 1;
        let result = read(self, binding.to_node(&self.sources[source].syntax()));
        self.copies -= 1;
        self.source = outer;
        self.scopes.leave(depth, binding.text_range().end());
        result.unwrap_or(StructureId::BROKEN)
    }
}
