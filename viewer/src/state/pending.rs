//! A value that depends on a number, and the job that is bringing it up to date.

use lamgraph_reducer::Monitor;

use super::Job;

#[derive(Debug)]
pub(crate) struct Pending<T> {
    /// The latest answer, and the number that it is for.
    pub latest: Option<(usize, Result<T, String>)>,
    job: Option<(usize, Job<T>)>,
}

impl<T: Send + 'static> Pending<T> {
    pub(super) const NONE: Self = Self {
        latest: None,
        job: None,
    };

    pub(crate) fn value(&self) -> Option<&T> {
        self.latest.as_ref()?.1.as_ref().ok()
    }

    pub(crate) fn value_mut(&mut self) -> Option<&mut T> {
        self.latest.as_mut()?.1.as_mut().ok()
    }

    pub(super) fn is_running(&self) -> bool {
        self.job.is_some()
    }

    /// Starts `work` unless its answer is known or on the way. Returns whether an answer came in.
    pub(super) fn follow(
        &mut self,
        number: usize,
        should_wait: bool,
        work: impl FnOnce(&Monitor) -> Result<T, String> + Send + 'static,
    ) -> bool {
        let mut has_news = self.take_answer(false);
        self.job.take_if(|job| job.0 != number);
        if self.job.is_none() && self.latest.as_ref().is_none_or(|latest| latest.0 != number) {
            self.job = Some((number, Job::spawn("Measuring", work)));
        }
        has_news |= self.take_answer(should_wait);
        has_news
    }

    fn take_answer(&mut self, should_wait: bool) -> bool {
        let answer = self
            .job
            .as_ref()
            .and_then(|(number, job)| Some((*number, job.answer(should_wait)?)));
        let has_answer = answer.is_some();
        if has_answer {
            (self.latest, self.job) = (answer, None);
        }
        has_answer
    }
}
