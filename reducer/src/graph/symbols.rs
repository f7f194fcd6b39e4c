//! Interned names.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Definition, Graph, Term};

/// Set in the word of a name that knows which definition wrote it.
const HAS_ORIGIN: u32 = 1 << 31;

/// A name, interned in one [`Graph`]. Two are equal exactly when their texts are.
#[derive(Clone, Copy, Debug)]
pub struct Symbol {
    pub(super) text: u32,
    /// What a binder stores: the same number, or a place in [`Symbols::origins`].
    pub(crate) word: u32,
}

impl PartialEq for Symbol {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

impl Eq for Symbol {}

impl Hash for Symbol {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.text.hash(state);
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Symbols {
    texts: Vec<Arc<str>>,
    by_text: FxHashMap<Arc<str>, Symbol>,
    text_bytes: usize,
    /// A text, and the definition that wrote it.
    origins: Vec<(u32, Definition)>,
    by_origin: FxHashMap<(u32, Definition), u32>,
}

impl Symbols {
    pub(super) fn bytes(&self) -> usize {
        // Each text has two counts before it, and an entry in each table.
        let overhead = 2 * size_of::<usize>() + size_of::<(Arc<str>, Arc<str>, Symbol)>();
        self.text_bytes + self.texts.len() * overhead + 3 * size_of_val(&*self.origins)
    }

    #[inline]
    pub(super) fn of_word(&self, word: u32) -> Symbol {
        let text = self.origin(word).map_or(word, |(text, _)| text);
        Symbol { text, word }
    }

    #[inline]
    fn origin(&self, word: u32) -> Option<(u32, Definition)> {
        (word & HAS_ORIGIN != 0).then(|| self.origins[(word & !HAS_ORIGIN) as usize])
    }
}

impl Graph {
    /// The symbol for `text`.
    pub fn symbol(&mut self, text: &str) -> Symbol {
        let symbols = &mut self.symbols;
        if let Some(&symbol) = symbols.by_text.get(text) {
            return symbol;
        }
        let symbol = symbols.of_word(symbols.texts.len() as u32);
        symbols.text_bytes += text.len();
        let text: Arc<str> = text.into();
        symbols.texts.push(text.clone());
        symbols.by_text.insert(text, symbol);
        symbol
    }

    /// The text of `symbol`.
    pub fn text(&self, symbol: Symbol) -> &str {
        &self.symbols.texts[symbol.text as usize]
    }

    /// `name` as `definition` wrote it: an equal symbol, which gives a binder its [origin](Graph::origin).
    pub fn symbol_in(&mut self, name: Symbol, definition: Definition) -> Symbol {
        let Symbols {
            origins, by_origin, ..
        } = &mut self.symbols;
        let entry = (name.text, definition);
        let place = *by_origin.entry(entry).or_insert_with(|| {
            origins.push(entry);
            origins.len() as u32 - 1
        });
        let word = HAS_ORIGIN | place;
        Symbol { word, ..name }
    }

    /// The definition whose body started with the function `binder`, or with a run of λs that
    /// held it. Reduction passes this on with the binder's name.
    pub fn origin(&self, binder: Term) -> Option<Definition> {
        self.origin_of_name(self.hint(binder)?)
    }

    /// The [origin](Graph::origin) of a binder that has this very hint.
    pub fn origin_of_name(&self, hint: Symbol) -> Option<Definition> {
        Some(self.symbols.origin(hint.word)?.1)
    }
}
