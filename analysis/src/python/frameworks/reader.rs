//! Follows the names in set-up code to what is written for them.
//!
//! `values` keeps what matters to exceptions, and forgets the rest. Here a list keeps its order, a string its text and
//! an object the call that made it, so that `app.register_blueprint(bp)` can be told from the same call on another `bp`.
//! A library is never read: its names are taken as the project imports them.

use std::cell::Cell;
use std::rc::Rc;

use crate::flow::ScopeId;
use crate::python::index::*;
use crate::python::lower::Bodies;
use crate::python::modules::{Global, ModuleId};

/// Names followed in a row, and in all, for one question.
const DEEPEST: u32 = 60;
const MOST_STEPS: u32 = 5_000;
/// The calls of a set-up function that are read.
const MOST_CALLS: usize = 100;

/// An expression in one run of its scope.
#[derive(Clone)]
pub(super) struct Node {
    frame: Rc<Frame>,
    pub(super) expr: ExprId,
}

#[derive(Clone)]
struct Frame {
    scope: ScopeId,
    /// Without it, a parameter is what any call passes.
    call: Option<Node>,
    outer: Option<Rc<Frame>>,
    /// The element that each of some loops is at.
    elements: Vec<(ExprId, Node)>,
}

/// Tells objects apart: by the call that makes them, or by their definition.
pub(super) type Identity = (ScopeId, ExprId);

impl Node {
    pub(super) fn new(scope: ScopeId, expr: ExprId) -> Node {
        Node { frame: Rc::new(Frame { scope, call: None, outer: None, elements: Vec::new() }), expr }
    }

    pub(super) fn scope(&self) -> ScopeId {
        self.frame.scope
    }

    pub(super) fn identity(&self) -> Identity {
        (self.scope(), self.expr)
    }

    /// Another expression of the same run.
    pub(super) fn at(&self, expr: ExprId) -> Node {
        Node { frame: self.frame.clone(), expr }
    }

    /// An expression of `function`, as this call runs it.
    pub(super) fn entering(&self, function: ScopeId, expr: ExprId) -> Node {
        let frame = Frame { scope: function, call: Some(self.clone()), outer: None, elements: Vec::new() };
        Node { frame: Rc::new(frame), expr }
    }

    /// The same, while the loop whose variable is `variable` is at `element`.
    pub(super) fn during(&self, variable: ExprId, element: Node) -> Node {
        let mut frame = Frame::clone(&self.frame);
        frame.elements.push((variable, element));
        Node { frame: Rc::new(frame), expr: self.expr }
    }

    pub(super) fn is_same(&self, other: &Node) -> bool {
        let call = |node: &Node| node.frame.call.as_ref().map(Node::identity);
        self.identity() == other.identity() && call(self) == call(other)
    }
}

/// Something of a library, by its top package and its last name. `flask.Flask` and `flask.app.Flask` are the same.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Name {
    pub(super) package: Symbol,
    pub(super) last: Symbol,
}

impl Name {
    pub(super) fn of(dotted: &str) -> Name {
        let (first, last) = (dotted.split('.').next(), dotted.rsplit('.').next());
        Name { package: Symbol::of(first.unwrap_or("")), last: Symbol::of(last.unwrap_or("")) }
    }
}

#[derive(Clone)]
pub(super) enum Thing {
    /// A literal, a display, a definition, or something that is not followed further.
    Written(Node),
    /// One of the project's.
    Module(ModuleId),
    Library(Name, Node),
    /// What is appended to the list that the others are, or with `true`, what it is extended by.
    Added(Node, bool),
}

pub(super) struct Reader<'p> {
    pub(super) db: &'p Bodies,
    depth: Cell<u32>,
    steps: Cell<u32>,
}

impl<'p> Reader<'p> {
    pub(super) fn new(db: &'p Bodies) -> Reader<'p> {
        Reader { db, depth: Cell::new(0), steps: Cell::new(0) }
    }

    pub(super) fn expr(&self, node: &Node) -> &'p Expr {
        self.db.code(node.scope()).expr(node.expr)
    }

    /// Runs one step of a search that may go round in circles.
    pub(super) fn step<T: Default>(&self, work: impl FnOnce() -> T) -> T {
        let depth = self.depth.get();
        self.steps.set(if depth == 0 { 0 } else { self.steps.get() + 1 });
        if depth >= DEEPEST || self.steps.get() > MOST_STEPS {
            return T::default();
        }
        self.depth.set(depth + 1);
        let result = work();
        self.depth.set(depth);
        result
    }

    /// All that an expression may be.
    pub(super) fn things(&self, node: &Node) -> Vec<Thing> {
        self.step(|| self.follow(node))
    }

    /// Those that the project writes.
    pub(super) fn written(&self, node: &Node) -> Vec<Node> {
        let mut nodes: Vec<Node> = Vec::new();
        for thing in self.things(node) {
            if let Thing::Written(node) = thing
                && !nodes.iter().any(|it| it.is_same(&node))
            {
                nodes.push(node);
            }
        }
        nodes
    }

    fn all_things(&self, nodes: impl IntoIterator<Item = Node>) -> Vec<Thing> {
        nodes.into_iter().flat_map(|node| self.things(&node)).collect()
    }

    fn follow(&self, node: &Node) -> Vec<Thing> {
        let code = self.db.code(node.scope());
        let found = match *self.expr(node) {
            Expr::Local(name, value) => return self.variable(&node.at(value), name),
            Expr::Declared { value, .. } | Expr::Narrow { value, .. } => return self.things(&node.at(value)),
            Expr::Join(ref all) => return self.all_things(all.iter().map(|it| node.at(*it))),
            Expr::Either { ref operands, .. } => return self.all_things(operands.iter().map(|it| node.at(*it))),
            Expr::Conditional { then, otherwise, .. } => return self.all_things([node.at(then), node.at(otherwise)]),
            Expr::Then { result, .. } if matches!(code.expr(result), Expr::Function(_)) => {
                self.things(&node.at(result))
            }
            Expr::Free(name) => self.free(node, name),
            Expr::Import(ref import) => self.import(node, import),
            Expr::Attribute { object, name, .. } => {
                self.things(&node.at(object)).iter().flat_map(|object| self.attribute(object, name, node)).collect()
            }
            Expr::Parameter(index) => self.parameter(node, index as usize),
            Expr::Element { iterable, .. } => match node.frame.elements.iter().find(|(it, _)| *it == node.expr) {
                Some((_, element)) => self.things(element),
                None => self.all_things(self.items(&node.at(iterable))),
            },
            Expr::Item(value, position) => self.all_things(self.item(&node.at(value), position as usize)),
            Expr::Subscript { object, index, .. } => {
                let key = self.text(&node.at(index));
                self.all_things(key.and_then(|key| self.entry(&node.at(object), &key)))
            }
            Expr::Call { callee, .. } => self.result(node, &node.at(callee)),
            Expr::Unknown => self.all_things(code.metadata.iter().find(|it| it.0 == node.expr).map(|it| node.at(it.1))),
            _ => Vec::new(),
        };
        if found.is_empty() { vec![Thing::Written(node.clone())] } else { found }
    }

    /// A part of an unpacked value, which may be an entry of `table.items()`.
    fn item(&self, value: &Node, position: usize) -> Vec<Node> {
        if let Expr::Element { iterable, .. } = *self.expr(value)
            && let Some((table, name)) = self.method_call(&value.at(iterable))
            && name == symbol!("items")
        {
            let chosen = value.frame.elements.iter().find(|(it, _)| *it == value.expr);
            let entries = self.entries(&table).into_iter().filter(|(key, _)| chosen.is_none_or(|it| it.1.is_same(key)));
            return entries.map(|(key, value)| if position == 0 { key } else { value }).collect();
        }
        self.written(value).iter().filter_map(|tuple| self.items(tuple).into_iter().nth(position)).collect()
    }

    fn variable(&self, value: &Node, name: Symbol) -> Vec<Thing> {
        let feeds = self.db.code(value.scope()).feeds.get(&name).into_iter().flatten();
        let feeds = feeds.filter(|(effect, _)| matches!(effect, StoreEffect::Insert | StoreEffect::Extend));
        let added = feeds.map(|&(effect, added)| Thing::Added(value.at(added), effect == StoreEffect::Extend));
        self.things(value).into_iter().chain(added).collect()
    }

    /// A variable as the scope leaves it.
    pub(super) fn binding(&self, scope: ScopeId, name: Symbol) -> Option<Node> {
        Some(Node::new(scope, self.db.code(scope).bindings.get(&name)?.value?))
    }

    pub(super) fn bound(&self, scope: ScopeId, name: Symbol) -> Vec<Thing> {
        self.binding(scope, name).map(|value| self.variable(&value, name)).unwrap_or_default()
    }

    fn free(&self, node: &Node, name: Symbol) -> Vec<Thing> {
        let db = self.db;
        for scope in std::iter::successors(db.parent(node.scope()), |it| db.parent(*it)) {
            if let Some(value) = self.binding(scope, name).filter(|_| db.scope(scope).is_function()) {
                let mut frames = std::iter::successors(node.frame.outer.clone(), |it| it.outer.clone());
                let frame = frames.find(|it| it.scope == scope).unwrap_or(value.frame);
                return self.variable(&Node { frame, expr: value.expr }, name);
            }
        }
        let file = node.scope().file;
        match if node.scope().index == 0 { db.ambient(file, name) } else { db.global(file, name) } {
            Some(top) if db.is_project(top) => self.bound(top, name),
            Some(top) => vec![Thing::Library(Name { package: db.file(top.file).package, last: name }, node.clone())],
            None => Vec::new(),
        }
    }

    /// Whether it is one of the project's, or a folder that may hold some.
    fn is_project_module(&self, module: ModuleId) -> bool {
        self.db.module_files(module).into_iter().flatten().all(|file| self.db.is_project(ScopeId { file, index: 0 }))
    }

    fn import(&self, node: &Node, import: &Import) -> Vec<Thing> {
        let (file, name) = (node.scope().file, Name::of(&import.path.dotted));
        let top = import.path.dotted.split('.').next().unwrap_or("");
        if import.path.level == 0 && !self.db.top_module(Some(file), top).is_some_and(|it| self.is_project_module(it)) {
            let last = if let ImportTakes::Member(member) = &import.takes { Symbol::of(member) } else { name.last };
            return vec![Thing::Library(Name { last, ..name }, node.clone())];
        }
        match self.db.imported(file, import) {
            Some((module, Some(name))) => self.export(module, name),
            Some((module, None)) => vec![Thing::Module(module)],
            None => Vec::new(),
        }
    }

    pub(super) fn export(&self, module: ModuleId, name: Symbol) -> Vec<Thing> {
        match self.db.export(module, name) {
            Some(Global::Binding(top)) if self.db.is_project(top) => self.bound(top, name),
            Some(Global::Module(inner)) => vec![Thing::Module(inner)],
            _ => Vec::new(),
        }
    }

    /// What a dotted name in a string of `near` stands for.
    pub(super) fn imported(&self, near: &Node, dotted: &str) -> Vec<Thing> {
        let mut names = dotted.split(['.', ':']);
        match names.next().and_then(|top| self.db.top_module(Some(near.scope().file), top)) {
            Some(top) if self.is_project_module(top) => names.fold(vec![Thing::Module(top)], |things, name| {
                things.iter().flat_map(|thing| self.attribute(thing, Symbol::of(name), near)).collect()
            }),
            _ => vec![Thing::Library(Name::of(dotted), near.clone())],
        }
    }

    fn attribute(&self, object: &Thing, name: Symbol, whole: &Node) -> Vec<Thing> {
        let object = match object {
            Thing::Module(module) => return self.export(*module, name),
            Thing::Library(outer, _) => return vec![Thing::Library(Name { last: name, ..*outer }, whole.clone())],
            Thing::Added(..) => return Vec::new(),
            Thing::Written(object) => object,
        };
        let class = match *self.expr(object) {
            Expr::Call { callee, .. } => self.class(&object.at(callee)),
            Expr::Parameter(0) if self.db.signature(object.scope()).receiver != Receiver::None => {
                self.db.parent(object.scope())
            }
            _ => self.class_at(object),
        };
        for class in class.into_iter().flat_map(|class| self.own_ancestors(class)) {
            let mut found = self.bound(class, name);
            for (scope, store) in self.db.stores_in(class.file, name) {
                if store.target == StoreTarget::OwnAttribute(class.index) && store.effect == StoreEffect::Assign {
                    found.extend(self.things(&Node::new(scope, store.value)));
                }
            }
            if !found.is_empty() {
                return found;
            }
        }
        Vec::new()
    }

    fn parameter(&self, node: &Node, index: usize) -> Vec<Thing> {
        let (db, function) = (self.db, node.scope());
        let signature = db.signature(function);
        let position = index.checked_sub(usize::from(signature.receiver != Receiver::None));
        let Some((position, parameter)) = position.zip(signature.parameters.get(index)) else { return Vec::new() };
        let default = || Some(Node::new(db.parent(function)?, db.header(function).parameters.get(index)?[1]?));
        let calls = node.frame.call.clone().map_or_else(|| self.calls_of(function), |call| vec![call]);
        let passed = |call: &Node| match (parameter.kind, self.expr(call)) {
            (ParameterKind::Rest | ParameterKind::Keywords, _) => None,
            (_, Expr::Decorate { function, .. }) if position == 0 => Some(call.at(*function)),
            _ => self.argument(call, position, &parameter.text).or_else(default),
        };
        self.all_things(calls.iter().filter_map(passed).chain(default().filter(|_| calls.is_empty())))
    }

    /// The calls in the project that name a function, or the class whose `__init__` it is.
    pub(super) fn calls_of(&self, function: ScopeId) -> Vec<Node> {
        let is_initialiser = *self.db.scope(function).name == *"__init__";
        let named = self.db.parent(function).filter(|_| is_initialiser).unwrap_or(function);
        let calls = self.db.calls_of(Symbol::of(&self.db.scope(named).name), function.file).take(MOST_CALLS);
        let is_it = |call: &Node| match *self.expr(call) {
            Expr::Call { callee, .. } | Expr::Decorate { decorator: callee, .. } => {
                let is_named = !matches!(self.expr(&call.at(callee)), Expr::Call { .. });
                is_named && self.written(&call.at(callee)).iter().any(|it| self.defined_at(it) == Some(named))
            }
            _ => false,
        };
        calls.map(|(scope, call)| Node::new(scope, call)).filter(is_it).collect()
    }

    /// What a function of the project's returns. A decorator that is called by hand stays as it is written.
    fn result(&self, call: &Node, callee: &Node) -> Vec<Thing> {
        let mut results = Vec::new();
        for function in self.written(callee) {
            let Some(scope) = self.function_at(&function) else { continue };
            if self.wrapped(call).is_some() {
                break;
            }
            let frame =
                Rc::new(Frame { scope, call: Some(call.clone()), outer: Some(function.frame), elements: vec![] });
            results.extend(
                self.all_things(self.db.code(scope).returns.iter().map(|&expr| Node { frame: frame.clone(), expr })),
            );
        }
        results
    }
}
