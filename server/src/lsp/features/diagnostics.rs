//! Diagnostics in LSP's terms.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::LazyLock;

use jumpscope_analysis::{self as analysis, Code, Severity};
use tower_lsp::lsp_types::*;

use crate::lsp::view::View;
use crate::manual;

/// The answer to a pull. Its id is a hash of the items, so the server need not remember what it sent.
pub(in crate::lsp) fn report(items: Vec<Diagnostic>, previous: Option<&str>) -> DocumentDiagnosticReportResult {
    let mut hasher = DefaultHasher::new();
    serde_json::to_string(&items).unwrap_or_default().hash(&mut hasher);
    let result_id = format!("{:x}", hasher.finish());
    let report: DocumentDiagnosticReport = if previous == Some(&result_id) {
        let unchanged_document_diagnostic_report = UnchangedDocumentDiagnosticReport { result_id };
        RelatedUnchangedDocumentDiagnosticReport { related_documents: None, unchanged_document_diagnostic_report }
            .into()
    } else {
        let full_document_diagnostic_report = FullDocumentDiagnosticReport { result_id: Some(result_id), items };
        RelatedFullDocumentDiagnosticReport { related_documents: None, full_document_diagnostic_report }.into()
    };
    report.into()
}

fn manual_link(code: Code) -> Option<CodeDescription> {
    static PAGES: LazyLock<HashMap<Code, Url>> = LazyLock::new(|| {
        Code::ALL.iter().filter_map(|&code| Some((code, Url::from_file_path(manual::page(code)?).ok()?))).collect()
    });
    PAGES.get(&code).map(|href| CodeDescription { href: href.clone() })
}

pub(in crate::lsp) fn convert(view: &View, diagnostic: &analysis::Diagnostic) -> Diagnostic {
    let (abilities, mut diagnostic) = (view.session.abilities, diagnostic.clone());
    diagnostic.shorten();
    let related = diagnostic.related.iter().map(|related| DiagnosticRelatedInformation {
        location: view.location(related.span),
        message: related.message.clone(),
    });
    let is_unnecessary =
        matches!(diagnostic.code, Code::UnreachableCode | Code::UnusedEscape | Code::DeadHandler | Code::RedundantRule);
    Diagnostic {
        range: view.range(diagnostic.range),
        severity: Some(match diagnostic.severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
            Severity::Hint => DiagnosticSeverity::HINT,
        }),
        code: Some(NumberOrString::String(diagnostic.code.to_string())),
        code_description: abilities.code_description.then(|| manual_link(diagnostic.code)).flatten(),
        source: Some("jumpscope".to_owned()),
        message: diagnostic.message.clone(),
        related_information: (abilities.related_information && related.len() > 0).then(|| related.collect()),
        tags: (abilities.diagnostic_tags && is_unnecessary).then(|| vec![DiagnosticTag::UNNECESSARY]),
        data: view.cell_uri(view.file, diagnostic.range.start()).map(|uri| uri.as_str().into()),
    }
}
