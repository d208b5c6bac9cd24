//! Makes stages of the functions that set-up code names.

use super::plan::{Catcher, Handler, Stage};
use super::reader::{Node, Reader, Thing};
use super::rules::{self, Rule};
use crate::flow::ScopeId;
use crate::python::index::*;
use crate::python::lower::Invocation;
use crate::python::values::{Arguments, Atom, Eval, OpenParameters, Value};

/// A function as a framework calls it.
#[derive(Clone)]
pub(super) struct Callable {
    /// The project's function, or its class if a library defines the method.
    pub(super) scope: ScopeId,
    pub(super) value: Value,
    pub(super) is_bound: bool,
}

/// What a framework passes.
#[derive(Default, Clone)]
pub(super) struct Passed {
    pub(super) leading: Vec<Value>,
    /// For parameters without annotation, by name.
    pub(super) named: Vec<(Symbol, Value)>,
}

/// What a route leads to.
pub(super) struct View {
    /// A function's definition, a class, or a call of `as_view`.
    pub(super) target: Node,
    /// The decorators that are called by hand, outermost first.
    pub(super) wrappers: Vec<Node>,
}

impl Reader<'_> {
    pub(super) fn views(&self, node: &Node) -> Vec<View> {
        let views_at = |target: Node| match self.wrapped(&target).zip(self.callee(&target)) {
            Some((inner, wrapper)) => {
                let mut views = self.views(&inner);
                let is_partial = self.is_any(&wrapper, &["functools.partial"]);
                views.iter_mut().filter(|_| !is_partial).for_each(|view| view.wrappers.insert(0, wrapper.clone()));
                views
            }
            None => vec![View { target, wrappers: Vec::new() }],
        };
        self.step(|| self.written(node).into_iter().flat_map(views_at).collect())
    }

    /// The project's class in `Class.as_view(…)`.
    pub(super) fn view_class(&self, call: &Node) -> Option<ScopeId> {
        self.class(&self.method_call(call).filter(|(_, name)| *name == symbol!("as_view"))?.0)
    }

    pub(super) fn instance(&self, class: ScopeId) -> Value {
        Atom::exact(self.db.class_id(class)).into()
    }

    /// An instance of a library's class, such as a request.
    pub(super) fn library_instance(&self, dotted: &str) -> Value {
        self.library_class(dotted).map_or(Atom::ANY, Atom::open).into()
    }

    fn is_registering(&self, decorator: &Node) -> bool {
        let callee = self.callee(decorator).unwrap_or_else(|| decorator.clone());
        let is_listed = |thing: &Thing| matches!(thing, Thing::Library(name, _) if rules::REGISTERING.iter().any(|it| Symbol::of(it) == name.package));
        self.things(&callee).iter().any(is_listed)
            || self.member(&callee).is_some_and(|(object, name)| {
                [symbol!("command"), symbol!("group")].contains(&name)
                    || !self.made(&object, rules::REGISTRIES).is_empty()
            })
    }

    /// A function with its decorators. With a `receiver`, it is a method of that.
    pub(super) fn callable(&self, definition: &Node, receiver: Option<Value>) -> Option<Callable> {
        let (scope, (decorators, function)) = (self.function_at(definition)?, self.undecorated(definition));
        let (late, mut early): (Vec<_>, Vec<_>) = decorators.into_iter().partition(|it| self.is_method_decorator(it));
        let is_binding = |it: &Node| matches!(self.expr(it), Expr::Free(name) if ["staticmethod", "classmethod"].map(Symbol::of).contains(name));
        early.retain(|it| !is_binding(it));
        let mut callable = self.decorated(Callable { scope, value: self.value(&function), is_bound: false }, &early);
        let class = self.db.parent(scope).map(|it| move || self.db.class_id(it));
        let receiver = match self.db.signature(scope).receiver {
            Receiver::None => None,
            Receiver::Instance => receiver.or_else(|| class.map(|it| Atom::open(it()).into())),
            Receiver::Class => class.map(|it| Atom::Class { class: it(), exact: true }.into()),
        };
        if let Some(receiver) = receiver {
            let method = Atom::Method { function: self.db.store(callable.value), receiver: self.db.store(receiver) };
            callable = Callable { scope, value: method.into(), is_bound: true };
        }
        Some(self.decorated(callable, &late))
    }

    /// The function that an expression names.
    pub(super) fn named_callable(&self, node: &Node) -> Option<Callable> {
        self.callable(&self.function(node)?, None)
    }

    /// A method of the project's class, also if it is inherited from a library.
    pub(super) fn method(&self, class: ScopeId, name: &str) -> Option<Callable> {
        let (db, symbol) = (self.db, Symbol::of(name));
        let (_, owner) = db.owner(db.class_id(class), symbol)?;
        if db.is_project(owner) {
            return self.callable(&self.function(&self.binding(owner, symbol)?)?, Some(self.instance(class)));
        }
        Some(Callable { scope: class, value: Eval::new(db).attribute(&self.instance(class), symbol), is_bound: true })
    }

    pub(super) fn is_method_decorator(&self, decorator: &Node) -> bool {
        self.is_call_of(decorator, &["django.utils.decorators.method_decorator"])
    }

    /// `decorators` are outermost first.
    pub(super) fn decorated(&self, mut callable: Callable, decorators: &[Node]) -> Callable {
        for decorator in decorators.iter().rev().filter(|it| !self.is_registering(it)) {
            if let Some(inner) =
                self.argument(decorator, 0, "decorator").filter(|_| self.is_method_decorator(decorator))
            {
                let is_list = self.written(&inner).iter().any(|it| matches!(self.expr(it), Expr::Display(..)));
                let (all, plain) = (if is_list { self.items(&inner) } else { vec![inner] }, callable.clone());
                callable = self.step(|| Some(self.decorated(plain, &all))).unwrap_or(callable);
                continue;
            }
            let context = self.db.uniform_context(decorator.scope(), OpenParameters::Passed);
            let arguments = Arguments::of([callable.value.clone()]);
            let result = Eval::new(self.db).call_value(context, &self.value(decorator), &arguments).operands();
            // An unknown decorator is taken to wrap the function.
            callable.value = if result.iter().any(Atom::is_opaque) { result.with(callable.value) } else { result };
        }
        callable
    }

    fn arguments_for(&self, callable: &Callable, passed: &Passed) -> Vec<(ArgumentKind, Value)> {
        let mut arguments: Vec<_> = passed.leading.iter().map(|it| (ArgumentKind::Positional, it.clone())).collect();
        let declared = self.db.uniform_context(callable.scope, OpenParameters::Declared);
        let parameters = (0..).zip(&self.db.signature(callable.scope).parameters);
        for (index, parameter) in parameters.skip(usize::from(callable.is_bound) + passed.leading.len()) {
            let named = passed.named.iter().find(|(name, _)| *name == parameter.name && !parameter.is_annotated);
            let value = named.map_or_else(|| Eval::new(self.db).parameter(declared, index), |(_, it)| it.clone());
            arguments.extend(match parameter.kind {
                ParameterKind::PositionalOnly => Some((ArgumentKind::Positional, value)),
                ParameterKind::Ordinary | ParameterKind::KeywordOnly => {
                    Some((ArgumentKind::Keyword(parameter.name), value))
                }
                ParameterKind::Rest => None,
                ParameterKind::Keywords => Some((ArgumentKind::Keywords, value)),
            });
        }
        arguments
    }

    pub(super) fn run(&self, callable: &Callable, passed: &Passed) -> Stage {
        let (scope, signature) = (callable.scope, self.db.signature(callable.scope));
        let is_async =
            |atom: &Atom| matches!(atom, Atom::Function(it) if self.db.signature(self.db.context(*it).scope).is_async);
        let resumes = signature.is_async || signature.is_generator || callable.value.iter().any(is_async);
        let call = Invocation::Call {
            callee: callable.value.clone(),
            arguments: self.arguments_for(callable, passed),
            resumes,
        };
        Stage::Run { body: self.db.invoked_body(scope, call), scope }
    }

    /// A run of the function that an expression names, with what its annotations say.
    pub(super) fn hook(&self, function: &Node) -> Option<Stage> {
        Some(self.run(&self.named_callable(function)?, &Passed::default()))
    }

    /// A run of a method, if the project defines it.
    pub(super) fn own_hook(&self, class: ScopeId, name: &str, passed: &Passed) -> Option<Stage> {
        Some(self.run(&self.callable(&self.own_method(class, name)?, Some(self.instance(class)))?, passed))
    }

    /// The framework raises a class on behalf of `scope`.
    pub(super) fn raises(&self, scope: ScopeId, class: &str) -> Option<Stage> {
        Some(Stage::Run { body: self.db.invoked_body(scope, Invocation::Raise(self.library_class(class)?)), scope })
    }

    /// `function` runs the stages so far at its calls of what `is_inner` picks.
    pub(super) fn around(&self, function: ScopeId, leading: &[Value], is_inner: &dyn Fn(&Node) -> bool) -> Stage {
        let db = self.db;
        let site = |expr: &Expr| match *expr {
            Expr::Call { callee, site, .. } if is_inner(&Node::new(function, callee)) => Some(site),
            _ => None,
        };
        let sites = db.code(function).exprs.iter().filter_map(site).collect();
        let arguments = Arguments::of(leading.iter().cloned());
        let context = match leading.len() == db.signature(function).parameters.len() {
            true => Eval::new(db).entry(0, db.function_context(function), &arguments).context,
            false => db.general_context(function),
        };
        Stage::Around { body: db.body_in(context), scope: function, sites, is_late: false }
    }

    /// Each of the project's definitions of a method runs the next through `super()`.
    pub(super) fn overrides(&self, class: ScopeId, name: &str) -> Vec<Stage> {
        let methods = self.own_ancestors(class).into_iter().rev().filter_map(|it| self.db.child_named(it, name));
        let is_inner = |callee: &Node| self.member(callee).is_some_and(|(_, it)| it == Symbol::of(name));
        methods.map(|method| self.around(method, &[], &is_inner)).collect()
    }

    /// A generator runs the stages so far at its `yield`.
    pub(super) fn at_yields(&self, scope: ScopeId, is_late: bool) -> Stage {
        let code = self.db.code(scope);
        let (mut blocks, mut sites) = (vec![&code.body], Vec::new());
        while let Some(block) = blocks.pop() {
            for statement in block {
                let yields = |it: &ExprId| matches!(code.expr(*it), Expr::Yield(_));
                sites.extend(
                    matches!(&statement.kind, StatementKind::Simple(all) if all.iter().any(yields))
                        .then_some(statement.site),
                );
                blocks.extend(statement.blocks());
            }
        }
        Stage::Around { body: self.db.general_body(scope), scope, sites, is_late }
    }

    /// `arguments` come before the exception.
    pub(super) fn handler(&self, callable: Callable, arguments: Vec<Value>) -> Handler {
        let parameter = arguments.len() as u32 + u32::from(callable.is_bound);
        Handler { scope: callable.scope, callee: callable.value, arguments, parameter }
    }

    pub(super) fn rules(&self, rules: &'static [Rule]) -> Vec<Catcher> {
        rules.iter().filter_map(|rule| Some(Catcher::Rule(self.library_class(rule.class)?, rule))).collect()
    }

    /// The values of the parameters in a path of Flask's or Django's: `<int:pk>`, `<slug>`.
    pub(super) fn path_parameters(&self, path: &str) -> Vec<(Symbol, Value)> {
        let builtins = self.db.builtins();
        let parameter = |spelled: &str| {
            let (converter, name) = spelled.rsplit_once(':').unwrap_or(("str", spelled));
            let value = match converter.split('(').next().unwrap_or("") {
                "int" => Atom::open(builtins.int).into(),
                "float" => Atom::open(builtins.float).into(),
                "str" | "string" | "slug" | "path" | "any" => Atom::open(builtins.str).into(),
                "uuid" => self.library_instance("uuid.UUID"),
                _ => Atom::ANY.into(),
            };
            (Symbol::of(name), value)
        };
        path.split('<').skip(1).filter_map(|it| it.split_once('>')).map(|(spelled, _)| parameter(spelled)).collect()
    }
}
