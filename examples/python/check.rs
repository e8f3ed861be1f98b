//! The rules of Python's syntax that are checked in actions.
//!
//! The grammar reads a target as any expression, and arguments and parameters in any order. That
//! spares it lookahead, and lets an error say which rule was broken.

use super::tree::*;

/// Checks what is assigned to by `=`, `for` or `as`.
pub fn target(target: &Expr) -> Result<(), String> {
    match &target.kind {
        ExprKind::Tuple(items) | ExprKind::List(items) => items.iter().try_for_each(self::target),
        ExprKind::Group(inner) | ExprKind::Starred(inner) => self::target(inner),
        _ if is_place(target) => Ok(()),
        _ => Err(format!("cannot assign to {}", describe(target))),
    }
}

/// Checks what follows `del`.
pub fn deleted(target: &Expr) -> Result<(), String> {
    match &target.kind {
        ExprKind::Tuple(items) | ExprKind::List(items) => items.iter().try_for_each(deleted),
        ExprKind::Group(inner) => deleted(inner),
        _ if is_place(target) => Ok(()),
        _ => Err(format!("cannot delete {}", describe(target))),
    }
}

/// Checks what stands before an annotation, or before an operator such as `+=`.
pub fn single_target(target: &Expr) -> Result<(), String> {
    match &target.kind {
        ExprKind::Group(inner) => single_target(inner),
        _ if is_place(target) => Ok(()),
        _ => Err(format!(
            "{} cannot be the target of an augmented or annotated assignment",
            describe(target)
        )),
    }
}

/// An expression that was left out has been reported already, so it counts as one.
fn is_place(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Name(_) | ExprKind::Invalid)
        || matches!(last_step(expr), Some(Step::Attribute(_) | Step::Subscript(_)))
}

fn last_step<'e, 'a>(expr: &'e Expr<'a>) -> Option<&'e Step<'a>> {
    let ExprKind::Chain(_, steps) = &expr.kind else { return None };
    steps.last().map(|step| &step.kind)
}

fn describe(expr: &Expr) -> &'static str {
    use ExprKind::*;
    match expr.kind {
        Chain(..) if matches!(last_step(expr), Some(Step::Call(_))) => "a function call",
        Chain(..) | UnaryOp(..) | BoolOp(..) => "the result of an operator",
        Compare(..) => "a comparison",
        Constant(_) | JoinedStr(_) => "a literal",
        Tuple(_) => "a tuple",
        List(_) => "a list",
        Set(_) => "a set",
        Dict(_) => "a dictionary",
        GeneratorExp(..) | ListComp(..) | SetComp(..) | DictComp(..) => "a comprehension",
        IfExp { .. } => "a conditional expression",
        Lambda(..) => "a lambda",
        Starred(_) => "a starred expression",
        _ => "this expression",
    }
}

pub fn arguments(arguments: &[Argument]) -> Result<(), &'static str> {
    let (mut after_keyword, mut after_double_star) = (false, false);
    for argument in arguments {
        match argument {
            Argument::Keyword(Node { kind: Keyword(Some(_), _), .. }) => after_keyword = true,
            Argument::Keyword(_) => after_double_star = true,
            Argument::Positional(_) if after_double_star => {
                return Err("a positional argument follows a `**` argument");
            }
            Argument::Positional(Node { kind: ExprKind::Starred(_), .. }) => {}
            Argument::Positional(_) if after_keyword => {
                return Err("a positional argument follows a keyword argument");
            }
            Argument::Positional(_) => {}
        }
    }
    Ok(())
}

pub fn parameters(parameters: &[Parameter]) -> Result<(), String> {
    use Parameter::*;
    let (mut after_default, mut after_slash, mut after_star) = (false, false, false);
    for (index, parameter) in parameters.iter().enumerate() {
        let next = parameters.get(index + 1);
        match parameter {
            Plain(arg, None) if after_default && !after_star => {
                let name = arg.kind.name;
                return Err(format!("`{name}` has no default, but follows a parameter with one"));
            }
            Plain(_, default) => after_default |= default.is_some(),
            Slash if index == 0 => return Err("`/` must follow a parameter".into()),
            Slash if after_slash => return Err("`/` may appear only once".into()),
            Slash if after_star => return Err("`/` must come before `*`".into()),
            Slash => after_slash = true,
            Star(_) if after_star => return Err("`*` may appear only once".into()),
            Star(None) if !matches!(next, Some(Plain(..))) => {
                return Err("a named parameter must follow a bare `*`".into());
            }
            Star(_) => after_star = true,
            DoubleStar(_) if next.is_some() => return Err("a `**` parameter must be last".into()),
            DoubleStar(_) => {}
        }
    }
    Ok(())
}

/// Checks the arguments of a class pattern, each of which may have a keyword.
pub fn class_patterns(arguments: &[(Option<&str>, Pattern)]) -> Result<(), &'static str> {
    if !arguments.is_sorted_by_key(|(keyword, _)| keyword.is_some()) {
        return Err("a positional pattern follows a keyword pattern");
    }
    Ok(())
}

/// Checks the name after `as` or `**` in a pattern.
pub fn bound(name: &str) -> Result<(), &'static str> {
    if name == "_" { Err("cannot bind to `_`") } else { Ok(()) }
}

/// Checks the two numbers of a pattern such as `1 + 2j`.
pub fn complex(real: &str, imaginary: &str) -> Result<(), &'static str> {
    if real.ends_with(['j', 'J']) || !imaginary.ends_with(['j', 'J']) {
        return Err("a sum in a pattern must be a real and an imaginary number, as in `1 + 2j`");
    }
    Ok(())
}
