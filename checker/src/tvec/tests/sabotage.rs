//! Corrupts annotated terms and source at random. Whatever the kernel still accepts must be true.

use std::path::Path;

use lamgraph_reducer::{Graph, Term};

use super::meaning::Oracle;
use crate::family::trials::{self, Dice, Plan, Saboteur, put, scaled, wrong_part};
use crate::family::{Mode, Name};
use crate::tvec::Tvec;
use crate::tvec::kernel::{Annotated, Kernel, Typed};

/// Stands between the elaborator and the kernel.
pub(crate) fn intercept(
    saboteur: &mut Option<Saboteur>,
    kernel: &mut Kernel<'_>,
    name: &Name,
    genuine: Annotated,
) -> Annotated {
    let (count, saboteur) = match saboteur {
        Some(saboteur) if let Plan::Copies(count) = saboteur.plan => (count, saboteur),
        Some(_) if &*name.text == "victim" => return Annotated::Succ(genuine.into()),
        _ => return genuine,
    };
    let (span, parts) = (name.span, parts_of(&genuine));
    for copy in 0..=count {
        let (mut term, dice) = (genuine.clone(), &mut saboteur.dice);
        // With no stated type, the kernel says what a corrupt term proves.
        if let Annotated::Ascribe(body, _) = &term
            && copy % 2 == 1
        {
            term = *body.clone();
        }
        for _ in 0..copy.min(1 + dice.below(2)) {
            let position = dice.below(parts_of(&term).len());
            corrupt(
                part_at(&mut term, position),
                &mut kernel.session.graph,
                dice,
                &parts,
            );
        }
        kernel.session.begin_definition("copy", span);
        let Ok(claim) = kernel.define("copy", &term) else {
            saboteur.refused += 1;
            continue;
        };
        saboteur.accepted += 1;
        assert!(
            Oracle { kernel, dice, span }.holds(claim),
            "a copy of {name} is false: {term:#?}"
        );
    }
    kernel.session.begin_definition(&name.text, span);
    genuine
}

fn premises(term: &mut Annotated) -> Vec<&mut Annotated> {
    let boxes: Vec<_> = match term {
        Annotated::Name(_)
        | Annotated::Numeral(_)
        | Annotated::Nil(_)
        | Annotated::JoinErased(_) => Vec::new(),
        Annotated::Lambda { body, .. } | Annotated::Ascribe(body, _) | Annotated::Succ(body) => {
            vec![body]
        }
        Annotated::Apply(head, arguments) => [head]
            .into_iter()
            .chain(arguments.iter_mut().map(|it| &mut it.1))
            .collect(),
        Annotated::Let { value, body, .. } => vec![value, body],
        Annotated::Cons(both) | Annotated::Join(both) | Annotated::Cast(_, both) => {
            both.iter_mut().collect()
        }
        Annotated::NatRecursor(_, all) | Annotated::VecRecursor(_, all) => all.iter_mut().collect(),
        Annotated::Fold {
            predecessor,
            subject,
            ..
        }
        | Annotated::Unfold {
            predecessor,
            subject,
        } => predecessor.iter_mut().chain([subject]).collect(),
    };
    boxes.into_iter().map(|it| &mut **it).collect()
}

fn parts_of(term: &Annotated) -> Vec<Annotated> {
    let mut copy = term.clone();
    let below = premises(&mut copy).into_iter().flat_map(|it| parts_of(it));
    [term.clone()].into_iter().chain(below).collect()
}

/// The part at `position` in the order of [`parts_of`].
fn part_at(term: &mut Annotated, position: usize) -> &mut Annotated {
    let mut pending = vec![term];
    for _ in 0..position {
        let next = pending.pop().unwrap();
        pending.extend(premises(next).into_iter().rev());
    }
    pending.pop().unwrap()
}

fn corrupt(term: &mut Annotated, graph: &mut Graph, dice: &mut Dice, parts: &[Annotated]) {
    let flip = |mode: &mut Mode| {
        *mode = if *mode == Mode::Explicit {
            Mode::Implicit
        } else {
            Mode::Explicit
        }
    };
    let name_of = |part: &Annotated| match *part {
        Annotated::Name(name) => Some(name),
        _ => None,
    };
    let names: Vec<_> = parts.iter().filter_map(name_of).collect();
    let mut spoil = |ty: &mut Term, dice: &mut Dice| {
        let change = wrong_part(graph, dice, *ty, &names);
        *ty = put(graph, dice, *ty, change);
    };
    let has_premises = !premises(term).is_empty();
    match (&mut *term, dice.below(5)) {
        (Annotated::Name(name), 0..4) => *name = dice.pick(&names),
        (Annotated::Numeral(count), 0..4) => *count = dice.below(*count + 2),
        (Annotated::Lambda { mode, .. }, 0) => flip(mode),
        (Annotated::Lambda { variable, .. }, 1) if !names.is_empty() => {
            *variable = dice.pick(&names)
        }
        (Annotated::Apply(_, arguments), 0) => {
            let at = dice.below(arguments.len());
            flip(&mut arguments[at].0);
        }
        (Annotated::JoinErased(sides), 0..4) => spoil(&mut sides[dice.below(2)], dice),
        (
            Annotated::Lambda { domain: ty, .. }
            | Annotated::Ascribe(_, ty)
            | Annotated::Nil(ty)
            | Annotated::NatRecursor(ty, _)
            | Annotated::VecRecursor(ty, _)
            | Annotated::Cast(ty, _)
            | Annotated::Fold { ty, .. },
            0..3,
        ) => spoil(ty, dice),
        (whole, 3) if has_premises => {
            let below: Vec<_> = premises(whole).into_iter().map(|it| it.clone()).collect();
            *term = dice.pick(&below);
        }
        _ => *term = dice.pick(parts),
    }
}

fn sabotaged(plan: Plan, seed: u64) -> Tvec {
    Tvec {
        saboteur: Some(Saboteur::new(plan, seed)),
        ..Tvec::default()
    }
}

#[test]
fn what_the_kernel_accepts_of_corrupt_terms_is_true() {
    for (seed, file) in (0..).zip(["vector", "large", "absurd"]) {
        let (path, text) = trials::example(&format!("tvec/{file}.tvec"));
        let mut language = sabotaged(Plan::Copies(scaled(150)), seed);
        assert_eq!(trials::check(&mut language, &path, &text), []);
        let Saboteur {
            accepted, refused, ..
        } = language.saboteur.unwrap();
        assert!(accepted > 30 && refused > 300, "{accepted} and {refused}");
    }
}

#[test]
fn what_checks_with_wrong_tokens_is_true() {
    for (file, from) in [
        ("nat", "plus :"),
        ("vector", "append :"),
        ("large", "plus :"),
        ("absurd", "type Either"),
    ] {
        trials::check_with_wrong_tokens(&format!("tvec/{file}.tvec"), from, 30, |check| {
            check(&mut sabotaged(Plan::Copies(0), 0));
        });
    }
}

#[test]
fn the_oracle_refutes_falsehoods() {
    trials::check_then(
        &mut Tvec::default(),
        Path::new("test"),
        "",
        |language, session, file| {
            let span = file.start();
            let kernel = &mut Kernel::new(session, &mut language.environment, false, span);
            let (words, one) = (kernel.words(), kernel.numeral(span, 1).unwrap().erased);
            let (graph, formers) = (&mut kernel.session.graph, words.formers);
            let (n, stuck) = (graph.free("n"), graph.app(one, one));
            let [absurd, about_n] = [one, n].map(|it| formers.equation(graph, words.zero, it));
            let about_all = formers.product(kernel.session, Mode::Implicit, n, words.nat, about_n);
            let lies = [
                (formers.join, absurd),
                (formers.join, about_all),
                (words.nil, kernel.vec(words.nat, one)),
                (stuck, words.nat),
            ];
            for (erased, ty) in lies {
                assert!(
                    !Oracle {
                        kernel,
                        dice: &mut Dice::new(0),
                        span
                    }
                    .holds(Typed { erased, ty })
                );
            }
        },
    );
}

#[test]
fn a_refusal_by_the_kernel_is_an_error_that_says_so() {
    trials::assert_overruled(
        &mut sabotaged(Plan::Replace, 0),
        "victim : 0 = 0 := join; user := victim;",
    );
}
