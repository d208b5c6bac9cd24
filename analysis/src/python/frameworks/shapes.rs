//! What set-up code is made of: strings, lists, tables, calls, functions and classes.

use ruff_python_ast::Operator;

use super::reader::{Name, Node, Reader, Thing};
use crate::flow::ScopeId;
use crate::python::index::*;
use crate::python::modules::Definition;
use crate::python::values::{Atom, ClassId, Eval, OpenParameters, Value};

/// Stands for a part of a route that is computed.
pub(super) const UNKNOWN_TEXT: &str = "…";
const LONGEST_TEXT: usize = 1000;

impl<'p> Reader<'p> {
    /// Of several, the first that is wholly known.
    pub(super) fn text(&self, node: &Node) -> Option<String> {
        let texts: Vec<String> = self.step(|| self.written(node).iter().filter_map(|it| self.text_at(it)).collect());
        texts
            .iter()
            .find(|it| !it.contains(UNKNOWN_TEXT))
            .or(texts.first())
            .filter(|it| it.len() < LONGEST_TEXT)
            .cloned()
    }

    pub(super) fn some_text(&self, node: &Node) -> String {
        self.text(node).unwrap_or_else(|| UNKNOWN_TEXT.to_owned())
    }

    fn text_at(&self, node: &Node) -> Option<String> {
        let code = self.db.code(node.scope());
        let spelling = || code.spellings.iter().find(|(it, _)| *it == node.expr).map(|(_, text)| text);
        match *self.expr(node) {
            Expr::Text(ref text) => Some(text.to_string()),
            Expr::Literal(Literal::Int(number)) => Some(number.to_string()),
            Expr::Literal(Literal::LongStr) => spelling().map(|text| text.to_string()),
            Expr::Binary { left, operator: Operator::Add, right, .. } => {
                Some(self.some_text(&node.at(left)) + &self.some_text(&node.at(right)))
            }
            Expr::Then { ref parts, .. } => {
                let field = |part: &ExprId| match *code.expr(*part) {
                    Expr::Special { object, .. } => self.some_text(&node.at(object)),
                    _ => UNKNOWN_TEXT.to_owned(),
                };
                let template = spelling()?;
                let mut fields = parts.iter().map(field);
                let filled = |piece: &str| match piece.strip_suffix('\0') {
                    Some(start) => start.to_owned() + &fields.next().unwrap_or_default(),
                    None => piece.to_owned(),
                };
                Some(template.split_inclusive('\0').map(filled).collect())
            }
            _ => None,
        }
    }

    pub(super) fn texts(&self, list: Option<Node>) -> Vec<String> {
        list.iter().flat_map(|list| self.items(list)).filter_map(|it| self.text(&it)).collect()
    }

    pub(super) fn is_true(&self, node: Option<Node>) -> bool {
        node.iter().flat_map(|it| self.written(it)).any(|it| *self.expr(&it) == Expr::Literal(Literal::Bool(true)))
    }

    /// The elements of a list, or the keys of a table. A part that is not known stands for itself.
    pub(super) fn items(&self, list: &Node) -> Vec<Node> {
        self.step(|| self.items_of(self.things(list)))
    }

    pub(super) fn items_of(&self, things: Vec<Thing>) -> Vec<Node> {
        let mut items: Vec<Node> = Vec::new();
        let mut seen = rustc_hash::FxHashSet::default();
        for thing in things {
            let more = match thing {
                Thing::Added(item, false) => vec![item],
                Thing::Added(list, true) => self.items(&list),
                Thing::Written(node) => self.items_at(&node),
                Thing::Module(_) | Thing::Library(..) => Vec::new(),
            };
            for item in more {
                if seen.insert(item.identity()) || !items.iter().any(|it| it.is_same(&item)) {
                    items.push(item);
                }
            }
        }
        items
    }

    fn items_at(&self, node: &Node) -> Vec<Node> {
        let spread = |part: &ExprId| match *self.expr(&node.at(*part)) {
            Expr::Starred(list, _) => self.items(&node.at(list)),
            _ => vec![node.at(*part)],
        };
        match *self.expr(node) {
            Expr::Display(Collection::Dict, ..) => self.entries(node).into_iter().map(|(key, _)| key).collect(),
            Expr::Display(_, ref parts, _) => parts.iter().flat_map(spread).collect(),
            Expr::Binary { left, operator: Operator::Add, right, .. } => {
                [left, right].iter().flat_map(|it| self.items(&node.at(*it))).collect()
            }
            Expr::Comprehension(ref it) => it.results.iter().take(1).map(|it| node.at(*it)).collect(),
            Expr::Call { callee, ref arguments, .. } => match (self.expr(&node.at(callee)), &arguments[..]) {
                (Expr::Free(name), [only]) if ["list", "tuple", "sorted"].map(Symbol::of).contains(name) => {
                    self.items(&node.at(only.value))
                }
                (Expr::Attribute { object, name, .. }, []) if ["items", "keys"].map(Symbol::of).contains(name) => {
                    self.items(&node.at(*object))
                }
                _ => vec![node.clone()],
            },
            Expr::Attribute { .. } => vec![node.clone()],
            _ => Vec::new(),
        }
    }

    /// The keys and values of a table.
    pub(super) fn entries(&self, table: &Node) -> Vec<(Node, Node)> {
        let entries_at = |node: Node| {
            let Expr::Display(Collection::Dict, parts, _) = self.expr(&node) else { return Vec::new() };
            let entry = |pair: &[ExprId]| match *self.expr(&node.at(pair[0])) {
                Expr::DoubleStarred(other, _) => self.entries(&node.at(other)),
                _ => vec![(node.at(pair[0]), node.at(pair[1]))],
            };
            parts.chunks_exact(2).flat_map(entry).collect()
        };
        self.step(|| self.written(table).into_iter().flat_map(entries_at).collect())
    }

    pub(super) fn entry(&self, table: &Node, key: &str) -> Option<Node> {
        self.entries(table).into_iter().rfind(|(it, _)| self.text(it).as_deref() == Some(key)).map(|(_, value)| value)
    }

    /// An argument by its position or its keyword, unless it is `None`.
    pub(super) fn argument(&self, call: &Node, position: usize, keyword: &str) -> Option<Node> {
        let Expr::Call { arguments, .. } = self.expr(call) else { return None };
        let positional = arguments.iter().take_while(|it| it.kind == ArgumentKind::Positional).nth(position);
        let keyword = ArgumentKind::Keyword(Symbol::of(keyword));
        let argument = positional.or_else(|| arguments.iter().find(|it| it.kind == keyword))?;
        Some(call.at(argument.value)).filter(|it| *self.expr(it) != Expr::Literal(Literal::None))
    }

    pub(super) fn keyword(&self, call: &Node, keyword: &str) -> Option<Node> {
        self.argument(call, usize::MAX, keyword)
    }

    pub(super) fn arguments(&self, call: &Node) -> Vec<(ArgumentKind, Node)> {
        let Expr::Call { arguments, .. } = self.expr(call) else { return Vec::new() };
        arguments.iter().map(|it| (it.kind, call.at(it.value))).collect()
    }

    /// A keyword that an object's constructor gets, also from the `__init__` of the project's subclass.
    pub(super) fn option(&self, object: &Node, keyword: &str) -> Option<Node> {
        let classes =
            self.callee(object).and_then(|it| self.class(&it)).into_iter().flat_map(|it| self.own_ancestors(it));
        let initialisers = classes.filter_map(|class| self.db.child_named(class, "__init__"));
        let mut calls = initialisers
            .flat_map(|it| self.db.code(it).initialisers.iter().map(move |call| object.entering(it, *call)));
        calls.find_map(|call| self.keyword(&call, keyword)).or_else(|| self.keyword(object, keyword))
    }

    pub(super) fn callee(&self, call: &Node) -> Option<Node> {
        if let Expr::Call { callee, .. } = self.expr(call) { Some(call.at(*callee)) } else { None }
    }

    /// The object and the name in `object.name`.
    pub(super) fn member(&self, node: &Node) -> Option<(Node, Symbol)> {
        if let Expr::Attribute { object, name, .. } = self.expr(node) { Some((node.at(*object), *name)) } else { None }
    }

    /// The same in `object.name(…)`.
    pub(super) fn method_call(&self, call: &Node) -> Option<(Node, Symbol)> {
        self.member(&self.callee(call)?)
    }

    /// The view in `login_required(view)`.
    pub(super) fn wrapped(&self, call: &Node) -> Option<Node> {
        let is_view = |it: &Node| {
            self.function_at(it).is_some()
                || self.method_call(it).is_some_and(|(_, name)| name == symbol!("as_view"))
                || self.wrapped(it).is_some()
        };
        self.step(|| self.argument(call, 0, "").filter(|first| self.written(first).iter().any(is_view)))
    }

    /// The decorators of a definition, outermost first, and what they are put on.
    pub(super) fn undecorated(&self, node: &Node) -> (Vec<Node>, Node) {
        let (mut decorators, mut inner) = (Vec::new(), node.clone());
        while let Expr::Decorate { decorator, function, .. } = *self.expr(&inner) {
            decorators.push(inner.at(decorator));
            inner = inner.at(function);
        }
        (decorators, inner)
    }

    pub(super) fn defined_at(&self, node: &Node) -> Option<ScopeId> {
        match *self.expr(&self.undecorated(node).1) {
            Expr::Function(index) | Expr::Class(index, _) => Some(ScopeId { index, ..node.scope() }),
            _ => None,
        }
    }

    pub(super) fn function_at(&self, node: &Node) -> Option<ScopeId> {
        self.defined_at(node).filter(|it| self.db.scope(*it).is_function())
    }

    pub(super) fn class_at(&self, node: &Node) -> Option<ScopeId> {
        self.defined_at(node).filter(|it| self.db.scope(*it).kind == ScopeKind::Class)
    }

    /// The definition of the project's function that an expression names, with its decorators.
    pub(super) fn function(&self, node: &Node) -> Option<Node> {
        self.written(node).into_iter().find(|it| self.function_at(it).is_some())
    }

    pub(super) fn class(&self, node: &Node) -> Option<ScopeId> {
        self.written(node).iter().find_map(|it| self.class_at(it))
    }

    /// The definition of a function, with its decorators.
    pub(super) fn definition_of(&self, function: ScopeId) -> Option<Node> {
        let (db, parent) = (self.db, self.db.parent(function)?);
        let plain = || db.code(parent).exprs.iter().position(|it| *it == Expr::Function(function.index));
        Some(Node::new(parent, db.header(function).decorated.or_else(|| plain().map(|it| ExprId(it as u32)))?))
    }

    /// The class and those of its ancestors that the project defines, in resolution order.
    pub(super) fn own_ancestors(&self, class: ScopeId) -> Vec<ScopeId> {
        let order = self.db.class(self.db.class_id(class)).order.iter().map(|it| self.db.class(*it).scope);
        order.filter(|it| self.db.is_project(*it)).collect()
    }

    /// What the nearest of those binds to a name.
    pub(super) fn own_member(&self, class: ScopeId, name: &str) -> Option<Node> {
        self.own_ancestors(class).into_iter().find_map(|it| self.binding(it, Symbol::of(name)))
    }

    pub(super) fn own_method(&self, class: ScopeId, name: &str) -> Option<Node> {
        self.function(&self.own_member(class, name)?)
    }

    /// The libraries' names that an expression is, or derives from.
    pub(super) fn lineage(&self, node: &Node) -> Vec<Name> {
        let of_thing = |thing: Thing| match thing {
            Thing::Library(name, node) => match self.db.definition(node.scope(), node.expr) {
                Some(Definition::Class(class)) => [vec![name], self.names_of(class)].concat(),
                _ => vec![name],
            },
            Thing::Written(node) => match *self.expr(&node) {
                Expr::Subscript { object, .. } => self.lineage(&node.at(object)),
                _ => self.class_at(&node).map(|class| self.lineage_of(class)).unwrap_or_default(),
            },
            _ => Vec::new(),
        };
        self.step(|| self.things(node).into_iter().flat_map(of_thing).collect())
    }

    pub(super) fn lineage_of(&self, class: ScopeId) -> Vec<Name> {
        let Some(parent) = self.db.parent(class) else { return Vec::new() };
        self.db.header(class).bases.iter().flat_map(|base| self.lineage(&Node::new(parent, *base))).collect()
    }

    fn names_of(&self, class: ScopeId) -> Vec<Name> {
        let db = self.db;
        let scopes = db.class(db.class_id(class)).order.iter().map(|it| db.class(*it).scope);
        scopes.map(|it| Name { package: db.file(it.file).package, last: Symbol::of(&db.scope(it).name) }).collect()
    }

    pub(super) fn is_any(&self, node: &Node, names: &[&str]) -> bool {
        has_any(&self.lineage(node), names)
    }

    /// Whether it is a call of one of these, or of a subclass.
    pub(super) fn is_call_of(&self, call: &Node, names: &[&str]) -> bool {
        self.callee(call).is_some_and(|callee| self.is_any(&callee, names))
    }

    /// The calls of any of `names` that make what an expression is.
    pub(super) fn made(&self, node: &Node, names: &[&str]) -> Vec<Node> {
        self.written(node).into_iter().filter(|it| self.is_call_of(it, names)).collect()
    }

    /// What `values` says of the expression.
    pub(super) fn value(&self, node: &Node) -> Value {
        Eval::new(self.db).value(self.db.uniform_context(node.scope(), OpenParameters::Passed), node.expr)
    }

    /// The classes that an expression names, alone or in a tuple or a table. `None` if one is not known.
    pub(super) fn classes(&self, node: &Node) -> Option<Vec<ClassId>> {
        let mut classes = Vec::new();
        for thing in self.things(node) {
            let (Thing::Written(node) | Thing::Library(_, node)) = thing else { continue };
            match (&self.value(&node).operands()[..], self.expr(&node)) {
                ([Atom::Class { class, .. }], _) => classes.push(*class),
                (_, Expr::Binary { left, operator: Operator::BitOr, right, .. }) => {
                    for side in [left, right] {
                        classes.extend(self.step(|| self.classes(&node.at(*side)))?);
                    }
                }
                _ => {
                    let items =
                        Some(self.items(&node)).filter(|all| all.first().is_some_and(|it| !it.is_same(&node)))?;
                    for item in items {
                        classes.extend(self.step(|| self.classes(&item))?);
                    }
                }
            }
        }
        Some(classes)
    }

    /// The class with a public name such as `django.http.Http404`, if it is installed.
    pub(super) fn library_class(&self, dotted: &str) -> Option<ClassId> {
        let (module, name) = dotted.rsplit_once('.').map_or((None, dotted), |(module, name)| (Some(module), name));
        self.db.class_spelled(self.db.builtins_scope(), module, name)
    }
}

pub(super) fn has_any(lineage: &[Name], names: &[&str]) -> bool {
    names.iter().any(|name| lineage.contains(&Name::of(name)))
}
