//! The audit as a SARIF log: one result for each class at each place of the project's, with a chain of calls.

use std::io;

use indexmap::IndexMap;
use jumpscope_analysis::{Crash, EntryPoint, Span, Workspace};
use serde_json::{Value, json};

use super::causes;
use crate::cli::console::Console;
use crate::cli::findings::sarif::{Log, message};
use crate::render::audit::title;
use crate::render::counted;

const RULE: &str = "crashing-entry-point";
const DESCRIPTION: &str = "An exception can leave a route, a command or a task, and ends in status 500 or a traceback.";
const HELP: &str = "Handle the exception where it is raised, or register a handler for its class with the framework.";
/// GitHub shows no more of one result.
const MOST_RELATED: usize = 100;

pub(super) fn write(workspace: &Workspace, entries: &[EntryPoint], console: &mut Console) -> io::Result<()> {
    let mut places = IndexMap::<(Span, &str), Vec<(&EntryPoint, &Crash)>>::new();
    for (entry, crash) in entries.iter().flat_map(|entry| entry.crashes.iter().map(move |it| (entry, it))) {
        places
            .entry((causes::own_place(workspace, &crash.escape), &crash.public_name))
            .or_default()
            .push((entry, crash));
    }
    let log = Log::new(workspace);
    let located = |span: Span, text: &str| json!({"physicalLocation": log.location(span), "message": message(text)});
    let result = |(&(span, class), crashes): (&(Span, &str), &Vec<(&EntryPoint, &Crash)>)| {
        let (first, Crash { escape, .. }) = crashes[0];
        let more = if crashes.len() > 1 {
            format!(" and {}", counted(crashes.len() - 1, "more entry point"))
        } else {
            String::new()
        };
        let calls = escape.via.iter().map(|step| located(step.span, &step.name));
        let chain =
            [located(first.anchor, &title(first))].into_iter().chain(calls).chain([located(escape.origin, class)]);
        let related = crashes.iter().take(MOST_RELATED).enumerate().map(|(id, (entry, _))| {
            json!({"id": id, "physicalLocation": log.location(entry.anchor), "message": message(&title(entry))})
        });
        json!({
            "ruleId": RULE,
            "ruleIndex": 0,
            "level": if escape.incidental { "note" } else { "warning" },
            "message": message(&format!("{class} crashes {}{more}", title(first))),
            "locations": [{"physicalLocation": log.location(span)}],
            "relatedLocations": related.collect::<Value>(),
            "codeFlows": [{"threadFlows": [{"locations": chain.map(|it| json!({"location": it})).collect::<Value>()}]}],
        })
    };
    let (description, help) = (message(DESCRIPTION), message(HELP));
    let rules = json!([{"id": RULE, "shortDescription": description, "fullDescription": description, "help": help}]);
    log.write(rules, places.iter().map(result).collect(), console)
}
