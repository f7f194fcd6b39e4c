//! The names that a datatype `D` generates, for evidence that a family is made of its members.

use lamgraph_reducer::Term;

use crate::cdle::context::{Sort, Variable};
use crate::cdle::formers::Quantifier;
use crate::cdle::syntax::Name;
use crate::cdle::{Judge, Judged};

impl Judge<'_> {
    /// Defines these three, and gives the first:
    ///
    /// ```text
    /// Is/D : Π params. κ ➔ ★
    /// is/D : ∀ params. Is/D params ·(D params)
    /// to/D : ∀ params. ∀ R: κ. Is/D params ·R ➾ ∀ indices. R indices ➔ D params indices = λ x. x
    /// ```
    pub(super) fn define_witnesses(
        &mut self,
        name: Name,
        own: &[Variable],
        family: Term,
        kind: Term,
    ) -> Judged<Term> {
        let [is_type, is, to] = self.witness_names(name);
        let predicate = self.arrow(Quantifier::KindPi, kind, self.formers.star);
        let declared = self.quantify(Quantifier::KindPi, own, predicate);
        let witness = self.define(is_type, Sort::Type, None, declared)?;
        let (witness, family) = (self.apply_to(witness, own), self.apply_to(family, own));

        let trivial = self.session.graph.app(witness, family);
        let declared = self.quantify(Quantifier::Forall, own, trivial);
        self.define(is, Sort::Term, None, declared)?;

        let r = self.session.graph.symbol("R");
        let (smaller, indices) = (self.variable(r, kind), self.open_kind(kind));
        let (from, into) = (
            self.apply_to(smaller.value, &indices),
            self.apply_to(family, &indices),
        );
        let cast = self.arrow(Quantifier::Pi, from, into);
        let cast = self.quantify(Quantifier::Forall, &indices, cast);
        let evidence = self.apply_to(witness, &[smaller]);
        let cast = self.arrow(Quantifier::Forall, evidence, cast);
        let declared = self.quantify(Quantifier::Forall, &[own, &[smaller]].concat(), cast);
        self.define(to, Sort::Term, Some(self.formers.identity), declared)?;
        Ok(self.head(witness))
    }

    /// `Is/D`, `is/D` and `to/D`
    pub(in crate::cdle) fn witness_names(&mut self, datatype: Name) -> [Name; 3] {
        ["Is", "is", "to"].map(|prefix| self.generated_name(prefix, datatype))
    }

    /// `Type/r` and `isType/r`
    pub(super) fn recursion_names(&mut self, function: Name) -> [Name; 2] {
        ["Type", "isType"].map(|prefix| self.generated_name(prefix, function))
    }

    fn generated_name(&mut self, prefix: &str, name: Name) -> Name {
        let text = [prefix, "/", self.text(name.symbol)].concat();
        Name {
            symbol: self.session.graph.symbol(&text),
            ..name
        }
    }
}
