//! `skipped-cleanup`: an exception can pass between an acquire and its release.
//!
//! Bad: `lock.acquire()`, `decode(reply)`, `lock.release()`. Good: the release in a `finally` clause, or `with lock:`.

use jumpscope_syntax::TextRange;

use super::subject::{Probe, Subject};
use super::walk;
use crate::diagnostic::{Code, Diagnostic, Remedy};
use crate::flow::Place;
use crate::python::index::*;

/// Methods that take something, each with the one that gives it back.
const PAIRS: &[(&str, &str)] =
    &[("acquire", "release"), ("lock", "unlock"), ("acquire_lock", "release_lock"), ("chdir", "chdir")];
/// What a context manager does after its `yield` is a cleanup if its name starts with one of these.
const UNDOING: &[&str] = &[
    "release",
    "unlock",
    "close",
    "remove",
    "rmtree",
    "unlink",
    "chdir",
    "pop",
    "reset",
    "restore",
    "stop",
    "disconnect",
    "cleanup",
    "shutdown",
    "terminate",
    "kill",
];

pub(super) fn check(subject: &Subject<'_>, found: &mut Vec<Diagnostic>) {
    let mut blocks = vec![&subject.code.body];
    walk::statements(&subject.code.body, &mut |it| blocks.extend(it.blocks()));
    for block in blocks {
        found.extend((0..block.len()).filter_map(|at| between(subject, &block[at], &block[at + 1..])));
    }
    found.extend(at_yield(subject));
}

/// The text before the method's name, and that name, if the statement is a call and no more.
fn call<'a>(subject: &Subject<'a>, statement: &Statement) -> Option<(&'a str, &'a str)> {
    let StatementKind::Simple(effects) = &statement.kind else { return None };
    let id = if let Expr::Await(inner, _) = subject.code.expr(*effects.first()?) { *inner } else { effects[0] };
    let Expr::Call { site, .. } = *subject.code.expr(id) else { return None };
    let Site { range, anchor, .. } = subject.site(site);
    Some((&subject.text[TextRange::new(range.start().min(anchor.start()), anchor.start())], &subject.text[anchor]))
}

fn between(subject: &Subject<'_>, first: &Statement, rest: &[Statement]) -> Option<Diagnostic> {
    let (object, method) = call(subject, first)?;
    let release = PAIRS.iter().find(|it| it.0 == method)?.1;
    // Only who has noted the folder means to come back to it.
    if method == "chdir" && !subject.source(0).contains("cwd()") {
        return None;
    }
    let end = rest.iter().position(|it| call(subject, it) == Some((object, release)))?;
    let releasing = format!("{object}{release}(");
    let (probe, signal) =
        rest[..end].iter().filter(|it| !subject.source(it.site).contains(&releasing)).find_map(|it| {
            let solved = subject.engine.scope(subject.scope);
            let probe = Probe { node: solved.node_at(Place { scope: subject.scope, mark: it.site })?, solved };
            let signal = subject.shown(&probe).into_iter().map(|it| it.0).min_by_key(|it| it.implicit)?;
            Some((probe, signal))
        })?;
    // A handler or `finally` clause further out may release it too.
    if subject.source(0).matches(&releasing).count() > subject.source(0).matches(&format!("{object}{method}(")).count()
    {
        return None;
    }
    let (name, cleanup) = (subject.engine.program.public_name(signal), subject.site(rest[end].site).range);
    let message = format!("`{name}` can be raised before `{object}{release}()`, which is then skipped");
    let covered = subject.site(rest[0].site).range.cover(subject.site(rest[end - 1].site).range);
    let diagnostic = Diagnostic::new(Code::SkippedCleanup, subject.site(first.site).range, message)
        .with_remedy(Remedy::Finally { covered, cleanup });
    Some(subject.with_chain(diagnostic, &probe, signal).with_related(subject.span(cleanup), "this is skipped"))
}

/// Whatever the body of a `with` statement raises is raised at its manager's `yield`.
fn at_yield(subject: &Subject<'_>) -> Option<Diagnostic> {
    let (project, code) = (subject.project, subject.code);
    let outer = project.code(project.parent(subject.scope)?);
    let managers = [Some(symbol!("contextmanager")), Some(symbol!("asynccontextmanager"))];
    project.header(subject.scope).decorators.iter().find(|it| managers.contains(&outer.last_name(**it)))?;
    let is_yield = |it: &Statement| matches!(&it.kind, StatementKind::Simple(effects) if effects.iter().any(|it| matches!(code.expr(*it), Expr::Yield(_))));
    let at = code.body.iter().position(is_yield)?;
    let (before, after) = (&code.body[..at], &code.body[at + 1..]);
    let target =
        |it: &Statement| subject.source(it.site).split_once(" = ").map(|it| it.0).filter(|it| it.contains(['.', '[']));
    let undoes = |it: &&Statement| {
        call(subject, it).is_some_and(|(_, name)| UNDOING.iter().any(|it| name.starts_with(it)))
            || target(it).is_some_and(|restored| before.iter().any(|it| target(it) == Some(restored)))
    };
    let skipped = subject.site(after.iter().find(undoes)?.site).range;
    let covered = subject.site(code.body[at].site).range;
    let message = "what the `with` body raises is raised at this `yield`, and the cleanup after it is then skipped";
    let mut diagnostic = Diagnostic::new(Code::SkippedCleanup, covered, message);
    // Other steps, such as a commit, may be meant for success only.
    if after.iter().all(|it| undoes(&it)) {
        let cleanup = skipped.cover(subject.site(after.last()?.site).range);
        diagnostic = diagnostic.with_remedy(Remedy::Finally { covered, cleanup });
    }
    Some(diagnostic.with_related(subject.span(skipped), "this is skipped"))
}
