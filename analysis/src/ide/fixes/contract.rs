//! Writing a function's contract from what really leaves it.

use jumpscope_syntax::{TextRange, TextSize};

use super::{CodeAction, Context, Edit};
use crate::checks::directives::PREFIX;
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::Solved;
use crate::flow::{Place, ScopeId, Signal};
use crate::ide::short_name;

pub(super) fn add(context: &Context<'_>, range: TextRange) -> Option<CodeAction> {
    let (function, mark) = context.function_at(range)?;
    if context.check.contracts().any(|contract| contract.function == function) {
        return None;
    }
    let (text, promise) = (&context.text, promise(context, function)?);
    let start = text.line(mark.range.start().min(mark.anchor.start())).start();
    let line = [text.indentation(start), &context.comment(&format!("{PREFIX} {promise}")), text.newline()].concat();
    Some(CodeAction::new(title("Add the contract", &promise), [Edit::insert(start, line)]))
}

/// Makes a broken contract true.
pub(super) fn widen(context: &Context<'_>, diagnostic: &Diagnostic) -> Option<CodeAction> {
    let comment = diagnostic.related.last().filter(|_| diagnostic.code == Code::BrokenContract)?.span.range;
    let contract = context.check.contracts().find(|contract| contract.comment == comment)?;
    let solved = context.engine.scope(contract.function.scope);
    let leaked =
        solved.outcome(solved.node_at(contract.function)?).signals.filter(|it| contract.forbids(context.engine, it));
    let more = names(&solved, contract.function.scope, &leaked).join(", ");
    let find = |word: &str| {
        let mut directives =
            context.text[comment].match_indices(PREFIX).map(|(at, _)| &context.text[comment][at + PREFIX.len()..]);
        let rest = directives.find_map(|it| it.trim_start().strip_prefix(word))?;
        Some(TextRange::at(comment.end() - TextSize::of(rest) - TextSize::of(word), TextSize::of(word)))
    };
    let edit = match find("abortion-free") {
        _ if more.is_empty() => return None,
        Some(word) => Edit::replace(word, format!("raises {more}")),
        None => Edit::insert(find("raises")?.end(), format!(" {more},")),
    };
    Some(CodeAction::new(title("Let the contract allow", &more), [edit]))
}

fn title(start: &str, text: &str) -> String {
    if text.len() > 60 {
        format!("{start} `{}…`", &text[..text.floor_char_boundary(60)])
    } else {
        format!("{start} `{text}`")
    }
}

/// `None` if only implicit or unknown escapes leave the function: no contract says that.
fn promise(context: &Context<'_>, function: Place) -> Option<String> {
    let solved = context.engine.scope(function.scope);
    let signals = &solved.outcome(solved.node_at(function)?).signals;
    match names(&solved, function.scope, &signals.filter(Signal::is_explicit)) {
        _ if signals.is_empty() => Some("abortion-free".into()),
        names => (!names.is_empty()).then(|| format!("raises {}", names.join(", "))),
    }
}

fn names(solved: &Solved<'_>, scope: ScopeId, signals: &[Signal]) -> Vec<String> {
    let mut names: Vec<String> =
        solved.engine.names(&solved.engine.widest(scope, signals)).iter().map(|name| short_name(name).into()).collect();
    names.sort();
    names.dedup();
    names
}

impl crate::engine::Engine {
    /// The signals that are not subclasses of others among them, one of each name.
    pub(crate) fn widest(&self, scope: ScopeId, signals: &[Signal]) -> Vec<Signal> {
        let mut named: Vec<_> = signals.iter().map(|&signal| (self.program.signal_name(signal), signal)).collect();
        named.sort();
        named.dedup_by(|(a, _), (b, _)| a == b);
        let derives =
            |(_, signal): &(String, Signal), (base, _): &(String, Signal)| self.program.is_named(scope, *signal, base);
        let is_covered = |it: &(String, Signal)| {
            named.iter().any(|base| derives(it, base) && !derives(base, it) && !base_is_namesake(&it.0, &base.0))
        };
        named.iter().filter(|it| !is_covered(it)).map(|(_, signal)| *signal).collect()
    }
}

/// A contract's `ConnectionError` also means `requests.ConnectionError`, but a handler's does not.
fn base_is_namesake(name: &str, base: &str) -> bool {
    short_name(name) == short_name(base)
}
