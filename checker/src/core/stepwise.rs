//! A calculus as an editor needs it: checked an item at a time, and asked about afterwards.

use std::ops::{ControlFlow, Range};

use lamgraph_reducer::Term;

use super::{Assumption, Calculus, FileId, Role, Session, Span};

/// A clone of the calculus, its [`Stepwise::TopLevel`] and the session is a point to resume from.
pub(crate) trait Stepwise: Calculus + Clone + 'static {
    /// An import or a declaration, or text that does not parse.
    type Item;
    /// What the items so far have put in scope.
    type TopLevel: Clone + Send + 'static;

    /// The items of `file`, each with all its text. This reports nothing: an item that does not
    /// parse reports its error when its turn comes.
    fn items(session: &mut Session, file: FileId) -> Vec<(Span, Self::Item)>;

    /// Whether `item` does not parse, so that its error may depend on the text after it.
    fn is_unreadable(item: &Self::Item) -> bool;

    fn begin(&mut self, session: &mut Session, file: FileId) -> Self::TopLevel;

    /// Checks one item, filling in [`Session::notes`]. A break ends the file.
    fn step(
        &mut self,
        session: &mut Session,
        top: &mut Self::TopLevel,
        item: &Self::Item,
    ) -> ControlFlow<()>;

    /// The tokens and comments of `text` that have a role. Every name is a [`Role::Variable`].
    fn tokens(text: &str) -> Vec<(Range<usize>, Role)>;

    /// The top-level names in scope.
    fn globals(&mut self, session: &mut Session, top: &mut Self::TopLevel) -> Vec<Global>;

    /// `terms` as source text, with one name for each variable throughout. Each is `None` if it
    /// cannot be written as `style` asks.
    fn show(
        &mut self,
        session: &mut Session,
        top: &mut Self::TopLevel,
        terms: &[Term],
        style: Style,
    ) -> Vec<Option<String>>;

    /// The normal form of `term`, or its head normal form, if the session's budget allows.
    fn reduce(
        &mut self,
        session: &mut Session,
        top: &mut Self::TopLevel,
        subject: (Span, Term),
        is_whole: bool,
    ) -> Option<Term>;

    /// The matches that could stand for a hole, each with a title. Later lines start with `indent`.
    fn splits(
        &mut self,
        session: &mut Session,
        top: &mut Self::TopLevel,
        hole: (Span, &[Assumption]),
        indent: &str,
    ) -> Vec<(String, String)>;
}

pub(crate) struct Global {
    pub(crate) name: String,
    pub(crate) role: Role,
    pub(crate) origin: Span,
    pub(crate) classifier: Option<Term>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Style {
    /// To be read, and so cut short if it is long.
    Note,
    /// Whole, to stand alone in the source.
    Source,
    /// Whole, and in brackets if an argument needs them.
    Argument,
}
