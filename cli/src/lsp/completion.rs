//! Completing names, and `\lambda` and its like to their symbols.

use lamgraph_checker::editor::Role;
use serde_json::{Value, json};

use super::queries::{BRIEFLY, Query};
use super::transport::Answer;

/// The names that a symbol has in LaTeX, or else in Cedille's manual.
#[rustfmt::skip]
const SYMBOLS: [(&str, &str); 44] = [
    ("lambda", "λ"), ("Lambda", "Λ"), ("Pi", "Π"), ("forall", "∀"), ("iota", "ι"), ("to", "→"),
    ("rightarrow", "→"), ("Rightarrow", "⇒"), ("implies", "⇒"), ("simeq", "≃"), ("star", "★"),
    ("bigstar", "★"), ("cdot", "·"), ("bullet", "●"), ("hole", "●"), ("kind", "𝒌"),
    ("blacktriangleleft", "◂"), ("langle", "⟨"), ("rangle", "⟩"), ("mapsto", "↦"), ("bot", "⊥"),
    ("top", "⊤"), ("alpha", "α"), ("beta", "β"), ("gamma", "γ"), ("delta", "δ"), ("epsilon", "ε"),
    ("varepsilon", "ε"), ("eta", "η"), ("theta", "θ"), ("kappa", "κ"), ("mu", "μ"), ("nu", "ν"),
    ("pi", "π"), ("rho", "ρ"), ("sigma", "σ"), ("varsigma", "ς"), ("tau", "τ"), ("phi", "φ"),
    ("varphi", "φ"), ("chi", "χ"), ("psi", "ψ"), ("omega", "ω"), ("Omega", "Ω"),
];

pub fn complete(query: &Query) -> Answer {
    let at = query.position()?;
    let extension = query.path.extension().unwrap_or_default();
    let extension = extension.to_string_lossy().to_ascii_lowercase();
    let is_cedille = extension == "ced";
    let before = &query.text[..at];
    let start = word_start(before, &extension);
    if before[..start].ends_with('\\') {
        let range = query.lines().range(&(start - 1..at));
        let fitting = SYMBOLS
            .iter()
            .filter(|it| it.0.starts_with(&before[start..]));
        let items = fitting.map(|&(name, symbol)| {
            let symbol = match (symbol, is_cedille) {
                ("→", true) => "➔",
                ("⇒", true) => "➾",
                _ => symbol,
            };
            let edit = json!({"range": range, "newText": symbol});
            json!({"label": format!("\\{name}"), "kind": 24, "detail": symbol, "textEdit": edit})
        });
        return Ok(items.collect());
    }
    let Some((analysis, drift)) = query.analysis(BRIEFLY) else {
        return Ok(json!([]));
    };
    let range = query.lines().range(&(start..at));
    let names = analysis.completions(drift.to_nearest_checked(at), &before[start..]);
    let items = names.into_iter().enumerate().map(|(place, name)| {
        let mut item = json!({
            "label": name.name,
            "kind": item_kind(name.role),
            "sortText": format!("{place:06}"),
            "textEdit": {"range": range, "newText": name.name},
        });
        if let Some(detail) = name.detail {
            item["detail"] = Value::from(detail);
        }
        item
    });
    Ok(items.collect())
}

/// Where the name that `text` ends in begins. Each language has its own punctuation in names.
fn word_start(text: &str, extension: &str) -> usize {
    let (punctuation, binders) = match extension {
        "ced" => ("_'-~#!/.", ""),
        "lam" => ("_'-?!*+/$@", "λ"),
        _ => ("_'′", "λΛΠι"),
    };
    let is_in_name =
        |it: char| it.is_alphanumeric() && !binders.contains(it) || punctuation.contains(it);
    let word = &text[text.trim_end_matches(is_in_name).len()..];
    text.len() - word.trim_start_matches(['-', '.']).len()
}

/// The protocol's `CompletionItemKind`.
fn item_kind(role: Role) -> u8 {
    match role {
        Role::Function => 3,
        Role::Constructor => 4,
        Role::Type => 7,
        Role::TypeVariable => 25,
        Role::Keyword => 14,
        _ => 6,
    }
}
