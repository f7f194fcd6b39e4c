//! Pictures and whole reductions as files. This needs no window.

mod animation;
mod gif;
mod html;
mod latex;
mod raster;
mod svg;
mod tikz;

use std::io::Cursor;
use std::path::Path;

use lamgraph_reducer::Monitor;

use crate::diagram::{Motion, Picture};
use crate::scene::Scene;
use crate::theme::Palette;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Svg,
    Png,
    Html,
    Gif,
    Tex,
}

impl Format {
    const ALL: [Self; 5] = [Self::Svg, Self::Png, Self::Html, Self::Gif, Self::Tex];

    pub(crate) fn extension(self) -> &'static str {
        match self {
            Self::Svg => "svg",
            Self::Png => "png",
            Self::Html => "html",
            Self::Gif => "gif",
            Self::Tex => "tex",
        }
    }

    /// The one that the name of `path` asks for.
    pub(crate) fn of(path: &Path) -> Result<Self, String> {
        let is_asked = |format: &Self| {
            path.extension()
                .is_some_and(|it| it.eq_ignore_ascii_case(format.extension()))
        };
        Self::ALL.into_iter().find(is_asked).ok_or_else(|| {
            format!(
                "cannot export {}: the name must end in .svg, .png, .html, .gif or .tex",
                path.display()
            )
        })
    }

    /// Whether it holds a reduction, and not just one step of it.
    pub(crate) fn has_steps(self) -> bool {
        !matches!(self, Self::Svg | Self::Png)
    }
}

/// One picture, with its words.
#[derive(Clone, Debug, Default)]
pub(crate) struct Panel {
    pub step: usize,
    /// What is reduced, and how far it has come.
    pub caption: Vec<String>,
    /// The text of the term in stretches, and whether each is in a redex.
    pub runs: Vec<(String, bool)>,
    /// The step that comes next, or how the reduction ends.
    pub next: String,
    pub picture: Picture,
    /// The way here from the moment before.
    pub motion: Option<Motion>,
}

/// The panels that stand side by side at one step.
pub(crate) type Moment = Vec<Panel>;

/// All that an export draws from. No moment is empty.
pub(crate) struct Reel {
    /// The step that is on the page.
    pub shown: Moment,
    pub moments: Vec<Moment>,
    pub palette: Palette,
}

fn sheet(moment: &Moment, palette: &Palette) -> Scene {
    let panels: Vec<_> = moment
        .iter()
        .map(|it| (&it.picture, it.caption.clone()))
        .collect();
    Scene::sheet(&panels, palette)
}

pub(crate) fn write(
    reel: &Reel,
    format: Format,
    path: &Path,
    monitor: &Monitor,
) -> Result<(), String> {
    let bytes = match format {
        Format::Svg => svg::document(&sheet(&reel.shown, &reel.palette)).into_bytes(),
        Format::Png => {
            let (size, pixels) = raster::pixels(&sheet(&reel.shown, &reel.palette), raster::FINE);
            return write_png(path, size, &pixels);
        }
        Format::Html => html::page(reel).into_bytes(),
        Format::Gif => gif::encode(animation::frames(reel), &reel.palette, monitor)
            .map_err(|error| format!("cannot encode {}: {error}", path.display()))?,
        Format::Tex => latex::document(reel).into_bytes(),
    };
    match monitor.is_cancelled() {
        true => Err("the export was cancelled".to_owned()),
        false => write_whole(path, &bytes),
    }
}

/// The window's icon.
pub(crate) fn icon() -> egui::IconData {
    let ([width, height], rgba) = raster::pixels(&Scene::emblem(), raster::FINE);
    egui::IconData {
        rgba,
        width: width as u32,
        height: height as u32,
    }
}

/// Writes opaque RGBA `pixels`, row by row.
pub(crate) fn write_png(
    path: &Path,
    [width, height]: [usize; 2],
    pixels: &[u8],
) -> Result<(), String> {
    let mut encoded = Cursor::new(Vec::new());
    let (colours, format) = (image::ColorType::Rgba8, image::ImageFormat::Png);
    image::write_buffer_with_format(
        &mut encoded,
        pixels,
        width as u32,
        height as u32,
        colours,
        format,
    )
    .map_err(|error| format!("cannot encode {}: {error}", path.display()))?;
    write_whole(path, encoded.get_ref())
}

pub(crate) fn write_whole(path: &Path, bytes: &[u8]) -> Result<(), String> {
    lamgraph_text::write_whole(path, |out| out.write_all(bytes))
        .map_err(|error| format!("{}: cannot write it: {error}", path.display()))
}
