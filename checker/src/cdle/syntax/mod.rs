//! Cedille's concrete syntax, in the spellings of both 1.1.2 and 1.2.

mod commands;
mod cursor;
mod lexer;
mod terms;
mod types;

use lamgraph_reducer::print::with_commas;
use lamgraph_reducer::{Graph, Symbol};

pub(super) use super::kernel::Passing;
pub(super) use cursor::Parser;
pub(super) use lexer::roles;

use crate::core::{Checked, Diagnostic, Span};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Name {
    pub(super) symbol: Symbol,
    pub(super) span: Span,
}

/// A term, a type or a kind. The rules tell them apart.
#[derive(Debug)]
pub(crate) struct Expr {
    pub(super) span: Span,
    pub(super) form: Form,
}

#[derive(Debug)]
pub(crate) enum Form {
    Name(Symbol),
    /// `●`
    Hole,
    /// `★`
    Star,
    /// Arrows too, which bind `_`.
    Abstraction(Box<Abstraction>),
    /// The head is never itself an application.
    Application(Box<Expr>, Vec<Argument>),
    /// `{t ≃ u}`
    Equation(Box<Expr>, Box<Expr>),
    Let(Box<Let>),
    /// `[t, u @ x. T]`
    Pair(Box<Expr>, Box<Expr>, Option<Box<Guide>>),
    /// `t.1`
    First(Box<Expr>),
    /// `t.2`
    Second(Box<Expr>),
    /// `β<subject>{erasure}`
    Beta {
        subject: Option<Box<Expr>>,
        erasure: Option<Box<Expr>>,
    },
    Rho(Box<Rho>),
    /// `φ proof - typed {erasure}`
    Phi {
        proof: Box<Expr>,
        typed: Box<Expr>,
        erasure: Box<Expr>,
    },
    /// `δ T - e`
    Delta(Option<Box<Expr>>, Box<Expr>),
    /// `χ T - t`
    Chi(Option<Box<Expr>>, Box<Expr>),
    /// `ς e`
    Symmetry(Box<Expr>),
    Epsilon(Epsilon, Box<Expr>),
    /// `θ<x y> head arguments`
    Theta(Theta, Box<Expr>, Vec<Argument>),
    /// `open x - t` or `close x - t`
    Opacity {
        is_opaque: bool,
        name: Name,
        body: Box<Expr>,
    },
    Match(Box<Match>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Binder {
    /// `λ`
    Lambda,
    /// `Λ`
    ErasedLambda,
    /// `Π` or `➔`
    Pi,
    /// `∀` or `➾`
    Forall,
    /// `ι`
    Iota,
}

#[derive(Debug)]
pub(crate) struct Abstraction {
    pub(super) binder: Binder,
    pub(super) name: Name,
    pub(super) domain: Option<Expr>,
    pub(super) body: Expr,
}

#[derive(Debug)]
pub(crate) struct Argument {
    pub(super) passing: Passing,
    pub(super) value: Expr,
}

/// `x : classifier = body`
#[derive(Debug)]
pub(crate) struct Definition {
    pub(super) name: Name,
    pub(super) classifier: Option<Expr>,
    pub(super) body: Expr,
}

/// `[definition] - body`, or with braces if erased.
#[derive(Debug)]
pub(crate) struct Let {
    pub(super) is_erased: bool,
    pub(super) definition: Definition,
    pub(super) body: Expr,
}

/// `@ x. T`
#[derive(Debug)]
pub(crate) struct Guide {
    pub(super) name: Name,
    pub(super) body: Expr,
}

/// `ρ+<1 3> proof @ x. T - body`
#[derive(Debug)]
pub(crate) struct Rho {
    pub(super) normalizes: bool,
    pub(super) occurrences: Option<Vec<u64>>,
    pub(super) proof: Expr,
    pub(super) guide: Option<Guide>,
    pub(super) body: Expr,
}

/// Which sides `ε` reduces, and whether by one unfolding only.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Epsilon {
    pub(super) left: bool,
    pub(super) right: bool,
    pub(super) once: bool,
}

/// What the motive of a `θ` abstracts.
#[derive(Debug)]
pub(crate) enum Theta {
    /// `θ<x y>`
    Variables(Vec<Name>),
    /// `θ`: the head.
    Head,
    /// `θ+`: a new variable, known to equal the head.
    HeadWithEquation,
}

/// `μ recursion. scrutinee @motive {branches}` or `σ<witness> scrutinee @motive {branches}`
#[derive(Debug)]
pub(crate) struct Match {
    pub(super) recursion: Option<Name>,
    pub(super) witness: Option<Expr>,
    pub(super) scrutinee: Expr,
    pub(super) motive: Option<Expr>,
    pub(super) branches: Vec<Branch>,
}

#[derive(Debug)]
pub(crate) struct Branch {
    pub(super) constructor: Name,
    pub(super) variables: Vec<(Passing, Name)>,
    pub(super) body: Expr,
}

/// `(x : T)`, `{x : T}` or `(X : κ)`
#[derive(Debug)]
pub(crate) struct Parameter {
    pub(super) is_erased: bool,
    pub(super) name: Name,
    pub(super) classifier: Expr,
}

#[derive(Debug)]
pub(crate) struct Import {
    pub(super) span: Span,
    pub(super) is_public: bool,
    /// Relative, with slashes and no extension.
    pub(super) path: String,
    pub(super) qualifier: Option<Name>,
    pub(super) arguments: Vec<Argument>,
}

#[derive(Debug)]
pub(crate) struct Data {
    pub(super) name: Name,
    pub(super) parameters: Vec<Parameter>,
    pub(super) kind: Expr,
    pub(super) constructors: Vec<(Name, Expr)>,
}

#[derive(Debug)]
pub(crate) enum Command {
    /// The keyword, the name and the parameters.
    Module(Span, Span, Vec<Parameter>),
    Import(Import),
    Define {
        is_opaque: bool,
        definition: Definition,
    },
    DefineKind {
        name: Name,
        parameters: Vec<Parameter>,
        body: Expr,
    },
    Data(Data),
    /// Text that does not parse, and the one name that it would have defined, if that is clear.
    Unreadable(Diagnostic, Option<Name>),
}

impl Expr {
    /// Whether this is written as a kind.
    pub(super) fn is_kind(&self, graph: &Graph) -> bool {
        let mut end = self;
        loop {
            end = match &end.form {
                Form::Star => return true,
                Form::Name(name) => return is_kind_name(graph.text(*name)),
                Form::Abstraction(abstraction) => &abstraction.body,
                Form::Application(head, _) => head,
                _ => return false,
            }
        }
    }
}

/// The most parameters, fields or `θ` variables. Abstracting them takes quadratic time.
const MAX_COUNT: usize = 1_000;

/// Refuses one more of `what` after `count`, if that is too many.
fn check_count(span: Span, count: usize, what: &str) -> Checked<()> {
    if count < MAX_COUNT {
        return Ok(());
    }
    let message = format!(
        "there are more than {} {what}",
        with_commas(MAX_COUNT as u64)
    );
    Err(Diagnostic::limit(span, message))
}

fn is_kind_name(name: &str) -> bool {
    name.rsplit('.')
        .next()
        .is_some_and(|it| it.starts_with('𝒌'))
}

impl Command {
    /// The names that it defines, as far as they are written.
    pub(super) fn names(&self) -> Vec<Name> {
        match self {
            Self::Module(..) | Self::Import(_) => Vec::new(),
            Self::Define { definition, .. } => vec![definition.name],
            Self::DefineKind { name, .. } => vec![*name],
            Self::Data(data) => {
                let constructors = data.constructors.iter().map(|&(name, _)| name);
                std::iter::once(data.name).chain(constructors).collect()
            }
            Self::Unreadable(_, name) => Vec::from_iter(*name),
        }
    }

    pub(super) fn span(&self) -> Span {
        match self {
            Self::Module(span, ..) | Self::Import(Import { span, .. }) => *span,
            Self::Define { definition, .. } => definition.name.span,
            Self::DefineKind { name, .. } | Self::Data(Data { name, .. }) => name.span,
            Self::Unreadable(error, _) => error.span,
        }
    }
}
