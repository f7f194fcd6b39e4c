//! A scene as pixels, drawn with the renderer and the fonts that egui uses for its own text.

use egui::{Color32, Pos2, Stroke};
use skrifa::instance::{LocationRef, Size};
use skrifa::outline::OutlinePen;
use skrifa::{FontRef, MetadataProvider};
use vello_cpu::color::{AlphaColor, Srgb};
use vello_cpu::kurbo::{self, Affine, BezPath, Point, Shape};
use vello_cpu::{Pixmap, RenderContext, Resources};

use crate::scene::{Align, Figure, Scene};

/// Twice the size on screen, for slides and print, unless the image would pass the limits below.
const SCALE: f32 = 2.0;
const MAX_SIDE: f32 = 16_000.0;
const MAX_PIXELS: f32 = 40e6;

pub(super) fn pixels(scene: &Scene) -> ([usize; 2], Vec<u8>) {
    let size = scene.bounds.size();
    let scale = SCALE
        .min(MAX_SIDE / size.max_elem())
        .min((MAX_PIXELS / (size.x * size.y)).sqrt());
    let [width, height] = [size.x, size.y].map(|side| (side * scale).ceil().max(1.0) as u16);

    let mut context = RenderContext::new(width, height);
    context.set_paint(paint(scene.ground));
    context.fill_rect(&kurbo::Rect::new(0.0, 0.0, width.into(), height.into()));
    let origin = Affine::translate(-point(scene.bounds.min).to_vec2());
    context.set_transform(origin.then_scale(scale.into()));
    let fonts = [dejavu::sans_mono::regular(), dejavu::sans::regular()]
        .map(|bytes| FontRef::new(bytes).expect("the built-in fonts are well formed"));
    for figure in &scene.figures {
        let (path, fill, stroke) = outline(figure, &fonts);
        if fill != Color32::TRANSPARENT {
            context.set_paint(paint(fill));
            context.fill_path(&path);
        }
        if !stroke.is_empty() {
            context.set_paint(paint(stroke.color));
            context.set_stroke(kurbo::Stroke::new(stroke.width.into()));
            context.stroke_path(&path);
        }
    }
    let mut image = Pixmap::new(width, height);
    context.flush();
    context.render(&mut image, &mut Resources::new());
    (
        [width.into(), height.into()],
        image.data_as_u8_slice().to_vec(),
    )
}

fn outline(figure: &Figure, fonts: &[FontRef<'_>; 2]) -> (BezPath, Color32, Stroke) {
    let mut path = BezPath::new();
    match figure {
        Figure::Box {
            area,
            radius,
            fill,
            stroke,
        } => {
            let area = kurbo::Rect::from_points(point(area.min), point(area.max));
            (
                area.to_rounded_rect(f64::from(*radius)).to_path(0.05),
                *fill,
                *stroke,
            )
        }
        Figure::Triangle {
            corners,
            fill,
            stroke,
        } => {
            path.move_to(point(corners[0]));
            corners[1..]
                .iter()
                .for_each(|&corner| path.line_to(point(corner)));
            path.close_path();
            (path, *fill, *stroke)
        }
        Figure::Curve { points, stroke } => {
            path.move_to(point(points[0]));
            for piece in points[1..].chunks_exact(3) {
                path.curve_to(point(piece[0]), point(piece[1]), point(piece[2]));
            }
            (path, Color32::TRANSPARENT, *stroke)
        }
        Figure::Text {
            at,
            align,
            text,
            size,
            colour,
        } => {
            let mut pen = Pen { path, advance: 0.0 };
            text.chars()
                .for_each(|character| pen.write(character, *size, fonts));
            let indent = if *align == Align::Centre {
                pen.advance / 2.0
            } else {
                0.0
            };
            let start = point(*at + egui::vec2(-indent, size * Figure::BASELINE));
            (
                Affine::translate(start.to_vec2()) * pen.path,
                *colour,
                Stroke::NONE,
            )
        }
    }
}

fn point(point: Pos2) -> Point {
    Point::new(point.x.into(), point.y.into())
}

fn paint(colour: Color32) -> AlphaColor<Srgb> {
    let [red, green, blue, alpha] = colour.to_srgba_unmultiplied();
    AlphaColor::from_rgba8(red, green, blue, alpha)
}

struct Pen {
    path: BezPath,
    advance: f32,
}

impl Pen {
    fn write(&mut self, character: char, size: f32, fonts: &[FontRef<'_>; 2]) {
        let (font, glyph) = fonts
            .iter()
            .find_map(|font| Some((font, font.charmap().map(character)?)))
            .unwrap_or((&fonts[0], skrifa::GlyphId::NOTDEF));
        let (size, location) = (Size::new(size), LocationRef::default());
        if let Some(outline) = font.outline_glyphs().get(glyph) {
            outline
                .draw((size, location), self)
                .expect("the built-in fonts are well formed");
        }
        self.advance += font
            .glyph_metrics(size, location)
            .advance_width(glyph)
            .unwrap_or(0.0);
    }

    /// A font's y runs upwards.
    fn at(&self, x: f32, y: f32) -> Point {
        point(egui::pos2(self.advance + x, -y))
    }
}

impl OutlinePen for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.path.move_to(self.at(x, y));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.path.line_to(self.at(x, y));
    }

    fn quad_to(&mut self, cx: f32, cy: f32, x: f32, y: f32) {
        self.path.quad_to(self.at(cx, cy), self.at(x, y));
    }

    fn curve_to(&mut self, cx0: f32, cy0: f32, cx1: f32, cy1: f32, x: f32, y: f32) {
        self.path
            .curve_to(self.at(cx0, cy0), self.at(cx1, cy1), self.at(x, y));
    }

    fn close(&mut self) {
        self.path.close_path();
    }
}
