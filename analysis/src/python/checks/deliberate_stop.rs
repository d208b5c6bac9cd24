//! `unreachable-code` is only a hint where the author plainly knows that control does not get there.
//!
//! ```python
//! pytest.xfail("no symmetries yet")
//! return search(graph)    # kept for the day on which the line above goes
//! ```

use jumpscope_syntax::TextRange;

use super::subject::{Subject, has_word};
use super::walk;
use crate::python::index::*;
use crate::python::values::Atom;
use crate::report::ConstructKind;

/// What people write beside code that they have switched off.
const ADMISSIONS: &[&str] =
    &["TODO", "FIXME", "XXX", "NOTE", "not reachable", "[unreachable]", "=unreachable", "pragma: no cover"];

pub(super) fn is_deliberate(subject: &Subject<'_>, dead: TextRange) -> bool {
    let start = |it: &Statement| subject.site(it.site).range.start();
    let (mut block, mut is_branch) = (&subject.code.body, false);
    loop {
        let Some(at) = block.partition_point(|it| start(it) <= dead.start()).checked_sub(1) else { return false };
        if start(&block[at]) == dead.start() {
            return is_meant_at(subject, block, at, is_branch);
        }
        let inner = block[at].blocks().into_iter().filter_map(|it| Some((start(it.first()?), it)));
        let Some((_, inner)) = inner.filter(|it| it.0 <= dead.start()).max_by_key(|it| it.0) else { return false };
        (block, is_branch) = (inner, matches!(block[at].kind, StatementKind::Choice { .. } | StatementKind::Try(_)));
    }
}

/// The dead code starts with the statement at `at`.
fn is_meant_at(subject: &Subject<'_>, block: &[Statement], at: usize, is_branch: bool) -> bool {
    let ([before @ .., stop], rest) = block.split_at(at) else { return false };
    let dead = subject.site(block[at].site).range;
    let switches_off = match subject.source(stop.site) {
        "return" => is_branch || subject.project.signature(subject.scope).receiver != Receiver::None,
        "continue" | "raise" => is_branch,
        jump => !is_branch && matches!(jump, "return True" | "return False"),
    };
    (switches_off && before.iter().all(|it| subject.source(it.site).ends_with("\"\"\"")))
        || is_provisional(subject, stop)
        || matches!(rest, [only] if is_guard(subject, stop, only))
        || is_admitted(subject, subject.site(stop.site).range.cover(TextRange::empty(dead.start())))
}

/// It stops for now, on this version of Python, or until a subclass overrides it.
fn is_provisional(subject: &Subject<'_>, stop: &Statement) -> bool {
    let (code, source) = (subject.code, subject.source(stop.site));
    match &stop.kind {
        StatementKind::Raise { .. } => ["AssertionError", "NotImplementedError"].iter().any(|it| has_word(source, it)),
        StatementKind::Choice { .. } => has_word(source, "version_info"),
        StatementKind::Simple(effects) => effects.first().is_some_and(|call| {
            let Expr::Call { callee, .. } = *code.expr(*call) else { return false };
            let is_stub = |it: &Atom| {
                matches!(*it, Atom::Function(it)
                    if subject.project.signature(subject.project.context(it).scope).body == BodyShape::Abstract)
            };
            let may_change =
                || matches!(code.expr(callee), Expr::Attribute { .. }) || subject.value(callee).iter().any(is_stub);
            let keeps_result = subject.site(stop.site).kind == SiteKind::Statement(ConstructKind::Assignment);
            (keeps_result && may_change()) || matches!(subject.called_name(*call), Some("skip" | "skipTest" | "xfail"))
        }),
        _ => false,
    }
}

/// It is there in case `stop` should complete after all.
fn is_guard(subject: &Subject<'_>, stop: &Statement, statement: &Statement) -> bool {
    match &statement.kind {
        _ if walk::is_jump(stop) => false,
        StatementKind::Return(_) => matches!(&stop.kind, StatementKind::Try(it)
            if matches!(it.body.last().map(|it| &it.kind), Some(StatementKind::Simple(_)))),
        StatementKind::Simple(effects) => effects.first().and_then(|it| subject.called_name(*it)) == Some("fail"),
        kind => matches!(kind, StatementKind::Raise { .. }),
    }
}

fn is_admitted(subject: &Subject<'_>, range: TextRange) -> bool {
    let last_line = subject.text[range.end().into()..].lines().next();
    let above = subject.text[..range.start().into()].trim_end().lines().next_back();
    let lines = subject.text[range].lines().chain(above).chain(last_line);
    let mut comments = lines.filter_map(|line| line.split_once('#'));
    comments.any(|(_, comment)| ADMISSIONS.iter().any(|it| comment.contains(it)))
}
