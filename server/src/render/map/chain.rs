//! The map of one crash: a single line from its origin, through an entry point, to the framework.

use jumpscope_analysis::{Crash, Span, Workspace};

use super::route::{Role, Routes, Stop, Stroke};
use super::svg;

/// `title` and `anchor` are the entry point's.
pub(crate) fn draw(workspace: &Workspace, crash: &Crash, (title, anchor): (&str, Span), end: &str) -> String {
    let stop = |role, title: String, span| Stop { role, title, span, lines: vec![0] };
    let escape = &crash.escape;
    let mut stops = vec![stop(Role::Origin, format!("raise {}", crash.public_name), Some(escape.origin))];
    stops
        .extend(escape.via.iter().rev().map(|step| stop(Role::Passed, format!("call {}", step.name), Some(step.span))));
    stops.extend([stop(Role::Subject, title.to_owned(), Some(anchor)), stop(Role::Uncaught, end.to_owned(), None)]);
    let lines = vec![if escape.implicit { Stroke::Implicit } else { Stroke::Explicit }];
    svg::draw(workspace, &Routes { title: crash.public_name.clone(), lines, stops, footnote: None }).0
}
