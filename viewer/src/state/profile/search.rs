//! What the user is looking for in a profile.

#[derive(Debug, Default)]
pub(crate) struct Search {
    pub text: String,
}

impl Search {
    pub(crate) fn is_on(&self) -> bool {
        !self.text.trim().is_empty()
    }

    /// Whether `name` holds the text, in either case. Every name does while there is none.
    pub(crate) fn finds(&self, name: &str) -> bool {
        !self.is_on()
            || name
                .to_lowercase()
                .contains(&self.text.trim().to_lowercase())
    }
}
