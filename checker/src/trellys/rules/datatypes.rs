//! The rules for datatypes, constructors and `case`.

use std::sync::Arc;

use lamgraph_reducer::{Operator, Term};

use super::Typed;
use super::functions::because;
use crate::core::{Checked, Diagnostic, Span, atom};
use crate::family::{Mode, bind_over, show};
use crate::trellys::annotated::Head;
use crate::trellys::{Checker, Datatype, Global};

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

impl Checker<'_, '_> {
    /// `D B̄`, taken apart.
    pub(crate) fn as_datatype(&mut self, ty: Term) -> Option<(Arc<Datatype>, Vec<Term>)> {
        let ty = self.exposed(ty);
        let (operator, parameters) = self.session.graph.as_form(ty)?;
        match (self.head(ty)?, self.globals.get(operator.name())?) {
            (Head::Declared, Global::Datatype(datatype)) => {
                Some((datatype.clone(), parameters.to_vec()))
            }
            _ => None,
        }
    }

    /// TL_CONS and TL_ICONS: `Γ ⊢ a : A` and `Γ ⊢ A : ⋆`. An irrelevant argument must be a value.
    pub(crate) fn extend(
        &mut self,
        span: Span,
        telescope: &mut Telescope,
        argument: Typed,
    ) -> Checked<()> {
        let product = self.formers.as_product(&self.session.graph, telescope.rest);
        let product =
            product.ok_or_else(|| Diagnostic::ill_typed(span, "this argument is one too many"))?;
        self.field_type(span, product.domain)?;
        telescope.rest = self.pass(span, product, argument)?;
        telescope.arguments.push((product.mode, argument));
        Ok(())
    }

    pub(crate) fn field_type(&mut self, span: Span, ty: Term) -> Checked<Typed> {
        let message = "with the arguments before it, the type of this one is not well-formed";
        self.well_formed(span, ty)
            .map_err(|cause| because(message, cause))
    }

    fn require_complete(&self, span: Span, telescope: &Telescope) -> Checked<()> {
        match self.formers.as_product(&self.session.graph, telescope.rest) {
            Some(_) => Err(Diagnostic::ill_typed(span, "this lacks an argument")),
            None => Ok(()),
        }
    }

    /// T_TCON and T_ABSTCON: `Γ ⊢ Ā : Δ⁺` gives `Γ ⊢ D Ā : ⋆`.
    pub(crate) fn datatype(
        &mut self,
        span: Span,
        datatype: &Datatype,
        telescope: &Telescope,
    ) -> Checked<Typed> {
        self.require_complete(span, telescope)?;
        let erased: Vec<_> = telescope
            .arguments
            .iter()
            .map(|(_, it)| it.erased)
            .collect();
        let [term, erased] =
            [telescope.terms(), erased].map(|it| self.declared(&datatype.name, &it));
        Ok(self.conclude(term, self.formers.star, erased, true))
    }

    /// T_DCON: `Γ ⊢ Ā : Δ⁺` and `Γ ⊢ ā : [Ā/Δ⁺]Δᵢ` give `Γ ⊢ dᵢ [Ā] ā : D Ā`.
    pub(crate) fn construct(
        &mut self,
        span: Span,
        datatype: &Datatype,
        position: usize,
        telescope: &Telescope,
    ) -> Checked<Typed> {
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
        let term = self.declared(&constructor.arm.name, &telescope.terms());
        Ok(self.conclude(term, telescope.rest, erased, is_value))
    }

    /// The telescope of `signature` with `arguments`, each checked anew.
    pub(crate) fn telescope(
        &mut self,
        span: Span,
        signature: Term,
        arguments: &[Term],
    ) -> Checked<Telescope> {
        let mut telescope = Telescope::of(signature);
        for &argument in arguments {
            let argument = self.recheck(span, argument)?;
            self.extend(span, &mut telescope, argument)?;
        }
        Ok(telescope)
    }

    pub(crate) fn scrutinee(&mut self, span: Span, typed: Typed) -> Checked<Scrutinee> {
        match self.as_datatype(typed.ty) {
            Some((datatype, parameters)) if datatype.constructors.is_some() => Ok(Scrutinee {
                typed,
                datatype,
                parameters,
            }),
            Some(_) => Err(self.wrong_type(
                span,
                "`case` cannot take an abstract datatype apart",
                typed.ty,
            )),
            None => Err(self.wrong_type(span, "`case` needs a member of a datatype", typed.ty)),
        }
    }

    /// New variables for the branch at `position`. `names` has one for each field and the equation.
    pub(crate) fn pattern(
        &mut self,
        span: Span,
        scrutinee: &Scrutinee,
        position: usize,
        names: &[&str],
    ) -> Checked<Pattern> {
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
    ) -> Checked<Typed> {
        let constructors = scrutinee.datatype.constructors.iter().flatten();
        let arms: Vec<_> = constructors.map(|it| it.arm.clone()).collect();
        assert_eq!(
            arms.len(),
            branches.len(),
            "one branch for each constructor"
        );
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
                term = bind_over(self.session, variable.term, term);
                if from_last > 0 {
                    erased = bind_over(self.session, variable.term, erased);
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
    ) -> Checked<()> {
        let mut variables = pattern.variables.iter().map(|(_, variable)| variable.term);
        let Some(escaped) = variables.find(|&it| self.session.graph.contains(ty, it)) else {
            return Ok(());
        };
        let name = show(&self.session.graph, escaped);
        let message =
            format!("the type of this `case` names `{name}`, which only a branch can see");
        Err(self.wrong_type(span, &message, ty))
    }
}
