//! The calls and decorators by which a project hands its functions to a framework.

use rustc_hash::FxHashSet;

use super::reader::{Node, Reader};
use crate::python::index::*;

/// The runs of one registration that are told apart, and the routers that may lie within each other.
const MOST_RUNS: usize = 500;
const DEEPEST_MOUNT: usize = 12;
const MOST_MOUNTS: usize = 64;

/// `@callee(…)`, `@callee`, `callee(…)(function)` or `callee(…)`.
#[derive(Clone)]
pub(super) struct Registration {
    pub(super) callee: Node,
    /// The call with the arguments. For `@callee`, it is no call.
    pub(super) call: Node,
    /// What it decorates.
    pub(super) function: Option<Node>,
}

/// A registration that is a method of an application, a blueprint or a router.
#[derive(Clone)]
pub(super) struct Registered {
    pub(super) object: Node,
    pub(super) call: Node,
    pub(super) function: Option<Node>,
}

/// One object within another. `call` puts it there.
#[derive(Clone)]
pub(super) struct Mount {
    pub(super) parent: Node,
    pub(super) child: Node,
    pub(super) call: Node,
}

impl Reader<'_> {
    /// Those whose callee's last name is `name`, in the order of the text: one for each call of the function that they
    /// stand in, and for each round of their loop.
    pub(super) fn registrations(&self, name: &str, decorates: bool) -> Vec<Registration> {
        self.registrations_where(name, decorates, |_| true)
    }

    /// For a name that other calls have too. Telling runs apart is costly, so `is_wanted` is asked of each call before.
    pub(super) fn registrations_where(
        &self,
        name: &str,
        decorates: bool,
        is_wanted: impl Fn(&Node) -> bool,
    ) -> Vec<Registration> {
        let Some(&home) = self.db.own_files().first() else { return Vec::new() };
        let (mut found, mut inner) = (Vec::new(), FxHashSet::default());
        for (scope, expr) in self.db.calls_of(Symbol::of(name), home) {
            let code = self.db.code(scope);
            let (call, function) = match *code.expr(expr) {
                Expr::Decorate { decorator, function, .. } => (decorator, Some(function)),
                Expr::Call { callee, ref arguments, .. } if matches!(code.expr(callee), Expr::Call { .. }) => {
                    (callee, arguments.first().map(|it| it.value))
                }
                _ if decorates => continue,
                _ => (expr, None),
            };
            inner.extend(function.map(|_| (scope, call)));
            found.push((scope, call, function));
        }
        found.retain(|(scope, call, function)| function.is_some() || !inner.contains(&(*scope, *call)));
        found.retain(|(scope, call, _)| is_wanted(&Node::new(*scope, *call)));
        let mut registrations = Vec::new();
        for (scope, call, function) in found {
            crate::cancel::check();
            for call in self.runs(Node::new(scope, call), function) {
                let callee = self.callee(&call).unwrap_or_else(|| call.clone());
                registrations.push(Registration { callee, function: function.map(|it| call.at(it)), call });
            }
        }
        registrations
    }

    fn runs(&self, call: Node, function: Option<ExprId>) -> Vec<Node> {
        let code = self.db.code(call.scope());
        let mut open = Vec::new();
        [call.expr].into_iter().chain(function).for_each(|it| open_parts(code, it, 12, &mut open));
        let is_parameter = |it: &ExprId| matches!(code.expr(*it), Expr::Parameter(_));
        let callers = if open.iter().any(is_parameter) { self.calls_of(call.scope()) } else { Vec::new() };
        let mut runs: Vec<Node> = callers.iter().map(|caller| caller.entering(call.scope(), call.expr)).collect();
        runs.extend(runs.is_empty().then_some(call));
        for variable in open {
            let Expr::Element { iterable, .. } = *code.expr(variable) else { continue };
            let rounds = |run: &Node| {
                self.items(&run.at(iterable)).into_iter().map(|it| run.during(variable, it)).collect::<Vec<_>>()
            };
            let all: Vec<Node> = runs.iter().flat_map(rounds).take(MOST_RUNS).collect();
            runs = if all.is_empty() { runs } else { all };
        }
        runs
    }

    /// Those that are methods of what a call of one of `classes` made.
    pub(super) fn registered(&self, name: &str, decorates: bool, classes: &[&str]) -> Vec<Registered> {
        let mut found = Vec::new();
        for Registration { callee, call, function } in self.registrations(name, decorates) {
            let objects = self.member(&callee).map(|(object, _)| self.made(&object, classes)).unwrap_or_default();
            found.extend(objects.into_iter().map(|object| Registered {
                object,
                call: call.clone(),
                function: function.clone(),
            }));
        }
        found
    }

    /// What a registration decorates, or else is given as an argument.
    pub(super) fn given(&self, registered: &Registered, position: usize, keyword: &str) -> Option<Node> {
        registered.function.clone().or_else(|| self.argument(&registered.call, position, keyword))
    }

    /// Each `parent.name(child)`, where the child is an argument by `position` or `keyword`.
    pub(super) fn mounts(&self, name: &str, (position, keyword): (usize, &str), classes: &[&str]) -> Vec<Mount> {
        let mut mounts = Vec::new();
        for Registered { object, call, .. } in self.registered(name, false, classes) {
            let children =
                self.argument(&call, position, keyword).map(|it| self.made(&it, classes)).unwrap_or_default();
            mounts.extend(children.into_iter().map(|child| Mount {
                parent: object.clone(),
                child,
                call: call.clone(),
            }));
        }
        mounts
    }
}

/// The parameters and loop variables that an expression is made from.
fn open_parts(code: &Code, id: ExprId, room: u32, open: &mut Vec<ExprId>) {
    let (id, Some(room)) = (code.definition_id(id), room.checked_sub(1)) else { return };
    let parts = match *code.expr(id) {
        Expr::Parameter(_) | Expr::Element { .. } => return open.extend((!open.contains(&id)).then_some(id)),
        Expr::Call { callee, ref arguments, .. } => arguments.iter().map(|it| it.value).chain([callee]).collect(),
        Expr::Attribute { object, .. } | Expr::Special { object, .. } | Expr::Item(object, _) => vec![object],
        Expr::Binary { left, right, .. } => vec![left, right],
        Expr::Then { ref parts, .. } => parts.to_vec(),
        _ => Vec::new(),
    };
    let room = if parts.len() > 1 { room / 2 } else { room };
    parts.into_iter().for_each(|part| open_parts(code, part, room, open));
}

/// Each way from an object out to one that is within no other, innermost first. There is always one.
pub(super) fn ways_out<'m>(mounts: &'m [Mount], object: &Node) -> Vec<Vec<&'m Mount>> {
    let (mut pending, mut ways) = (vec![Vec::<&Mount>::new()], Vec::new());
    while let Some(way) = pending.pop().filter(|_| ways.len() < MOST_MOUNTS) {
        let outermost = way.last().map_or(object, |it| &it.parent).identity();
        let is_new = |mount: &&Mount| {
            way.len() < DEEPEST_MOUNT && way.iter().all(|it| it.child.identity() != mount.child.identity())
        };
        let before = pending.len();
        let next = mounts.iter().rev().filter(|it| it.child.identity() == outermost).filter(is_new);
        pending.extend(next.map(|mount| [&way[..], &[mount]].concat()));
        ways.extend((pending.len() == before).then_some(way));
    }
    ways
}

/// The object, and those around it on one way out.
pub(super) fn objects_on(object: &Node, way: &[&Mount]) -> Vec<Node> {
    [object].into_iter().chain(way.iter().map(|it| &it.parent)).cloned().collect()
}
