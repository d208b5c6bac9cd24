//! Where a name is defined, told from imports and aliases alone.
//!
//! The bases of a class are found this way, so that a class is known before any value is.

use rustc_hash::FxHashSet;

use super::{ModuleId, Modules, Side};
use crate::flow::ScopeId;
use crate::python::bounds;
use crate::python::index::{Expr, ExprId, Import, ImportTakes, Intrinsic, Symbol};
use crate::source::FileId;

/// Where a name of a module comes from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Global {
    /// This top level binds it.
    Binding(ScopeId),
    Module(ModuleId),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Definition {
    Module(ModuleId),
    Class(ScopeId),
    Function(ScopeId),
    Intrinsic(Intrinsic),
}

fn top(file: FileId) -> ScopeId {
    ScopeId { file, index: 0 }
}

impl Modules {
    fn binds(&self, file: FileId, name: Symbol) -> bool {
        self.code(top(file)).bindings.contains_key(&name)
    }

    pub(crate) fn is_builtin(&self, name: Symbol) -> bool {
        self.binds(self.builtins_scope().file, name)
    }

    /// The top level that binds a name which the code of `file` uses. A model overrides the source, even within it.
    pub(crate) fn global(&self, file: FileId, name: Symbol) -> Option<ScopeId> {
        let model = self.counterpart(file).filter(|_| self.file(file).side != Side::Model);
        let own = model.into_iter().chain([file]).find(|file| self.binds(*file, name)).map(top);
        own.or_else(|| self.ambient(file, name))
    }

    /// The same, where the file's own bindings do not reach.
    pub(crate) fn ambient(&self, file: FileId, name: Symbol) -> Option<ScopeId> {
        let source = || self.counterpart(file).filter(|it| self.is_model(top(file)) && self.binds(*it, name));
        (self.starred(file, name, &mut FxHashSet::default()))
            .or_else(|| self.is_builtin(name).then(|| self.builtins_scope()))
            .or_else(|| source().map(top))
    }

    /// The last star import that has `name`.
    fn starred(&self, file: FileId, name: Symbol, seen: &mut FxHashSet<FileId>) -> Option<ScopeId> {
        let paths = self.code(top(file)).star_imports.iter().rev();
        for module in paths.filter_map(|path| self.import(file, path)) {
            seen.insert(file);
            for source in self.module_files(module).into_iter().flatten() {
                // `__all__` may be longer than its literal part, so it only keeps a name from hiding a built-in one.
                let is_listed =
                    || self.code(top(source)).exports.as_ref().is_none_or(|exports| exports.contains(&name));
                if seen.contains(&source) || (self.is_builtin(name) && !is_listed()) {
                    continue;
                }
                let found = self.binds(source, name).then(|| top(source)).or_else(|| self.starred(source, name, seen));
                if found.is_some() {
                    return found;
                }
            }
        }
        None
    }

    /// An attribute of a module: from its model, its source or its stub, and then its submodules.
    pub(crate) fn export(&self, module: ModuleId, name: Symbol) -> Option<Global> {
        let in_file = |file| {
            self.binds(file, name).then(|| top(file)).or_else(|| self.starred(file, name, &mut FxHashSet::default()))
        };
        let files = || self.module_files(module).into_iter().flatten();
        let inner = || self.submodule(module, name).filter(|_| !files().any(|file| self.binds(file, name)));
        // A star import may bring a function that is called as its module is: `from .glob import *`.
        let is_import = |top: &ScopeId| {
            let value = self.code(*top).bindings.get(&name).and_then(|it| it.value);
            value.is_some_and(|it| matches!(self.code(*top).expr(it), Expr::Import(_)))
        };
        match (files().find_map(in_file), inner()) {
            (Some(top), inner) if inner.is_none() || !is_import(&top) => Some(Global::Binding(top)),
            (_, Some(inner)) => Some(Global::Module(inner)),
            _ => self.stub_of(module).and_then(in_file).map(Global::Binding),
        }
    }

    /// The module that an import names, and the member that it takes of it.
    pub(crate) fn imported(&self, file: FileId, import: &Import) -> Option<(ModuleId, Option<Symbol>)> {
        match &import.takes {
            ImportTakes::TopPackage => {
                Some((self.top_module(Some(file), import.path.dotted.split('.').next()?)?, None))
            }
            ImportTakes::Module => Some((self.import(file, &import.path)?, None)),
            ImportTakes::Member(name) => {
                let (module, name) = (self.import(file, &import.path)?, Symbol::of(name));
                // In a package's `__init__`, `from . import name` means the submodule, not the binding that it makes.
                let inner = self.module_files(module).contains(&Some(file)).then(|| self.submodule(module, name));
                Some(inner.flatten().map_or((module, Some(name)), |inner| (inner, None)))
            }
        }
    }

    /// What an expression of `scope` stands for. Of several alternatives, the first that is known counts.
    pub(crate) fn definition(&self, scope: ScopeId, expr: ExprId) -> Option<Definition> {
        Search { modules: self, steps: bounds::ALIAS_STEPS }.expression(scope, expr)
    }
}

struct Search<'m> {
    modules: &'m Modules,
    steps: u32,
}

impl Search<'_> {
    fn expression(&mut self, scope: ScopeId, expr: ExprId) -> Option<Definition> {
        self.steps = self.steps.checked_sub(1)?;
        let modules = self.modules;
        match *modules.code(scope).definition(expr) {
            Expr::Class(index, _) => Some(Definition::Class(ScopeId { index, ..scope })),
            Expr::Function(index) => Some(Definition::Function(ScopeId { index, ..scope })),
            Expr::Intrinsic(intrinsic) => Some(Definition::Intrinsic(intrinsic)),
            Expr::Subscript { object: inner, .. } | Expr::Decorate { function: inner, .. } => {
                self.expression(scope, inner)
            }
            Expr::Join(ref all) => all.iter().find_map(|it| self.expression(scope, *it)),
            Expr::Conditional { then, otherwise, .. } => {
                [then, otherwise].iter().find_map(|it| self.expression(scope, *it))
            }
            Expr::Import(ref import) => match modules.imported(scope.file, import)? {
                (module, None) => Some(Definition::Module(module)),
                (module, Some(name)) => self.attribute(Definition::Module(module), name),
            },
            Expr::Free(name) => {
                let mut outer = std::iter::successors(modules.parent(scope), |it| modules.parent(*it));
                let binds =
                    |it: &ScopeId| modules.scope(*it).is_function() && modules.code(*it).bindings.contains_key(&name);
                let owner = match scope.index {
                    0 => modules.ambient(scope.file, name),
                    _ => outer.find(binds).or_else(|| modules.global(scope.file, name)),
                };
                self.binding(owner?, name)
            }
            Expr::Attribute { object, name, .. } => {
                let object = self.expression(scope, object)?;
                self.attribute(object, name)
            }
            Expr::Call { callee, .. } => self.call(scope, callee),
            _ => None,
        }
    }

    /// A decorator with arguments is that decorator, and a model's factory is the one class that it returns.
    fn call(&mut self, scope: ScopeId, callee: ExprId) -> Option<Definition> {
        let modules = self.modules;
        let function = match self.expression(scope, callee)? {
            decorator @ Definition::Intrinsic(Intrinsic::Dataclass | Intrinsic::Transparent) => return Some(decorator),
            Definition::Function(function) if modules.is_model(function) => function,
            _ => return None,
        };
        let code = modules.code(function);
        match (code.returns.first().map(|it| (*it, code.definition(*it)))?, modules.code(scope).expr(callee)) {
            ((_, Expr::Parameter(0)), Expr::Attribute { object, .. }) => self.expression(scope, *object),
            ((result, _), _) => self.expression(function, result),
        }
    }

    fn attribute(&mut self, object: Definition, name: Symbol) -> Option<Definition> {
        match object {
            Definition::Module(module) => match self.modules.export(module, name)? {
                Global::Binding(top) => self.binding(top, name),
                Global::Module(inner) => Some(Definition::Module(inner)),
            },
            Definition::Class(class) => self.member(class, name).or_else(|| {
                let (parent, bases) = (self.modules.parent(class)?, &self.modules.header(class).bases);
                bases.iter().find_map(|base| self.expression(parent, *base).and_then(|base| self.attribute(base, name)))
            }),
            _ => None,
        }
    }

    /// A model's class comes before the source's.
    fn member(&mut self, class: ScopeId, name: Symbol) -> Option<Definition> {
        let modules = self.modules;
        let other = modules.counterpart(class.file).filter(|_| !modules.is_model(class));
        let model = other.and_then(|file| modules.child_named(top(file), &modules.scope(class).name));
        model.into_iter().chain([class]).find_map(|body| self.binding(body, name))
    }

    fn binding(&mut self, scope: ScopeId, name: Symbol) -> Option<Definition> {
        let value = self.modules.code(scope).bindings.get(&name)?.value?;
        self.expression(scope, value)
    }
}
