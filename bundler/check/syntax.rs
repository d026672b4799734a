//! Syntax newer than Rust 1.56 that only a parser can tell.

use super::Novelty;
use syn::spanned::Spanned;
use syn::visit::{self, Visit};

pub fn novelties(text: &str) -> Vec<Novelty> {
    let mut finder = Finder::default();
    if let Ok(file) = syn::parse_file(text) {
        finder.visit_file(&file);
    }
    finder.found
}

#[derive(Default)]
struct Finder {
    found: Vec<Novelty>,
    in_const: bool,
}

impl Finder {
    fn add_if(&mut self, is_there: bool, node: &impl Spanned, what: &'static str, since: u16) {
        if is_there {
            self.found.push(Novelty { offset: node.span().byte_range().start, what, since });
        }
    }

    fn within(&mut self, is_const: bool, visit: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.in_const, is_const);
        visit(self);
        self.in_const = outer;
    }
}

impl Visit<'_> for Finder {
    fn visit_item(&mut self, item: &syn::Item) {
        let is_const = match item {
            syn::Item::Fn(function) => function.sig.constness.is_some(),
            _ => matches!(item, syn::Item::Const(_) | syn::Item::Static(_)),
        };
        self.within(is_const, |finder| visit::visit_item(finder, item));
    }

    fn visit_impl_item(&mut self, item: &syn::ImplItem) {
        let is_const = match item {
            syn::ImplItem::Fn(function) => function.sig.constness.is_some(),
            _ => matches!(item, syn::ImplItem::Const(_)),
        };
        self.within(is_const, |finder| visit::visit_impl_item(finder, item));
    }

    fn visit_expr_closure(&mut self, closure: &syn::ExprClosure) {
        self.within(false, |finder| visit::visit_expr_closure(finder, closure));
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        let panics = ["panic", "assert", "debug_assert", "unreachable", "todo"]
            .iter()
            .any(|name| call.path.is_ident(name));
        self.add_if(self.in_const && panics, &call.path, "a panic in a constant", 57);
    }

    fn visit_signature(&mut self, signature: &syn::Signature) {
        let is_bounded = signature.generics.type_params().any(|parameter| {
            parameter.bounds.iter().any(|bound| matches!(bound, syn::TypeParamBound::Trait(bound) if !bound.path.is_ident("Sized")))
        });
        self.add_if(
            self.in_const && is_bounded,
            &signature.ident,
            "a trait bound on a `const fn`",
            61,
        );
        visit::visit_signature(self, signature);
    }

    fn visit_type_reference(&mut self, reference: &syn::TypeReference) {
        self.add_if(
            self.in_const && reference.mutability.is_some(),
            reference,
            "`&mut` in a constant",
            83,
        );
        visit::visit_type_reference(self, reference);
    }

    fn visit_trait_item_type(&mut self, item: &syn::TraitItemType) {
        self.add_if(!item.generics.params.is_empty(), &item.ident, "a generic associated type", 65);
        visit::visit_trait_item_type(self, item);
    }

    fn visit_trait_item_fn(&mut self, item: &syn::TraitItemFn) {
        let is_opaque = matches!(&item.sig.output, syn::ReturnType::Type(_, output) if matches!(**output, syn::Type::ImplTrait(_)));
        self.add_if(
            is_opaque || item.sig.asyncness.is_some(),
            &item.sig.ident,
            "a trait method that returns `impl Trait`",
            75,
        );
        visit::visit_trait_item_fn(self, item);
    }

    fn visit_expr_assign(&mut self, assignment: &syn::ExprAssign) {
        use syn::Expr::{Array, Call, Infer, Struct, Tuple};
        let is_pattern =
            matches!(*assignment.left, Tuple(_) | Array(_) | Struct(_) | Call(_) | Infer(_));
        self.add_if(is_pattern, &assignment.left, "a destructuring assignment", 59);
        visit::visit_expr_assign(self, assignment);
    }

    fn visit_pat(&mut self, pattern: &syn::Pat) {
        if let syn::Pat::Range(range) = pattern {
            let is_exclusive =
                range.end.is_some() && matches!(range.limits, syn::RangeLimits::HalfOpen(_));
            self.add_if(is_exclusive, pattern, "an exclusive range pattern", 80);
            self.add_if(!is_exclusive && range.start.is_none(), pattern, "a `..=x` pattern", 66);
        }
        visit::visit_pat(self, pattern);
    }

    fn visit_const_param(&mut self, parameter: &syn::ConstParam) {
        self.add_if(
            parameter.default.is_some(),
            &parameter.ident,
            "a default for a const parameter",
            59,
        );
    }

    fn visit_constraint(&mut self, constraint: &syn::Constraint) {
        self.add_if(true, &constraint.ident, "a bound on an associated type", 79);
    }
}
