//! The `lamgraph` command.

fn main() {}
