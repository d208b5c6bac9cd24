//! `undocumented-raise`: a docstring lists what its function raises, and leaves out a built-in class or one of the project's.
//!
//! A reader trusts such a list to be whole. A docstring without one promises nothing, and is left alone.

use crate::diagnostic::{Code, Diagnostic};
use crate::engine::Solved;
use crate::flow::{ScopeId, Signal};
use crate::python::Project;

pub(super) fn check(project: &Project, solved: &Solved<'_>, scope: ScopeId) -> Option<Diagnostic> {
    let function = Some(project.scope(scope)).filter(|it| it.is_function())?;
    let source = project.sources.get(scope.file);
    let documented = documented_names(&source.text[function.docstring?])?;
    let is_missing = |signal: Signal| {
        project.raised(signal).is_some_and(|raised| {
            let file = project.class(raised.class).scope.file;
            !signal.implicit
                && signal.is_shown()
                && (project.is_own(file) || file == project.builtins_scope().file)
                && !documented.iter().any(|name| project.derives_from_named(raised.class, scope, name))
        })
    };
    let missing = solved.outcome(solved.root()?).signals.filter(is_missing);
    if missing.is_empty() {
        return None;
    }
    let message = format!("the docstring's Raises section leaves out {}", solved.engine.listing(&missing));
    let mut diagnostic = Diagnostic::new(Code::UndocumentedRaise, function.sites[0].anchor, message);
    for (exit, signals) in solved.exits(solved.root()?, &missing) {
        if let Some(place) = solved.standing(exit).home {
            let message = format!("{} can leave here", solved.engine.listing(&signals));
            diagnostic = diagnostic.with_related(solved.engine.site(place).origin(), message);
        }
    }
    Some(diagnostic)
}

/// The classes in a Google, NumPy or Sphinx Raises section, or `None` if there is no such section.
pub(crate) fn documented_names(docstring: &str) -> Option<Vec<&str>> {
    let indent = |line: &str| line.len() - line.trim_start().len();
    let is_rule = |line: &str| line.trim().len() >= 3 && line.trim().bytes().all(|it| it == b'-');
    let lines: Vec<_> = docstring.split(['\n', '\r']).filter(|line| !line.trim().is_empty()).collect();
    let mut heads: Option<Vec<&str>> = None;
    for (index, line) in lines.iter().enumerate() {
        let (text, rest) = (line.trim().trim_start_matches(['"', '\'']), &lines[index + 1..]);
        if let Some(field) = [":raises", ":raise", ":exception", ":except"].iter().find_map(|it| text.strip_prefix(it))
        {
            // The class may stand before the field's second colon or after it.
            heads.get_or_insert_default().push(field.strip_prefix(':').unwrap_or(field));
        } else if text == "Raises:" {
            let entries = rest.iter().take_while(|entry| indent(entry) > indent(line));
            heads.get_or_insert_default().extend(entries.filter(|entry| indent(entry) == indent(rest[0])));
        } else if text == "Raises" && rest.first().is_some_and(|next| is_rule(next)) {
            let next_heading = rest[1..].iter().position(|it| is_rule(it)).unwrap_or(rest.len());
            heads
                .get_or_insert_default()
                .extend(rest[1..next_heading.max(1)].iter().filter(|entry| indent(entry) <= indent(line)));
        }
    }
    let names = heads?.into_iter().flat_map(|head| {
        let head = head.trim().trim_start_matches(":exc:").trim_start_matches(":class:");
        head.split(':').next().unwrap_or("").split(|it: char| !it.is_alphanumeric() && !matches!(it, '_' | '.'))
    });
    Some(names.map(|name| name.trim_matches('.')).filter(|name| !name.is_empty()).collect())
}
