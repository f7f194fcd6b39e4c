//! Checks on the kernel itself, for tests and fuzzing: what it accepts must be true by its meaning.

mod meaning;
#[cfg(test)]
mod sabotage;
#[cfg(test)]
mod tests;

pub(super) use meaning::assert_all_true;
#[cfg(test)]
pub(super) use sabotage::Saboteur;
