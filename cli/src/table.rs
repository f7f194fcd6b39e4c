//! Text in columns.

use std::io::{self, Write};

/// Writes `rows` with their first `figures` columns aligned to the right, and the rest to the left.
pub fn print(rows: &[Vec<String>], figures: usize, out: &mut dyn Write) -> io::Result<()> {
    let mut widths = Vec::new();
    for row in rows {
        widths.resize(widths.len().max(row.len()), 0);
        for (width, cell) in widths.iter_mut().zip(row) {
            *width = cell.chars().count().max(*width);
        }
    }
    for row in rows {
        let mut line = String::new();
        for (column, (cell, &width)) in row.iter().zip(&widths).enumerate() {
            let padding = " ".repeat(width - cell.chars().count());
            line.extend(match column < figures {
                true => ["  ", &padding, cell],
                false => ["  ", cell, &padding],
            });
        }
        writeln!(out, "{}", line.trim_end())?;
    }
    Ok(())
}
