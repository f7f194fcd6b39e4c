//! Tab-separated tables with a line of column names.

use std::fmt;
use std::path::Path;

use crate::Fallible;

pub struct Table(String);

pub struct Row<'table> {
    columns: &'table str,
    line: &'table str,
}

impl Table {
    pub fn read(path: &Path) -> Fallible<Self> {
        crate::read(path).map(Self)
    }

    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        let mut lines = self.0.lines();
        let columns = lines.next().unwrap_or("");
        lines.map(move |line| Row { columns, line })
    }
}

impl Row<'_> {
    pub fn get(&self, column: &str) -> Fallible<&str> {
        let mut cells = self.columns.split('\t').zip(self.line.split('\t'));
        let cell = cells.find(|&(name, _)| name == column);
        Ok(cell.ok_or_else(|| format!("no {column} in: {self}"))?.1)
    }
}

impl fmt::Display for Row<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.line.replace('\t', " "))
    }
}
