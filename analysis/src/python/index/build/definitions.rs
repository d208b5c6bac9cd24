//! Functions, lambdas, classes and imports.

use jumpscope_syntax::TextRange;
use ruff_python_ast as ast;

use super::{Builder, last_name, span};
use crate::fitted::fitted;
use crate::python::index::*;
use crate::report::ConstructKind;

impl Builder<'_> {
    /// Returns what running the `def` statement evaluates.
    pub(super) fn function(&mut self, function: &ast::StmtFunctionDef) -> Vec<ExprId> {
        let has = |name| {
            let mut decorators = function.decorator_list.iter().map(|it| &it.expression);
            decorators.any(|it| last_name(it.as_call_expr().map_or(it, |call| &call.func)) == Some(name))
        };
        let decorators: Vec<_> = function.decorator_list.iter().map(|it| self.expr(&it.expression)).collect();
        let mut effects = Vec::new();
        let is_class_level = matches!(function.name.as_str(), "__new__" | "__init_subclass__" | "__class_getitem__");
        let (parameters, mut header) = self.parameters(&function.parameters, &mut effects);
        header.returns = function.returns.as_ref().map(|annotation| self.annotation(annotation));
        header.decorators.clone_from(&decorators);
        let signature = Signature {
            runs_once: parameters.is_empty() && (has("cache") || has("lru_cache")),
            parameters,
            declares_result: function.returns.is_some(),
            is_async: function.is_async,
            is_overload: has("overload"),
            body: body_shape(&function.body, has("abstractmethod")),
            receiver: match self.open.scope.kind {
                ScopeKind::Class if is_class_level || has("classmethod") => Receiver::Class,
                ScopeKind::Class if !has("staticmethod") => Receiver::Instance,
                _ => Receiver::None,
            },
            ..Signature::default()
        };
        let site = self.definition_site(ConstructKind::Function, span(function), &function.name);
        let index = self.scope(ScopeKind::Function, &function.name, site, |this| {
            this.open_function(signature, header);
            this.scope_body(&function.body);
        });
        let mut value = self.push(Expr::Function(index));
        for (decorator, syntax) in decorators.into_iter().zip(&function.decorator_list).rev() {
            value = self.decorate(decorator, syntax, value);
        }
        if let Some((_, scope)) = self.closed.last_mut().filter(|_| !function.decorator_list.is_empty()) {
            scope.header.decorated = Some(value);
        }
        effects.push(value);
        if !self.open.scope.is_function() {
            self.code().functions.push(function.name.as_str().into());
        }
        self.bind(&function.name, value);
        effects
    }

    pub(super) fn lambda(&mut self, lambda: &ast::ExprLambda) -> ExprId {
        let mut defaults = Vec::new();
        let (parameters, header) =
            lambda.parameters.as_ref().map(|it| self.parameters(it, &mut defaults)).unwrap_or_default();
        let range = span(lambda);
        let site = Site { kind: SiteKind::Part(ConstructKind::Lambda), range, anchor: self.word(range.start()) };
        let index = self.scope(ScopeKind::Lambda, "<lambda>", site, |this| {
            this.open_function(Signature { parameters, may_return: true, ..Signature::default() }, header);
            let value = this.expr(&lambda.body);
            let site = this.operation(Verb::Use, &*lambda.body);
            this.code().returns.push(value);
            this.code().body = [Statement { kind: StatementKind::Simple([value].into()), site }].into();
        });
        let result = self.push(Expr::Function(index));
        if defaults.is_empty() { result } else { self.push(Expr::Then { parts: defaults.into(), result }) }
    }

    /// Returns what running the `class` statement evaluates.
    pub(super) fn class(&mut self, class: &ast::StmtClassDef) -> Vec<ExprId> {
        let decorators = class.decorator_list.iter().map(|it| self.expr(&it.expression)).collect::<Vec<_>>();
        let bases: Vec<_> = class.bases().iter().map(|base| self.expr(base)).collect();
        let mut effects = bases.clone();
        let (mut metaclass, mut keywords) = (None, Vec::new());
        for keyword in class.keywords() {
            let argument = self.keyword_argument(keyword);
            effects.push(argument.value);
            match argument.kind == ArgumentKind::Keyword(symbol!("metaclass")) {
                true => metaclass = Some(argument.value),
                false => keywords.push(argument),
            }
        }
        let header = Header { bases, metaclass, decorators: decorators.clone(), ..Header::default() };
        let site = self.definition_site(ConstructKind::Class, span(class), &class.name);
        let index = self.scope(ScopeKind::Class, &class.name, site, |this| {
            this.open.scope.header = header;
            this.scope_body(&class.body);
        });
        // The name stays with the class: a class decorator nearly always returns its argument.
        let value = self.push(Expr::Class(index, keywords.into()));
        let mut decorated = value;
        for (decorator, syntax) in decorators.into_iter().zip(&class.decorator_list).rev() {
            decorated = self.decorate(decorator, syntax, decorated);
        }
        effects.push(decorated);
        self.bind(&class.name, value);
        effects
    }

    fn definition_site(&self, kind: ConstructKind, range: TextRange, name: &ast::Identifier) -> Site {
        Site { kind: SiteKind::Part(kind), range, anchor: span(name) }
    }

    fn decorate(&mut self, decorator: ExprId, syntax: &ast::Decorator, function: ExprId) -> ExprId {
        let site = self.operation(Verb::Use, syntax);
        let id = self.push(Expr::Decorate { decorator, function, site });
        self.record_call(id, decorator, &[Argument { kind: ArgumentKind::Positional, value: function }]);
        id
    }

    fn parameters(&mut self, all: &ast::Parameters, defaults: &mut Vec<ExprId>) -> (Vec<Parameter>, Header) {
        fn listed(
            list: &[ast::ParameterWithDefault],
            kind: ParameterKind,
        ) -> impl Iterator<Item = (&ast::Parameter, Option<&ast::Expr>, ParameterKind)> {
            list.iter().map(move |it| (&it.parameter, it.default.as_deref(), kind))
        }
        let (parameters, expressions) = listed(&all.posonlyargs, ParameterKind::PositionalOnly)
            .chain(listed(&all.args, ParameterKind::Ordinary))
            .chain(all.vararg.iter().map(|it| (&**it, None, ParameterKind::Rest)))
            .chain(listed(&all.kwonlyargs, ParameterKind::KeywordOnly))
            .chain(all.kwarg.iter().map(|it| (&**it, None, ParameterKind::Keywords)))
            .map(|(parameter, default, kind)| {
                let default = default.map(|value| self.expr(value));
                defaults.extend(default);
                let annotation = parameter.annotation.as_ref().map(|annotation| self.annotation(annotation));
                let parameter = Parameter {
                    name: self.symbol(&parameter.name),
                    text: parameter.name.as_str().into(),
                    kind,
                    is_annotated: annotation.is_some(),
                    has_default: default.is_some(),
                    usage: Usage::None,
                    tested: Tested::No,
                    asks_presence: false,
                    is_forwarded: false,
                    is_filled: false,
                    field: None,
                };
                (parameter, [annotation, default])
            })
            .unzip();
        (fitted(parameters), Header { parameters: fitted(expressions), ..Header::default() })
    }

    fn open_function(&mut self, signature: Signature, header: Header) {
        for (index, parameter) in signature.parameters.iter().enumerate() {
            let value = self.push(Expr::Parameter(index as u32));
            self.open.variables.assign(parameter.name, value);
        }
        (self.open.scope.signature, self.open.scope.header) = (signature, header);
    }

    pub(super) fn import(&mut self, import: &ast::StmtImport) -> Vec<ExprId> {
        let each = import.names.iter().map(|alias| {
            let path = ImportPath { level: 0, dotted: alias.name.as_str().into() };
            let (takes, name) = match &alias.asname {
                Some(name) => (ImportTakes::Module, name.as_str()),
                None => (ImportTakes::TopPackage, alias.name.split('.').next().unwrap_or("")),
            };
            let value = self.push(Expr::Import(Box::new(Import { path, takes })));
            self.bind(name, value);
            value
        });
        each.collect()
    }

    pub(super) fn import_from(&mut self, import: &ast::StmtImportFrom) -> Vec<ExprId> {
        let path = ImportPath { level: import.level, dotted: import.module.as_deref().unwrap_or("").into() };
        for alias in &import.names {
            if &alias.name == "*" {
                self.code().star_imports.push(path.clone());
            } else {
                let takes = ImportTakes::Member(alias.name.as_str().into());
                let value = self.push(Expr::Import(Box::new(Import { path: path.clone(), takes })));
                self.bind(alias.asname.as_ref().unwrap_or(&alias.name), value);
            }
        }
        vec![self.push(Expr::Import(Box::new(Import { path, takes: ImportTakes::Module })))]
    }

    /// `global` and `nonlocal`: from here on, assignments to these names are stores into an outer scope.
    pub(super) fn declare_foreign(&mut self, names: &[ast::Identifier], is_global: bool) {
        for name in names.iter().map(|name| self.symbol(name)).collect::<Vec<_>>() {
            let binds = |outer: &super::Open| outer.scope.is_function() && !outer.foreign.contains(&name);
            let owner = match is_global {
                true => Some(0),
                false => (self.outer.iter().rposition(|outer| binds(outer) && outer.variables.get(name).is_some()))
                    .or_else(|| self.outer.iter().rposition(binds)),
            };
            if let Some(owner) = owner.and_then(|owner| self.outer.get_mut(owner)) {
                if !owner.shared.contains(&name) {
                    owner.shared.push(name);
                }
                self.open.foreign.insert(name);
            }
        }
    }
}

fn body_shape(body: &[ast::Stmt], is_abstract: bool) -> BodyShape {
    let is_filler = |statement: &&ast::Stmt| match statement {
        ast::Stmt::Expr(it) => it.value.is_literal_expr(),
        other => other.is_pass_stmt(),
    };
    // A message may be put together before it is raised.
    match body.iter().filter(|statement| !is_filler(statement)).collect::<Vec<_>>()[..] {
        [] if is_abstract => BodyShape::Abstract,
        [] => BodyShape::Empty,
        [ast::Stmt::Raise(raise)] | [ast::Stmt::Assign(_), ast::Stmt::Raise(raise)] => {
            let class = raise.exc.as_deref().map(|it| it.as_call_expr().map_or(it, |call| &*call.func));
            if is_abstract || class.and_then(last_name) == Some("NotImplementedError") {
                BodyShape::Abstract
            } else {
                BodyShape::Ordinary
            }
        }
        _ => BodyShape::Ordinary,
    }
}
