//! Chooses among the methods of one name.
//!
//! Nothing is checked twice, so nested calls stay linear: an argument with a type of its own is checked
//! early, and a literal is judged by its form.

use super::expressions::without_parentheses;
use super::operators::is_untyped_integer;
use crate::checker::Checker;
use crate::codes;
use crate::effects::Use;
use crate::model::{FunctionId, Place};
use crate::tree::{Expr, ExprKind};
use crate::types::{ERROR, FunctionType, INT, Kind, Ty, listed};
use masterbelt_syntax::ast::{self, HasName, HasSignature};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    None,
    Assignable,
    Exact,
}

impl Checker<'_> {
    pub(super) fn show_all(&self, types: &[Ty]) -> String {
        listed(types.iter().map(|&ty| self.show(ty)))
    }

    /// A method's signature on a receiver. The result is as declared, not as inferred.
    pub(super) fn method_signature(&mut self, method: FunctionId, receiver: Ty) -> FunctionType {
        let mut signature = self.signature(method).ty.clone();
        for (_, ty) in &mut signature.parameters {
            *ty = self.on_receiver(*ty, receiver);
        }
        signature
    }

    /// Puts the receiver's type arguments into a type from one of its methods.
    pub(super) fn on_receiver(&mut self, ty: Ty, receiver: Ty) -> Ty {
        self.types.as_product(receiver).map_or(ty, |applied| self.types.substitute(ty, &applied.arguments))
    }

    pub(super) fn call_method(
        &mut self,
        receiver: Expr,
        methods: &[FunctionId],
        arguments: Vec<ast::Expr>,
        name: Place,
        at: Place,
    ) -> Expr {
        let signatures: Vec<_> =
            methods.iter().map(|&method| self.method_signature(method, receiver.ty)).collect();
        let is_damaged =
            methods.iter().any(|&method| self.is_damaged(self.model.functions[method].head.whole));
        let applicable = match &signatures[..] {
            [only] if only.takes(arguments.len()) => vec![0],
            _ => self.best_fits(&signatures, &arguments),
        };
        let chosen = if let [chosen] = applicable[..] { Some(chosen) } else { None };
        let check = |(position, node)| {
            let wanted = chosen.and_then(|chosen| signatures[chosen].parameter_at(position));
            match wanted {
                None => self.unplaced_argument(node),
                _ => self.value(Some(node), wanted),
            }
        };
        let values: Vec<_> = arguments.into_iter().enumerate().map(check).collect();
        let types: Vec<_> = values.iter().map(|value| value.ty).collect();
        let wanted =
            |position| chosen.and_then(|chosen| signatures[chosen].parameter_at(position)).unwrap_or(ERROR);
        let misfit =
            (0..types.len()).find(|&position| !self.types.is_assignable(types[position], wanted(position)));

        let (Some(chosen), None) = (chosen, misfit) else {
            let parameters =
                |signature: &FunctionType| signature.parameters.iter().map(|(_, ty)| *ty).collect::<Vec<_>>();
            let shown = |index: &usize| format!("({})", self.show_all(&parameters(&signatures[*index])));
            let (owner, method, actual) =
                (self.show(receiver.ty), &self.model.functions[methods[0]].head.name, self.show_all(&types));
            let mut error = match applicable.len() {
                0 | 1 => codes::overload_no_match(
                    owner,
                    method,
                    actual,
                    listed((0..methods.len()).map(|index| shown(&index))),
                ),
                _ => codes::overload_ambiguous(owner, method, actual, listed(applicable.iter().map(shown))),
            };
            if let Some(position) = misfit {
                error = self.with_advice(error, types[position], wanted(position));
            }
            let mut involved = signatures.iter().flat_map(parameters).chain(types.iter().copied());
            let is_reported = is_damaged || involved.any(|ty| self.types.is_broken(ty));
            return if is_reported { Expr::error(at) } else { self.refuse(error, at) };
        };
        let function = methods[chosen];
        let arguments = values
            .into_iter()
            .enumerate()
            .map(|(position, value)| self.convert(value, wanted(position)))
            .collect();
        self.record_reference_at(name, self.model.functions[function].head.at);
        let result = self.result_of(function, name);
        self.note_use(Use::Runs(self.model.functions[function].unit), name);
        let ty = self.on_receiver(result, receiver.ty);
        Expr { kind: ExprKind::Call { function, receiver: Some(Box::new(receiver)), arguments }, ty, at }
    }

    /// An argument that no overload has claimed. Its lack of a context is not its own mistake.
    fn unplaced_argument(&mut self, node: ast::Expr) -> Expr {
        let at = self.at(&node);
        let has_own_type = match without_parentheses(Some(node.clone())) {
            Some(ast::Expr::Function(_) | ast::Expr::Collection(_)) => false,
            Some(ast::Expr::Product(product)) => product.ty().is_some(),
            _ => true,
        };
        if has_own_type {
            return self.value(Some(node), None);
        }
        let written = masterbelt_diagnostics::excerpt(self.text(at).lines().next().unwrap_or_default());
        self.check_stranded([node]);
        // Only ever shown, and it shows as it was written.
        Expr { ty: self.types.make(Kind::Parameter(u32::MAX, written.into())), ..Expr::error(at) }
    }

    /// The positions of the signatures that accept the arguments best.
    fn best_fits(&mut self, signatures: &[FunctionType], arguments: &[ast::Expr]) -> Vec<usize> {
        let rate = |signature: &FunctionType| {
            let wanted = |position| signature.parameter_at(position).unwrap_or(ERROR);
            let pairs =
                arguments.iter().enumerate().map(|(position, node)| (Some(node.clone()), wanted(position)));
            let fit = if signature.takes(arguments.len()) { self.worst_fit(pairs) } else { Fit::None };
            // Of two exact fits, the one that spells out its parameters is the closer.
            (fit, fit == Fit::Exact && !signature.variadic)
        };
        let fits: Vec<_> = signatures.iter().map(rate).collect();
        let best = fits.iter().max().filter(|(fit, _)| *fit != Fit::None);
        (0..fits.len()).filter(|&index| Some(&fits[index]) == best).collect()
    }

    fn worst_fit(&mut self, pairs: impl Iterator<Item = (Option<ast::Expr>, Ty)>) -> Fit {
        pairs.map(|(node, ty)| self.fit(node, ty)).min().unwrap_or(Fit::Exact)
    }

    fn fit(&mut self, node: Option<ast::Expr>, wanted: Ty) -> Fit {
        let Some(node) = without_parentheses(node) else { return Fit::Exact };
        let at_most = |member: Ty| if member == wanted { Fit::Exact } else { Fit::Assignable };
        let own = match &node {
            _ if is_untyped_integer(Some(node.clone())) => {
                let adopted = self.integer_literal_type(Some(wanted));
                if !self.types.is_identical(adopted, INT) {
                    return Fit::Assignable;
                }
                INT
            }
            ast::Expr::Collection(collection) => return self.collection_fit(collection, wanted),
            ast::Expr::Product(literal) if literal.ty().is_none() => {
                let Some(member) = self.product_for_literal(literal, wanted) else { return Fit::None };
                let fitting = self
                    .types
                    .as_product(member)
                    .filter(|applied| self.has_fields_of(literal, applied.product));
                let Some(applied) = fitting else { return Fit::None };
                let field_type = |name: ast::Name| {
                    applied.fields.iter().find(|(known, _)| **known == *name.text()).map(|(_, ty)| *ty)
                };
                let pairs = literal
                    .fields()
                    .map(|field| (field.value(), field.name().and_then(field_type).unwrap_or(ERROR)));
                return self.worst_fit(pairs).min(at_most(member));
            }
            ast::Expr::Function(literal) => {
                let member = self.types.only_member(wanted, |kind| matches!(kind, Kind::Function(_)));
                return member
                    .filter(|&member| self.literal_fits(literal, member))
                    .map_or(Fit::None, at_most);
            }
            _ => self.check_early(&node),
        };
        match (self.types.is_identical(own, wanted), self.types.is_assignable(own, wanted)) {
            (true, _) => Fit::Exact,
            (_, true) => Fit::Assignable,
            _ => Fit::None,
        }
    }

    fn collection_fit(&mut self, node: &ast::CollectionExpr, wanted: Ty) -> Fit {
        match self.types.kind(wanted).clone() {
            Kind::List(element) if !node.is_map() => {
                self.worst_fit(node.items().map(|item| (item.value(), element)))
            }
            Kind::Map(key, value) if node.items().all(|item| item.is_entry()) => {
                self.worst_fit(node.items().flat_map(|item| [(item.key(), key), (item.value(), value)]))
            }
            Kind::Union(members) if node.items().next().is_some() => {
                let fits = members.iter().any(|&member| self.collection_fit(node, member) != Fit::None);
                if fits { Fit::Assignable } else { Fit::None }
            }
            _ => Fit::None,
        }
    }

    /// Whether all that a function literal says about its type agrees with `wanted`.
    fn literal_fits(&mut self, node: &ast::FunctionExpr, wanted: Ty) -> bool {
        let Some(function) = self.types.as_function(wanted) else { return false };
        let written = node.parameters().map(|parameter| parameter.ty()).chain([node.result_type()]);
        node.parameters().count() == function.parameters.len()
            && written.zip(self.types.kind(wanted).parts()).all(|(annotation, part)| {
                annotation.is_none() || {
                    let ty = self.annotation(annotation, "");
                    self.types.is_identical(ty, part)
                }
            })
    }

    /// The type of an expression that is checked without a hint, and kept until its turn comes.
    pub(super) fn check_early(&mut self, node: &ast::Expr) -> Ty {
        let value = self.value(Some(node.clone()), None);
        let ty = value.ty;
        self.frame.checked_early.insert(self.at(node), value);
        ty
    }
}
