//! Sites as the engine shows them: with a kind, a keyword and a name.

use jumpscope_syntax::{TextRange, TextSize};

use super::Project;
use super::index::{Site, SiteKind, Verb};
use crate::flow::Place;
use crate::program::{Mark, Role};
use crate::report::ConstructKind;

/// The longest piece of source that names a call or an operation, in bytes.
const LONGEST_NAME: usize = 48;

impl Project {
    pub(super) fn mark_at(&self, place: Place) -> Mark {
        let scope = self.scope(place.scope);
        let Site { kind, range, anchor } = *scope.sites.get(place.mark as usize).unwrap_or(&scope.sites[0]);
        let mut mark = Mark { kind: None, range, anchor, keyword: None, name: None, role: Role::Quiet };
        let source = || self.sources.get(place.scope.file).text.clone();
        match kind {
            SiteKind::Statement(kind) => (mark.kind, mark.role) = (Some(kind), Role::Step),
            SiteKind::Part(kind) => {
                mark.kind = Some(kind);
                match kind {
                    ConstructKind::Module => mark.name = Some(self.module_name(place.scope.file)),
                    ConstructKind::Call => {
                        let text = source();
                        let callee = TextRange::new(range.start().min(anchor.start()), anchor.end());
                        let path = text[callee].strip_prefix("super()").unwrap_or(&text[callee]);
                        let is_path = path.chars().all(|it| it.is_alphanumeric() || matches!(it, '_' | '.'));
                        mark.name = Some(excerpt(&text[if is_path { callee } else { anchor }]));
                    }
                    ConstructKind::Function | ConstructKind::Class => {
                        let keyword = if kind == ConstructKind::Class { "class" } else { "def" };
                        let text = source();
                        let before = text[..usize::from(anchor.start())].trim_end();
                        let start = before.strip_suffix(keyword).map(TextSize::of);
                        mark.keyword = start.map(|start| TextRange::at(start, TextSize::of(keyword)));
                        mark.name = Some(self.qualified_name(place.scope));
                    }
                    ConstructKind::Handler => {
                        let is_class = |site: &&Site| site.kind == SiteKind::Operation(Verb::Catch);
                        let class = scope.sites.get(place.mark as usize + 1).filter(is_class);
                        mark.name = class.map(|class| excerpt(&source()[class.range]));
                    }
                    _ => {}
                }
            }
            SiteKind::Operation(Verb::Parse) => mark.name = Some("code with a syntax error".to_owned()),
            SiteKind::Operation(verb) => {
                let verb = match verb {
                    Verb::Use | Verb::Catch | Verb::Parse => "",
                    Verb::Iterate => "iterating ",
                    Verb::Enter => "with ",
                };
                mark.name = Some(format!("{verb}{}", excerpt(&source()[range])));
            }
        }
        mark
    }
}

fn excerpt(text: &str) -> String {
    let start = &text[..text.floor_char_boundary(LONGEST_NAME)];
    let line = start.split(['\n', '\r']).next().unwrap_or("");
    if line.len() < text.len() { format!("{line}…") } else { line.to_owned() }
}
