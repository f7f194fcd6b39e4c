//! Builds, normalises and compares terms: `cargo run -p lamgraph-reducer --example compare`.

use lamgraph_reducer::{Budget, Engine, Eta, Graph, lam::Program, print::Printer};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (mut graph, mut engine, budget) = (Graph::new(), Engine::new(), &mut Budget::default());
    let x = graph.free("x");
    let body = graph.app(x, x);
    let twice = graph.lam_over(x, body); // λx. x x
    let two = Program::new().parse_term(&mut graph, r"\f y. f (f y)")?;
    let term = graph.app(twice, two);

    let normal = engine.normalize(&mut graph, term, budget)?;
    println!("{}", Printer::new(&graph).text(normal));

    let four = Program::new().parse_term(&mut graph, "4")?;
    println!(
        "{:?}",
        engine.convert(&mut graph, term, four, Eta::On, budget)
    );
    Ok(())
}
