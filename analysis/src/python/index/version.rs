//! Tests on `sys.version_info`.

use std::cmp::Ordering;

use ruff_python_ast::{self as ast, CmpOp};

/// The version that is taken when no interpreter was found.
const USUAL: (u8, u8) = (3, 11);

/// The version that answers are for, and the oldest one for which warnings must hold too.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Versions {
    pub(crate) current: (u8, u8),
    oldest: Option<(u8, u8)>,
}

impl Versions {
    pub(crate) fn new(current: Option<(u8, u8)>, oldest: Option<(u8, u8)>) -> Versions {
        Versions { current: current.unwrap_or(USUAL.max(oldest.unwrap_or(USUAL))), oldest }
    }

    /// How a comparison of the version comes out, and whether it does so on every version that is allowed.
    pub(super) fn decide(self, test: &ast::ExprCompare) -> Option<(bool, bool)> {
        let holds = compare(test, self.current)?;
        let (major, minor) = self.oldest.unwrap_or(self.current);
        let newest = if self.oldest.is_some() { self.current.1.saturating_add(20) } else { minor };
        Some((holds, (minor..=newest).all(|minor| compare(test, (major, minor)) == Some(holds))))
    }
}

fn compare(test: &ast::ExprCompare, (major, minor): (u8, u8)) -> Option<bool> {
    let ([operator], [right]) = (&*test.ops, &*test.comparators) else { return None };
    let is_version = |expr: &ast::Expr| match expr {
        ast::Expr::Attribute(it) => {
            it.attr.as_str() == "version_info" && it.value.as_name_expr().is_some_and(|name| name.id.ends_with("sys"))
        }
        _ => false,
    };
    // The parts that the left side has, and whether more follow that are not known.
    let (known, has_more) = match &*test.left {
        whole if is_version(whole) => (vec![major, minor], true),
        ast::Expr::Attribute(it) if is_version(&it.value) && it.attr.as_str() == "major" => (vec![major], false),
        ast::Expr::Attribute(it) if is_version(&it.value) && it.attr.as_str() == "minor" => (vec![minor], false),
        ast::Expr::Subscript(it) if is_version(&it.value) => match &*it.slice {
            ast::Expr::Slice(slice) if slice.lower.as_deref().is_none_or(|it| number(it) == Some(0)) => {
                let length = usize::from(number(slice.upper.as_deref()?)?);
                ([major, minor].into_iter().take(length).collect(), length > 2)
            }
            index => (vec![*[major, minor].get(usize::from(number(index)?))?], false),
        },
        _ => return None,
    };
    let wanted: Vec<u8> = match right {
        ast::Expr::Tuple(parts) => parts.elts.iter().map(number).collect::<Option<_>>()?,
        other => vec![number(other)?],
    };
    let order = match known.iter().zip(&wanted).map(|(one, other)| one.cmp(other)).find(|it| it.is_ne()) {
        Some(order) => order,
        None if has_more && wanted.iter().skip(known.len()).any(|part| *part != 0) => return None,
        None if has_more => Ordering::Greater,
        None => known.len().cmp(&wanted.len()),
    };
    match operator {
        CmpOp::Eq => Some(order.is_eq()),
        CmpOp::NotEq => Some(order.is_ne()),
        CmpOp::Lt => Some(order.is_lt()),
        CmpOp::LtE => Some(order.is_le()),
        CmpOp::Gt => Some(order.is_gt()),
        CmpOp::GtE => Some(order.is_ge()),
        _ => None,
    }
}

fn number(expr: &ast::Expr) -> Option<u8> {
    expr.as_number_literal_expr()?.value.as_int()?.as_u8()
}
