//! The bar that steps, plays and scrubs.

use egui::{Pos2, Rect, Shape, Stroke, Ui, pos2, vec2};
use lamgraph_reducer::print::with_commas;

use crate::state::{Desk, SPEEDS};
use crate::ui::{controls, palette};
use crate::wording::commas;

#[derive(Clone, Copy)]
enum Icon {
    First,
    Back,
    Play,
    Pause,
    Forward,
    Last,
}

pub(super) fn show(ui: &mut Ui, desk: &mut Desk) {
    ui.horizontal(|ui| {
        ui.set_min_height(30.0);
        buttons(ui, desk);
        if desk.panes.len() > 1 {
            ui.separator();
            ui.spacing_mut().item_spacing.x = 2.0;
            for (solo, name) in [(Some(0), "Left"), (None, "Both"), (Some(1), "Right")] {
                ui.selectable_value(&mut desk.solo, solo, name)
                    .on_hover_text("Which side the controls move");
            }
            ui.spacing_mut().item_spacing.x = 8.0;
        }
        ui.add_space(8.0);
        controls::at_right(ui, |ui| {
            speed(ui, desk);
            let (mut step, last) = (desk.step(), desk.last_step());
            let total = commas(last);
            ui.weak(format!("of {total}"));
            let width = 22.0 + 9.0 * total.len() as f32;
            let typed = ui.add_sized([width, 26.0], controls::number(&mut step, 0..=last));
            typed
                .accessible_name("Go to step")
                .on_hover_text("Click to type a step");
            ui.weak("step");
            ui.spacing_mut().slider_width = (ui.available_width() - 12.0).max(40.0);
            let scrubber = egui::Slider::new(&mut step, 0..=last.max(1))
                .show_value(false)
                .smart_aim(false);
            let scrubber = ui
                .add_enabled(last > 0, scrubber)
                .accessible_name("Scrubber");
            // The arrow keys step already; a focused slider would take them a second time.
            scrubber.surrender_focus();
            if step != desk.step() {
                desk.go_to(step);
            }
        });
    });
}

fn buttons(ui: &mut Ui, desk: &mut Desk) {
    ui.spacing_mut().item_spacing.x = 4.0;
    let (can_go_back, can_go_on) = (desk.step() > 0, desk.can_go_on());
    if button(ui, Icon::First, "First step", "Home", can_go_back) {
        desk.go_to(0);
    }
    if button(ui, Icon::Back, "Step back", "←", can_go_back) {
        desk.step_by(-1);
    }
    let (icon, name) = if desk.is_playing() {
        (Icon::Pause, "Pause")
    } else {
        (Icon::Play, "Play")
    };
    if button(ui, icon, name, "Space", desk.last_step() > 0) {
        desk.toggle_play();
    }
    if button(ui, Icon::Forward, "Step forward", "→", can_go_on) {
        desk.step_by(1);
    }
    if button(ui, Icon::Last, "Last step", "End", can_go_on) {
        desk.go_to(usize::MAX);
    }
    ui.spacing_mut().item_spacing.x = 8.0;
}

fn speed(ui: &mut Ui, desk: &mut Desk) {
    let name = |speed: f32| {
        if speed < 1.0 {
            "½ / s".to_owned()
        } else {
            format!("{} / s", with_commas(speed as u64))
        }
    };
    let combo = egui::ComboBox::from_id_salt("speed")
        .selected_text(name(desk.speed))
        .width(72.0);
    let shown = combo.show_ui(ui, |ui| {
        for speed in SPEEDS {
            ui.selectable_value(&mut desk.speed, speed, name(speed));
        }
    });
    shown
        .response
        .accessible_name("Speed")
        .on_hover_text("Steps a second while playing (↑ ↓)");
}

fn button(ui: &mut Ui, icon: Icon, name: &str, key: &str, is_enabled: bool) -> bool {
    let palette = palette(ui);
    let is_main = matches!(icon, Icon::Play | Icon::Pause);
    let mut button = egui::Button::new("").min_size(vec2(if is_main { 46.0 } else { 34.0 }, 30.0));
    if is_main {
        button = button.fill(palette.accent);
    }
    let response = ui.add_enabled(is_enabled, button).accessible_name(name);
    let colour = if is_main {
        egui::Color32::WHITE
    } else {
        palette.ink
    };
    let colour = colour.gamma_multiply(if is_enabled { 1.0 } else { 0.3 });
    let centre = response.rect.center();
    let way = if matches!(icon, Icon::First | Icon::Back) {
        -1.0
    } else {
        1.0
    };
    let at = |x: f32, y: f32| -> Pos2 { pos2(centre.x + way * x, centre.y + way * y) };
    let bar = |x: f32, width: f32| {
        Shape::rect_filled(
            Rect::from_center_size(at(x, 0.0), vec2(width, 13.0)),
            0.5,
            colour,
        )
    };
    let arrow = |x: f32, size: f32| {
        Shape::convex_polygon(
            vec![at(x, -size), at(x + 1.6 * size, 0.0), at(x, size)],
            colour,
            Stroke::NONE,
        )
    };
    ui.painter().extend(match icon {
        Icon::First | Icon::Last => vec![arrow(-6.5, 6.5), bar(5.5, 2.0)],
        Icon::Back | Icon::Forward => vec![Shape::line(
            vec![at(-3.0, -6.0), at(3.5, 0.0), at(-3.0, 6.0)],
            Stroke::new(2.2, colour),
        )],
        Icon::Play => vec![arrow(-4.5, 7.5)],
        Icon::Pause => vec![bar(-3.5, 4.0), bar(3.5, 4.0)],
    });
    response.on_hover_text(format!("{name} ({key})")).clicked()
}
