//! What each name of a command stands for. This goes by the syntax alone, so that it reaches the
//! parts after a type error too.

use lamgraph_reducer::Symbol;

use crate::cdle::Elaborator;
use crate::cdle::syntax::{
    Argument, Command, Definition, Expr, Form, Guide, Match, Name, Parameter, Passing, Theta,
};
use crate::core::{Local, Notes, Role, Scope, Span, Use};

/// For each bound name, the position of its binder among the uses, and its own among the locals.
type Bound = Scope<(usize, usize)>;

struct Resolver<'a, 'session> {
    elaborator: &'a mut Elaborator<'session>,
    notes: Notes,
}

impl Elaborator<'_> {
    /// Notes the names of `command`, which has been checked.
    pub(super) fn resolve_names(&mut self, command: &Command) {
        let Some(notes) = self.session.notes().map(std::mem::take) else {
            return;
        };
        let mut resolver = Resolver {
            elaborator: self,
            notes,
        };
        resolver.command(command);
        let notes = resolver.notes;
        if let Some(place) = self.session.notes() {
            *place = notes;
        }
    }
}

impl Resolver<'_, '_> {
    fn command(&mut self, command: &Command) {
        let top = Bound::default();
        for (position, name) in command.names().into_iter().enumerate() {
            let role = match command {
                Command::Data(_) if position > 0 => Role::Constructor,
                Command::Data(_) | Command::DefineKind { .. } => Role::Type,
                Command::Define { definition, .. } if self.defines_type(definition) => Role::Type,
                _ => Role::Function,
            };
            self.notes.declared.push((name.span, role));
            self.declare(name.span, role);
        }
        match command {
            Command::Module(keyword, name, parameters) => {
                self.declare(*name, Role::Module);
                let end = parameters.last().map_or(*name, |it| it.classifier.span);
                self.parameters(parameters, keyword.to(end));
            }
            Command::Import(import) => self.arguments(&top, &import.arguments),
            Command::Define { definition, .. } => self.definition(&top, definition),
            Command::DefineKind {
                parameters, body, ..
            } => {
                let bound = self.parameters(parameters, body.span);
                self.expr(&bound, body, true);
            }
            Command::Data(data) => {
                let end = data
                    .constructors
                    .last()
                    .map_or(data.kind.span, |it| it.1.span);
                let bound = self.parameters(&data.parameters, end);
                self.expr(&bound, &data.kind, true);
                data.constructors
                    .iter()
                    .for_each(|it| self.expr(&bound, &it.1, true));
            }
            Command::Unreadable(..) => {}
        }
    }

    fn parameters(&mut self, parameters: &[Parameter], last: Span) -> Bound {
        parameters
            .iter()
            .fold(Bound::default(), |bound, parameter| {
                self.expr(&bound, &parameter.classifier, true);
                let is_type = self.is_kind(Some(&parameter.classifier));
                self.bind(
                    &bound,
                    parameter.name,
                    parameter.classifier.span.to(last),
                    is_type,
                )
            })
    }

    fn definition(&mut self, bound: &Bound, definition: &Definition) {
        self.types(bound, &definition.classifier);
        self.expr(bound, &definition.body, self.defines_type(definition));
    }

    fn expr(&mut self, bound: &Bound, expr: &Expr, is_type: bool) {
        match &expr.form {
            &Form::Name(symbol) => self.name(
                bound,
                Name {
                    symbol,
                    span: expr.span,
                },
                is_type,
            ),
            Form::Hole | Form::Star => {}
            Form::Abstraction(abstraction) => {
                self.types(bound, &abstraction.domain);
                let binds_type = self.is_kind(abstraction.domain.as_ref());
                let inner = self.bind(bound, abstraction.name, abstraction.body.span, binds_type);
                self.expr(&inner, &abstraction.body, is_type);
            }
            Form::Application(head, arguments) | Form::Theta(_, head, arguments) => {
                if let Form::Theta(Theta::Variables(names), ..) = &expr.form {
                    names.iter().for_each(|&name| self.name(bound, name, false));
                }
                self.expr(bound, head, is_type);
                self.arguments(bound, arguments);
            }
            Form::Equation(left, right) => self.terms(bound, [&**left, right]),
            Form::Let(local) => {
                self.definition(bound, &local.definition);
                let binds_type = self.defines_type(&local.definition);
                let inner = self.bind(bound, local.definition.name, local.body.span, binds_type);
                self.expr(&inner, &local.body, is_type);
            }
            Form::Pair(first, second, guide) => {
                self.terms(bound, [&**first, second]);
                self.guide(bound, guide.as_deref());
            }
            Form::First(inner)
            | Form::Second(inner)
            | Form::Symmetry(inner)
            | Form::Epsilon(_, inner) => {
                self.expr(bound, inner, false);
            }
            Form::Beta { subject, erasure } => {
                self.terms(
                    bound,
                    subject.as_deref().into_iter().chain(erasure.as_deref()),
                );
            }
            Form::Rho(rho) => {
                self.terms(bound, [&rho.proof, &rho.body]);
                self.guide(bound, rho.guide.as_ref());
            }
            Form::Phi {
                proof,
                typed,
                erasure,
            } => self.terms(bound, [&**proof, typed, erasure]),
            Form::Delta(ty, body) | Form::Chi(ty, body) => {
                self.types(bound, ty.as_deref());
                self.expr(bound, body, false);
            }
            Form::Opacity { name, body, .. } => {
                self.name(bound, *name, false);
                self.expr(bound, body, false);
            }
            Form::Match(analysis) => self.case_analysis(bound, expr.span, analysis),
        }
    }

    fn case_analysis(&mut self, bound: &Bound, span: Span, analysis: &Match) {
        self.terms(bound, analysis.witness.iter().chain([&analysis.scrutinee]));
        self.types(bound, &analysis.motive);
        let mut bound = bound.clone();
        if let Some((function, first)) = analysis.recursion.zip(analysis.branches.first()) {
            let [family, witness, _] = self.elaborator.recursion_names(function);
            for (name, is_type) in [(function, false), (family, true), (witness, false)] {
                bound = self.bind(&bound, name, first.constructor.span.to(span), is_type);
            }
        }
        for branch in &analysis.branches {
            self.name(&Bound::default(), branch.constructor, false);
            let inner = branch
                .variables
                .iter()
                .fold(bound.clone(), |inner, &(passing, name)| {
                    self.bind(&inner, name, branch.body.span, passing == Passing::Type)
                });
            self.expr(&inner, &branch.body, false);
        }
    }

    fn guide(&mut self, bound: &Bound, guide: Option<&Guide>) {
        if let Some(Guide { name, body }) = guide {
            let inner = self.bind(bound, *name, body.span, false);
            self.expr(&inner, body, true);
        }
    }

    fn arguments(&mut self, bound: &Bound, arguments: &[Argument]) {
        for argument in arguments {
            self.expr(bound, &argument.value, argument.passing == Passing::Type);
        }
    }

    fn terms<'e>(&mut self, bound: &Bound, exprs: impl IntoIterator<Item = &'e Expr>) {
        exprs.into_iter().for_each(|it| self.expr(bound, it, false));
    }

    fn types<'e>(&mut self, bound: &Bound, exprs: impl IntoIterator<Item = &'e Expr>) {
        exprs.into_iter().for_each(|it| self.expr(bound, it, true));
    }

    fn name(&mut self, bound: &Bound, Name { symbol, span }: Name, is_type: bool) {
        let found = match bound.get(&symbol) {
            Some(&(binder, local)) => {
                // Nothing in `Λ X` says that it binds a type, until `X` is used as one.
                if is_type {
                    self.notes.uses[binder].role = Role::TypeVariable;
                    self.notes.locals[local].role = Role::TypeVariable;
                }
                Some((self.notes.uses[binder].span, self.notes.uses[binder].role))
            }
            None => self.elaborator.origin_of(symbol),
        };
        let used = found.map(|(target, role)| Use { span, target, role });
        self.notes.uses.extend(used);
    }

    fn bind(&mut self, bound: &Bound, name: Name, scope: Span, is_type: bool) -> Bound {
        if name.symbol == self.elaborator.formers.blank {
            return bound.clone();
        }
        let role = if is_type {
            Role::TypeVariable
        } else {
            Role::Variable
        };
        let positions = (self.notes.uses.len(), self.notes.locals.len());
        self.declare(name.span, role);
        let text = self.text(name.symbol);
        self.notes.locals.push(Local {
            name: text,
            scope,
            role,
        });
        bound.with(name.symbol, positions)
    }

    fn declare(&mut self, span: Span, role: Role) {
        let target = span;
        self.notes.uses.push(Use { span, target, role });
    }

    fn defines_type(&self, definition: &Definition) -> bool {
        self.is_kind(definition.classifier.as_ref())
    }

    fn is_kind(&self, classifier: Option<&Expr>) -> bool {
        classifier.is_some_and(|it| it.is_kind(&self.elaborator.session.graph))
    }

    fn text(&self, name: Symbol) -> String {
        self.elaborator.text(name).to_owned()
    }
}
