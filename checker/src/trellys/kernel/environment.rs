//! The declarations of each file, and the only way to add one.

use std::sync::Arc;

use lamgraph_reducer::{Constructor, Notation, Operator, OperatorId, Term};
use rustc_hash::{FxHashMap, FxHashSet};

use super::annotated::Heads;
use super::{Facts, Judged, Kernel, Typed, refusal};
use crate::core::{FileId, Names, Span, former};
use crate::family::kernel::{Mode, require};

/// What the kernel is given. Each term is annotated, and has no free variable.
#[derive(Clone)]
pub(crate) enum Declaration {
    /// `name : ty := body`; with no name, it is only checked.
    Definition {
        name: Option<Arc<str>>,
        ty: Term,
        body: Term,
    },
    /// `data name : Δ⁺ → ⋆ where { dᵢ : Δ⁺ → Δᵢ → name Δ⁺ }`, or an abstract datatype.
    Data {
        name: Arc<str>,
        signature: Term,
        constructors: Option<Vec<(Arc<str>, Term)>>,
    },
}

#[derive(Clone)]
pub(crate) enum Global {
    Definition(Typed),
    Datatype(Arc<Datatype>),
    /// A datatype, and a position among its constructors.
    Constructor(Arc<Datatype>, usize),
}

/// `data D Δ⁺ where { dᵢ : Δᵢ → D Δ⁺ }`
#[derive(Clone)]
pub(crate) struct Datatype {
    pub(crate) name: Arc<str>,
    pub(crate) operator: OperatorId,
    pub(crate) parameters: usize,
    /// `Δ⁺ → ⋆`
    pub(crate) signature: Term,
    /// `None` if it is abstract, as every datatype is within its own declaration.
    pub(crate) constructors: Option<Vec<DataConstructor>>,
}

#[derive(Clone)]
pub(crate) struct DataConstructor {
    pub(crate) arm: Constructor,
    /// Of its annotated form, which has the parameters and then the fields.
    pub(crate) operator: OperatorId,
    pub(crate) erased: Term,
    /// `Δ⁺ → Δᵢ → D Δ⁺`
    pub(crate) signature: Term,
}

impl Datatype {
    pub(crate) fn constructor(&self, position: usize) -> &DataConstructor {
        &self.constructors.as_deref().unwrap_or_default()[position]
    }
}

/// The files of a session.
#[derive(Clone, Default)]
pub(crate) struct Environment {
    pub(super) heads: Heads,
    pub(super) files: FxHashMap<FileId, File>,
}

/// What one file declares or imports. Erasure keeps only the name of a datatype, so no name may have
/// two meanings in it.
#[derive(Clone, Default)]
pub(super) struct File {
    globals: Names<Arc<str>, Global>,
    /// The judgements that have been derived in the empty context.
    pub(super) settled: FxHashMap<Term, Typed>,
}

impl Environment {
    /// Gives `importer` the names of `imported`. If any clashes, it is left with none at all.
    pub(crate) fn include(&mut self, importer: FileId, imported: FileId) {
        let is_same = |one: &Global, other: &Global| match (one, other) {
            (Global::Definition(one), Global::Definition(other)) => one.term == other.term,
            (Global::Datatype(one), Global::Datatype(other))
            | (Global::Constructor(one, _), Global::Constructor(other, _)) => {
                Arc::ptr_eq(one, other)
            }
            _ => false,
        };
        let mut file = self.files.remove(&importer).unwrap_or_default();
        if let Some(imported) = self.files.get(&imported)
            && file.globals.include(&imported.globals, is_same).is_empty()
        {
            self.files.insert(importer, file);
        }
    }

    /// Ends `file`, so that others can include it.
    pub(crate) fn seal(&mut self, file: FileId) {
        let File { globals, settled } = self.files.entry(file).or_default();
        globals.seal(file);
        *settled = FxHashMap::default();
    }
}

impl Kernel<'_> {
    pub(crate) fn global(&self, name: &str) -> Option<Global> {
        match &self.declaring {
            Some(datatype) if *datatype.name == *name => Some(Global::Datatype(datatype.clone())),
            _ => self.file.globals.get(name).cloned(),
        }
    }

    /// Checks `declaration` from nothing but the environment, and adds it. Gives what each of its
    /// names now means.
    pub(crate) fn declare(&mut self, span: Span, declaration: &Declaration) -> Judged<Vec<Global>> {
        self.declaring = None;
        let declared = self.afresh(|this| match declaration {
            Declaration::Definition { name, ty, body } => {
                this.definition(span, name.as_ref(), *ty, *body)
            }
            Declaration::Data {
                name,
                signature,
                constructors,
            } => this.data(span, name, *signature, constructors.as_deref()),
        });
        self.declaring = None;
        let (declared, mut seen) = (declared?, FxHashSet::default());
        for (name, _) in &declared {
            let is_new = self.file.globals.get(name).is_none() && seen.insert(name);
            require(is_new, span, "a name is declared twice")?;
            require(
                Heads::leaves_free(name),
                span,
                "a name is that of a built-in form",
            )?;
        }
        for (name, global) in &declared {
            self.file.globals.define(name.clone(), global.clone());
        }
        Ok(declared.into_iter().map(|(_, global)| global).collect())
    }

    /// A name abbreviates its body, so it is a value only if that is.
    fn definition(
        &mut self,
        span: Span,
        name: Option<&Arc<str>>,
        ty: Term,
        body: Term,
    ) -> Judged<Vec<(Arc<str>, Global)>> {
        self.well_formed(span, ty)?;
        let body = self.derive(span, body)?;
        let body = self.require_type(span, body, ty)?;
        let graph = &mut self.session.graph;
        let defined = name.map(|name| {
            let [term, erased] = [body.term, body.erased].map(|body| {
                let definition = graph.define(name, body);
                graph.reference(definition)
            });
            (
                name.clone(),
                Global::Definition(Typed {
                    term,
                    erased,
                    ..body
                }),
            )
        });
        Ok(defined.into_iter().collect())
    }

    /// ENV_WF_ABSDTYPE: `⊢ Γ, Δ⁺`. The datatype is in scope until the next [`Kernel::declare`].
    pub(crate) fn assume_datatype(
        &mut self,
        span: Span,
        name: &Arc<str>,
        signature: Term,
    ) -> Judged<Arc<Datatype>> {
        self.well_formed(span, signature)?;
        let (parameters, result) = self.binders_of(signature);
        let are_relevant = parameters.iter().all(|it| it.0 == Mode::Explicit);
        let message = "a datatype must take relevant parameters, and be a `⋆`";
        require(are_relevant && result == self.formers.star, span, message)?;
        let datatype = Arc::new(Datatype {
            name: name.clone(),
            operator: former(
                &mut self.session.graph,
                name,
                parameters.len(),
                Notation::Prefix,
            ),
            parameters: parameters.len(),
            signature,
            constructors: None,
        });
        self.declaring = Some(datatype.clone());
        Ok(datatype)
    }

    /// ENV_WF_DTYPE: each `Δ⁺ → Δᵢ → D Δ⁺ : ⋆`, with `D` abstract.
    fn data(
        &mut self,
        span: Span,
        name: &Arc<str>,
        signature: Term,
        declared: Option<&[(Arc<str>, Term)]>,
    ) -> Judged<Vec<(Arc<str>, Global)>> {
        let mut datatype = Datatype::clone(&*self.assume_datatype(span, name, signature)?);
        let (parameters, _) = self.binders_of(signature);
        let (all, mut constructors) = (declared.unwrap_or_default(), Vec::new());
        for (position, &(ref constructor, signature)) in (0..).zip(all) {
            self.well_formed(span, signature)?;
            let (binders, result) = self.binders_of(signature);
            let graph = &mut self.session.graph;
            let indices = (0..binders.len() as u32).rev().take(parameters.len());
            let variables: Vec<_> = indices.map(|index| graph.var(index)).collect();
            if !binders.starts_with(&parameters)
                || result != graph.form(datatype.operator, &variables)
            {
                let message =
                    "a constructor must take its datatype's parameters, and end in it at them";
                return Err(refusal(span, message, Facts::None));
            }
            let fields = (binders.len() - parameters.len()) as u32;
            let arm = Constructor::new(constructor, Some(name), position, all.len() as u32, fields);
            constructors.push(DataConstructor {
                operator: former(graph, constructor, binders.len(), Notation::Prefix),
                erased: self.erased_form(Operator::Constructor(arm.clone()), &[]),
                signature,
                arm,
            });
        }
        datatype.constructors = declared.map(|_| constructors);
        let datatype = Arc::new(datatype);
        let constructors = all.iter().enumerate();
        let constructors =
            constructors.map(|(at, it)| (it.0.clone(), Global::Constructor(datatype.clone(), at)));
        let own = (name.clone(), Global::Datatype(datatype.clone()));
        Ok([own].into_iter().chain(constructors).collect())
    }

    /// The mode and the domain of each product that `ty` starts with, and what follows them.
    pub(crate) fn binders_of(&self, mut ty: Term) -> (Vec<(Mode, Term)>, Term) {
        let (graph, mut binders) = (&self.session.graph, Vec::new());
        while let Some(product) = self.formers.as_product(graph, ty) {
            binders.push((product.mode, product.domain));
            ty = product.body(graph);
        }
        (binders, ty)
    }
}
