//! A vertex: what it stands for, its label, its marks and its size.

use egui::{Vec2, vec2};

use super::names::Scope;
use crate::layout::HEIGHT;
use crate::term::{Offer, Spot};
use crate::theme::monospace_width;
use crate::wording::cut_to;

/// The size of the text in a vertex.
pub(crate) const LABEL_SIZE: f32 = 17.0;
const MAX_LABEL: usize = 22;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Application,
    Lambda,
    /// A binder that is no function.
    Binder,
    Variable,
    Free,
    Definition,
    Form,
    /// Stands for the levels that are left out above.
    Above,
    /// A triangle of a net that joins two uses above it into one.
    FanIn,
    /// A triangle of a net whose one port is above it.
    FanOut,
    /// A fan with one branch: a bracket, a croissant or a run of them.
    Delimiter,
    Eraser,
    /// Where a wire of a net starts or turns back up.
    Point,
    /// A whole term, in a graph of reductions.
    Reduct,
}

impl Kind {
    pub(crate) fn is_fan(self) -> bool {
        matches!(self, Self::FanIn | Self::FanOut)
    }
}

/// A small note beside a vertex.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Badge {
    /// How many edges lead to a shared node, as `×3`.
    Uses(String),
    Level(u32),
    /// What a fan adds to higher levels, on its first branch and on its second.
    Offsets([i32; 2]),
}

/// What a vertex stands for, from step to step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Identity {
    Spot(Spot),
    /// A port of an agent of a net; the agent itself has no port.
    Agent(u32, Option<u8>),
    Above,
    /// The term with this number in a graph of reductions.
    Reduct(usize),
}

#[derive(Clone, Debug)]
pub(crate) struct Vertex {
    pub identity: Identity,
    pub kind: Kind,
    pub label: String,
    pub badge: Option<Badge>,
    /// In the unshared tree: part of a repeat of something to its left.
    pub is_repeat: bool,
    pub is_redex: bool,
    pub is_result: bool,
    pub is_made: bool,
    pub is_folded: bool,
    /// It is a fan whose first branch is on the right.
    pub is_mirrored: bool,
    /// It is folded over a redex.
    pub hides_redex: bool,
    /// It is part of the argument of the next step.
    pub is_argument: bool,
    /// It is a variable that the next step replaces.
    pub is_landing: bool,
    pub offer: Option<Offer>,
    /// For a variable, the vertices that bind it.
    pub binders: Vec<usize>,
    pub(super) scope: Scope,
}

pub(super) fn shortened(label: String) -> String {
    cut_to(label, MAX_LABEL)
}

impl Vertex {
    pub(crate) fn new(identity: Identity, kind: Kind, label: &str) -> Self {
        Self {
            identity,
            kind,
            label: shortened(label.to_owned()),
            badge: None,
            is_repeat: false,
            is_redex: false,
            is_result: false,
            is_made: false,
            is_folded: false,
            is_mirrored: false,
            hides_redex: false,
            is_argument: false,
            is_landing: false,
            offer: None,
            binders: Vec::new(),
            scope: Scope::default(),
        }
    }

    pub(crate) fn spot(&self) -> Option<Spot> {
        match self.identity {
            Identity::Spot(spot) => Some(spot),
            _ => None,
        }
    }

    pub(crate) fn is_shared(&self) -> bool {
        matches!(self.badge, Some(Badge::Uses(_)))
    }

    /// Whether it is a redex that the user may choose.
    pub(crate) fn is_available(&self) -> bool {
        matches!(self.offer, Some(Offer::Contract(..)))
    }

    /// Whether it is a name for a term that has been written out.
    pub(crate) fn is_named(&self) -> bool {
        matches!(self.offer, Some(Offer::SpellOut(_)))
    }

    /// Whether it is a redex, or is folded over one.
    pub(crate) fn has_redex(&self) -> bool {
        self.is_redex || self.hides_redex
    }

    pub(crate) fn size(&self) -> Vec2 {
        let text = monospace_width(&self.label, LABEL_SIZE);
        match self.kind {
            Kind::Point if self.label.is_empty() => Vec2::ZERO,
            Kind::FanIn | Kind::FanOut => vec2(42.0, HEIGHT),
            Kind::Eraser => Vec2::splat(13.0),
            Kind::Delimiter => vec2(0.8 * text + 10.0, HEIGHT),
            Kind::Application if !self.is_folded => Vec2::splat(HEIGHT),
            _ => vec2((text + 13.0).max(HEIGHT), HEIGHT),
        }
    }

    /// Its width with room for its badge.
    pub(super) fn room(&self) -> f32 {
        let badge = match &self.badge {
            None => 0.0,
            Some(Badge::Uses(uses)) => uses.chars().count() as f32 * 16.0 - 2.0,
            Some(Badge::Level(level)) => level.to_string().len().min(3) as f32 * 7.0,
            Some(Badge::Offsets(_)) => 21.0,
        };
        self.size().x + badge
    }
}
