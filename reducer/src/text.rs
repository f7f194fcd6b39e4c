//! Source text: decoding it as people save it, and naming places in it. All of this is from the
//! crate `lamgraph-text`.

pub use lamgraph_text::{
    LineIndex, MAX_SOURCE_BYTES, Span, decode, encoding_advice, line_and_column, read,
};
