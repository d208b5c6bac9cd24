//! The lambda parser: how it groups, what it says of mistakes, and that it loses nothing.

use expect_test::expect;
use jumpscope_syntax::lambda::{SyntaxKind, parse};
use jumpscope_syntax::{Kind, MAX_DEPTH, SyntaxErrorKind};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const EVERY_FORM: &str = r#"(* a (* nested *) comment *)
datatype ('a, 'b) sum = Left of 'a | Right of 'b * int list and mode = On
type 'a step = 'a -> 'a option
exception Io of string and Stop
exception Again = Stop
infixr 5 +++
fun xs +++ ys = xs @ ys
local val count = ref 0 in fun next () = !count before count := !count + 1 end
fun size [] = 0 | size (all as _ :: rest : int list) = 1 + size rest
val rec loop = fn 0 => #"a" | n => loop (n - ~1)
val (a, b) = (#1 (1, "two\n"), [op + (1, 2), 0x1F])
val c = if a < 2 andalso true orelse false then (print "x"; 1) else case b of [x, _] => x | _ => raise Stop
val d = let val x = 1 in while false do (); x unless Io _ => 0 end
val e = try x <= next () in x + 1 unless Stop => 0 | _ => 1 end
val f = (next () handle Stop => 0) finally print "done"
val g = letcc k in 1 + throw k 2
val h = try fail ow why => 0
"#;

/// The text, with brackets around each expression that has more than one token.
fn grouping(text: &str) -> String {
    let parse = parse(text);
    assert_eq!(parse.errors(), [], "{text}");
    let mut grouped = String::new();
    for event in parse.syntax().preorder_with_tokens() {
        let (element, bracket) = match event {
            rowan::WalkEvent::Enter(element) => (element, "‹"),
            rowan::WalkEvent::Leave(element) => (element, "›"),
        };
        let kind = format!("{:?}", element.kind());
        match element.as_token() {
            Some(token) if bracket == "‹" => grouped += token.text(),
            None if kind.ends_with("Expr") && kind != "NameExpr" => grouped += bracket,
            _ => {}
        }
    }
    grouped + "\n"
}

#[test]
fn operators_group_as_in_standard_ml() {
    let texts = [
        "f x y + 1 * 2 - 3",
        "a :: b :: c @ d",
        "a := b < c orelse d andalso e : bool",
        "raise E handle F => 1 | G => a handle H => 2",
        "if a then b else c handle E => d",
        "a finally b handle E => c",
        "letcc k in a handle E => b",
        "try x <= 1 ow a orelse b",
        "try x <= a <= b in x unless E => c end + 1",
        "let infix 9 f in a f b c end f d",
    ];
    expect![[r#"
        ‹‹‹‹f x› y› + ‹1 * 2›› - 3›
        ‹a :: ‹b :: ‹c @ d›››
        ‹‹a := ‹b < c›› orelse ‹d andalso ‹e : bool›››
        ‹raise ‹E handle F => 1 | G => ‹a handle H => 2›››
        ‹if a then b else ‹c handle E => d››
        ‹a finally ‹b handle E => c››
        ‹letcc k in ‹a handle E => b››
        ‹try ‹x <= 1› ow ‹a orelse b››
        ‹‹try x <= ‹a <= b› in x unless E => c end› + 1›
        ‹‹‹let infix 9 f in ‹a f ‹b c›› end› f› d›
    "#]]
    .assert_eq(&texts.map(grouping).concat());
}

#[test]
fn one_mistake_gives_one_error() {
    let texts = [
        "val x = 1 +\nval y = 2",
        "val x 1",
        "fun f = 1",
        "fun f x => 1",
        "val f = fn x -> x",
        "val x = if a then b\nval y = 2",
        "val x = (1, 2\nval y = 2",
        "val x = [1, 2)",
        "val x = let val y = 1 in y\nval z = 2",
        "val x = let val y = 1 y end",
        "val x = case a of 1 => 2 | | 3 => 4",
        "val x = f fn y => y",
        "val x = try y 1 in y end",
        "val x = try y <= 1 in y unless end",
        "val x = letcc in 1",
        "val x = \"open\nval y = 2",
        "val x = \"\\q\"",
        "fun f 1.5 = 2.5",
        "val x = 99999999999999999999",
        "val x = 1 (* open",
        "datatype t = A | of int",
        "val x : = 1",
        "signature S = sig val x int end structure T : S = struct val x = 1 end",
        "val x = {a : 1}",
        "end",
    ];
    let mut report = String::new();
    for text in texts {
        report += &format!("{text:?}\n");
        report.extend(parse(text).errors().iter().map(|error| format!("    {:?} {}\n", error.range, error.message)));
        assert_eq!(parse(text).errors().len(), 1, "{report}");
    }
    expect![[r#"
        "val x = 1 +\nval y = 2"
            12..15 expected an expression, found `val`
        "val x 1"
            7..7 expected `=`, found the end of the file
        "fun f = 1"
            6..7 expected a pattern, found `=`
        "fun f x => 1"
            8..10 expected `=`, found `=>`
        "val f = fn x -> x"
            13..15 expected `=>`, found `->`
        "val x = if a then b\nval y = 2"
            20..23 expected `else`, found `val`
        "val x = (1, 2\nval y = 2"
            14..17 expected `)`, found `val`
        "val x = [1, 2)"
            13..14 expected `]`, found `)`
        "val x = let val y = 1 in y\nval z = 2"
            27..30 expected `end`, found `val`
        "val x = let val y = 1 y end"
            24..27 expected `in`, found `end`
        "val x = case a of 1 => 2 | | 3 => 4"
            27..28 expected a pattern, found `|`
        "val x = f fn y => y"
            10..12 expected parentheses around this `fn`
        "val x = try y 1 in y end"
            16..18 expected `<=`, or `ow` further on, found `in`
        "val x = try y <= 1 in y unless end"
            31..34 expected a pattern, found `end`
        "val x = letcc in 1"
            14..16 expected a name, found `in`
        "val x = \"open\nval y = 2"
            8..13 expected `"` to end this string
        "val x = \"\\q\""
            8..12 expected an escape such as `\n`, `\t`, `\"`, `\\` or `\065` after `\` in this string
        "fun f 1.5 = 2.5"
            6..9 expected a pattern, found `1.5`: reals have no equality, so compare with `<` or `Real.==`
        "val x = 99999999999999999999"
            8..28 expected an integer that fits in 64 bits
        "val x = 1 (* open"
            10..17 expected `*)` to end this comment
        "datatype t = A | of int"
            17..19 expected a name, found `of`
        "val x : = 1"
            8..9 expected a type, found `=`
        "signature S = sig val x int end structure T : S = struct val x = 1 end"
            24..27 expected `:`, found `int`
        "val x = {a : 1}"
            11..12 expected `=`, found `:`
        "end"
            0..3 expected a declaration, found `end`
    "#]]
    .assert_eq(&report);
}

#[test]
fn losing_or_doubling_any_token_gives_at_most_one_error() {
    let whole = parse(EVERY_FORM);
    assert_eq!(whole.errors(), []);
    let mut noisy = Vec::new();
    for token in whole.tokens().filter(|token| !token.kind().is_trivia()) {
        for replacement in [" ".to_owned(), format!("{token} {token}")] {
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
    assert_eq!(parse("val a = \nval b = 1\nfun f x = (x\nval c = 2\ndatatype t = of").errors().len(), 3);
}

#[test]
fn deep_text_exceeds_the_limit_once() {
    const N: usize = 200_000;
    let texts = [
        format!("{}1{}", "(".repeat(N), ")".repeat(N)),
        format!("{}1", "1 + ".repeat(N)),
        format!("{}nil", "1 :: ".repeat(N)),
        format!("{}1", "fn x => ".repeat(N)),
        "f ".repeat(N),
        format!("val {}x", "[".repeat(N)),
        format!("val x : int{} = 1", " list".repeat(N)),
        "local ".repeat(N),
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
    assert_eq!(parse(&format!("({}1)", "1; ".repeat(50_000))).errors(), []);
    assert_eq!(parse(&format!("{}1", "1 + ".repeat(MAX_DEPTH - 10))).errors(), []);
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
    let others = ["x", "1", "+", "::", "<=", "*", "'a", "\"", "#\"", "\\", "(*", "*)", "\n", "A.b", "1.5"];
    let others =
        others.into_iter().chain([":>", "where", "with", "include", "sharing", "λx.", "⇒", "throw", "to", "0w1"]);
    prop::sample::select(SyntaxKind::ALL.iter().filter_map(|kind| kind.text()).chain(others).collect::<Vec<_>>())
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(2001), failure_persistence: None, ..ProptestConfig::with_cases(1000) })]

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
