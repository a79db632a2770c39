//! Hands out the names of the package's one namespace, and reports those that collide.

use super::words::{self, escape, exported, visible};
use super::*;
use crate::body::literal_constant;
use crate::settings::Settings;
use crate::{codes, file, masters, runtime};
use masterbelt_sdk::Diagnostic;
use masterbelt_sdk::analysis::{declaration_span, union_name, used_unions};
use masterbelt_sdk::code::{Collision, NameClaims, lower_first, upper_first};
use masterbelt_sdk::ir::*;
use std::collections::HashSet;

pub(super) struct Assigner<'a> {
    pub program: &'a Program,
    pub settings: &'a Settings,
    pub names: Names,
    pub diagnostics: Vec<Diagnostic>,
    /// What a user's declaration steps around.
    reserved: HashSet<&'static str>,
    claims: NameClaims,
    /// The union that has each name.
    union_claims: HashMap<String, Type>,
    variants: HashSet<String>,
}

impl Names {
    pub fn assign(program: &Program, settings: &Settings) -> (Self, Vec<Diagnostic>) {
        let mut everywhere: Vec<&str> = words::KEYWORDS.iter().chain(words::USED_IN_BODIES.iter()).collect();
        // A file's imports are read off its text, where a local's `json.X` would look like the package's.
        everywhere.extend(file::IMPORTS.iter().copied().map(file::package_name));
        let keywords = NameScope::new(&everywhere, escape);
        let mut diagnostics = Vec::new();
        let mut names = Self {
            files: files::file_names(program, &mut diagnostics),
            constants: vec![Default::default(); program.constants.len()],
            aliases: vec![None; program.aliases.len()],
            products: vec![Default::default(); program.products.len()],
            enums: vec![Default::default(); program.enums.len()],
            functions: vec![String::new(); program.functions.len()],
            masters: vec![Default::default(); program.masters.len()],
            scopes: vec![String::new(); program.scopes.len()],
            reexports: HashMap::new(),
            unions: BTreeMap::new(),
            decoders: BTreeMap::new(),
            scope: keywords.child(),
            keywords,
        };
        let mut reserved: HashSet<&str> = words::USED_IN_THE_PACKAGE.iter().chain(everywhere).collect();
        if !program.masters.is_empty() {
            for name in runtime::package_level_names() {
                reserved.insert(name);
                names.scope.reserve(name);
            }
        }
        let (claims, union_claims, variants) = Default::default();
        let mut assigner =
            Assigner { program, settings, names, diagnostics, reserved, claims, union_claims, variants };
        assigner.everything();
        (assigner.names, assigner.diagnostics)
    }
}

impl Assigner<'_> {
    fn everything(&mut self) {
        let program = self.program;
        used_unions(program).into_iter().for_each(|union| self.union(union));
        for module in &program.modules {
            program.reachable_symbols(module.id).for_each(|symbol| self.symbol(symbol));
        }
        let mut passed_on = HashSet::new();
        for module in &program.modules {
            for (index, reexport) in module.reexports.iter().enumerate() {
                let name = exported(&reexport.name);
                if name != exported(&program.header(reexport.symbol).name)
                    && passed_on.insert((name, reexport.symbol))
                {
                    let name = self.reexport(reexport);
                    self.names.reexports.extend(name.map(|name| ((module.id, index), name)));
                }
            }
        }
        self.constant_forms();
        // The generator's unexported names come last, and give way to all the others.
        program.masters.iter().for_each(|master| self.master_internals(master));
        for ty in masters::json_types(program, self.settings.storage) {
            if matches!(ty, Type::Product(_) | Type::Union(_)) {
                let name = self.internal(&format!("decode{}", union_name(program, &ty)));
                self.names.decoders.insert(ty, name);
            }
        }
    }

    /// Takes a name in the package for a user's declaration.
    pub fn claim(&mut self, wanted: String, source_name: &str, span: Span) -> String {
        self.claim_as(wanted, source_name, span, false)
    }

    fn claim_as(&mut self, wanted: String, source_name: &str, span: Span, is_variant: bool) -> String {
        let name = if self.reserved.contains(wanted.as_str()) { escape(&wanted) } else { wanted };
        self.names.scope.reserve(&name);
        if let Some(union) = self.union_claims.get(&name) {
            self.diagnostics.push(
                codes::union_name_collision(source_name, &name, self.program.written_type(union)).at(span),
            );
        } else if let Some(collision) = self.claims.claim(&name, source_name, span) {
            let prefix_would_help =
                !self.settings.enum_prefix && (is_variant || self.variants.contains(&name));
            self.collide(collision, if prefix_would_help { Clash::Variant } else { Clash::Name });
        } else if is_variant {
            self.variants.insert(name.clone());
        }
        name
    }

    pub fn collide(&mut self, Collision { name, first, second }: Collision, clash: Clash) {
        let first = first.expect("no name is reserved among the claims");
        let (other, place) = (first.source_name, self.program.place(first.span));
        let diagnostic = match clash {
            Clash::Name => codes::name_collision(second.source_name, name, other, place),
            Clash::Variant => codes::variant_collision(second.source_name, name, other, place),
            Clash::Getter => codes::field_modifier_collision(second.source_name, name, other, place),
        };
        // One declaration has several names, which tend to collide together.
        let diagnostic = diagnostic.at(second.span);
        if self.diagnostics.last().is_none_or(|last| last.location != diagnostic.location) {
            self.diagnostics.push(diagnostic);
        }
    }

    /// A free name for something unexported of the generator's.
    pub fn internal(&mut self, wanted: &str) -> String {
        self.names.scope.fresh(&visible(wanted, false))
    }

    fn declared(&mut self, header: &Header) -> String {
        self.claim(visible(&header.name, header.public), &header.name, header.span)
    }

    fn union(&mut self, union: Type) {
        let spell = |ty: &Type| union_name(self.program, ty);
        let name = exported(&spell(&union));
        let wrapper =
            |member: &Type| if *member == Type::Null { "nil".into() } else { name.clone() + &spell(member) };
        let wrappers: Vec<String> = union.members().iter().map(wrapper).collect();
        for taken in wrappers.iter().filter(|wrapper| *wrapper != "nil").chain([&name]) {
            self.names.scope.reserve(taken);
            if let Some(other) = self.union_claims.insert(taken.clone(), union.clone()) {
                let diagnostic = codes::union_name_collision(
                    self.program.written_type(&union),
                    taken,
                    self.program.written_type(&other),
                );
                let declared = [&union, &other].into_iter().find_map(|ty| declaration_span(self.program, ty));
                self.diagnostics.push(declared.into_iter().fold(diagnostic, Diagnostic::at));
                break;
            }
        }
        self.names.unions.insert(union, UnionNames { name, wrappers });
    }

    fn symbol(&mut self, symbol: Symbol) {
        let program = self.program;
        let header = program.header(symbol);
        match symbol {
            Symbol::Constant(id) => {
                if header.public && header.name.starts_with('_') {
                    self.diagnostics.push(codes::name_not_exportable(&header.name).at(header.span));
                }
                self.names.constants[id.index()].name = self.declared(header);
            }
            Symbol::Alias(id) if self.needs_alias(&visible(&header.name, header.public), &program[id]) => {
                self.names.aliases[id.index()] = Some(self.declared(header));
            }
            Symbol::Alias(_) => {}
            Symbol::Product(id) => {
                let name = self.declared(header);
                self.product(&program[id], name, header.public);
            }
            Symbol::Enum(id) => self.enumeration(&program[id]),
            Symbol::Function(id) => self.names.functions[id.index()] = self.declared(header),
            Symbol::Master(id) => self.master(&program[id]),
            other => unlisted_feature(other),
        }
    }

    /// Go has no alias of a bare type parameter, and `type CatOrDog = Cat | Dog` is the union's own name.
    fn needs_alias(&self, name: &str, alias: &Alias) -> bool {
        match &alias.target {
            Type::Parameter { .. } => false,
            Type::Union(_) => self.names.union(&alias.target).name != name,
            _ => true,
        }
    }

    fn enumeration(&mut self, Enum { id, header, variants, .. }: &Enum) {
        let name = self.declared(header);
        let variants = variants.iter().map(|variant| {
            let wanted = match (self.settings.enum_prefix, header.public) {
                (true, public) => visible(&header.name, public) + &upper_first(&variant.name),
                (false, true) => exported(&variant.name),
                (false, false) => outside_helpers(&variant.name),
            };
            self.claim_as(wanted, &format!("{}.{}", header.name, variant.name), variant.span, true)
        });
        self.names.enums[id.index()] = EnumNames { variants: variants.collect(), name };
    }

    fn reexport(&mut self, Reexport { name, symbol, span, .. }: &Reexport) -> Option<ReexportName> {
        let wanted = exported(name);
        if matches!(symbol, Symbol::Alias(id) if !self.needs_alias(&wanted, &self.program[id])) {
            return None;
        }
        let claimed = self.claim(wanted.clone(), name, *span);
        let master =
            matches!(symbol, Symbol::Master(_)).then(|| self.relation(&wanted, "Record", name, *span));
        Some(ReexportName { name: claimed, master })
    }

    fn constant_forms(&mut self) {
        for constant in self.program.constants.iter().filter(|constant| constant.header.reachable) {
            let Effects { cancellable, failable, .. } = constant.effects;
            let is_computed = cancellable || failable || constant.dataset == DatasetUse::Reads;
            let form = if is_computed || constant.owner.is_some() {
                ConstantForm::Function
            } else if let Some(value) = literal_constant(self.program, &constant.value) {
                ConstantForm::Const(value)
            } else {
                ConstantForm::Var
            };
            self.names.constants[constant.id.index()].form = form;
        }
    }

    fn master_internals(&mut self, master: &Master) {
        let mut names = std::mem::take(&mut self.names.masters[master.id.index()]);
        for relation in [&mut names.own].into_iter().chain(&mut names.projections).chain(&mut names.joins) {
            relation.handles = self.internal(&format!("{}Struct", relation.fields));
            relation.new_handles = self.internal(&format!("new{}", relation.fields));
        }
        names.key = self.internal(&format!("{}Key", master.header.name));
        names.open = self.internal(&format!("open{}", names.variable));
        names.slot = self.names.keywords.escaped(&lower_first(&master.header.name));
        self.names.masters[master.id.index()] = names;
    }
}

/// Which advice a collision gets.
pub(super) enum Clash {
    Name,
    Variant,
    Getter,
}
