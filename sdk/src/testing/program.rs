//! Builds small programs without the compiler.

use crate::code::lower_first;
use crate::ir::*;
use std::rc::Rc;

/// Builds a program of one module, `main.mst`, whose declarations are public and reachable. It checks
/// nothing. For anything else, change the fields of the [`Program`] that it builds.
#[derive(Debug, Clone)]
pub struct ProgramBuilder {
    program: Program,
}

impl Default for ProgramBuilder {
    fn default() -> Self {
        let module = Module {
            id: ModuleId(0),
            path: "main.mst".into(),
            symbols: Vec::new(),
            reexports: Vec::new(),
            extensions: Vec::new(),
        };
        Self { program: Program { modules: vec![module], ..Program::default() } }
    }
}

fn header(name: &str) -> Header {
    Header {
        name: name.into(),
        module: ModuleId(0),
        public: true,
        reachable: true,
        docs: Vec::new(),
        attributes: Vec::new(),
        extensions: Vec::new(),
        span: Span::default(),
    }
}

impl ProgramBuilder {
    pub fn build(self) -> Program {
        self.program
    }

    /// An expression without a place in the source.
    pub fn expression(kind: ExpressionKind, ty: Type) -> Rc<Expression> {
        Rc::new(Expression { kind, ty, span: Span::default() })
    }

    /// Statements without a place in the source.
    pub fn block(statements: impl IntoIterator<Item = StatementKind>) -> Block {
        statements.into_iter().map(|kind| Rc::new(Statement { kind, span: Span::default() })).collect()
    }

    /// A union, with its members put in order.
    pub fn union(&self, members: &[Type]) -> Type {
        let mut members = members.to_vec();
        members.sort_by_cached_key(|member| self.program.type_name(member));
        Type::Union(members.into())
    }

    /// Declares an enum that is stored as an `int`.
    pub fn enumeration(&mut self, name: &str, variants: &[(&str, i128)]) -> Type {
        let id = EnumId(self.program.enums.len() as u32);
        let variant = |&(name, value): &(&str, i128)| Variant {
            name: name.into(),
            value,
            docs: Vec::new(),
            attributes: Vec::new(),
            extensions: Vec::new(),
            span: Span::default(),
        };
        let variants = variants.iter().map(variant).collect();
        self.program.enums.push(Enum { id, header: header(name), storage: IntKind::Int, variants });
        self.declare(Symbol::Enum(id));
        Type::Enum(id)
    }

    /// Declares a product.
    pub fn product(&mut self, name: &str, fields: &[(&str, Type)]) -> Type {
        let (id, ty) = self.add_product(name, fields, None);
        self.declare(Symbol::Product(id));
        ty
    }

    /// Declares a master. `key` names its primary fields.
    pub fn master(&mut self, name: &str, fields: &[(&str, Type)], key: &[&str]) -> MasterId {
        let id = MasterId(self.program.masters.len() as u32);
        let (record, record_type) = self.add_product(&format!("{name}Record"), fields, Some(id));
        self.program.masters.push(Master {
            id,
            header: header(name),
            path: name.into(),
            table_name: lower_first(name),
            parent: None,
            record,
            record_type,
            key: (0..fields.len()).filter(|&field| key.contains(&fields[field].0)).collect(),
            references: Vec::new(),
            sources: Vec::new(),
            filters: Vec::new(),
            validators: Vec::new(),
            constants: Vec::new(),
            functions: Vec::new(),
            projections: Vec::new(),
            scopes: Vec::new(),
        });
        self.declare(Symbol::Master(id));
        id
    }

    /// Declares a scope without parameters that applies some stages.
    pub fn scope(&mut self, master: MasterId, name: &str, indexed: bool, stages: Vec<Stage>) -> ScopeId {
        let id = ScopeId(self.program.scopes.len() as u32);
        let receiver = self.local("self", Type::Relation(master));
        let relation = |kind| Self::expression(kind, Type::Relation(master));
        let result =
            stages.iter().cloned().fold(relation(ExpressionKind::Local(receiver)), |inner, stage| {
                relation(ExpressionKind::Stage { relation: inner, stage })
            });
        self.program.masters[master.index()].scopes.push(id);
        self.program.scopes.push(Scope {
            id,
            header: header(name),
            master,
            indexed,
            receiver,
            parameters: Vec::new(),
            variadic: false,
            body: Self::block([StatementKind::Return(Some(result))]),
            plans: vec![stages],
            plans_complete: true,
        });
        id
    }

    /// Declares a constant without effects.
    pub fn constant(&mut self, name: &str, value: Rc<Expression>) -> ConstantId {
        let id = ConstantId(self.program.constants.len() as u32);
        let (ty, effects, dataset) = (value.ty.clone(), Effects::NONE, DatasetUse::None);
        self.program.constants.push(Constant {
            id,
            header: header(name),
            owner: None,
            ty,
            value,
            effects,
            dataset,
        });
        self.declare(Symbol::Constant(id));
        id
    }

    /// Makes a local, for a parameter or a `let`, that is read and never assigned to.
    pub fn local(&mut self, name: &str, ty: Type) -> LocalId {
        let id = LocalId(self.program.locals.len() as u32);
        self.program.locals.push(Local {
            id,
            name: name.into(),
            ty,
            read: true,
            assigned: false,
            extensions: Vec::new(),
            span: Span::default(),
        });
        id
    }

    /// Declares a function without effects.
    pub fn function(&mut self, name: &str, parameters: &[LocalId], returns: Type, body: Block) -> FunctionId {
        let id = FunctionId(self.program.functions.len() as u32);
        let callable = Callable {
            parameters: parameters.to_vec(),
            variadic: false,
            returns,
            effects: Effects::NONE,
            body,
        };
        let (owner, dataset) = (FunctionOwner::Module, DatasetUse::None);
        self.program.functions.push(Function { id, header: header(name), owner, callable, dataset });
        self.declare(Symbol::Function(id));
        id
    }

    /// Adds an export to the project's configuration.
    pub fn export(&mut self, kind: &str, options: &[(&str, &str)]) {
        let options = options.iter().map(|&(name, value)| (name.into(), value.into())).collect();
        self.program.exports.push(ConfiguredExport { kind: kind.into(), options, extensions: Vec::new() });
    }

    fn declare(&mut self, symbol: Symbol) {
        self.program.modules[0].symbols.push(symbol);
    }

    fn add_product(
        &mut self,
        name: &str,
        fields: &[(&str, Type)],
        record_of: Option<MasterId>,
    ) -> (ProductId, Type) {
        let id = ProductId(self.program.products.len() as u32);
        let field = |(name, ty): &(&str, Type)| Field {
            name: (*name).into(),
            ty: ty.clone(),
            readonly: false,
            docs: Vec::new(),
            attributes: Vec::new(),
            extensions: Vec::new(),
            span: Span::default(),
        };
        self.program.products.push(Product {
            id,
            header: header(name),
            record_of,
            type_parameters: Vec::new(),
            fields: fields.iter().map(field).collect(),
            methods: Vec::new(),
        });
        let fields = fields.iter().map(|(_, ty)| ty.clone()).collect();
        (id, Type::Product(Rc::new(ProductType { product: id, arguments: Vec::new(), fields })))
    }
}
