//! Saving traces and exporting pictures, off the window's thread.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use super::{Notice, Page, Session};
use crate::export::{self, Format, Moment, Panel, Reel};
use crate::state::{Column, Content, Job, Pane};
use crate::term::Listing;
use crate::theme::Palette;
use crate::wording::{commas, file_name};

/// The most steps in one export.
pub(crate) const MAX_EXPORTED: usize = 1_000;
/// An animation of more steps than this cuts from each to the next.
const MAX_ANIMATED: usize = 60;

impl Session {
    pub(crate) fn save(&mut self, pane: usize, path: PathBuf) {
        let Some(pane) = self.desk.panes.get(pane) else {
            return;
        };
        let recording = pane.recording.clone();
        let title = format!("Saving {}", file_name(&path));
        let job = Job::spawn(title, move |_| match recording.save(&path) {
            Ok(()) => Ok(path),
            Err(error) => Err(error.to_string()),
        });
        self.writing.push(job);
    }

    /// The page as it stands.
    fn moment(&self) -> Moment {
        let of_column = |column: &Column| {
            Some(Panel {
                caption: column.caption()?,
                runs: runs(&column.view.listing),
                picture: column.view.stage.picture.clone(),
                ..Panel::default()
            })
        };
        match self.page {
            Page::Start | Page::Profile => Vec::new(),
            Page::Numerals => self.numerals.shown().filter_map(of_column).collect(),
            Page::Trace => self.desk.panes.iter().map(panel).collect(),
        }
    }

    /// Writes the pictures on the page, or in a format that takes them, these `steps` or else all.
    pub(crate) fn export(
        &mut self,
        path: PathBuf,
        steps: Option<RangeInclusive<usize>>,
        palette: &Palette,
    ) {
        let (shown, palette) = (self.moment(), *palette);
        let format = Format::of(&path);
        let has_steps = self.page == Page::Trace && format.as_ref().is_ok_and(|it| it.has_steps());
        let panes = self.desk.panes.iter().filter(|_| has_steps);
        let understudies: Vec<_> = panes.map(Pane::understudy).collect();
        let title = format!("Exporting {}", file_name(&path));
        self.writing.push(Job::spawn(title, move |monitor| {
            let format = format?;
            if shown.is_empty() {
                return Err("there is no picture to export: give a term to reduce".to_owned());
            }
            let moments = match has_steps {
                true => moments(understudies.into_iter().map(|make| make()).collect(), steps)?,
                false => vec![shown.clone()],
            };
            let reel = Reel {
                shown,
                moments,
                palette,
            };
            export::write(&reel, format, &path, monitor).map(|()| path)
        }));
    }

    pub(super) fn collect_writing(&mut self, should_wait: bool) {
        self.writing.retain(|job| {
            let Some(result) = job.answer(should_wait) else {
                return true;
            };
            self.notice = Some(result.map_or_else(Notice::Error, |path| {
                Notice::Done(format!("Wrote {}", path.display()))
            }));
            false
        });
    }
}

/// Steps `panes` through `steps` together, as the controls would.
fn moments(
    mut panes: Vec<Pane>,
    steps: Option<RangeInclusive<usize>>,
) -> Result<Vec<Moment>, String> {
    let last = panes.iter().map(Pane::last_step).max().unwrap_or(0);
    let (first, end) = steps.map_or((0, last), |it| (*it.start(), last.min(*it.end())));
    if first > last {
        return Err(format!(
            "there is no step {}: the last is {}",
            commas(first),
            commas(last)
        ));
    } else if end - first > MAX_EXPORTED {
        let (count, most) = (commas(end - first), commas(MAX_EXPORTED));
        let example = format!("--steps {first}..{}", first + 50);
        return Err(format!(
            "{count} steps are too many to export: take at most {most}, as with {example}"
        ));
    }
    let seconds = f32::from(end - first <= MAX_ANIMATED);
    panes.iter_mut().for_each(|pane| pane.go_to(first, 0.0));
    let mut moments = Vec::new();
    loop {
        moments.push(panes.iter().map(panel).collect());
        let mut has_moved = false;
        for pane in &mut panes {
            let next = pane.step_after(1).min(end);
            has_moved |= next > pane.step();
            pane.stage_mut().advance(f32::INFINITY);
            pane.go_to(next, seconds);
        }
        if !has_moved {
            return Ok(moments);
        }
    }
}

fn panel(pane: &Pane) -> Panel {
    let [_, next] = pane.around();
    Panel {
        step: pane.step(),
        caption: pane.caption(),
        runs: match &pane.content {
            Content::Terms(replay) => runs(&replay.view.listing),
            Content::Net(replay) => vec![(replay.term().unwrap_or("…").to_owned(), false)],
        },
        next: next.unwrap_or_else(|| pane.ending().0),
        picture: pane.stage().picture.clone(),
        motion: pane.stage().motion().map(|(motion, _)| motion.clone()),
    }
}

/// The text in stretches, each of which is in a redex or is not.
fn runs(listing: &Listing) -> Vec<(String, bool)> {
    let mut marked: Vec<_> = listing.characters.iter().map(|&it| (it, false)).collect();
    for span in listing.spans.iter().filter(|span| span.is_redex) {
        marked[span.range.clone()]
            .iter_mut()
            .for_each(|it| it.1 = true);
    }
    let runs = marked.chunk_by(|one, other| one.1 == other.1);
    runs.map(|run| (run.iter().map(|it| it.0).collect(), run[0].1))
        .collect()
}
