//! The Lévy-optimal engine.
