//! Diagnostics in LSP's terms.

use jumpscope_analysis::{self as analysis, Code, Severity};
use tower_lsp::lsp_types::{
    Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag, NumberOrString,
};

use crate::lsp::view::View;

pub(in crate::lsp) fn convert(view: &View, diagnostic: &analysis::Diagnostic) -> Diagnostic {
    let abilities = view.session.abilities;
    let related = diagnostic.related.iter().map(|related| DiagnosticRelatedInformation {
        location: view.location(related.span),
        message: related.message.clone(),
    });
    let is_unnecessary = matches!(diagnostic.code, Code::UnreachableCode | Code::UnusedEscape | Code::DeadHandler);
    Diagnostic {
        range: view.range(diagnostic.range),
        severity: Some(match diagnostic.severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
            Severity::Hint => DiagnosticSeverity::HINT,
        }),
        code: Some(NumberOrString::String(diagnostic.code.to_string())),
        source: Some("jumpscope".to_owned()),
        message: diagnostic.message.clone(),
        related_information: (abilities.related_information && related.len() > 0).then(|| related.collect()),
        tags: (abilities.diagnostic_tags && is_unnecessary).then(|| vec![DiagnosticTag::UNNECESSARY]),
        ..Diagnostic::default()
    }
}
