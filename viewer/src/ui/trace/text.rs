//! The term as text, on a grid of characters, with the marks of the picture.

use std::ops::Range;
use std::sync::Arc;

use egui::accesskit::Role;
use egui::{Color32, FontId, Painter, Pos2, Rect, RichText, Sense, Stroke, StrokeKind, Ui, vec2};
use lamgraph_reducer::Graph;

use crate::diagram::Identity;
use crate::scene::{ARGUMENT, AVAILABLE};
use crate::state::{TermView, Transition};
use crate::term::{Listing, Offer, Row, Span, Tone, wrap};
use crate::theme::{ADVANCE, Palette};
use crate::ui::{canvas, controls, palette, tooltip};

fn cell(size: f32) -> egui::Vec2 {
    vec2(size * ADVANCE, (size * 1.55).round())
}

/// About the height that the heading and a text take in this `width`.
pub(super) fn height(listing: &Listing, width: f32, size: f32) -> f32 {
    let start = &listing.characters[..listing.characters.len().min(2_000)];
    let rows = wrap(start, ((width - 24.0) / cell(size).x) as usize).len();
    58.0 + rows.max(2) as f32 * cell(size).y
}

pub(super) fn heading(ui: &mut Ui, graph: &mut Graph, view: &mut TermView) {
    ui.horizontal(|ui| {
        controls::heading(ui, "Term");
        if !view.is_whole {
            ui.label(RichText::new("in part").small().weak())
                .on_hover_text(
                    "The text is folded where the picture is. Double-click a … to unfold it.",
                );
        }
        controls::at_right(ui, |ui| {
            if controls::quiet_button(ui, "Copy")
                .on_hover_text("Copy this text")
                .clicked()
            {
                ui.ctx().copy_text(view.listing.text());
            }
            let button = egui::Button::selectable(view.listing.uses_let, "let");
            let response = ui
                .add_enabled(view.can_drop_let, button)
                .on_hover_text("Write each shared subterm once, with let");
            if response
                .on_disabled_hover_text("The term is too large to write without let")
                .clicked()
            {
                view.choices.wants_let = Some(!view.listing.uses_let);
                view.redraw(graph, Transition::CUT);
            }
        });
    });
}

/// The text, in the rest of `ui`. Returns the way to a redex that was clicked.
pub(super) fn show(
    ui: &mut Ui,
    graph: &mut Graph,
    view: &mut TermView,
    size: f32,
) -> Option<Vec<usize>> {
    controls::well(ui, |ui| {
        let scroll = egui::ScrollArea::vertical()
            .auto_shrink(false)
            .min_scrolled_height(20.0);
        scroll
            .show_viewport(ui, |ui, viewport| body(ui, graph, view, viewport, size))
            .inner
    })
}

/// The rows of a listing, and what the view last scrolled to.
#[derive(Clone, Default)]
struct Wrapped {
    of: (u64, usize),
    rows: Arc<Vec<Row>>,
    selected: Option<Identity>,
}

struct Grid<'a> {
    origin: Pos2,
    cell: egui::Vec2,
    rows: &'a [Row],
    visible: Range<usize>,
}

impl Grid<'_> {
    fn area(&self, index: usize, characters: &Range<usize>) -> Option<Rect> {
        let row = &self.rows[index];
        let (start, end) = (
            characters.start.max(row.range.start),
            characters.end.min(row.range.end),
        );
        (start < end).then(|| {
            let corner =
                vec2((row.indent + start - row.range.start) as f32, index as f32) * self.cell;
            Rect::from_min_size(
                self.origin + corner,
                vec2((end - start) as f32, 1.0) * self.cell,
            )
        })
    }

    fn areas(&self, span: &Span) -> impl Iterator<Item = Rect> {
        self.visible
            .clone()
            .filter_map(|index| self.area(index, &span.range))
    }

    fn character_at(&self, point: Pos2) -> Option<usize> {
        let cell = (point - self.origin) / self.cell;
        let row = self.rows.get(cell.y as usize)?;
        let character = row.range.start + (cell.x as usize).checked_sub(row.indent)?;
        row.range.contains(&character).then_some(character)
    }
}

fn body(
    ui: &mut Ui,
    graph: &mut Graph,
    view: &mut TermView,
    viewport: Rect,
    size: f32,
) -> Option<Vec<usize>> {
    let cell = cell(size);
    let key = (
        view.revision,
        ((ui.available_width() - 6.0) / cell.x) as usize,
    );
    let id = ui.scope_id().with("rows");
    let mut wrapped: Wrapped = ui.data(|data| data.get_temp(id)).unwrap_or_default();
    let is_new = wrapped.of != key;
    if is_new {
        (wrapped.of, wrapped.rows) = (key, Arc::new(wrap(&view.listing.characters, key.1)));
    }
    let rows = wrapped.rows.clone();
    let (area, response) = ui.allocate_exact_size(
        vec2(ui.available_width(), rows.len() as f32 * cell.y),
        Sense::CLICK,
    );
    controls::announce(&response, Role::Code, || view.listing.text());
    let row_at = |y: f32| ((y / cell.y).max(0.0) as usize).min(rows.len());
    let visible = row_at(viewport.top())..row_at(viewport.bottom() + cell.y);
    let grid = Grid {
        origin: area.min + vec2(2.0, 0.0),
        cell,
        rows: &rows,
        visible,
    };

    let target_at = |point| {
        let character = grid.character_at(point)?;
        let span = view
            .listing
            .offer_at(character)
            .or(view.listing.span_at(character))?;
        Some((Identity::Spot(span.spot), span.offer))
    };
    let (pointed, offered) = response.hover_pos().and_then(target_at).unzip();
    let (clicked, offer) = response.interact_pointer_pos().and_then(target_at).unzip();
    let is_single = response.clicked() && !response.double_clicked() && !response.triple_clicked();
    let offer = offer.flatten().filter(|_| is_single);
    if is_single {
        view.stage.has_acted = offer.is_some();
    }
    if offered.flatten().is_some() {
        ui.ctx().set_cursor_icon(egui::CursorIcon::PointingHand);
    }
    if std::mem::replace(&mut view.stage.hovered_in_text, pointed) != pointed || response.clicked()
    {
        ui.ctx().request_repaint();
    }
    if response.clicked() {
        view.stage.selected = None;
        if let Some(identity) = clicked.filter(|_| !view.stage.has_acted) {
            view.stage.reveal(identity);
        }
        wrapped.selected = view.stage.selected;
    }
    let selected = view.stage.selected;
    let is_wanted = |span: &&Span| match selected {
        Some(identity) => Identity::Spot(span.spot) == identity,
        None => span.is_redex,
    };
    let has_new_selection =
        std::mem::replace(&mut wrapped.selected, selected) != selected && selected.is_some();
    if is_new || has_new_selection {
        let start = view
            .listing
            .spans
            .iter()
            .find(is_wanted)
            .map_or(0, |span| span.range.start);
        let top = area.min
            + vec2(
                0.0,
                rows.partition_point(|row| row.range.end < start) as f32 * cell.y,
            );
        let lines = Rect::from_min_size(top, vec2(1.0, cell.y))
            .expand2(vec2(0.0, 0.25 * viewport.height()))
            .intersect(area);
        ui.scroll_to_rect_animation(lines, None, egui::style::ScrollAnimation::none());
    }
    ui.data_mut(|data| data.insert_temp(id, wrapped));

    paint_marks(
        ui.painter(),
        &grid,
        view,
        &view.stage.picture.diagram.palette(palette(ui)),
    );
    paint_characters(ui.painter(), &grid, &view.listing, size, palette(ui));
    if let Some(vertex) =
        pointed.and_then(|identity| view.stage.picture.vertices_of(identity).next())
    {
        tooltip::at_pointer(
            &response,
            view.describe(graph, vertex),
            offered.flatten().map(canvas::hint),
        );
    }
    let is_double = response.double_clicked() && !view.stage.has_acted;
    if let Some(identity) = clicked.filter(|_| is_double || response.secondary_clicked()) {
        view.toggle_fold(graph, identity);
    }
    view.take(graph, offer?, false)
}

/// Redexes are filled and results underlined, so that both show where they overlap.
fn paint_marks(painter: &Painter, grid: &Grid<'_>, view: &TermView, palette: &Palette) {
    let spans = &view.listing.spans;
    let is = |identity: Option<Identity>| {
        move |span: &&Span| identity == Some(Identity::Spot(span.spot))
    };
    let inner = |area: Rect| area.expand2(vec2(1.0, -1.5));
    for area in spans
        .iter()
        .filter(is(view.stage.selected))
        .flat_map(|span| grid.areas(span))
    {
        painter.rect_filled(inner(area), 3.0, palette.tint(palette.faint, 0.22));
    }
    // A redex inside others is a shade deeper.
    let mut enclosing: Vec<usize> = Vec::new();
    for span in spans.iter().filter(|span| span.is_redex) {
        enclosing.truncate(enclosing.partition_point(|&end| end > span.range.start));
        let shade = palette.tint(palette.redex, 0.24 + 0.1 * enclosing.len().min(2) as f32);
        enclosing.push(span.range.end);
        for area in grid.areas(span) {
            painter.rect_filled(inner(area), 3.0, shade);
        }
    }
    for area in spans
        .iter()
        .filter(|span| span.is_argument)
        .flat_map(|span| grid.areas(span))
    {
        painter.rect_filled(
            inner(area),
            3.0,
            palette.tint(palette.accent, ARGUMENT + 0.06),
        );
    }
    // Around the characters that a click contracts a redex by, as the ring is in the picture.
    let stroke = Stroke::new(1.0, palette.tint(palette.redex, AVAILABLE));
    let choice_at = |at: usize| {
        let span = view
            .listing
            .offer_at(at)
            .filter(|it| !it.is_redex && !" ()".contains(view.listing.characters[at]));
        span?.offer.filter(|it| matches!(it, Offer::Contract(..)))
    };
    for row in grid.visible.clone() {
        let choices: Vec<_> = grid.rows[row]
            .range
            .clone()
            .map(|at| (at, choice_at(at)))
            .collect();
        let words = choices
            .chunk_by(|one, other| one.1 == other.1)
            .filter(|word| word[0].1.is_some());
        for area in words.filter_map(|word| grid.area(row, &(word[0].0..word[0].0 + word.len()))) {
            painter.rect_stroke(
                area.expand2(vec2(1.5, -2.5)),
                4.0,
                stroke,
                StrokeKind::Middle,
            );
        }
    }
    for area in spans
        .iter()
        .filter(|span| span.is_result)
        .flat_map(|span| grid.areas(span))
    {
        painter.hline(
            area.x_range(),
            area.bottom() - 1.5,
            Stroke::new(2.0, palette.made),
        );
    }
    for (identity, width) in [(view.stage.selected, 1.6), (view.stage.pointed_at(), 1.0)] {
        for area in spans
            .iter()
            .filter(is(identity))
            .flat_map(|span| grid.areas(span))
        {
            painter.rect_stroke(
                inner(area),
                3.0,
                Stroke::new(width, palette.accent),
                StrokeKind::Middle,
            );
        }
    }
}

/// One character at a time, so that one from another font cannot push the rest off the grid.
fn paint_characters(
    painter: &Painter,
    grid: &Grid<'_>,
    listing: &Listing,
    size: f32,
    palette: &Palette,
) {
    let mut shapes = Vec::new();
    let mut galleys = rustc_hash::FxHashMap::default();
    for index in grid.visible.clone() {
        for at in grid.rows[index]
            .range
            .clone()
            .filter(|&at| listing.characters[at] != ' ')
        {
            let colour = match listing.tones[at] {
                Tone::Plain => palette.ink,
                Tone::Bracket => palette.faint,
                Tone::Definition => palette.definition(),
                Tone::Shared => palette.shared,
            };
            let galley = galleys
                .entry(listing.characters[at])
                .or_insert_with_key(|character| {
                    painter.layout_no_wrap(
                        character.to_string(),
                        FontId::monospace(size),
                        Color32::PLACEHOLDER,
                    )
                });
            let corner = grid
                .area(index, &(at..at + 1))
                .map(|cell| cell.center() - galley.size() / 2.0);
            shapes.extend(corner.map(|corner| egui::Shape::galley(corner, galley.clone(), colour)));
        }
    }
    painter.extend(shapes);
}
