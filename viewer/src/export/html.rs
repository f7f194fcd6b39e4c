//! A reduction as one web page that needs no other file. The user's text is never in its script.

use super::svg::{self, escaped, hex};
use super::{Panel, Reel};
use crate::scene::Scene;
use crate::theme::Palette;

const BUTTONS: [(&str, &str, &str); 5] = [
    ("Home", "First step", "|◀"),
    ("ArrowLeft", "Step back", "←"),
    (" ", "Play or pause", "▶"),
    ("ArrowRight", "Step forward", "→"),
    ("End", "Last step", "▶|"),
];

pub(super) fn page(reel: &Reel) -> String {
    let palette = &reel.palette;
    let mut titles: Vec<_> = reel
        .shown
        .iter()
        .map(|it| escaped(&it.caption[0]))
        .collect();
    titles.dedup();
    let (title, last) = (titles.join(" | "), reel.moments.len() - 1);
    let colours = [
        ("canvas", palette.canvas),
        ("panel", palette.panel),
        ("ink", palette.ink),
        ("faint", palette.faint),
        ("redex", palette.tint(palette.redex, 0.28)),
    ];
    let colours = colours
        .map(|(name, colour)| format!("--{name}: #{};", hex(colour)))
        .join(" ");
    let slide = |moment: &Vec<Panel>| {
        let step = moment.iter().map(|it| it.step).max().unwrap_or(0);
        let figures: String = moment.iter().map(|it| figure(it, palette)).collect();
        format!("<section data-step=\"{step}\">\n{figures}</section>\n")
    };
    let slides: String = reel.moments.iter().map(slide).collect();
    let button = |(key, name, sign)| {
        format!(r#"<button value="{key}" aria-label="{name}" title="{name}">{sign}</button>"#)
    };
    let buttons = BUTTONS.map(button).join("\n");
    let (style, script) = (include_str!("page.css"), include_str!("page.js"));
    format!(
        r#"<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>
:root {{ {colours} }}
{style}</style>
<h1>{title}</h1>
<main>
{slides}</main>
<nav>
{buttons}
<input type="range" min="0" max="{last}" value="0" aria-label="Step">
<span>← → step · Space plays</span>
</nav>
<script>
{script}</script>
</html>
"#
    )
}

fn figure(panel: &Panel, palette: &Palette) -> String {
    let run = |(text, is_redex): &(String, bool)| {
        let text = text.split('\n').map(escaped).collect::<Vec<_>>().join("\n");
        if *is_redex {
            format!("<mark>{text}</mark>")
        } else {
            text
        }
    };
    let term: String = panel.runs.iter().map(run).collect();
    let mut scene = Scene::sheet(&[(&panel.picture, Vec::new())], palette);
    // The picture fills its room, but a small one must not be blown up.
    scene.bounds.extend_with_y(scene.bounds.top() + 440.0);
    let (place, picture) = (escaped(&panel.caption[1]), svg::document(&scene));
    format!("<figure>\n<pre>{term}</pre>\n<p class=\"next\">{place}</p>\n{picture}</figure>\n")
}
