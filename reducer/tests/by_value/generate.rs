//! Seeded random programs. They are typed, so that they run for long, but for a fault now and then.

use lamgraph_reducer::{Constructor, Graph, Notation, Operator, Term};
use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

#[derive(Clone, PartialEq)]
enum Type {
    Nat,
    /// Five constructors, with 0, 0, 1, 3 and 6 fields, the last of which is a `Wide` again.
    Wide,
    Former,
    Function(Box<Type>, Box<Type>),
    Erased(Box<Type>),
}

fn function(from: Type, to: Type) -> Type {
    Type::Function(Box::new(from), Box::new(to))
}

impl Type {
    fn constructors(&self) -> Vec<Constructor> {
        let (family, fields): (_, &[u32]) = match self {
            Self::Nat => ("Nat", &[0, 1]),
            _ => ("Wide", &[0, 0, 1, 3, 6]),
        };
        let siblings = fields.len() as u32;
        let describe = |(position, &fields)| {
            let name = format!("{family}{position}");
            Constructor::new(&name, Some(family), position, siblings, fields)
        };
        (0..).zip(fields).map(describe).collect()
    }

    fn fields(&self, constructor: &Constructor) -> Vec<Self> {
        let mut fields = vec![Self::Nat; constructor.fields as usize];
        if let Some(last) = fields.last_mut() {
            *last = self.clone();
        }
        fields
    }
}

pub struct Generator<'graph> {
    graph: &'graph mut Graph,
    rng: TestRng,
    /// The types of the bound variables, outermost first; `None` for one not to be used.
    scope: Vec<Option<Type>>,
    /// Earlier terms, with their scopes and types.
    parts: Vec<(Vec<Option<Type>>, Type, Term)>,
    has_faults: bool,
}

impl<'graph> Generator<'graph> {
    pub fn new(graph: &'graph mut Graph, seed: u64) -> Self {
        Self {
            graph,
            rng: TestRng::from_seed(RngAlgorithm::ChaCha, &seed.to_le_bytes().repeat(4)),
            scope: Vec::new(),
            parts: Vec::new(),
            has_faults: seed.is_multiple_of(2),
        }
    }

    /// A closed program. One in five has more variables in scope than a node's mask holds.
    pub fn program(&mut self) -> Term {
        let (ty, size) = (self.ty(2), 5 + self.below(150));
        let binders = if self.below(5) == 0 {
            24 + self.below(16)
        } else {
            0
        };
        let mut term = self.under(vec![Type::Nat; binders], |it| it.term(&ty, size));
        term = self.lams(binders, term);
        for _ in 0..binders {
            let argument = self.term(&Type::Nat, 2);
            term = self.graph.app(term, argument);
        }
        term
    }

    fn below(&mut self, bound: usize) -> usize {
        self.rng.random_range(0..bound)
    }

    fn ty(&mut self, depth: u32) -> Type {
        match self.below(if depth == 0 { 5 } else { 11 }) {
            0..3 => Type::Nat,
            3 => Type::Wide,
            4 => [Type::Former, Type::Nat][self.below(2)].clone(),
            5 => Type::Erased(Box::new(self.ty(depth - 1))),
            _ => function(self.ty(depth - 1), self.ty(depth)),
        }
    }

    fn form(&mut self, operator: Operator, operands: &[Term]) -> Term {
        let operator = self.graph.intern_operator(operator);
        self.graph.form(operator, operands)
    }

    fn lams(&mut self, count: usize, body: Term) -> Term {
        let hint = self.graph.symbol("x");
        (0..count).fold(body, |body, _| self.graph.lam(hint, body))
    }

    fn binds(&mut self, count: usize, body: Term) -> Term {
        let hint = self.graph.symbol("y");
        (0..count).fold(body, |body, _| self.graph.bind(hint, body))
    }

    fn under<T: Into<Option<Type>>>(
        &mut self,
        types: Vec<T>,
        body: impl FnOnce(&mut Self) -> Term,
    ) -> Term {
        let depth = self.scope.len();
        self.scope.extend(types.into_iter().map(T::into));
        let body = body(self);
        self.scope.truncate(depth);
        body
    }

    fn term(&mut self, ty: &Type, size: usize) -> Term {
        if self.has_faults && self.below(60) == 0 {
            return self.fault(size);
        }
        let fits =
            |it: &&(Vec<_>, Type, Term)| it.1 == *ty && (it.0.is_empty() || it.0 == self.scope);
        let earlier: Vec<_> = self.parts.iter().filter(fits).map(|it| it.2).collect();
        if !earlier.is_empty() && self.below(10) == 0 {
            return earlier[self.below(earlier.len())];
        }
        let mut term = match self.below(if size < 3 { 3 } else { 12 }) {
            0 | 1 => self.use_variable(ty, size),
            2 | 3 => self.introduce(ty, size),
            4..7 => {
                let from = self.ty(1);
                let head = self.term(&function(from.clone(), ty.clone()), size * 2 / 3);
                let argument = self.term(&from, size / 3);
                self.graph.app(head, argument)
            }
            7 => {
                let head = self.term(&Type::Erased(Box::new(ty.clone())), size - 1);
                self.form(Operator::ErasedApp, &[head])
            }
            _ => self.eliminate(ty, size),
        };
        let is_closed = self.graph.is_closed(term);
        while is_closed && self.below(5) == 0 {
            let name = self.graph.define("name", term);
            term = self.graph.reference(name);
        }
        let scope = if is_closed {
            Vec::new()
        } else {
            self.scope.clone()
        };
        self.parts.push((scope, ty.clone(), term));
        term
    }

    fn fault(&mut self, size: usize) -> Term {
        match self.below(5) {
            0 => self.form(Operator::Abort, &[]),
            1 => self.graph.free("free"),
            2 => {
                let name = self.graph.declare("opaque");
                self.graph.reference(name)
            }
            _ => {
                let other = self.ty(2);
                self.term(&other, size)
            }
        }
    }

    /// A variable, applied to as many arguments as give it the type `ty`.
    fn use_variable(&mut self, ty: &Type, size: usize) -> Term {
        let mut choices = Vec::new();
        for (index, bound) in (0..).zip(self.scope.iter().rev()) {
            let (mut result, mut parameters) = (bound.as_ref(), Vec::new());
            while let Some(at) = result {
                choices.extend((at == ty).then(|| (index, parameters.clone())));
                result = match at {
                    Type::Function(from, to) if size > 0 => {
                        parameters.push(Some(*from.clone()));
                        Some(to)
                    }
                    Type::Erased(to) => {
                        parameters.push(None);
                        Some(to)
                    }
                    _ => None,
                };
            }
        }
        if choices.is_empty() {
            return self.introduce(ty, size);
        }
        let (index, parameters) = choices.swap_remove(self.below(choices.len()));
        let mut term = self.graph.var(index);
        for parameter in &parameters {
            term = match parameter {
                Some(from) => {
                    let argument = self.term(from, size / (1 + parameters.len()));
                    self.graph.app(term, argument)
                }
                None => self.form(Operator::ErasedApp, &[term]),
            };
        }
        term
    }

    fn introduce(&mut self, ty: &Type, size: usize) -> Term {
        let smaller = size.saturating_sub(1);
        match ty {
            Type::Nat if size < 3 => {
                let [zero, next] = [0, 1]
                    .map(|at| self.form(Operator::Constructor(ty.constructors().remove(at)), &[]));
                (0..self.below(9)).fold(zero, |number, _| self.graph.app(next, number))
            }
            Type::Nat | Type::Wide => {
                let mut all = ty.constructors();
                let constructor = all.remove(self.below(if size == 0 { 2 } else { all.len() }));
                let fields = ty.fields(&constructor);
                let arguments: Vec<_> = fields
                    .iter()
                    .map(|it| self.term(it, smaller / fields.len()))
                    .collect();
                let head = self.form(Operator::Constructor(constructor), &[]);
                self.graph.apply(head, &arguments)
            }
            Type::Former => {
                let (name, notation) = ("T".to_owned(), Notation::Prefix);
                let operand = self.term(&Type::Nat, smaller);
                self.form(
                    Operator::Former {
                        name,
                        arity: 1,
                        notation,
                    },
                    &[operand],
                )
            }
            // The body of this `rec` may be any term.
            _ if size > 0 && self.below(6) == 0 => {
                let body = self.under(vec![None], |it| match it.below(8) {
                    0 => it.term(ty, smaller),
                    _ => it.introduce(ty, smaller),
                });
                let body = self.binds(1, body);
                self.form(Operator::Rec, &[body])
            }
            Type::Function(from, to)
                if from == to && matches!(**to, Type::Nat | Type::Wide) && self.below(3) == 0 =>
            {
                let constructor = to.constructors().pop().unwrap();
                let given: Vec<_> = (1..constructor.fields)
                    .map(|_| self.term(&Type::Nat, size / 6))
                    .collect();
                let head = self.form(Operator::Constructor(constructor), &[]);
                self.graph.apply(head, &given)
            }
            Type::Function(from, to) => {
                let body = self.under(vec![*from.clone()], |it| it.body(to, smaller));
                self.lams(1, body)
            }
            Type::Erased(to) => {
                let body = self.body(to, smaller);
                self.form(Operator::ErasedLam, &[body])
            }
        }
    }

    fn body(&mut self, ty: &Type, size: usize) -> Term {
        match ty {
            Type::Function(..) | Type::Erased(_) if self.below(3) > 0 => self.introduce(ty, size),
            _ => self.term(ty, size),
        }
    }

    /// A match; or recursion on the last field, by μ, a recursor or `rec`.
    fn eliminate(&mut self, ty: &Type, size: usize) -> Term {
        let data = [Type::Nat, Type::Nat, Type::Wide][self.below(3)].clone();
        let (arms, method) = (data.constructors(), self.below(4));
        let (scrutinee, size) = (self.term(&data, size / 4), size / arms.len());
        let mut branches = Vec::new();
        for arm in &arms {
            let fields = data.fields(arm);
            let mut with_result = fields.clone();
            with_result.extend(fields.first().map(|_| ty.clone()));
            // The variables between the branch and the recursive function, that one included.
            let hidden = [0, 1, 0, 2][method];
            let branch = match method {
                0 => self.under(fields.clone(), |it| it.term(ty, size)),
                2 => {
                    let curried = with_result
                        .into_iter()
                        .rfold(ty.clone(), |to, from| function(from, to));
                    branches.push(self.body(&curried, size));
                    continue;
                }
                _ => self.under(vec![None; hidden], |it| {
                    let body = it.under(with_result, |it| it.term(ty, size));
                    if fields.is_empty() {
                        return body;
                    }
                    let [again, smaller] =
                        [arm.fields + hidden as u32 - 1, 0].map(|at| it.graph.var(at));
                    let (binding, result) = (it.lams(1, body), it.graph.app(again, smaller));
                    it.graph.app(binding, result)
                }),
            };
            branches.push(self.binds(fields.len() + usize::from(method == 1), branch));
        }
        if method == 2 {
            branches.push(scrutinee);
            let name = "R".to_owned();
            return self.form(Operator::Recursor { name, arms }, &branches);
        }
        branches.insert(
            0,
            if method == 3 {
                self.graph.var(0)
            } else {
                scrutinee
            },
        );
        let matched = self.form(
            Operator::Case {
                arms,
                is_recursive: method == 1,
            },
            &branches,
        );
        if method < 3 {
            return matched;
        }
        let body = self.lams(1, matched);
        let body = self.binds(1, body);
        let recursive = self.form(Operator::Rec, &[body]);
        self.graph.app(recursive, scrutinee)
    }
}
