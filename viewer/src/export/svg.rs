//! A scene as an SVG document.

use egui::{Color32, Pos2};

use crate::scene::{Align, Figure, Paint, Scene};

pub(super) fn document(scene: &Scene) -> String {
    let (corner, size) = (scene.bounds.min, scene.bounds.size());
    let area = format!(r#"width="{:.1}" height="{:.1}""#, size.x, size.y);
    let mut out = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" {area} viewBox=\"{} {:.1} {:.1}\" \
         font-family=\"DejaVu Sans Mono, Menlo, Consolas, monospace\" stroke-linejoin=\"round\" xml:space=\"preserve\">\n\
         <rect x=\"{:.1}\" y=\"{:.1}\" {area}{}/>\n",
        point(corner),
        size.x,
        size.y,
        corner.x,
        corner.y,
        colour("fill", scene.ground),
    );
    for figure in &scene.figures {
        out += &element(figure);
        out.push('\n');
    }
    out + "</svg>\n"
}

fn element(figure: &Figure) -> String {
    match figure {
        Figure::Box(area, radius, paint) => format!(
            r#"<rect x="{:.1}" y="{:.1}" width="{:.1}" height="{:.1}" rx="{radius:.1}"{}/>"#,
            area.min.x,
            area.min.y,
            area.width(),
            area.height(),
            style(*paint),
        ),
        Figure::Triangle(corners, paint) => {
            let corners = corners.map(point).join(" ");
            format!(r#"<polygon points="{corners}"{}/>"#, style(*paint))
        }
        Figure::Curve(points, stroke) => {
            let mut path = format!("M{}", point(points[0]));
            for piece in points[1..].as_chunks::<3>().0 {
                path += &format!("C{}", piece.map(point).join(" "));
            }
            format!(r#"<path d="{path}"{}/>"#, style(Paint::hollow(*stroke)))
        }
        Figure::Text(label) => format!(
            r#"<text x="{:.1}" y="{:.1}" font-size="{:.1}" text-anchor="{}"{}>{}</text>"#,
            label.at.x,
            label.baseline(),
            label.size,
            match label.align {
                Align::Left => "start",
                Align::Centre => "middle",
            },
            colour("fill", label.colour),
            escaped(&label.text),
        ),
    }
}

fn point(point: Pos2) -> String {
    format!("{:.1} {:.1}", point.x, point.y)
}

/// Six hexadecimal digits, with no regard to opacity.
pub(super) fn hex(colour: Color32) -> String {
    let [red, green, blue, _] = colour.to_srgba_unmultiplied();
    format!("{red:02x}{green:02x}{blue:02x}")
}

fn colour(attribute: &str, colour: Color32) -> String {
    let (solid, alpha) = (format!(r##" {attribute}="#{}""##, hex(colour)), colour.a());
    match alpha {
        0 => format!(r#" {attribute}="none""#),
        255 => solid,
        _ => format!(
            r#"{solid} {attribute}-opacity="{:.2}""#,
            f32::from(alpha) / 255.0
        ),
    }
}

fn style(Paint { fill, stroke }: Paint) -> String {
    let fill = colour("fill", fill);
    if stroke.is_empty() {
        return fill;
    }
    let outline = colour("stroke", stroke.color);
    format!(r#"{fill}{outline} stroke-width="{:.1}""#, stroke.width)
}

/// XML has no way to write control characters, so they become U+FFFD.
pub(super) fn escaped(text: &str) -> String {
    let is_unwritable = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace(is_unwritable, "\u{fffd}")
}
