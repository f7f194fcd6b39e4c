//! A small teaching set of traces, built in.

use crate::Document;

/// One of the files in `traces/samples/`.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Sample {
    /// Its file name, without `.ron`.
    pub name: &'static str,
    /// A few words for a menu.
    pub title: &'static str,
    /// What to watch for, in a sentence.
    pub description: &'static str,
    /// The file's text.
    pub ron: &'static str,
}

impl Sample {
    /// What the file holds.
    pub fn document(&self) -> Document {
        Document::from_ron(self.ron).expect("a test loads every sample")
    }
}

macro_rules! sample {
    ($name:literal, $title:literal, $description:literal) => {
        Sample {
            name: $name,
            title: $title,
            description: $description,
            ron: include_str!(concat!("../samples/", $name, ".ron")),
        }
    };
}

/// Every sample, easiest first.
pub const ALL: &[Sample] = &[];
