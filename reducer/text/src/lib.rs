//! Text as lamgraph reads and writes it: encodings, places, figures, and files written whole.
//!
//! ```
//! use lamgraph_text::{counted, decode, line_and_column};
//!
//! let text = decode("\u{FEFF}id = λx. x\r\nid y".as_bytes());
//! assert_eq!(line_and_column(&text, text.len() - 1), (2, 4));
//! assert_eq!(counted(1200, "step"), "1,200 steps");
//! ```
#![warn(unreachable_pub)]

mod decoding;
mod figures;
mod lines;
mod span;
#[cfg(feature = "write")]
mod whole;

pub use decoding::{MAX_SOURCE_BYTES, decode, encoding_advice, read};
pub use figures::{counted, with_commas, with_units};
pub use lines::LineIndex;
pub use span::{Span, line_and_column};
#[cfg(feature = "write")]
pub use whole::{is_standard_output, write_whole};
