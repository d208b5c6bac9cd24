//! Each rewrite type-checks, behaves as its source does, and has the form that it promises.

use expect_test::expect;
use jumpscope_analysis::lambda::{Compiled, DeclKind, ExprId, ExprKind, Tree};

use super::{compiled, generated, on, repository, transcript};
use crate::lambda::{Features, Machine, Rewrite};

fn rewritten(program: &Compiled, rewrite: Rewrite) -> String {
    let result = stacker::grow(64 << 20, || rewrite.apply(program));
    result.unwrap_or_else(|error| panic!("{rewrite:?}: {error:?} of\n{}", program.parse.syntax()))
}

fn rewrite(text: &str, rewrite: Rewrite) -> String {
    rewritten(&compiled(text), rewrite)
}

/// Returns the new programs.
pub(super) fn check_rewrites(text: &str) -> Vec<String> {
    let program = compiled(text);
    let expected = transcript(&on(&program, Machine::ControlStack).finish());
    let check = |&rewrite: &Rewrite| {
        let new_text = rewritten(&program, rewrite);
        let new = compiled(&new_text);
        let machine = if rewrite == Rewrite::Cps { Machine::Natural } else { Machine::ControlStack };
        assert_eq!(transcript(&on(&new, machine).finish()), expected, "{rewrite:?} of\n{text}\nis\n{new_text}");
        assert_eq!(forbidden(&new.tree, rewrite, &new_text), None, "{rewrite:?} of\n{text}\nis\n{new_text}");
        new_text
    };
    Rewrite::ALL.iter().map(check).collect()
}

/// The first expression that the form does not allow.
fn forbidden<'a>(tree: &Tree, rewrite: Rewrite, text: &'a str) -> Option<&'a str> {
    let branches = |id: ExprId| {
        matches!(tree[id].kind, ExprKind::Try { .. } | ExprKind::Case(..) | ExprKind::If(..) | ExprKind::Let { .. })
    };
    let mut reports = 1..;
    let mut is_forbidden = |kind: &ExprKind| {
        match (rewrite, kind) {
        (Rewrite::Anf, &(ExprKind::Apply(first, second) | ExprKind::Throw(first, second))) => {
            !is_value(tree, first) || !is_value(tree, second)
        }
        (Rewrite::Anf, &(ExprKind::Case(operand, _) | ExprKind::If(operand, ..) | ExprKind::Raise(operand))) => !is_value(tree, operand),
        (Rewrite::Anf, ExprKind::Tuple(parts) | ExprKind::List(parts)) => !parts.iter().all(|&part| is_value(tree, part)),
        (Rewrite::Anf, _) => false,
        (_, ExprKind::Handle(..) | ExprKind::Finally(..)) => true,
        (_, ExprKind::Let { handlers, .. }) if !handlers.is_empty() => true,
        (Rewrite::Cps | Rewrite::Sums, ExprKind::Raise(_)) => reports.next() > Some(1),
        (Rewrite::Cps | Rewrite::Sums, ExprKind::Try { .. }) => true,
        (Rewrite::Cps, ExprKind::Letcc(..) | ExprKind::Throw(..)) => true,
        (Rewrite::Cps | Rewrite::Sums, _) => false,
        (_, ExprKind::Try { bound, handlers, .. }) => match tree[*bound].kind {
            ExprKind::Try { .. } | ExprKind::Case(..) | ExprKind::If(..) | ExprKind::Let { .. } => true,
            ExprKind::Raise(_) => handlers.is_empty(),
            _ => is_value(tree, *bound),
        },
        (_, &ExprKind::Apply(function, argument)) => {
            branches(function) || matches!(tree[function].kind, ExprKind::Fn(_)) || matches!(tree[function].kind, ExprKind::Select(_)) && branches(argument)
        }
        (_, ExprKind::Case(subject, _) | ExprKind::If(subject, ..)) => branches(*subject),
        (_, ExprKind::Let { decls, .. }) => decls.iter().any(|&decl| {
            matches!(&tree[decl].kind, DeclKind::Val(bindings) if bindings.iter().any(|&(_, bound)| !is_value(tree, bound)))
        }),
        _ => false,
    }
    };
    tree.exprs.iter().find_map(|expr| expr.origin.filter(|_| is_forbidden(&expr.kind))).map(|range| &text[range])
}

fn is_value(tree: &Tree, id: ExprId) -> bool {
    match &tree[id].kind {
        ExprKind::Literal(_) | ExprKind::Variable(_) | ExprKind::Constructor(_) | ExprKind::Fn(_) => true,
        ExprKind::Primitive(_) | ExprKind::Select(_) => true,
        ExprKind::Tuple(parts) | ExprKind::List(parts) => parts.iter().all(|&part| is_value(tree, part)),
        ExprKind::Typed(inner, _) => is_value(tree, *inner),
        ExprKind::Apply(function, argument) => {
            matches!(tree[*function].kind, ExprKind::Constructor(_)) && is_value(tree, *argument)
        }
        _ => false,
    }
}

#[test]
fn generated_programs_keep_their_output_and_outcome() {
    generated(20, Features::ALL).for_each(|text| drop(check_rewrites(&text)));
}

#[test]
fn generated_programs_without_continuations_do_too() {
    generated(20, Features::WITHOUT_CONTINUATIONS).for_each(|text| drop(check_rewrites(&text)));
}

#[test]
fn the_beta_rules_and_the_conversions() {
    let text = "
        exception E and F
        fun value p = try x <= 1 in p x unless E => 2 end
        fun handled p = try x <= raise E in p x unless F => 1 | E => 2 end
        fun unhandled p = try x <= raise E in p x unless F => 1 end
        fun projTry m = #1 (try x <= m () in (x, 1) unless E => (2, 3) end)
        fun appTry (m, p, n, q) = (try x <= m () in p x unless E => n end) q
        fun caseTry (m, n) = case (try x <= m () in x unless E => n end) of [] => 1 | _ => 2
        fun tryCase (m, n, q) = try x <= (case m () of [] => n 1 | _ => n 2) in q x unless E => 3 end
        fun tryTry (m, p, n, q) = try x <= (try y <= m () in p y unless E => n () end) in q x unless E => 1 | F => 2 end";
    expect![[r#"
        exception E
        exception F
        fun value p = p 1
        fun handled p = 2
        fun unhandled p = raise E
        fun projTry m = try x <= m () in x unless E => 2 end
        fun appTry (m, p, n, q) = try x <= m () in p x q unless E => n q end

        fun caseTry (m, n) =
          try x <= m () in
            case x of [] => 1 | _ => 2
          unless E => case n of [] => 1 | _ => 2
          end

        fun tryCase (m, n, q) =
          try z <= m () in
            case z of
              [] => try x <= n 1 in q x unless E => 3 end
            | _ => try x <= n 2 in q x unless E => 3 end
          unless E => 3
          end

        fun tryTry (m, p, n, q) =
          try y <= m () in
            try x <= p y in q x unless E => 1 | F => 2 end
          unless E => try x <= n () in q x unless E => 1 | F => 2 end
               | F => 2
          end
    "#]]
    .assert_eq(&rewrite(text, Rewrite::CcNormal));
}

#[test]
fn eliminations_move_into_a_case_and_meet_what_they_eliminate() {
    let text = "
        exception E
        fun paper m = (case m of SOME a => (fn y => y + a) | NONE => (fn y => y)) 2
        fun projCase (b, p) = #1 (if b then (1, 2) else p)
        fun caseCase (m, f) = case (case m of [] => NONE | x :: _ => SOME x) of NONE => 0 | SOME y => f y
        fun appTry m = (m () handle E => fn y => y + 1) 2
        fun projTry g = #1 (g () handle Div => (1, 2))";
    expect![[r#"
        exception E
        fun paper m = case m of SOME a => 2 + a | NONE => 2
        fun projCase (b, p) = if b then 1 else let val (x, _) = p in x end
        fun caseCase (m, f) = case m of [] => 0 | x :: _ => f x
        fun appTry m = try x <= m () in x 2 unless E => 2 + 1 end
        fun projTry g = try x <= g () in let val (x, _) = x in x end unless Div => 1 end
    "#]]
    .assert_eq(&rewrite(text, Rewrite::CcNormal));
}

#[test]
fn a_case_of_a_case_does_not_multiply() {
    let size = |depth: usize| {
        let layer = |inner, n| format!("(case {inner} of 0 => f (f {n} + 1) | 1 => f 0 | n => f (n + f {n}))");
        rewrite(&format!("fun g f = {}", (0..depth).fold("f 0".to_owned(), layer)), Rewrite::CcNormal)
            .split_whitespace()
            .count()
    };
    assert!(size(40) < 5 * size(10));
}

#[test]
fn the_notes_name_every_intermediate_result() {
    expect![[r#"
        let
          val v1 = 2 + 3
          val v2 = 1 + v1
        in
          (fn x => x) v2
        end
    "#]]
    .assert_eq(&rewrite("(fn x => x) (1 + (2 + 3))", Rewrite::Anf));
}

#[test]
fn a_trace_ends_in_the_same_program_and_the_manual_has_each_of_its_rules() {
    let manual = std::fs::read_to_string(repository().join("docs/rewrites.md")).unwrap();
    let mut rules = std::collections::BTreeSet::new();
    for program in generated(2, Features::ALL).map(|text| compiled(&text)) {
        for &rewrite in Rewrite::ALL {
            let (text, steps) = stacker::grow(64 << 20, || rewrite.trace(&program)).unwrap();
            assert_eq!(text, rewritten(&program, rewrite));
            rules.extend(steps.iter().map(|step| step.rule));
        }
    }
    assert!(rules.len() > 10 && rules.iter().all(|rule| manual.contains(&format!("`{rule}`"))), "{rules:?}");
}

#[test]
fn a_continuation_that_would_be_copied_is_shared() {
    let size = |depth: usize| {
        let layer = |inner, n| {
            format!("let val x = (if f {n} > 0 then {inner} else f 1) handle Div => f 2 in f x + f (x + {n}) end")
        };
        rewrite(&format!("fun g f = {}", (0..depth).fold("f 0".to_owned(), layer)), Rewrite::CcNormal)
            .split_whitespace()
            .count()
    };
    assert!(size(40) < 5 * size(10));
}

#[test]
fn total_runs_in_constant_stack_only_once_optimised() {
    let text = std::fs::read_to_string(repository().join("tests/lambda/total.lam")).unwrap();
    let frames = |length: usize, form: Option<Rewrite>, machine| {
        let text = text.replace("[1, 2, 3, 4]", &format!("{:?}", vec![1; length]));
        let run = on(&compiled(&form.map_or(text.clone(), |form| rewrite(&text, form))), machine).finish();
        assert_eq!(transcript(&run), format!("{length}\n"));
        run.1.frames
    };
    for &machine in Machine::ALL {
        let growth = |form| frames(300, form, machine) - frames(100, form, machine);
        assert_eq!([None, Some(Rewrite::CcNormal), Some(Rewrite::Optimised)].map(growth), [200, 200, 0]);
    }
}

#[test]
fn a_recursive_call_is_parted_from_an_argument_that_needs_the_handler() {
    let text = "fun total a i sum = total a (i + 1) (sum + Array.sub (a, i)) handle Subscript => sum";
    expect![[r#"
        fun total a i sum =
          try v <= i + 1 in
          try v2 <= sum + Array.sub (a, i) in total a v v2 unless Subscript => sum end
          end
    "#]]
    .assert_eq(&rewrite(text, Rewrite::Optimised));
}

#[test]
fn only_idle_handlers_are_dropped() {
    let text = "
        exception A and B
        fun check n = if n < 0 then raise A else n
        fun f n = check n handle A => 1 | B => 2
        fun g n = n < 1 handle _ => false
        fun sum n = n + 1 handle _ => 0
        fun h k = k () handle B => 0";
    expect![[r#"
        exception A
        exception B
        fun check n = if n < 0 then raise A else n
        fun f n = try x <= check n in x unless A => 1 end
        fun g n = n < 1
        fun sum n = try x <= n + 1 in x unless _ => 0 end
        fun h k = try x <= k () in x unless B => 0 end
    "#]]
    .assert_eq(&rewrite(text, Rewrite::Optimised));
}

#[test]
fn invented_names_capture_none_of_the_users() {
    let text =
        "datatype t = Ok | Err fun map h k = (List.map h k, Ok) fun report v e = map v e handle Div => ([], Err)";
    expect![[r#"
        fun map2 _ [] h k = k []
          | map2 f (x :: xs) h k = f x h (fn v => map2 f xs h (fn v2 => k (v :: v2)))

        datatype t = Ok | Err
        fun map h k h2 k2 = map2 h k h2 (fn v => k2 (v, Ok))

        fun report v e h k =
          let
            fun h2 Div = k ([], Err)
              | h2 e2 = h e2
          in
            map v e h2 k
          end
        datatype 'a result = Ok2 of 'a | Err2 of exn

        fun report2 (Ok2 v) = v
          | report2 (Err2 e) = raise e

        fun map2 _ [] = Ok2 []
          | map2 f (x :: xs) =
              case f x of
                Err2 e => Err2 e
              | Ok2 v => case map2 f xs of Err2 e => Err2 e | Ok2 v2 => Ok2 (v :: v2)

        datatype t = Ok | Err
        fun map h k = case map2 h k of Err2 e => Err2 e | Ok2 v => Ok2 (v, Ok)
        fun report v e = case map v e of Err2 Div => Ok2 ([], Err) | other => other
    "#]]
    .assert_eq(&(rewrite(text, Rewrite::Cps) + &rewrite(text, Rewrite::Sums)));
}
