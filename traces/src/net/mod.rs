//! Traces of the optimal engine.
