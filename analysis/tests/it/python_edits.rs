//! After any edits, Python's answers are those of a fresh start.

use jumpscope_analysis::fixture::Fixture;
use jumpscope_analysis::{ClassifyOptions, Language, Settings};

const FIXTURES: [&str; 4] = [
    include_str!("../fixtures/python/callbacks.py"),
    include_str!("../fixtures/python/classes.py"),
    include_str!("../fixtures/python/flags.py"),
    include_str!("../fixtures/python/managers.py"),
];

/// Swaps one word for another of the text, or repeats or drops an indented line.
fn edit(random: &mut fastrand::Rng, text: &str) -> String {
    let mut lines: Vec<String> = text.lines().map(String::from).collect();
    let inner: Vec<usize> = (0..lines.len()).filter(|&at| lines[at].starts_with("    ")).collect();
    let at = inner[random.usize(..inner.len())];
    let swaps = [("A", "B"), ("B", "A"), ("bad_a", "calm"), ("calm", "bad_b"), ("True", "False"), ("raise", "return")];
    let fitting: Vec<_> = swaps.iter().filter(|(old, _)| lines[at].contains(old)).collect();
    match (random.choice(fitting), random.u8(..4)) {
        (Some((old, new)), 1..) => lines[at] = lines[at].replacen(old, new, 1),
        (_, 0) => lines[at] = lines[at].replace(lines[at].trim_start(), "pass"),
        _ => {
            let added = lines[at].replace(lines[at].trim_start(), "if __debug__: raise B");
            lines.insert(at, added);
        }
    }
    lines.join("\n") + "\n"
}

/// Adds, renames or rebinds something at the top level, or takes such a line away again.
fn edit_top_level(random: &mut fastrand::Rng, text: &str) -> String {
    const ADDED: [&str; 7] = [
        "import json",
        "LIMIT = 3",
        "A = B",
        "calm = bad_a",
        "def calm(*arguments): raise B",
        "class B(A): ...",
        "class Later(A): ...",
    ];
    let mut lines: Vec<&str> = text.lines().collect();
    let starts_item = |at: &usize| {
        ["def ", "class "].iter().any(|it| lines[*at].starts_with(it)) && (*at == 0 || !lines[at - 1].starts_with('@'))
    };
    let at = random.choice((0..lines.len()).filter(starts_item).collect::<Vec<_>>()).unwrap();
    match lines.iter().position(|line| ADDED.contains(line)) {
        Some(added) if random.bool() => _ = lines.remove(added),
        _ => lines.insert(at, ADDED[random.usize(..ADDED.len())]),
    }
    lines.join("\n") + "\n"
}

fn answers(fixture: &Fixture) -> Vec<String> {
    let constructs = fixture.workspace.classify(fixture.file, ClassifyOptions::default()).constructs;
    let mut answers = vec![fixture.diagnostics(&Settings { hints: true, ..Settings::default() })];
    for construct in constructs {
        answers.push(format!("{:?} {} {}", construct.range, construct.verdict, construct.completes));
        for escape in construct.escapes {
            let spans = [escape.origin].into_iter().chain(escape.via.iter().map(|it| it.span)).chain(escape.lands);
            answers.push(format!("{} {:?}", escape.name, spans.map(|it| fixture.position(it)).collect::<Vec<_>>()));
        }
    }
    answers
}

#[test]
fn edits_give_what_a_fresh_start_gives() {
    for (seed, original) in (0..).zip(FIXTURES.iter().cycle().take(8)) {
        let (mut random, mut text) = (fastrand::Rng::with_seed(seed), original.to_string());
        let mut edited = Fixture::new("main.py", &text);
        answers(&edited);
        for _ in 0..12 {
            text = if random.bool() { edit(&mut random, &text) } else { edit_top_level(&mut random, &text) };
            edited.workspace.set_file("/project/main.py", Language::Python, text.as_str().into());
            assert_eq!(answers(&edited), answers(&Fixture::new("main.py", &text)), "seed {seed}:\n{text}");
        }
    }
}
