//! A program of megabytes, shaped like a compiler's output: many small functions that all differ.

const REGISTERS: [&str; 8] = ["a", "b", "c", "d", "e", "f", "g", "h"];
const BLOCKS: usize = 16_000;
const BLOCKS_IN_A_ROUTINE: usize = 100;
const PASSES: usize = 100;

/// Each block flips one Boolean register if a formula over the others holds, and passes all of them
/// on. The program runs through every block [`PASSES`] times, and gives the registers.
pub fn program() -> String {
    let mut random = Random(1);
    let all = REGISTERS.join(" ");
    let mut text = String::from(
        r"true = \x y. x;
false = \x y. y;
not = \p. p false true;
and = \p q. p q false;
or = \p q. p true q;
xor = \p q. p (not q) q;
",
    );
    for block in 0..BLOCKS {
        let target = REGISTERS[random.below(REGISTERS.len())];
        let formula = random.formula(2, target);
        let [set, clear] = ["true", "false"].map(|value| all.replace(target, value));
        text += &format!(
            "block{block} = \\next {all}. xor {target} {formula} (next {set}) (next {clear});\n"
        );
    }
    let routines = BLOCKS / BLOCKS_IN_A_ROUTINE;
    for routine in 0..routines {
        let first = routine * BLOCKS_IN_A_ROUTINE;
        let body = composition("block", first..first + BLOCKS_IN_A_ROUTINE);
        text += &format!("routine{routine} = {body};\n");
    }
    let (pass, start) = (composition("routine", 0..routines), "true false ".repeat(4));
    text + &format!("pass = {pass};\nmain = \\result. {PASSES} pass result {start};\n")
}

fn composition(name: &str, numbers: std::ops::Range<usize>) -> String {
    let closing = ")".repeat(numbers.len());
    let calls = String::from_iter(numbers.map(|number| format!("{name}{number} (")));
    format!("\\next. {calls}next{closing}")
}

/// Knuth's linear congruential generator, so that the program is the same everywhere.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1);
        (self.0 >> 33) as usize % bound
    }

    fn formula(&mut self, depth: u32, without: &str) -> String {
        if depth == 0 {
            let others: Vec<_> = REGISTERS.iter().filter(|&&it| it != without).collect();
            return others[self.below(others.len())].to_string();
        }
        let operator = ["and", "or", "xor"][self.below(3)];
        let [left, right] = [(); 2].map(|()| self.formula(depth - 1, without));
        format!("({operator} {left} {right})")
    }
}
