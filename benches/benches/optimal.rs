//! Benchmarks of optimal.

fn main() {}
