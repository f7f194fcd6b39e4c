//! Reduction strategies: one step at a time, as the papers define it.
