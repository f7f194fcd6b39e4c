//! Seeded random programs that iterate higher-order functions. Small random terms never share a
//! function between its own calls; these do little else.

use crate::generate::Generator;

const FUNCTIONS: [&str; 14] = [
    "ps", "ss", "suc", "not", "node", "true", "false", "I", "mul", "ppred", "fs", "f", "g", "loop",
];
const COUNTS: [&str; 8] = ["2", "3", "c2", "c3", "(2 2)", "(mul 2 3)", "(suc 2)", "c10"];

/// Defines the one name above that the numeral workloads do not.
pub const DEFINITIONS: &str = r"loop = \n. n (\p. g (loop p)) a;";

pub fn program(generator: &mut Generator, size: usize, depth: usize) -> String {
    if size <= 1 {
        return match generator.below(8) {
            0..=4 if depth > 0 => format!("x{}", generator.below(depth)),
            5 => COUNTS[generator.below(COUNTS.len())].to_owned(),
            _ => FUNCTIONS[generator.below(FUNCTIONS.len())].to_owned(),
        };
    }
    let split = 1 + generator.below(size - 1);
    let shape = generator.below(10);
    let count = COUNTS[generator.below(COUNTS.len())];
    let mut part = |size, binders| program(generator, size, depth + binders);
    match shape {
        0..=1 => format!(r"(\x{depth}. {})", part(size - 1, 1)),
        2 => format!(
            r"((\x{depth}. {}) {})",
            part(split, 1),
            part(size - split, 0)
        ),
        3..=4 => format!(
            r"({count} (\x{depth}. {}) {})",
            part(size - 1, 1),
            part(1, 0)
        ),
        5 => format!("({count} {})", part(size - 1, 0)),
        6..=7 => format!(
            "({} {} {})",
            part(1, 0),
            part(split, 0),
            part(size - split, 0)
        ),
        _ => format!("({} {})", part(split, 0), part(size - split, 0)),
    }
}
