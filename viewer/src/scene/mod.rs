//! Pictures as plain figures, which the window, SVG and PNG all draw alike.

mod drawing;
mod edges;
mod figure;
mod legend;
mod sheet;
mod vertices;

pub(crate) use drawing::{Drawing, positions};
pub(crate) use figure::{Align, Figure, Paint};
pub(crate) use legend::legend;
pub(crate) use sheet::Scene;
