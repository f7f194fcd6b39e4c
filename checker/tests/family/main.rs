//! System S, T^vec and Trellys, through the checker's public face.

/// A module for each rule, with a test that it accepts and one that it refuses for a given reason.
macro_rules! rules {
    ($setting:expr; $($rule:ident: $good:expr, $bad:expr => $reason:expr;)*) => {$(
        mod $rule {
            use super::*;

            #[test]
            fn accepts() {
                $setting.accepts($good);
            }

            #[test]
            fn refuses() {
                $setting.refuses($bad, $reason);
            }
        }
    )*};
}

/// A test for each attempt to prove what is false, with the reason that it must fail for.
macro_rules! attempts {
    ($setting:expr; $($attempt:ident: $bad:expr => $reason:expr;)*) => {$(
        #[test]
        fn $attempt() {
            $setting.refuses($bad, $reason);
        }
    )*};
}

mod advice;
mod examples;
mod files;
mod inference;
mod patterns;
mod recursive_types;
mod samples;
mod scale;
mod setting;
mod system_s;
mod theorems;
mod trellys;
mod tvec;
mod unfinished;
