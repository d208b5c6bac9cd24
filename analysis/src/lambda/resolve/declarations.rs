//! Resolves declarations.

use jumpscope_syntax::lambda::{SyntaxKind, ast};
use jumpscope_syntax::{AstNode, TextRange, TextSize};

use super::{Binder, Resolver, range_of, spelling, spelling_or_blank};
use crate::diagnostic::Code;
use crate::lambda::symbols::{Meaning, Space, SymbolKind, Target};
use crate::lambda::{
    Annotation, AnnotationId, AnnotationKind, Clause, ConId, Constructor, Decl, DeclId, DeclKind, Definition, ExprKind,
    FunId, Function, PatKind, TyConId, TypeConstructor, VarId,
};

impl Resolver {
    pub(super) fn declarations(&mut self, decls: Option<ast::Declarations>) -> Vec<DeclId> {
        decls.iter().flat_map(ast::Declarations::declarations).filter_map(|decl| self.declaration(&decl)).collect()
    }

    pub(super) fn declaration(&mut self, decl: &ast::Decl) -> Option<DeclId> {
        let range = range_of(decl);
        let is_value = matches!(decl, ast::Decl::ValDecl(_) | ast::Decl::FunDecl(_) | ast::Decl::ExprDecl(_));
        if is_value {
            let listed = decl.syntax().children().find_map(ast::TypeParameters::cast);
            self.mentioned.push(type_parameters(listed).into_iter().map(|binder| binder.name).collect());
        }
        let kind = match decl {
            ast::Decl::ValDecl(val) if val.rec_keyword().is_some() => self.val_rec(val),
            ast::Decl::ValDecl(val) => self.val(val),
            ast::Decl::FunDecl(fun) => self.fun(fun),
            ast::Decl::DatatypeDecl(datatypes) => self.datatypes(datatypes),
            ast::Decl::TypeDecl(abbreviations) => {
                DeclKind::Type(self.abbreviations(abbreviations.bindings().collect(), range.end(), false))
            }
            ast::Decl::ExceptionDecl(exceptions) => self.exceptions(exceptions)?,
            ast::Decl::LocalDecl(local) => {
                let outer = self.scopes.depth();
                let hidden = self.declarations(local.hidden());
                let inner = self.scopes.depth();
                let shown = self.declarations(local.shown());
                self.scopes.hide(outer..inner, range.end());
                DeclKind::Local(hidden, shown)
            }
            ast::Decl::FixityDecl(_) => return None,
            ast::Decl::OpenDecl(open) => {
                self.open(open);
                return None;
            }
            ast::Decl::AbstypeDecl(abstype) => return self.abstype(abstype),
            ast::Decl::StructureDecl(structures) => self.structures(structures),
            ast::Decl::SignatureDecl(signatures) => return Some(self.signatures(signatures)),
            ast::Decl::FunctorDecl(functors) => self.functors(functors),
            ast::Decl::ExprDecl(statement) => {
                let (value, start) = (self.expression(statement.value()), TextRange::empty(range.start()));
                let mut binders = Vec::new();
                let it = self.variable(("it".into(), start), &mut binders);
                self.declare(binders, SymbolKind::Variable, range, range.end());
                // It is written nowhere, so there is nothing to show or rename.
                self.scopes.symbols.last_mut().map(|it| (it.origin.take(), it.extent.take()));
                DeclKind::Val(vec![(self.add_pattern(PatKind::Variable(it), start), value)])
            }
        };
        let id = self.tree.add(Decl { kind, origin: self.origin(range) });
        if let Some(names) = is_value.then(|| self.mentioned.pop()).flatten().filter(|names| !names.is_empty()) {
            self.outline.type_variables.insert(id, names);
        }
        Some(id)
    }

    fn val(&mut self, val: &ast::ValDecl) -> DeclKind {
        let (mut bindings, mut groups) = (Vec::new(), Vec::new());
        for binding in val.bindings() {
            let mut binders = Vec::new();
            let pattern = self.pattern(binding.pattern(), &mut binders);
            self.outline.extents.extend(self.origin(range_of(&binding)).map(|range| (pattern, range)));
            bindings.push((pattern, self.expression(binding.value())));
            groups.push((binders, range_of(&binding)));
        }
        self.declare_group(groups, SymbolKind::Variable, range_of(val).end());
        DeclKind::Val(bindings)
    }

    /// Declares the names of bindings joined by `and`, each with its extent.
    pub(super) fn declare_group(&mut self, groups: Vec<(Vec<Binder>, TextRange)>, kind: SymbolKind, from: TextSize) {
        self.require_distinct(groups.iter().flat_map(|(binders, _)| binders));
        groups.into_iter().for_each(|(binders, extent)| self.declare(binders, kind, extent, from));
    }

    /// Declares recursive functions ahead of their bodies.
    fn function_names(&mut self, heads: Vec<(Option<ast::Name>, TextRange)>, all: TextRange) -> Vec<VarId> {
        let (mut names, mut groups) = (Vec::new(), Vec::new());
        for (name, extent) in heads {
            let mut binders = Vec::new();
            names.push(self.variable(spelling_or_blank(name, extent), &mut binders));
            groups.push((binders, extent));
        }
        self.declare_group(groups, SymbolKind::Function, all.start());
        names
    }

    fn val_rec(&mut self, val: &ast::ValDecl) -> DeclKind {
        let heads: Vec<_> = val.bindings().map(|binding| annotated_name(binding.pattern())).collect();
        let named = heads.iter().zip(val.bindings()).map(|((name, _), binding)| (name.clone(), extent(&binding).1));
        let names = self.function_names(named.collect(), range_of(val));
        let mut functions = Vec::new();
        for ((binding, (written, annotation)), name) in val.bindings().zip(heads).zip(names) {
            let mut value = binding.value();
            while let Some(ast::Expr::ParenExpr(parenthesized)) = value {
                value = parenthesized.inner();
            }
            let mut clauses = match value.filter(|_| written.is_some()) {
                Some(ast::Expr::FnExpr(function)) => self.fn_clauses(&function),
                _ => {
                    let message = "expected `val rec NAME = fn …`".to_owned();
                    self.report(Code::SyntaxError, range_of(&binding), message);
                    Vec::new()
                }
            };
            if let (Some(annotation), Some(first)) = (annotation, clauses.first_mut()) {
                // `val rec f : t = …` constrains `f` as `(f : t)` in its body would.
                let range = range_of(&annotation);
                let (itself, annotation) =
                    (self.add(ExprKind::Variable(name), range), self.annotation(Some(annotation)));
                let typed = self.add(ExprKind::Typed(itself, annotation), range);
                let wildcard = self.add_pattern(PatKind::Wildcard, range);
                let decl =
                    self.tree.add(Decl { kind: DeclKind::Val(vec![(wildcard, typed)]), origin: self.origin(range) });
                let body = ExprKind::Let { decls: vec![decl], body: first.body, handlers: Vec::new() };
                first.body = self.add(body, self.tree[first.body].origin.unwrap_or(range));
            }
            functions.push(self.function(Some(name), clauses, extent(&binding)));
        }
        DeclKind::Fun(functions)
    }

    fn fun(&mut self, fun: &ast::FunDecl) -> DeclKind {
        let head =
            |function: ast::Function| (function.clauses().next().and_then(|first| head(&first).0), extent(&function).1);
        let names = self.function_names(fun.functions().map(head).collect(), range_of(fun));
        let functions = fun.functions().zip(names).map(|(function, name)| {
            let mut clauses: Vec<Clause> = Vec::new();
            for written in function.clauses() {
                let clause = self.clause(&written, name, clauses.is_empty());
                let (arity, found) = (clauses.first().unwrap_or(&clause).patterns.len(), clause.patterns.len());
                if arity == found {
                    clauses.push(clause);
                } else {
                    let message = format!("expected as many patterns as in the first clause, {arity}, found {found}");
                    self.report(Code::ArityMismatch, range_of(&written), message);
                    let patterns = (0..arity).map(|_| self.add_pattern(PatKind::Error(Vec::new()), range_of(&written)));
                    let patterns = patterns.collect();
                    clauses.push(Clause { patterns, body: self.add(ExprKind::Error, range_of(&written)) });
                }
            }
            self.function(Some(name), clauses, extent(&function))
        });
        DeclKind::Fun(functions.collect())
    }

    fn clause(&mut self, clause: &ast::Clause, function: VarId, is_first: bool) -> Clause {
        let (range, depth) = (range_of(clause), self.scopes.depth());
        let (name, operands, curried) = head(clause);
        let expected = self.tree[function].name.clone();
        match spelling(name.clone()) {
            Some(_) if is_first => {}
            Some((found, _)) if found == expected => _ = self.refer(name, Space::Value),
            Some((found, at)) => {
                self.report(Code::SyntaxError, at, format!("expected a clause of `{expected}`, found `{found}`"))
            }
            None => self.report(Code::SyntaxError, range, "expected the name of a function".into()),
        }
        let (mut binders, mut patterns) = (Vec::new(), Vec::new());
        if let Some((left, right)) = operands {
            let whole = range_of(&left).cover(range_of(&right));
            let pair = [left, right].map(|operand| self.pattern(Some(operand), &mut binders));
            patterns.push(self.add_pattern(PatKind::Tuple(pair.into()), whole));
        }
        patterns.extend(curried.into_iter().map(|pattern| self.pattern(Some(pattern), &mut binders)));
        if patterns.is_empty() {
            patterns.push(self.add_pattern(PatKind::Error(Vec::new()), range));
        }
        self.declare_parameters(binders, range);
        let result = clause.result().map(|result| self.annotation(Some(result)));
        let mut body = self.expression(clause.body());
        if let Some(result) = result {
            body = self.add(ExprKind::Typed(body, result), self.tree[body].origin.unwrap_or(range));
        }
        self.scopes.leave(depth, range.end());
        Clause { patterns, body }
    }

    pub(super) fn function(
        &mut self,
        name: Option<VarId>,
        mut clauses: Vec<Clause>,
        (keyword, range): (TextRange, TextRange),
    ) -> FunId {
        if clauses.is_empty() {
            let patterns = vec![self.add_pattern(PatKind::Error(Vec::new()), range)];
            clauses.push(Clause { patterns, body: self.add(ExprKind::Error, range) });
        }
        let id = self.tree.add(Function { name, clauses, origin: self.origin(range) });
        self.outline.keywords.extend(self.origin(keyword).map(|keyword| (id, keyword)));
        id
    }

    fn type_constructor(
        &mut self,
        name: Option<ast::Name>,
        parameters: Option<ast::TypeParameters>,
        extent: TextRange,
    ) -> (TyConId, (Vec<Binder>, TextRange)) {
        let ((name, range), parameters) = (spelling_or_blank(name, extent), type_parameters(parameters));
        self.require_distinct(&parameters);
        let parameters = parameters.into_iter().map(|binder| binder.name).collect();
        let (definition, origin) = (Definition::Datatype(Vec::new()), self.origin(range));
        let id = self.tree.add(TypeConstructor {
            name: name.clone(),
            structure: self.qualifier(),
            parameters,
            definition,
            origin,
        });
        (id, (vec![Binder { name, range, target: Target::Type(id) }], extent))
    }

    /// `local datatype … in … end`, except that the types stay visible.
    fn abstype(&mut self, decl: &ast::AbstypeDecl) -> Option<DeclId> {
        let (range, outer) = (range_of(decl), self.scopes.depth());
        let datatypes = self.declaration(&ast::Decl::DatatypeDecl(decl.datatypes()?))?;
        let (inner, mut ids) = (self.scopes.depth(), Vec::new());
        for meaning in self.scopes.declared_since(outer) {
            if let Target::Type(id) = meaning.target {
                self.scopes.borrow((Space::Type, self.tree[id].name.as_str().into()), Some(meaning));
                ids.push(id);
            }
        }
        let shown = self.declarations(decl.body());
        self.scopes.hide(outer..inner, range.end());
        let id = self.tree.add(Decl { kind: DeclKind::Local(vec![datatypes], shown), origin: self.origin(range) });
        self.outline.abstypes.insert(id, ids);
        Some(id)
    }

    /// `datatype t = datatype u` gives a second name to the type, and brings its constructors into scope.
    fn replication(&mut self, binding: &ast::DatatypeBinding) {
        let Some(target) = self.refer(binding.original(), Space::Type) else { return };
        let whole = extent(binding).1;
        let (name, range) = spelling_or_blank(binding.name(), whole);
        self.declare_group(vec![(vec![Binder { name, range, target }], whole)], SymbolKind::Type, whole.end());
        let Target::Type(id) = target else { return };
        let Definition::Datatype(constructors) = &self.tree[id].definition else { return };
        for &constructor in constructors {
            let (name, target) = (self.tree[constructor].name.rsplit('.').next(), Target::Constructor(constructor));
            let symbol = self.scopes.symbols.iter().position(|symbol| symbol.target == target);
            let key = (Space::Value, name.unwrap_or_default().into());
            self.scopes.borrow(key, symbol.map(|symbol| Meaning { symbol, target }));
        }
    }

    /// A written type with the abbreviations of a `withtype` spelt out, and with `arguments` for its variables.
    fn spelt_out(&mut self, id: AnnotationId, names: &[TyConId], arguments: &[(String, AnnotationId)]) -> AnnotationId {
        let Annotation { kind, origin } = self.tree[id].clone();
        let mut part = |part| self.spelt_out(part, names, arguments);
        let kind = match kind {
            AnnotationKind::Variable(name) => return arguments.iter().find(|it| it.0 == name).map_or(id, |it| it.1),
            AnnotationKind::Error => return id,
            AnnotationKind::Tuple(parts) => AnnotationKind::Tuple(parts.into_iter().map(part).collect()),
            AnnotationKind::Function(from, to) => AnnotationKind::Function(part(from), part(to)),
            AnnotationKind::Constructor(name, parts) => {
                let parts: Vec<AnnotationId> = parts.into_iter().map(part).collect();
                if let (true, &Definition::Abbreviation(meaning)) = (names.contains(&name), &self.tree[name].definition)
                {
                    let arguments: Vec<_> = self.tree[name].parameters.iter().cloned().zip(parts).collect();
                    return self.spelt_out(meaning, &[], &arguments);
                }
                AnnotationKind::Constructor(name, parts)
            }
        };
        self.tree.add(Annotation { kind, origin })
    }

    pub(super) fn datatypes(&mut self, decl: &ast::DatatypeDecl) -> DeclKind {
        if let Some(binding) = decl.bindings().find(|binding| binding.original().is_some()) {
            self.replication(&binding);
            return DeclKind::Type(Vec::new());
        }
        let heads = decl.bindings().map(|it| self.type_constructor(it.name(), it.parameters(), extent(&it).1));
        let (ids, groups): (Vec<TyConId>, _) = heads.unzip();
        self.declare_group(groups, SymbolKind::Type, range_of(decl).start());
        let abbreviations = self.abbreviations(decl.withtype().collect(), range_of(decl).start(), false);
        let mut groups = Vec::new();
        for (binding, &owner) in decl.bindings().zip(&ids) {
            self.parameters = Some(self.tree[owner].parameters.clone());
            let mut constructors = Vec::new();
            for constructor in binding.constructors() {
                let whole = range_of(&constructor);
                let (id, binder) = self.constructor(constructor.name(), constructor.argument(), owner, whole);
                if let Some(argument) = self.tree[id].argument.filter(|_| !abbreviations.is_empty()) {
                    self.tree.constructors[id.index()].argument = Some(self.spelt_out(argument, &abbreviations, &[]));
                }
                constructors.push(id);
                groups.push((vec![binder], whole));
            }
            self.parameters = None;
            self.tree.type_constructors[owner.index()].definition = Definition::Datatype(constructors);
        }
        self.declare_group(groups, SymbolKind::Constructor, range_of(decl).end());
        if abbreviations.is_empty() {
            return DeclKind::Datatype(ids);
        }
        let datatypes = self.tree.add(Decl { kind: DeclKind::Datatype(ids), origin: self.origin(range_of(decl)) });
        DeclKind::Local(
            Vec::new(),
            vec![datatypes, self.tree.add(Decl { kind: DeclKind::Type(abbreviations), origin: None })],
        )
    }

    fn constructor(
        &mut self,
        name: Option<ast::Name>,
        argument: Option<ast::Type>,
        owner: TyConId,
        extent: TextRange,
    ) -> (ConId, Binder) {
        let (name, range) = spelling_or_blank(name, extent);
        let argument = argument.map(|argument| self.annotation(Some(argument)));
        let id = self.tree.add(Constructor { name: name.clone(), owner, argument, origin: self.origin(range) });
        (id, Binder { name, range, target: Target::Constructor(id) })
    }

    /// In a signature, a type need not be defined.
    pub(super) fn abbreviations(
        &mut self,
        bindings: Vec<ast::TypeBinding>,
        from: TextSize,
        is_spec: bool,
    ) -> Vec<TyConId> {
        let (mut ids, mut groups) = (Vec::new(), Vec::new());
        for binding in bindings {
            let (id, group) = self.type_constructor(binding.name(), binding.parameters(), extent(&binding).1);
            self.parameters = Some(self.tree[id].parameters.clone());
            let definition = match binding.definition() {
                None if is_spec => Definition::BuiltIn,
                written => Definition::Abbreviation(self.annotation(written)),
            };
            self.parameters = None;
            self.tree.type_constructors[id.index()].definition = definition;
            ids.push(id);
            groups.push(group);
        }
        self.declare_group(groups, SymbolKind::Type, from);
        ids
    }

    /// `None` if it only gives second names.
    pub(super) fn exceptions(&mut self, decl: &ast::ExceptionDecl) -> Option<DeclKind> {
        let (mut ids, mut groups) = (Vec::new(), Vec::new());
        for binding in decl.bindings() {
            let whole = extent(&binding).1;
            let original = match (self.refer(binding.original(), Space::Value), spelling(binding.original())) {
                (Some(Target::Constructor(id)), _) if self.tree[id].is_exception() => Some(id),
                (Some(_), Some((name, range))) => {
                    self.report(Code::WrongKind, range, format!("`{name}` is not an exception"));
                    None
                }
                _ => None,
            };
            let binder = if let Some(original) = original {
                let (name, range) = spelling_or_blank(binding.name(), whole);
                Binder { name, range, target: Target::Constructor(original) }
            } else {
                // Only an enclosing `val` or `fun` can bind a type variable here.
                self.parameters = self.mentioned.is_empty().then(Vec::new);
                let (id, binder) = self.constructor(binding.name(), binding.argument(), TyConId::EXN, whole);
                self.parameters = None;
                ids.push(id);
                binder
            };
            groups.push((vec![binder], whole));
        }
        self.declare_group(groups, SymbolKind::Exception, range_of(decl).end());
        (!ids.is_empty()).then_some(DeclKind::Exception(ids))
    }
}

/// A binding's keyword, and its range from that keyword on.
pub(super) fn extent(binding: &impl AstNode<Language = SyntaxKind>) -> (TextRange, TextRange) {
    use SyntaxKind::*;
    let is_keyword = |kind| {
        matches!(kind, AndKw | DatatypeKw | ExceptionKw | FunKw | TypeKw | ValKw | EqtypeKw | WithtypeKw | AbstypeKw)
            || matches!(kind, StructureKw | SignatureKw | FunctorKw)
    };
    let keyword = binding.syntax().siblings_with_tokens(rowan::Direction::Prev).find(|it| is_keyword(it.kind()));
    let keyword = keyword.map_or(range_of(binding), |keyword| keyword.text_range());
    (keyword, keyword.cover(range_of(binding)))
}

/// A clause's name, the operands if that is infix, and the other patterns.
fn head(clause: &ast::Clause) -> (Option<ast::Name>, Option<(ast::Pat, ast::Pat)>, Vec<ast::Pat>) {
    let mut patterns = clause.patterns();
    let starts_with_name = clause.syntax().first_child().is_some_and(|first| first.kind() == SyntaxKind::Name);
    let (name, operands) = match clause.name() {
        Some(name) if starts_with_name => (Some(name), None),
        Some(name) => (Some(name), patterns.next().zip(patterns.next())),
        None => match patterns.next() {
            Some(ast::Pat::ParenPat(first)) if let Some(ast::Pat::InfixPat(infix)) = first.inner() => {
                (infix.constructor(), infix.left().zip(infix.right()))
            }
            _ => (None, None),
        },
    };
    (name, operands, patterns.collect())
}

fn annotated_name(pattern: Option<ast::Pat>) -> (Option<ast::Name>, Option<ast::Type>) {
    match pattern {
        Some(ast::Pat::NamePat(variable)) => (variable.name(), None),
        Some(ast::Pat::ParenPat(parenthesized)) => annotated_name(parenthesized.inner()),
        Some(ast::Pat::TypedPat(typed)) => (annotated_name(typed.inner()).0, typed.annotation()),
        _ => (None, None),
    }
}

pub(super) fn type_parameters(parameters: Option<ast::TypeParameters>) -> Vec<Binder> {
    let variables = parameters.iter().flat_map(ast::TypeParameters::variables);
    variables.map(|it| Binder { name: it.syntax().to_string(), range: range_of(&it), target: Target::Unit }).collect()
}
