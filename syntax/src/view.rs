//! Macros that declare typed views of a tree. Both expect the language's `SyntaxKind` and `SyntaxNode` in scope.

/// Declares one view for each node kind named, with accessors of four shapes:
///
/// ```text
/// views! {
///     Binary { left: child(Expr), right: nth(Expr, 1), operands: children(Expr), plus: token(Plus) }
/// }
/// ```
macro_rules! views {
    ($($(#[$doc:meta])* $view:ident { $($method:ident: $shape:ident $arguments:tt),* $(,)? })*) => {$(
        $(#[$doc])*
        #[derive(Debug, Clone, PartialEq, Eq, Hash)]
        pub struct $view(SyntaxNode);

        impl rowan::ast::AstNode for $view {
            type Language = SyntaxKind;

            fn can_cast(kind: SyntaxKind) -> bool {
                kind == SyntaxKind::$view
            }

            fn cast(node: SyntaxNode) -> Option<Self> {
                (node.kind() == SyntaxKind::$view).then(|| Self(node))
            }

            fn syntax(&self) -> &SyntaxNode {
                &self.0
            }
        }

        impl $view { $($crate::view::views!(@accessor $method $shape $arguments);)* }
    )*};
    (@accessor $method:ident child($child:ty)) => {
        pub fn $method(&self) -> Option<$child> {
            rowan::ast::support::child(&self.0)
        }
    };
    (@accessor $method:ident nth($child:ty, $index:literal)) => {
        pub fn $method(&self) -> Option<$child> {
            rowan::ast::support::children(&self.0).nth($index)
        }
    };
    (@accessor $method:ident children($child:ty)) => {
        pub fn $method(&self) -> rowan::ast::AstChildren<$child> {
            rowan::ast::support::children(&self.0)
        }
    };
    (@accessor $method:ident token($kind:ident)) => {
        pub fn $method(&self) -> Option<rowan::SyntaxToken<SyntaxKind>> {
            rowan::ast::support::token(&self.0, SyntaxKind::$kind)
        }
    };
}
pub(crate) use views;

/// Declares enums of views, such as `Expr { Literal, Binary }`. Each variant holds the view of its name.
macro_rules! view_enums {
    ($($(#[$doc:meta])* $enum:ident { $($view:ident),* $(,)? })*) => {$(
        $(#[$doc])*
        #[derive(Debug, Clone, PartialEq, Eq, Hash)]
        pub enum $enum { $($view($view),)* }

        impl rowan::ast::AstNode for $enum {
            type Language = SyntaxKind;

            fn can_cast(kind: SyntaxKind) -> bool {
                matches!(kind, $(SyntaxKind::$view)|*)
            }

            fn cast(node: SyntaxNode) -> Option<Self> {
                match node.kind() {
                    $(SyntaxKind::$view => rowan::ast::AstNode::cast(node).map(Self::$view),)*
                    _ => None,
                }
            }

            fn syntax(&self) -> &SyntaxNode {
                match self { $(Self::$view(view) => rowan::ast::AstNode::syntax(view),)* }
            }
        }
    )*};
}
pub(crate) use view_enums;
