//! Builds the nodes that take more than a constructor.

use msta::Span;

use super::tree::*;

impl<'a> ExprKind<'a> {
    pub fn at(self, span: Span) -> Expr<'a> {
        Node { span, kind: self }
    }
}

impl<'a> PatternKind<'a> {
    pub fn at(self, span: Span) -> Pattern<'a> {
        Node { span, kind: self }
    }
}

impl<'a> Expr<'a> {
    /// Applies one more step. `span` covers both this expression and the step.
    pub fn then(self, step: Step<'a>, span: Span) -> Self {
        let (first, mut steps) = match self.kind {
            ExprKind::Chain(first, steps) => (first, steps),
            _ => (Box::new(self), Vec::new()),
        };
        steps.push(Node { span, kind: step });
        ExprKind::Chain(first, steps).at(span)
    }

    /// Adds an operand, so that `a or b or c` is one node with three.
    pub fn join(self, operator: BoolOperator, operand: Self, span: Span) -> Self {
        let mut operands = match self.kind {
            ExprKind::BoolOp(before, operands) if before == operator => operands,
            _ => vec![self],
        };
        operands.push(operand);
        ExprKind::BoolOp(operator, operands).at(span)
    }

    /// Whether this is `*a` or `a := b`, which a tuple can hold but a `with` cannot.
    pub fn is_starred_or_named(&self) -> bool {
        matches!(self.kind, ExprKind::Starred(_) | ExprKind::NamedExpr(..))
    }
}

impl<'a> From<Expr<'a>> for WithItem<'a> {
    fn from(context: Expr<'a>) -> Self {
        WithItem { context, target: None }
    }
}

/// The grammar reads `with (a, b):` as one tuple, but Python means two items by it.
pub fn split_lone_tuple(mut items: Vec<WithItem>) -> Vec<WithItem> {
    if let [WithItem { context, target: None }] = &mut items[..]
        && let ExprKind::Tuple(elements) = &mut context.kind
        && !elements.is_empty()
        && !elements.iter().any(Expr::is_starred_or_named)
    {
        return elements.drain(..).map(WithItem::from).collect();
    }
    items
}

/// `a[*b]` has a tuple for its index, though it has no comma.
pub fn index(index: Expr) -> Expr {
    match index {
        Node { span, kind: ExprKind::Starred(_) } => ExprKind::Tuple(vec![index]).at(span),
        _ => index,
    }
}

/// The variable that a name in a pattern binds.
pub fn capture(name: &str) -> Option<&str> {
    (name != "_").then_some(name)
}
