//! Visits the nodes of bodies.

use crate::ir::*;
use std::rc::Rc;

/// Any part of a body.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub enum Node<'a> {
    Expression(&'a Expression),
    Statement(&'a Statement),
    Pattern(&'a Pattern),
    Predicate(&'a Predicate),
}

macro_rules! nodes_from {
    ($($case:ident),*) => {$(
        impl<'a> From<&'a $case> for Node<'a> {
            fn from(node: &'a $case) -> Self {
                Self::$case(node)
            }
        }
        impl<'a> From<&'a Rc<$case>> for Node<'a> {
            fn from(node: &'a Rc<$case>) -> Self {
                Self::$case(node)
            }
        }
    )*};
}
nodes_from!(Expression, Statement, Pattern, Predicate);

/// Iterates over nodes, each before its parts, in the order of evaluation.
#[derive(Debug, Clone)]
pub struct Walk<'a> {
    pending: Vec<Node<'a>>,
    /// The node that was returned last, whose parts come next.
    latest: Option<Node<'a>>,
    enters_literals: bool,
}

/// A node and all that is in it.
pub fn walk<'a>(node: impl Into<Node<'a>>) -> Walk<'a> {
    Walk::over(vec![node.into()])
}

/// All that is in a block.
pub fn walk_block(block: &[Rc<Statement>]) -> Walk<'_> {
    Walk::over(block.iter().map(Node::from).collect())
}

/// All code that a target emits: that of the reachable constants, functions and scopes.
pub fn walk_reachable(program: &Program) -> Walk<'_> {
    let mut roots = Children(Vec::new());
    roots.all(program.constants.iter().filter(|it| it.header.reachable).map(|it| &it.value));
    roots.all(program.functions.iter().filter(|it| it.header.reachable).flat_map(|it| &it.callable.body));
    roots.all(program.scopes.iter().filter(|it| it.header.reachable).flat_map(|it| &it.body));
    Walk::over(roots.0)
}

impl<'a> Walk<'a> {
    fn over(mut pending: Vec<Node<'a>>) -> Self {
        pending.reverse();
        Self { pending, latest: None, enters_literals: true }
    }

    /// Leaves out the bodies of function literals, which do not run where they stand.
    pub fn outside_literals(self) -> Self {
        Self { enters_literals: false, ..self }
    }

    /// Leaves out the parts of the node that was returned last.
    pub fn skip_children(&mut self) {
        self.latest = None;
    }

    pub fn expressions(self) -> impl Iterator<Item = &'a Expression> {
        self.filter_map(|node| if let Node::Expression(expression) = node { Some(expression) } else { None })
    }

    pub fn statements(self) -> impl Iterator<Item = &'a Statement> {
        self.filter_map(|node| if let Node::Statement(statement) = node { Some(statement) } else { None })
    }
}

impl<'a> Iterator for Walk<'a> {
    type Item = Node<'a>;

    fn next(&mut self) -> Option<Node<'a>> {
        match self.latest {
            None => {}
            Some(Node::Expression(Expression { kind: ExpressionKind::Literal(_), .. }))
                if !self.enters_literals => {}
            Some(node) => {
                let start = self.pending.len();
                let mut children = Children(std::mem::take(&mut self.pending));
                children.of(node);
                self.pending = children.0;
                self.pending[start..].reverse();
            }
        }
        self.latest = self.pending.pop();
        self.latest
    }
}

struct Children<'a>(Vec<Node<'a>>);

impl<'a> Children<'a> {
    fn all<T: Into<Node<'a>>>(&mut self, nodes: impl IntoIterator<Item = T>) -> &mut Self {
        self.0.extend(nodes.into_iter().map(Into::into));
        self
    }

    fn of(&mut self, node: Node<'a>) -> &mut Self {
        match node {
            Node::Expression(expression) => self.of_expression(&expression.kind),
            Node::Statement(statement) => self.of_statement(&statement.kind),
            Node::Pattern(pattern) => match &pattern.test {
                PatternTest::Any => self,
                PatternTest::Equals(value) => self.all([value]),
                PatternTest::Fields(fields) => self.all(fields.iter().map(|(_, pattern)| pattern)),
            },
            Node::Predicate(predicate) => match predicate {
                Predicate::Compare { operand, .. } => self.all([operand]),
                Predicate::In { operands, .. } => self.all(operands),
                Predicate::Between { low, high, .. } => self.all([low, high]),
                Predicate::IsNull(_) | Predicate::IsNotNull(_) => self,
                Predicate::And(parts) | Predicate::Or(parts) => self.all(parts),
                Predicate::Not(part) => self.all([part]),
            },
        }
    }

    fn of_expression(&mut self, kind: &'a ExpressionKind) -> &mut Self {
        use ExpressionKind::*;
        match kind {
            Null | Bool(_) | Int(_) | Float(_) | String(_) | Variant(..) => self,
            Local(_) | Constant(_) | Function(_) | Relation(_) => self,
            List(items) | BuiltIn { arguments: items, .. } => self.all(items),
            Map(entries) => self.all(entries.iter().flat_map(|(key, value)| [key, value])),
            Product(fields) => self.all(fields.iter().map(|(_, value)| value)),
            Literal(callable) => self.all(&callable.body),
            Field { target: operand, .. } | Unary { operand, .. } => self.all([operand]),
            Length(operand) | Cast(operand) | Inject(operand) | Widen(operand) | ToList(operand) => {
                self.all([operand])
            }
            Binary { left, right, .. } | Range { start: left, end: right } => self.all([left, right]),
            Call { receiver, arguments, .. } => self.all(receiver).all(arguments),
            CallValue { callee: first, arguments } | ScopeCall { relation: first, arguments, .. } => {
                self.all([first]).all(arguments)
            }
            Stage { relation, stage } => self.all([relation]).of_stage(stage),
        }
    }

    fn of_stage(&mut self, stage: &'a Stage) -> &mut Self {
        match stage {
            Stage::Where(predicate) => self.all([predicate]),
            Stage::OrderBy(_) | Stage::ThenBy(_) => self,
            Stage::Skip(count) | Stage::Take(count) => self.all([count]),
        }
    }

    fn of_statement(&mut self, kind: &'a StatementKind) -> &mut Self {
        use StatementKind::*;
        match kind {
            Expression(value) | Fail(value) | Let { value, .. } | Assign { value, .. } => self.all([value]),
            Assert { condition, .. } => self.all([condition]),
            Return(value) => self.all(value),
            If { condition, then, otherwise } => self.all([condition]).all(then).all(otherwise),
            For { iteration, body } => match iteration {
                Iteration::List { items, .. } | Iteration::Map { entries: items, .. } => {
                    self.all([items]).all(body)
                }
                Iteration::Range { start, end, .. } => self.all([start, end]).all(body),
            },
            Match { subject, arms } => arms
                .iter()
                .fold(self.all([subject]), |all, arm| all.all(&arm.patterns).all(&arm.guard).all(&arm.body)),
            Break | Continue => self,
        }
    }
}
