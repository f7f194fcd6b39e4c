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
pub const ALL: &[Sample] = &[
    sample!(
        "twice-cbv",
        "Twice twice, by value",
        "One redex at a time, and none under a binder. Compare it with the parallel trace."
    ),
    sample!(
        "twice-parallel",
        "Twice twice, in parallel",
        "The same term, with every redex contracted at once."
    ),
    sample!(
        "church-multiplication",
        "Church 2 × 3",
        "Multiplication composes two numerals, and the copies of 3 stay one node."
    ),
    sample!(
        "parigot-successor",
        "Parigot successor",
        "Each successor doubles the tree, and adds four nodes to the graph."
    ),
    sample!(
        "parigot-predecessor",
        "Parigot predecessor",
        "A Parigot numeral holds its predecessor, so any numeral gives it up in five β steps."
    ),
    sample!(
        "dropped-loop-cbv",
        "A loop that is never used, by value",
        "Call by value evaluates the argument first, and never gets to drop it."
    ),
    sample!(
        "dropped-loop-normal",
        "A loop that is never used, in normal order",
        "Normal order drops the same argument without looking at it."
    ),
    sample!(
        "system-s-addition",
        "System S: 2 + 1 by induction",
        "The induction principle of a self type erases to a plain λ-term that iterates."
    ),
    sample!(
        "tvec-append",
        "T^vec: append",
        "The vector recursor walks two cells. The lengths and the casts left nothing behind."
    ),
    sample!(
        "tvec-placeholders",
        "T^vec: append with placeholders",
        "With large eliminations, each implicit argument leaves a [] that takes a step."
    ),
    sample!(
        "trellys-plus",
        "Trellys: 2 + 1",
        "Each round unrolls rec, takes two β steps and picks a branch of case."
    ),
    sample!(
        "trellys-append",
        "Trellys: append, in parallel by value",
        "Irrelevant fields are placeholders, and a redex waits until its argument is a value."
    ),
    sample!(
        "trellys-abort",
        "Trellys: a division by zero that is never used",
        "Call by value evaluates the argument anyway, and abort takes the whole term with it."
    ),
    sample!(
        "lamping",
        "Lamping's example, optimally",
        "Every order of reducing the term copies a redex. Fans share it instead, in 11 β steps."
    ),
    sample!(
        "lamping-rounds",
        "Lamping's example, in parallel rounds",
        "The same net, with all its needed active pairs fired at once."
    ),
];
