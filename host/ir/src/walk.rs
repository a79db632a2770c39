//! Visits the parts of a body, parents first and in the order of evaluation, without recursion.

use crate::*;

/// A part of a body.
#[derive(Debug, Clone, Copy)]
pub enum Node<'a> {
    Expression(ExprId, &'a Expr),
    Statement(&'a Statement),
    Pattern(&'a Pattern),
}

/// Every node under some roots, the bodies of function literals included.
pub struct Walk<'a> {
    program: &'a Program,
    pending: Vec<Node<'a>>,
}

/// The statements of a block, and all that they hold.
pub fn block<'a>(program: &'a Program, block: &'a [Statement]) -> Walk<'a> {
    Walk { program, pending: block.iter().rev().map(Node::Statement).collect() }
}

/// An expression, and all that it holds.
pub fn expression(program: &Program, id: ExprId) -> Walk<'_> {
    Walk { program, pending: vec![Node::Expression(id, &program.expressions[id])] }
}

impl<'a> Iterator for Walk<'a> {
    type Item = Node<'a>;

    fn next(&mut self) -> Option<Node<'a>> {
        let node = self.pending.pop()?;
        let first_child = self.pending.len();
        match node {
            Node::Expression(_, expression) => self.open_expression(&expression.kind),
            Node::Statement(statement) => self.open_statement(&statement.kind),
            Node::Pattern(pattern) => match &pattern.test {
                PatternTest::Any => {}
                PatternTest::Equals(value) => self.add([*value]),
                PatternTest::Fields(fields) => {
                    self.pending.extend(fields.iter().map(|(_, pattern)| Node::Pattern(pattern)));
                }
            },
        }
        self.pending[first_child..].reverse();
        Some(node)
    }
}

impl<'a> Walk<'a> {
    /// Only the expressions.
    pub fn expressions(self) -> impl Iterator<Item = (ExprId, &'a Expr)> {
        self.filter_map(|node| match node {
            Node::Expression(id, expression) => Some((id, expression)),
            _ => None,
        })
    }

    fn add(&mut self, ids: impl IntoIterator<Item = ExprId>) {
        let expressions = &self.program.expressions;
        self.pending.extend(ids.into_iter().map(|id| Node::Expression(id, &expressions[id])));
    }

    fn add_block(&mut self, block: &'a Block) {
        self.pending.extend(block.iter().map(Node::Statement));
    }

    fn open_expression(&mut self, kind: &'a ExprKind) {
        use ExprKind::*;
        match kind {
            Null | Bool(_) | Int(_) | Float(_) | String(_) | Variant(_) => {}
            Local(_) | Const(_) | Function(_) | Relation(_) => {}
            List(items) | BuiltIn { arguments: items, .. } => self.add(items.iter().copied()),
            Map(entries) => self.add(entries.iter().flat_map(|&(key, value)| [key, value])),
            Product(fields) => self.add(fields.iter().map(|&(_, value)| value)),
            Literal(callable) => self.add_block(&callable.body),
            Field { target: operand, .. } | Unary { operand, .. } => self.add([*operand]),
            Length(operand) | Cast(operand) | Inject(operand) | Widen(operand) | ToList(operand) => {
                self.add([*operand]);
            }
            Binary { left, right, .. } | Range { start: left, end: right } => self.add([*left, *right]),
            Call { receiver, arguments, .. } => self.add(receiver.iter().chain(arguments).copied()),
            CallValue { callee: first, arguments } | ScopeCall { relation: first, arguments, .. } => {
                self.add([first].into_iter().chain(arguments).copied());
            }
            Stage { relation, stage } => {
                self.add([*relation]);
                self.add(stage.operands());
            }
        }
    }

    fn open_statement(&mut self, kind: &'a StatementKind) {
        use StatementKind::*;
        match kind {
            Expression(value) | Let { value, .. } | Assign { value, .. } | Fail(value) => self.add([*value]),
            Assert { condition, .. } => self.add([*condition]),
            Return(value) => self.add(*value),
            If { condition, then, otherwise } => {
                self.add([*condition]);
                self.add_block(then);
                self.add_block(otherwise);
            }
            For { iteration, body } => {
                match *iteration {
                    Iteration::List { list: subject, .. } | Iteration::Map { map: subject, .. } => {
                        self.add([subject]);
                    }
                    Iteration::Range { start, end, .. } => self.add([start, end]),
                }
                self.add_block(body);
            }
            Match { subject, arms } => {
                self.add([*subject]);
                for arm in arms {
                    self.pending.extend(arm.patterns.iter().map(Node::Pattern));
                    self.add(arm.guard);
                    self.add_block(&arm.body);
                }
            }
            Break | Continue => {}
        }
    }
}

impl Node<'_> {
    /// The locals that this node itself declares. The alternatives of an arm repeat theirs.
    pub fn declared_locals(self) -> Vec<LocalId> {
        match self {
            Self::Expression(_, Expr { kind: ExprKind::Literal(callable), .. }) => {
                callable.parameters.clone()
            }
            Self::Expression(..) => Vec::new(),
            Self::Pattern(pattern) => pattern.binding.into_iter().collect(),
            Self::Statement(statement) => match &statement.kind {
                StatementKind::Let { local, .. } => vec![*local],
                StatementKind::For { iteration, .. } => match *iteration {
                    Iteration::List { item: local, .. } | Iteration::Range { counter: local, .. } => {
                        local.into_iter().collect()
                    }
                    Iteration::Map { key, value, .. } => key.into_iter().chain(value).collect(),
                },
                StatementKind::Match { arms, .. } => arms.iter().filter_map(|arm| arm.narrowed).collect(),
                _ => Vec::new(),
            },
        }
    }

    /// The local that this node reads.
    pub fn read_local(self) -> Option<LocalId> {
        match self {
            Self::Expression(_, Expr { kind: ExprKind::Local(local), .. }) => Some(*local),
            _ => None,
        }
    }

    /// The local that this node assigns to.
    pub fn assigned_local(self) -> Option<LocalId> {
        match self {
            Self::Statement(Statement { kind: StatementKind::Assign { local, .. }, .. }) => Some(*local),
            _ => None,
        }
    }
}

impl Stage {
    /// The expressions that the stage evaluates, in order.
    pub fn operands(&self) -> Vec<ExprId> {
        let mut operands = Vec::new();
        self.clone().change_operands(&mut |operand| operands.push(*operand));
        operands
    }

    pub(crate) fn change_operands(&mut self, change: &mut impl FnMut(&mut ExprId)) {
        match self {
            Self::Where(predicate) => predicate.change_operands(change),
            Self::Skip(count) | Self::Take(count) => change(count),
            Self::OrderBy(_) | Self::ThenBy(_) => {}
        }
    }
}

impl Predicate {
    fn change_operands(&mut self, change: &mut impl FnMut(&mut ExprId)) {
        match self {
            Self::Compare { operand, .. } => change(operand),
            Self::In { operands, .. } => operands.iter_mut().for_each(change),
            Self::Between { low, high, .. } => [low, high].into_iter().for_each(change),
            Self::IsNull { .. } | Self::IsNotNull { .. } => {}
            Self::And(parts) | Self::Or(parts) => {
                parts.iter_mut().for_each(|part| part.change_operands(change));
            }
            Self::Not(inner) => inner.change_operands(change),
        }
    }
}

impl Type {
    /// The types that this one is made of.
    pub fn parts(&self) -> Vec<TypeId> {
        match self {
            Self::List(item) => vec![*item],
            Self::Map { key, value } => vec![*key, *value],
            Self::Union(members) => members.clone(),
            Self::Product(product) => [&product.arguments[..], &product.fields].concat(),
            Self::Function(function) => {
                function.parameters.iter().map(|&(_, ty)| ty).chain([function.result]).collect()
            }
            _ => Vec::new(),
        }
    }
}
