//! The programs that the texts print, in their own notation, with their metavariables filled in.

use jumpscope_analysis::lambda::compile;

use super::agreed;
use super::rewrites::check_rewrites;

fn runs(text: &str, expected: &str) {
    assert_eq!(agreed(text).trim_end(), expected, "{text}");
    check_rewrites(text).iter().for_each(|rewritten| assert_eq!(agreed(rewritten).trim_end(), expected, "{rewritten}"));
}

/// The program is in a form that lambda does not have, and its only error gives lambda's.
fn is_answered(text: &str, advice: &str) {
    let errors = compile(text).diagnostics;
    assert!(matches!(&errors[..], [only] if only.message.contains(advice)), "{errors:?} in\n{text}");
}

#[test]
fn the_notes() {
    runs(r"(\x.x) (1 + (2+3)) + 4", "10");
    runs(r"(\y. (\x.x) y) ((\z. 1 + z) (2 + 3))", "6");
    runs(r"let z = 2 + 3 in let y = 1 + z in (\x.x) y", "6");
    runs(r"val k1 = \y. (\x.x) y val k2 = \y. 1 + y; (k1 o k2) (2 + 3)", "6");
    runs(
        "open SMLofNJ.Cont;
         fun mult l = callcc (fn k =>
           let fun mult' [] = 1 | mult' (0::t) = throw k 0 | mult' (n::t) = n * mult'(t) in mult' l end);
         (mult [2, 3], mult [2, 0, 3])",
        "(6, 0)",
    );
    is_answered(
        "let rec cps_fact = fun n -> fun k -> if n = 1 then k(1) else cps_fact (n-1) (fn m => k(n * m))
         let n = cps_fact 3 (fn n => n)",
        "`fun f x = …`",
    );
    is_answered("val f = fun n -> fun k -> k n", "`fn x => …`");
    is_answered("let n = 3", "`val x = …`");
    is_answered("exception X; try 1 with X -> 2", "`e handle X => …`");
}

#[test]
fn harper() {
    runs("try fail ow 2", "2");
    runs("try raise(Div) ow x ⇒ (case x of Div ⇒ 1 | _ ⇒ 2)", "1");
    is_answered("raise \"Division by zero error.\"", "`raise Fail \"…\"`");
    is_answered("try 1 ow x ⇒ case x { div ⟨⟩ ⇒ 2 | fnf s ⇒ 3 }", "`case e of p => … | q => …`");
    let cases = "case n { z ⇒ s(z) | s(n') ⇒ (q z) × (ms (q ∘ succ) n') }";
    is_answered(&format!("fix ms is λ q : nat → nat. λ n : nat. {cases}"), "`fun f x = …`");
    is_answered(
        &format!(
            "λ q : int → int. λ n : int. letcc ret : int cont in let ms be fix ms is λ q : nat → nat. {cases} in ms q n"
        ),
        "`fun f x = …`",
    );
    // The same with only `fix` and `case` changed.
    runs(
        "fun succ n = n + 1
         val product = λ q : int → int. λ n : int.
           letcc ret : int cont in
             let fun ms q 0 = 1 | ms q n = case q 0 of 0 ⇒ throw 0 to ret | _ ⇒ (q 0) × (ms (q ∘ succ) (n - 1))
             in ms q n end;
         (product succ 4, product (λn.n - 2) 4)",
        "(24, 0)",
    );
    runs(
        "type τ = int type τ' = string
         fun compose (f:τ' → τ, k:τ cont):τ' cont =
           letcc ret:τ' cont cont in
             throw (f (letcc r in throw r to ret)) to k;
         1 + (letcc k in throw \"four\" to compose (size, k))",
        "5",
    );
    runs(
        "datatype state = fold of (int × state) cont fun unfold (fold k) = k
         val resume = λ ⟨x, s⟩ : int × state. letcc k in throw ⟨x, fold(k)⟩ to unfold(s);
         let r be letcc first in resume ⟨7, fold first⟩ in #1 r",
        "7",
    );
}

#[test]
fn harper_evaluates_the_value_before_the_continuation() {
    runs("letcc k in throw (print \"v\"; 3) to (print \"k\"; k)", "vk3");
    runs("letcc k in throw abs(1) + 1 to k", "2");
}

#[test]
fn benton_and_kennedy() {
    let files =
        "exception Io fun openIn n = if n = \"\" then raise Io else n fun readIt f = f fun combine (a, b) = a ^ b\n";
    for form in ["x = 1 div 0 in x unless Div=>2", "x = 1 div 0 unless Div=>2 in x", "x ⇐ 1 div 0 in x unless Div ⇒ 2"]
    {
        runs(&format!("try {form} end"), "2");
    }
    runs("try x ⇐ 1 in x + 1 unless {} end", "2");
    runs(
        &format!(
            "{files}fun catpartial2 [] = \"\"
               | catpartial2 (n::ns) =
                   (let val f = openIn n in fn () => readIt f ^ catpartial2 ns end handle Io => fn () => catpartial2 ns) ();
             catpartial2 [\"a\", \"\", \"b\"]"
        ),
        "\"ab\"",
    );
    runs(
        &format!(
            "{files}fun f ((n1,n2)::rest) =
               let val s1 = openIn n1 val s2 = openIn n2 in combine(s1,s2) unless Io => f rest end;
             f [(\"a\", \"\"), (\"b\", \"c\")]"
        ),
        "\"bc\"",
    );
    let finally = |m| format!("let val x = {m} in print \"N\" ; x unless e => print \"N\" ; raise e end");
    runs(&finally("1"), "N1");
    runs(&finally("1 div 0"), "Nuncaught Div");
}

/// Each of these was a program before its words or signs had another use.
#[test]
fn the_notation_takes_no_name_from_a_program() {
    runs("val λ = 2 fun λx f = f [1] + λ; λx List.length", "3");
    runs(r"infix \ fun a \ f = f a; [1] \ List.length", "1");
    runs("fun jump (v, to) = throw to v; letcc k in jump (4, k)", "4");
    runs("fun where include = include + 1 val (with, sharing, eqtype) = (1, 2, 3); where with + sharing + eqtype", "7");
    runs("fun apply try unless x = try (unless x); apply abs ~ 5", "5");
    runs("fun less (a, b) = a < b; less (\"a\", \"b\")", "true");
    runs("1 + if true then 1 else raise Div", "2");
}
