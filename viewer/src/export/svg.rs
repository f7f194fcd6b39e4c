//! A scene as an SVG document.

use std::fmt::Write;

use egui::{Color32, Pos2, Stroke};

use crate::scene::{Align, Figure, Scene};

pub(super) fn document(scene: &Scene) -> String {
    let (corner, size) = (scene.bounds.min, scene.bounds.size());
    let area = format!(r#"width="{:.1}" height="{:.1}""#, size.x, size.y);
    let mut out = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" {area} viewBox=\"{} {:.1} {:.1}\" \
         font-family=\"DejaVu Sans Mono, Menlo, Consolas, monospace\" stroke-linejoin=\"round\">\n\
         <rect x=\"{:.1}\" y=\"{:.1}\" {area}{}/>\n",
        point(corner),
        size.x,
        size.y,
        corner.x,
        corner.y,
        paint("fill", scene.ground),
    );
    for figure in &scene.figures {
        out += &element(figure);
        out.push('\n');
    }
    out + "</svg>\n"
}

fn element(figure: &Figure) -> String {
    match figure {
        Figure::Box {
            area,
            radius,
            fill,
            stroke,
        } => format!(
            r#"<rect x="{:.1}" y="{:.1}" width="{:.1}" height="{:.1}" rx="{radius:.1}"{}{}/>"#,
            area.min.x,
            area.min.y,
            area.width(),
            area.height(),
            paint("fill", *fill),
            outline(*stroke),
        ),
        Figure::Triangle {
            corners,
            fill,
            stroke,
        } => format!(
            r#"<polygon points="{}"{}{}/>"#,
            corners.map(point).join(" "),
            paint("fill", *fill),
            outline(*stroke),
        ),
        Figure::Curve { points, stroke } => {
            let mut path = format!("M{}", point(points[0]));
            for piece in points[1..].chunks_exact(3) {
                let _ = write!(
                    path,
                    "C{} {} {}",
                    point(piece[0]),
                    point(piece[1]),
                    point(piece[2])
                );
            }
            format!(r#"<path d="{path}" fill="none"{}/>"#, outline(*stroke))
        }
        Figure::Text {
            at,
            align,
            text,
            size,
            colour,
        } => format!(
            r#"<text x="{:.1}" y="{:.1}" font-size="{size:.1}" text-anchor="{}"{}>{}</text>"#,
            at.x,
            at.y + size * Figure::BASELINE,
            if *align == Align::Centre {
                "middle"
            } else {
                "start"
            },
            paint("fill", *colour),
            escaped(text),
        ),
    }
}

fn point(point: Pos2) -> String {
    format!("{:.1} {:.1}", point.x, point.y)
}

fn paint(attribute: &str, colour: Color32) -> String {
    let [red, green, blue, alpha] = colour.to_srgba_unmultiplied();
    let solid = format!(r##" {attribute}="#{red:02x}{green:02x}{blue:02x}""##);
    match alpha {
        0 => format!(r#" {attribute}="none""#),
        255 => solid,
        _ => format!(
            r#"{solid} {attribute}-opacity="{:.2}""#,
            f32::from(alpha) / 255.0
        ),
    }
}

fn outline(stroke: Stroke) -> String {
    if stroke.is_empty() {
        return String::new();
    }
    format!(
        r#"{} stroke-width="{:.1}""#,
        paint("stroke", stroke.color),
        stroke.width
    )
}

/// XML has no way to write control characters, so they become U+FFFD.
fn escaped(text: &str) -> String {
    let is_unwritable = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace(is_unwritable, "\u{fffd}")
}
