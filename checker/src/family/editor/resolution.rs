//! What each name of an item stands for. This goes by the syntax alone, so that it reaches the parts
//! after a type error too.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::core::{Local, Notes, Role, Scope, Span, Use};
use crate::family::module::Module;
use crate::family::{Binder, Declaration, Definition, Expr, Item, Meaning, Name, Shape};

type Bound = Scope<(Span, Role), Arc<str>>;

struct Resolver<'a, G> {
    module: &'a Module<G>,
    notes: &'a mut Notes,
    /// The annotations met, since the binders of a group share one.
    annotations: FxHashSet<*const Expr>,
}

/// Notes the names of `item`, which has been checked in `module`.
pub(super) fn resolve<G: Meaning>(module: &Module<G>, item: &Item, notes: &mut Notes) {
    let annotations = FxHashSet::default();
    let mut resolver = Resolver {
        module,
        notes,
        annotations,
    };
    for name in item.names().into_iter().filter(|name| !name.is_unused()) {
        let role = resolver.global(name).map_or(Role::Function, |it| it.1);
        resolver.notes.declared.push((name.span, role));
        resolver.note(name.span, (name.span, role));
    }
    if let Item::Declaration(declaration) = item {
        resolver.declaration(declaration);
    }
}

impl<G: Meaning> Resolver<'_, G> {
    fn global(&self, name: &Name) -> Option<(Span, Role)> {
        let (origin, meaning) = self.module.origin_of(&name.text)?;
        Some((origin, meaning.map_or(Role::Function, Meaning::role)))
    }

    fn note(&mut self, span: Span, (target, role): (Span, Role)) {
        self.notes.uses.push(Use { span, target, role });
    }

    fn declaration(&mut self, declaration: &Declaration) {
        match declaration {
            Declaration::Definition(definition) => self.definition(definition),
            Declaration::Closure(members) => members.iter().for_each(|it| self.definition(it)),
            Declaration::Abbreviation(it) => {
                self.under(&Bound::default(), &it.parameters, &it.body)
            }
            Declaration::Data(data) => {
                let types: Vec<_> = data.constructors.iter().flatten().map(|it| &it.1).collect();
                let all = data
                    .parameters
                    .iter()
                    .map(Binder::domain)
                    .chain(types.iter().copied());
                let scope = all.fold(data.name.span, |scope, it| scope.to(it.span));
                let bound = self.binders(&Bound::default(), &data.parameters, scope);
                types.into_iter().for_each(|it| self.expr(&bound, it));
            }
        }
    }

    fn definition(&mut self, definition: &Definition) {
        for part in definition.classifier.iter().chain([&definition.body]) {
            self.expr(&Bound::default(), part);
        }
    }

    fn bind(&mut self, bound: &Bound, name: &Name, scope: Span, role: Role) -> Bound {
        if name.is_unused() {
            return bound.clone();
        }
        self.note(name.span, (name.span, role));
        self.notes.locals.push(Local {
            name: name.text.to_string(),
            scope,
            role,
        });
        bound.with(name.text.clone(), (name.span, role))
    }

    fn binders(&mut self, bound: &Bound, binders: &[Binder], scope: Span) -> Bound {
        binders.iter().fold(bound.clone(), |bound, binder| {
            let annotation = binder.annotation.as_ref();
            if let Some(annotation) =
                annotation.filter(|&it| self.annotations.insert(Rc::as_ptr(it)))
            {
                self.expr(&bound, annotation);
            }
            let role = match annotation.is_some_and(|it| it.ends_in_star()) {
                true => Role::TypeVariable,
                false => Role::Variable,
            };
            self.bind(&bound, &binder.name, scope, role)
        })
    }

    fn under(&mut self, bound: &Bound, names: &[Name], body: &Expr) {
        let bind = |bound, name| self.bind(&bound, name, body.span, Role::Variable);
        let inner = names.iter().fold(bound.clone(), bind);
        self.expr(&inner, body);
    }

    fn name(&mut self, bound: &Bound, name: &Name) {
        if let Some(target) = bound.get(&name.text).copied().or_else(|| self.global(name)) {
            self.note(name.span, target);
        }
    }

    fn expr(&mut self, bound: &Bound, expr: &Expr) {
        if let Shape::Let(_, value, _) = &expr.shape {
            self.expr(bound, value);
        }
        match &expr.shape {
            Shape::Name(name) => self.name(bound, name),
            Shape::Star | Shape::Placeholder | Shape::Hole => {}
            Shape::Lambda(binder, body)
            | Shape::Product(binder, body)
            | Shape::Rec(binder, body)
            | Shape::Let(binder, _, body) => {
                let inner = self.binders(bound, std::slice::from_ref(binder), body.span);
                self.expr(&inner, body);
            }
            Shape::SelfType(name, body) => self.under(bound, std::slice::from_ref(name), body),
            Shape::Motive(names, body) => self.under(bound, names, body),
            Shape::Apply(head, arguments) => {
                self.expr(bound, head);
                arguments.iter().for_each(|it| self.expr(bound, &it.value));
            }
            Shape::Equation(first, second)
            | Shape::Ascription(first, second)
            | Shape::Conv(first, second) => {
                self.expr(bound, first);
                self.expr(bound, second);
            }
            Shape::Evidence(_, evidence) => self.expr(bound, evidence),
            Shape::Case(case) => {
                self.expr(bound, &case.scrutinee);
                for branch in &case.branches {
                    self.name(&Bound::default(), &branch.constructor);
                    let inner = self.binders(bound, &branch.fields, branch.body.span);
                    self.under(&inner, std::slice::from_ref(&case.equation), &branch.body);
                }
            }
        }
    }
}
