//! Reads `data`, constructors and `case`.

use std::sync::Arc;

use lamgraph_reducer::{Constructor, Operator, Term};
use rustc_hash::FxHashMap;

use crate::core::{Checked, Diagnostic, Span};
use crate::family::{
    Argument, Branch, Case, Context, Data, Expr, Mode, Name, numeral, show, unbound, unsuited,
    wrong_mode,
};
use crate::trellys::rules::Telescope;
use crate::trellys::{Checker, DataConstructor, Datatype, Global, Typed};

impl Checker<'_, '_> {
    /// ENV_WF_DTYPE and ENV_WF_ABSDTYPE: `⊢ Γ, Δ⁺`, and `Δᵢ → D Δ⁺ : ⋆` with `D` abstract.
    pub(crate) fn declare_datatype(&mut self, data: &Data) -> Checked<()> {
        let (mut context, mut parameters) = (Context::default(), Vec::new());
        for binder in &data.parameters {
            let ty = self.annotation(&context, binder.domain())?;
            let (inner, parameter) = self.bind(&context, &binder.name, Mode::Explicit, ty)?;
            context = inner;
            parameters.push(parameter);
        }
        let (span, star) = (data.name.span, self.star());
        let mut datatype = Datatype {
            name: data.name.text.clone(),
            parameters: parameters.len(),
            signature: self.signature(span, &parameters, star)?,
            constructors: None,
        };
        self.globals
            .define(&data.name, Global::Datatype(Arc::new(datatype.clone())));
        let Some(declared) = &data.constructors else {
            return Ok(());
        };
        let variables: Vec<_> = parameters.iter().map(|it| it.term()).collect();
        let result = self.declared(&datatype.name, &variables);
        let mut constructors = Vec::new();
        for (position, (name, written)) in (0..).zip(declared) {
            let ty = self.term(&context, written, Some(star.term()))?;
            let fields = self.count_fields(written, ty.term(), result)?;
            let arm = Constructor::new(
                &name.text,
                Some(&datatype.name),
                position,
                declared.len() as u32,
                fields,
            );
            constructors.push(DataConstructor {
                erased: self.erased_form(Operator::Constructor(arm.clone()), &[]),
                signature: self.signature(span, &parameters, ty)?,
                arm,
            });
        }
        datatype.constructors = Some(constructors);
        let datatype = Arc::new(datatype);
        for (position, (name, _)) in declared.iter().enumerate() {
            self.globals
                .define(name, Global::Constructor(datatype.clone(), position));
        }
        self.globals.define(&data.name, Global::Datatype(datatype));
        Ok(())
    }

    fn signature(&mut self, span: Span, parameters: &[Typed], result: Typed) -> Checked<Term> {
        let close = |ty, &parameter| self.product(span, Mode::Explicit, parameter, ty);
        Ok(parameters.iter().rev().try_fold(result, close)?.term())
    }

    fn count_fields(&mut self, written: &Expr, mut ty: Term, result: Term) -> Checked<u32> {
        let (graph, mut fields) = (&self.session.graph, 0);
        while let Some(product) = self.formers.as_product(graph, ty) {
            (ty, fields) = (product.body(graph), fields + 1);
        }
        if ty == result {
            return Ok(fields);
        }
        let message = format!("a constructor's type must end in `{}`", show(graph, result));
        let remedy = "a datatype has parameters and no indices: state an index as an equation, \
                      such as `[p : n = 0] →`";
        Err(Diagnostic::ill_typed(written.span, message).note(remedy))
    }

    /// Reads `arguments` against what is left of `telescope`. The first `erased` of them are a
    /// constructor's parameters, which are in brackets but need not be values.
    fn fill(
        &mut self,
        context: &Context,
        telescope: &mut Telescope,
        arguments: &[Argument],
        erased: usize,
    ) -> Checked<()> {
        for (position, argument) in arguments.iter().enumerate() {
            let product = self
                .formers
                .as_product(&self.session.graph, telescope.rest());
            let product = product.expect("the arguments have been counted");
            let mode = if position < erased {
                Mode::Implicit
            } else {
                product.mode
            };
            if argument.mode != mode {
                return Err(wrong_mode(argument.span, "argument", mode));
            }
            self.field_type(argument.span, product.domain)?;
            let value = self.argument(context, argument, product.domain)?;
            self.extend(argument.span, telescope, value)?;
        }
        Ok(())
    }

    pub(super) fn read_datatype(
        &mut self,
        context: &Context,
        span: Span,
        datatype: &Datatype,
        arguments: &[Argument],
    ) -> Checked<Typed> {
        if arguments.len() != datatype.parameters {
            return Err(miscounted(
                span,
                &datatype.name,
                datatype.parameters,
                arguments.len(),
            ));
        }
        let mut telescope = Telescope::of(datatype.signature);
        self.fill(context, &mut telescope, arguments, 0)?;
        self.datatype(span, datatype, &telescope)
    }

    /// `d [Ā] ā`, or `d ā` where the expected type gives the parameters.
    pub(super) fn read_constructor(
        &mut self,
        context: &Context,
        span: Span,
        (datatype, position): (&Datatype, usize),
        arguments: &[Argument],
        expected: Option<Term>,
    ) -> Checked<Typed> {
        let DataConstructor { arm, signature, .. } = datatype.constructor(position);
        let written = match arguments.len().checked_sub(arm.fields as usize) {
            Some(count) if count == 0 || count == datatype.parameters => count,
            _ => {
                return Err(miscounted(
                    span,
                    &arm.name,
                    arm.fields as usize,
                    arguments.len(),
                ));
            }
        };
        let mut parameters = Vec::new();
        if written < datatype.parameters {
            match (expected.and_then(|ty| self.as_datatype(ty)), expected) {
                (Some((wanted, known)), _) if wanted.name == datatype.name => parameters = known,
                (_, Some(ty)) => {
                    let ty = self.for_note(span, ty);
                    let message = format!("`{}` makes a member of `{}`", arm.name, datatype.name);
                    return Err(unsuited(&self.session.graph, span, &message, ty));
                }
                (_, None) => {
                    let message =
                        format!("nothing here tells the parameters of `{}`", datatype.name);
                    let remedy = format!("give each in `[ ]`, right after `{}`", arm.name);
                    return Err(Diagnostic::ill_typed(span, message).note(remedy));
                }
            }
        }
        let mut telescope = self.telescope(span, *signature, &parameters)?;
        self.fill(context, &mut telescope, arguments, written)?;
        self.construct(span, datatype, position, &telescope)
    }

    pub(super) fn numeral(&mut self, name: &Name) -> Checked<Typed> {
        let count = numeral(name)?.ok_or_else(|| unbound(name))?;
        let part = |part| match self.globals.look_up(part, name.span)? {
            Some(Global::Constructor(datatype, position)) if datatype.parameters == 0 => {
                Ok((datatype.clone(), *position))
            }
            _ => Err(unbound(name)
                .note("a numeral is `S` applied to `0`, and both must be constructors")),
        };
        let [successor, zero] = [part("S")?, part("0")?];
        let key = [&successor, &zero].map(|(datatype, position)| {
            let constructor = datatype.constructor(*position);
            [constructor.signature, constructor.erased]
        });
        let mut built = self.known.numerals.remove(&key).unwrap_or_default();
        while built.len() <= count {
            self.session.tick(name.span)?;
            let smaller = built.last().map(|&it| self.recall(it).term());
            let (datatype, position) = if smaller.is_some() { &successor } else { &zero };
            let signature = datatype.constructor(*position).signature;
            let telescope = self.telescope(name.span, signature, smaller.as_slice())?;
            built.push(self.construct(name.span, datatype, *position, &telescope)?);
        }
        let numeral = self.recall(built[count]);
        self.known.numerals.insert(key, built);
        Ok(numeral)
    }

    pub(super) fn read_case(
        &mut self,
        context: &Context,
        span: Span,
        case: &Case,
        mut ty: Option<Term>,
    ) -> Checked<Typed> {
        let scrutinee = self.term(context, &case.scrutinee, None)?;
        let scrutinee = self.scrutinee(case.scrutinee.span, scrutinee)?;
        let mut branches = Vec::new();
        for (position, branch) in in_declared_order(span, &scrutinee.datatype, case)?
            .into_iter()
            .enumerate()
        {
            let names: Vec<_> = branch
                .fields
                .iter()
                .map(|it| &it.name)
                .chain([&case.equation])
                .collect();
            let texts: Vec<_> = names.iter().map(|name| &*name.text).collect();
            let pattern = self.pattern(branch.constructor.span, &scrutinee, position, &texts)?;
            let mut inner = context.clone();
            for (at, &(mode, variable)) in pattern.variables().iter().enumerate() {
                if let Some(field) = branch.fields.get(at) {
                    if field.mode != mode {
                        return Err(wrong_mode(field.name.span, "variable", mode));
                    }
                    let written = self.type_of_binder(&inner, field, Some(variable.ty()))?;
                    self.require_type(field.name.span, variable, written)?;
                }
                inner = inner.with(names[at], mode, variable.term(), Some(variable.ty()));
            }
            let body = self.term(&inner, &branch.body, ty)?;
            if ty.is_none() {
                self.require_outside(branch.body.span, &pattern, body.ty())?;
                ty = Some(body.ty());
            }
            branches.push((pattern, body));
        }
        let message = "nothing here tells the type of this `case`, which has no branch";
        let ty = ty.ok_or_else(|| Diagnostic::ill_typed(span, message))?;
        self.case(span, &scrutinee, ty, &branches)
    }
}

/// One branch for each constructor, with one variable for each field.
fn in_declared_order<'syntax>(
    span: Span,
    datatype: &Datatype,
    case: &'syntax Case,
) -> Checked<Vec<&'syntax Branch>> {
    let arms = || datatype.constructors.iter().flatten().map(|it| &it.arm);
    let mut branches: FxHashMap<_, _> = arms().map(|arm| (&*arm.name, (arm, None))).collect();
    for branch in &case.branches {
        let name = &branch.constructor;
        let refuse = |message| Err(Diagnostic::ill_typed(name.span, message));
        match branches.get_mut(&*name.text) {
            None => return refuse(format!("{name} is no constructor of `{}`", datatype.name)),
            Some((_, Some(_))) => return refuse(format!("this is a second branch for {name}")),
            Some((arm, _)) if arm.fields as usize != branch.fields.len() => {
                return Err(miscounted(
                    name.span,
                    &arm.name,
                    arm.fields as usize,
                    branch.fields.len(),
                ));
            }
            Some((_, slot)) => *slot = Some(branch),
        }
    }
    let branch_for = |arm: &Constructor| {
        let message = || format!("this `case` has no branch for `{}`", arm.name);
        branches[&*arm.name]
            .1
            .ok_or_else(|| Diagnostic::ill_typed(span, message()))
    };
    arms().map(branch_for).collect()
}

fn miscounted(span: Span, name: &str, wanted: usize, given: usize) -> Diagnostic {
    let plural = if wanted == 1 { "" } else { "s" };
    Diagnostic::ill_typed(
        span,
        format!("`{name}` takes {wanted} argument{plural}, and has {given} here"),
    )
}
