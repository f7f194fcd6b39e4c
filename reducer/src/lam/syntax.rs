//! The ways in which a source can write its terms.

use std::io::{self, Read};
use std::path::Path;
use std::str::FromStr;

use super::blc;
use crate::text;

/// How a source writes its terms.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Syntax {
    /// With names, in any of the notations of `.lam` files.
    #[default]
    Lam,
    /// With de Bruijn indices from 0, as in `\ \ 1 0`.
    DeBruijn,
    /// With de Bruijn indices from 1, as in `λ λ 2 1`.
    DeBruijnFromOne,
    /// Binary lambda calculus, as the characters `0` and `1`.
    Blc,
    /// Binary lambda calculus, eight bits to a byte. [`Syntax::read`] spells them out.
    Blc8,
}

impl Syntax {
    /// Every syntax.
    pub const ALL: &[Self] = &[
        Self::Lam,
        Self::DeBruijn,
        Self::DeBruijnFromOne,
        Self::Blc,
        Self::Blc8,
    ];

    /// Its name on the command line, which [`FromStr`] reads.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Lam => "lam",
            Self::DeBruijn => "debruijn",
            Self::DeBruijnFromOne => "debruijn1",
            Self::Blc => "blc",
            Self::Blc8 => "blc8",
        }
    }

    /// The syntax that the extension of `path` names, if any.
    pub fn of_path(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()? {
            // Tromp's own name for the packed form.
            "Blc" => Some(Self::Blc8),
            extension => extension.parse().ok(),
        }
    }

    /// The text of a source, as [`Program::parse`](super::Program::parse) takes it.
    pub fn read(self, reader: impl Read) -> io::Result<String> {
        if self != Self::Blc8 {
            return text::read(reader);
        }
        let (most, mut bytes) = (text::MAX_SOURCE_BYTES / 8, Vec::new());
        reader.take(most as u64 + 1).read_to_end(&mut bytes)?;
        if bytes.len() > most {
            let limit = crate::print::with_units(most);
            let message = format!("it is larger than the limit of {limit}");
            return Err(io::Error::new(io::ErrorKind::FileTooLarge, message));
        }
        Ok(blc::bits_of(&bytes))
    }

    /// The index of the nearest binder, where variables are written as indices.
    pub(super) fn first_index(self) -> Option<usize> {
        match self {
            Self::DeBruijn => Some(0),
            Self::DeBruijnFromOne => Some(1),
            _ => None,
        }
    }
}

/// The name of a syntax was not recognised.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("expected lam, debruijn, debruijn1, blc or blc8")]
#[non_exhaustive]
pub struct UnknownSyntax;

impl FromStr for Syntax {
    type Err = UnknownSyntax;

    fn from_str(name: &str) -> Result<Self, UnknownSyntax> {
        let is_named = |syntax: &Self| syntax.keyword().eq_ignore_ascii_case(name);
        Self::ALL
            .iter()
            .copied()
            .find(is_named)
            .ok_or(UnknownSyntax)
    }
}
