//! Where the time of a check goes.
