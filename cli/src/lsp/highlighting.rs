//! Semantic tokens: those of the present text, with the roles that the last check found for names.

use lamgraph_checker::editor::{self, Role};
use serde_json::json;

use super::positions::units;
use super::queries::{AT_LENGTH, Query};
use super::transport::Answer;

const TYPES: [(Role, &str); 10] = [
    (Role::Variable, "variable"),
    (Role::TypeVariable, "typeParameter"),
    (Role::Function, "function"),
    (Role::Type, "type"),
    (Role::Constructor, "enumMember"),
    (Role::Module, "namespace"),
    (Role::Keyword, "keyword"),
    (Role::Operator, "operator"),
    (Role::Number, "number"),
    (Role::Comment, "comment"),
];

pub fn legend() -> [&'static str; 10] {
    TYPES.map(|(_, name)| name)
}

pub fn tokens(query: &Query) -> Answer {
    let (checked, text) = (query.analysis(AT_LENGTH), &*query.text);
    let role_of_name = |start: usize| {
        let (analysis, drift) = checked.as_ref()?;
        let start = drift.to_checked(start)?;
        let name = analysis.name_at(start).filter(|it| start < it.range.end)?;
        Some(name.role)
    };
    let (mut data, mut previous) = (Vec::new(), 0);
    for (range, role) in editor::tokens(&query.path, text) {
        let role = match role {
            Role::Variable => role_of_name(range.start).unwrap_or(role),
            _ => role,
        };
        let kind = TYPES.iter().position(|it| it.0 == role).unwrap_or(0);
        // A token may not span lines, and each is placed from the start of the one before.
        let mut start = range.start;
        for line in text[range].split('\n') {
            if !line.is_empty() {
                let between = &text[previous..start];
                let in_line = between.rsplit('\n').next().unwrap_or_default();
                data.extend([
                    between.matches('\n').count(),
                    units(in_line),
                    units(line),
                    kind,
                    0,
                ]);
                previous = start;
            }
            start += line.len() + 1;
        }
    }
    Ok(json!({"data": data}))
}
