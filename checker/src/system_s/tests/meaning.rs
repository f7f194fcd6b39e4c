//! Tests a closed term against what its type means, with no typing rule: a `Nat` is a numeral, an
//! `Eq` has convertible sides, a function takes members to members, and one type is empty.

use lamgraph_reducer::{Budget, Eta, Node, Term, Unfold, Verdict, plain};

use crate::core::{Span, atom};
use crate::family::Globals;
use crate::family::trials::Dice;
use crate::system_s::Global;
use crate::system_s::kernel::{Classified, Kernel, Sort};

pub(super) struct Oracle<'o, 'a, 'module> {
    pub(super) kernel: &'o mut Kernel<'a>,
    pub(super) globals: &'o Globals<'module, Global>,
    pub(super) dice: &'o mut Dice,
    pub(super) span: Span,
}

impl Oracle<'_, '_, '_> {
    /// False only if some choice of arguments shows it to be.
    pub(super) fn holds(&mut self, claim: Classified) -> bool {
        (0..12).all(|_| self.holds_once(claim))
    }

    fn holds_once(&mut self, mut claim: Classified) -> bool {
        loop {
            if let Some(verdict) = self.decide(claim) {
                return verdict;
            }
            let ty = self.kernel.expose(self.span, claim.classifier).unwrap();
            claim = if let Some(body) = self.kernel.as_self_type(ty) {
                claim.at(self.kernel.session.graph.instantiate(body, claim.erased))
            } else if let Some(product) = self.kernel.as_product(ty)
                && let Some(argument) = self.sample(product.domain)
            {
                self.kernel.applied(claim.erased, product, argument)
            } else {
                return true;
            };
        }
    }

    fn named(&self, name: &str) -> Option<Term> {
        Some(self.globals.get(name)?.meaning.erased)
    }

    /// The head of `ty` and its arguments, with no definition unfolded.
    fn spine(&mut self, ty: Term) -> (Option<Term>, Vec<Term>) {
        let graph = &mut self.kernel.session.graph;
        let ty = graph.weak_head(ty, Unfold::Never, &mut Budget::default());
        let (head, arguments) = graph.spine(ty.unwrap());
        (Some(head), arguments)
    }

    /// The verdict, for the types that have an exact one.
    fn decide(&mut self, Classified { erased, classifier }: Classified) -> Option<bool> {
        let (head, arguments) = self.spine(classifier);
        let (equality, numbers) = (self.named("Eq"), self.named("Nat"));
        let graph = &mut self.kernel.session.graph;
        if head == equality {
            let verdict = plain::convert(
                graph,
                arguments[1],
                arguments[2],
                Eta::Off,
                &mut Budget::default(),
            );
            Some(verdict == Verdict::Equal)
        } else if head == numbers {
            let [step, base] = ["step", "base"].map(|name| graph.free(name));
            let mut rest = graph.apply(erased, &[step, base]);
            loop {
                rest = graph
                    .weak_head(rest, Unfold::Always, &mut Budget::default())
                    .unwrap();
                match graph.node(rest) {
                    Node::App(_, smaller) if graph.spine(rest).0 == step => rest = smaller,
                    _ => return Some(rest == base),
                }
            }
        } else {
            (head == Some(atom(graph, "empty"))).then_some(false)
        }
    }

    /// Something that certainly has `classifier`.
    fn sample(&mut self, classifier: Term) -> Option<Term> {
        if self.kernel.sort_of_members(classifier) == Sort::Type {
            return self.sample_type(classifier);
        }
        let graph = &mut self.kernel.session.graph;
        let (name, own) = (graph.symbol("x"), graph.var(0));
        let identity = graph.lam(name, own);
        let head = self.spine(classifier).0;
        if head == self.named("Eq") {
            return self
                .decide(Classified {
                    erased: identity,
                    classifier,
                })?
                .then_some(identity);
        }
        let (numbers, parts) = (self.named("Nat")?, [self.named("S")?, self.named("0")?]);
        if head == Some(numbers) {
            return self
                .kernel
                .iterated(self.span, parts, self.dice.below(3))
                .ok();
        }
        (classifier == self.kernel.arrow(numbers, numbers))
            .then(|| self.dice.pick(&[identity, parts[0]]))
    }

    /// A constant family, or for a predicate, equality to something.
    fn sample_type(&mut self, kind: Term) -> Option<Term> {
        let Some(product) = self.kernel.as_product(kind) else {
            let empty = atom(&mut self.kernel.session.graph, "empty");
            let numbers = self.named("Nat").unwrap_or(empty);
            return Some(self.dice.pick(&[empty, numbers, numbers]));
        };
        let codomain = product.body(&self.kernel.session.graph);
        let is_predicate = codomain == self.kernel.formers().star
            && self.kernel.sort_of_members(product.domain) == Sort::Term;
        if is_predicate
            && self.dice.below(3) > 0
            && let (Some(equality), Some(member)) = (self.named("Eq"), self.sample(product.domain))
        {
            return Some(
                self.kernel
                    .session
                    .graph
                    .apply(equality, &[product.domain, member]),
            );
        }
        let variable = product.variable(&mut self.kernel.session.graph);
        let codomain = product.codomain(&mut self.kernel.session.graph, variable);
        let constant = self.sample_type(codomain)?;
        let graph = &mut self.kernel.session.graph;
        (!graph.has_free_variables(constant)).then(|| graph.lam_over(variable, constant))
    }
}
