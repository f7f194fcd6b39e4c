//! The syntax tree of all three calculi. Terms, types and kinds are one category.

use std::rc::Rc;
use std::sync::Arc;

use super::Mode;
use crate::core::{Diagnostic, Span};

/// Which calculus a file is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    SystemS,
    Tvec,
    Trellys,
}

impl Dialect {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::SystemS => "System S",
            Self::Tvec => "T^vec",
            Self::Trellys => "Trellys",
        }
    }

    pub(crate) fn extension(self) -> &'static str {
        match self {
            Self::SystemS => ".self",
            Self::Tvec => ".tvec",
            Self::Trellys => ".trellys",
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Name {
    pub(crate) text: Arc<str>,
    pub(crate) span: Span,
}

impl Name {
    /// The name that can be bound and never used.
    pub(crate) fn unused(span: Span) -> Self {
        let text = "_".into();
        Self { text, span }
    }

    pub(crate) fn is_unused(&self) -> bool {
        &*self.text == "_"
    }
}

impl std::fmt::Display for Name {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "`{}`", self.text)
    }
}

#[derive(Debug)]
pub(crate) struct Expr {
    pub(crate) span: Span,
    pub(crate) shape: Shape,
}

#[derive(Debug)]
pub(crate) enum Shape {
    /// A variable, a definition, a built-in word or a numeral.
    Name(Name),
    Star,
    Lambda(Binder, Box<Expr>),
    /// `Π`, `∀` or an arrow. The binder always has its annotation.
    Product(Binder, Box<Expr>),
    /// `ιx. T`
    SelfType(Name, Box<Expr>),
    /// `rec f : A. v`
    Rec(Binder, Box<Expr>),
    /// A head that is no application, and at least one argument.
    Apply(Box<Expr>, Vec<Argument>),
    Equation(Box<Expr>, Box<Expr>),
    /// `(t : T)`
    Ascription(Box<Expr>, Box<Expr>),
    /// `let x := value in body`
    Let(Binder, Box<Expr>, Box<Expr>),
    /// `(x. φ)` or `(x. y. φ)`
    Motive(Vec<Name>, Box<Expr>),
    /// What stands between the brackets of `f []`.
    Placeholder,
    /// `●` or `?`
    Hole,
    Case(Box<Case>),
    /// `conv subject at template`
    Conv(Box<Expr>, Box<Expr>),
    /// `~proof` if explicit, `~[a = b]` if implicit.
    Evidence(Mode, Box<Expr>),
}

impl Expr {
    /// The head and the arguments, of which there may be none.
    pub(crate) fn spine(&self) -> (&Self, &[Argument]) {
        match &self.shape {
            Shape::Apply(head, arguments) => (head, arguments),
            _ => (self, &[]),
        }
    }

    /// Whether it is `⋆` after any products, as a kind is.
    pub(crate) fn ends_in_star(&self) -> bool {
        let mut last = self;
        while let Shape::Product(_, codomain) = &last.shape {
            last = codomain;
        }
        matches!(last.shape, Shape::Star)
    }

    pub(crate) fn as_name(&self) -> Option<&Name> {
        match &self.shape {
            Shape::Name(name) => Some(name),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Binder {
    pub(crate) name: Name,
    pub(crate) mode: Mode,
    /// Shared by the binders of a group such as `x y : A`.
    pub(crate) annotation: Option<Rc<Expr>>,
}

impl Binder {
    /// The annotation of a product's binder.
    pub(crate) fn domain(&self) -> &Expr {
        let domain = self.annotation.as_deref();
        domain.expect("the parser refuses a product with no domain")
    }
}

#[derive(Debug)]
pub(crate) struct Argument {
    pub(crate) mode: Mode,
    pub(crate) value: Expr,
    /// With its brackets.
    pub(crate) span: Span,
}

/// `case scrutinee as [equation] of { branches }`
#[derive(Debug)]
pub(crate) struct Case {
    pub(crate) scrutinee: Expr,
    pub(crate) equation: Name,
    pub(crate) branches: Vec<Branch>,
}

#[derive(Debug)]
pub(crate) struct Branch {
    pub(crate) constructor: Name,
    pub(crate) fields: Vec<Binder>,
    /// The first field that is written as a pattern of its own, such as `(S k)`. That is an error.
    pub(crate) nested: Option<Span>,
    pub(crate) body: Expr,
}

/// `name : classifier := body`
#[derive(Debug)]
pub(crate) struct Definition {
    pub(crate) name: Name,
    pub(crate) classifier: Option<Expr>,
    pub(crate) body: Expr,
}

#[derive(Debug)]
pub(crate) struct Data {
    pub(crate) name: Name,
    pub(crate) parameters: Vec<Binder>,
    /// `None` for an abstract datatype.
    pub(crate) constructors: Option<Vec<(Name, Expr)>>,
}

/// `type name parameters := body`
#[derive(Debug)]
pub(crate) struct Abbreviation {
    pub(crate) name: Name,
    pub(crate) parameters: Vec<Name>,
    pub(crate) body: Expr,
}

#[derive(Debug)]
pub(crate) enum Declaration {
    Definition(Definition),
    /// At least one definition, each with its classifier.
    Closure(Vec<Definition>),
    Abbreviation(Abbreviation),
    Data(Data),
}

impl Declaration {
    /// The names that it brings into scope; there is always one.
    pub(crate) fn names(&self) -> Vec<&Name> {
        match self {
            Self::Definition(definition) => vec![&definition.name],
            Self::Closure(members) => members.iter().map(|member| &member.name).collect(),
            Self::Abbreviation(abbreviation) => vec![&abbreviation.name],
            Self::Data(data) => {
                let constructors = data.constructors.iter().flatten().map(|(name, _)| name);
                std::iter::once(&data.name).chain(constructors).collect()
            }
        }
    }
}

#[derive(Debug)]
pub(crate) enum Item {
    /// A path, with its extension.
    Import(Name),
    Declaration(Declaration),
    /// `large eliminations;`, which comes first.
    LargeEliminations,
    Unreadable(Unreadable),
}

impl Item {
    /// The names that it declares, or was meant to.
    pub(crate) fn names(&self) -> Vec<&Name> {
        match self {
            Self::Declaration(declaration) => declaration.names(),
            Self::Unreadable(unreadable) => unreadable.names.iter().collect(),
            Self::Import(_) | Self::LargeEliminations => Vec::new(),
        }
    }
}

/// An item that does not parse.
#[derive(Debug)]
pub(crate) struct Unreadable {
    pub(crate) error: Diagnostic,
    pub(crate) names: Vec<Name>,
    pub(crate) is_import: bool,
}
