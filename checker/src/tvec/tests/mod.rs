//! The kernel with no honest elaborator before it.

mod meaning;
mod rules;
mod sabotage;

pub(super) use crate::family::trials::Saboteur;
pub(super) use sabotage::intercept;
