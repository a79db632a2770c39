//! Gives functions, scopes and computed constants one shape, so that a target prints them in one way.

use crate::ir::*;

/// What a callable takes and gives besides what it declares.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Threading {
    /// Whether it takes the dataset.
    pub data: bool,
    /// Whether it takes what cancels it: a context, a signal or a token.
    pub cancellation: bool,
    pub effects: Effects,
}

impl Threading {
    /// That of a query's terminal, such as `toList`.
    pub const TERMINAL: Self = Self::new(Effects::ALL, true);

    const fn new(effects: Effects, data: bool) -> Self {
        Self { data, cancellation: data || effects.cancellable, effects }
    }

    /// A function value captures the dataset, so it takes none.
    pub fn of_value(effects: Effects) -> Self {
        Self::new(effects, false)
    }

    /// A static function takes the dataset even if it reads none of it.
    pub fn of_function(function: &Function) -> Self {
        Self::new(
            function.callable.effects,
            function.master().is_some() || function.dataset != DatasetUse::None,
        )
    }

    /// For a constant that is printed as a function.
    pub fn of_constant(constant: &Constant) -> Self {
        Self::new(constant.effects, constant.owner.is_some() || constant.dataset != DatasetUse::None)
    }
}

impl Function {
    /// The master whose static member this is.
    pub fn master(&self) -> Option<MasterId> {
        match self.owner {
            FunctionOwner::Master(master) => Some(master),
            FunctionOwner::Module | FunctionOwner::Product { .. } => None,
        }
    }

    /// A method's product, and its local `self`.
    pub fn receiver(&self) -> Option<(ProductId, LocalId)> {
        match self.owner {
            FunctionOwner::Product { product, receiver, .. } => Some((product, receiver)),
            FunctionOwner::Module | FunctionOwner::Master(_) => None,
        }
    }
}

impl Constant {
    /// Whether it is a module's constant that is computed once. Any other is called like a function.
    pub fn is_stored(&self) -> bool {
        self.owner.is_none() && !self.is_computed_at_each_use()
    }

    /// A function without parameters that returns its value.
    pub fn as_callable(&self) -> Callable {
        let result =
            Statement { kind: StatementKind::Return(Some(self.value.clone())), span: self.value.span };
        let (returns, effects) = (self.ty.clone(), self.effects);
        Callable { parameters: Vec::new(), variadic: false, returns, effects, body: vec![result.into()] }
    }
}

impl Scope {
    /// A function that returns the relation. The receiver is not among its parameters.
    pub fn as_callable(&self) -> Callable {
        Callable {
            parameters: self.parameters.clone(),
            variadic: self.variadic,
            returns: Type::Relation(self.master),
            effects: Effects::NONE,
            body: self.body.clone(),
        }
    }
}
