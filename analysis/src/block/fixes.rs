//! Block's edits: the dialect in the header, and the removal of an unused escape.

use jumpscope_syntax::block::{self, ast};
use jumpscope_syntax::{AstNode, TextRange, TextSize};

use crate::block::{BlockProgram, Variant};
use crate::diagnostic::{Code, Diagnostic};
use crate::ide::fixes::{CodeAction, Context, Edit, Fixer};

pub(super) struct Block<'a>(pub(super) &'a Context<'a>);

impl Fixer for Block<'_> {
    fn fixes(&self, diagnostic: &Diagnostic) -> Vec<CodeAction> {
        match diagnostic.code {
            Code::IllegalEscape => {
                let program = BlockProgram::new(self.0.file, &self.0.source);
                let (now, least) = (program.variant(), program.least_variant());
                let needed = Variant {
                    dialect: now.dialect.max(least.dialect),
                    sealed_loops: now.sealed_loops && least.sealed_loops,
                };
                self.set_dialect(needed).map(CodeAction::preferred).into_iter().collect()
            }
            Code::UnusedEscape => self.remove_escape(diagnostic.range).into_iter().collect(),
            _ => Vec::new(),
        }
    }

    /// On the header, or on the first line of a program without one.
    fn refactorings(&self, range: TextRange) -> Vec<CodeAction> {
        let header = self.header().unwrap_or_else(|| self.0.text.line(self.first_token()));
        if header.intersect(range).is_none() {
            return Vec::new();
        }
        let program = BlockProgram::new(self.0.file, &self.0.source);
        let (now, least) = (program.variant(), program.least_variant());
        let least = Variant { sealed_loops: now.sealed_loops && least.sealed_loops, ..least };
        self.set_dialect(least).filter(|_| least != now || self.header().is_none()).into_iter().collect()
    }
}

impl Block<'_> {
    fn program(&self) -> Option<ast::Program> {
        ast::Program::cast(block::parse(&self.0.source.text).syntax())
    }

    fn header(&self) -> Option<TextRange> {
        Some(self.program()?.dialect()?.syntax().text_range())
    }

    fn first_token(&self) -> TextSize {
        self.program().and_then(|it| it.syntax().first_child()).map_or(0.into(), |node| node.text_range().start())
    }

    fn set_dialect(&self, variant: Variant) -> Option<CodeAction> {
        let edits = match self.program()?.dialect() {
            None => vec![Edit::insert(self.first_token(), format!("dialect {variant};{}", self.0.text.newline()))],
            Some(header) => {
                let mut edits = vec![Edit::replace(header.name()?.text_range(), variant.dialect.name())];
                if let Some(sealed) = header.sealed_loops().filter(|_| !variant.sealed_loops) {
                    let tokens = header.syntax().children_with_tokens().filter_map(|it| it.into_token());
                    let is_extra = |token: &rowan::SyntaxToken<_>| {
                        *token == sealed
                            || token.text() == ","
                            || (token.text() == " " && token.next_token().as_ref() == Some(&sealed))
                    };
                    edits.extend(tokens.filter(is_extra).map(|token| Edit::delete(token.text_range())));
                }
                edits
            }
        };
        Some(CodeAction::new(format!("Set the dialect to `{variant}`"), edits))
    }

    /// Leaves what the block holds, unless that still names the escape where it is never reached.
    fn remove_escape(&self, name: TextRange) -> Option<CodeAction> {
        let text = &self.0.text;
        let block = self
            .program()?
            .syntax()
            .token_at_offset(name.start())
            .right_biased()?
            .parent_ancestors()
            .find_map(ast::Block::cast)?;
        let (declaration, body) = (block.declaration()?.syntax().text_range(), block.body()?.syntax().clone());
        if body.descendants().filter_map(ast::Name::cast).any(|used| used.syntax().text() == text[name]) {
            return None;
        }
        let whole = block.syntax().text_range();
        let comments = self.0.engine.program.comments(self.0.file);
        let comments = comments.iter().filter(|&&it| whole.contains_range(it) && !declaration.contains_range(it));
        let (body, outer) = (body.text_range(), text.indentation(whole.start()));
        let kept =
            comments.filter(|&&it| !body.contains_range(it)).map(|&it| [&text[it], text.newline(), outer].concat());
        let inner = if text.starts_line(body.start()) { text.indentation(body.start()) } else { outer };
        let replacement = kept.collect::<String>() + &text.reindented(body, inner, outer, |_| false);
        Some(CodeAction::new(format!("Remove the escape `{}`", &text[name]), [Edit::replace(whole, replacement)]))
    }
}
