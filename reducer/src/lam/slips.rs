//! Tells a free variable that was meant from one that is probably a mistake.

use super::scope::Scope;

/// Looking for a slip reads every defined name, so only this many free names are examined.
pub(super) const MOST_EXAMINED: usize = 32;

const NEAREST_BINDERS: usize = 64;
const LONGEST_COMPARED: usize = 64;

/// What the writer of the unbound `name` probably meant.
pub(super) fn suggest<'a>(
    name: &str,
    scope: &Scope<'a>,
    defined: impl Iterator<Item = &'a str>,
) -> Option<String> {
    const TEXTBOOK: &str = "or pass --letters to read each letter as a variable";
    if name.len() > LONGEST_COMPARED {
        return None;
    }
    let letters: Vec<String> = name.chars().map(String::from).collect();
    if letters.iter().all(|letter| scope.binds(letter)) {
        return Some(format!("write `{}`, {TEXTBOOK}", letters.join(" ")));
    }
    let nearby = || scope.names().take(NEAREST_BINDERS);
    let runs_together = |binder: &&str| {
        let is_short_word = binder.len() <= 3 && binder.chars().all(|at| at.is_ascii_lowercase());
        is_short_word && letters.iter().all(|letter| binder.contains(letter))
    };
    if let Some(binder) = nearby().find(runs_together) {
        return Some(format!(
            "`{binder}` is one variable: put spaces in it, {TEXTBOOK}"
        ));
    }
    let allowed = match letters.len() {
        0..=2 => return None,
        3..=7 => 1,
        _ => 2,
    };
    let lowered = name.to_lowercase();
    let (_, nearest) = nearby()
        .chain(defined)
        .filter(|known| known.len().abs_diff(name.len()) <= 2 * allowed)
        .map(|known| (strsim::osa_distance(&known.to_lowercase(), &lowered), known))
        .filter(|&(distance, _)| distance <= allowed)
        .min()?;
    Some(format!("did you mean `{nearest}`?"))
}
