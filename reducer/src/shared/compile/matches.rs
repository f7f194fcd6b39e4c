//! Constructors, and the forms that wait for one: `case`, μ, recursors and `m []`.
//!
//! A match pushes a frame with the variables that its branches use, and goes on with its
//! scrutinee. Each branch is a block, so none needs a closure. Where the branches must be values,
//! because they are shared, the form is a call of its operator's *combinator*: the same form over
//! variables.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{Code, Cost, RECURSION_PARAMETERS, Role, Source, Variables};
use crate::calls::{self, Chain};
use crate::graph::Kind;
use crate::shared::heap::{BlockId, ConstructorId, MatchId, Value};
use crate::{Constructor, Definition, Graph, Node, Operator, OperatorId, Term};

/// The same for constructors that [match](Constructor::matches).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Class(u32);

#[derive(Clone, Copy, Debug)]
pub(crate) struct KnownConstructor {
    pub(crate) term: Term,
    pub(crate) class: Class,
    position: u32,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Arm {
    /// None if an earlier arm takes the same constructor.
    pub(crate) class: Option<Class>,
    pub(crate) block: BlockId,
    /// The first constructors that were seen to select it. Those of one class may differ in name.
    pub(crate) selected_by: [Option<ConstructorId>; 2],
}

#[derive(Clone, Debug)]
pub(crate) struct Site {
    /// For μ, the body of the match as a function.
    pub(crate) form: Term,
    /// The form that it was first met as.
    pub(crate) written: Term,
    /// Its chain of calls, if it is a copy.
    pub(crate) chain: Option<Chain>,
    /// What the frame saves; for μ, what that function captures.
    pub(super) variables: Variables,
    /// How many words the frame saves.
    pub(crate) saved: u8,
    /// See [`Role::Stuck`].
    pub(crate) stuck: BlockId,
    pub(crate) owner: Option<Definition>,
    /// For μ, the match as a function, and its block.
    pub(crate) recursion: Option<(Term, BlockId)>,
    arms: Range<u32>,
}

#[derive(Default)]
pub(crate) struct Matches {
    pub(crate) sites: Vec<Site>,
    pub(crate) constructors: Vec<KnownConstructor>,
    arms: Vec<Arm>,
    constructors_by_node: FxHashMap<Term, ConstructorId>,
    classes: FxHashMap<Constructor, Class>,
    combinators: FxHashMap<OperatorId, Term>,
}

impl Matches {
    pub(super) fn bytes(&self) -> usize {
        2 * size_of_val(&*self.sites) + size_of_val(&*self.arms)
    }

    #[inline]
    pub(crate) fn site(&self, site: MatchId) -> &Site {
        &self.sites[site.0 as usize]
    }

    #[inline]
    pub(crate) fn constructor(&self, constructor: ConstructorId) -> &KnownConstructor {
        &self.constructors[constructor.0 as usize]
    }

    #[inline]
    pub(crate) fn arms(&self, site: &Site) -> &[Arm] {
        &self.arms[site.arms.start as usize..site.arms.end as usize]
    }

    pub(super) fn next_site(&self) -> MatchId {
        MatchId(self.sites.len() as u32)
    }

    pub(super) fn add_copy(&mut self, site: Site, arms: &[Arm]) {
        let first = self.arms.len() as u32;
        self.arms.extend_from_slice(arms);
        let arms = first..self.arms.len() as u32;
        self.sites.push(Site { arms, ..site });
    }

    /// The branch that `constructor` selects. Arms are nearly always in the order of the datatype.
    #[inline(always)]
    pub(crate) fn branch(&self, site: &Site, constructor: ConstructorId) -> Option<BlockId> {
        let (arms, found) = (self.arms(site), self.constructor(constructor));
        let takes_it = |arm: &&Arm| arm.class == Some(found.class);
        let in_place = arms.get(found.position as usize).filter(takes_it);
        Some(in_place.or_else(|| arms.iter().find(takes_it))?.block)
    }

    /// Notes that `constructor` has selected `branch`.
    pub(crate) fn record_selection(
        &mut self,
        site: MatchId,
        branch: BlockId,
        constructor: ConstructorId,
    ) {
        let first = self.site(site).arms.start;
        let position = first + branch.0 - self.arms[first as usize].block.0;
        let mut places = self.arms[position as usize].selected_by.iter_mut();
        if let Some(place) = places.find(|it| it.is_none_or(|seen| seen == constructor)) {
            *place = Some(constructor);
        }
    }

    /// The constructor that `term` is, if it has been met.
    pub(crate) fn constructor_at(&self, term: Term) -> Option<ConstructorId> {
        self.constructors_by_node.get(&term).copied()
    }

    fn class(&mut self, constructor: &Constructor) -> Class {
        let Constructor {
            position,
            siblings,
            fields,
            ..
        } = *constructor;
        let nameless = Constructor::new(
            "",
            constructor.family.as_deref(),
            position,
            siblings,
            fields,
        );
        let next = Class(self.classes.len() as u32);
        *self.classes.entry(nameless).or_insert(next)
    }

    /// The closed function that takes the operands of `operator`, at no β step, and is their form.
    pub(super) fn combinator(&mut self, graph: &mut Graph, operator: OperatorId) -> Term {
        *self.combinators.entry(operator).or_insert_with(|| {
            let arity = graph.operator(operator).arity() as u32;
            let operands: Vec<Term> = (0..arity).rev().map(|index| graph.var(index)).collect();
            let (hint, form) = (graph.symbol("x"), graph.form_unchecked(operator, &operands));
            (0..arity).fold(form, |body, _| graph.bind(hint, body))
        })
    }
}

pub(super) fn parts_of(graph: &Graph, form: Term) -> (OperatorId, Vec<Term>) {
    match graph.node(form) {
        Node::Form(operator, operands) => (operator, operands.to_vec()),
        other => unreachable!("a match is a form, not {other:?}"),
    }
}

impl Code {
    pub(super) fn add_constructor(&mut self, term: Term, constructor: &Constructor) -> Value {
        let id = ConstructorId(self.matches.constructors.len() as u32);
        let (class, position) = (self.matches.class(constructor), constructor.position);
        self.matches.constructors.push(KnownConstructor {
            term,
            class,
            position,
        });
        self.matches.constructors_by_node.insert(term, id);
        self.lengths.by_constructor.push(constructor.fields);
        if constructor.fields == 0 {
            return Value::constructor(id);
        }
        let source = Source::new(Role::Constructor, term, None, Variables::Mask(0));
        Value::function(self.add_block(source, constructor.fields as usize, Cost::FREE))
    }

    /// The μ that `function` is the recursive function of, if any.
    pub(super) fn recursion_of(&mut self, function: Term) -> Option<MatchId> {
        self.known_site(function)
    }

    /// The function or the branch whose steps `block` takes.
    pub(crate) fn as_written(&mut self, graph: &Graph, block: BlockId) -> calls::Code {
        let Source {
            role, term, name, ..
        } = *self.source(block);
        if let Role::Branch(site) = role {
            let site = self.matches.site(site);
            let arm = self
                .matches
                .arms(site)
                .iter()
                .position(|it| it.block == block);
            return calls::Code::new(site.written, arm);
        }
        let written = match graph.kind(name) {
            Kind::Def => term,
            _ => (self.recursion_of(term)).map_or(name, |site| self.matches.site(site).written),
        };
        calls::Code::new(written, None)
    }

    fn known_site(&mut self, term: Term) -> Option<MatchId> {
        self.sites_by_node.entry(term).checked_sub(1).map(MatchId)
    }

    pub(super) fn site_of(
        &mut self,
        graph: &mut Graph,
        form: Term,
        owner: Option<Definition>,
    ) -> MatchId {
        if let Some(site) = self.known_site(form) {
            return site;
        }
        let (operator, mut operands) = parts_of(graph, form);
        let site = if matches!(
            graph.operator(operator),
            Operator::Case {
                is_recursive: true,
                ..
            }
        ) {
            operands[0] = graph.var(0);
            for branch in &mut operands[1..] {
                *branch = graph.lift(*branch, 1);
            }
            let (hint, body) = (graph.symbol("x"), graph.form_unchecked(operator, &operands));
            let function = graph.lam(hint, body);
            let site = self.recursion_of(function).unwrap_or_else(|| {
                let variables = self.variables.of(graph, function);
                self.add_site(graph, [body, form], Some(function), variables, owner)
            });
            *self.sites_by_node.entry(function) = site.0 + 1;
            site
        } else {
            operands.remove(graph.operator(operator).scrutinee().unwrap_or_default());
            let variables = self.variables.of_all(graph, &operands);
            self.add_site(graph, [form; 2], None, variables, owner)
        };
        *self.sites_by_node.entry(form) = site.0 + 1;
        site
    }

    fn add_site(
        &mut self,
        graph: &Graph,
        [form, written]: [Term; 2],
        function: Option<Term>,
        variables: Variables,
        owner: Option<Definition>,
    ) -> MatchId {
        let (site, first_arm) = (self.matches.next_site(), self.matches.arms.len());
        let arms = match graph.as_form(form) {
            Some((Operator::Case { arms, .. } | Operator::Recursor { arms, .. }, _)) => &arms[..],
            _ => &[],
        };
        let is_recursive = function.is_some();
        for (position, arm) in arms.iter().enumerate() {
            let parameters = arm.fields as usize
                + if is_recursive {
                    RECURSION_PARAMETERS
                } else {
                    0
                };
            let source = Source::new(Role::Branch(site), form, owner, variables);
            let block = self.add_block(source, parameters, Cost::MATCH);
            let is_first = !arms[..position].iter().any(|earlier| earlier.matches(arm));
            let class = is_first.then(|| self.matches.class(arm));
            self.matches.arms.push(Arm {
                class,
                block,
                selected_by: [None; 2],
            });
        }
        let saved = if is_recursive {
            1
        } else {
            self.variables.captures(variables)
        };
        let recursion = function.map(|function| (function, self.block_of(graph, function, owner)));
        let source = Source::new(Role::Stuck, form, owner, variables);
        let stuck = self.add_block(source, is_recursive.into(), Cost::FREE);
        self.matches.sites.push(Site {
            form,
            written,
            chain: None,
            variables,
            saved: saved as u8,
            stuck,
            owner,
            recursion,
            arms: first_arm as u32..self.matches.arms.len() as u32,
        });
        site
    }

    /// What the block of a branch computes, as a term under its parameters.
    pub(super) fn branch_body(&self, graph: &mut Graph, site: MatchId, block: BlockId) -> Term {
        let site = self.matches.site(site);
        let position = (block.0 - self.matches.arms(site)[0].block.0) as usize;
        let binders = self.block(block).parameters - u32::from(site.recursion.is_some());
        let (operator, operands) = parts_of(graph, site.form);
        let is_recursor = matches!(graph.operator(operator), Operator::Recursor { .. });
        let branch = operands[position + usize::from(!is_recursor)];
        let under = |at: Term, _| (graph.kind(at) == Kind::Bind).then(|| graph.children(at)[0]);
        if !is_recursor && let Some(body) = (0..binders).try_fold(branch, under) {
            return body;
        }
        // A recursor's function, or a combinator's variable, is applied to the fields.
        let mut arguments: Vec<Term> = (0..binders).rev().map(|index| graph.var(index)).collect();
        if is_recursor && let Some(&last) = arguments.last() {
            let functions = &operands[..operands.len() - 1];
            let lifted = functions
                .iter()
                .map(|&function| graph.lift(function, binders));
            let smaller: Vec<Term> = lifted.chain([last]).collect();
            arguments.push(graph.form_unchecked(operator, &smaller));
        }
        let function = graph.lift(branch, binders);
        graph.apply(function, &arguments)
    }
}
