//! The manual has a section for each diagnostic, and its examples are true.

use jumpscope_analysis::fixture::Fixture;
use jumpscope_analysis::{Code, Settings, Severity};

const MANUAL: &str = include_str!("../../../docs/diagnostics.md");

/// The errors and warnings of an example, and `code` whatever its default.
fn codes(language: &str, text: &str, code: Code) -> Vec<Code> {
    let name = match language {
        "block" => "main.esc",
        "python" => "main.py",
        "lambda" => "main.lam",
        other => panic!("no language is called {other}"),
    };
    let fixture = Fixture::new(name, text);
    let settings = Settings { severities: [(code, Some(Severity::Warning))].into(), ..Settings::default() };
    fixture.workspace.diagnostics(fixture.file, &settings).iter().map(|found| found.code).collect()
}

#[test]
fn each_code_has_a_section_with_a_bad_and_a_good_example() {
    let manual = MANUAL.replace('\r', "");
    for &code in Code::ALL {
        let (_, rest) = manual.split_once(&format!("\n## {code}\n")).unwrap_or_else(|| panic!("{code} has no section"));
        let section = rest.split("\n## ").next().unwrap();
        let examples: Vec<_> = section.split("```").skip(1).step_by(2).filter_map(|it| it.split_once('\n')).collect();
        assert!(examples.len() % 2 == 0 && examples.is_empty() == (code == Code::LimitExceeded), "{code}");
        for ((language, text), expected) in examples.into_iter().zip([vec![code], vec![]].into_iter().cycle()) {
            assert_eq!(codes(language, text, code), expected, "{text}");
        }
    }
}
