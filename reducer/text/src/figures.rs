//! Numbers as people read them.

/// `1234567` as `1,234,567`.
pub fn with_commas(number: u64) -> String {
    let digits = number.to_string();
    let mut text = String::new();
    for (position, digit) in digits.char_indices() {
        if position > 0 && (digits.len() - position).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// `1 step`, `1,000 steps`.
pub fn counted(count: u64, noun: &str) -> String {
    let plural = if count == 1 { "" } else { "s" };
    format!("{} {noun}{plural}", with_commas(count))
}

/// A number of bytes in the binary units that `--max-memory` takes, such as `512M` or `1.5G`.
pub fn with_units(bytes: usize) -> String {
    for (unit, shift) in [('G', 30), ('M', 20), ('K', 10)] {
        if bytes >> shift > 0 {
            let amount = format!("{:.1}", bytes as f64 / f64::from(1u32 << shift));
            return format!("{}{unit}", amount.trim_end_matches(".0"));
        }
    }
    format!("{bytes} bytes")
}
