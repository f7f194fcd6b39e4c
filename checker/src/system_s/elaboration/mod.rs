//! Reads source into derivations, finding the rules and the arguments that it leaves out, and says
//! what is wrong where there is none. Nothing here is trusted.

mod application;
mod closure;
mod context;
mod dependencies;
mod erasure;
mod explanation;
mod fomega;
mod inference;
mod kinding;
mod matching;
mod observing;
mod reconstruction;
mod silent;
mod typing;

use lamgraph_reducer::Term;
use rustc_hash::FxHashMap;

use super::Global;
use super::kernel::{Classified, Derivation, Kernel, Rule, Sort, Step};
use crate::core::{Checked, Diagnostic, Recursive, Session, Span};
use crate::family::{Declaration, Formers, Globals};
use reconstruction::Reconstruction;

/// What the kernel is to check of a declaration.
pub(super) enum Elaborated {
    /// The body of a definition that states no classifier.
    Inferred(Sort, Derivation),
    /// The classifier and the body of each definition that has been proposed to it.
    Closure(Vec<[Derivation; 2]>),
}

/// A term, a type or a kind, erased and as the kernel will be given it.
#[derive(Clone)]
struct Piece {
    erased: Term,
    derivation: Derivation,
}

impl Piece {
    fn new(erased: Term, rule: Rule) -> Self {
        let derivation = rule.into();
        Self { erased, derivation }
    }

    fn at(self, classifier: Term) -> Derived {
        let piece = self;
        Derived { piece, classifier }
    }
}

/// A term with its type, or a type with its kind.
#[derive(Clone)]
struct Derived {
    piece: Piece,
    classifier: Term,
}

impl Derived {
    fn name(Classified { erased, classifier }: Classified) -> Self {
        Piece::new(erased, Rule::Name(erased)).at(classifier)
    }

    fn classified(&self) -> Classified {
        let (erased, classifier) = (self.piece.erased, self.classifier);
        Classified { erased, classifier }
    }

    /// This followed by `steps`, which give `result`.
    fn after(&self, steps: Vec<Step>, result: Classified) -> Self {
        let head = &self.piece.derivation;
        let rule = match &**head {
            _ if steps.is_empty() => return self.piece.clone().at(result.classifier),
            Rule::Eliminate(head, first) => {
                Rule::Eliminate(head.clone(), [&first[..], &steps].concat())
            }
            _ => Rule::Eliminate(head.clone(), steps),
        };
        Piece::new(result.erased, rule).at(result.classifier)
    }
}

pub(super) struct Elaborator<'a, 'module> {
    pub(super) kernel: Kernel<'a>,
    pub(super) globals: &'a mut Globals<'module, Global>,
    formers: Formers,
    /// The type or kind of each variable of this declaration, the nameless ones too.
    classifiers: FxHashMap<Term, Term>,
    reconstruction: Reconstruction,
    /// The last guess that had no derivation, and the variable that it was for.
    unfit_guess: Option<(Term, Term)>,
    /// What each hole erases to.
    stand_ins: FxHashMap<Span, Term>,
    /// The arguments inferred in the applications that are being read, for an editor.
    inferences: Vec<observing::Inference>,
}

impl Recursive for Elaborator<'_, '_> {
    type Error = Diagnostic;

    fn session(&mut self) -> &mut Session {
        self.kernel.session
    }
}

impl<'a, 'module> Elaborator<'a, 'module> {
    pub(super) fn new(kernel: Kernel<'a>, globals: &'a mut Globals<'module, Global>) -> Self {
        Self {
            formers: kernel.formers(),
            kernel,
            globals,
            classifiers: FxHashMap::default(),
            reconstruction: Reconstruction::default(),
            unfit_guess: None,
            stand_ins: FxHashMap::default(),
            inferences: Vec::new(),
        }
    }

    pub(super) fn declaration(&mut self, declaration: &Declaration) -> Checked<Elaborated> {
        match declaration {
            Declaration::Definition(it) if it.classifier.is_none() => self.inferred(&it.body),
            Declaration::Definition(it) => self.closure(std::slice::from_ref(it)),
            Declaration::Closure(members) => self.closure(members),
            Declaration::Abbreviation(_) | Declaration::Data(_) => {
                unreachable!("their keywords are not System S's")
            }
        }
    }
}
