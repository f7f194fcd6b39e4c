//! The checks that make the indices and spans of a profile safe to follow.

use lamgraph_reducer::Graph;

use super::{Entries, Span};
use crate::file::{FileError, dangling};
use crate::terms::require_printable;

impl Entries {
    pub(super) fn validate(&self, graph: &Graph) -> Result<(), FileError> {
        each("definition", &self.definitions, |definition| {
            require_printable(&definition.name)?;
            self.validate_span(definition.span)
        })?;
        each("body", &self.bodies, |body| {
            require_printable(&body.name)?;
            require_row("definition", body.definition, &self.definitions)
        })?;
        each("error", &self.failures, |failure| {
            require_printable(&failure.message)?;
            require_row("definition", failure.definition, &self.definitions)?;
            require_row("conversion", failure.conversion, &self.conversions)?;
            self.validate_span(failure.span)
        })?;
        each("origin", &self.origins, |&(_, definition)| {
            require_row("definition", Some(definition), &self.definitions)
        })?;
        each("conversion", &self.conversions, |conversion| {
            self.validate_span(conversion.span)?;
            require_row("definition", conversion.definition, &self.definitions)?;
            if !conversion.sides.iter().all(|&side| graph.is_closed(side)) {
                return Err("a variable is out of scope in one of its sides".to_owned());
            }
            let mut left = conversion.cost.beta;
            for &(body, beta) in &conversion.beta_by_body {
                require_row("body", Some(body), &self.bodies)?;
                left =
                    (left.checked_sub(beta)).ok_or("its bodies took more β steps than it did")?;
            }
            for &(span, _) in &conversion.places {
                self.validate_span(span)?;
            }
            for frame in conversion.calls.iter().flat_map(|it| it.frames()) {
                require_printable(&frame.name)?;
                require_row("definition", frame.definition, &self.definitions)?;
            }
            Ok(())
        })
    }

    fn validate_span(&self, span: Span) -> Result<(), String> {
        require_row("file", Some(span.file), &self.files)?;
        let file = &self.files[span.file];
        match file.text().get(span.range()) {
            Some(_) => Ok(()),
            None => Err(format!(
                "bytes {:?} are no part of the text of {}",
                span.range(),
                file.path()
            )),
        }
    }
}

/// Messages count rows from 1, as files do.
fn each<T>(
    noun: &str,
    rows: &[T],
    validate: impl Fn(&T) -> Result<(), String>,
) -> Result<(), FileError> {
    (1..).zip(rows).try_for_each(|(number, row): (u64, _)| {
        validate(row).map_err(|why| FileError::at(format!("{noun} {number}"), why))
    })
}

fn require_row<T>(noun: &str, index: Option<usize>, rows: &[T]) -> Result<(), String> {
    match index {
        Some(index) if index >= rows.len() => Err(dangling(noun, index.wrapping_add(1))),
        _ => Ok(()),
    }
}
