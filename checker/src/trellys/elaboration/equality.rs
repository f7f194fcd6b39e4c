//! Reads `conv`, and the built-in words.

use lamgraph_reducer::Term;
use rustc_hash::FxHashMap;

use super::{Elaborator, Judged, Refusal, Typed, refuse};
use crate::core::Span;
use crate::family::{Argument, Context, Expr, Mode, Name, Shape, show};

/// `join` alone is `join 100 100`.
pub(super) const DEFAULT_STEPS: [u64; 2] = [100, 100];

/// The template of a `conv` is read twice: with the left side of each piece of evidence, which
/// gives the subject's type, and then with the right.
pub(super) struct Template {
    side: usize,
    erased_depth: u32,
    /// A variable that is a later node than this is bound inside the template.
    last_node: usize,
    proofs: Vec<Typed>,
    sides: FxHashMap<Span, [Typed; 2]>,
}

impl Elaborator<'_, '_> {
    /// The sides may have different types, but one that cannot tell its own gets the other's.
    pub(super) fn read_equation(
        &mut self,
        context: &Context,
        mut sides: [&Expr; 2],
    ) -> Judged<Typed> {
        let tells = sides.map(|side| self.tells_its_type(context, side));
        let is_reversed = tells == [false, true];
        sides.rotate_left(usize::from(is_reversed));
        let first = self.term(context, sides[0], None)?;
        let second = self.term(
            context,
            sides[1],
            (tells != [true; 2]).then_some(first.ty()),
        )?;
        Ok(match is_reversed {
            true => self.kernel.equation(second, first),
            false => self.kernel.equation(first, second),
        })
    }

    pub(super) fn read_conv(
        &mut self,
        context: &Context,
        span: Span,
        subject: &Expr,
        template: &Expr,
    ) -> Judged<Typed> {
        let ([before, after], proofs) = self.read_template(context, template)?;
        let subject = self.term(context, subject, Some(before))?;
        self.kernel.conv(span, subject, after, &proofs)
    }

    /// The two types that `template` stands for, and its proofs.
    pub(super) fn read_template(
        &mut self,
        context: &Context,
        template: &Expr,
    ) -> Judged<([Term; 2], Vec<Typed>)> {
        let outer = self.template.replace(Template {
            side: 0,
            erased_depth: context.erased().erased_depth,
            last_node: self.kernel.session.graph.node_count(),
            proofs: Vec::new(),
            sides: FxHashMap::default(),
        });
        let types = self.both_instances(context, template);
        let own = std::mem::replace(&mut self.template, outer);
        Ok((types?, own.map(|it| it.proofs).unwrap_or_default()))
    }

    fn both_instances(&mut self, context: &Context, template: &Expr) -> Judged<[Term; 2]> {
        let note = |side| {
            move |error: Box<Refusal>| {
                error.note(format!("with the {side} side of each `~` in its place"))
            }
        };
        let before = self.annotation(context, template);
        let has_holes = |checker: &Self| {
            checker
                .template
                .as_ref()
                .is_some_and(|it| !it.proofs.is_empty())
        };
        let before = match has_holes(self) {
            true => before.map_err(note("left"))?,
            false => before?,
        };
        if let Some(template) = &mut self.template {
            template.side = 1;
        }
        Ok([
            before,
            self.annotation(context, template).map_err(note("right"))?,
        ])
    }

    /// The side of `~evidence` that the template is now read with.
    pub(super) fn hole(
        &mut self,
        context: &Context,
        span: Span,
        mode: Mode,
        evidence: &Expr,
        expected: Option<Term>,
    ) -> Judged<Typed> {
        let Some(mut template) = self.template.take() else {
            return Err(refuse(span, "`~` stands only in the template of a `conv`"));
        };
        let side = match mode {
            Mode::Explicit => self.side_of_proof(context, &mut template, evidence),
            Mode::Implicit => self.side_of_annotation(context, &template, evidence, expected),
        };
        self.template = Some(template);
        side
    }

    fn side_of_proof(
        &mut self,
        context: &Context,
        template: &mut Template,
        evidence: &Expr,
    ) -> Judged<Typed> {
        if let Some(sides) = template.sides.get(&evidence.span) {
            return Ok(sides[template.side]);
        }
        let proof = self.term(&context.erased(), evidence, None)?;
        self.require_outside_template(evidence.span, template, proof)?;
        let sides = self.kernel.sides(evidence.span, proof)?;
        template.proofs.push(proof);
        template.sides.insert(evidence.span, sides);
        Ok(sides[template.side])
    }

    /// `~[a = b]` needs no proof, but `xⱼ ∉ FV(|A|)`.
    fn side_of_annotation(
        &mut self,
        context: &Context,
        template: &Template,
        evidence: &Expr,
        expected: Option<Term>,
    ) -> Judged<Typed> {
        let Shape::Equation(left, right) = &evidence.shape else {
            return Err(refuse(evidence.span, "this form reads `~[a = b]`"));
        };
        if context.erased_depth == template.erased_depth {
            let message = "this part of the type is not erased, so changing it needs a proof";
            let remedy = "`~[a = b]` may stand only in an annotation or an irrelevant argument";
            let proof = "here, write `~p` for a proof `p : a = b`, such as `~(join : a = b)`";
            return Err(refuse(evidence.span, message).note(remedy).note(proof));
        }
        let side = self.term(context, [left, right][template.side], expected)?;
        self.require_outside_template(evidence.span, template, side)?;
        Ok(side)
    }

    /// Substitution into the template never captures. The kernel would find the variable out of
    /// scope; this says where.
    fn require_outside_template(
        &self,
        span: Span,
        template: &Template,
        evidence: Typed,
    ) -> Judged<()> {
        let graph = &self.kernel.session.graph;
        match graph.free_variables(evidence.term()).last() {
            Some(&variable) if variable.index() > template.last_node => {
                let message = format!(
                    "evidence cannot name `{}`, which the template binds",
                    show(graph, variable)
                );
                Err(refuse(span, message))
            }
            _ => Ok(()),
        }
    }

    /// `abort`, `join` or an injectivity rule, with the operands that it takes from `arguments`.
    pub(super) fn built_in(
        &mut self,
        context: &Context,
        span: Span,
        word: &Name,
        arguments: &mut &[Argument],
        expected: Option<Term>,
    ) -> Judged<Typed> {
        let erased = &context.erased();
        let misused = |form| refuse(span, format!("this form reads {form}"));
        if &*word.text == "abort" {
            let expected = expected.filter(|_| arguments.is_empty());
            let ty = self.subscript(context, word, arguments, expected)?;
            return self.kernel.abort(span, ty);
        }
        if &*word.text == "join" {
            let ty = self.subscript(context, word, arguments, expected)?;
            let steps = match operands(arguments).as_deref() {
                Some([]) => Some(DEFAULT_STEPS),
                Some([left, right]) => literal(left).zip(literal(right)).map(Into::into),
                _ => None,
            };
            let steps =
                steps.ok_or_else(|| misused("`join` or `join i j`, with i and j in digits"))?;
            return self.kernel.join(span, ty, steps);
        }
        match (&*word.text, operands(arguments).as_deref()) {
            ("injdom", Some([proof])) => {
                let proof = self.term(erased, proof, None)?;
                self.kernel.injdom(span, proof)
            }
            ("injrng", Some([proof, argument])) => {
                let proof = self.term(erased, proof, None)?;
                let [left, _] = self.kernel.equal_products(span, proof)?;
                let argument = self.term(erased, argument, Some(left.domain))?;
                self.kernel.injrng(span, proof, argument)
            }
            ("injtcon", Some([position, proof])) if let Some(position) = literal(position) => {
                let proof = self.term(erased, proof, None)?;
                self.kernel.injtcon(span, position, proof)
            }
            ("injdom", _) => Err(misused("`injdom proof`")),
            ("injrng", _) => Err(misused("`injrng proof argument`")),
            _ => Err(misused("`injtcon k proof`, with k in digits")),
        }
    }

    /// The type that the paper writes under `word`: in brackets after it, or else the expected one.
    fn subscript(
        &mut self,
        context: &Context,
        word: &Name,
        arguments: &mut &[Argument],
        expected: Option<Term>,
    ) -> Judged<Term> {
        match arguments.split_first() {
            Some((first, rest)) if first.mode == Mode::Implicit => {
                *arguments = rest;
                self.annotation(context, &first.value)
            }
            _ => expected.ok_or_else(|| {
                let message = format!("nothing here tells the type of this {word}");
                refuse(word.span, message).note(format!("write `({} : …)`", word.text))
            }),
        }
    }
}

/// Takes all of `arguments`; `None` if one is in brackets.
fn operands<'syntax>(arguments: &mut &'syntax [Argument]) -> Option<Vec<&'syntax Expr>> {
    let operand = |it: &'syntax Argument| (it.mode == Mode::Explicit).then_some(&it.value);
    std::mem::take(arguments).iter().map(operand).collect()
}

fn literal<N: std::str::FromStr>(expr: &Expr) -> Option<N> {
    expr.as_name()?.text.parse().ok()
}
