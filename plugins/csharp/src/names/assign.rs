//! Works out every name, and finds those that collide.

use super::members::{Wish, describe, grant, grant_checked};
use super::{MasterNames, Names, RelationNames, TypeNames, files, words, wrapper_name};
use crate::settings::Settings;
use crate::{codes, runtime};
use masterbelt_sdk::Diagnostic;
use masterbelt_sdk::analysis::{calls_built_ins, declaration_span, union_name, used_unions};
use masterbelt_sdk::code::{NameClaims, upper_first};
use masterbelt_sdk::ir::*;
use std::collections::{HashMap, HashSet};

/// What a relation class has before its scopes and static members are added.
#[rustfmt::skip]
const RELATION_MEMBERS: [&str; 14] = [
    "Where", "OrderBy", "ThenBy", "Skip", "Take", "ToList", "AsAsyncEnumerable", "FindBy", "FirstOrDefault",
    "Count", "Any", "Plan", "WithPlan", "GetExecutor",
];

struct Assigner<'a> {
    program: &'a Program,
    settings: &'a Settings,
    names: Names,
    claims: NameClaims,
    diagnostics: Vec<Diagnostic>,
}

impl Names {
    pub fn assign(program: &Program, settings: &Settings) -> (Self, Vec<Diagnostic>) {
        let mut diagnostics = Vec::new();
        let names = Self {
            files: files::assign(program, &mut diagnostics),
            types: HashSet::new(),
            hiding: settings.namespace.split('.').map(str::to_owned).collect(),
            shared: HashSet::new(),
            library: String::new(),
            scope: words::scope(),
            shared_scope: words::scope(),
            constants: vec![String::new(); program.constants.len()],
            functions: vec![String::new(); program.functions.len()],
            scopes: vec![String::new(); program.scopes.len()],
            aliases: vec![TypeNames::default(); program.aliases.len()],
            enums: vec![TypeNames::default(); program.enums.len()],
            products: vec![TypeNames::default(); program.products.len()],
            masters: vec![MasterNames::default(); program.masters.len()],
            reexports: vec![Vec::new(); program.modules.len()],
            unions: used_unions(program),
        };
        let mut assigner = Assigner { program, settings, names, claims: NameClaims::default(), diagnostics };
        assigner.types();
        assigner.unions();
        assigner.scope();
        assigner.shared_members();
        for product in program.products.iter().filter(|it| it.header.reachable || it.record_of.is_some()) {
            assigner.product_members(product);
        }
        program.masters.iter().for_each(|master| assigner.relation_members(master));
        (assigner.names, assigner.diagnostics)
    }
}

fn type_name(source_name: &str) -> String {
    grant([source_name].into_iter(), &[&words::CLAIMABLE[..], &words::THREADED].concat()).concat()
}

impl Assigner<'_> {
    /// Claims the types that one declaration needs. One collision says enough about it.
    fn claim(&mut self, types: &[String], source_name: &str, span: Span) {
        let collisions: Vec<_> =
            types.iter().filter_map(|name| self.claims.claim(name, source_name, span)).collect();
        self.diagnostics.extend(collisions.into_iter().take(1).map(|it| describe(self.program, it)));
        self.names.types.extend(types.iter().cloned());
    }

    fn claim_type(&mut self, header: &Header) -> String {
        let name = type_name(&header.name);
        self.claim(std::slice::from_ref(&name), &header.name, header.span);
        name
    }

    fn types(&mut self) {
        let program = self.program;
        for name in runtime::reserved_types(!program.masters.is_empty())
            .map(str::to_owned)
            .chain([self.settings.class.clone()])
        {
            self.claims.reserve(&name);
            self.names.types.insert(name);
        }
        for symbol in program.modules.iter().flat_map(|module| program.reachable_symbols(module.id)) {
            let header = program.header(symbol);
            match symbol {
                Symbol::Product(id) => self.names.products[id.index()].name = self.claim_type(header),
                Symbol::Enum(id) => {
                    let variants =
                        program[id].variants.iter().map(|it| Wish::new(it.name.clone(), &it.name, it.span));
                    let fields = grant_checked(
                        program,
                        &variants.collect::<Vec<_>>(),
                        &["value__"],
                        &mut self.diagnostics,
                    );
                    self.names.enums[id.index()] =
                        TypeNames { name: self.claim_type(header), fields, ..TypeNames::default() };
                }
                Symbol::Alias(id) => {
                    let is_delegate = matches!(program[id].target, Type::Function(_));
                    let name = if is_delegate { self.claim_type(header) } else { type_name(&header.name) };
                    if program[id].type_parameters.is_empty() {
                        self.names.hiding.insert(name.clone());
                    }
                    self.names.aliases[id.index()].name = name;
                }
                Symbol::Master(id) => self.master_types(&program[id]),
                Symbol::Constant(_) | Symbol::Function(_) => {}
                other => unlisted_feature(other),
            }
        }
    }

    fn master_types(&mut self, master: &Master) {
        let (settings, own_stem) = (self.settings, upper_first(&master.header.name));
        let mut relation = |suffix: &str, row: &str, method: String, source_name: &str, span| {
            let stem = format!("{own_stem}{suffix}");
            let names = RelationNames { record: format!("{stem}{row}"), stem, method };
            let mut types = vec![names.record.clone(), names.relation(), names.fields("")];
            types.extend(["Left", "Right"].iter().filter(|_| row == "Pair").map(|side| names.fields(side)));
            self.claim(&types, source_name, span);
            names
        };
        let own = relation("", "Record", String::new(), &master.path, master.header.span);
        let projections = master.projections.iter().map(|Projection { name, span, .. }| {
            relation(&upper_first(name), "Record", format!("Select{}", upper_first(name)), name, *span)
        });
        let projections = projections.collect();
        let joins = master.references.iter().map(|Reference { name, span, .. }| {
            let method = format!("Join{}", settings.field_case(name));
            relation(&method, "Pair", method.clone(), name, *span)
        });
        let joins = joins.collect();
        self.names.products[master.record.index()].name = own.record.clone();
        self.names.masters[master.id.index()] =
            MasterNames { own, projections, joins, ..MasterNames::default() };
    }

    fn unions(&mut self) {
        let program = self.program;
        let mut owners: HashMap<String, &Type> = HashMap::new();
        for union in &self.names.unions {
            let (name, spelled) = (union_name(program, union), program.written_type(union));
            let declared = declaration_span(program, union);
            let mut report = |generated: &str, other: &str, span: Option<Span>| {
                let diagnostic = codes::union_name_collision(&spelled, generated, other);
                self.diagnostics.push(if let Some(span) = span { diagnostic.at(span) } else { diagnostic });
            };
            let mut wrappers = HashMap::new();
            for member in union.members() {
                let wrapper = wrapper_name(program, member);
                if let Some(other) = wrappers.insert(wrapper.clone(), member) {
                    report(&format!("{name}.{wrapper}"), &program.written_type(other), declared);
                }
            }
            if let Some(other) = owners.insert(name.clone(), union) {
                report(&name, &program.written_type(other), declared);
            } else if let Some(collision) = self.claims.claim(&name, &spelled, Span::default()) {
                match collision.first {
                    Some(first) => report(&name, &first.source_name, Some(first.span)),
                    None => report(&name, &name, declared),
                }
            }
            self.names.types.insert(name);
        }
    }

    /// Once all types are known: what locals and type parameters must avoid.
    fn scope(&mut self) {
        let names = &mut self.names;
        names.hiding.extend(names.types.iter().cloned());
        names.types.iter().for_each(|name| names.scope.reserve(name));
        if calls_built_ins(self.program) {
            // It gives way to the user's names, so that a first call of a built-in renames none of them.
            names.library = "MasterbeltLibrary".to_owned();
            while names.hiding.contains(&names.library) {
                names.library.push('_');
            }
            names.scope.reserve(&names.library);
        }
        for alias in &self.program.aliases {
            let mut scope = names.scope.child();
            names.aliases[alias.id.index()].parameters =
                alias.type_parameters.iter().map(|it| scope.fresh(it)).collect();
        }
    }

    fn shared_members(&mut self) {
        let program = self.program;
        let wish = |symbol: Symbol, name: &str| match symbol {
            Symbol::Constant(id) if !program[id].is_computed_at_each_use() => Some(name.to_owned()),
            Symbol::Constant(_) | Symbol::Function(_) | Symbol::Master(_) => Some(upper_first(name)),
            Symbol::Alias(_) | Symbol::Enum(_) | Symbol::Product(_) => None,
            other => unlisted_feature(other),
        };
        let (mut wishes, mut owners, mut seen) = (Vec::new(), Vec::new(), HashSet::new());
        for module in &program.modules {
            let declared = program.reachable_symbols(module.id).map(|symbol| {
                let header = program.header(symbol);
                (symbol, &header.name, header.span, None)
            });
            let passed_on = module.reexports.iter().enumerate();
            let passed_on =
                passed_on.map(|(index, it)| (it.symbol, &it.name, it.span, Some((module.id, index))));
            for (symbol, source_name, span, reexport) in declared.chain(passed_on) {
                if let Some(name) =
                    wish(symbol, source_name).filter(|name| seen.insert((symbol, name.clone())))
                {
                    wishes.push(Wish::new(name, source_name, span));
                    owners.push((symbol, reexport));
                }
            }
        }
        let reserved =
            [&[&*self.settings.class], &runtime::HELPER_METHODS[..], &words::CLAIMABLE, &words::THREADED]
                .concat();
        let granted = grant_checked(program, &wishes, &reserved, &mut self.diagnostics);
        let names = &mut self.names;
        names.shared = granted.iter().cloned().collect();
        names.shared_scope = names.scope.child();
        granted
            .iter()
            .map(String::as_str)
            .chain(runtime::HELPER_METHODS)
            .for_each(|it| names.shared_scope.reserve(it));
        for (name, owner) in granted.into_iter().zip(owners) {
            match owner {
                (_, Some((module, index))) => names.reexports[module.index()].push((index, name)),
                (Symbol::Constant(id), _) => names.constants[id.index()] = name,
                (Symbol::Function(id), _) => names.functions[id.index()] = name,
                (Symbol::Master(id), _) => names.masters[id.index()].entry = name,
                _ => {}
            }
        }
    }

    fn product_members(&mut self, product: &Product) {
        let program = self.program;
        let fields =
            product.fields.iter().map(|it| Wish::new(self.settings.field_case(&it.name), &it.name, it.span));
        let mut wishes: Vec<Wish> = fields.collect();
        // Overloads share one wish.
        let mut places: HashMap<&str, usize> = HashMap::new();
        let methods =
            || product.methods.iter().map(|id| &program[id]).filter(|method| method.header.reachable);
        for Header { name, span, .. } in methods().map(|method| &method.header) {
            places.entry(name).or_insert_with(|| {
                wishes.push(Wish::new(upper_first(name), name, *span));
                wishes.len() - 1
            });
        }
        let own = &mut self.names.products[product.id.index()];
        let granted = grant_checked(program, &wishes, &[&own.name, "_"], &mut self.diagnostics);
        for method in methods() {
            self.names.functions[method.id.index()] = granted[places[&*method.header.name]].clone();
        }
        let mut scope = self.names.scope.child();
        granted.iter().for_each(|name| scope.reserve(name));
        own.parameters = product.type_parameters.iter().map(|name| scope.fresh(name)).collect();
        own.fields = granted[..product.fields.len()].to_vec();
        own.members = granted.into_iter().collect();
    }

    fn relation_members(&mut self, master: &Master) {
        let program = self.program;
        let names = &mut self.names;
        let own = &mut names.masters[master.id.index()];
        let headers = (master.constants.iter().map(|id| &program[id].header))
            .chain(master.functions.iter().map(|id| &program[id].header))
            .chain(master.scopes.iter().map(|id| &program[id].header));
        let wishes =
            headers.filter(|it| it.reachable).map(|it| Wish::new(upper_first(&it.name), &it.name, it.span));
        let class = own.own.relation();
        let derived = own.projections.iter().chain(&own.joins).map(|relation| &*relation.method);
        let reserved: Vec<&str> = derived.chain(RELATION_MEMBERS).chain([&*class]).collect();
        let granted = grant_checked(program, &wishes.collect::<Vec<_>>(), &reserved, &mut self.diagnostics);
        own.members = reserved.iter().map(|name| name.to_string()).chain(granted.iter().cloned()).collect();
        let mut granted = granted.into_iter();
        let mut next =
            |header: &Header| header.reachable.then(|| granted.next()).flatten().unwrap_or_default();
        master.constants.iter().for_each(|id| names.constants[id.index()] = next(&program[id].header));
        master.functions.iter().for_each(|id| names.functions[id.index()] = next(&program[id].header));
        master.scopes.iter().for_each(|id| names.scopes[id.index()] = next(&program[id].header));
    }
}
