//! The `case`s that could stand for a hole.

use lamgraph_reducer::Term;

use super::kernel::{DataConstructor, Kernel};
use crate::core::Assumption;
use crate::family::Mode;

/// One for each variable of a datatype that may be used at run time, the innermost first. Each
/// comes with its title, and its later lines start with `indent`.
pub(super) fn splits(
    kernel: &mut Kernel<'_>,
    context: &[Assumption],
    indent: &str,
) -> Vec<(String, String)> {
    let split = |Assumption {
                     name, classifier, ..
                 }: &Assumption| {
        let (datatype, _) = kernel.as_datatype(*classifier)?;
        let mut taken: Vec<_> = context.iter().map(|it| it.name.clone()).collect();
        let equation = unused_name(kernel, "e", &mut taken);
        let branch = |constructor: &DataConstructor| {
            let fields = fields(
                kernel,
                constructor.signature,
                datatype.parameters,
                name,
                taken.clone(),
            );
            format!("\n{indent}| {}{fields} ⇒ ●", constructor.arm.name)
        };
        let branches: String = datatype.constructors.as_ref()?.iter().map(branch).collect();
        Some((
            format!("Split on `{name}`"),
            format!("case {name} as [{equation}] of {{{branches} }}"),
        ))
    };
    let relevant = context.iter().rev().filter(|it| !it.is_erased);
    relevant.filter_map(split).collect()
}

/// A pattern's variables. A field that no later one names is called after the `scrutinee`, or `p` if
/// it is an equation.
fn fields(
    kernel: &Kernel<'_>,
    mut rest: Term,
    parameters: usize,
    scrutinee: &str,
    mut taken: Vec<String>,
) -> String {
    let (graph, formers) = (&kernel.session.graph, kernel.formers());
    let (mut pattern, mut position) = (String::new(), 0);
    while let Some(product) = formers.as_product(graph, rest) {
        let wanted = match formers.as_equation(graph, product.domain) {
            _ if graph.uses_index(product.body(graph), 0) => {
                kernel.hint_of(graph.children(rest)[1])
            }
            Some(_) => "p".to_owned(),
            None => scrutinee.to_owned(),
        };
        if position >= parameters {
            let name = unused_name(kernel, &wanted, &mut taken);
            pattern += &match product.mode {
                Mode::Explicit => format!(" {name}"),
                Mode::Implicit => format!(" [{name}]"),
            };
        }
        (rest, position) = (product.body(graph), position + 1);
    }
    pattern
}

/// `wanted`, or that with the first number that hides no name. It joins those `taken`.
fn unused_name(kernel: &Kernel<'_>, wanted: &str, taken: &mut Vec<String>) -> String {
    let stem = wanted.trim_end_matches(|it: char| it.is_ascii_digit() || it == '_');
    let stem = if stem.is_empty() { "x" } else { stem };
    let numbered = (1..).map(|number| format!("{stem}{number}"));
    let mut names = [stem.to_owned()].into_iter().chain(numbered);
    let name = names.find(|it| !taken.contains(it) && kernel.global(it).is_none());
    let name = name.expect("the series is endless");
    taken.push(name.clone());
    name
}
