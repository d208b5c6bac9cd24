//! Writing or completing the Raises section of a docstring, in the style that the file uses.

use jumpscope_syntax::python::ast;
use jumpscope_syntax::{AstNode, TextRange, TextSize};

use super::Python;
use crate::ide::fixes::{CodeAction, Edit, Text, listed};
use crate::ide::short_name;
use crate::python::checks::documented_names;

/// With more exceptions than this, only those that the project defines or raises are written.
const FEW: usize = 6;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Style {
    Google,
    NumPy,
    Sphinx,
}

/// The style that a line of a docstring gives away.
fn style_of(line: &str) -> Option<Style> {
    match line.trim() {
        "Args:" | "Arguments:" | "Returns:" | "Yields:" | "Raises:" => Some(Style::Google),
        rule if rule.len() >= 3 && rule.bytes().all(|byte| byte == b'-') => Some(Style::NumPy),
        field if [":param", ":return", ":rtype", ":raise", ":except"].iter().any(|it| field.starts_with(it)) => {
            Some(Style::Sphinx)
        }
        _ => None,
    }
}

impl Python<'_> {
    pub(super) fn document_raises(&self, at: TextRange) -> Option<CodeAction> {
        let (engine, text) = (self.context.engine, &self.context.text);
        let (place, mark) = self.context.function_at(at)?;
        let solved = engine.scope(place.scope);
        let node = solved.node_at(place)?;
        let mut signals = solved.outcome(node).signals.filter(|signal| signal.is_explicit() && signal.is_shown());
        let function: ast::Function = signals.first().and_then(|_| self.tree().find_at(mark.anchor.start()))?;
        let docstring = function.docstring();
        let documented = docstring.as_ref().and_then(|it| documented_names(it.token().text())).unwrap_or_default();
        signals =
            signals.filter(|signal| !documented.iter().any(|name| engine.program.is_named(place.scope, signal, name)));
        if signals.len() > FEW {
            let nearest = solved.witnesses(node, &signals, |_| 1);
            signals = nearest
                .iter()
                .filter(|it| it.origin().file.own || engine.program.is_own_exception(it.signal))
                .map(|it| it.signal)
                .collect();
        }
        let mut names: Vec<String> = engine.names(&signals).iter().map(|name| short_name(name).into()).collect();
        names.sort();
        names.dedup();
        names.first()?;

        let (body, newline, unit) = (function.body()?, text.newline(), self.indent_unit());
        let margin = ast::indentation(&body)?;
        let own_style = docstring.as_ref().and_then(|it| it.content().1.split(['\n', '\r']).find_map(style_of));
        let style = own_style.unwrap_or_else(|| self.prevailing_style());
        let entries = |margin: &str| -> String {
            let entry = |name| match style {
                Style::Google => format!("{newline}{margin}{name}:"),
                Style::NumPy => format!("{newline}{margin}{name}"),
                Style::Sphinx => format!("{newline}{margin}:raises {name}:"),
            };
            names.iter().map(entry).collect()
        };
        let section = match style {
            Style::Google => format!("{newline}{margin}Raises:{}", entries(&(margin.clone() + &unit))),
            Style::NumPy => format!("{newline}{margin}Raises{newline}{margin}------{}", entries(&margin)),
            Style::Sphinx => entries(&margin),
        };
        let Some(docstring) = docstring else {
            let header_end = text.line(ast::token(&function, ":")?.text_range().end()).end();
            let written = format!("{newline}{margin}\"\"\"{section}{newline}{margin}\"\"\"");
            return Some(CodeAction::new(
                format!("Document that it raises {}", listed(&names)),
                [Edit::insert(header_end, written)],
            ));
        };

        let (start, content) = docstring.content();
        let whole = TextRange::at(start, TextSize::of(content));
        let (last_word, lines) = (start + TextSize::of(content.trim_end()), lines_within(text, whole));
        let mut edits = vec![match existing_section(text, &lines, &unit) {
            Some((end, margin)) => Edit::insert(end, entries(&margin)),
            None if style == Style::Sphinx && own_style.is_some() => Edit::insert(last_word, section),
            None => Edit::insert(last_word, format!("{newline}{section}")),
        }];
        if edits[0].range.start() == last_word && text.line(last_word).end() > whole.end() {
            edits.push(Edit::replace(TextRange::new(last_word, whole.end()), format!("{newline}{margin}")));
        }
        if let quote @ ("\"" | "'") = docstring.quotes() {
            edits.insert(0, Edit::insert(start, quote.repeat(2)));
            edits.push(Edit::insert(whole.end(), quote.repeat(2)));
        }
        Some(CodeAction::new(format!("Document that it raises {}", listed(&names)), edits))
    }

    fn prevailing_style(&self) -> Style {
        let docstrings =
            self.tree().syntax().descendants().filter_map(ast::Function::cast).filter_map(|it| it.docstring());
        let styles: Vec<Style> =
            docstrings.filter_map(|it| it.content().1.split(['\n', '\r']).find_map(style_of)).collect();
        let count = |style: &Style| styles.iter().filter(|it| *it == style).count();
        [Style::Sphinx, Style::NumPy, Style::Google].into_iter().max_by_key(count).unwrap_or(Style::Google)
    }
}

/// The lines of a docstring that are not blank, without the space at their ends.
fn lines_within(text: &Text, whole: TextRange) -> Vec<TextRange> {
    let starts = std::iter::successors(Some(whole.start()), |&at| {
        Some(text.next_line(at)).filter(|&next| at < next && next < whole.end())
    });
    let lines = starts.filter_map(|at| text.line(at).intersect(whole));
    lines
        .map(|line| TextRange::at(line.start(), TextSize::of(text[line].trim_end())))
        .filter(|line| !line.is_empty())
        .collect()
}

/// The end of a Raises section, and the indentation of its entries.
fn existing_section(text: &Text, lines: &[TextRange], unit: &str) -> Option<(TextSize, String)> {
    let margin = |at: usize| text.indentation(lines[at].start());
    let content = |at: usize| lines.get(at).map_or("", |&line| text[line].trim_start());
    let is_rule = |at: usize| style_of(content(at)) == Some(Style::NumPy);
    let last_under =
        |head: usize| (head + 1..lines.len()).take_while(|&at| margin(at).len() > margin(head).len()).last();
    let (last, margin) = (0..lines.len()).rev().find_map(|at| match content(at) {
        "Raises:" => {
            Some(last_under(at).map_or((at, margin(at).to_owned() + unit), |last| (last, margin(at + 1).to_owned())))
        }
        "Raises" if is_rule(at + 1) => {
            Some(((at + 1..lines.len()).take_while(|&line| !is_rule(line + 1)).last()?, margin(at + 1).to_owned()))
        }
        field if field.starts_with(":raise") || field.starts_with(":except") => {
            Some((last_under(at).unwrap_or(at), margin(at).to_owned()))
        }
        _ => None,
    })?;
    Some((lines[last].end(), margin))
}
