//! What lambda's constructs let out, and the diagnostics and hovers that follow from it.

use std::collections::BTreeSet;
use std::path::Path;

use expect_test::{Expect, expect};
use jumpscope_analysis::fixture::Fixture;
use jumpscope_analysis::lambda::compile;
use jumpscope_analysis::{ClassifyOptions, Code, Construct, ConstructKind, Escape, EscapeKind, Settings};

fn constructs(fixture: &Fixture, kind: Option<ConstructKind>) -> Vec<Construct> {
    fixture.workspace.classify(fixture.file, ClassifyOptions { kind, landings: true }).constructs
}

/// A parameter is written in parentheses.
fn names(construct: &Construct) -> BTreeSet<String> {
    let name = |escape: &Escape| match escape.kind {
        EscapeKind::Parameter => format!("({})", escape.name),
        EscapeKind::Unknown => "?".to_owned(),
        _ => escape.name.clone(),
    };
    construct.escapes.iter().map(name).collect()
}

fn on_a_large_stack<T: Send>(test: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(1).stack_size(256 << 20).build().unwrap().install(test)
}

/// A first line `(* escapes: f = A, B ; g = *)` lists all that can leave some of a program's functions.
#[test]
fn programs_let_out_what_they_say() {
    let (mut wrong, mut checked) = (Vec::new(), 0);
    for folder in ["tests/lambda", "../tests/lambda", "../examples/lambda", "../docs"] {
        for entry in std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap() {
            let path = entry.unwrap().path();
            let text = std::fs::read_to_string(&path).unwrap_or_default();
            let listing = text.split("```").nth(1).and_then(|first| first.strip_prefix("lambda"));
            let text = listing.map_or(text.clone(), |listing| listing.trim_start().to_owned());
            let Some((claims, _)) = text.strip_prefix("(* escapes:").and_then(|rest| rest.split_once("*)")) else {
                continue;
            };
            let fixture = Fixture::new("main.lam", &text);
            assert_eq!(compile(&text).diagnostics, [], "{path:?}");
            let functions = constructs(&fixture, Some(ConstructKind::Function));
            for (name, escapes) in claims.split(';').map(|claim| claim.split_once('=').unwrap()) {
                let function = functions.iter().find(|it| it.name.as_deref() == Some(name.trim()));
                let expected = escapes.split([',', ' ', '\n']).filter(|it| !it.is_empty()).map(String::from).collect();
                let mut found = function.map(names);
                // Only the programs of this crate list parameters.
                found.iter_mut().for_each(|all| all.retain(|it| folder == "tests/lambda" || !it.starts_with('(')));
                if found != Some(expected) {
                    wrong.push(format!("{path:?}: {name} lets out {found:?}"));
                }
                checked += 1;
            }
        }
    }
    assert!(wrong.is_empty() && checked > 100, "{}", wrong.join("\n"));
}

fn describe(fixture: &Fixture, escape: &Escape) -> String {
    let implicit = if escape.implicit { " (implicit)" } else { "" };
    let mut text = format!("{} {}{implicit} from {}", escape.kind, escape.name, fixture.position(escape.origin));
    text.extend(escape.via.iter().map(|step| format!(" via {}", step.name)));
    text.extend(escape.lands.iter().map(|&span| format!(", lands {}", fixture.position(span))));
    text
}

#[test]
fn every_construct_is_classified() {
    let text =
        "exception E\nfun f x = (if x then raise E else 1 + 2; fail)\nval y = letcc k in map (fn _ => throw k []) [f]";
    let fixture = Fixture::new("main.lam", text);
    let line = |it: &Construct| {
        let (ending, text) = (if it.completes { "" } else { ", never completes" }, &text[it.range]);
        format!("{} `{}` {:?}{ending}\n", it.kind, text.lines().next().unwrap(), names(it))
    };
    expect![[r#"
        program `exception E` {}
        declaration `exception E` {}
        function `fun f x = (if x then raise E else 1 + 2; fail)` {"E", "Failure"}, never completes
        sequence `if x then raise E else 1 + 2; fail` {"E", "Failure"}, never completes
        conditional `if x then raise E else 1 + 2` {"E"}
        expression `x` {}
        raise `raise E` {"E"}, never completes
        expression `E` {}
        expression `1 + 2` {}
        expression `1` {}
        expression `2` {}
        raise `fail` {"Failure"}, never completes
        declaration `y = letcc k in map (fn _ => throw k []) [f]` {}
        letcc `letcc k in map (fn _ => throw k []) [f]` {}
        call `map (fn _ => throw k []) [f]` {"k"}
        expression `map (fn _ => throw k [])` {}
        expression `map` {}
        lambda `fn _ => throw k []` {"k"}, never completes
        throw `throw k []` {"k"}, never completes
        expression `k` {}
        expression `[]` {}
        expression `[f]` {}
        expression `f` {}
    "#]]
    .assert_eq(&constructs(&fixture, None).iter().map(line).collect::<String>());
}

#[test]
fn escapes_have_witnesses_and_landing_places() {
    let fixture = Fixture::new(
        "main.lam",
        "
exception Negative
fun check n = if n < 0 then raise Negative else n
fun strict numbers = map check numbers
fun passed numbers = hd (strict numbers) handle Empty => 0 | other => raise other
val saved : int cont option ref = ref NONE
fun back () = case !saved of SOME k => throw k 1
val a = passed [1] handle Negative => (letcc here in (saved := SOME here; 0))
val b = if a = 0 then back () else 1
",
    );
    let mut lines = String::new();
    for function in constructs(&fixture, Some(ConstructKind::Function)) {
        let name = function.name.unwrap();
        lines.extend(function.escapes.iter().map(|escape| format!("{name}: {}\n", describe(&fixture, escape))));
    }
    expect![[r#"
        check: raise Negative from 2:29, lands 4:62, lands 7:27
        strict: raise Negative from 2:29 via map, lands 4:62, lands 7:27
        passed: raise Negative from 2:29 via strict via map, lands 7:27
        back: throw here from 6:40, lands 7:46
        back: raise Match (implicit) from 6:15
    "#]]
    .assert_eq(&lines);
}

#[test]
fn hovers_show_types_with_escapes() {
    const TEXT: &str = "exception Negative of int
fun check n = if n < 0 then raise Negative n else n
val strict = fn numbers => map check numbers
val total = foldl (fn (a, b) => a div b) 1 (strict [1]) handle Negative m => m";
    let mut lines = String::new();
    for word in [
        "Negative of",
        "check n",
        "n =",
        "raise",
        "strict =",
        "map",
        "check numbers",
        "total",
        "fn (a",
        "div",
        "handle",
        "Negative m",
    ] {
        let fixture = Fixture::new("main.lam", &TEXT.replacen(word, &format!("$0{word}"), 1));
        let hover = fixture.workspace.hover(fixture.file, fixture.offset).unwrap();
        lines += &format!("{word:?}: {} {}\n", hover.construct.kind, hover.construct.verdict);
        lines.extend(hover.notes.iter().flat_map(|note| &note.code).map(|code| format!("  {code}\n")));
        lines.extend(hover.reaches.iter().map(|reach| format!("  {}\n", describe(&fixture, &reach.escape))));
        lines.extend(hover.receives.iter().map(|escape| format!("  receives {}\n", describe(&fixture, escape))));
    }
    expect![[r#"
        "Negative of": declaration abortion-free
          Negative : int -> exn
        "check n": function potentially-aborted
          check : int -> int
          raise Negative from 2:29, lands 4:64
        "n =": function potentially-aborted
          n : int
          raise Negative from 2:29, lands 4:64
        "raise": raise potentially-aborted
          raise Negative from 2:29, lands 4:64
        "strict =": function potentially-aborted
          strict : int list -> int list
          raise Negative from 2:29 via map, lands 4:64
        "map": call potentially-aborted
          map : (int -> int) -> int list -> int list
          raise Negative from 2:29 via map, lands 4:64
        "check numbers": function potentially-aborted
          check : int -> int
          raise Negative from 2:29, lands 4:64
        "total": declaration potentially-aborted
          total : int
          raise Div (implicit) from 4:35 via foldl
        "fn (a": lambda potentially-aborted
          int * int -> int
          raise Div (implicit) from 4:35
        "div": expression potentially-aborted
          div : int * int -> int
          raise Div (implicit) from 4:35
        "handle": try potentially-aborted
          int
          raise Div (implicit) from 4:35 via foldl
          receives raise Negative from 2:29 via strict via map
        "Negative m": handler abortion-free
          receives raise Negative from 2:29 via strict via map
    "#]]
    .assert_eq(&lines);
}

fn check(text: &str, expected: Expect) {
    expected.assert_eq(&Fixture::new("main.lam", text).diagnostics(&Settings::default()));
}

#[test]
fn only_the_wide_handler_overreaches() {
    let fixture = Fixture::new("main.lam", include_str!("../../../tests/lambda/files.lam"));
    expect![[r#"
        3:5 potentially-aborted: function `openIn` is potentially aborted by `Io`
          3:44 `Io` can leave from here
        4:5 potentially-aborted: function `readIt` is potentially aborted by `Io`
          4:44 `Io` can leave from here
        7:71 overreaching-handler: this handler gets `Io` from the first step and from later ones; if only the first is meant, use `try … in … unless`
          7:37 the first step
          7:29 a later step
        9:5 potentially-aborted: function `exact` is potentially aborted by `Io`
          11:34 `Io` can leave from here
        14:17 uncaught-exception: `Io` can leave the program uncaught
          4:44 `Io` starts here
    "#]].assert_eq(&fixture.diagnostics(&Settings { hints: true, ..Settings::default() }));
}

#[test]
fn handlers_that_get_nothing() {
    check(
        "
exception A and B of int
fun f n = if n = 0 then raise A else raise B n
fun dead n = n + 1 handle A => 0
fun wrong n = hd n handle Div => 0 | Empty => 1
fun after n = f n handle _ => 0 | A => 1
fun twice n = f n handle B 0 => 0 | B _ => 1 | B 1 => 2 | A => 3
fun callback g = g () handle A => 0
fun again n = (n handle e => raise e) handle A => 0
fun unused () = letcc k in 1
",
        expect![[r#"
            3:27 dead-handler: this handler never runs: nothing it covers can raise `A`
              3:16 this raises nothing
            4:27 dead-handler: this handler never runs: nothing it covers can raise `Div`
              4:15 this lets out only `Empty`
            5:35 shadowed-handler: this handler never runs: an earlier one takes all that it could get
              5:26 the earlier handler
            6:48 shadowed-handler: this handler never runs: an earlier one takes all that it could get
              6:37 the earlier handler
            8:25 dead-handler: this handler never runs: nothing it covers can raise what it catches
              8:16 this raises nothing
            8:46 dead-handler: this handler never runs: nothing it covers can raise `A`
              8:18 this raises nothing
        "#]],
    );
}

#[test]
fn code_that_is_never_reached_and_exceptions_that_are_never_caught() {
    check(
        r#"
exception Stop
fun stop () = raise Stop
fun a () = (stop (); print "a"; print "b")
fun b k = let val x = throw k 1 val y = 2 in x + y end
val saved : unit cont option ref = ref NONE
fun c () = (letcc k in (saved := SOME k; stop ()); print "after a re-entry")
val () = if hd [true] then c () else app (fn k => throw k ()) (case !saved of SOME k => [k] | NONE => [])
"#,
        expect![[r#"
            3:22 unreachable-code: this code is never reached
              3:13 `stop` never returns
            4:37 unreachable-code: this code is never reached
              4:23 control always leaves here
            7:28 uncaught-exception: `Stop` can leave the program uncaught
              2:15 `Stop` starts here
        "#]],
    );
}

#[test]
fn contracts_name_exceptions_and_continuations() {
    check(
        "
exception A and B
exception Alias = A
(* jumpscope: raises Alias *)
fun kept () = raise A
(* jumpscope: raises A *)
fun broken n = if n then kept () else raise B
val jumps = fn k => throw k 1 (* jumpscope: abortion-free *)
",
        expect![[r#"
            6:39 broken-contract: `B` can leave `broken`, which promises to raise only `A`
              5:1 the contract
            7:21 broken-contract: `k` can leave `jumps`, which promises to be abortion-free
              7:31 the contract
        "#]],
    );
}

#[test]
fn a_mistake_is_unknown_and_causes_no_warning() {
    let text = "
exception A
fun typo n = missing n
fun cut 0 = 1 | cut n = (n +
fun user n = (typo n; cut n; 1 2) handle A => 0
fun fine n = n + 1
";
    check(
        text,
        expect![[r#"
        2:14 undeclared-name: `missing` is not declared
        4:1 syntax-error: expected an expression, found `fun`
        4:30 type-error: expected a function, as an argument follows, found `int`
    "#]],
    );
    let functions = constructs(&Fixture::new("main.lam", text), Some(ConstructKind::Function));
    assert_eq!(functions.iter().map(|it| String::from_iter(names(it))).collect::<Vec<_>>(), ["?", "?", "?", ""]);
}

#[test]
fn idle_handlers_are_proven_idle() {
    let text = "
fun from (a, i) = try x <= Array.sub (a, i) in try r <= from (a, x) in r unless e1 => 0 end unless Subscript => 0 end
fun call f = try x <= f () in x unless Div => 0 | _ => 1 | e2 => 2 end";
    let program = compile(text);
    let idle = program.idle_handlers().into_iter().map(|pattern| &text[program.tree[pattern].origin.unwrap()]);
    assert_eq!(idle.collect::<BTreeSet<_>>(), ["e1", "e2"].into());
}

#[test]
fn half_typed_programs_are_analysed() {
    let mut random = fastrand::Rng::with_seed(2001);
    for text in [include_str!("../lambda/reentry.lam"), include_str!("../lambda/values.lam")] {
        for _ in 0..40 {
            let start = random.usize(..text.len());
            let text = format!("{}{}", &text[..start], text.get(start + random.usize(1..30)..).unwrap_or(""));
            let fixture = Fixture::new("main.lam", &text);
            fixture.diagnostics(&Settings { hints: true, ..Settings::default() });
            fixture.workspace.explain(fixture.file, (start as u32).into());
            assert!(constructs(&fixture, None).iter().all(|it| text.get(std::ops::Range::from(it.range)).is_some()));
        }
    }
}

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (1..=count).map(|n| line(n) + "\n").collect()
}

/// Each program ends with `hit`, which lets out `E`, and `miss`, which lets out nothing.
#[test]
fn large_programs_stay_precise() {
    const N: usize = 300;
    let start = "exception E\nfun bad () = raise E\nfun good () = 1\nfun f0 g = g () + 1\n";
    let end = format!("fun hit () = f{N} bad\nfun miss () = f{N} good\n");
    let texts = [
        lines(N, |n| format!("fun f{n} g = f{} g + 1", n - 1)),
        lines(N, |n| format!("and f{n} g = if good () = {n} then f{} g else f{} g", n - 1, n % N + 1)),
        format!("fun f{N} g = let {} in f{N} g end\n", lines(N, |n| format!("fun f{n} g = f{} g", n - 1))),
        format!("fun f{N} g = ({} 1)\n", lines(N, |n| format!("map (fn _ => g () + {n}) [{n}];"))),
        format!("fun f{N} g = {}g (){}\n", "1 + (".repeat(2_000), ")".repeat(2_000)),
    ];
    on_a_large_stack(move || {
        for text in texts {
            let fixture = Fixture::new("main.lam", &format!("{start}{text}{end}"));
            let options = ClassifyOptions { kind: Some(ConstructKind::Function), landings: false };
            let functions = fixture.workspace.classify(fixture.file, options).constructs;
            let last = functions.iter().rev().take(2).map(|it| String::from_iter(names(it)));
            assert_eq!(last.collect::<Vec<_>>(), ["", "E"], "{}", &text[..60]);
        }
    });
}

/// The codes of a program's errors and warnings, and what it lets out.
fn outcome(text: String) -> (Vec<Code>, BTreeSet<String>) {
    on_a_large_stack(move || {
        let fixture = Fixture::new("main.lam", &text);
        let found = fixture.workspace.diagnostics(fixture.file, &Settings::default());
        (found.iter().map(|it| it.code).collect(), names(&constructs(&fixture, Some(ConstructKind::Program))[0]))
    })
}

#[test]
fn closures_that_double_at_every_line_are_pooled() {
    let doubling = lines(40, |n| format!("fun f{n} g = (f{0} (fn () => g ()); f{0} (fn () => (g (); ())))", n - 1));
    let text = format!("exception E\nfun f0 g = g () : unit\n{doubling}val () = f40 (fn () => raise E)");
    assert_eq!(outcome(text), (vec![Code::UncaughtException], ["E".to_owned()].into()));
}
