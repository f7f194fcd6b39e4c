//! Colours and fonts. No meaning rests on colour alone: each mark also has its own shape.

use std::sync::Arc;

use egui::{Color32, CornerRadius, FontData, FontFamily, FontId, Stroke, TextStyle, Theme, vec2};

/// The advance of a character of the monospace font, for a size of 1.
pub(crate) const ADVANCE: f32 = 0.6021;

pub(crate) fn monospace_width(text: &str, size: f32) -> f32 {
    text.chars().count() as f32 * size * ADVANCE
}

/// The colours of one theme. The four accents stay apart under each kind of colour blindness.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Palette {
    pub canvas: Color32,
    pub panel: Color32,
    pub rule: Color32,
    pub ink: Color32,
    pub faint: Color32,
    pub node: Color32,
    pub edge: Color32,
    /// Argument edges, the selection and the window's controls.
    pub accent: Color32,
    pub redex: Color32,
    pub made: Color32,
    pub shared: Color32,
    pub error: Color32,
}

const fn rgb(hex: u32) -> Color32 {
    Color32::from_rgb((hex >> 16) as u8, (hex >> 8) as u8, hex as u8)
}

impl Palette {
    pub(crate) const LIGHT: Self = Self {
        canvas: rgb(0xffffff),
        panel: rgb(0xf4f5f7),
        rule: rgb(0xd9dce2),
        ink: rgb(0x1b2029),
        faint: rgb(0x5f6876),
        node: rgb(0xf0f2f5),
        edge: rgb(0x434b58),
        accent: rgb(0x2f7fe0),
        redex: rgb(0xe07b00),
        made: rgb(0x0b9a78),
        shared: rgb(0x6a2c91),
        error: rgb(0xb3261e),
    };

    const DARK: Self = Self {
        canvas: rgb(0x14171c),
        panel: rgb(0x1d2128),
        rule: rgb(0x343a45),
        ink: rgb(0xeceff4),
        faint: rgb(0x9ba4b2),
        node: rgb(0x272c35),
        edge: rgb(0xb7bfcb),
        accent: rgb(0x3f8cf0),
        redex: rgb(0xffa21f),
        made: rgb(0x22b58f),
        shared: rgb(0xe3b5ff),
        error: rgb(0xff8a80),
    };

    pub(crate) fn of(theme: Theme) -> &'static Self {
        match theme {
            Theme::Light => &Self::LIGHT,
            Theme::Dark => &Self::DARK,
        }
    }

    /// The colour of a definition's name in text.
    pub(crate) fn definition(&self) -> Color32 {
        self.accent.lerp_to_gamma(self.ink, 0.3)
    }

    /// The colour of a route through a graph of reductions.
    pub(crate) fn route(&self, number: usize) -> Color32 {
        let colours = [
            self.accent,
            self.error,
            self.made,
            self.shared,
            self.redex,
            self.ink,
        ];
        colours[number % colours.len()]
    }

    /// The canvas with this `share` of `colour` mixed in: a fill that ink stays legible on.
    pub(crate) fn tint(&self, colour: Color32, share: f32) -> Color32 {
        self.canvas.lerp_to_gamma(colour, share)
    }
}

/// The family of headings.
pub(crate) fn bold(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name("bold".into()))
}

/// Gives `context` the fonts and both themes. They take effect from its next frame.
pub(crate) fn install(context: &egui::Context) {
    let mut fonts = egui::FontDefinitions::empty();
    for (name, bytes) in [
        ("sans", dejavu::sans::regular()),
        ("mono", dejavu::sans_mono::regular()),
        ("bold", dejavu::sans::bold()),
    ] {
        let data = Arc::new(FontData::from_static(bytes));
        fonts.font_data.insert(name.to_owned(), data);
    }
    for (family, names) in [
        (FontFamily::Proportional, ["sans", "mono"]),
        (FontFamily::Monospace, ["mono", "sans"]),
        (bold(1.0).family, ["bold", "sans"]),
    ] {
        fonts
            .families
            .insert(family, names.map(String::from).into());
    }
    context.set_fonts(fonts);
    for theme in [Theme::Light, Theme::Dark] {
        context.style_mut_of(theme, |style| {
            set_sizes(style);
            set_colours(&mut style.visuals, Palette::of(theme));
        });
    }
}

fn set_sizes(style: &mut egui::Style) {
    style.text_styles = [
        (TextStyle::Small, FontId::proportional(12.0)),
        (TextStyle::Body, FontId::proportional(14.0)),
        (TextStyle::Button, FontId::proportional(14.0)),
        (TextStyle::Monospace, FontId::monospace(14.0)),
        (TextStyle::Heading, bold(18.0)),
    ]
    .into();
    style.spacing.item_spacing = vec2(8.0, 6.0);
    style.spacing.button_padding = vec2(9.0, 4.0);
    style.spacing.interact_size.y = 26.0;
    style.spacing.slider_rail_height = 5.0;
    style.spacing.combo_height = 320.0;
    style.spacing.scroll = egui::style::ScrollStyle::thin();
    style.interaction.selectable_labels = false;
    style.interaction.tooltip_delay = 0.3;
    style.compact_menu_style = false;
}

fn set_colours(visuals: &mut egui::Visuals, palette: &Palette) {
    visuals.panel_fill = palette.panel;
    visuals.window_fill = palette.canvas;
    visuals.window_stroke = Stroke::new(1.0, palette.rule);
    visuals.extreme_bg_color = palette.canvas;
    visuals.faint_bg_color = palette.tint(palette.ink, 0.035);
    visuals.weak_text_color = Some(palette.faint);
    visuals.hyperlink_color = palette.accent;
    visuals.error_fg_color = palette.error;
    visuals.selection.bg_fill = palette.tint(palette.accent, 0.33);
    visuals.selection.stroke = Stroke::new(1.0, palette.ink);
    visuals.slider_trailing_fill = true;
    visuals.handle_shape = egui::style::HandleShape::Circle;

    let widgets = &mut visuals.widgets;
    for (widget, fill, outline) in [
        (&mut widgets.noninteractive, palette.panel, palette.rule),
        (
            &mut widgets.inactive,
            palette.panel.lerp_to_gamma(palette.faint, 0.17),
            Color32::TRANSPARENT,
        ),
        (
            &mut widgets.hovered,
            palette.tint(palette.accent, 0.2),
            palette.accent,
        ),
        (
            &mut widgets.active,
            palette.tint(palette.accent, 0.35),
            palette.accent,
        ),
        (
            &mut widgets.open,
            palette.tint(palette.accent, 0.2),
            palette.rule,
        ),
    ] {
        (widget.bg_fill, widget.weak_bg_fill) = (fill, fill);
        widget.bg_stroke = Stroke::new(1.0, outline);
        widget.fg_stroke = Stroke::new(1.3, palette.ink);
        widget.corner_radius = CornerRadius::same(5);
        widget.expansion = 0.0;
    }
}

#[cfg(test)]
mod tests {
    use egui::Rgba;

    use super::*;

    /// Normal sight, then Machado, Oliveira and Fernandes's protanopia, deuteranopia and tritanopia.
    const SIGHTS: [[[f32; 3]; 3]; 4] = [
        [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]],
        [
            [0.152, 1.053, -0.205],
            [0.115, 0.786, 0.099],
            [-0.004, -0.048, 1.052],
        ],
        [
            [0.367, 0.861, -0.228],
            [0.280, 0.673, 0.047],
            [-0.012, 0.043, 0.969],
        ],
        [
            [1.256, -0.077, -0.179],
            [-0.078, 0.931, 0.148],
            [0.005, 0.691, 0.304],
        ],
    ];

    fn seen(sight: &[[f32; 3]; 3], colour: Color32) -> [f32; 3] {
        let linear = Rgba::from(colour);
        sight.map(|row| {
            let light: f32 = (0..3).map(|channel| row[channel] * linear[channel]).sum();
            light.clamp(0.0, 1.0).powf(1.0 / 2.2)
        })
    }

    fn contrast(one: Color32, other: Color32) -> f32 {
        let luminance = |colour| {
            let linear = Rgba::from(colour);
            0.2126 * linear.r() + 0.7152 * linear.g() + 0.0722 * linear.b() + 0.05
        };
        let ratio = luminance(one) / luminance(other);
        ratio.max(1.0 / ratio)
    }

    #[test]
    fn the_marks_stay_apart_under_colour_blindness() {
        for palette in [Palette::LIGHT, Palette::DARK] {
            let marks = [palette.redex, palette.made, palette.shared];
            for sight in &SIGHTS {
                for (one, other) in [(0, 1), (0, 2), (1, 2)] {
                    let (a, b) = (seen(sight, marks[one]), seen(sight, marks[other]));
                    let distance = (0..3).map(|c| (a[c] - b[c]).powi(2)).sum::<f32>().sqrt();
                    assert!(distance > 0.3, "{one} and {other} are {distance} apart");
                }
            }
        }
    }

    #[test]
    fn text_and_marks_stand_out_from_their_ground() {
        for palette in [Palette::LIGHT, Palette::DARK] {
            assert!(contrast(palette.faint, palette.panel) > 4.5);
            for mark in [palette.accent, palette.redex, palette.made, palette.shared] {
                assert!(contrast(mark, palette.canvas) > 2.9, "{mark:?}");
                assert!(contrast(palette.ink, palette.tint(mark, 0.35)) > 4.5);
            }
        }
    }
}
