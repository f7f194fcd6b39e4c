//! The strategies as the papers write them: on trees, by recursion, with nothing remembered.

use lamgraph_reducer::strategy::Strategy;
use lamgraph_reducer::{Constructor, Graph, Notation, Operator, Term};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Head {
    Var(u32),
    Free,
    Lam,
    App,
    Zero,
    Succ,
    /// The scrutinee, the branch for zero, and the branch for a successor.
    Case,
    /// As `Case`, with the match itself bound in each branch.
    Mu,
    /// The base, the step, and the scrutinee.
    Recursor,
    Rec,
    Abort,
    ErasedLam,
    ErasedApp,
    Pi,
}
use Head::*;

#[derive(Clone, Debug, PartialEq)]
pub struct Tree(pub Head, pub Vec<Tree>);

pub fn app(function: Tree, argument: Tree) -> Tree {
    Tree(App, vec![function, argument])
}

impl Head {
    pub fn binders(self, position: usize) -> u32 {
        match (self, position) {
            (Lam | Rec, _) | (Case, 2) | (Mu | Pi, 1) => 1,
            (Mu, 2) => 2,
            _ => 0,
        }
    }
}

impl Tree {
    pub fn size(&self) -> usize {
        1 + self.1.iter().map(Self::size).sum::<usize>()
    }

    fn map(&self, mut change: impl FnMut(usize, &Self) -> Self) -> Self {
        let parts = self.1.iter().enumerate();
        Self(self.0, parts.map(|(at, part)| change(at, part)).collect())
    }

    fn with(&self, position: usize, part: Self) -> Self {
        let mut changed = self.clone();
        changed.1[position] = part;
        changed
    }

    pub fn map_variables(&self, depth: u32, change: &impl Fn(u32, u32) -> Self) -> Self {
        match self.0 {
            Var(index) if index >= depth => change(index, depth),
            head => self.map(|at, part| part.map_variables(depth + head.binders(at), change)),
        }
    }

    fn lift(&self, by: u32) -> Self {
        self.map_variables(0, &|index, _| Self(Var(index + by), vec![]))
    }

    fn substitute(&self, value: &Self) -> Self {
        self.map_variables(0, &|index, depth| match index == depth {
            true => value.lift(depth),
            false => Self(Var(index - 1), vec![]),
        })
    }

    fn predecessor(&self) -> Option<&Self> {
        (self.0 == App && self.1[0].0 == Succ).then(|| &self.1[1])
    }

    fn scrutinee(&self) -> Option<usize> {
        match self.0 {
            App | Case | Mu | ErasedApp => Some(0),
            Recursor => Some(2),
            _ => None,
        }
    }

    fn contract(&self) -> Option<Self> {
        let (parts, subject) = (&self.1, &self.1[self.scrutinee()?]);
        let again = || Self(Lam, vec![self.lift(1).with(0, Self(Var(0), vec![]))]);
        Some(match (self.0, subject.0) {
            (_, Abort) => subject.clone(),
            (App, Lam) => subject.1[0].substitute(&parts[1]),
            (App | ErasedApp, Rec) => self.with(0, subject.1[0].substitute(subject)),
            (ErasedApp, ErasedLam) => subject.1[0].clone(),
            (Case, Zero) => parts[1].clone(),
            (Case, _) => parts[2].substitute(subject.predecessor()?),
            (Mu, Zero) => parts[1].substitute(&again()),
            (Mu, _) => (parts[2].substitute(&subject.predecessor()?.lift(1))).substitute(&again()),
            (Recursor, Zero) => parts[0].clone(),
            (Recursor, _) => {
                let smaller = subject.predecessor()?.clone();
                app(
                    app(parts[1].clone(), smaller.clone()),
                    self.with(2, smaller),
                )
            }
            _ => return None,
        })
    }

    pub fn is_value(&self) -> bool {
        matches!(
            self.0,
            Var(_) | Free | Lam | Zero | Succ | Rec | ErasedLam | Pi
        ) || self.predecessor().is_some_and(Self::is_value)
    }

    /// The part that the evaluation contexts go into.
    fn hole(&self) -> Option<usize> {
        let evaluated = match self.0 {
            App | Recursor => self.1.len(),
            Case | Mu | ErasedApp => 1,
            _ => 0,
        };
        (0..evaluated).find(|&at| !self.1[at].is_value())
    }

    /// Whether this is `E[abort]` for a context that is not empty.
    fn aborts(&self) -> bool {
        (self.hole()).is_some_and(|at| self.1[at].0 == Abort || self.1[at].aborts())
    }

    fn by_value(&self) -> Option<Self> {
        match self.hole() {
            _ if self.aborts() => Some(Self(Abort, vec![])),
            Some(at) => Some(self.with(at, self.1[at].by_value()?)),
            None => self.contract(),
        }
    }

    fn by_name(&self) -> Option<Self> {
        let at = self.scrutinee()?;
        (self.contract()).or_else(|| Some(self.with(at, self.1[at].by_name()?)))
    }

    /// The leftmost outermost redex, and the term with it contracted.
    fn outermost(&self) -> Option<(&Self, Self)> {
        if let Some(result) = self.contract() {
            return Some((self, result));
        }
        let others = (0..self.1.len()).filter(|&at| Some(at) != self.scrutinee());
        let mut positions = self.scrutinee().into_iter().chain(others);
        positions.find_map(|at| (self.1[at].outermost()).map(|(it, new)| (it, self.with(at, new))))
    }

    fn innermost(&self) -> Option<Self> {
        let inside = (0..self.1.len()).find_map(|at| Some(self.with(at, self.1[at].innermost()?)));
        inside.or_else(|| self.contract())
    }

    fn develop(&self, is_chosen: &impl Fn(&Self) -> bool, by_value: bool, any: &mut bool) -> Self {
        if by_value && self.aborts() {
            *any = true;
            return Self(Abort, vec![]);
        }
        let developed = self.map(|_, part| part.develop(is_chosen, by_value, any));
        if self.contract().is_none() || !is_chosen(self) {
            return developed;
        }
        *any = true;
        developed.contract().unwrap()
    }

    pub fn step(&self, strategy: Strategy) -> Option<Self> {
        let mut any = false;
        let developed = match strategy {
            Strategy::Cbv => return self.by_value(),
            Strategy::Cbn => return self.by_name(),
            Strategy::Normal => return Some(self.outermost()?.1),
            Strategy::Applicative => return self.innermost(),
            Strategy::Parallel => self.develop(&|_| true, false, &mut any),
            Strategy::ParallelCbv => self.develop(&|it| it.hole().is_none(), true, &mut any),
            Strategy::Graph => {
                let (redex, _) = self.outermost()?;
                self.develop(&|it| it == redex, false, &mut any)
            }
            other => panic!("no reference for {other}"),
        };
        any.then_some(developed)
    }

    /// The same term in `graph`. Closed parts become definitions wherever `is_named` says.
    pub fn build(&self, graph: &mut Graph, is_named: &mut impl FnMut() -> bool) -> Term {
        let x = graph.symbol("x");
        let mut parts: Vec<_> = self.1.iter().map(|it| it.build(graph, is_named)).collect();
        let [zero, succ] =
            [0, 1].map(|at| Constructor::new(["Z", "S"][at as usize], None, at, 2, at));
        let arms = vec![zero.clone(), succ.clone()];
        let mut form = |operator| {
            for (at, part) in parts.iter_mut().enumerate() {
                *part = (0..self.0.binders(at)).fold(*part, |body, _| graph.bind(x, body));
            }
            let operator = graph.intern_operator(operator);
            graph.form(operator, &parts)
        };
        let term = match self.0 {
            Zero => form(Operator::Constructor(zero)),
            Succ => form(Operator::Constructor(succ)),
            Case | Mu => form(Operator::Case {
                arms,
                is_recursive: self.0 == Mu,
            }),
            Recursor => form(Operator::Recursor {
                name: "R".into(),
                arms,
            }),
            Rec => form(Operator::Rec),
            Abort => form(Operator::Abort),
            ErasedLam => form(Operator::ErasedLam),
            ErasedApp => form(Operator::ErasedApp),
            Pi => form(Operator::Former {
                name: "Pi".into(),
                arity: 2,
                notation: Notation::Prefix,
            }),
            Var(index) => graph.var(index),
            Free => graph.free("a"),
            Lam => graph.lam(x, parts[0]),
            App => graph.app(parts[0], parts[1]),
        };
        if graph.is_closed(term) && is_named() {
            let definition = graph.define("name", term);
            return graph.reference(definition);
        }
        term
    }
}
