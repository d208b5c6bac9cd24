//! An edit inside one function or method: only its lines are parsed again, and put into the file's IR.
//!
//! The result equals that of [`build`](super::build). Wherever that is in doubt, the patch is refused.

use std::ops::Range;
use std::sync::Arc;

use jumpscope_syntax::{TextRange, TextSize};
use ruff_python_ast as ast;
use rustc_hash::FxHashMap;

use super::{Builder, Open};
use crate::python::ir::*;
use crate::python::symbol::Symbol;

/// A larger file may have grown past a limit, which only a whole parse tells.
const LARGEST_FILE: usize = 8 << 20;
/// Put before a method, so that it is parsed at its own depth.
const CLASS_HEADER: &str = "class C:\n";

/// A function, as it is after an edit.
pub(in crate::python) struct Patch {
    /// The number of its scope.
    pub(in crate::python) first: usize,
    /// That scope, and those inside it.
    pub(in crate::python) scopes: Vec<Scope>,
    /// Their part of the file's index.
    pub(in crate::python) index: Index,
    comments: Vec<TextRange>,
    /// Its whole lines in the old text.
    lines: Range<usize>,
    text: Arc<str>,
}

impl Patch {
    /// What turns `module` into that of `text`, if they differ only below the header of one function.
    pub(in crate::python) fn new(module: &Module, text: &Arc<str>) -> Option<Patch> {
        let old = &*module.text;
        // With tabs, whether an indentation is consistent depends on the lines around it.
        if !module.diagnostics.is_empty() || text.len() > LARGEST_FILE || text.contains('\t') || text.contains('\x0c') {
            return None;
        }
        let unchanged = old.bytes().zip(text.bytes()).take_while(|(before, after)| before == after).count();
        let (first, body) = function_before(module, unchanged)?;
        let lines = whole_lines(old, module.scopes[first].sites[0].range)?;
        let end = text.strip_suffix(&old[lines.end..])?.len();
        let edited = text.get(lines.start..end).filter(|it| end > body && (it.ends_with('\n') || end == text.len()))?;
        // `global` reaches into the module's own scope.
        if edited.contains("global") || old[lines.clone()].contains("global") {
            return None;
        }
        let (scopes, index, comments) = rebuild(module, first, edited, lines.start)?;
        Some(Patch { first, scopes, index, comments, lines, text: text.clone() })
    }

    pub(in crate::python) fn apply(self, module: &mut Module) {
        let Patch { first, scopes, index, comments, lines, text } = self;
        let (old_end, new_end) = (module.scopes[first].sites[0].range.end(), scopes[0].sites[0].range.end());
        let (old_size, new_size) = (TextSize::of(&*module.text), TextSize::of(&*text));
        let moved = |offset: TextSize| match offset {
            _ if offset < old_end => offset,
            _ if offset == old_end => new_end,
            _ => new_size - (old_size - offset),
        };
        let numbers = first..first + scopes.len();
        let (before, rest) = module.scopes.split_at_mut(first);
        before.iter_mut().chain(&mut rest[scopes.len()..]).for_each(|scope| move_scope(scope, moved));
        module.scopes[0].sites[0].range = TextRange::up_to(new_size);

        let [from, to] =
            [lines.start, lines.end].map(|at| module.comments.partition_point(|it| usize::from(it.start()) < at));
        module.comments[to..].iter_mut().for_each(|comment| move_range(comment, moved));
        module.comments.splice(from..to, comments);
        module.text = text;

        exchange(&mut module.index.stores, index.stores, &numbers, |store| store.scope);
        exchange(&mut module.index.calls, index.calls, &numbers, |(scope, _)| *scope);
        module.scopes.splice(numbers, scopes);
    }
}

/// The last function of the top level, or of a class there, whose header ends by `offset`. Also where it ends.
fn function_before(module: &Module, offset: usize) -> Option<(usize, usize)> {
    let line_start = |at: TextSize| module.text[..usize::from(at)].rfind('\n').map_or(0, |end| end + 1);
    let is_statement_of = |scope: &Scope, parent: &Scope| {
        let start = |statement: &Statement| parent.sites[statement.site as usize].range.start();
        parent.code.body.binary_search_by_key(&scope.sites[0].range.start(), start).is_ok()
    };
    let is_top = |scope: &Scope| scope.parent == Some(0) && is_statement_of(scope, &module.scopes[0]);
    module.scopes.iter().enumerate().rev().find_map(|(number, scope)| {
        let parent = &module.scopes[scope.parent? as usize];
        if scope.kind != ScopeKind::Function || usize::from(scope.sites[0].anchor.end()) > offset {
            return None;
        }
        let start = scope.sites[scope.code.body.first()?.site as usize].range.start();
        let body = line_start(start);
        let has_own_line = module.text[body..usize::from(start)].bytes().all(|byte| byte == b' ');
        let is_method = || parent.kind == ScopeKind::Class && is_top(parent) && is_statement_of(scope, parent);
        (has_own_line && body <= offset && (is_top(scope) || is_method())).then_some((number, body))
    })
}

/// The lines of a statement, unless a backslash or a lone carriage return ties them to others.
fn whole_lines(text: &str, range: TextRange) -> Option<Range<usize>> {
    let (before, after) = (text[..usize::from(range.start())].trim_end_matches(' '), &text[usize::from(range.end())..]);
    let rest = after.split_inclusive('\n').next().unwrap_or("");
    let starts_line = before.is_empty() || (before.ends_with('\n') && !before.trim_end().ends_with('\\'));
    let ends_line = !rest.trim_end_matches("\r\n").contains(['\r', '\\']);
    (starts_line && ends_line).then(|| before.len()..usize::from(range.end()) + rest.len())
}

/// The function with the number `first`, and its comments, from its new lines at `start`.
fn rebuild(module: &Module, first: usize, lines: &str, start: usize) -> Option<(Vec<Scope>, Index, Vec<TextRange>)> {
    let old = &module.scopes[first];
    let parent = old.parent?;
    let header = if parent == 0 { "" } else { CLASS_HEADER };
    let text = [header, lines].concat();
    let parsed = jumpscope_syntax::python::parse(&text);
    let body = match &parsed.module().body[..] {
        [ast::Stmt::ClassDef(class)] if parent != 0 => &class.body[..],
        body => body,
    };
    let ([ast::Stmt::FunctionDef(function)], []) = (body, parsed.errors()) else { return None };

    let around = Open::new(parent, module.scopes[parent as usize].kind, None, "", old.sites[0]);
    let mut builder = Builder::new(&text, module.is_model, around, first);
    builder.function(function);
    let mut scopes: Vec<Scope> = builder.scopes.into_iter().flatten().collect();
    let end = old.sites[0].range.end();
    let inner = module.scopes[first + 1..].iter().take_while(|scope| scope.sites[0].range.start() < end).count();
    // A lambda in the header would come first.
    if !builder.diagnostics.is_empty() || scopes.len() != 1 + inner || scopes[0].kind != ScopeKind::Function {
        return None;
    }

    // The header is as it was, and its expressions belong to the scope around it.
    let signature = &mut scopes[0].signature;
    signature.returns = old.signature.returns;
    for (parameter, before) in signature.parameters.iter_mut().zip(&old.signature.parameters) {
        (parameter.annotation, parameter.default) = (before.annotation, before.default);
    }
    let mut index = builder.index.sorted();
    index.stores.values_mut().for_each(|stores| stores.retain(|store| store.scope != parent));
    index.calls.values_mut().for_each(|calls| calls.retain(|(scope, _)| *scope != parent));

    let moved = |offset: TextSize| offset - TextSize::of(header) + TextSize::new(start as u32);
    let mut comments = parsed.comments();
    comments.iter_mut().for_each(|comment| move_range(comment, moved));
    scopes.iter_mut().for_each(|scope| move_scope(scope, moved));
    Some((scopes, index, comments))
}

fn move_scope(scope: &mut Scope, moved: impl Fn(TextSize) -> TextSize + Copy) {
    let ranges = scope.sites.iter_mut().flat_map(|site| [&mut site.range, &mut site.anchor]);
    ranges.chain(&mut scope.docstring).for_each(|range| move_range(range, moved));
}

fn move_range(range: &mut TextRange, moved: impl Fn(TextSize) -> TextSize) {
    *range = TextRange::new(moved(range.start()), moved(range.end()));
}

/// Puts `new` in place of the entries of some scopes.
fn exchange<T>(
    all: &mut FxHashMap<Symbol, Vec<T>>,
    new: FxHashMap<Symbol, Vec<T>>,
    scopes: &Range<usize>,
    scope_of: impl Fn(&T) -> u32,
) {
    let place = |entries: &[T]| {
        let [from, to] =
            [scopes.start, scopes.end].map(|at| entries.partition_point(|it| (scope_of(it) as usize) < at));
        from..to
    };
    all.retain(|_, entries| {
        entries.drain(place(entries));
        !entries.is_empty()
    });
    for (name, added) in new.into_iter().filter(|(_, added)| !added.is_empty()) {
        let entries = all.entry(name).or_default();
        entries.splice(place(entries), added);
    }
}

#[cfg(test)]
mod tests {
    use super::super::build;
    use super::*;

    const FIXTURES: [&str; 4] = [
        include_str!("../../../tests/fixtures/python/callbacks.py"),
        include_str!("../../../tests/fixtures/python/classes.py"),
        include_str!("../../../tests/fixtures/python/statements.py"),
        "@d(1)\ndef f(a: T = g(1)) -> R:  # é\n    a.x = g(2)  # b\n\nclass K:\n    def m(self, k=lambda: 1):\n        \
         pass\n\n    @d\n    async def n(self):\n        'doc'\n        self.x = g(lambda: g(3));\nx = g(4)\n\
         def last():\n    return 1",
    ];
    const LINES: [&str; 12] = [
        "raise E",
        "self.x = g(x)",
        "yield",
        "# note",
        "",
        "global x",
        "break",
        "x = 1 \\",
        "'''",
        "(",
        "def h(): pass",
        "x = 1;",
    ];

    /// Adds a line at the indentation of a neighbour, drops a line, or types or drops one character.
    fn edit(random: &mut fastrand::Rng, text: &str) -> String {
        let mut lines: Vec<String> = text.split('\n').map(String::from).collect();
        let at = random.usize(..lines.len());
        let column = lines[at].floor_char_boundary(random.usize(..=lines[at].len()));
        let indent = " ".repeat(lines[at].len() - lines[at].trim_start().len());
        match random.u8(..6) {
            0 => drop(lines.remove(at)),
            1 => lines[at].insert(column, [' ', 'x', 'é', '\r', '\t', '#'][random.usize(..6)]),
            2 => drop(lines[at].pop()),
            _ => lines.insert(at + random.usize(..2), indent + LINES[random.usize(..LINES.len())]),
        }
        lines.join("\n")
    }

    #[test]
    fn a_patched_module_equals_one_built_anew() {
        let (mut random, mut patched) = (fastrand::Rng::with_seed(0), 0);
        for fixture in FIXTURES.iter().flat_map(|text| [text.to_string(), text.replace('\n', "\r\n")]) {
            let mut module = build(&fixture.as_str().into(), false);
            for _ in 0..300 {
                let text: Arc<str> = edit(&mut random, &module.text).into();
                let Some(patch) = Patch::new(&module, &text) else { continue };
                patch.apply(&mut module);
                assert!(module == build(&text, false), "{text}");
                patched += 1;
            }
        }
        assert!(patched > 300, "{patched}");
    }
}
