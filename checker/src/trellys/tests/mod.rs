//! The kernel with no honest elaborator before it. The elaborator has no typing rules of its own,
//! so the tests of each rule from source are tests of the kernel's too.

mod declarations;
mod meaning;
mod sabotage;

pub(super) use crate::family::trials::Saboteur;
pub(super) use sabotage::intercept;

use std::path::Path;

use lamgraph_reducer::{Node, Term};

use super::Trellys;
use super::kernel::{Global, Kernel};
use crate::core::Span;
use crate::family::trials;

/// Runs `test` with a kernel that has what `text` declares.
fn with_kernel(text: &str, test: impl FnOnce(&mut Kernel<'_>, Span) + Send) {
    let text = format!(
        "data Bool where {{ false : Bool; true : Bool }} data Nat where {{ 0 : Nat; S : Nat → Nat }} {text}"
    );
    let errors = trials::check_then(
        &mut Trellys::default(),
        Path::new("test"),
        &text,
        |language, session, file| {
            test(
                &mut Kernel::new(session, &mut language.environment, file),
                file.start(),
            );
        },
    );
    assert_eq!(errors, []);
}

/// The annotated body of the definition called `name`.
fn body_of(kernel: &Kernel<'_>, name: &str) -> Term {
    let graph = &kernel.session.graph;
    match kernel.global(name) {
        Some(Global::Definition(typed)) if let Node::Def(it) = graph.node(typed.term()) => {
            graph.body(it).unwrap()
        }
        _ => panic!("no definition is called {name}"),
    }
}
