//! The types of terms. Each rule gives the erasure too.
//!
//! Every goal and every type that a rule gives is well formed in Γ: a type that comes with the core
//! term is kinded first, and substitution and reduction keep kinds.

use lamgraph_reducer::{Node, Term};
use rustc_hash::FxHashMap;

use super::proof::{Argument, Definiens, Lambda, Lemma, Proof, Rule};
use super::{Kernel, Quantifier, Ruled, Shape, Typed};

/// The type to check against, or `None` to synthesize one.
type Goal = Option<Term>;

impl Kernel<'_> {
    /// Γ ⊢ t ⇐ T. Gives |t|.
    pub(super) fn check(&mut self, proof: Proof, ty: Term) -> Ruled<Term> {
        Ok(self.judge(proof, Some(ty))?.value)
    }

    /// Γ ⊢ t ⇒ T
    pub(super) fn infer(&mut self, proof: Proof) -> Ruled<Typed> {
        self.judge(proof, None)
    }

    /// Γ ⊢ t ⇒ T'  and  T' ≅ T  give  Γ ⊢ t ⇐ T. Every rule ends here.
    fn judge(&mut self, proof: Proof, goal: Goal) -> Ruled<Typed> {
        let Some((rule, span)) = self.proofs.get(proof.0) else {
            return Err(self.objection("a core term is missing"));
        };
        let outer = std::mem::replace(&mut self.span, *span);
        self.session.check_stack(self.span)?;
        let mut typed = self.choose_rule(rule, goal)?;
        if let Some(goal) = goal {
            self.require_same(goal, typed.classifier)?;
            typed.classifier = goal;
        }
        self.span = outer;
        Ok(typed)
    }

    fn choose_rule(&mut self, rule: &Rule, goal: Goal) -> Ruled<Typed> {
        match *rule {
            Rule::Name(name) => self.name(name),
            Rule::Constructor(datatype, position) => self.constructor(datatype, position),
            Rule::Lemma(lemma, ref arguments) => self.lemma(lemma, arguments),
            Rule::Lambda(lambda) => self.lambda(lambda, goal),
            Rule::Apply(function, ref arguments) => self.apply(function, arguments),
            Rule::Pair(first, second) => self.pair(first, second, self.given(goal)?),
            Rule::First(pair) => self.first(pair),
            Rule::Second(pair) => self.second(pair),
            Rule::Beta(erasure) => self.beta(erasure, self.given(goal)?),
            Rule::Rho(equation, guide, body) => self.rho(equation, guide, body),
            Rule::Phi(equation, typed, erasure) => self.phi(equation, typed, erasure, goal),
            Rule::Delta(equation) => self.delta(equation, self.given(goal)?),
            Rule::Symmetry(equation) => self.symmetry(equation, goal),
            Rule::Ascribe(ty, body) => self.ascribe(ty, body),
            Rule::Synthesize(body) => self.infer(body),
            Rule::Let(name, definiens, body) => self.local(name, definiens, body, goal),
            Rule::Open(name, body) => self.open(name, body, goal),
            Rule::Match(ref analysis) => self.case_analysis(analysis),
        }
    }

    /// (x : T) ∈ Γ  gives  Γ ⊢ x ⇒ T
    fn name(&mut self, name: Term) -> Ruled<Typed> {
        let ty = self.look_up(name)?.classifier;
        let ty = ty.ok_or_else(|| self.unknown(name))?;
        self.require(!self.is_kind(ty), "expected a term", name)?;
        Ok(Typed::new(name, ty))
    }

    /// Δ ⊢ t ⇒ T  and  Γ ⊢ as ⇐ Δ  give  Γ ⊢ [as/Δ]t ⇒ [as/Δ]T
    fn lemma(&mut self, lemma: Lemma, arguments: &[Argument]) -> Ruled<Typed> {
        let kept = self.environment.lemmas.get(lemma.0).cloned();
        let Some((hypotheses, conclusion)) = kept.filter(|it| it.0.len() == arguments.len()) else {
            return Err(self.objection("a lemma needs an argument for each hypothesis"));
        };
        let mut values = FxHashMap::default();
        for (hypothesis, &argument) in hypotheses.iter().zip(arguments) {
            let domain = self.substitute(&values, hypothesis.classifier);
            let value = self.argument(argument, domain)?;
            if value != hypothesis.value {
                values.insert(hypothesis.value, value);
            }
        }
        let ty = self.substitute(&values, conclusion.classifier);
        Ok(Typed::new(self.substitute(&values, conclusion.value), ty))
    }

    /// Γ, x:A ⊢ t ⇔ B  gives  Γ ⊢ λ x:A. t ⇔ Π x:A. B, where A is a type.
    /// Γ, x:A ⊢ t ⇔ B  and  x ∉ FV(|t|)  give  Γ ⊢ Λ x:A. t ⇔ ∀ x:A. B, where A may be a kind.
    fn lambda(&mut self, lambda: Lambda, goal: Goal) -> Ruled<Typed> {
        let (is_erased, variable) = (lambda.is_erased, lambda.variable);
        let quantifier = [Quantifier::Pi, Quantifier::Forall][usize::from(is_erased)];
        let parts = goal.map(|it| self.quantified(quantifier, it)).transpose()?;
        let domain = self.given(lambda.domain.or(parts.map(|it| it.0)))?;
        if lambda.domain.is_some() {
            self.classifier(domain)?;
            self.require_same(parts.map_or(domain, |it| it.0), domain)?;
        }
        let is_allowed = is_erased || !self.is_kind(domain);
        self.require(is_allowed, "`λ` binds a term", domain)?;
        let body = self.scoped(|this| {
            this.assume(variable, domain)?;
            let codomain = parts.map(|it| this.instantiate(it.1, &[variable]));
            this.judge(lambda.body, codomain)
        })?;
        let erased = match is_erased {
            true => self.without(variable, body.value)?,
            false => self.graph().lam_over(variable, body.value),
        };
        let over = [Typed::new(variable, domain)];
        let ty = goal.unwrap_or_else(|| self.quantify(quantifier, &over, body.classifier));
        Ok(Typed::new(erased, ty))
    }

    /// Γ ⊢ t ⇒ Π x:A. B  and  Γ ⊢ u ⇐ A  give  Γ ⊢ t u ⇒ [u/x]B. Likewise `t -u` and `t ·T` for
    /// `∀`, which erase to |t|.
    fn apply(&mut self, function: Proof, arguments: &[Argument]) -> Ruled<Typed> {
        let function = self.infer(function)?;
        // `ty` lies under a binder for each of `values`, which are put in all at once.
        let (mut erased, mut ty, mut values) = (function.value, function.classifier, Vec::new());
        for &argument in arguments {
            if !matches!(self.shape(ty), Shape::Quantified(..)) {
                ty = self.instantiate(ty, &std::mem::take(&mut values));
            }
            let is_relevant = matches!(argument, Argument::Relevant(_));
            let quantifier = [Quantifier::Forall, Quantifier::Pi][usize::from(is_relevant)];
            let (domain, codomain) = self.quantified(quantifier, ty)?;
            let domain = self.instantiate(domain, &values);
            let value = self.argument(argument, domain)?;
            if is_relevant {
                erased = self.graph().app(erased, value);
            }
            values.push(value);
            ty = codomain;
        }
        Ok(Typed::new(erased, self.instantiate(ty, &values)))
    }

    /// Γ ⊢ u ⇐ A  or  Γ ⊢ T ⇐ κ
    fn argument(&mut self, argument: Argument, domain: Term) -> Ruled<Term> {
        match argument {
            Argument::Type(ty) => self.has_kind(ty, domain).map(|()| ty),
            Argument::Relevant(proof) | Argument::Erased(proof) => {
                self.require(!self.is_kind(domain), "expected a type argument", domain)?;
                self.check(proof, domain)
            }
        }
    }

    /// Γ ⊢ t ⇐ A,  Γ ⊢ u ⇐ [t/x]B  and  |t| ≅ |u|  give  Γ ⊢ [t, u] ⇐ ι x:A. B
    fn pair(&mut self, first: Proof, second: Proof, goal: Term) -> Ruled<Typed> {
        let (domain, view) = self.quantified(Quantifier::Iota, goal)?;
        let first = self.check(first, domain)?;
        let view = self.instantiate(view, &[first]);
        let second = self.check(second, view)?;
        self.require_same(first, second)?;
        Ok(Typed::new(first, goal))
    }

    /// Γ ⊢ t ⇒ ι x:A. B  gives  Γ ⊢ t.1 ⇒ A
    fn first(&mut self, pair: Proof) -> Ruled<Typed> {
        let pair = self.infer(pair)?;
        let (domain, _) = self.quantified(Quantifier::Iota, pair.classifier)?;
        Ok(Typed::new(pair.value, domain))
    }

    /// Γ ⊢ t ⇒ ι x:A. B  gives  Γ ⊢ t.2 ⇒ [t/x]B
    fn second(&mut self, pair: Proof) -> Ruled<Typed> {
        let pair = self.infer(pair)?;
        let (_, view) = self.quantified(Quantifier::Iota, pair.classifier)?;
        let ty = self.instantiate(view, &[pair.value]);
        Ok(Typed::new(pair.value, ty))
    }

    /// a ≅ b  and  FV(u) ⊆ dom(Γ)  give  Γ ⊢ β{u} ⇐ {a ≃ b}, which erases to u.
    fn beta(&mut self, erasure: Term, goal: Term) -> Ruled<Typed> {
        self.erased_term(erasure)?;
        let (left, right) = self.sides(goal)?;
        self.require_same(left, right)?;
        Ok(Typed::new(erasure, goal))
    }

    /// Γ ⊢ e ⇒ {a ≃ b},  Γ, x ⊢ T ⇐ ★  and  Γ ⊢ t ⇐ [b/x]T  give  Γ ⊢ ρ e @ x. T - t ⇒ [a/x]T
    fn rho(&mut self, equation: Proof, guide: Term, body: Proof) -> Ruled<Typed> {
        let equation = self.infer(equation)?.classifier;
        let (left, right) = self.sides(equation)?;
        self.guide(guide)?;
        let [before, after] = [left, right].map(|side| self.instantiate(guide, &[side]));
        Ok(Typed::new(self.check(body, after)?, before))
    }

    /// Γ ⊢ t ⇔ T,  FV(u) ⊆ dom(Γ)  and  Γ ⊢ e ⇐ {t ≃ u}  give  Γ ⊢ φ e - t {u} ⇔ T, which erases
    /// to u.
    fn phi(&mut self, equation: Proof, typed: Proof, erasure: Term, goal: Goal) -> Ruled<Typed> {
        let typed = self.judge(typed, goal)?;
        self.erased_term(erasure)?;
        let wanted = (self.formers).equation(&mut self.session.graph, typed.value, erasure);
        self.check(equation, wanted)?;
        Ok(Typed::new(erasure, typed.classifier))
    }

    /// Γ ⊢ e ⇒ {a ≃ b},  with `a` and `b` apart,  gives  Γ ⊢ δ - e ⇐ T, which erases to λ x. x.
    fn delta(&mut self, equation: Proof, goal: Term) -> Ruled<Typed> {
        let equation = self.infer(equation)?.classifier;
        let (left, right) = self.sides(equation)?;
        let are_apart = self.are_apart(left, right)?;
        self.require(are_apart, "`δ` needs sides that are apart", equation)?;
        Ok(Typed::new(self.formers.identity, goal))
    }

    /// Γ ⊢ e ⇔ {a ≃ b}  gives  Γ ⊢ ς e ⇔ {b ≃ a}
    fn symmetry(&mut self, equation: Proof, goal: Goal) -> Ruled<Typed> {
        let swapped = |this: &mut Self, ty| -> Ruled<Term> {
            let (left, right) = this.sides(ty)?;
            Ok(this.formers.equation(&mut this.session.graph, right, left))
        };
        let inner = goal.map(|goal| swapped(self, goal)).transpose()?;
        let typed = self.judge(equation, inner)?;
        let ty = goal.map_or_else(|| swapped(self, typed.classifier), Ok)?;
        Ok(Typed::new(typed.value, ty))
    }

    /// Γ ⊢ T ⇐ ★  and  Γ ⊢ t ⇐ T  give  Γ ⊢ χ T - t ⇒ T
    fn ascribe(&mut self, ty: Term, body: Proof) -> Ruled<Typed> {
        self.proper_type(ty)?;
        self.judge(body, Some(ty))
    }

    /// Γ ⊢ t ⇒ A  and  Γ, x = t : A ⊢ u ⇔ U  give  Γ ⊢ [x = t] - u ⇔ [t/x]U, which erases to
    /// (λ x. |u|) |t|, or to |u| if that does not need `x`.
    ///
    /// Substitution does not look into a definition, so `x` must not outlive its scope.
    fn local(&mut self, name: Term, definiens: Definiens, body: Proof, goal: Goal) -> Ruled<Typed> {
        let defined = self.definiens(definiens)?;
        let body = self.scoped(|this| {
            this.assume_defined(name, defined)?;
            this.judge(body, goal)
        })?;
        let graph = self.graph();
        let ty = graph.replace(body.classifier, name, defined.value);
        let abstracted = graph.abstract_over(body.value, name);
        if abstracted == body.value {
            return Ok(Typed::new(body.value, ty));
        }
        let hint = graph.symbol("x");
        let function = graph.lam(hint, abstracted);
        Ok(Typed::new(graph.app(function, defined.value), ty))
    }

    /// Γ ⊢ t ⇒ T,  or  Γ ⊢ κ  and  Γ ⊢ T ⇐ κ
    pub(super) fn definiens(&mut self, definiens: Definiens) -> Ruled<Typed> {
        match definiens {
            Definiens::Term(proof) => self.infer(proof),
            Definiens::Type { ty, kind } => self.has_kind(ty, kind).map(|()| Typed::new(ty, kind)),
        }
    }

    /// Γ ⊢ t ⇔ T, with `x` free to unfold,  gives  Γ ⊢ open x - t ⇔ T
    fn open(&mut self, name: Term, body: Proof, goal: Goal) -> Ruled<Typed> {
        let Node::Def(definition) = self.session.graph.node(name) else {
            return Err(self.objection("only a definition can be opened"));
        };
        let was_opaque = self.session.graph.is_opaque(definition);
        self.set_opaque(definition, false);
        let result = self.judge(body, goal);
        self.set_opaque(definition, was_opaque);
        result
    }

    /// x ∉ FV(erased)
    pub(super) fn without(&mut self, variable: Term, erased: Term) -> Ruled<Term> {
        let is_absent = !self.graph().contains(erased, variable);
        self.require(is_absent, "an erased variable is needed", variable)?;
        Ok(erased)
    }

    fn given(&self, ty: Option<Term>) -> Ruled<Term> {
        ty.ok_or_else(|| self.objection("a type that cannot be synthesized is not given"))
    }

    /// The domain of `ty` and its body, which is under one binder.
    fn quantified(&mut self, quantifier: Quantifier, ty: Term) -> Ruled<(Term, Term)> {
        let exposed = self.expose(ty)?;
        match self.shape(exposed) {
            Shape::Quantified(found, domain, body) if found == quantifier => Ok((domain, body)),
            _ => Err(self.objection_to("a type has the wrong form", ty)),
        }
    }

    fn sides(&mut self, ty: Term) -> Ruled<(Term, Term)> {
        let exposed = self.expose(ty)?;
        match self.shape(exposed) {
            Shape::Equation(left, right) => Ok((left, right)),
            _ => Err(self.objection_to("expected an equation", ty)),
        }
    }

    /// `term` with each of `values` for its variable, all at once.
    fn substitute(&mut self, values: &FxHashMap<Term, Term>, term: Term) -> Term {
        if values.is_empty() {
            return term;
        }
        self.graph().rewrite(term, |graph, node, _| {
            let unchanged = (!graph.has_free_variables(node)).then_some(node);
            values.get(&node).copied().or(unchanged)
        })
    }
}
