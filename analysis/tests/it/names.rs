//! Definition, references, renaming, symbols, completion, tokens and folds, in block and in lambda.

use expect_test::{Expect, expect};
use fastrand::Rng;
use jumpscope_analysis::block::Variant;
use jumpscope_analysis::fixture::Fixture;
use jumpscope_analysis::{DeclaredSymbol, Edit, Span, TextSize, TokenKind};

use crate::block_generator;

/// Each case is lambda if it starts with a declaration or a comment of lambda.
fn fixture(text: &str) -> Fixture {
    let is_lambda = ["fun", "val", "exception", "datatype", "infix", "(*", "structure", "signature"]
        .iter()
        .any(|it| text.starts_with(it));
    Fixture::new(if is_lambda { "main.lam" } else { "main.esc" }, text)
}

fn check(cases: &[&str], answer: impl Fn(&Fixture) -> String, expected: Expect) {
    expected.assert_eq(&cases.iter().map(|case| answer(&fixture(case)) + "\n").collect::<String>());
}

fn text(fixture: &Fixture) -> String {
    fixture.workspace.file(fixture.file).text.to_string()
}

#[test]
fn a_name_leads_to_its_declaration_and_its_uses() {
    let marked = |it: &Fixture| {
        let Some(found) = it.workspace.occurrences(it.file, it.offset) else { return "nothing".to_owned() };
        let mark = |range, open, close| Edit { range, text: format!("{open}{}{close}", &text(it)[range]) };
        let mut edits = Vec::from_iter(found.uses.iter().map(|&range| mark(range, '‹', '›')));
        edits.extend(found.declaration.map(|range| mark(range, '«', '»')));
        edits.sort_by_key(|edit| edit.range.start());
        Edit::apply_all(&text(it), &edits)
    };
    let cases = [
        "state x = 0; new var x := $0x in x := 1 ni; x := 2",
        "new proc p(a : n) = p$0(a : n) in new var a := 0 in p(a : 1) ni ni",
        "new esc $0out = esc out in new esc out = skip in esc out ni; esc out ni",
        "state x = 0; if x = then $0x := 1",
        "$0y := 1",
        "fun f 0 = 1 | f n = $0f (n - 1) val g = fn f => f",
        "exception $0E val x = (raise E) handle E => 1",
        "datatype t = t of t val x : $0t list = []",
        "val x = $0hd [hd []]",
        "val x = letcc k in throw $0k 1",
    ];
    check(
        &cases,
        marked,
        expect![[r#"
        state «x» = 0; new var x := ‹x› in x := 1 ni; ‹x› := 2
        new proc «p»(a : n) = ‹p›(a : n) in new var a := 0 in ‹p›(a : 1) ni ni
        new esc «out» = esc ‹out› in new esc out = skip in esc out ni; esc ‹out› ni
        state «x» = 0; if ‹x› = then ‹x› := 1
        nothing
        fun «f» 0 = 1 | ‹f› n = ‹f› (n - 1) val g = fn f => f
        exception «E» val x = (raise ‹E›) handle ‹E› => 1
        datatype «t» = t of ‹t› val x : ‹t› list = []
        val x = ‹hd› [‹hd› []]
        val x = letcc «k» in throw ‹k› 1
    "#]],
    );
}

/// The new name follows the last `→`.
fn check_rename(cases: &[&str], expected: Expect) {
    let renamed = cases.iter().map(|case| {
        let (source, name) = case.rsplit_once(" → ").unwrap();
        let it = fixture(source);
        it.workspace
            .rename(it.file, it.offset, name)
            .map_or_else(|why| why, |edits| Edit::apply_all(&text(&it), &edits))
    });
    expected.assert_eq(&renamed.map(|line| line + "\n").collect::<String>());
}

#[test]
fn renaming_changes_every_occurrence() {
    let cases = [
        "state $0x = 0; new var x := x in x := 1 ni; x := 2 → größe",
        "state x = 0; new proc p($0a) = a := 1 in p(x) ni → x",
        "new esc $0a = skip in { jumpscope: raises a } new proc p() = esc a in p() ni ni → out",
        "fun $0f 0 = 1 | f n = f (n - 1) → g'",
        "exception $0E and F (* jumpscope: raises F, E *) fun f x = raise E → Stop",
        "infix 5 ++ fun a ++ b = a val x = 1 $0++ op ++ (2, 3) → plus",
        "val $0x = 1 val y = x → hd",
    ];
    check_rename(
        &cases,
        expect![[r#"
        state größe = 0; new var x := größe in x := 1 ni; größe := 2
        state x = 0; new proc p(x) = x := 1 in p(x) ni
        new esc out = skip in { jumpscope: raises out } new proc p() = esc out in p() ni ni
        fun g' 0 = 1 | g' n = g' (n - 1)
        exception Stop and F (* jumpscope: raises F, Stop *) fun f x = raise Stop
        infix 5 plus fun a plus b = a val x = 1 plus op plus (2, 3)
        val hd = 1 val y = hd
    "#]],
    );
}

#[test]
fn renaming_that_would_change_the_meaning_is_refused() {
    let cases = [
        "state $0x = 0;\nnew var y := 1 in\nx := y ni → y",
        "state x = 0;\nnew var $0y := 1 in\nx := 2 ni → x",
        "state $0x = 0; y := 1 → y",
        "new proc p(a, $0b) = skip in skip ni → a",
        "state $0x = 0; skip → if",
        "state $0x = 0; skip → a b",
        "state $0x = 0;\nx := → y",
        "fun $0f x = 1\nval y = hd [] → hd",
        "fun f $0x = 1 → NONE",
        "exception $0E fun f x = 1 → x",
        "fun $0f x = x val y = f 1 → div",
        "val $0x = 1 → List.x",
        "val x = $0hd [] → first",
    ];
    check_rename(
        &cases,
        expect![[r#"
        `x` cannot become `y`: `y` on line 3 would then mean the one declared on line 2.
        `y` cannot become `x`: `x` on line 3 would then mean the one declared on line 2.
        `x` cannot become `y`: `y` on line 1 would then mean the one declared on line 1.
        `b` cannot become `a`: on line 1, `a` occurs twice among the parameters, which must be distinct.
        `if` is not a name.
        `a b` is not a name.
        Fix line 2 before renaming: expected an expression, found the end of the file.
        `f` cannot become `hd`: `hd` on line 2 would then mean the one declared on line 1.
        `x` cannot become `NONE`: `NONE` on line 1 would then mean the built-in `NONE`.
        `E` cannot become `x`: `x` on line 1 would then mean the one declared on line 1.
        `f` cannot become `div`: the text around it would be read differently.
        `List.x` is not a name.
        `hd` is built in.
    "#]],
    );
    let it = fixture("val long$0er = hd []");
    assert_eq!(
        it.workspace.prepare_rename(it.file, it.offset).unwrap().map(|word| &"val longer"[word]),
        Some("longer")
    );
    assert!(it.workspace.prepare_rename(it.file, TextSize::new(14)).is_err());
}

/// A capture would show when the old name is put back.
#[test]
fn a_rename_is_accepted_only_if_it_can_be_undone() {
    let (mut random, mut accepted, mut refused) = (Rng::with_seed(1977), 0, 0);
    for (seed, variant) in Variant::all().enumerate() {
        let it = fixture(&block_generator::program(variant, seed as u64));
        let declared: Vec<_> = it.workspace.tokens(it.file).into_iter().filter(|token| token.declares).collect();
        for token in random.choose_multiple(declared, 6) {
            let (offset, original) = (token.range.start(), text(&it));
            assert!(it.workspace.rename(it.file, offset, "fresh").is_ok(), "{original}");
            let name = random.choice(["a", "b", "c", "d"]).unwrap();
            let Ok(edits) = it.workspace.rename(it.file, offset, name) else {
                refused += 1;
                continue;
            };
            let after = fixture(&Edit::apply_all(&original, &edits));
            let back = after.workspace.rename(after.file, offset, &original[token.range]).unwrap();
            assert_eq!(Edit::apply_all(&text(&after), &back), original);
            accepted += 1;
        }
    }
    assert!(accepted >= 10 && refused >= 10, "{accepted}, {refused}");
}

const BLOCK: &str = "\
// Counts
// down.
state total = 0;
new proc count(sum : n) =
  new esc done = skip in
    if n = 0 then
      esc done
    else
      sum := sum + n
    fi
  ni
in count(total : 3) ni";

const LAMBDA: &str = "\
(* Sums
   a tree. *)
datatype 'a tree =
    Leaf
  | Node of 'a tree * 'a
exception Stop
val (low, high) = (0, \"z\")
fun count Leaf = raise Stop
  | count (Node (_, n)) =
      let
        val twice = 2 * n
        fun next m = m + 1
      in next (abs twice) end";

#[test]
fn the_outline_nests_declarations() {
    fn show(symbols: &[DeclaredSymbol], depth: usize) -> String {
        let line = |it: &DeclaredSymbol| {
            let head = format!("{:depth$}{:?} {} {}", "", it.kind, it.name, it.detail.as_deref().unwrap_or_default());
            format!("{}\n{}", head.trim_end(), show(&it.children, depth + 2))
        };
        symbols.iter().map(line).collect()
    }
    check(
        &[BLOCK, LAMBDA],
        |it| show(&it.workspace.outline(it.file), 0),
        expect![[r#"
        Variable total
        Function count (sum : n)
          Escape done

        Type tree
          Constructor Leaf 'a tree
          Constructor Node 'a tree * 'a -> 'a tree
        Exception Stop exn
        Variable low int
        Variable high string
        Function count int tree -> int
          Variable twice int
          Function next int -> int

    "#]],
    );
}

#[test]
fn symbols_are_found_in_all_files_by_some_of_their_letters() {
    let it = Fixture::new("b.esc", &format!("{BLOCK}\n//- a.lam\n{LAMBDA}\n//- c.py\ndef count(): pass"));
    let found = |query| {
        let shown = it.workspace.find_symbols(query).into_iter().map(|(symbol, container)| {
            format!("{} {}{}", it.position(symbol.span), container.map_or(String::new(), |it| it + "."), symbol.name)
        });
        shown.collect::<Vec<_>>().join(", ") + "\n"
    };
    expect![[r#"
        a.lam:8:5 count, 4:10 count
        a.lam:5:5 tree.Node, a.lam:12:13 count.next, 5:11 count.done

    "#]]
    .assert_eq(&["CNT", "ne", "twice"].map(found).concat());
}

#[test]
fn folds_leave_the_closing_keyword_of_block_visible() {
    let folds = |it: &Fixture| {
        let folds = it.workspace.folds(it.file).into_iter();
        let shown =
            folds.map(|it| format!("{}-{}{}", it.first_line, it.last_line, if it.is_comment { "c" } else { "" }));
        shown.collect::<Vec<_>>().join(" ")
    };
    check(
        &[BLOCK, LAMBDA, "if true then\nskip;\nskip else\nskip fi"],
        folds,
        expect![[r#"
        1-2c 4-11 5-10 6-7 8-9
        1-2c 3-5 8-13 9-13 10-13
        1-2 3-4
    "#]],
    );
}

#[test]
fn tokens_tell_what_each_name_is() {
    let tokens = |it: &Fixture| {
        let shown = it.workspace.tokens(it.file).into_iter().map(|token| {
            let kind =
                if let TokenKind::Name(kind) = token.kind { format!("{kind:?}") } else { format!("{:?}", token.kind) };
            let marks = if token.declares { "!" } else { "" }.to_owned() + if token.is_built_in { "°" } else { "" };
            format!("{}/{kind}{marks}", &text(it)[token.range])
        });
        shown.collect::<Vec<_>>().join(" ")
    };
    let cases = [
        "dialect any; {a\r\nb} new esc e = p(y) in new proc p(x) = x := 1 in esc e ni ni",
        "exception E fun f (x : 'a list) = letcc k in hd [SOME \"s\"] = raise E",
    ];
    check(
        &cases,
        tokens,
        expect![[r#"
        dialect/Keyword any/Keyword {a/Comment b}/Comment new/Keyword esc/Keyword e/Escape! =/Operator in/Keyword new/Keyword proc/Keyword p/Function! x/Parameter! =/Operator x/Parameter :=/Operator 1/Number in/Keyword esc/Keyword e/Escape ni/Keyword ni/Keyword
        exception/Keyword E/Exception! fun/Keyword f/Function! x/Parameter! 'a/TypeVariable list/Type° =/Operator letcc/Keyword k/Continuation! in/Keyword hd/Function° SOME/Constructor° "s"/String =/Operator° raise/Keyword E/Exception
    "#]],
    );
}

fn completions(it: &Fixture, is_unasked: bool) -> String {
    let offers = it.workspace.name_completions(it.file, it.offset, is_unasked);
    let fitting = offers.iter().filter(|offer| offer.label.starts_with(&text(it)[offer.range]));
    let labels: Vec<&str> = fitting.map(|offer| &*offer.label).take(12).collect();
    offers.first().map_or("nothing".to_owned(), |first| format!("[{}] {}", &text(it)[first.range], labels.join(" ")))
}

#[test]
fn block_completes_what_fits_and_is_visible() {
    let cases = [
        "$0",
        "dialect $0",
        "dialect any, sealed-l$0",
        "state x = 0; new $0",
        "state x = 0; new var $0",
        "state x = 0; new proc p(a, $0",
        "state x = 0; new esc a = skip in new esc b = skip in esc $0",
        "state x = 0; new esc a = skip in new var a := 0 in esc $0 ni ni",
        "state x = 0; new proc p(a : n) = $0",
        "state x = 0; new esc out = x := $0 in skip ni",
        "state index = 0; new var y := in$0d in skip ni",
        "state x = 0; new var y := 1 in skip ni; $0",
        "state x = 0; if x = 0 th$0",
        "state x = 0; skip // $0",
    ];
    check(
        &cases,
        |it| completions(it, false),
        expect![[r#"
        [] dialect state if while new skip
        [] none single multiple any unrestricted
        [sealed-l] sealed-loops
        [] var proc esc
        nothing
        nothing
        [] b a
        nothing
        [] n a p if while new esc skip
        [] x true false not
        [ind] index
        [] x if while new esc skip else fi od in ni
        [th] then
        nothing
    "#]],
    );
    check(
        &["new esc a = skip in esc $0", "state x = 0; x := $0"],
        |it| completions(it, true),
        expect![[r#"
        [] a
        nothing
    "#]],
    );
}

#[test]
fn lambda_completes_what_fits_and_is_visible() {
    let cases = [
        "val a = 1 fun f x = let val y = 2 in $0",
        "val a = let val hidden = 1 in 2 end val b = $0",
        "val a = List.ma$0",
        "exception E fun f x = raise $0",
        "datatype t = A | B fun f x = case x of $0",
        "datatype t = A fun f (x : $0",
        "fun $0",
        "val a = \"$0\"",
    ];
    check(
        &cases,
        |it| completions(it, false),
        expect![[r#"
            [] y x f a abstype and andalso as case datatype do else
            [] a abstype and andalso as case datatype do else end exception finally
            [List.ma] List.map List.mapPartial List.mapi
            [] x E Bind Chr Div Domain Empty Fail Failure Match Option Overflow
            [] B A Bind Chr Div Domain EQUAL Empty Fail Failure GREATER LESS
            [] t array bool char cont exn int list option order real ref
            nothing
            nothing
        "#]],
    );
    let it = fixture("fun twice x = 2 * x val y = $0");
    assert_eq!(it.workspace.name_completions(it.file, it.offset, false)[0].detail.as_deref(), Some("int -> int"));
}

#[test]
fn half_typed_text_has_sound_answers_everywhere() {
    let mut random = Rng::with_seed(1977);
    for whole in [BLOCK, LAMBDA].repeat(60) {
        let (cut, lost) = (random.usize(3..whole.len()), random.usize(..40));
        let it = fixture(&format!("{}$0{}", &whole[..cut], whole.get(cut + lost..).unwrap_or("")));
        let Fixture { workspace, file, offset } = &it;
        let offers = workspace.name_completions(*file, *offset, false);
        assert!(offers.iter().all(|offer| offer.range.contains_inclusive(*offset)), "{}", text(&it));
        assert!(workspace.tokens(*file).is_sorted_by(|a, b| a.range.end() <= b.range.start()), "{}", text(&it));
        for (DeclaredSymbol { span: Span { range, .. }, name, extent, .. }, _) in
            DeclaredSymbol::flatten(workspace.outline(*file))
        {
            assert!(text(&it)[range] == name && extent.contains_range(range), "{}", text(&it));
        }
        let folds = workspace.folds(*file);
        for (index, outer) in folds.iter().enumerate() {
            let is_tidy =
                folds[index + 1..].iter().all(|it| it.first_line > outer.last_line || it.last_line <= outer.last_line);
            assert!(is_tidy, "{}", text(&it));
        }
    }
}

#[test]
fn a_member_is_renamed_in_its_signature_and_through_functors() {
    let renamed = |it: &Fixture| match it.workspace.rename(it.file, it.offset, "new") {
        Ok(edits) => Edit::apply_all(&text(it), &edits),
        Err(refusal) => refusal,
    };
    let cases = [
        "structure A = struct val x = 1 end open A val y = A.$0x + x",
        "structure $0A = struct structure B = struct val x = 1 end end val y = A.B.x",
        "signature S = sig type t val x : t end structure A :> S = struct type $0t = int val x = 1 end val y : A.t = A.x",
        "functor F () = struct exception E end structure A = F () and B = F () val both = [A.$0E, B.E]",
        "signature S = sig val x : int end structure A : S = struct val $0x = 1 end structure B : S = struct val x = 2 end",
    ];
    check(
        &cases,
        renamed,
        expect![[r#"
            structure A = struct val new = 1 end open A val y = A.new + new
            structure new = struct structure B = struct val x = 1 end end val y = new.B.x
            signature S = sig type new val x : new end structure A :> S = struct type new = int val x = 1 end val y : A.new = A.x
            functor F () = struct exception new end structure A = F () and B = F () val both = [A.new, B.new]
            `x` cannot become `new`: on line 1, the structure lacks what the signature asks for: `val new`.
        "#]],
    );
}

#[test]
fn members_are_completed_as_far_as_their_signature_shows_them() {
    let offered = |it: &Fixture| {
        let all = it.workspace.name_completions(it.file, it.offset, false).into_iter().map(|it| it.label);
        all.filter(|label| label.contains("mine") || label.starts_with("Math.sq")).collect::<Vec<_>>().join(" ")
    };
    let structure = "structure A : sig val mine : int end = struct val mine = 1 val mine2 = 2 end";
    let cases =
        [format!("{structure} val y = A.$0"), format!("{structure} open A val y = $0"), "val y = Math.s$0".into()];
    check(
        &cases.each_ref().map(String::as_str),
        offered,
        expect![[r#"
        A.mine Math.sqrt
        mine A.mine Math.sqrt
        Math.sqrt
    "#]],
    );
}
