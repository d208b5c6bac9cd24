//! Tests of the Python parser's errors, limits, tree and views.

use expect_test::{Expect, expect};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::ast::{self, AstNode};
use super::{MAX_DEPTH, SyntaxKind, SyntaxNode, parse};
use crate::{SyntaxErrorKind, TextSize};

/// Something from each version from 3.8 to 3.14.
const SAMPLE: &str = r#"'''Module.'''
from __future__ import annotations
import os.path as p, sys
from ..shop . errors import (OutOfStock as Gone,  # why
    Closed)
type Pair[T = int] = tuple[T, T]

@cache[0].wrap
async def fetch[T](url, /, *rest, key=lambda a, b=1: a, **more) -> T:
    r"""Fetches. é"""
    with (open(url) as a, open(url) as b):
        if (n := len(a)) > 1 and \
                not b: return f"{n!r:>{"w"}}", t"{n=}"
        elif b: pass
        else:
            await g(*rest, key=1, *more)
    try:
        x = {k: v async for k, v in a if k}[1:2, *b]
    except* (A, B) as error:  # both
        raise C from error
    else: x += 1; del x
    finally:
        assert x, b"no"
    try: pass
    except A, B: pass

class Café(Base, metaclass=M):
    match point:
        case P(x=0) | [1, *_] | {"a": 1, **r} if r:
            while x: break
            else: yield
"#;

fn check_errors(text: &str, expected: Expect) {
    let parsed = parse(text);
    let lines = parsed.errors().iter().map(|error| {
        let line = text[..error.range.start().into()].matches('\n').count() + 1;
        format!("{line}: {}", error.message)
    });
    expected.assert_eq(&lines.collect::<Vec<_>>().join("; "));
}

#[test]
fn accepts_every_version() {
    assert_eq!(parse(SAMPLE).errors(), []);
}

#[test]
fn one_mistake_gives_one_error() {
    check_errors("def f(:\n    return 1\nx = 2\n", expect!["1: Expected a parameter or the end of the parameter list"]);
    check_errors("def f():\n    g(1, 2\n    x = 3\n    y = 4\n    return x\n", expect!["2: This `(` is never closed"]);
    check_errors("x = [1,\n  2\n", expect!["1: This `[` is never closed"]);
    check_errors(
        "def f():\n    try:\n        a\n          b\n        c\n    except E:\n        d\n",
        expect!["4: Unexpected indentation"],
    );
    check_errors(
        "def f():\n    if a:\n        b\n      c\n    else:\n        d\ne\n",
        expect!["4: unindent does not match any outer indentation level"],
    );
    check_errors(
        "def f():\n    tyr:\n        a\n    except E as e:\n        b\n    c\n",
        expect!["2: Expected an expression"],
    );
    check_errors(
        "def f():\n    '''One.\ndef g():\n    '''Two words.'''\n    return 1\n",
        expect!["4: Simple statements must be separated by newlines or semicolons"],
    );
    check_errors("print 'a', 'b' % c\n", expect!["1: Simple statements must be separated by newlines or semicolons"]);
    check_errors("x = 'abc\ny = 2\n", expect!["1: missing closing quote in string literal"]);
    check_errors("if x:\n", expect!["1: Expected an indented block after `if` statement"]);
}

#[test]
fn separate_mistakes_are_all_reported() {
    check_errors(
        "def f():\n    a = = 1\n    b = 2 +\n\ndef g()\n    pass\n",
        expect!["2: Expected an expression; 3: Expected an expression; 5: Expected `:`, found newline"],
    );
}

#[test]
fn comments_are_not_found_in_strings() {
    let text = "x = '# no'  # yes\r\n# last";
    assert_eq!(parse(text).comments().iter().map(|&range| &text[range]).collect::<Vec<_>>(), ["# yes", "# last"]);
}

/// Each way of making a tree `n` levels deep.
fn deep_texts(n: usize) -> Vec<String> {
    let nest = |before: &str, open: &str, close: &str, after: &str| {
        format!("{before}{}x{}{after}\n", open.repeat(n), close.repeat(n))
    };
    vec![
        nest("", "[", "]", " = 1"),
        nest("", "f(1, ", ")", ""),
        nest("", "{1:", "}", ""),
        nest("", "-", "", ""),
        nest("", "not ", "", ""),
        nest("", "lambda a, b: ", "", ""),
        nest("", "a if b else ", "", ""),
        nest("", "2**", "", ""),
        nest("", "", "+1", ""),
        nest("@", "", ".a", "\ndef f(): pass"),
        nest("with (", "", "()", ") + 1: pass"),
        nest("", "f'{", "}'", ""),
        nest("match x:\n case ", "[", "]", ": pass"),
        nest("if ", "", ": pass\nelif x", ": pass"),
    ]
}

fn assert_past_limit(text: &str) {
    let parsed = parse(text);
    let kinds: Vec<_> = parsed.errors().iter().map(|error| error.kind).collect();
    assert_eq!(kinds, [SyntaxErrorKind::LimitExceeded], "{}", &text[..40]);
    assert!(parsed.module().body.is_empty());
    assert!(parsed.tree(text).syntax().text() == text);
}

#[test]
fn depth_past_the_limit_is_one_error() {
    [MAX_DEPTH + 1, 15_000].into_iter().flat_map(deep_texts).for_each(|text| assert_past_limit(&text));
    for piece in ["(", "[", "-", "lambda:", "1+", "a.", "await ", "async ", "yield 1,", "(]"] {
        assert_past_limit(&piece.repeat(200_000));
    }
    assert_past_limit(&"(".repeat(48_000).replace("((", "[("));
    assert_past_limit(&(0..MAX_DEPTH).map(|depth| format!("{}while x:\n", "\t".repeat(depth))).collect::<String>());
}

#[test]
fn depth_and_length_within_the_limit_are_fine() {
    let mut texts = deep_texts(MAX_DEPTH / 4);
    texts.push(format!("x = 1{}\n", "+1".repeat(MAX_DEPTH - 10)));
    texts.push(format!("x = [{}]\n", "lambda a, b: -a.b(), ".repeat(20_000)));
    for text in texts {
        let parsed = parse(&text);
        assert_eq!(parsed.errors(), [], "{}", &text[..40]);
        assert!(parsed.tree(&text).syntax().text() == text.as_str());
    }
}

fn outline(node: &SyntaxNode) -> String {
    let parts = node.children_with_tokens().filter(|part| !part.kind().is_trivia());
    let parts: Vec<_> = parts.map(|part| part.as_node().map_or_else(|| part.to_string(), outline)).collect();
    if node.kind().is_expression() { node.to_string() } else { format!("{:?}[{}]", node.kind(), parts.join(" ")) }
}

#[test]
fn clauses_and_suites_are_nodes() {
    let text = "for a in b:\n  if c: d\n  elif e: f\n  else: g\nelse:\n  try: h\n  finally: pass\n";
    expect!["Module[For[for a in b : Suite[If[if c : Suite[ExpressionStatement[d]] ElifClause[elif e : Suite[ExpressionStatement[f]]] ElseClause[else : Suite[ExpressionStatement[g]]]]] ElseClause[else : Suite[Try[try : Suite[ExpressionStatement[h]] FinallyClause[finally : Suite[Pass[pass]]]]]]]]"].assert_eq(&outline(parse(text).tree(text).syntax()));
}

fn find<N: AstNode<Language = super::Python>>(needle: &str) -> N {
    parse(SAMPLE).tree(SAMPLE).find_at(TextSize::of(&SAMPLE[..SAMPLE.find(needle).unwrap()])).unwrap()
}

fn text_of(node: Option<impl AstNode<Language = super::Python>>) -> String {
    node.unwrap().syntax().to_string()
}

#[test]
fn views_of_a_function() {
    let function: ast::Function = find("await");
    assert_eq!(function.name().unwrap().text(), "fetch");
    assert_eq!(function.body().unwrap().statements().count(), 4);
    let docstring = function.docstring().unwrap();
    let (start, content) = docstring.content();
    assert_eq!((docstring.quotes(), content), ("\"\"\"", "Fetches. é"));
    assert!(SAMPLE[start.into()..].starts_with(content));
}

#[test]
fn views_of_a_try() {
    let statement: ast::Try = find("raise C");
    let handler = statement.handlers().next().unwrap();
    assert!(handler.is_star());
    assert_eq!(text_of(handler.class().unwrap().parts().last()), "B");
    assert_eq!(handler.name().unwrap().text(), "error");
    assert_eq!(text_of(handler.body()), "raise C from error");
    let otherwise = statement.else_clause().unwrap().body();
    assert_eq!(ast::indentation(otherwise.as_ref().unwrap()), None);
    assert_eq!(text_of(otherwise), "x += 1; del x");
    assert_eq!(text_of(statement.finally_clause()), "finally:\n        assert x, b\"no\"");
    assert_eq!(ast::indentation(&statement.body().unwrap()).unwrap(), "        ");
}

#[test]
fn views_of_imports() {
    let module: ast::Module = find("import");
    assert_eq!(module.docstring().unwrap().content().1, "Module.");
    let imports = module.imports().flat_map(|import| {
        let source = import.source();
        import.aliases().map(move |alias| {
            format!("{source:?} {} {:?}\n", alias.name(), alias.rename().map(|name| name.to_string()))
        })
    });
    expect![[r#"
        Some("__future__") annotations None
        None os.path Some("p")
        None sys None
        Some("..shop.errors") OutOfStock Some("Gone")
        Some("..shop.errors") Closed None
    "#]]
    .assert_eq(&imports.collect::<String>());
}

fn assert_lossless(text: &str) {
    let parsed = parse(text);
    let module = parsed.tree(text);
    assert_eq!(module.syntax().to_string(), text);
    for error in parsed.errors() {
        assert!(text.get(std::ops::Range::<usize>::from(error.range)).is_some(), "{error:?}");
    }
    for function in module.syntax().descendants().filter_map(ast::Function::cast) {
        if let Some(docstring) = function.docstring() {
            let (start, content) = docstring.content();
            assert!(text[start.into()..].starts_with(content));
        }
    }
    if parsed.errors().is_empty() {
        assert!(module.syntax().descendants_with_tokens().all(|part| part.kind() != SyntaxKind::Unknown));
    }
}

#[test]
fn every_prefix_is_lossless() {
    SAMPLE.char_indices().for_each(|(end, _)| assert_lossless(&SAMPLE[..end]));
    for line_break in ["\n", "\r\n", "\r"] {
        assert_lossless(&format!("\u{feff}\x0c{}", SAMPLE.replace('\n', line_break)));
    }
}

const PIECES: &str = r#"([ \t\r\n\x00\x0c\\#'"(){}\[\]:,.*=@!é\u{feff}]|f"|t'|'''|\\N\{|\\x|\n  |def |else|try:|except |lambda |match |case |x|1)"#;

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn arbitrary_text_is_lossless(text in any::<String>(), pieces in prop::collection::vec(PIECES, 0..40)) {
        assert_lossless(&text);
        assert_lossless(&pieces.concat());
    }

    #[test]
    fn half_typed_text_is_lossless(edits in prop::collection::vec((0..SAMPLE.len(), 0..30usize, PIECES), 1..4)) {
        let mut text = SAMPLE.to_owned();
        for (start, length, piece) in edits {
            text.replace_range(text.floor_char_boundary(start)..text.floor_char_boundary(start + length), &piece);
        }
        assert_lossless(&text);
    }
}
