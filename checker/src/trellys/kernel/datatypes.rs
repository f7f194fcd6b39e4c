//! The rules for datatypes, constructors and `case`.

use std::sync::Arc;

use lamgraph_reducer::{Node, Operator, Term};

use super::refusal::malformed;
use super::{Datatype, Facts, Global, Head, Judged, Kernel, Typed, refusal};
use crate::core::{Span, atom};
use crate::family::kernel::Mode;

/// The arguments so far of a datatype or a constructor: `Γ ⊢ ā : Δ`.
pub(crate) struct Telescope {
    /// What is left of its signature.
    rest: Term,
    arguments: Vec<(Mode, Typed)>,
}

impl Telescope {
    pub(crate) fn of(signature: Term) -> Self {
        let (rest, arguments) = (signature, Vec::new());
        Self { rest, arguments }
    }

    pub(crate) fn rest(&self) -> Term {
        self.rest
    }

    fn terms(&self) -> Vec<Term> {
        self.arguments.iter().map(|(_, it)| it.term).collect()
    }
}

/// What a branch may assume: `[B̄/Δ⁺]Δᵢ, y : b = dᵢ Δᵢ`.
pub(crate) struct Pattern {
    /// The fields, then the equation, which is irrelevant.
    variables: Vec<(Mode, Typed)>,
}

impl Pattern {
    pub(crate) fn variables(&self) -> &[(Mode, Typed)] {
        &self.variables
    }
}

/// The premise `Γ ⊢ b : D B̄` of T_CASE, for a datatype that is not abstract.
pub(crate) struct Scrutinee {
    typed: Typed,
    pub(crate) datatype: Arc<Datatype>,
    parameters: Vec<Term>,
}

impl Kernel<'_> {
    /// `D B̄`, taken apart.
    pub(crate) fn as_datatype(&mut self, ty: Term) -> Option<(Arc<Datatype>, Vec<Term>)> {
        let ty = self.exposed(ty);
        match self.declared(ty)? {
            Global::Datatype(datatype) => {
                Some((datatype, self.session.graph.children(ty).to_vec()))
            }
            _ => None,
        }
    }

    /// The datatype or the constructor at the head of `term`.
    pub(crate) fn declared(&self, term: Term) -> Option<Global> {
        let Node::Form(operator, _) = self.session.graph.node(term) else {
            return None;
        };
        let global = self.global(self.session.graph.operator(operator).name())?;
        let own = match &global {
            Global::Datatype(datatype) => datatype.operator,
            Global::Constructor(datatype, position) => datatype.constructor(*position).operator,
            Global::Definition(_) => return None,
        };
        (own == operator).then_some(global)
    }

    /// TL_CONS and TL_ICONS: `Γ ⊢ a : A` and `Γ ⊢ A : ⋆`. An irrelevant argument must be a value.
    pub(crate) fn extend(
        &mut self,
        span: Span,
        telescope: &mut Telescope,
        argument: Typed,
    ) -> Judged<()> {
        let product = self.formers.as_product(&self.session.graph, telescope.rest);
        let product =
            product.ok_or_else(|| refusal(span, "this argument is one too many", Facts::None))?;
        self.field_type(span, product.domain)?;
        telescope.rest = self.pass(span, product, argument)?;
        telescope.arguments.push((product.mode, argument));
        Ok(())
    }

    pub(crate) fn field_type(&mut self, span: Span, ty: Term) -> Judged<Typed> {
        let message = "with the arguments before it, the type of this one is not well-formed";
        self.well_formed(span, ty)
            .map_err(|cause| cause.breaking(message))
    }

    fn require_complete(&self, span: Span, telescope: &Telescope) -> Judged<()> {
        match self.formers.as_product(&self.session.graph, telescope.rest) {
            Some(_) => Err(refusal(span, "this lacks an argument", Facts::None)),
            None => Ok(()),
        }
    }

    /// T_TCON and T_ABSTCON: `Γ ⊢ Ā : Δ⁺` gives `Γ ⊢ D Ā : ⋆`.
    pub(crate) fn datatype(
        &mut self,
        span: Span,
        datatype: &Datatype,
        telescope: &Telescope,
    ) -> Judged<Typed> {
        self.require_complete(span, telescope)?;
        let erased: Vec<_> = telescope
            .arguments
            .iter()
            .map(|(_, it)| it.erased)
            .collect();
        let [term, erased] =
            [telescope.terms(), erased].map(|it| self.session.graph.form(datatype.operator, &it));
        Ok(self.conclude(term, self.formers.star, erased, true))
    }

    /// T_DCON: `Γ ⊢ Ā : Δ⁺` and `Γ ⊢ ā : [Ā/Δ⁺]Δᵢ` give `Γ ⊢ dᵢ [Ā] ā : D Ā`.
    pub(crate) fn construct(
        &mut self,
        span: Span,
        datatype: &Datatype,
        position: usize,
        telescope: &Telescope,
    ) -> Judged<Typed> {
        self.require_complete(span, telescope)?;
        let constructor = datatype.constructor(position);
        let (mut erased, mut is_value) = (constructor.erased, true);
        let graph = &mut self.session.graph;
        for (mode, field) in &telescope.arguments[datatype.parameters..] {
            let argument = match mode {
                Mode::Explicit => field.erased,
                Mode::Implicit => atom(graph, "[]"),
            };
            (erased, is_value) = (graph.app(erased, argument), is_value && field.is_value);
        }
        let term = graph.form(constructor.operator, &telescope.terms());
        Ok(self.conclude(term, telescope.rest, erased, is_value))
    }

    /// The telescope of `signature` with `arguments`, each checked anew.
    pub(crate) fn telescope(
        &mut self,
        span: Span,
        signature: Term,
        arguments: &[Term],
    ) -> Judged<Telescope> {
        let mut telescope = Telescope::of(signature);
        for &argument in arguments {
            let argument = self.derive(span, argument)?;
            self.extend(span, &mut telescope, argument)?;
        }
        Ok(telescope)
    }

    pub(crate) fn scrutinee(&mut self, span: Span, typed: Typed) -> Judged<Scrutinee> {
        match self.as_datatype(typed.ty) {
            Some((datatype, parameters)) if datatype.constructors.is_some() => Ok(Scrutinee {
                typed,
                datatype,
                parameters,
            }),
            Some(_) => Err(refusal(
                span,
                "`case` cannot take an abstract datatype apart",
                Facts::Found(typed.ty),
            )),
            None => Err(refusal(
                span,
                "`case` needs a member of a datatype",
                Facts::Found(typed.ty),
            )),
        }
    }

    /// New variables for the branch at `position`. `names` has one for each field and the equation.
    pub(crate) fn pattern(
        &mut self,
        span: Span,
        scrutinee: &Scrutinee,
        position: usize,
        names: &[&str],
    ) -> Judged<Pattern> {
        let signature = scrutinee.datatype.constructor(position).signature;
        let mut telescope = self.telescope(span, signature, &scrutinee.parameters)?;
        let mut names = names.iter().copied();
        while let Some(product) = self.formers.as_product(&self.session.graph, telescope.rest) {
            self.field_type(span, product.domain)?;
            let field = self.assume(span, names.next().unwrap_or("x"), product.domain)?;
            self.extend(span, &mut telescope, field)?;
        }
        let matched = self.construct(span, &scrutinee.datatype, position, &telescope)?;
        let equation = self.equation(scrutinee.typed, matched).term;
        let mut variables = telescope.arguments.split_off(scrutinee.parameters.len());
        variables.push((
            Mode::Implicit,
            self.assume(span, names.next().unwrap_or("y"), equation)?,
        ));
        Ok(Pattern { variables })
    }

    /// T_CASE: `Γ ⊢ A : ⋆`, and for each constructor in turn a body of type `A` whose erasure has
    /// no irrelevant variable of its pattern.
    pub(crate) fn case(
        &mut self,
        span: Span,
        scrutinee: &Scrutinee,
        ty: Term,
        branches: &[(Pattern, Typed)],
    ) -> Judged<Typed> {
        let constructors = scrutinee.datatype.constructors.iter().flatten();
        let arms: Vec<_> = constructors.map(|it| it.arm.clone()).collect();
        if arms.len() != branches.len() {
            return Err(malformed(span));
        }
        let mut operands = vec![scrutinee.typed.term, ty];
        let mut erased_operands = vec![scrutinee.typed.erased];
        for (pattern, body) in branches {
            self.require_outside(span, pattern, ty)?;
            self.require_type(span, *body, ty)?;
            let (mut term, mut erased) = (body.term, body.erased);
            for (from_last, &(mode, variable)) in pattern.variables.iter().rev().enumerate() {
                if mode == Mode::Implicit {
                    self.require_erased(span, variable, *body)?;
                }
                term = self.bind(variable, term);
                if from_last > 0 {
                    erased = self.bind(variable, erased);
                }
            }
            operands.push(term);
            erased_operands.push(erased);
        }
        self.well_formed(span, ty)?;
        let (term, is_recursive) = (self.annotated(Head::Case, &operands), false);
        let erased = self.erased_form(Operator::Case { arms, is_recursive }, &erased_operands);
        Ok(self.conclude(term, ty, erased, false))
    }

    /// The type of a `case` is well-formed without the variables of its branches.
    pub(crate) fn require_outside(
        &mut self,
        span: Span,
        pattern: &Pattern,
        ty: Term,
    ) -> Judged<()> {
        let mut variables = pattern.variables.iter().map(|(_, variable)| *variable);
        let Some(escaped) = variables.find(|&it| self.session.graph.contains(ty, it.term)) else {
            return Ok(());
        };
        let name = self.name_of(escaped);
        let message =
            format!("the type of this `case` names `{name}`, which only a branch can see");
        Err(refusal(span, message, Facts::Found(ty)))
    }
}
