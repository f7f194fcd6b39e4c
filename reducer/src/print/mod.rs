//! Terms as text.

mod figures;

pub use figures::{with_commas, with_units};
