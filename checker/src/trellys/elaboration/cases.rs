//! Reads `case`.

use lamgraph_reducer::Term;
use rustc_hash::FxHashMap;

use super::datatypes::miscounted;
use super::{Elaborator, Global, Judged, Refusal, Typed, refuse};
use crate::core::Span;
use crate::family::{Branch, Case, Context, Expr, Mode, Name, Shape, wrong_mode};
use crate::trellys::kernel::{Datatype, Pattern, Scrutinee};

impl Elaborator<'_, '_> {
    /// With no type expected, the first branch that can tell its own gives it to the others.
    pub(super) fn read_case(
        &mut self,
        context: &Context,
        span: Span,
        case: &Case,
        mut ty: Option<Term>,
    ) -> Judged<Typed> {
        let scrutinee = self.term(context, &case.scrutinee, None)?;
        let scrutinee = self.kernel.scrutinee(case.scrutinee.span, scrutinee)?;
        let mut in_turn = self.positions(context, span, &scrutinee.datatype, case)?;
        let is_telling =
            |it: &(usize, &Branch)| ty.is_some() || self.tells_its_type(context, &it.1.body);
        if let Some(telling) = in_turn.iter().position(is_telling) {
            in_turn[..=telling].rotate_right(1);
        }
        let mut branches = Vec::new();
        for (position, branch) in in_turn {
            let (inner, pattern) =
                self.read_pattern(context, &scrutinee, position, branch, &case.equation)?;
            let body = self.term(&inner, &branch.body, ty)?;
            self.refuse_foreign_constructors(context, branch, &pattern, body)?;
            if ty.is_none() {
                self.kernel
                    .require_outside(branch.body.span, &pattern, body.ty())?;
                ty = Some(body.ty());
            }
            branches.push((position, (pattern, body)));
        }
        branches.sort_by_key(|branch| branch.0);
        let branches: Vec<_> = branches.into_iter().map(|branch| branch.1).collect();
        let message = "nothing here tells the type of this `case`, which has no branch";
        let ty = ty.ok_or_else(|| refuse(span, message).note("write `(case … : type)`"))?;
        self.kernel.case(span, &scrutinee, ty, &branches)
    }

    /// Whether `expr`, going by its form, needs no expected type.
    pub(super) fn tells_its_type(&self, context: &Context, expr: &Expr) -> bool {
        let mut pending = vec![expr];
        while let Some(expr) = pending.pop() {
            let (head, arguments) = expr.spine();
            match &head.shape {
                Shape::Lambda(binder, _) | Shape::Rec(binder, _) if binder.annotation.is_none() => {
                }
                Shape::Hole => {}
                Shape::Name(name) if context.binds(name) => return true,
                Shape::Lambda(_, body) | Shape::Let(_, _, body) => pending.push(body),
                Shape::Case(case) => pending.extend(case.branches.iter().rev().map(|it| &it.body)),
                Shape::Name(name) if matches!(&*name.text, "abort" | "join") => {
                    if arguments
                        .first()
                        .is_some_and(|it| it.mode == Mode::Implicit)
                    {
                        return true;
                    }
                }
                Shape::Name(name)
                    if let Some(Global::Constructor(datatype, at)) =
                        self.globals.get(&name.text)
                        && datatype.parameters > 0
                        && arguments.len() == datatype.constructor(*at).arm.fields as usize => {}
                _ => return true,
            }
        }
        false
    }

    fn read_pattern(
        &mut self,
        context: &Context,
        scrutinee: &Scrutinee,
        position: usize,
        branch: &Branch,
        equation: &Name,
    ) -> Judged<(Context, Pattern)> {
        let names: Vec<_> = branch
            .fields
            .iter()
            .map(|it| &it.name)
            .chain([equation])
            .collect();
        let texts: Vec<_> = names.iter().map(|name| &*name.text).collect();
        let pattern = self
            .kernel
            .pattern(branch.constructor.span, scrutinee, position, &texts)?;
        let mut inner = context.clone();
        for (at, &(mode, variable)) in pattern.variables().iter().enumerate() {
            if let Some(field) = branch.fields.get(at) {
                self.observe(field.name.span, Some(variable), None);
                let own = self.kernel.as_datatype(variable.ty());
                let named = self.datatype_made_by(context, &field.name);
                if own
                    .zip(named)
                    .is_some_and(|((own, _), named)| own.name == named.name)
                {
                    return Err(constructor_in_pattern(&field.name));
                }
                if field.mode != mode {
                    return Err(wrong_mode(field.name.span, "variable", mode).into());
                }
                let written = self.type_of_binder(&inner, field, Some(variable.ty()))?;
                self.kernel
                    .require_type(field.name.span, variable, written)?;
            }
            inner = inner.with(names[at], mode, variable.term(), Some(variable.ty()));
        }
        Ok((inner, pattern))
    }

    /// A field may shadow a constructor of another datatype than its own. If the branch then never
    /// uses it, it was more likely meant as a pattern.
    fn refuse_foreign_constructors(
        &mut self,
        context: &Context,
        branch: &Branch,
        pattern: &Pattern,
        body: Typed,
    ) -> Judged<()> {
        for (field, (_, variable)) in branch.fields.iter().zip(pattern.variables()) {
            if self.datatype_made_by(context, &field.name).is_some()
                && !self
                    .kernel
                    .session
                    .graph
                    .contains(body.term(), variable.term())
            {
                return Err(constructor_in_pattern(&field.name));
            }
        }
        Ok(())
    }

    /// The datatype of the constructor that `name` stands for, if it stands for one.
    fn datatype_made_by(&self, context: &Context, name: &Name) -> Option<&Datatype> {
        match self.globals.get(&name.text) {
            Some(Global::Constructor(datatype, _)) if !context.binds(name) => Some(datatype),
            _ => None,
        }
    }

    /// The branches as they are written, each with the position of its constructor. There is one
    /// for each constructor, with one variable for each field.
    fn positions<'syntax>(
        &self,
        context: &Context,
        span: Span,
        datatype: &Datatype,
        case: &'syntax Case,
    ) -> Judged<Vec<(usize, &'syntax Branch)>> {
        let arms: Vec<_> = datatype
            .constructors
            .iter()
            .flatten()
            .map(|it| &it.arm)
            .collect();
        let positions: FxHashMap<_, _> =
            (0..).zip(&arms).map(|(at, arm)| (&*arm.name, at)).collect();
        let (mut is_met, mut branches) = (vec![false; arms.len()], Vec::new());
        case.branches.iter().try_for_each(require_flat)?;
        for branch in &case.branches {
            let name = &branch.constructor;
            let Some(&position) = positions.get(&*name.text) else {
                return Err(no_constructor(name, datatype));
            };
            let (wanted, given) = (arms[position].fields as usize, branch.fields.len());
            let is_second = std::mem::replace(&mut is_met[position], true);
            if is_second || wanted != given {
                let alike = case
                    .branches
                    .iter()
                    .filter(|it| it.constructor.text == name.text);
                let mut fields = alike.flat_map(|it| &it.fields).map(|field| &field.name);
                return Err(
                    match fields.find(|it| self.datatype_made_by(context, it).is_some()) {
                        Some(constructor) => constructor_in_pattern(constructor),
                        None if is_second => {
                            refuse(name.span, format!("this is a second branch for {name}"))
                        }
                        None => miscounted(name.span, &name.text, wanted, given),
                    },
                );
            }
            branches.push((position, branch));
        }
        match is_met.iter().position(|&is_met| !is_met) {
            Some(missing) => Err(refuse(
                span,
                format!("this `case` has no branch for `{}`", arms[missing].name),
            )),
            None => Ok(branches),
        }
    }
}

/// Refuses the nested patterns that can be seen with no names looked up.
fn require_flat(branch: &Branch) -> Judged<()> {
    let mut names = branch.fields.iter().map(|field| &field.name);
    let numeral = names.find(|name| name.text.bytes().all(|byte| byte.is_ascii_digit()));
    match (branch.nested, numeral) {
        (Some(span), _) => Err(nested_pattern(span, "this is a pattern")),
        (_, Some(name)) => Err(nested_pattern(name.span, &format!("{name} is a numeral"))),
        _ => Ok(()),
    }
}

fn no_constructor(name: &Name, datatype: &Datatype) -> Box<Refusal> {
    let error = refuse(
        name.span,
        format!("{name} is no constructor of `{}`", datatype.name),
    );
    let names = datatype
        .constructors
        .iter()
        .flatten()
        .map(|it| format!("`{}`", it.arm.name));
    let names: Vec<_> = names.collect();
    match names.len() {
        0 => error.note("it has none, so the `case` has no branch"),
        1..=8 => error.note(format!(
            "there is one branch for each of {}, and none for the rest",
            names.join(", ")
        )),
        _ => error.note("there is one branch for each constructor, and none for the rest"),
    }
}

fn constructor_in_pattern(name: &Name) -> Box<Refusal> {
    nested_pattern(name.span, &format!("{name} is a constructor"))
}

fn nested_pattern(span: Span, what: &str) -> Box<Refusal> {
    refuse(span, format!("{what}, and patterns do not nest"))
        .note("give the field a name of its own, and take that apart with another `case`")
}
