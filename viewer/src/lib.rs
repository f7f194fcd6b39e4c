//! The `lamgraph-viewer` application: it replays λ-calculus reductions and shows their sharing.
//!
//! [`run`] opens it in a window. An [`App`] can also be shown in any egui context:
//!
//! ```
//! use clap::Parser;
//! use lamgraph_viewer::{App, Launch};
//!
//! let mut app = App::new(&Launch::parse_from(["lamgraph-viewer", "-e", r"(\x. x x) (\y. y)"]));
//! app.wait();
//! assert_eq!(app.last_step(), 2);
//!
//! let context = egui::Context::default();
//! for _ in 0..3 {
//!     context.run_ui(Default::default(), |ui| app.show(ui)).drop_without_applying_deltas();
//! }
//! assert_eq!(app.nodes_in_view(), 7);
//! ```

mod diagram;
mod export;
mod launch;
mod layout;
mod run;
mod scene;
mod state;
mod term;
#[cfg(test)]
mod tests;
mod theme;
mod ui;
mod window;
mod wording;

pub use launch::Launch;
pub use run::run;
pub use ui::App;
