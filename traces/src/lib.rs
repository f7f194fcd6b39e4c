//! Reduction traces and conversion profiles, saved as RON.
