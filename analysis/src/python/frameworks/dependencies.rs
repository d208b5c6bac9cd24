//! What FastAPI runs before a route's function: its dependencies, and the validators of its request's models.

use rustc_hash::FxHashSet;

use super::plan::Stage;
use super::reader::{Name, Node, Reader};
use super::rules;
use super::shapes::has_any;
use super::stages::{Callable, Passed};
use crate::flow::ScopeId;
use crate::python::index::*;
use crate::python::values::{Arguments, Atom, Eval, Protocol, Value};

const MARKERS: &[&str] = &["fastapi.Depends", "fastapi.Security"];
/// What FastAPI passes without looking at the request's data.
const SUPPLIED: [&str; 6] = ["Request", "Response", "WebSocket", "BackgroundTasks", "HTTPConnection", "SecurityScopes"];
const VALIDATING: &[&str] =
    &["pydantic.field_validator", "pydantic.model_validator", "pydantic.validator", "pydantic.root_validator"];
const MOST_DEPENDENCIES: usize = 200;

struct Injection<'r> {
    reader: &'r Reader<'r>,
    /// In the order in which they run.
    stages: Vec<Stage>,
    validators: Vec<Stage>,
    validates: bool,
    seen: FxHashSet<ScopeId>,
    route: ScopeId,
}

/// The function's own run, and around it all that is injected. `declared` are the routers' and the decorator's.
pub(super) fn stages(reader: &Reader<'_>, function: &Callable, declared: &[Node]) -> Vec<Stage> {
    let (stages, validators, seen) = Default::default();
    let mut injection = Injection { reader, stages, validators, validates: false, seen, route: function.scope };
    declared.iter().for_each(|marker| _ = injection.inject(None, Some(marker)));
    // A class-based view, as fastapi-utils makes them, has its attributes injected.
    let class = reader.db.parent(function.scope).filter(|_| function.is_bound);
    for class in class.into_iter().flat_map(|class| reader.own_ancestors(class)).rev() {
        let fields = injection.fields(class).into_iter();
        let validates = injection.validates;
        fields.for_each(|(annotation, value)| _ = injection.inject(annotation.as_ref(), value.as_ref()));
        injection.validates = validates;
    }
    let passed = injection.parameters(function.scope);
    let Injection { stages, mut validators, validates, .. } = injection;
    if !validators.is_empty() {
        validators.push(Stage::Catch(reader.rules(rules::VALIDATORS)));
    }
    validators.extend(
        validates.then(|| reader.raises(function.scope, "fastapi.exceptions.RequestValidationError")).flatten(),
    );
    validators.into_iter().chain([reader.run(function, &passed)]).chain(stages.into_iter().rev()).collect()
}

impl Injection<'_> {
    fn fields(&self, class: ScopeId) -> Vec<(Option<Node>, Option<Node>)> {
        let (code, node) = (self.reader.db.code(class), |expr| Node::new(class, expr));
        let bindings = code.fields.iter().filter_map(|name| code.bindings.get(name));
        bindings.map(|it| (it.annotation.map(node), it.value.map(node))).collect()
    }

    fn parameters(&mut self, function: ScopeId) -> Passed {
        let (db, mut passed) = (self.reader.db, Passed::default());
        let (Some(parent), signature) = (db.parent(function), db.signature(function)) else { return passed };
        let parameters = signature.parameters.iter().zip(&db.header(function).parameters);
        for (parameter, written) in parameters.skip(usize::from(signature.receiver != Receiver::None)) {
            let [annotation, default] = written.map(|it| it.map(|expr| Node::new(parent, expr)));
            let given = self.inject(annotation.as_ref(), default.as_ref()).filter(|_| !parameter.is_annotated);
            passed.named.extend(given.map(|dependency| (parameter.name, self.result(&dependency))));
        }
        passed
    }

    fn result(&self, dependency: &Callable) -> Value {
        let (db, mut eval) = (self.reader.db, Eval::new(self.reader.db));
        let (context, signature) = (db.general_context(dependency.scope), db.signature(dependency.scope));
        let result = eval.call_value(context, &dependency.value, &Arguments::default());
        match (signature.is_generator, signature.is_async) {
            (true, is_async) => eval.elements(context, &result, Protocol::of_loop(is_async)),
            (false, true) => eval.awaited(context, &result),
            (false, false) => result,
        }
        .or_unknown()
    }

    /// The types and the metadata in an annotation.
    fn parts(&self, annotation: &Node) -> Vec<Node> {
        let reader = self.reader;
        let inner = |node: Node| match *reader.expr(&node) {
            Expr::Subscript { index, .. } => self.parts(&node.at(index)),
            Expr::Binary { left, right, .. } => [left, right].iter().flat_map(|it| self.parts(&node.at(*it))).collect(),
            Expr::Display(_, ref parts, _) => parts.iter().flat_map(|it| self.parts(&node.at(*it))).collect(),
            _ => vec![node],
        };
        let parts: Vec<Node> = reader.step(|| reader.written(annotation).into_iter().flat_map(inner).collect());
        if parts.is_empty() { vec![annotation.clone()] } else { parts }
    }

    /// One parameter. Gives the function that supplies it, if the project has one.
    fn inject(&mut self, annotation: Option<&Node>, default: Option<&Node>) -> Option<Callable> {
        let reader = self.reader;
        let parts = annotation.map(|it| self.parts(it)).unwrap_or_default();
        let Some(marker) = parts.iter().chain(default).flat_map(|it| reader.made(it, MARKERS)).next_back() else {
            let is_supplied = |it: &Name| SUPPLIED.map(Symbol::of).contains(&it.last);
            self.validates |= !parts.iter().flat_map(|it| reader.lineage(it)).any(|it| is_supplied(&it));
            self.validate(&parts);
            return None;
        };
        let target = reader.argument(&marker, 0, "dependency").or(parts.first().cloned())?;
        let target = reader.written(&target).into_iter().next()?;
        let class = reader.class_at(&target);
        let dependency = match (class, reader.callee(&target)) {
            (Some(class), _) => {
                let value = Atom::Class { class: reader.db.class_id(class), exact: true }.into();
                let initialiser = reader.own_method(class, "__init__").and_then(|it| reader.function_at(&it));
                Callable { scope: initialiser.unwrap_or(class), value, is_bound: true }
            }
            (None, Some(callee)) => match reader.class(&callee).and_then(|class| reader.method(class, "__call__")) {
                Some(method) => method,
                None if reader.lineage(&callee).iter().any(|it| it.package == symbol!("fastapi")) => {
                    // A security scheme refuses a request without credentials.
                    let refuses = reader.keyword(&target, "auto_error").is_none_or(|it| reader.is_true(Some(it)));
                    self.stages.extend(reader.raises(self.route, "fastapi.HTTPException").filter(|_| refuses));
                    return None;
                }
                None => Callable { scope: self.route, value: reader.value(&target).operands(), is_bound: false },
            },
            (None, None) => reader.callable(&target, None).unwrap_or_else(|| Callable {
                scope: self.route,
                value: Atom::UNKNOWN.into(),
                is_bound: false,
            }),
        };
        if dependency.scope == self.route {
            self.stages.push(reader.run(&dependency, &Passed::default()));
        } else if self.seen.len() < MOST_DEPENDENCIES && self.seen.insert(dependency.scope) {
            let passed = self.parameters(dependency.scope);
            let yields = reader.db.signature(dependency.scope).is_generator;
            // Since FastAPI has had scopes, the code after a `yield` runs once the response is sent, unless its scope says otherwise.
            let is_late = || {
                reader.library_class("fastapi.exceptions.DependencyScopeError").is_some()
                    && reader
                        .keyword(&marker, "scope")
                        .and_then(|it| reader.text(&it))
                        .is_none_or(|it| it != "function")
            };
            self.stages.push(if yields {
                reader.at_yields(dependency.scope, is_late())
            } else {
                reader.run(&dependency, &passed)
            });
        }
        Some(dependency)
    }

    /// The validators of the models in an annotation, and of those in their fields.
    fn validate(&mut self, parts: &[Node]) {
        let (reader, db) = (self.reader, self.reader.db);
        let functions =
            parts.iter().filter(|it| reader.is_call_of(it, &["pydantic.AfterValidator", "pydantic.BeforeValidator"]));
        self.validators.extend(functions.filter_map(|it| reader.hook(&reader.argument(it, 0, "func")?)));
        let is_model =
            |class: &ScopeId| has_any(&reader.lineage_of(*class), &["pydantic.BaseModel", "sqlmodel.SQLModel"]);
        for class in
            parts.iter().filter_map(|it| reader.class_at(it)).filter(is_model).flat_map(|it| reader.own_ancestors(it))
        {
            if self.seen.len() >= MOST_DEPENDENCIES || !self.seen.insert(class) {
                continue;
            }
            for method in db.scopes(class.file).filter(|it| db.parent(*it) == Some(class)) {
                let validates = |it: &ExprId| reader.is_call_of(&Node::new(class, *it), VALIDATING);
                let definition =
                    db.header(method).decorators.iter().any(validates).then(|| reader.definition_of(method));
                self.validators.extend(definition.flatten().and_then(|it| reader.hook(&it)));
            }
            for annotation in self.fields(class).into_iter().filter_map(|(annotation, _)| annotation) {
                self.validate(&self.parts(&annotation));
            }
        }
    }
}
