//! Interned names.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Graph;

/// A name, interned in one [`Graph`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Symbol(pub(crate) u32);

#[derive(Clone, Debug, Default)]
pub(super) struct Symbols {
    texts: Vec<Arc<str>>,
    by_text: FxHashMap<Arc<str>, Symbol>,
    text_bytes: usize,
}

impl Symbols {
    pub(super) fn bytes(&self) -> usize {
        // Each text has two counts before it, and an entry in each table.
        let overhead = 2 * size_of::<usize>() + size_of::<(Arc<str>, Arc<str>, Symbol)>();
        self.text_bytes + self.texts.len() * overhead
    }
}

impl Graph {
    /// The symbol for `text`.
    pub fn symbol(&mut self, text: &str) -> Symbol {
        let symbols = &mut self.symbols;
        if let Some(&symbol) = symbols.by_text.get(text) {
            return symbol;
        }
        let symbol = Symbol(symbols.texts.len() as u32);
        symbols.text_bytes += text.len();
        let text: Arc<str> = text.into();
        symbols.texts.push(text.clone());
        symbols.by_text.insert(text, symbol);
        symbol
    }

    /// The text of `symbol`.
    pub fn text(&self, symbol: Symbol) -> &str {
        &self.symbols.texts[symbol.0 as usize]
    }
}
