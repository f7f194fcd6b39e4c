//! Pictures as plain figures, which the window, SVG and PNG all draw alike.

mod drawing;
mod edges;
mod figure;
mod legend;
mod sheet;
mod vertices;

pub use drawing::{Drawing, positions};
pub use figure::{Align, Figure, Paint};
pub use legend::legend;
pub use sheet::Scene;
