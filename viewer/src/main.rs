//! The `lamgraph-viewer` application.

fn main() {}
