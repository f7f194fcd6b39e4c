//! Options that several commands take.

use std::path::Path;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use lamgraph_checker::load::Reading;
use lamgraph_reducer::lam::Syntax;
use lamgraph_reducer::numeral::Encoding;
use lamgraph_reducer::strategy::Strategy;
use lamgraph_reducer::{Budget, Eta, Limits};

use crate::progress;

#[derive(clap::Args, Clone, Copy)]
#[command(next_help_heading = "Limits")]
pub struct LimitOptions {
    /// Stop after this many β steps
    #[arg(long, value_name = "N", default_value_t = Limits::default().fuel, value_parser = parse_count)]
    fuel: u64,
    /// Stop at this much memory, such as 512M or 4G
    #[arg(long, value_name = "SIZE", default_value = "2G", value_parser = parse_size)]
    max_memory: usize,
    /// Stop after this long
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = parse_seconds)]
    timeout: Duration,
}

impl LimitOptions {
    pub fn limits(self) -> Limits {
        Limits::default()
            .with_fuel(self.fuel)
            .with_memory(self.max_memory)
            .with_timeout(self.timeout)
    }

    /// A budget whose clock starts now, and which Ctrl-C cancels.
    pub fn budget(self) -> Budget {
        Budget::new(self.limits()).watched_by(progress::monitor())
    }
}

#[derive(clap::Args, Clone, Copy)]
pub struct SyntaxOptions {
    /// The encoding of numeral literals such as 42 [default: church]
    #[arg(long, value_name = "ENCODING", value_parser = encodings())]
    pub numerals: Option<Encoding>,
    /// Read each letter as a variable, so that \xy.yx is \x y. y x
    #[arg(long)]
    letters: bool,
    /// Define I, K, S, Y, booleans, pairs and arithmetic, as `import prelude` does
    #[arg(long)]
    prelude: bool,
    /// Give no warning for a name that is not defined
    #[arg(long)]
    allow_free: bool,
    /// How FILE is written; or the terms, if FILE is missing or its name says what it holds.
    /// debruijn counts from 0, and debruijn1 from 1 [default: by the extension, else lam]
    #[arg(long, value_name = "SYNTAX", value_parser = syntaxes())]
    from: Option<Syntax>,
}

impl SyntaxOptions {
    pub fn reading(self, file: Option<&Path>, has_terms: bool) -> Reading {
        let mut reading = Reading::default();
        (reading.numerals, reading.reads_letters) = (self.numerals, self.letters);
        (reading.has_prelude, reading.allows_free) = (self.prelude, self.allow_free);
        if let Some(syntax) = self.from {
            reading.choose_syntax(syntax, file, has_terms);
        }
        reading
    }
}

fn syntaxes() -> impl TypedValueParser<Value = Syntax> {
    let keywords = Syntax::ALL.iter().map(|syntax| syntax.keyword());
    PossibleValuesParser::new(keywords).try_map(|keyword| keyword.parse::<Syntax>())
}

fn encodings() -> impl TypedValueParser<Value = Encoding> {
    let keywords = Encoding::ALL.iter().map(|encoding| encoding.keyword());
    PossibleValuesParser::new(keywords).try_map(|keyword| keyword.parse::<Encoding>())
}

pub fn strategies() -> impl TypedValueParser<Value = Strategy> {
    let describe = |strategy: &Strategy| {
        clap::builder::PossibleValue::new(strategy.name()).help(strategy.summary())
    };
    PossibleValuesParser::new(Strategy::ALL.iter().map(describe))
        .try_map(|name| name.parse::<Strategy>())
}

pub fn eta(is_on: bool) -> Eta {
    if is_on { Eta::On } else { Eta::Off }
}

/// A whole number, perhaps written `1_000_000`, `1,000,000` or `1e6`.
pub fn parse_count(text: &str) -> Result<u64, String> {
    let digits = text.replace(['_', ','], "");
    let from_float = || {
        let number: f64 = digits.parse().ok()?;
        (number >= 0.0 && number.fract() == 0.0).then_some(number as u64)
    };
    (digits.parse().ok().or_else(from_float))
        .ok_or_else(|| "expected a whole number, such as 5000 or 1e9".to_owned())
}

fn parse_size(text: &str) -> Result<usize, String> {
    let upper = text.to_ascii_uppercase();
    let bare = upper.trim_end_matches('B').trim_end_matches('I');
    let unit = bare.chars().last().and_then(|last| "KMGT".find(last));
    let number = &bare[..bare.len() - usize::from(unit.is_some())];
    let scale = unit.map_or(1.0, |unit| 1024f64.powi(unit as i32 + 1));
    match number.trim().parse::<f64>() {
        Ok(number) if number * scale >= 1.0 => Ok((number * scale) as usize),
        _ => Err("expected a size, such as 512M or 4G".to_owned()),
    }
}

fn parse_seconds(text: &str) -> Result<Duration, String> {
    match text.trim_end_matches('s').parse::<f64>() {
        Ok(seconds) if seconds > 0.0 => {
            Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        }
        _ => Err("expected a number of seconds above 0, such as 0.5 or 600".to_owned()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_defaults_are_the_librarys() {
        assert_eq!(parse_size("2G"), Ok(Limits::default().memory));
        assert_eq!(parse_seconds("60"), Ok(Limits::default().timeout));
    }

    #[test]
    fn amounts_are_read_as_people_write_them() {
        assert_eq!(parse_size("512mb"), Ok(512 << 20));
        assert_eq!(parse_size("1.5GiB"), Ok(3 << 29));
        assert_eq!(parse_count("1e6"), Ok(1_000_000));
        assert_eq!(parse_count("1_000"), Ok(1000));
        for bad in ["", "-1", "M", "nan", "1é"] {
            assert!(
                parse_size(bad).is_err()
                    && parse_count(bad).is_err()
                    && parse_seconds(bad).is_err()
            );
        }
    }
}
