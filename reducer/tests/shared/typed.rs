//! Seeded random programs over datatypes. They are simply typed and recur only on fields, so they
//! compute for a while and then end, which untyped random terms seldom do.

use lamgraph_reducer::{Constructor, Graph, Operator, Term};

use crate::generate::Generator;

/// For each datatype, the datatypes of each constructor's fields.
const DATATYPES: [&[&[usize]]; 5] = [
    &[&[], &[0]],
    &[&[], &[]],
    &[&[], &[0, 2]],
    &[&[1], &[3, 0, 3], &[3], &[]],
    &[&[0, 1, 0, 1, 0, 1, 0, 1, 0, 2]],
];
const NAT: usize = 0;

#[derive(Clone, Debug, PartialEq)]
enum Type {
    Data(usize),
    Arrow(Box<Type>, Box<Type>),
}
use Type::{Arrow, Data};

pub struct Programs<'a> {
    generator: &'a mut Generator,
    graph: &'a mut Graph,
    /// Variables, recursive calls and earlier subterms, any of which may be used again.
    scope: Vec<(Term, Type)>,
    /// Whether free variables and `abort` occur.
    gets_stuck: bool,
}

fn arrow(from: Type, to: Type) -> Type {
    Arrow(Box::new(from), Box::new(to))
}

/// The constructors of one datatype differ only in name from those with another `name`.
fn constructors(datatype: usize, name: &str) -> Vec<Constructor> {
    let all = DATATYPES[datatype];
    let describe = |(position, fields): (u32, &&[usize])| {
        let name = format!("{name}{datatype}_{position}");
        Constructor::new(&name, None, position, all.len() as u32, fields.len() as u32)
    };
    (0..).zip(all).map(describe).collect()
}

impl Programs<'_> {
    /// A closed program. One in three is a function of many variables, applied to some of them.
    pub fn generate(generator: &mut Generator, graph: &mut Graph, size: usize) -> Term {
        let (gets_stuck, count) = (
            generator.below(2) == 0,
            [0, 0, 0, 2, 30, 80][generator.below(6)],
        );
        let mut this = Programs {
            generator,
            graph,
            scope: Vec::new(),
            gets_stuck,
        };
        let variables: Vec<Term> = (0..count).map(|_| this.assume(Data(NAT))).collect();
        let ty = this.random_type();
        let mut program = this.eliminate(&ty, size);
        if this.below(2) == 0 {
            // Deep inside, all of them are in use.
            let (user, unit) = (this.graph.free("uses"), this.assume(Data(NAT)));
            let uses = this.graph.apply(user, &variables);
            let (both, zero) = (this.graph.app(uses, program), this.constructor(NAT, 0));
            let delayed = this.graph.lam_over(unit, both);
            let branches = [both, this.graph.bind_over(unit, delayed)];
            let scrutinee = variables.first().copied().unwrap_or(zero);
            let (arms, is_recursive) = (constructors(NAT, "c"), false);
            program = this.form(
                Operator::Case { arms, is_recursive },
                &[scrutinee, branches[0], branches[1]],
            );
        }
        program = variables
            .iter()
            .rfold(program, |body, &it| this.graph.lam_over(it, body));
        this.scope.clear();
        let given = if gets_stuck {
            this.below(count + 1)
        } else {
            count
        };
        let arguments: Vec<Term> = (0..given).map(|_| this.literal(NAT, 3)).collect();
        this.graph.apply(program, &arguments)
    }

    fn below(&mut self, bound: usize) -> usize {
        self.generator.below(bound)
    }

    fn random_type(&mut self) -> Type {
        match self.below(10) {
            0..=1 => arrow(Data(self.below(3)), self.random_type()),
            2 => arrow(arrow(Data(NAT), Data(NAT)), Data(self.below(3))),
            3..=5 => Data(NAT),
            _ => Data(self.below(DATATYPES.len())),
        }
    }

    fn assume(&mut self, ty: Type) -> Term {
        let name = self.graph.symbol("x");
        let variable = self.graph.fresh(name);
        self.scope.push((variable, ty));
        variable
    }

    fn form(&mut self, operator: Operator, operands: &[Term]) -> Term {
        let operator = self.graph.intern_operator(operator);
        self.graph.form(operator, operands)
    }

    fn constructor(&mut self, datatype: usize, position: usize) -> Term {
        let name = if self.below(8) == 0 { "twin" } else { "c" };
        self.form(
            Operator::Constructor(constructors(datatype, name).remove(position)),
            &[],
        )
    }

    fn literal(&mut self, datatype: usize, depth: usize) -> Term {
        let all = DATATYPES[datatype];
        let position = match depth {
            0 => all.iter().position(|it| !it.contains(&datatype)).unwrap(),
            _ => self
                .below(all.len())
                .max(self.below(all.len().min(2)))
                .max(usize::from(datatype == NAT)),
        };
        let field =
            |&it: &usize| self.literal(it, depth.saturating_sub(1 + usize::from(it != datatype)));
        let (fields, head): (Vec<Term>, _) = (
            all[position].iter().map(field).collect(),
            self.constructor(datatype, position),
        );
        self.graph.apply(head, &fields)
    }

    fn term(&mut self, ty: &Type, size: usize) -> Term {
        let known: Vec<Term> = self
            .scope
            .iter()
            .filter(|it| it.1 == *ty)
            .map(|it| it.0)
            .collect();
        if !known.is_empty() && self.below(size + 3) < 3 {
            return known[known.len() - 1 - self.below(known.len()).min(self.below(known.len()))];
        }
        let mut term = match self.below(40) {
            0 if self.gets_stuck => self.graph.free("stuck"),
            1 if self.gets_stuck && self.below(4) == 0 => self.form(Operator::Abort, &[]),
            2..=25 if size > 2 => self.eliminate(ty, size),
            _ => self.introduce(ty, size),
        };
        if !self.graph.has_free_variables(term) && self.below(4) == 0 {
            let definition = self.graph.define("name", term);
            term = self.graph.reference(definition);
        }
        self.scope.push((term, ty.clone()));
        term
    }

    /// Runs `build`, and then forgets what it brought into scope.
    fn within(&mut self, build: impl FnOnce(&mut Self) -> Term) -> Term {
        let height = self.scope.len();
        let term = build(self);
        self.scope.truncate(height);
        term
    }

    fn introduce(&mut self, ty: &Type, size: usize) -> Term {
        match ty {
            Arrow(..) if *ty == arrow(Data(NAT), Data(NAT)) && self.below(4) == 0 => {
                self.constructor(NAT, 1)
            }
            Arrow(from, to) if **from == Data(2) && **to == Data(2) && self.below(2) == 0 => {
                let (cons, head) = (self.constructor(2, 1), self.term(&Data(NAT), size / 2));
                self.graph.app(cons, head)
            }
            Arrow(from, to) => self.within(|this| {
                let variable = this.assume((**from).clone());
                let body = this.term(to, size.saturating_sub(1));
                this.graph.lam_over(variable, body)
            }),
            &Data(datatype) if size <= 1 => {
                let depth = self.below(if datatype == NAT { 12 } else { 6 });
                self.literal(datatype, depth)
            }
            &Data(datatype) => {
                let draws = [0; 3].map(|_| self.below(DATATYPES[datatype].len()));
                let position = draws
                    .into_iter()
                    .max_by_key(|&it| DATATYPES[datatype][it].len())
                    .unwrap();
                let types = DATATYPES[datatype][position];
                let fields: Vec<Term> = types
                    .iter()
                    .map(|&it| self.term(&Data(it), size / (types.len() + 1)))
                    .collect();
                let head = self.constructor(datatype, position);
                self.graph.apply(head, &fields)
            }
        }
    }

    fn eliminate(&mut self, ty: &Type, size: usize) -> Term {
        let datatype = [NAT, NAT, 1, 2, 2, 3, 3, 4][self.below(8)];
        match self.below(12) {
            0..=1 => self.analysis(datatype, ty, size, false),
            2..=4 => self.analysis(datatype, ty, size, true),
            5 => self.recursor([NAT, 2][datatype % 2], ty, size),
            6 => self.general_recursion(ty, size),
            7 => {
                let inner = self.term(ty, size - 1);
                let erased = self.form(Operator::ErasedLam, &[inner]);
                self.form(Operator::ErasedApp, &[erased])
            }
            8 => self.iteration(ty, size),
            _ => {
                let from = self.random_type();
                let argument = self.term(&from, size / 2);
                let function = self.term(&arrow(from, ty.clone()), size / 2);
                self.graph.app(function, argument)
            }
        }
    }

    /// Often a long value, so that a recursion on it takes many steps.
    fn scrutinee(&mut self, datatype: usize, size: usize) -> Term {
        match self.below(3) {
            0 => self.literal(datatype, 5),
            _ => self.term(&Data(datatype), size),
        }
    }

    /// `case` or μ, with its arms in any order.
    fn analysis(&mut self, datatype: usize, ty: &Type, size: usize, is_recursive: bool) -> Term {
        let (mut arms, size) = (
            constructors(datatype, "c"),
            size / (DATATYPES[datatype].len() + 1),
        );
        let turn = self.below(arms.len()) * self.below(2);
        arms.rotate_left(turn);
        let mut operands = vec![self.scrutinee(datatype, size)];
        let height = self.scope.len();
        for arm in &arms {
            if !is_recursive && arm.fields == 0 {
                // The branches that follow may use its parts again.
                operands.push(self.term(ty, size));
                continue;
            }
            operands.push(self.within(|this| {
                let name = this.graph.symbol("r");
                let mut binders = Vec::from_iter(is_recursive.then(|| this.graph.fresh(name)));
                for &field in DATATYPES[datatype][arm.position as usize] {
                    binders.push(this.assume(Data(field)));
                    if is_recursive && field == datatype {
                        let call = this.graph.app(binders[0], binders[binders.len() - 1]);
                        this.scope.push((call, ty.clone()));
                    }
                }
                let body = this.term(ty, size);
                binders
                    .iter()
                    .rfold(body, |body, &it| this.graph.bind_over(it, body))
            }));
        }
        self.scope.truncate(height);
        self.form(Operator::Case { arms, is_recursive }, &operands)
    }

    fn recursor(&mut self, datatype: usize, ty: &Type, size: usize) -> Term {
        let fields = DATATYPES[datatype][1].iter();
        let step = fields.rfold(arrow(ty.clone(), ty.clone()), |rest, &it| {
            arrow(Data(it), rest)
        });
        let operands = [
            self.term(ty, size / 4),
            self.term(&step, size / 2),
            self.scrutinee(datatype, size / 4),
        ];
        let (name, arms) = ("R".to_owned(), constructors(datatype, "c"));
        self.form(Operator::Recursor { name, arms }, &operands)
    }

    /// `(rec f. λn. case n { 0 ⇒ … | S k ⇒ … f k … }) …`
    fn general_recursion(&mut self, ty: &Type, size: usize) -> Term {
        let (argument, name) = (self.scrutinee(NAT, size / 3), self.graph.symbol("f"));
        let itself = self.graph.fresh(name);
        let function = self.within(|this| {
            let (number, base, smaller) = (
                this.assume(Data(NAT)),
                this.term(ty, size / 3),
                this.assume(Data(NAT)),
            );
            this.scope
                .push((this.graph.app(itself, smaller), ty.clone()));
            let step = this.term(ty, size / 3);
            let (step, arms) = (this.graph.bind_over(smaller, step), constructors(NAT, "c"));
            let body = this.form(
                Operator::Case {
                    arms,
                    is_recursive: false,
                },
                &[number, base, step],
            );
            this.graph.lam_over(number, body)
        });
        let body = self.graph.bind_over(itself, function);
        let recursive = self.form(Operator::Rec, &[body]);
        self.graph.app(recursive, argument)
    }

    /// A Church numeral, applied.
    fn iteration(&mut self, ty: &Type, size: usize) -> Term {
        let count = 2 + self.below(8) as u64;
        let numeral = lamgraph_reducer::numeral::Encoding::Church.build(self.graph, count);
        let arguments = [&arrow(ty.clone(), ty.clone()), ty].map(|it| self.term(it, size / 2));
        self.graph.apply(numeral, &arguments)
    }
}
