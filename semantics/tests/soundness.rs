//! Whatever leaves a construct in a run of a lambda program was predicted by the analysis.

use jumpscope_analysis::fixture::Fixture;
use jumpscope_analysis::lambda::{Compiled, ConId, ExprKind, SymbolKind, compile};
use jumpscope_analysis::{ClassifyOptions, Code, Construct, ConstructKind, EscapeKind, Settings};
use jumpscope_semantics::lambda::{Exit, Features, Watched, generate, observe};

const STEPS: u64 = 50_000;

/// How many raises and throws were seen that the analysis had to name, with no parameter to stand for them.
#[derive(Debug, Default)]
struct Seen {
    raises: usize,
    throws: usize,
}

/// `None` for what nobody wrote, such as the pair of an infix operator.
fn construct_of<'c>(program: &Compiled, constructs: &'c [Construct], watched: Watched) -> Option<&'c Construct> {
    use ConstructKind::*;
    let tree = &program.tree;
    match watched {
        Watched::Function(id) => {
            let around = |it: &&Construct| tree[id].origin.is_some_and(|range| it.range.contains_range(range));
            Some(constructs.iter().filter(|it| matches!(it.kind, Function | Lambda)).rfind(around).unwrap())
        }
        Watched::Expression(id) if matches!(tree[id].kind, ExprKind::Tuple(_)) && is_operands(program, watched) => None,
        Watched::Expression(id) => constructs.iter().find(|it| {
            Some(it.range) == tree[id].origin && !matches!(it.kind, Program | Function | Lambda | Handler | Declaration)
        }),
    }
}

fn is_operands(program: &Compiled, watched: Watched) -> bool {
    program.tree.exprs.iter().any(|expr| {
        matches!(expr.kind, ExprKind::Apply(_, pair) if Watched::Expression(pair) == watched && program.tree[pair].origin == expr.origin)
    })
}

fn check(text: &str, seen: &mut Seen) {
    let (program, fixture) = (compile(text), Fixture::new("main.lam", text));
    assert_eq!(program.diagnostics, [], "{text}");
    let constructs =
        fixture.workspace.classify(fixture.file, ClassifyOptions { kind: None, landings: false }).constructs;
    let errors = fixture.workspace.diagnostics(fixture.file, &Settings::default());
    assert!(errors.iter().all(|it| it.code != Code::LimitExceeded), "{text}");
    let (tree, observed) = (&program.tree, observe(&program, STEPS));
    let is_parameter = |name: &str| {
        let mut named = program.symbols.iter().filter(|symbol| symbol.origin.is_some() && symbol.name == name);
        named.any(|symbol| symbol.kind != SymbolKind::Continuation)
    };
    for &(watched, exit) in &observed {
        let Some(construct) = construct_of(&program, &constructs, watched) else { continue };
        let has =
            |kind, name: &dyn Fn(&str) -> bool| construct.escapes.iter().any(|it| it.kind == kind && name(&it.name));
        let is_predicted = match exit {
            Exit::Completes => construct.completes,
            _ if has(EscapeKind::Parameter, &|_| true) => true,
            // What a functor's references hold is not known in its text.
            _ if !tree.functors.is_empty() && has(EscapeKind::Unknown, &|_| true) => true,
            Exit::Raise(ConId::OVERFLOW) => true,
            Exit::Raise(exception) => {
                seen.raises += 1;
                has(EscapeKind::Raise, &|name| name == tree[exception].name)
            }
            Exit::Throw(_) if has(EscapeKind::Throw, &is_parameter) => true,
            Exit::Throw(continuation) => {
                seen.throws += 1;
                has(EscapeKind::Throw, &|name| name == tree[continuation].name)
            }
        };
        assert!(is_predicted, "{exit:?} from `{}`, but {construct:?}, in\n{text}", &text[construct.range]);
    }
    let idle = program.idle_handlers();
    for expr in &tree.exprs {
        let (ExprKind::Handle(_, rules)
        | ExprKind::Try { handlers: rules, .. }
        | ExprKind::Let { handlers: rules, .. }) = &expr.kind
        else {
            continue;
        };
        for rule in rules.iter().filter(|rule| idle.contains(&rule.pattern)) {
            let has_run = observed.iter().any(|&(watched, _)| watched == Watched::Expression(rule.body));
            assert!(!has_run, "the handler at {:?} is called idle in\n{text}", tree[rule.pattern].origin);
        }
    }
}

fn on_a_large_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(64 << 20).spawn(test).unwrap().join().unwrap();
}

/// `JUMPSCOPE_SEEDS` asks for more programs.
fn seeds() -> u64 {
    std::env::var("JUMPSCOPE_SEEDS").map_or(100, |count| count.parse().unwrap())
}

#[test]
fn generated_programs_do_only_what_was_predicted() {
    on_a_large_stack(|| {
        let mut seen = Seen::default();
        (0..seeds()).for_each(|seed| check(&generate(seed, Features::ALL), &mut seen));
        println!("{seen:?}");
        assert!(seen.raises > 100 && seen.throws > 20, "{seen:?}");
    });
}

#[test]
fn written_programs_do_only_what_was_predicted() {
    on_a_large_stack(|| {
        let (root, mut seen) = (std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join(".."), Seen::default());
        for folder in ["analysis/tests/lambda", "tests/lambda", "examples/lambda"] {
            for path in std::fs::read_dir(root.join(folder)).unwrap().map(|entry| entry.unwrap().path()) {
                if path.extension().is_some_and(|extension| extension == "lam") {
                    check(&std::fs::read_to_string(path).unwrap(), &mut seen);
                }
            }
        }
        assert!(seen.raises > 100 && seen.throws > 20, "{seen:?}");
    });
}

/// The closures at the start are too many to tell apart, so those of each function are pooled.
#[test]
fn pooled_programs_do_only_what_was_predicted() {
    on_a_large_stack(|| {
        let line = |n| format!("fun twice{n} g = twice{0} (fn () => g ()) + twice{0} (fn () => g () + 1)\n", n - 1);
        let start = format!("fun twice0 g = g () + 0\n{}", (1..30).map(line).collect::<String>());
        let mut seen = Seen::default();
        (0..seeds() / 50).for_each(|seed| check(&(start.clone() + &generate(seed, Features::ALL)), &mut seen));
        assert!(seen.raises > 0, "{seen:?}");
    });
}
