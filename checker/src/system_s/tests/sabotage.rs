//! Corrupts derivations and source at random. Whatever the kernel still accepts must be true.

use std::rc::Rc;

use super::meaning::Oracle;
use super::{erase, premises};
use crate::family::trials::{self, Dice, Plan, Saboteur, scaled};
use crate::family::{Globals, Mode, Name};
use crate::system_s::elaboration::Elaborated;
use crate::system_s::kernel::{Classified, Derivation, Kernel, Rule, Sort, Step};
use crate::system_s::{Global, SystemS};

/// Stands between the elaborator and the kernel.
pub(crate) fn intercept(
    saboteur: &mut Option<Saboteur>,
    kernel: &mut Kernel<'_>,
    globals: &Globals<'_, Global>,
    names: &[&Name],
    elaborated: Elaborated,
) -> Elaborated {
    let (Some(saboteur), Elaborated::Closure(members)) = (saboteur, &elaborated) else {
        return elaborated;
    };
    let count = match saboteur.plan {
        Plan::Copies(count) => count,
        Plan::Replace if &*names[0].text != "victim" => return elaborated,
        Plan::Replace => {
            return Elaborated::Closure(vec![[members[0][0].clone(), Rule::Star.into()]]);
        }
    };
    let span = names[0].span;
    kernel.admit(members).unwrap();
    for [classifier, body] in members.iter().cloned() {
        let genuine = Derivation::new(Rule::Ascribe { body, classifier });
        let parts = parts_of(&genuine);
        for copy in 0..=count {
            let (mut derivation, dice) = (genuine.clone(), &mut saboteur.dice);
            for _ in 0..copy.min(1 + dice.below(2)) {
                let position = dice.below(parts_of(&derivation).len());
                corrupt_at(&mut derivation, &mut { position }, dice, &parts);
            }
            if dice.below(4) > 0 {
                erase(kernel, &mut derivation);
            }
            kernel.session.begin_definition("copy", span);
            let Ok(claim) = kernel.define("copy", span, Sort::Term, &derivation) else {
                saboteur.refused += 1;
                continue;
            };
            saboteur.accepted += 1;
            let is_true = Oracle {
                kernel,
                globals,
                dice,
                span,
            }
            .holds(claim);
            assert!(is_true, "a copy of {} is false: {derivation:#?}", names[0]);
        }
    }
    Elaborated::Closure(Vec::new())
}

fn parts_of(derivation: &Derivation) -> Vec<Derivation> {
    let mut rule = Rule::clone(derivation);
    let below = premises(&mut rule).into_iter().flat_map(|it| parts_of(it));
    [derivation.clone()].into_iter().chain(below).collect()
}

/// Corrupts the part at `position` in the order of [`parts_of`]. Gives whether it is in here.
fn corrupt_at(
    derivation: &mut Derivation,
    position: &mut usize,
    dice: &mut Dice,
    parts: &[Derivation],
) -> bool {
    if *position == 0 {
        corrupt(derivation, dice, parts);
        return true;
    }
    *position -= 1;
    let mut below = premises(Rc::make_mut(derivation)).into_iter();
    below.any(|it| corrupt_at(it, position, dice, parts))
}

fn corrupt(derivation: &mut Derivation, dice: &mut Dice, parts: &[Derivation]) {
    let flip = |mode: &mut Mode| {
        *mode = if *mode == Mode::Explicit {
            Mode::Implicit
        } else {
            Mode::Explicit
        }
    };
    let names: Vec<_> = parts
        .iter()
        .filter(|it| matches!(***it, Rule::Name(_)))
        .collect();
    let has_premises = !premises(Rc::make_mut(derivation)).is_empty();
    match (Rc::make_mut(derivation), dice.below(4)) {
        (Rule::Name(_), 0..3) => *derivation = dice.pick(&names).clone(),
        (Rule::Numeral { count, .. }, 0..3) => *count = dice.below(*count + 2),
        (Rule::Product { mode, .. } | Rule::Lambda { mode, .. }, 0) => flip(mode),
        (Rule::Product { variable, .. } | Rule::Lambda { variable, .. }, 1) => {
            if let Rule::Name(other) = **dice.pick(&names) {
                *variable = other;
            }
        }
        (Rule::Eliminate(_, steps), choice @ 0..2) if !steps.is_empty() => {
            let at = dice.below(steps.len());
            match &mut steps[at] {
                Step::Argument(mode, _) if choice == 0 => flip(mode),
                _ => drop(steps.remove(at)),
            }
        }
        (rule, 2) if has_premises => {
            let below: Vec<_> = premises(rule).into_iter().map(|it| it.clone()).collect();
            *derivation = dice.pick(&below);
        }
        _ => *derivation = dice.pick(parts),
    }
}

fn sabotaged(plan: Plan, seed: u64) -> SystemS {
    SystemS {
        saboteur: Some(Saboteur::new(plan, seed)),
        ..SystemS::default()
    }
}

#[test]
fn what_the_kernel_accepts_of_corrupt_derivations_is_true() {
    for (seed, file) in (0..).zip(["parigot", "vector", "contradiction"]) {
        let (path, text) = trials::example(&format!("system-s/{file}.self"));
        let mut language = sabotaged(Plan::Copies(scaled(150)), seed);
        assert_eq!(trials::check(&mut language, &path, &text), []);
        let Saboteur {
            accepted, refused, ..
        } = language.saboteur.unwrap();
        assert!(accepted > 50 && refused > 500, "{accepted} and {refused}");
    }
}

/// In the examples, no erased variable has a type that would let it stand for another.
#[test]
fn no_corruption_brings_an_erased_variable_to_run_time() {
    let text = "
        closure {
          Nat : ⋆ := ιx. ∀C : Nat → ⋆. (∀n:Nat. C n → C (S n)) → C 0 → C x;
          S : Nat → Nat := λn s z. s (n s z);
          0 : Nat := λs z. z;
        }
        second : ∀m:Nat. Nat → Nat := λ[m] n. n;
        next : ∀m:Nat. Nat → Nat := λ[m] n. S (second [m] (second [m] n));";
    let mut language = sabotaged(Plan::Copies(scaled(300)), 0);
    assert_eq!(trials::check(&mut language, "test".as_ref(), text), []);
    assert!(language.saboteur.unwrap().accepted > 20);
}

#[test]
fn what_checks_with_wrong_tokens_is_true() {
    for (file, from) in [
        ("church", "Ind :"),
        ("parigot", "Ind :"),
        ("vector", "closure"),
    ] {
        trials::check_with_wrong_tokens(&format!("system-s/{file}.self"), from, 30, |check| {
            check(&mut sabotaged(Plan::Copies(0), 0));
        });
    }
}

#[test]
fn the_oracle_refutes_falsehoods() {
    let (path, text) = trials::example("system-s/church.self");
    let lies = "A := ∀X:⋆. X; B := Eq Nat 0 1; C := Πn:Nat. Eq Nat (add n n) n; D := ⊥; E := (Nat → Nat) → Nat;";
    let mut language = Lies(SystemS::default(), 0);
    assert_eq!(
        trials::check(&mut language, &path, &format!("{text} {lies}")),
        []
    );
    assert_eq!(language.1, 5);
}

/// System S, counting the types with no stated kind that the oracle will not give to the identity.
#[derive(Default)]
struct Lies(SystemS, usize);

impl crate::family::Language for Lies {
    type Global = Global;

    const DIALECT: crate::family::Dialect = SystemS::DIALECT;

    fn is_built_in(_: &str) -> bool {
        false
    }

    fn declare(
        &mut self,
        session: &mut crate::core::Session,
        globals: &mut Globals<'_, Global>,
        declaration: &crate::family::Declaration,
    ) -> crate::core::Checked<()> {
        self.0.declare(session, globals, declaration)?;
        if let crate::family::Declaration::Definition(it) = declaration
            && it.classifier.is_none()
        {
            let (span, classifier) = (
                it.name.span,
                globals.get(&it.name.text).unwrap().meaning.erased,
            );
            let variable = session.graph.free("x");
            let erased = session.graph.lam_over(variable, variable);
            let (kernel, dice) = (
                &mut Kernel::new(session, &mut self.0.environment, span),
                &mut Dice::new(0),
            );
            let mut oracle = Oracle {
                kernel,
                globals,
                dice,
                span,
            };
            self.1 += usize::from(!oracle.holds(Classified { erased, classifier }));
        }
        Ok(())
    }
}

#[test]
fn a_refusal_by_the_kernel_is_an_error_that_says_so() {
    let text = "victim : ∀X:⋆. X → X := λx. x; user := victim;";
    trials::assert_overruled(&mut sabotaged(Plan::Replace, 0), text);
}
