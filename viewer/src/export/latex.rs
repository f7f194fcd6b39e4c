//! A reduction as a LaTeX document: its derivation, and the picture of one step in TikZ.
//!
//! Every character of the user's that is no ASCII letter or digit is set by a command from here, so
//! none can be read as markup.

use lamgraph_reducer::print::latex_command;

use super::svg::hex;
use super::{Panel, Reel, tikz};
use crate::scene::Scene;
use crate::theme::Palette;
use crate::wording::cut_to;

/// TeX reads a whole line into a buffer of its own size.
const LINE_BYTES: usize = 100;
/// A longer term is cut short, as it would fill pages.
const MAX_CHARACTERS: usize = 2_000;

pub(super) fn document(reel: &Reel) -> String {
    // Paper is white, whatever the window is.
    let palette = &Palette::LIGHT;
    let mut body = String::new();
    for (column, shown) in reel.shown.iter().enumerate() {
        let mut steps: Vec<_> = reel.moments.iter().map(|moment| &moment[column]).collect();
        steps.dedup_by_key(|panel| panel.step);
        body += &format!(
            "\\section*{{\\normalfont\\ttfamily {}}}\n\n",
            typed(&shown.caption[0])
        );
        body.extend(steps.into_iter().map(step));
        let scene = Scene::sheet(&[(&shown.picture, shown.caption.clone())], palette);
        body += &format!(
            "\n\\begin{{center}}\n{}\\end{{center}}\n\n",
            tikz::picture(&scene)
        );
    }
    let (redex, faint) = (
        hex(palette.redex.lerp_to_gamma(palette.ink, 0.2)),
        hex(palette.faint),
    );
    format!(
        r"\documentclass{{article}}
\usepackage[margin=2cm]{{geometry}}
\usepackage{{tikz}}
\definecolor{{redex}}{{HTML}}{{{}}}
\definecolor{{faint}}{{HTML}}{{{}}}
% A redex; and a step: its number, its term, and what is done to it.
\newcommand{{\redex}}[1]{{\begingroup\color{{redex}}#1\endgroup}}
\newcommand{{\step}}[3]{{{{\raggedright\leftskip=3em\noindent\llap{{\textcolor{{faint}}{{#1}}\quad}}$#2$\par
  \nopagebreak\leftskip=4.5em\noindent\textcolor{{faint}}{{\small#3}}\par\smallskip}}}}
\begin{{document}}

{body}\end{{document}}
",
        redex.to_uppercase(),
        faint.to_uppercase()
    )
}

fn step(panel: &Panel) -> String {
    let mut room = MAX_CHARACTERS;
    let mut term = String::new();
    for (text, is_redex) in &panel.runs {
        let set = maths(&cut_to(text.clone(), room));
        term += &if *is_redex {
            format!("\\redex{{{set}}}")
        } else {
            set
        };
        match room.checked_sub(text.chars().count()) {
            Some(left) => room = left,
            None => break,
        }
    }
    format!(
        "\\step{{{}}}{{{term}{{}}}}{{${}{{}}$}}\n",
        panel.step,
        maths(&panel.next)
    )
}

/// For maths mode: words in italics, and a line may break at any space.
fn maths(text: &str) -> String {
    let (mut set, mut line_start) = (String::new(), 0);
    let characters: Vec<_> = text.chars().collect();
    let is_word = |it: &char| it.is_ascii_alphanumeric();
    let is_joined =
        |one: &char, other: &char| is_word(one) && is_word(other) || (*one, *other) == (':', '=');
    for piece in characters.chunk_by(is_joined) {
        let word = String::from_iter(piece);
        set += &match piece {
            [' ' | '\n'] => r"\;\allowbreak ".to_owned(),
            [':', '='] => "{:=}".to_owned(),
            ['(' | ')' | '.' | ',' | ';' | '[' | ']' | '|' | '='] => word,
            ['\''] => "{}'".to_owned(),
            [only] if !is_word(only) => match latex_command(*only) {
                Some(command) => format!("\\{command} "),
                None => format!("\\texttt{{{}}}", typed(&word)),
            },
            _ if piece.len() == 1 || piece.iter().all(char::is_ascii_digit) => word,
            _ => format!("\\mathit{{{word}}}"),
        };
        if set.len() - line_start > LINE_BYTES {
            set.push('\n');
            line_start = set.len();
        }
    }
    set
}

/// For the typewriter font. A character that pdfLaTeX has no glyph for is given by its code point.
pub(super) fn typed(text: &str) -> String {
    let set = |character: char| match character {
        'a'..='z' | 'A'..='Z' | '0'..='9' | '(' | ')' | '.' | ',' | ':' | '=' | '@' | '/' => {
            character.to_string()
        }
        ' ' => r"\ ".to_owned(),
        '!'..='~' => format!("{{\\char{}}}", u32::from(character)),
        '·' => r"\ensuremath{\cdot}".to_owned(),
        '−' => "-".to_owned(),
        '±' => r"\ensuremath{\pm}".to_owned(),
        '▾' => r"\ensuremath{\bigtriangledown}".to_owned(),
        '▴' => r"\ensuremath{\bigtriangleup}".to_owned(),
        '₀'..='₉' => format!(
            "\\ensuremath{{{{}}_{}}}",
            u32::from(character) - u32::from('₀')
        ),
        _ if let Some(command) = latex_command(character) => format!("\\ensuremath{{\\{command}}}"),
        'À'..='ÿ' if !"ÐÞðþ".contains(character) => character.to_string(),
        _ => format!("{{\\char60}}U+{:04X}{{\\char62}}", u32::from(character)),
    };
    text.chars().map(set).collect()
}
