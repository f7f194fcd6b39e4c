//! The patterns of a match: which constructor each is for, and what it binds.

use crate::cdle::kernel::Datatype;
use crate::cdle::syntax::{Branch, Name, Passing};
use crate::cdle::{Elaborator, Judged, Refusal};
use crate::core::Span;

/// The variables of a pattern.
pub(super) type Pattern = Vec<(Passing, Name)>;

const NO_WILDCARDS: &str = "there are no wildcard branches: write one for each constructor";

impl Elaborator<'_> {
    /// The position of each branch's constructor. There is one branch for each of `datatype`'s.
    pub(super) fn positions(
        &mut self,
        span: Span,
        datatype: &Datatype,
        branches: &[Branch],
    ) -> Judged<Vec<usize>> {
        let (mut positions, mut is_covered) = (Vec::new(), vec![false; datatype.arms.len()]);
        let missing = |is_covered: &[bool]| {
            let arms = datatype.arms.iter().zip(is_covered).filter(|it| !it.1);
            Vec::from_iter(arms.map(|(arm, _)| format!("`{}`", arm.name))).join(", ")
        };
        for branch in branches {
            let name = branch.constructor;
            let (head, position) =
                self.pattern_constructor(branch)
                    .map_err(|refusal| match missing(&is_covered) {
                        left if name.symbol == self.formers.blank && !left.is_empty() => {
                            refusal.note(format!("so far there is none for {left}"))
                        }
                        _ => refusal,
                    })?;
            let text = self.text(name.symbol);
            if head != datatype.head {
                let owner = self.name_of_constant(datatype.head);
                let message = format!("`{text}` is not a constructor of `{owner}`");
                return Err(Refusal::new(name.span, message));
            }
            if std::mem::replace(&mut is_covered[position], true) {
                let message = format!("`{text}` has a branch already");
                return Err(Refusal::certain(name.span, message));
            }
            positions.push(position);
        }
        if is_covered.contains(&false) {
            let message = format!("this match has no branch for {}", missing(&is_covered));
            return Err(Refusal::certain(span, message));
        }
        Ok(positions)
    }

    /// The datatype of the constructor that `branch` is for, and its position there.
    pub(super) fn pattern_constructor(
        &self,
        branch: &Branch,
    ) -> Judged<(lamgraph_reducer::Term, usize)> {
        let name = branch.constructor;
        if name.symbol == self.formers.blank {
            return Err(Refusal::certain(name.span, "`_` is not a constructor").note(NO_WILDCARDS));
        }
        self.look_up_constructor(name)
            .map_err(|refusal| match branch.variables.is_empty() {
                true => refusal.note(NO_WILDCARDS),
                false => refusal,
            })
    }

    /// A pattern binds each field, in the way that the constructor takes it. Where there are no
    /// types, it may leave out the erased ones.
    pub(super) fn pattern(
        &mut self,
        branch: &Branch,
        fields: &[Passing],
        is_typed: bool,
    ) -> Judged<Pattern> {
        let counts = |passing: &Passing| is_typed || *passing == Passing::Relevant;
        let fits = |pattern: &Pattern| {
            let written = pattern.iter().map(|it| it.0).filter(counts);
            written.eq(fields.iter().copied().filter(counts))
        };
        if fits(&branch.variables) {
            return Ok(branch.variables.clone());
        }
        let split = self.split_underscores(&branch.variables);
        match fits(&split) {
            true => Ok(split),
            false => Err(self.wrong_pattern(branch, fields)),
        }
    }

    /// To Cedille no name starts with `_`, so `c _b` is `c _ b`.
    fn split_underscores(&mut self, written: &Pattern) -> Pattern {
        let mut pattern = Vec::new();
        for &(mut passing, name) in written {
            let text = self.text(name.symbol).to_owned();
            let rest = text.trim_start_matches('_');
            let blanks = std::iter::repeat_n("_", text.len() - rest.len());
            for part in blanks.chain(Some(rest).filter(|it| !it.is_empty())) {
                let symbol = self.session.graph.symbol(part);
                pattern.push((passing, Name { symbol, ..name }));
                passing = Passing::Relevant;
            }
        }
        pattern
    }

    fn wrong_pattern(&self, branch: &Branch, fields: &[Passing]) -> Box<Refusal> {
        let name = branch.constructor;
        let span = branch
            .variables
            .last()
            .map_or(name.span, |(_, last)| name.span.to(last.span));
        let spelt = fields.iter().map(|passing| match passing {
            Passing::Relevant => " x",
            Passing::Erased => " -x",
            Passing::Type => " ·X",
        });
        let pattern = format!("{}{}", self.text(name.symbol), spelt.collect::<String>());
        Refusal::certain(span, "this pattern does not fit its constructor")
            .note(format!("its form is `{pattern}`"))
    }
}
