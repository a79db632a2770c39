//! Verifies expressions and queries.

use super::Verifier;
use masterbelt_ir::*;

const INT: Type = Type::Int(IntKind::Int);

impl Verifier<'_> {
    pub(super) fn expect(&mut self, value: ExprId, wanted: TypeId, rule: &str) {
        let ty = self.expression(value);
        self.require(self.agrees(ty, wanted, &[]), rule, &self.program.expressions[value].span);
    }

    pub(super) fn expect_simple(&mut self, value: ExprId, wanted: &Type) {
        let ty = self.expression(value);
        self.require(
            self.program.types[ty] == *wanted,
            "an operand has the type that its place demands",
            &self.program.expressions[value].span,
        );
    }

    pub(super) fn field(&mut self, product: TypeId, index: u32, span: &Span) -> Option<TypeId> {
        let fields =
            if let Type::Product(applied) = &self.program.types[product] { &applied.fields[..] } else { &[] };
        self.require((index as usize) < fields.len(), "a field is one of a product's", span);
        fields.get(index as usize).copied()
    }

    pub(super) fn expression(&mut self, id: ExprId) -> TypeId {
        let expression = &self.program.expressions[id];
        let is_sound = self.has_its_type(expression);
        self.require(is_sound, "an expression's type follows from its parts", &expression.span);
        expression.ty
    }

    fn kind_of(&mut self, id: ExprId) -> Type {
        self.program.types[self.expression(id)].clone()
    }

    fn has_its_type(&mut self, Expr { kind, ty, span }: &Expr) -> bool {
        let (program, ty) = (self.program, *ty);
        match (kind, &program.types[ty]) {
            (ExprKind::Null, Type::Null)
            | (ExprKind::Bool(_), Type::Bool)
            | (ExprKind::String(_), Type::String) => true,
            (ExprKind::Int(value), Type::Int(kind)) => kind.holds(*value),
            (ExprKind::Float(value), Type::Float) => value.is_finite(),
            (ExprKind::Variant(index), Type::Enum(id)) => {
                (*index as usize) < program.enums[*id].variants.len()
            }
            (ExprKind::List(items), Type::List(element)) => items.iter().all(|&item| self.is(item, *element)),
            (ExprKind::Map(entries), Type::Map { key, value }) => {
                entries.iter().all(|entry| self.is(entry.0, *key) && self.is(entry.1, *value))
            }
            (ExprKind::Product(fields), Type::Product(applied)) => {
                let mut indexes: Vec<_> = fields.iter().map(|(index, _)| *index as usize).collect();
                indexes.sort();
                indexes.into_iter().eq(0..applied.fields.len())
                    && fields.iter().all(|&(index, value)| self.is(value, applied.fields[index as usize]))
            }
            (ExprKind::Local(local), _) => {
                self.visible.contains(local) && self.agrees(ty, program.locals[*local].ty, &[])
            }
            (ExprKind::Const(id), _) => {
                let constant = &program.constants[*id];
                self.incur(constant.effects, passing(constant.owner.is_some()).max(constant.dataset), span);
                self.agrees(ty, constant.ty, &[])
            }
            (ExprKind::Function(id), Type::Function(signature)) => {
                let function = &program.functions[*id];
                (function.owner, function.dataset) == (FunctionOwner::Module, DatasetUse::None)
                    && self.describes(signature, &function.callable)
            }
            (ExprKind::Literal(callable), Type::Function(signature)) => {
                self.callable(callable, span);
                self.describes(signature, callable)
            }
            (ExprKind::Field { target, field }, _) => {
                let product = self.expression(*target);
                self.field(product, *field, span).is_some_and(|field| self.agrees(ty, field, &[]))
            }
            (ExprKind::Length(target), &INT) => {
                matches!(self.kind_of(*target), Type::String | Type::List(_) | Type::Map { .. })
            }
            (ExprKind::BuiltIn { built_in, arguments }, _) => {
                let sorts = built_in.parameters.iter().map(|(_, sort)| sort.spelling());
                let expected =
                    [built_in.receiver()].into_iter().chain(sorts).chain([built_in.result.spelling()]);
                let given: Vec<_> = arguments.iter().map(|&argument| self.expression(argument)).collect();
                given.into_iter().chain([ty]).map(|ty| program.type_name(ty)).eq(expected)
            }
            (ExprKind::Unary { operand, .. }, Type::Bool | Type::Int(_) | Type::Float) => {
                self.is(*operand, ty)
            }
            (ExprKind::Binary { operator: BinaryOperator::Compare(_), left, right }, Type::Bool) => {
                self.expression(*left) == self.expression(*right)
            }
            (ExprKind::Binary { left, right, .. }, _) => self.is(*left, ty) && self.is(*right, ty),
            (ExprKind::Cast(value), Type::Int(_) | Type::Float) => {
                matches!(self.kind_of(*value), Type::Int(_) | Type::Float | Type::Enum(_))
            }
            (ExprKind::Inject(value), Type::Union(members)) => members.contains(&self.expression(*value)),
            (ExprKind::Widen(value), Type::Union(members)) => {
                matches!(self.kind_of(*value), Type::Union(given) if given.iter().all(|member| members.contains(member)))
            }
            (ExprKind::Call { function, receiver, arguments }, _) => {
                self.is_call(&program.functions[*function], *receiver, arguments, ty, span)
            }
            (ExprKind::CallValue { callee, arguments }, _) => {
                let Type::Function(signature) = self.kind_of(*callee) else { return false };
                self.incur(signature.effects, DatasetUse::None, span);
                let parameters: Vec<_> = signature.parameters.iter().map(|(_, ty)| *ty).collect();
                self.accepts(&parameters, signature.variadic, arguments, &[])
                    && self.agrees(ty, signature.result, &[])
            }
            (ExprKind::Range { start, end }, Type::List(element)) => {
                program.types[*element] == INT && self.is(*start, *element) && self.is(*end, *element)
            }
            (ExprKind::Relation(master), Type::Relation(own)) => master == own,
            (ExprKind::Stage { relation, stage }, Type::Relation(master)) => {
                self.is(*relation, ty) && self.is_stage(stage, program.record_fields(*master))
            }
            (ExprKind::ScopeCall { relation, scope, arguments }, Type::Relation(master)) => {
                let scope = &program.scopes[*scope];
                let parameters = self.parameter_types(&scope.parameters, scope.variadic);
                scope.master == *master
                    && self.is(*relation, ty)
                    && self.accepts(&parameters, scope.variadic, arguments, &[])
            }
            (ExprKind::ToList(relation), Type::List(record)) => {
                self.incur(Effects::ALL, DatasetUse::Reads, span);
                matches!(self.kind_of(*relation), Type::Relation(master) if program.masters[master].record_type == *record)
            }
            _ => false,
        }
    }

    fn is(&mut self, value: ExprId, wanted: TypeId) -> bool {
        let ty = self.expression(value);
        self.agrees(ty, wanted, &[])
    }

    /// A variadic one has its element's type.
    fn parameter_types(&self, parameters: &[LocalId], variadic: bool) -> Vec<TypeId> {
        let mut types: Vec<_> = parameters.iter().map(|&local| self.program.locals[local].ty).collect();
        if let Some(last) = types.last_mut().filter(|_| variadic)
            && let Type::List(element) = self.program.types[*last]
        {
            *last = element;
        }
        types
    }

    fn describes(&self, signature: &FunctionType, callable: &Callable) -> bool {
        let parameters = self.parameter_types(&callable.parameters, callable.variadic);
        (signature.variadic, signature.effects, signature.parameters.len())
            == (callable.variadic, callable.effects, parameters.len())
            && signature
                .parameters
                .iter()
                .zip(parameters)
                .all(|((_, named), own)| self.agrees(*named, own, &[]))
            && self.agrees(signature.result, callable.result, &[])
    }

    fn accepts(
        &mut self,
        parameters: &[TypeId],
        variadic: bool,
        values: &[ExprId],
        arguments: &[TypeId],
    ) -> bool {
        let is_complete =
            if variadic { values.len() + 1 >= parameters.len() } else { values.len() == parameters.len() };
        is_complete
            && values.iter().enumerate().all(|(position, &value)| {
                let ty = self.expression(value);
                parameters
                    .get(position)
                    .or(parameters.last())
                    .is_some_and(|&wanted| self.agrees(ty, wanted, arguments))
            })
    }

    fn is_call(
        &mut self,
        function: &Function,
        receiver: Option<ExprId>,
        values: &[ExprId],
        ty: TypeId,
        span: &Span,
    ) -> bool {
        let callable = &function.callable;
        let arguments = match (function.owner, receiver.map(|receiver| self.kind_of(receiver))) {
            (FunctionOwner::Product { product, .. }, Some(Type::Product(applied)))
                if applied.product == product =>
            {
                applied.arguments
            }
            (FunctionOwner::Module | FunctionOwner::Master(_), None) => Vec::new(),
            _ => return false,
        };
        self.incur(
            callable.effects,
            passing(matches!(function.owner, FunctionOwner::Master(_))).max(function.dataset),
            span,
        );
        let parameters = self.parameter_types(&callable.parameters, callable.variadic);
        self.accepts(&parameters, callable.variadic, values, &arguments)
            && self.agrees(ty, callable.result, &arguments)
    }

    fn is_stage(&mut self, stage: &Stage, fields: &[Field]) -> bool {
        match stage {
            Stage::Where(predicate) => self.is_predicate(predicate, fields),
            Stage::OrderBy(ordering) | Stage::ThenBy(ordering) => (ordering.field as usize) < fields.len(),
            Stage::Skip(count) | Stage::Take(count) => self.kind_of(*count) == INT,
        }
    }

    fn is_predicate(&mut self, predicate: &Predicate, fields: &[Field]) -> bool {
        let (field, operands) = match predicate {
            Predicate::And(parts) | Predicate::Or(parts) => {
                return parts.iter().all(|part| self.is_predicate(part, fields));
            }
            Predicate::Not(inner) => return self.is_predicate(inner, fields),
            Predicate::Compare { field, operand, .. } => (field, vec![*operand]),
            Predicate::In { field, operands } => (field, operands.clone()),
            Predicate::Between { field, low, high } => (field, vec![*low, *high]),
            Predicate::IsNull { field } | Predicate::IsNotNull { field } => (field, Vec::new()),
        };
        let Some(field) = fields.get(*field as usize) else { return false };
        let base = self.program.nullable_base(field.ty).unwrap_or(field.ty);
        operands.into_iter().all(|operand| self.is(operand, base))
    }
}

/// What naming a member costs, apart from running it.
fn passing(is_static: bool) -> DatasetUse {
    if is_static { DatasetUse::Passes } else { DatasetUse::None }
}
