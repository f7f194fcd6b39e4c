//! A scene as pixels, drawn with the renderer and the fonts that egui uses for its own text.

use egui::{Color32, Pos2};
use skrifa::instance::{LocationRef, Size};
use skrifa::outline::OutlinePen;
use skrifa::{FontRef, MetadataProvider};
use vello_cpu::color::{AlphaColor, Srgb};
use vello_cpu::kurbo::{self, Affine, BezPath, Point, Shape};
use vello_cpu::{Pixmap, RenderContext, Resources};

use crate::scene::{Figure, Paint, Scene};

/// Twice the size on screen, for slides and print.
pub(super) const FINE: f32 = 2.0;
const MAX_SIDE: f32 = 16_000.0;
const MAX_PIXELS: f32 = 40e6;

/// At this `scale`, unless the image would be too large.
pub(super) fn pixels(scene: &Scene, scale: f32) -> ([usize; 2], Vec<u8>) {
    let size = scene.bounds.size();
    let scale = scale
        .min(MAX_SIDE / size.max_elem())
        .min((MAX_PIXELS / (size.x * size.y)).sqrt());
    let [width, height] = [size.x, size.y].map(|side| (side * scale).ceil().max(1.0) as u16);

    let mut context = RenderContext::new(width, height);
    context.set_paint(colour(scene.ground));
    context.fill_rect(&kurbo::Rect::new(0.0, 0.0, width.into(), height.into()));
    let origin = Affine::translate(-point(scene.bounds.min).to_vec2());
    context.set_transform(origin.then_scale(scale.into()));
    let fonts = [dejavu::sans_mono::regular(), dejavu::sans::regular()]
        .map(|bytes| FontRef::new(bytes).expect("the built-in fonts are well formed"));
    for figure in &scene.figures {
        let (path, Paint { fill, stroke }) = outline(figure, &fonts);
        if fill != Color32::TRANSPARENT {
            context.set_paint(colour(fill));
            context.fill_path(&path);
        }
        if !stroke.is_empty() {
            context.set_paint(colour(stroke.color));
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

fn outline(figure: &Figure, fonts: &[FontRef<'_>; 2]) -> (BezPath, Paint) {
    let mut path = BezPath::new();
    match figure {
        Figure::Box(area, radius, paint) => {
            let area = kurbo::Rect::from_points(point(area.min), point(area.max));
            let rounded = area.to_rounded_rect(f64::from(*radius));
            (rounded.to_path(0.05), *paint)
        }
        Figure::Triangle([first, second, third], paint) => {
            path.move_to(point(*first));
            path.line_to(point(*second));
            path.line_to(point(*third));
            path.close_path();
            (path, *paint)
        }
        Figure::Curve(points, stroke) => {
            path.move_to(point(points[0]));
            for piece in points[1..].chunks_exact(3) {
                path.curve_to(point(piece[0]), point(piece[1]), point(piece[2]));
            }
            (path, Paint::hollow(*stroke))
        }
        Figure::Text(label) => {
            let mut pen = Pen { path, advance: 0.0 };
            for character in label.text.chars() {
                pen.write(character, label.size, fonts);
            }
            let left = label.at.x - label.align.overhang(pen.advance);
            let start = Affine::translate(point(egui::pos2(left, label.baseline())).to_vec2());
            (start * pen.path, Paint::solid(label.colour))
        }
    }
}

fn point(point: Pos2) -> Point {
    Point::new(point.x.into(), point.y.into())
}

fn colour(colour: Color32) -> AlphaColor<Srgb> {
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
