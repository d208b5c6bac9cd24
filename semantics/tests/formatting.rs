//! On generated programs, formatting keeps the comments and the meaning, and is done after one pass.

#[path = "../../analysis/tests/it/block_generator.rs"]
mod block_generator;

use fastrand::Rng;
use jumpscope_analysis::Edit;
use jumpscope_analysis::block::Variant;
use jumpscope_analysis::fixture::Fixture;
use jumpscope_semantics::lambda::{Features, generate};
use jumpscope_syntax::{Kind, Parse, block, lambda};
use rowan::{NodeOrToken, WalkEvent};

fn format(name: &str, text: &str) -> String {
    let Fixture { workspace, file, .. } = Fixture::new(name, text);
    let edits = workspace.format(file).unwrap_or_else(|error| panic!("{error:?} in {text}"));
    Edit::apply_all(&workspace.file(file).text, &edits)
}

/// The same tokens, with random white space and comments between them.
fn scrambled<K: Kind>(parse: &Parse<K>, comments: &[&str], random: &mut Rng) -> String {
    let (mut text, rarity) = (String::new(), random.usize(4..200));
    for token in parse.tokens().filter(|token| token.kind() != K::WHITESPACE) {
        text += token.text();
        text += if random.usize(..rarity) == 0 { random.choice(["\n", "\n\n\n  ", "\t"]).unwrap() } else { " " };
        while random.usize(..2 * rarity) == 0 {
            text += random.choice(comments).unwrap();
            text += random.choice(["", " ", "\n", "\n\n"]).unwrap();
        }
    }
    text
}

/// The tree with its comments and without its white space. A program's meaning depends on nothing else.
fn essence<K: Kind>(parse: &Parse<K>) -> Vec<String> {
    let events = parse.syntax().preorder_with_tokens().filter_map(|event| match event {
        WalkEvent::Enter(NodeOrToken::Token(token)) => (token.kind() != K::WHITESPACE).then(|| token.text().to_owned()),
        WalkEvent::Enter(NodeOrToken::Node(node)) => Some(format!("{:?}", node.kind())),
        WalkEvent::Leave(element) => element.into_node().map(|_| String::new()),
    });
    events.collect()
}

fn check_properties<K: Kind>(name: &str, parse: fn(&str) -> Parse<K>, comments: &[&str], programs: Vec<String>) {
    let mut random = Rng::with_seed(1977);
    for program in programs {
        let text = scrambled(&parse(&program), comments, &mut random);
        let formatted = format(name, &text);
        assert!(essence(&parse(&formatted)) == essence(&parse(&text)), "{text}\nbecame\n{formatted}");
        let again = format(name, &formatted);
        assert!(again == formatted, "{formatted}\nbecame\n{again}");
        assert!(!formatted.contains(" \n") && !formatted.contains("\n\n\n"), "{formatted}");
    }
}

#[test]
fn formatting_block_keeps_all_but_white_space_and_is_idempotent() {
    let programs = Variant::all().flat_map(|variant| (0..4).map(move |seed| block_generator::program(variant, seed)));
    check_properties("a.esc", block::parse, &["// c\n", "{ c }", "{ c\n d }"], programs.collect());
}

#[test]
fn formatting_lambda_keeps_all_but_white_space_and_is_idempotent() {
    // The prelude has the declarations and types that the generator does not write.
    let mut programs = vec![include_str!("../../analysis/src/lambda/prelude.lam").to_owned(); 3];
    programs.push(include_str!("../../tests/lambda/modules.lam").to_owned());
    programs.extend((0..60).map(|seed| generate(seed, Features::ALL)));
    check_properties("a.lam", lambda::parse, &["(* c *)", "(* c (* d *)\n e *)"], programs);
}
