//! Pictures as files. This needs no window.

mod raster;
mod svg;

use std::io::Cursor;
use std::path::Path;

use crate::scene::Scene;

/// Writes `scene` as SVG or PNG, as the name of `path` asks.
pub(crate) fn write_scene(scene: &Scene, path: &Path) -> Result<(), String> {
    let extension = path.extension().map(|text| text.to_ascii_lowercase());
    match extension.as_ref().and_then(|text| text.to_str()) {
        Some("svg") => write_whole(path, svg::document(scene).as_bytes()),
        Some("png") => {
            let (size, pixels) = raster::pixels(scene);
            write_png(path, size, &pixels)
        }
        _ => Err(format!(
            "cannot export {}: the name must end in .svg or .png",
            path.display()
        )),
    }
}

/// The window's icon.
pub(crate) fn icon() -> egui::IconData {
    let ([width, height], rgba) = raster::pixels(&Scene::emblem());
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

fn write_whole(path: &Path, bytes: &[u8]) -> Result<(), String> {
    lamgraph_text::write_whole(path, |out| out.write_all(bytes))
        .map_err(|error| format!("{}: cannot write it: {error}", path.display()))
}
