//! Everything that the window shows, and every change to it. Nothing here paints.

mod camera;
mod description;
mod desk;
mod input;
mod job;
mod library;
mod method;
mod net_replay;
mod numerals;
mod pane;
mod pending;
pub mod profile;
mod recording;
mod request;
mod series;
mod session;
mod stage;
mod term_replay;
mod term_view;

pub use camera::{Camera, Framing, ZOOM_STEP};
pub use description::Description;
pub use desk::{Desk, SPEEDS};
pub use job::Job;
pub use library::{Library, Reading};
pub use method::Method;
pub use net_replay::NetReplay;
pub use numerals::{Column, MAX_NUMBER, Numerals};
pub use pane::{Content, Pane};
pub use recording::{Origin, Recording};
pub use request::{Opened, Recipe, Request};
pub use series::StepSizes;
pub use session::{Destination, Notice, Page, Session};
pub use stage::{Stage, Transition};
pub use term_replay::TermReplay;
pub use term_view::{Choices, DEFAULT_DETAIL, DETAILS, MAX_TREE, TermView};
