//! Benchmarks of traces.

fn main() {}
