//! Pictures as plain figures, which the window and every export draw alike.

mod drawing;
mod edges;
mod figure;
mod frames;
mod legend;
mod marks;
mod sheet;
mod vertices;

pub(crate) use drawing::{Drawing, positions};
pub(crate) use figure::{Align, Figure, Paint};
pub(crate) use legend::legend;
pub(crate) use marks::{ARGUMENT, AVAILABLE};
pub(crate) use sheet::Scene;
