//! A RON map that keeps its order, and is written one entry to a line.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{self, MapAccess, Visitor};
use serde::ser::{self, SerializeMap};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::FileError;
use super::watch::report_at;

/// Entries under their keys, which are rising numbers unless `K` says otherwise.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Table<T, K = u32>(pub(crate) Vec<(K, T)>);

impl<T, K> Default for Table<T, K> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T, K> Table<T, K> {
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl<T> Table<T> {
    /// Adds `entry` under the next number, counting from 1.
    pub(crate) fn push(&mut self, entry: T) -> u32 {
        let number = self.0.len() as u32 + 1;
        self.0.push((number, entry));
        number
    }

    /// Where the entry with this number stands, in a table whose numbers rise.
    pub(crate) fn position(&self, number: u32) -> Option<usize> {
        let usual = (number as usize).wrapping_sub(1);
        match self.0.get(usual) {
            Some(entry) if entry.0 == number => Some(usual),
            _ => self.0.binary_search_by_key(&number, |entry| entry.0).ok(),
        }
    }

    /// The entry with this number, which is a `noun`.
    pub(crate) fn entry(&self, noun: &str, number: u32) -> Result<&T, String> {
        let position = self.position(number);
        Ok(&self.0[position.ok_or_else(|| dangling(noun, number))?].1)
    }

    /// Refuses numbers that repeat or fall. Each entry is a `noun`.
    pub(crate) fn require_rising(&self, noun: &str) -> Result<(), FileError> {
        match self.0.windows(2).find(|pair| pair[0].0 >= pair[1].0) {
            Some([(before, _), (after, _)]) => Err(FileError::invalid(format!(
                "{noun} {after} stands after {noun} {before}, but the numbers must rise"
            ))),
            _ => Ok(()),
        }
    }

    /// The entries, which must be numbered 1, 2, 3 and so on. Each is a `noun`.
    pub(crate) fn into_sequence(self, noun: &str) -> Result<impl Iterator<Item = T>, FileError> {
        let mut numbers = (1..).zip(self.0.iter().map(|entry| entry.0));
        match numbers.find(|(expected, found)| expected != found) {
            Some((expected, found)) => Err(FileError::invalid(format!(
                "{noun} {expected} is missing: {noun} {found} stands in its place"
            ))),
            None => Ok(self.0.into_iter().map(|entry| entry.1)),
        }
    }
}

pub(crate) fn dangling(noun: &str, number: impl fmt::Display) -> String {
    format!("{noun} {number} is dangling: the table has no such entry")
}

impl<T> FromIterator<T> for Table<T> {
    fn from_iter<I: IntoIterator<Item = T>>(entries: I) -> Self {
        Self((1..).zip(entries).collect())
    }
}

impl<T: Serialize, K: Serialize> Serialize for Table<T, K> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(self.0.len()))?;
        for (count, (key, entry)) in (1..).zip(&self.0) {
            map.serialize_entry(key, entry)?;
            report_at(count).map_err(ser::Error::custom)?;
        }
        map.end()
    }
}

impl<'de, T: Deserialize<'de>, K: Deserialize<'de>> Deserialize<'de> for Table<T, K> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Entries(PhantomData))
    }
}

struct Entries<T, K>(PhantomData<(T, K)>);

impl<'de, T: Deserialize<'de>, K: Deserialize<'de>> Visitor<'de> for Entries<T, K> {
    type Value = Table<T, K>;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a table")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let mut entries = Vec::new();
        while let Some(entry) = map.next_entry()? {
            entries.push(entry);
            report_at(entries.len()).map_err(de::Error::custom)?;
        }
        Ok(Table(entries))
    }
}
