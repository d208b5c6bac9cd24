//! What a handler does with an exception of one class, found by following its tests.
//!
//! ```python
//! def process_exception(self, request, exception):
//!     if isinstance(exception, OutOfStock):
//!         return JsonResponse({}, status=409)     # responds to OutOfStock, and passes on all else
//! ```

use ruff_python_ast::CmpOp;

use super::plan::{Catcher, Handler};
use super::reader::{Node, Reader};
use super::rules::{self, Effect, Rule};
use crate::flow::{Place, ScopeId};
use crate::python::index::*;
use crate::python::values::{Atom, ClassId, Constant, Eval, Values};

const MOST_PATHS: usize = 64;
const DEEPEST_CALL: u32 = 3;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Answer {
    /// With this status, where it is known.
    Responds(Option<u16>),
    /// It leaves an exception of this class to the next handler.
    Passes(ClassId),
    Reraises,
    /// It raises something else.
    Replaces,
}

/// What an expression is on one path.
#[derive(Clone, Copy, PartialEq)]
enum Known {
    Error(ClassId),
    Nothing,
    Answer(Answer),
    Unknown,
}

/// The values that have been assigned on a path, in order.
type Path = Vec<ExprId>;

struct Walk<'r> {
    reader: &'r Reader<'r>,
    scope: ScopeId,
    code: &'r Code,
    parameter: u32,
    class: ClassId,
    depth: u32,
    answers: Vec<Answer>,
}

/// The worst that the handler may do.
pub(super) fn answer(reader: &Reader<'_>, handler: &Handler, class: ClassId) -> Answer {
    answer_of(reader, handler.scope, handler.parameter, class, 0)
}

fn answer_of(reader: &Reader<'_>, scope: ScopeId, parameter: u32, class: ClassId, depth: u32) -> Answer {
    let mut walk = Walk { reader, scope, code: reader.db.code(scope), parameter, class, depth, answers: Vec::new() };
    if reader.db.scope(scope).kind == ScopeKind::Lambda {
        return walk.code.returns.first().map_or(Answer::Responds(None), |it| walk.returned(*it, &Vec::new()));
    }
    if !walk.block(&walk.code.body, vec![Path::new()]).is_empty() {
        walk.answers.push(Answer::Passes(class));
    }
    let worst = walk.answers.iter().copied().find(|it| matches!(it, Answer::Reraises | Answer::Passes(_)));
    let agreed = walk.answers.first().copied().filter(|first| walk.answers.iter().all(|it| it == first));
    worst.or(agreed).unwrap_or(Answer::Responds(None))
}

/// The number that an attribute of a class holds, such as its status.
pub(super) fn class_number(db: &Values, class: ClassId, attribute: &str) -> Option<u16> {
    db.owner(class, Symbol::of(attribute))?;
    match Eval::new(db).member(class, Symbol::of(attribute)).operands()[..] {
        [Atom::Constant(Constant::Int(number))] => number.try_into().ok(),
        _ => None,
    }
}

impl Rule {
    pub(super) fn status(&self, db: &Values, class: ClassId) -> Option<u16> {
        match self.effect {
            Effect::Status(status) => Some(status),
            // An instance may have a status of its own.
            Effect::StatusIn(attribute) => {
                let mut owners =
                    db.class(class).order.iter().map(|it| db.class(*it).scope).filter(|it| db.is_project(*it));
                let is_set = |scope: ScopeId| {
                    db.stores_in(scope.file, Symbol::of(attribute))
                        .any(|(_, it)| it.target == StoreTarget::OwnAttribute(scope.index))
                };
                class_number(db, class, attribute).filter(|_| !owners.any(is_set))
            }
            Effect::Other(_) => None,
        }
    }
}

/// The `except` clause at `handler` answers with this status on every way through it.
pub(super) fn status_of_clause(reader: &Reader<'_>, handler: Place, class: ClassId) -> Option<u16> {
    let code = reader.db.code(handler.scope);
    let mut walk =
        Walk { reader, scope: handler.scope, code, parameter: u32::MAX, class, depth: 0, answers: Vec::new() };
    let mut blocks = vec![&code.body];
    while let Some(block) = blocks.pop() {
        for statement in block {
            if let StatementKind::Try(attempt) = &statement.kind
                && let Some(clause) = attempt.handlers.iter().find(|it| it.suite.site == handler.mark)
            {
                let completes = !walk.block(&clause.suite.body, vec![Path::new()]).is_empty();
                let &Answer::Responds(status) = walk.answers.first()? else { return None };
                return status.filter(|_| !completes && walk.answers.iter().all(|it| *it == walk.answers[0]));
            }
            blocks.extend(statement.blocks());
        }
    }
    None
}

impl Walk<'_> {
    /// Gives the paths that reach the block's end.
    fn block(&mut self, block: &Block, mut paths: Vec<Path>) -> Vec<Path> {
        for statement in block {
            paths = paths.into_iter().flat_map(|path| self.statement(statement, path)).collect();
            paths.dedup();
            paths.truncate(MOST_PATHS);
        }
        paths
    }

    fn statement(&mut self, statement: &Statement, mut path: Path) -> Vec<Path> {
        match &statement.kind {
            StatementKind::Simple(effects) => path.extend(effects),
            StatementKind::Return(value) => {
                self.answers.push(value.map_or(Answer::Passes(self.class), |it| self.returned(it, &path)));
                return Vec::new();
            }
            StatementKind::Raise { exception, .. } => {
                let is_same = exception.is_none_or(|it| self.known(it, &path) == Known::Error(self.class));
                self.answers.push(if is_same { Answer::Reraises } else { Answer::Replaces });
                return Vec::new();
            }
            StatementKind::Choice { subject, clauses } => {
                let (mut paths, mut previous) = (Vec::new(), ExprId(0));
                for clause in clauses {
                    let holds = match (subject, clause.test) {
                        (Some(subject), Some(test)) => clause.decided.or(self.case_holds(
                            *subject,
                            std::mem::replace(&mut previous, test),
                            test,
                            &path,
                        )),
                        (_, test) => test.map_or(Some(true), |test| self.holds(test, &path)),
                    };
                    if holds != Some(false) {
                        paths.extend(self.block(&clause.body, vec![path.clone()]));
                    }
                    if holds == Some(true) {
                        return paths;
                    }
                }
                paths.push(path);
                return paths;
            }
            // A test on the loop's variable is asked of all elements at once.
            StatementKind::Loop(it) => return self.block(&it.body, vec![path]),
            StatementKind::Try(it) => return self.block(&it.body, vec![path]),
            StatementKind::With { body, .. } => return self.block(body, vec![path]),
            _ => {}
        }
        vec![path]
    }

    fn returned(&self, value: ExprId, path: &Path) -> Answer {
        match self.known(value, path) {
            Known::Answer(answer) => answer,
            Known::Nothing => Answer::Passes(self.class),
            Known::Error(_) | Known::Unknown => Answer::Responds(None),
        }
    }

    /// The definition of a variable that was assigned last on the path, and when.
    fn latest(&self, id: ExprId, path: &Path, room: u32) -> (Option<usize>, ExprId) {
        let assigned = path.iter().rposition(|it| *it == id).map(|at| at + 1);
        let (when, found) = match (self.code.expr(id), room.checked_sub(1)) {
            (Expr::Local(_, value) | Expr::Narrow { value, .. } | Expr::Declared { value, .. }, Some(room)) => {
                self.latest(*value, path, room)
            }
            (Expr::Join(all), Some(room)) => {
                all.iter().map(|it| self.latest(*it, path, room / 2)).max_by_key(|it| it.0).unwrap_or((None, id))
            }
            (Expr::Parameter(_), _) => (Some(0), id),
            _ => (None, id),
        };
        (assigned.or(when), found)
    }

    fn known(&self, id: ExprId, path: &Path) -> Known {
        let (when, id) = self.latest(id, path, 256);
        // What it is made from was assigned before it.
        let path = &when.map_or_else(|| path.clone(), |when| path[..when.saturating_sub(1)].to_vec());
        self.reader.step(|| Some(self.evaluate(id, path))).unwrap_or(Known::Unknown)
    }

    fn evaluate(&self, id: ExprId, path: &Path) -> Known {
        let (reader, db, node) = (self.reader, self.reader.db, Node::new(self.scope, id));
        let (callee, arguments) = match *self.code.expr(id) {
            Expr::Parameter(index) if index == self.parameter => return Known::Error(self.class),
            Expr::Literal(Literal::None) => return Known::Nothing,
            Expr::Await(inner, _) => return self.known(inner, path),
            Expr::Display(Collection::Tuple, ref parts, _) => {
                return Known::Answer(Answer::Responds(parts.get(1).and_then(|it| self.status(*it, path))));
            }
            Expr::Conditional { test, then, otherwise } => {
                return self
                    .holds(test, path)
                    .map_or(Known::Unknown, |holds| self.known(if holds { then } else { otherwise }, path));
            }
            Expr::Call { callee, ref arguments, .. } => (node.at(callee), arguments),
            _ => return Known::Unknown,
        };
        let error = |(at, it): (usize, &Argument)| {
            if let Known::Error(class) = self.known(it.value, path) { Some((at, class)) } else { None }
        };
        let (error, name) = (arguments.iter().enumerate().find_map(error), self.code.last_name(callee.expr));
        if let Some((at, class)) = error {
            if name == Some(symbol!("handle_exception")) {
                return Known::Answer(Answer::Passes(class));
            }
            if reader.is_any(&callee, &["rest_framework.views.exception_handler"]) {
                let rule = reader.rules(rules::REST_FRAMEWORK).into_iter().find_map(|it| match it {
                    Catcher::Rule(base, rule) if db.is_subclass(class, base) => Some(rule),
                    _ => None,
                });
                return rule.map_or(Known::Nothing, |rule| Known::Answer(Answer::Responds(rule.status(db, class))));
            }
            let helper = reader.function(&callee).and_then(|it| reader.function_at(&it));
            if let Some(helper) =
                helper.filter(|_| self.depth < DEEPEST_CALL && arguments[at].kind == ArgumentKind::Positional)
            {
                let parameter = at as u32 + u32::from(db.signature(helper).receiver != Receiver::None);
                return match answer_of(reader, helper, parameter, class, self.depth + 1) {
                    Answer::Passes(_) => Known::Nothing,
                    answer => Known::Answer(answer),
                };
            }
        }
        if let (Some((table, _)), [key]) = (reader.member(&callee).filter(|it| it.1 == symbol!("get")), &arguments[..])
        {
            let has_it = self.class_test(key.value, &table, true, path);
            return has_it.map_or(Known::Unknown, |has_it| {
                if has_it { Known::Answer(Answer::Responds(None)) } else { Known::Nothing }
            });
        }
        match reader.value(&callee).operands()[..] {
            [Atom::Class { class, .. }] if db.is_exception(class) => Known::Error(class),
            ref callees => {
                let given = ["status", "status_code"].iter().find_map(|it| reader.keyword(&node, it));
                let status = match (given, callees) {
                    (Some(given), _) => self.status(given.expr, path),
                    (None, [Atom::Class { class, .. }]) => {
                        class_number(db, *class, "status_code").filter(|it| *it != 200)
                    }
                    _ => None,
                };
                let is_class = matches!(callees, [Atom::Class { .. }]);
                if status.is_some() || is_class { Known::Answer(Answer::Responds(status)) } else { Known::Unknown }
            }
        }
    }

    fn status(&self, id: ExprId, path: &Path) -> Option<u16> {
        let node = Node::new(self.scope, self.latest(id, path, 256).1);
        if let Expr::Attribute { object, site, .. } = *self.code.expr(node.expr)
            && let Known::Error(class) = self.known(object, path)
        {
            let db = self.reader.db;
            return class_number(
                db,
                class,
                db.module(self.scope.file)
                    .text
                    .get(std::ops::Range::<usize>::from(db.scope(self.scope).sites.get(site as usize)?.anchor))?,
            );
        }
        match self.reader.value(&node).operands()[..] {
            [Atom::Constant(Constant::Int(number))] => number.try_into().ok(),
            _ => None,
        }
    }

    /// Whether the exception is an instance of any of `classes` or, with `is_exact`, whether `type(exception)` is one.
    fn class_test(&self, subject: ExprId, classes: &Node, is_exact: bool, path: &Path) -> Option<bool> {
        let subject = match *self.code.definition(subject) {
            _ if !is_exact => subject,
            Expr::Call { callee, ref arguments, .. } if *self.code.expr(callee) == Expr::Free(symbol!("type")) => {
                arguments.first()?.value
            }
            Expr::Attribute { object, name, .. } if name == symbol!("__class__") => object,
            _ => return None,
        };
        let Known::Error(class) = self.known(subject, path) else { return None };
        Some(
            self.reader
                .classes(classes)?
                .iter()
                .any(|it| if is_exact { *it == class } else { self.reader.db.is_subclass(class, *it) }),
        )
    }

    /// `case A() | B():`, whose expressions lie between the test before it and its own.
    fn case_holds(&self, subject: ExprId, previous: ExprId, test: ExprId, path: &Path) -> Option<bool> {
        let class = |id: u32| match *self.code.expr(ExprId(id)) {
            Expr::Narrow { value, by: Narrowing::Class(class), .. } if value == subject => Some(class),
            _ => None,
        };
        let fits = |class: ExprId| self.class_test(subject, &Node::new(self.scope, class), false, path);
        let each: Vec<bool> = (previous.0..test.0).filter_map(class).map(fits).collect::<Option<_>>()?;
        let asks_more = matches!(self.code.expr(test), Expr::Then { parts, .. } if !parts.is_empty());
        if each.contains(&true) { (!asks_more).then_some(true) } else { (!each.is_empty()).then_some(false) }
    }

    fn holds(&self, test: ExprId, path: &Path) -> Option<bool> {
        let node = |expr| Node::new(self.scope, expr);
        let exists = |id| match self.known(id, path) {
            Known::Unknown => None,
            known => Some(known != Known::Nothing),
        };
        self.reader.step(|| match *self.code.definition(test) {
            Expr::Not(inner) => self.holds(inner, path).map(|it| !it),
            Expr::Special { object, .. } => self.holds(object, path),
            Expr::Either { ref operands, is_or } => {
                let each: Vec<_> = operands.iter().map(|it| self.holds(*it, path)).collect();
                if each.contains(&Some(is_or)) { Some(is_or) } else { (!each.contains(&None)).then_some(!is_or) }
            }
            Expr::Compare { left, operator, right, .. } => {
                let is_none = *self.code.expr(right) == Expr::Literal(Literal::None);
                let holds =
                    if is_none { exists(left).map(|it| !it) } else { self.class_test(left, &node(right), true, path) };
                holds.map(|it| it != matches!(operator, CmpOp::IsNot | CmpOp::NotEq | CmpOp::NotIn))
            }
            Expr::Call { callee, ref arguments, .. }
                if *self.code.expr(callee) == Expr::Free(symbol!("isinstance")) =>
            {
                self.class_test(arguments.first()?.value, &node(arguments.get(1)?.value), false, path)
            }
            // The audit is of a deployed application.
            Expr::Attribute { name, .. } if name == symbol!("DEBUG") || name == symbol!("debug") => Some(false),
            _ => exists(test),
        })
    }
}
