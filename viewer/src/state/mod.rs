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
pub(crate) mod profile;
mod request;
mod series;
mod session;
mod stage;
mod term_replay;
mod term_view;

pub(crate) use camera::{Camera, Framing, ZOOM_STEP};
pub(crate) use description::Description;
pub(crate) use desk::{Desk, SPEEDS};
pub(crate) use job::Job;
pub(crate) use library::Library;
pub(crate) use method::Method;
pub(crate) use net_replay::NetReplay;
pub(crate) use numerals::{Column, MAX_NUMBER, Numerals};
pub(crate) use pane::{Content, Origin, Pane};
pub(crate) use request::{Opened, Recipe, Request};
pub(crate) use series::StepSizes;
pub(crate) use session::{Destination, Notice, Page, Session};
pub(crate) use stage::{Stage, Transition};
pub(crate) use term_replay::TermReplay;
pub(crate) use term_view::{Choices, DEFAULT_DETAIL, DETAILS, MAX_TREE, TermView};
