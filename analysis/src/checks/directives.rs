//! The comments that start with `jumpscope:`.

use jumpscope_syntax::{TextRange, TextSize};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::{Code, Diagnostic};
use crate::engine::Engine;
use crate::line_index::LineIndex;
use crate::source::FileId;

pub(crate) const PREFIX: &str = "jumpscope:";

#[derive(Debug, PartialEq, Eq)]
enum Directive {
    /// Without codes, it silences all.
    Ignore(Vec<Code>),
    /// The exceptions that may leave a function; none for `abortion-free`.
    Contract(Vec<String>),
}

#[derive(Default)]
pub(crate) struct Directives {
    /// `None` if the file has no directive.
    pub(super) lines: Option<LineIndex>,
    ignored: FxHashMap<u32, Vec<Code>>,
    pub(super) contracts: Vec<(TextRange, Vec<String>)>,
    /// The lines that hold nothing but a comment.
    pub(super) comment_lines: FxHashSet<u32>,
}

impl Directives {
    pub(crate) fn read(engine: &Engine, file: FileId, errors: &mut Vec<Diagnostic>) -> Directives {
        let (text, mut directives) = (&engine.sources.get(file).text, Directives::default());
        if !text.contains(PREFIX) {
            return directives;
        }
        let lines = engine.lines(file);
        for comment in engine.program.comments(file) {
            let (line, last_line) = (lines.line(comment.start()), lines.line(comment.end()));
            let before = text[..comment.start().into()].trim_end_matches([' ', '\t']);
            let after = text[comment.end().into()..].trim_start_matches([' ', '\t']);
            if (before.is_empty() || before.ends_with(['\n', '\r']))
                && (after.is_empty() || after.starts_with(['\n', '\r']))
            {
                directives.comment_lines.extend(line..=last_line);
            }
            for directive in parse_comment(&text[comment]) {
                match directive {
                    Ok(Directive::Ignore(codes)) => {
                        let codes = if codes.is_empty() { Code::ALL } else { &codes };
                        directives.ignored.entry(line).or_default().extend(codes);
                    }
                    Ok(Directive::Contract(names)) => directives.contracts.push((comment, names)),
                    Err(message) => errors.push(Diagnostic::new(Code::InvalidDirective, comment, message)),
                }
            }
        }
        Directives { lines: Some(lines), ..directives }
    }

    pub(super) fn silences(&self, diagnostic: &Diagnostic) -> bool {
        let codes = self.lines.as_ref().and_then(|lines| self.ignored.get(&lines.line(diagnostic.range.start())));
        codes.is_some_and(|codes| codes.contains(&diagnostic.code))
    }
}

/// Where in a comment the names of its `raises` stand.
pub(crate) fn contract_names(comment: &str) -> Vec<TextRange> {
    let (Some(Directive::Contract(names)), Some((_, mut rest))) = (
        parse_comment(comment).flatten().find(|directive| matches!(directive, Directive::Contract(_))),
        comment.split_once(PREFIX).and_then(|(_, rest)| rest.split_once("raises")),
    ) else {
        return Vec::new();
    };
    let range = |name: &String| {
        rest = rest.split_once(name)?.1;
        Some(TextRange::at(TextSize::of(comment) - TextSize::of(rest) - TextSize::of(name), TextSize::of(name)))
    };
    names.iter().filter_map(range).collect()
}

/// A directive opens its comment, or follows a further `#` or `//` in it, as in `# noqa # jumpscope: ignore`.
fn parse_comment(comment: &str) -> impl Iterator<Item = Result<Directive, String>> {
    let content = comment.trim_start_matches(['(', '*', '{']).trim_end_matches([')', '*', '}']);
    let parts = content.split('#').flat_map(|part| part.split("//"));
    parts.filter_map(|part| part.trim().strip_prefix(PREFIX)).map(|rest| parse(rest.trim()))
}

fn parse(text: &str) -> Result<Directive, String> {
    let (word, rest) = text.split_at(text.find(|c: char| c.is_whitespace() || c == '[').unwrap_or(text.len()));
    match word {
        "abortion-free" => Ok(Directive::Contract(Vec::new())),
        "ignore" => {
            let Some(list) = rest.trim_start().strip_prefix('[') else { return Ok(Directive::Ignore(Vec::new())) };
            let (list, _) = list.split_once(']').ok_or("expected `]` after the codes to ignore")?;
            let code = |name: &str| Code::from_name(name).ok_or_else(|| format!("`{name}` is not a diagnostic code"));
            list.split(',').map(|name| code(name.trim())).collect::<Result<_, _>>().map(Directive::Ignore)
        }
        "raises" => {
            let is_name =
                |name: &str| !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || "_.'".contains(c));
            let list = rest.split_once(" - ").or(rest.split_once(" -- ")).map_or(rest, |(list, _reason)| list);
            let names: Vec<String> = list.split(',').map(|name| name.trim().to_owned()).collect();
            match names.iter().all(|name| is_name(name)) {
                true => Ok(Directive::Contract(names)),
                false => Err("expected names with commas between them, as in `jumpscope: raises A, B`".into()),
            }
        }
        _ => Err("expected `ignore[CODE]`, `abortion-free` or `raises A, B` after `jumpscope:`".into()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_directives_in_each_style_of_comment() {
        let read = |comment| parse_comment(comment).collect::<Vec<_>>();
        let raises = |names: &[&str]| Ok(Directive::Contract(names.iter().map(|&name| name.into()).collect()));
        assert_eq!(read("(* jumpscope: raises A, b.C *)"), [raises(&["A", "b.C"])]);
        assert_eq!(read("# jumpscope: raises A - see the manual"), [raises(&["A"])]);
        assert_eq!(read("{jumpscope:abortion-free}"), [raises(&[])]);
        assert_eq!(read("// jumpscope: ignore"), [Ok(Directive::Ignore(vec![]))]);
        assert_eq!(
            read("# noqa # jumpscope: ignore[dead-handler, unreachable-code] for now"),
            [Ok(Directive::Ignore(vec![Code::DeadHandler, Code::UnreachableCode]))]
        );
        assert_eq!(read("# checked by jumpscope: fine"), []);
        assert_eq!(read("# jumpscope: ignore[dead]"), [Err("`dead` is not a diagnostic code".into())]);
        for wrong in ["# jumpscope: raises", "# jumpscope: raises A B", "# jumpscope: ignore[", "# jumpscope:"] {
            assert!(matches!(read(wrong)[..], [Err(_)]), "{wrong}");
        }
    }
}
