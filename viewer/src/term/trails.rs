//! The way from the root of a term to each thing that is shown of it.

use std::sync::Arc;

/// How a part that is shown under another stands to it in the term.
#[derive(Clone, Debug)]
pub(crate) enum Way {
    Child,
    /// It lies this much further down, past the units of a repeat.
    Through(Arc<[usize]>),
    /// It is part of a name or a call that stands for the other, or some way past a repeat.
    Unknown,
}

impl Way {
    /// The positions that follow that of the child, if they are known.
    pub(crate) fn beyond(&self) -> Option<&[usize]> {
        match self {
            Self::Child => Some(&[]),
            Self::Through(way) => Some(way),
            Self::Unknown => None,
        }
    }
}

/// One occurrence of a subterm, in one table of [`Trails`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Trail(u32);

impl Trail {
    pub(crate) const TOP: Self = Self(0);
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Trails {
    to_top: Vec<usize>,
    steps: Vec<(Trail, usize, Way)>,
}

impl Trails {
    pub(crate) fn from(to_top: &[usize]) -> Self {
        Self {
            to_top: to_top.to_vec(),
            steps: Vec::new(),
        }
    }

    pub(crate) fn extend(
        &mut self,
        trail: Option<Trail>,
        position: usize,
        way: &Way,
    ) -> Option<Trail> {
        way.beyond()?;
        self.steps.push((trail?, position, way.clone()));
        Some(Trail(self.steps.len() as u32))
    }

    /// The positions of the children that lead there from the root.
    pub(crate) fn path(&self, mut trail: Trail) -> Vec<usize> {
        let mut path = Vec::new();
        while let Some(index) = trail.0.checked_sub(1) {
            let (above, position, way) = &self.steps[index as usize];
            path.extend(way.beyond().into_iter().flatten().rev().chain([position]));
            trail = *above;
        }
        path.extend(self.to_top.iter().rev());
        path.reverse();
        path
    }
}
