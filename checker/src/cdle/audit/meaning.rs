//! Looking for a counterexample to `t : T`, by running `t`. No typing rule is used, and no machine.
//!
//! An equation must have convertible sides, and a member of a datatype must run to one of its
//! constructors. A function is tried on some members of its domain. A type variable stands for the
//! calls of the hypotheses that give it, so a Boolean must return one of its two arguments, and
//! nothing has type `∀ X: ★. X`.

use lamgraph_reducer::print::Printer;
use lamgraph_reducer::{Budget, Eta, Graph, Limits, Node, Operator, Term, Unfold, Verdict, plain};

use crate::cdle::Cdle;
use crate::cdle::kernel::{Environment, Formers, Quantifier, Shape, Typed};

/// The steps of one reduction. One that needs more refutes nothing.
const FUEL: u64 = 5_000;
/// How many types are looked at for one definition.
const VISITS: usize = 200;
/// How many members of a domain a function is tried on.
const SAMPLES: usize = 3;

/// # Panics
/// If a definition from the `first` on is false, though the kernel gave it a type.
pub(in crate::cdle) fn assert_all_true(known: &Cdle, graph: &Graph, first: usize) {
    let mut model = Model::new(known, graph);
    for &definition in &known.definitions[first..] {
        let value = model.graph.reference(definition);
        if let Some(ty) = known.environment.classifier(value)
            && let Some(counterexample) = model.counterexample(Typed::new(value, ty))
        {
            let show = |term| Printer::new(&model.graph).limit(500).text(term);
            let [name, ty, value, false_type] =
                [value, ty, counterexample.value, counterexample.classifier].map(show);
            panic!("the kernel accepts {name} : {ty}\nbut {value}\nis no {false_type}");
        }
    }
}

pub(super) struct Model<'a> {
    graph: Graph,
    formers: Formers,
    environment: &'a Environment,
    /// The closed terms that the kernel has given types.
    samples: Vec<Typed>,
    type_variables: Vec<Term>,
    /// Each with the number of arguments after which it is in a type variable.
    hypotheses: Vec<(Term, usize)>,
    visits: usize,
}

impl<'a> Model<'a> {
    pub(super) fn new(known: &'a Cdle, graph: &Graph) -> Self {
        let (mut graph, mut samples) = (graph.clone(), Vec::new());
        let (formers, environment) = (Formers::new(&mut graph), &known.environment);
        for &definition in &known.definitions {
            graph.set_opaque(definition, false);
            let name = graph.reference(definition);
            let variants = environment.datatype(name);
            samples.extend(
                variants
                    .iter()
                    .flat_map(|it| &it.variants)
                    .map(|it| it.typed),
            );
            let ty = environment.classifier(name);
            let ty = ty.filter(|&it| !formers.is_kind(&graph, it));
            samples.extend(ty.map(|ty| Typed::new(name, ty)));
        }
        Self {
            graph,
            formers,
            environment,
            samples,
            type_variables: Vec::new(),
            hypotheses: Vec::new(),
            visits: 0,
        }
    }

    /// A consequence of `claim` that is plainly false, if one is found.
    pub(super) fn counterexample(&mut self, claim: Typed) -> Option<Typed> {
        (self.type_variables, self.hypotheses, self.visits) = Default::default();
        self.refute(claim.value, claim.classifier)
    }

    fn refute(&mut self, value: Term, ty: Term) -> Option<Typed> {
        self.visits += 1;
        let ty = self.head(ty).filter(|_| self.visits <= VISITS)?;
        let is_false = match self.formers.shape(&self.graph, ty) {
            Shape::Quantified(Quantifier::KindPi, ..) => false,
            Shape::Quantified(Quantifier::Iota, domain, body) => {
                let view = self.graph.instantiate(body, value);
                return (self.refute(value, domain)).or_else(|| self.refute(value, view));
            }
            Shape::Quantified(quantifier, domain, body) => {
                return self.members(domain).into_iter().find_map(|member| {
                    let result = self.graph.instantiate(body, member);
                    match quantifier {
                        Quantifier::Pi => {
                            let call = self.graph.app(value, member);
                            self.refute(call, result)
                        }
                        _ => self.refute(value, result),
                    }
                });
            }
            Shape::Equation(left, right) => self.compare(left, right) == Verdict::Different,
            _ => self.has_wrong_head(value, self.graph.spine(ty).0)?,
        };
        is_false.then_some(Typed::new(value, ty))
    }

    /// Whether `value` is outside the datatype or the type variable `family`.
    fn has_wrong_head(&mut self, value: Term, family: Term) -> Option<bool> {
        let datatype = self.environment.datatype(family);
        if datatype.is_none() && !self.type_variables.contains(&family) {
            return None;
        }
        let (mut body, mut lambdas) = (self.head(value)?, 0);
        while let Node::Lam(inner) = self.graph.node(body) {
            (body, lambdas) = (self.head(inner).filter(|_| lambdas < VISITS)?, lambdas + 1);
        }
        let (head, arguments) = self.graph.spine(body);
        let count = arguments.len().wrapping_sub(lambdas);
        Some(match (datatype, self.graph.as_form(head)) {
            (Some(datatype), Some((Operator::Constructor(found), _))) => {
                count != found.fields as usize || !datatype.arms.iter().any(|it| it.matches(found))
            }
            _ => !self.hypotheses.contains(&(head, count)),
        })
    }

    /// Some members of a type or a kind.
    fn members(&mut self, domain: Term) -> Vec<Term> {
        let fresh = self.graph.fresh(self.formers.blank);
        if self.formers.is_kind(&self.graph, domain) {
            self.type_variables.push(fresh);
            return vec![fresh];
        }
        if let Some(arity) = self.arity_before_type_variable(domain) {
            self.hypotheses.push((fresh, arity));
            return vec![fresh];
        }
        let exposed = self.head(domain).unwrap_or(domain);
        if let Shape::Equation(left, right) = self.formers.shape(&self.graph, exposed) {
            let is_true = self.compare(left, right) == Verdict::Equal;
            return Vec::from_iter(is_true.then_some(fresh));
        }
        let fitting = (self.samples.iter()).filter(|it| [domain, exposed].contains(&it.classifier));
        fitting.map(|it| it.value).take(SAMPLES).collect()
    }

    fn arity_before_type_variable(&mut self, mut ty: Term) -> Option<usize> {
        let mut arity = 0;
        loop {
            ty = self.head(ty)?;
            match self.formers.shape(&self.graph, ty) {
                Shape::Quantified(Quantifier::Iota, ..) => return None,
                Shape::Quantified(quantifier, _, body) => {
                    (ty, arity) = (body, arity + usize::from(quantifier == Quantifier::Pi));
                }
                _ => {
                    return (self.type_variables.contains(&self.graph.spine(ty).0))
                        .then_some(arity);
                }
            }
        }
    }

    fn head(&mut self, term: Term) -> Option<Term> {
        (self.graph.weak_head(term, Unfold::Always, &mut budget())).ok()
    }

    fn compare(&mut self, left: Term, right: Term) -> Verdict {
        plain::convert(&mut self.graph, left, right, Eta::On, &mut budget())
    }
}

fn budget() -> Budget {
    Budget::new(Limits::default().with_fuel(FUEL))
}
