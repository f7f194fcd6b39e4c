//! Definitions and closures, `Γ ⊢ μ ok`: the only ways into the environment.

use lamgraph_reducer::{Node, Term};
use rustc_hash::FxHashMap;

use super::{Classified, Derivation, Kernel, Sort};
use crate::core::{Checked, Span};
use crate::family::kernel::require;

/// What a definition of a closure will erase to, with a free variable for each name of the closure.
pub(crate) struct Proposal<'name> {
    pub(crate) name: &'name str,
    pub(crate) span: Span,
    pub(crate) variable: Term,
    pub(crate) classifier: Term,
    pub(crate) body: Term,
}

/// A [`Proposal`] with definitions in the place of those variables.
#[derive(Clone)]
pub(super) struct Member {
    name: String,
    span: Span,
    meaning: Classified,
    body: Term,
    /// For a recursive type, its body with its own name still a variable.
    open_body: Option<Term>,
}

impl Kernel<'_> {
    /// Checks `name := body`, which cannot name itself.
    pub(crate) fn define(
        &mut self,
        name: &str,
        span: Span,
        sort: Sort,
        body: &Derivation,
    ) -> Checked<Classified> {
        self.proposed = Default::default();
        self.begin(span);
        let Classified { erased, classifier } = self.judge(body, sort, None)?;
        let erased = self.abbreviate(name, sort, erased);
        self.environment.classifiers.insert(erased, classifier);
        Ok(Classified { erased, classifier })
    }

    fn abbreviate(&mut self, name: &str, sort: Sort, body: Term) -> Term {
        let definition = self.session.graph.define(name, body);
        let reference = self.session.graph.reference(definition);
        if sort == Sort::Type && self.leads_to_recursion(body) {
            self.environment.leading_to_recursion.insert(reference);
        }
        if sort == Sort::Type && matches!(self.session.graph.node(body), Node::Def(_)) {
            let aliases = &mut self.environment.aliases;
            aliases.insert(reference, aliases.get(&body).copied().unwrap_or(body));
        }
        reference
    }

    /// Gives a name to each definition of a closure, since each is checked with all of them in the
    /// context. Nothing else can use the names until [`Kernel::admit`] has passed them.
    ///
    /// A body, and the kind of a type, may name only the definitions before it, and a type itself.
    /// So no term is recursive, and no two types are mutually recursive.
    pub(crate) fn propose(&mut self, proposals: &[Proposal<'_>]) -> Checked<Vec<Classified>> {
        let (mut references, mut members) = (FxHashMap::default(), Vec::new());
        for &Proposal {
            name,
            span,
            variable,
            classifier,
            body,
        } in proposals
        {
            let graph = &self.session.graph;
            let is_scoped = graph.is_closed(classifier) && graph.is_closed(body);
            require(
                is_scoped,
                span,
                "a definition has a variable that nothing binds",
            )?;
            let sort = self.sort_of_members(classifier);
            let body = self.resolve(body, &references);
            let mut named = self.session.graph.free_variables(body);
            let open_body = (!named.is_empty()).then_some(body);
            if sort == Sort::Type {
                let kind = self.resolve(classifier, &references);
                named.extend(self.session.graph.free_variables(kind));
                named.retain(|&it| it != variable);
            }
            require(
                named.is_empty(),
                span,
                "only a type may be recursive, and only alone",
            )?;
            let (erased, body) = match open_body {
                Some(body) => self.declare_recursive(name, variable, body),
                None => (self.abbreviate(name, sort, body), body),
            };
            references.insert(variable, erased);
            let (name, meaning) = (name.to_owned(), Classified { erased, classifier });
            members.push(Member {
                name,
                span,
                meaning,
                body,
                open_body,
            });
        }
        for Member { meaning, .. } in &mut members {
            meaning.classifier = self.resolve(meaning.classifier, &references);
        }
        let meanings: Vec<_> = members.iter().map(|member| member.meaning).collect();
        let classifiers = meanings.iter().map(|it| (it.erased, it.classifier));
        self.proposed = (members, classifiers.collect());
        Ok(meanings)
    }

    /// `term` with the definition for each of the closure's variables that has one.
    fn resolve(&mut self, term: Term, references: &FxHashMap<Term, Term>) -> Term {
        self.session.graph.rewrite(term, |graph, node, _| {
            match graph.has_free_variables(node) {
                true => references.get(&node).copied(),
                false => Some(node),
            }
        })
    }

    /// The name of a recursive type, and its body with that name for `variable`.
    fn declare_recursive(&mut self, name: &str, variable: Term, body: Term) -> (Term, Term) {
        let graph = &mut self.session.graph;
        let definition = graph.declare(name);
        let reference = graph.reference(definition);
        let body = graph.replace(body, variable, reference);
        self.environment.unfoldings.insert(reference, body);
        self.environment.leading_to_recursion.insert(reference);
        (reference, body)
    }

    /// Checks the proposed closure, given a derivation of the classifier and of the body of each
    /// of its definitions in turn.
    pub(crate) fn admit(&mut self, derivations: &[[Derivation; 2]]) -> Checked<()> {
        let members = self.proposed.0.clone();
        let is_whole = members.len() == derivations.len();
        self.require(is_whole, "a definition of the closure has no derivation")?;
        // Terms come last: with a negative type, converting them might never end.
        for sort in [Sort::Type, Sort::Term] {
            for (member, [classifier, body]) in members.iter().zip(derivations) {
                if self.sort_of_members(member.meaning.classifier) == sort {
                    self.begin(member.span);
                    let classifier = self.classifier(classifier)?;
                    let wrong = "a definition is not the one stated";
                    self.require(classifier == member.meaning.classifier, wrong)?;
                    let body = self.member(body, classifier)?;
                    self.require(body == member.body, wrong)?;
                }
            }
            if sort == Sort::Type {
                self.require_positive_types()?;
            }
        }
        let (_, classifiers) = std::mem::take(&mut self.proposed);
        self.environment.classifiers.extend(classifiers);
        Ok(())
    }

    /// Each recursive type of the proposed closure names itself only where it may.
    pub(crate) fn require_positive_types(&mut self) -> Checked<()> {
        for Member {
            name,
            span,
            open_body,
            ..
        } in self.proposed.0.clone()
        {
            open_body.map_or(Ok(()), |body| self.require_positive(&name, span, body))?;
        }
        Ok(())
    }
}
