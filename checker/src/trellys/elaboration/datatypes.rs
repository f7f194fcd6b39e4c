//! Reads `data`, and the uses of datatypes and constructors.

use lamgraph_reducer::Term;

use super::{Elaborator, Facts, Global, Judged, Refusal, Typed, refusal, refuse};
use crate::core::Span;
use crate::family::{
    Argument, Context, Data, Expr, Mode, Name, numeral, show, unbound, wrong_mode,
};
use crate::trellys::kernel::{DataConstructor, Datatype, Declaration, Telescope};

impl Elaborator<'_, '_> {
    pub(super) fn data(&mut self, data: &Data) -> Judged<Declaration> {
        let (mut context, mut parameters) = (Context::default(), Vec::new());
        for binder in &data.parameters {
            let ty = self.annotation(&context, binder.domain())?;
            let (inner, parameter) = self.bind(&context, &binder.name, Mode::Explicit, ty)?;
            context = inner;
            parameters.push(parameter);
        }
        let (span, star) = (data.name.span, self.kernel.star());
        let (name, signature) = (
            data.name.text.clone(),
            self.signature(span, &parameters, star)?,
        );
        let datatype = self.kernel.assume_datatype(span, &name, signature)?;
        let variables: Vec<_> = parameters.iter().map(|it| it.term()).collect();
        let result = self
            .kernel
            .session
            .graph
            .form(datatype.operator, &variables);
        let mut constructors = Vec::new();
        for (name, written) in data.constructors.iter().flatten() {
            let ty = self.term(&context, written, Some(star.term()))?;
            self.require_result(written, ty.term(), result)?;
            constructors.push((name.text.clone(), self.signature(span, &parameters, ty)?));
        }
        let constructors = data.constructors.as_ref().map(|_| constructors);
        Ok(Declaration::Data {
            name,
            signature,
            constructors,
        })
    }

    fn signature(&mut self, span: Span, parameters: &[Typed], result: Typed) -> Judged<Term> {
        let close = |ty, &parameter| self.kernel.product(span, Mode::Explicit, parameter, ty);
        Ok(parameters.iter().rev().try_fold(result, close)?.term())
    }

    fn require_result(&self, written: &Expr, ty: Term, result: Term) -> Judged<()> {
        if self.kernel.binders_of(ty).1 == result {
            return Ok(());
        }
        let graph = &self.kernel.session.graph;
        let message = format!("a constructor's type must end in `{}`", show(graph, result));
        let remedy = "a datatype has parameters and no indices: state an index as an equation, \
                      such as `[p : n = 0] →`";
        Err(refuse(written.span, message).note(remedy))
    }

    /// Reads `arguments` against what is left of `telescope`. The first `erased` of them are a
    /// constructor's parameters, which are in brackets but need not be values.
    fn fill(
        &mut self,
        context: &Context,
        telescope: &mut Telescope,
        arguments: &[Argument],
        erased: usize,
    ) -> Judged<()> {
        for (position, argument) in arguments.iter().enumerate() {
            let product = self
                .formers
                .as_product(&self.kernel.session.graph, telescope.rest());
            let product = product.expect("the arguments have been counted");
            let mode = if position < erased {
                Mode::Implicit
            } else {
                product.mode
            };
            if argument.mode != mode {
                return Err(wrong_mode(argument.span, "argument", mode).into());
            }
            self.kernel.field_type(argument.span, product.domain)?;
            let value = self.argument(context, argument, product.domain)?;
            self.kernel.extend(argument.span, telescope, value)?;
        }
        Ok(())
    }

    pub(super) fn read_datatype(
        &mut self,
        context: &Context,
        span: Span,
        datatype: &Datatype,
        arguments: &[Argument],
    ) -> Judged<Typed> {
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
        self.kernel.datatype(span, datatype, &telescope)
    }

    /// `d [Ā] ā`, or `d ā` where the expected type gives the parameters.
    pub(super) fn read_constructor(
        &mut self,
        context: &Context,
        span: Span,
        (datatype, position): (&Datatype, usize),
        arguments: &[Argument],
        expected: Option<Term>,
    ) -> Judged<Typed> {
        let DataConstructor { arm, signature, .. } = datatype.constructor(position);
        let (binders, _) = self.kernel.binders_of(*signature);
        let (fields, is_erased) = (&binders[datatype.parameters..], |it: &Argument| {
            it.mode == Mode::Implicit
        });
        // In `cons [Nat] 1`, the count suits the fields alone, but the brackets show a parameter.
        let starts_with_parameter = datatype.parameters > 0
            && arguments.first().is_some_and(is_erased)
            && fields.first().is_none_or(|field| field.0 == Mode::Explicit);
        let written = match arguments.len().checked_sub(fields.len()) {
            Some(0) if !starts_with_parameter => 0,
            Some(count) if count == datatype.parameters => count,
            _ if starts_with_parameter => {
                let error = miscounted(span, &arm.name, binders.len(), arguments.len());
                return Err(error.note(format!(
                    "that counts each parameter of `{}`, in `[ ]`",
                    datatype.name
                )));
            }
            _ => return Err(miscounted(span, &arm.name, fields.len(), arguments.len())),
        };
        let mut parameters = Vec::new();
        if written < datatype.parameters {
            match (
                expected.and_then(|ty| self.kernel.as_datatype(ty)),
                expected,
            ) {
                (Some((wanted, known)), _) if wanted.name == datatype.name => parameters = known,
                (_, Some(ty)) => {
                    let message = format!("`{}` makes a member of `{}`", arm.name, datatype.name);
                    return Err(refusal(span, message, Facts::Expected(ty)));
                }
                (_, None) => {
                    let message =
                        format!("nothing here tells the parameters of `{}`", datatype.name);
                    let remedy = format!("give each in `[ ]`, right after `{}`", arm.name);
                    return Err(refuse(span, message).note(remedy));
                }
            }
        }
        let mut telescope = self.kernel.telescope(span, *signature, &parameters)?;
        self.fill(context, &mut telescope, arguments, written)?;
        self.kernel.construct(span, datatype, position, &telescope)
    }

    pub(super) fn numeral(&mut self, name: &Name) -> Judged<Typed> {
        let count = numeral(name)?.ok_or_else(|| unbound(name))?;
        let part = |part| match self.globals.look_up(part, name.span)? {
            Some(Global::Constructor(datatype, position)) if datatype.parameters == 0 => {
                Ok((datatype.clone(), *position))
            }
            _ => Err(unbound(name)
                .note("a numeral is `S` applied to `0`, and both must be constructors")),
        };
        let parts = [part("S")?, part("0")?];
        let [successor, zero] = parts
            .each_ref()
            .map(|(datatype, at)| datatype.constructor(*at));
        for (DataConstructor { arm, .. }, fields) in [(successor, 1), (zero, 0)] {
            if arm.fields as usize != fields {
                return Err(miscounted(
                    name.span,
                    &arm.name,
                    arm.fields as usize,
                    fields,
                ));
            }
        }
        let session = &mut *self.kernel.session;
        let zero = session.graph.form(zero.operator, &[]);
        let least = [zero, session.graph.form(successor.operator, &[zero])];
        let built = self.numerals.entry(least).or_insert_with(|| least.into());
        for smaller in built.len() - 1..count {
            session.tick(name.span)?;
            built.push(session.graph.form(successor.operator, &[built[smaller]]));
        }
        self.kernel.settle(name.span, built[count])
    }
}

pub(super) fn miscounted(span: Span, name: &str, wanted: usize, given: usize) -> Box<Refusal> {
    let plural = if wanted == 1 { "" } else { "s" };
    refuse(
        span,
        format!("`{name}` takes {wanted} argument{plural}, and has {given} here"),
    )
}
