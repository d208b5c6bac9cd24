//! The block parser: shapes, errors, limits and losslessness.

use expect_test::{Expect, expect};
use jumpscope_syntax::block::{SyntaxKind, SyntaxNode, parse};
use jumpscope_syntax::{Kind, MAX_DEPTH, SyntaxErrorKind};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const EVERY_FORM: &str = "dialect any, sealed-loops; // header
state x = -1, y = true;
new esc out = y := false; x := 0 in
  new proc p(a, b : c, d) = a := c; b := not (d < 2) in
    new var z := x * 2 in
      while z > 0 do { count down }
        if z mod 2 = 0 and y then p(x, y : z, 1) else skip; z := z - 1 fi;
        z := z div 2
      od;
      if y then esc out fi;
      x := 7
    ni
  ni
ni";

fn shape(node: &SyntaxNode) -> String {
    if matches!(node.kind(), SyntaxKind::Name | SyntaxKind::Variable | SyntaxKind::Literal) {
        return node.to_string();
    }
    let parts = node.children_with_tokens().filter(|child| !child.kind().is_trivia());
    let parts: Vec<String> = parts.map(|child| child.as_node().map_or_else(|| child.to_string(), shape)).collect();
    format!("[{}]", parts.join(" "))
}

fn check_shape(text: &str, expected: Expect) {
    let parse = parse(text);
    assert_eq!(parse.errors(), []);
    expected.assert_eq(&shape(&parse.syntax()));
}

#[test]
fn operators_bind_as_documented() {
    check_shape(
        "x := not a < -b * -2 + c - d and e or f",
        expect!["[[x := [[[not [a < [[[[- b] * -2] + c] - d]]] and e] or f]]]"],
    );
}

#[test]
fn sequences_are_flat_and_may_end_in_a_semicolon() {
    check_shape(
        "new esc a = skip; skip; in if b then p(); else p(:); q(x); r(: 1); fi; ni;",
        expect![
            "[[new [esc a = [[skip] ; [skip]] ;] in [if b then [p ( )] ; [else [[p ( [:] )] ; [q ( [x] )] ; [r ( [: 1] )]] ;] fi] ; ni] ;]"
        ],
    );
}

#[test]
fn a_variable_declaration_may_end_in_a_semicolon() {
    assert_eq!(parse("new var x := 1; in skip ni").errors(), []);
}

#[test]
fn header_words_are_names_elsewhere() {
    check_shape(
        "dialect := sealed-loops; state(none)",
        expect!["[[[dialect := [sealed - loops]] ; [state ( [none] )]]]"],
    );
}

#[test]
fn the_least_integer_and_other_scripts_can_be_written() {
    check_shape(
        "\u{feff}größe := -9223372036854775808 // a\r; मान := 1",
        expect!["[[[größe := -9223372036854775808] ; [मान := 1]]]"],
    );
}

#[test]
fn one_mistake_gives_one_error() {
    let mistakes = [
        "",
        "x = 1; y := 2",
        "x := ; y := 2",
        "x := 1 y := 2",
        "x := 1;; y := 2",
        "x := (1 + 2; y := 2",
        "x := 1 + 2); y := 2",
        "x := 1 # 2; y := 2",
        "x := 12ab",
        "x := 9223372036854775808",
        "x := \u{1b}",
        "if x then { skip fi",
        "if x := 1 then skip fi",
        "if x do skip fi",
        "while a do if x then skip od; x := 1; y := 2 od",
        "while a do skip fi; x := 1; y := 2 od",
        "while a do if x then skip od",
        "p(1, 2); skip",
        "p(x + 1); skip",
        "new x := 1 in skip ni",
        "new var x = 1 in skip ni",
        "new var if := 1 in skip ni",
        "new var x := 1; skip ni",
        "new proc p = skip in p() ni",
        "dialect some; skip",
        "dialect any, sealed; skip",
        "state x = y; skip",
        "state x = 1; dialect any; skip",
        "else skip",
    ];
    let mut report = String::new();
    for text in mistakes {
        let errors: Vec<String> =
            parse(text).errors().iter().map(|error| format!("{:?} {}", error.range, error.message)).collect();
        assert_eq!(errors.len(), 1, "{text}: {errors:?}");
        report += &format!("{text:?}\n    {}\n", errors[0]);
    }
    expect![[r#"
        ""
            0..0 expected a statement, found the end of the file
        "x = 1; y := 2"
            2..3 expected `:=` or `(` after a name, found `=`
        "x := ; y := 2"
            5..6 expected an expression, found `;`
        "x := 1 y := 2"
            7..8 expected `;`, found `y`
        "x := 1;; y := 2"
            7..8 expected a statement, found `;`
        "x := (1 + 2; y := 2"
            11..12 expected `)`, found `;`
        "x := 1 + 2); y := 2"
            10..11 expected `;`, found `)`
        "x := 1 # 2; y := 2"
            7..8 expected `;`, found `#`
        "x := 12ab"
            5..9 expected an expression, found `12ab`
        "x := 9223372036854775808"
            5..24 expected an integer that fits in 64 bits, found `9223372036854775808`
        "x := \u{1b}"
            5..6 expected an expression, found `\u{1b}`
        "if x then { skip fi"
            10..19 expected `}` to end this comment
        "if x := 1 then skip fi"
            5..7 expected `then`, found `:=`
        "if x do skip fi"
            5..7 expected `then`, found `do`
        "while a do if x then skip od; x := 1; y := 2 od"
            26..28 expected `fi`, found `od`
        "while a do skip fi; x := 1; y := 2 od"
            16..18 expected `;` or `od`, found `fi`
        "while a do if x then skip od"
            26..28 expected `fi`, found `od`
        "p(1, 2); skip"
            2..3 expected only names before the `:`, found `1`
        "p(x + 1); skip"
            4..5 expected only names before the `:`, found `+`
        "new x := 1 in skip ni"
            4..5 expected `var`, `proc` or `esc`, found `x`
        "new var x = 1 in skip ni"
            10..11 expected `:=`, found `=`
        "new var if := 1 in skip ni"
            8..10 expected a name, found `if`
        "new var x := 1; skip ni"
            14..15 expected `in`, found `;`
        "new proc p = skip in p() ni"
            11..12 expected `(`, found `=`
        "dialect some; skip"
            8..12 expected `none`, `single`, `multiple`, `any` or `unrestricted`, found `some`
        "dialect any, sealed; skip"
            13..19 expected `sealed-loops`, found `sealed`
        "state x = y; skip"
            10..11 expected an integer, `true` or `false`, found `y`
        "state x = 1; dialect any; skip"
            13..20 expected a statement: `dialect`, then `state`, belong at the top of the file
        "else skip"
            0..4 expected a statement, found `else`
    "#]]
    .assert_eq(&report);
}

#[test]
fn losing_or_doubling_any_token_gives_at_most_one_error() {
    let whole = parse(EVERY_FORM);
    assert_eq!(whole.errors(), []);
    let mut noisy = Vec::new();
    for token in whole.tokens().filter(|token| !token.kind().is_trivia()) {
        for replacement in [String::new(), format!("{token} {token}")] {
            let mut text = EVERY_FORM.to_owned();
            text.replace_range(std::ops::Range::<usize>::from(token.text_range()), &replacement);
            let parse = parse(&text);
            if parse.errors().len() > 1 {
                noisy.push(format!("{token:?} -> {replacement:?}: {:?}", parse.errors()));
            }
        }
    }
    assert!(noisy.is_empty(), "{}", noisy.join("\n"));
}

#[test]
fn separate_mistakes_each_get_an_error() {
    assert_eq!(parse("x := ; y := 1; if y skip fi; z := 1; p(").errors().len(), 3);
}

#[test]
fn deep_text_exceeds_the_limit_once() {
    const N: usize = 200_000;
    let texts = [
        format!("x := {}1{}", "(".repeat(N), ")".repeat(N)),
        format!("{}skip{}", "while x do ".repeat(N), " od".repeat(N)),
        format!("x := {}1", "1 + ".repeat(N)),
        format!("x := {}1", "not ".repeat(N)),
    ];
    let parser = std::thread::Builder::new().stack_size(64 << 20);
    let parses = parser.spawn(move || texts.map(|text| (parse(&text), text.len()))).unwrap().join().unwrap();
    for (parse, length) in parses {
        let kinds: Vec<_> = parse.errors().iter().map(|error| error.kind).collect();
        assert_eq!(kinds, [SyntaxErrorKind::LimitExceeded]);
        assert_eq!(usize::from(parse.syntax().text_range().len()), length);
    }
}

#[test]
fn long_text_is_within_the_limit() {
    assert_eq!(parse(&"skip;".repeat(200_000)).errors(), []);
    assert_eq!(parse(&format!("x := {}1", "1 + ".repeat(MAX_DEPTH - 10))).errors(), []);
}

fn check_lossless(text: &str) {
    let parse = parse(text);
    assert_eq!(parse.syntax().to_string(), text);
    for error in parse.errors() {
        assert!(error.message.starts_with("expected"), "{error:?}");
        assert!(text.get(std::ops::Range::<usize>::from(error.range)).is_some());
    }
}

fn word() -> impl Strategy<Value = &'static str> {
    let others = ["x", "1", "{", "}", "//", "\n", "dialect", "state", "any", "sealed-loops"];
    prop::sample::select(SyntaxKind::ALL.iter().filter_map(|kind| kind.text()).chain(others).collect::<Vec<_>>())
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1977), failure_persistence: None, ..ProptestConfig::with_cases(1000) })]

    #[test]
    fn arbitrary_text_is_kept(text in prop::collection::vec(any::<char>(), 0..40)) {
        check_lossless(&String::from_iter(text));
    }

    #[test]
    fn arbitrary_tokens_are_kept(words in prop::collection::vec(word(), 0..40)) {
        check_lossless(&words.join(" "));
    }

    #[test]
    fn half_typed_text_is_kept(start in 0..EVERY_FORM.len(), lost in 0..EVERY_FORM.len(), typed in word()) {
        check_lossless(&format!("{}{typed}{}", &EVERY_FORM[..start], EVERY_FORM.get(start + lost..).unwrap_or("")));
    }
}
