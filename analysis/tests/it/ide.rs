//! The editor's features that follow an escape, in each language.

use expect_test::{Expect, expect};
use jumpscope_analysis::fixture::Fixture;
use jumpscope_analysis::{CallEdge, EscapeReach, Span, TextRange, TextSize};

const BLOCK: (&str, &str) = (
    "main.esc",
    "state x = 0;
new esc found = x := 1 in
  new proc probe(v) = while v < 9 do if v = 3 then esc found fi; v := v + 1 od in
    probe(x);
    x := 2
  ni
ni",
);

const LAMBDA: (&str, &str) = (
    "main.lam",
    "exception Negative of int
fun check n = if n < 0 then raise Negative n else n
fun total xs = foldl op + 0 (map check xs) handle Negative _ => 0
fun first xs = letcc k in (app (fn x => if x > 0 then throw k x else ()) xs; check 0)",
);

const PYTHON: (&str, &str) = (
    "main.py",
    "
from stock import Empty, take, guarded

def order(items: list[int]):
    for item in items:
        if item < 0:
            continue
        try:
            take(item)
            log(take(1))
        except Empty:
            break
        except ValueError:
            raise
    return items

def log(value):
    with guarded():
        take(2)

//- stock.py
import contextlib

class Empty(Exception): ...

def take(count: int):
    if count & 8:
        raise Empty()
    check(count)

def check(count: int):
    if count >> 2: raise ValueError(count)
    if count >> 1: raise Empty()

@contextlib.contextmanager
def guarded():
    try:
        yield
    except ValueError:
        pass
",
);

/// With the cursor before the first `word`.
fn at((name, text): (&str, &str), word: &str) -> Fixture {
    Fixture::new(name, &text.replacen(word, &format!("$0{word}"), 1))
}

fn show(fixture: &Fixture, span: Span) -> String {
    let text = &fixture.workspace.file(span.file).text[span.range];
    format!("{} `{}`", fixture.position(span), text.split_whitespace().collect::<Vec<_>>().join(" "))
}

fn here(fixture: &Fixture, range: TextRange) -> String {
    show(fixture, Span { file: fixture.file, range })
}

/// One line for each word, with what `query` says there.
fn check(program: (&str, &str), words: &[&str], query: impl Fn(&Fixture) -> Vec<String>, expected: Expect) {
    let line =
        |word: &&str| format!("{}: {}", word.trim(), query(&at(program, word)).join("; ")).trim_end().to_owned() + "\n";
    expected.assert_eq(&words.iter().map(line).collect::<String>());
}

fn highlights(it: &Fixture) -> Vec<String> {
    let found = it.workspace.highlights(it.file, it.offset);
    found.iter().map(|highlight| format!("{:?} {}", highlight.role, here(it, highlight.range))).collect()
}

#[test]
fn highlights_of_escapes_handlers_and_functions() {
    check(
        BLOCK,
        &["esc found fi", "found", "proc", "while", "probe(x)"],
        highlights,
        expect![[r#"
            esc found fi: Landing 2:9 `found`; Aborted 3:12 `probe`; Aborted 3:23 `while`; Aborted 3:38 `if`; Exit 3:52 `esc found`
            found: Landing 2:9 `found`; Exit 3:52 `esc found`; Exit 4:5 `probe`
            proc: Aborted 3:7 `proc`; Exit 3:52 `esc found`
            while: Aborted 3:23 `while`; Exit 3:52 `esc found`
            probe(x):
        "#]],
    );
    let words =
        ["continue", "break", "raise\n", "except Empty", "for", "def order", "order", "take(item)", "raise Empty"];
    check(
        PYTHON,
        &words,
        highlights,
        expect![[r#"
        continue: Landing 4:5 `for`; Aborted 5:9 `if`; Exit 6:13 `continue`
        break: Landing 4:5 `for`; Aborted 7:9 `try`; Aborted 10:9 `except`; Exit 11:13 `break`
        raise: Aborted 4:5 `for`; Aborted 7:9 `try`; Aborted 12:9 `except`; Exit 13:13 `raise`
        except Empty: Exit 8:13 `take`; Exit 9:13 `log`; Exit 9:17 `take`; Landing 10:9 `except`
        for: Landing 4:5 `for`; Exit 6:13 `continue`; Exit 11:13 `break`; Exit 13:13 `raise`
        def order: Aborted 3:1 `def`; Exit 13:13 `raise`; Exit 14:5 `return`
        order:
        take(item):
        raise Empty: Aborted 6:5 `if`; Exit 7:9 `raise`
    "#]],
    );
}

fn landing_places(it: &Fixture) -> Vec<String> {
    let found = it.workspace.landing_places(it.file, it.offset);
    found.map_or(vec!["none".into()], |found| found.spans.iter().map(|&span| show(it, span)).collect())
}

#[test]
fn definition_goes_to_where_an_escape_lands() {
    check(
        BLOCK,
        &["esc found fi", "while"],
        landing_places,
        expect![[r#"
        esc found fi: 2:9 `found`
        while: none
    "#]],
    );
    check(
        PYTHON,
        &["raise Empty", "raise ValueError", "break", "return", "take(item)"],
        landing_places,
        expect![[r#"
        raise Empty: main.py:10:9 `except`
        raise ValueError: main.py:12:9 `except`; 18:5 `except`
        break: 4:5 `for`
        return: 3:5 `order`
        take(item): none
    "#]],
    );
}

fn origins(it: &Fixture) -> Vec<String> {
    let found = it.workspace.origins(it.file, it.offset);
    found.map_or(vec!["none".into()], |found| found.spans.iter().map(|&span| show(it, span)).collect())
}

#[test]
fn references_on_a_handler_are_its_origins() {
    check(
        BLOCK,
        &["found", "while"],
        origins,
        expect![[r#"
        found: 3:52 `esc found`
        while: none
    "#]],
    );
    check(
        PYTHON,
        &["except Empty", "except ValueError:\n        pass", "for", "try"],
        origins,
        expect![[r#"
        except Empty: stock.py:7:9 `raise`; stock.py:12:20 `raise`
        except ValueError:
                pass: 11:20 `raise`
        for: 6:13 `continue`; 11:13 `break`
        try: none
    "#]],
    );
    let raises = "    if n: raise ValueError\n".repeat(30);
    let many = Fixture::new("main.py", &format!("def f(n):\n{raises}try: f(1)\n$0except ValueError: pass\n"));
    assert_eq!(origins(&many).len(), 30);
}

fn call_hierarchy(it: &Fixture) -> Vec<String> {
    let mut lines = Vec::new();
    for callable in it.workspace.callables(it.file, it.offset) {
        let (file, anchor) = (callable.anchor.file, callable.anchor.range.start());
        let line = |way, edge: CallEdge| format!("{way} {} x{} {:?}", edge.other.name, edge.sites.len(), edge.escapes);
        lines.push(format!("{} {:?}", callable.name, callable.escapes));
        lines.extend(it.workspace.incoming_calls(file, anchor).into_iter().map(|edge| line("from", edge)));
        lines.extend(it.workspace.outgoing_calls(file, anchor).into_iter().map(|edge| line("to", edge)));
    }
    lines
}

#[test]
fn calls_carry_their_escapes() {
    check(
        BLOCK,
        &["probe(v)"],
        call_hierarchy,
        expect![[r#"
        probe(v): probe ["found"]; from main.esc x1 ["found"]
    "#]],
    );
    check(
        PYTHON,
        &["take(item)", "log(value)", "guarded():\n    try", "for"],
        call_hierarchy,
        expect![[r#"
            take(item): take ["stock.Empty", "ValueError"]; from order x2 ["stock.Empty", "ValueError"]; from log x1 ["stock.Empty", "ValueError"]; to check x1 ["stock.Empty", "ValueError"]
            log(value): log ["stock.Empty"]; from order x1 ["stock.Empty"]; to take x1 ["stock.Empty", "ValueError"]; to guarded x1 []
            guarded():
                try: guarded []; from log x1 []
            for:
        "#]],
    );
}

fn hints_and_lenses(it: &Fixture) -> Vec<String> {
    let all = TextRange::up_to(TextSize::of(&*it.workspace.file(it.file).text));
    let position = |offset| it.position(Span { file: it.file, range: TextRange::empty(offset) });
    let hints = it.workspace.linked_inlay_hints(it.file, all).into_iter();
    let hints = hints.map(|hint| {
        let origin = hint.escapes.links.first().map(|link| format!(" at {}", it.position(link.origin.unwrap())));
        format!("{} {}{}", position(hint.offset), hint.escapes, origin.unwrap_or_default())
    });
    let lenses = it.workspace.code_lenses(it.file).into_iter();
    hints.chain(lenses.map(|lens| format!("{} {}", here(it, lens.anchor), lens.escapes))).collect()
}

#[test]
fn hints_and_lenses_name_the_escapes_that_matter() {
    check(
        BLOCK,
        &["state"],
        hints_and_lenses,
        expect![[r#"
        state: 4:13 escapes to found at 3:52; 3:12 `probe` escapes to found
    "#]],
    );
    check(
        PYTHON,
        &["from"],
        hints_and_lenses,
        expect![[r#"
        from: 8:23 raises Empty, ValueError at stock.py:7:9; 9:24 raises Empty, ValueError at stock.py:7:9; 9:25 raises Empty at stock.py:7:9; 18:16 raises Empty, ValueError at stock.py:7:9; 3:5 `order` raises ValueError; 16:5 `log` raises Empty
    "#]],
    );
    let many = "def f(n):\n if n: raise OSError\n if n: raise EOFError\n if n: raise KeyError\nf(int(input()))";
    check(
        ("main.py", many),
        &["def"],
        hints_and_lenses,
        expect![[r#"
            def: 5:14 raises EOFError at 5:7; 5:15 raises ValueError at 5:3; 5:16 raises +3; 1:5 `f` raises OSError, EOFError, KeyError
        "#]],
    );
}

fn reach(it: &Fixture) -> Vec<String> {
    let lines = it.workspace.line_index(it.file);
    let describe = |reach: EscapeReach| {
        let (first, last) = (lines.line(reach.extent.start()), lines.line(reach.extent.end()));
        let lands: Vec<String> = reach.lands.iter().map(|&span| it.position(span)).collect();
        format!("{} from {} leaves lines {first}-{last} for {lands:?}", reach.name, it.position(reach.origin))
    };
    it.workspace.reach(it.file, it.offset).into_iter().map(describe).collect()
}

#[test]
fn reach_is_what_each_escape_leaves() {
    check(
        BLOCK,
        &["esc found fi", "probe(x)", "while"],
        reach,
        expect![[r#"
            esc found fi: found from 3:52 leaves lines 3-3 for ["2:9"]
            probe(x): found from 3:52 leaves lines 3-6 for ["2:9"]
            while:
        "#]],
    );
    check(
        PYTHON,
        &["break", "raise Empty", "check(count)"],
        reach,
        expect![[r#"
            break: break from 11:13 leaves lines 4-13 for ["4:5"]
            raise Empty: stock.Empty from 7:9 leaves lines 5-8 for ["main.py:10:9"]
            check(count): stock.Empty from 12:20 leaves lines 5-8 for ["main.py:10:9"]; ValueError from 11:20 leaves lines 5-8 for ["main.py:12:9", "18:5"]
        "#]],
    );
}

#[test]
fn the_projects_own_classes_come_first_after_what_is_raised_on_the_spot() {
    let program = "class Own(Exception):
    def __init__(self, n=0):
        if n: raise EOFError
def deep(n): raise Own(n)
def near(n):
    if n: raise KeyError
    deep(n)
near(1)";
    check(
        ("main.py", program),
        &["class"],
        hints_and_lenses,
        expect![[r#"
            class: 7:12 raises Own, EOFError at 4:14; 8:8 raises Own, EOFError +1 at 4:14; 2:9 `__init__` raises EOFError; 4:5 `deep` raises Own, EOFError; 5:5 `near` raises KeyError, Own, EOFError
        "#]],
    );
    check(
        ("main.py", program),
        &["near(1)"],
        call_hierarchy,
        expect![[r#"
        near(1): near ["main.Own", "EOFError", "KeyError"]; from main x1 ["main.Own", "EOFError", "KeyError"]; to deep x1 ["main.Own", "EOFError"]
    "#]],
    );
}

#[test]
fn a_reraise_goes_where_what_it_is_known_to_hold_lands() {
    let program = "def f(path):
    try:
        try: open(path).unheard_of(mystery())
        except OSError: raise
    except EOFError: pass
    except Exception: pass";
    check(
        ("main.py", program),
        &["raise"],
        landing_places,
        expect![[r#"
        raise: 6:5 `except`
    "#]],
    );
}

fn completions(name: &str, text: &str) -> String {
    let it = Fixture::new(name, text);
    let found = it.workspace.handler_completions(it.file, it.offset).into_iter();
    let labels =
        found.map(|found| found.label + &found.import.map_or_else(String::new, |edit| format!(" +{:?}", edit.text)));
    labels.collect::<Vec<_>>().join(", ")
}

#[test]
fn completion_after_except_offers_what_is_raised() {
    let (_, stock) = PYTHON.1.split_once("//- ").unwrap();
    let after = |head: &str| {
        let start = "from stock import take\ndef f(d: dict):\n    try:\n        take(d['k'])\n";
        completions("main.py", &format!("{start}    {head}\n//- {stock}"))
    };
    expect![[r#"Empty +", Empty", ValueError, KeyError"#]].assert_eq(&after("except $0"));
    assert_eq!(after("except Em$0p: pass"), after("except $0"));
    assert_eq!(after("except $0\n    return d"), after("except $0"));
    expect![[r#"Empty +", Empty", ValueError"#]].assert_eq(&after("except (KeyError, $0"));
    expect![[r#"Empty +", Empty", ValueError"#]].assert_eq(&after("except LookupError: pass\n    except V$0"));
    for elsewhere in ["except$0", "except OSError as $0", "except OSError:\n        $0", "finally: pass # except $0"] {
        assert_eq!(after(elsewhere), "", "{elsewhere}");
    }
}

#[test]
fn lambda_has_every_feature() {
    check(
        LAMBDA,
        &["raise", "handle", "Negative _", "fun check", "letcc", "throw"],
        highlights,
        expect![[r#"
        raise: Aborted 2:15 `if`; Exit 2:29 `raise`; Landing 3:51 `Negative _`
        handle: Exit 2:29 `raise`; Exit 3:30 `map`; Landing 3:44 `handle`
        Negative _: Exit 2:29 `raise`; Exit 3:30 `map`; Landing 3:51 `Negative _`
        fun check: Aborted 2:1 `fun`; Exit 2:29 `raise`
        letcc: Landing 4:16 `letcc`; Exit 4:28 `app`; Exit 4:55 `throw`
        throw: Landing 4:22 `k`; Aborted 4:41 `if`; Exit 4:55 `throw`
    "#]],
    );
    check(
        LAMBDA,
        &["raise", "throw"],
        landing_places,
        expect![[r#"
        raise: 3:51 `Negative _`
        throw: 4:22 `k`
    "#]],
    );
    check(
        LAMBDA,
        &["handle", "Negative _", "letcc"],
        origins,
        expect![[r#"
        handle: 2:29 `raise`
        Negative _: 2:29 `raise`
        letcc: 4:55 `throw`
    "#]],
    );
    check(
        LAMBDA,
        &["check n"],
        call_hierarchy,
        expect![[r#"
        check n: check ["Negative"]; from total x1 ["Negative"]; from first x1 ["Negative"]
    "#]],
    );
    check(
        LAMBDA,
        &["exception"],
        hints_and_lenses,
        expect![[r#"
        exception: 3:42 raises Negative at 2:29; 4:76 throws to k at 4:55; 4:85 raises Negative at 2:29; 2:5 `check` raises Negative; 4:5 `first` raises Negative
    "#]],
    );
    check(
        LAMBDA,
        &["raise", "throw"],
        reach,
        expect![[r#"
        raise: Negative from 2:29 leaves lines 2-2 for ["3:51"]
        throw: k from 4:55 leaves lines 4-4 for ["4:22"]
    "#]],
    );
}

#[test]
fn completion_in_a_lambda_handler_offers_patterns() {
    let after = |rest: &str| completions("main.lam", &format!("{}\nfun f n = {rest}\nval later = 1", LAMBDA.1));
    expect!["Negative _, Div"].assert_eq(&after("1 div check n handle $0"));
    assert_eq!(after("1 div check n handle Neg$0 => 1"), after("1 div check n handle $0"));
    assert_eq!(after("try m <= 1 div check n in m unless $0 end"), after("1 div check n handle $0"));
    expect!["Div"].assert_eq(&after("1 div check n handle Negative _ => 0 | $0"));
    assert_eq!(after("case check n of 0 => 1 | $0"), "");
}
