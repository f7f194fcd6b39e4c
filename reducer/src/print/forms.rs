//! The notation of each operator.

use super::writer::{Precedence, Task};
use crate::{Constructor, Graph, Node, Notation, Operator, Term};

pub(super) fn precedence(operator: &Operator, operands: &[Term]) -> Precedence {
    match (operator, operands) {
        (_, []) => Precedence::Atom,
        (
            Operator::Former {
                notation: Notation::Binder { .. },
                ..
            },
            [_],
        ) => Precedence::Binder,
        (Operator::Former { notation, .. }, [_, _]) => match notation {
            Notation::Infix { open, .. } if open.is_empty() => Precedence::Infix,
            Notation::Infix { .. } => Precedence::Atom,
            Notation::Binder { .. } => Precedence::Binder,
            Notation::Prefix => Precedence::Application,
        },
        (Operator::Case { .. } | Operator::Rec | Operator::ErasedLam, _) => Precedence::Binder,
        _ => Precedence::Application,
    }
}

/// Pushes the parts of a form in reading order.
pub(super) fn layout<'a>(
    graph: &Graph,
    operator: &'a Operator,
    operands: &[Term],
    tasks: &mut Vec<Task<'a>>,
) {
    use Task::{Child, Text};
    match (operator, operands) {
        (Operator::Former { name, notation, .. }, &[left, right]) => match notation {
            Notation::Infix { open, close } => {
                let side = if open.is_empty() {
                    Precedence::Application
                } else {
                    Precedence::Binder
                };
                tasks.extend([Text(open), Child(left, 0, side), Text(" "), Text(name)]);
                tasks.extend([Text(" "), Child(right, 1, side), Text(close)]);
            }
            Notation::Binder { open, close, arrow } if graph.hint(right).is_some() => {
                let is_used = || graph.uses_index(graph.children(right)[0], 0);
                match arrow.as_ref().filter(|_| !is_used()) {
                    Some(arrow) => {
                        tasks.extend([Child(left, 0, Precedence::Infix), Text(" ")]);
                        tasks.extend([Text(arrow.trim()), Text(" "), Task::Hidden(right)]);
                    }
                    None => {
                        tasks.extend([Text(open), Task::Variable(right), Task::Unbind, Text(": ")]);
                        tasks.extend([Child(left, 0, Precedence::Binder), Text(close)]);
                        // The domain is outside the variable's scope, so the binder opens again.
                        tasks.push(Task::Hidden(right));
                    }
                }
                tasks.extend([Task::Enter(right, 1), Task::Body(right)]);
                tasks.extend([Task::Unbind, Task::Leave(right)]);
            }
            _ => prefix(operator, operands, tasks),
        },
        (
            Operator::Former {
                notation: Notation::Binder { open, close, .. },
                ..
            },
            &[body],
        ) if graph.hint(body).is_some() => {
            tasks.extend([
                Text(open),
                Task::Enter(body, 0),
                Task::Variable(body),
                Text(close),
            ]);
            tasks.extend([Task::Body(body), Task::Unbind, Task::Leave(body)]);
        }
        (Operator::Case { arms, is_recursive }, _) => {
            let (keyword, opening) = match is_recursive {
                true => ("μ ", " { "),
                false => ("case ", " of { "),
            };
            tasks.extend([Text(keyword), Child(operands[0], 0, Precedence::Infix)]);
            tasks.push(Text(opening));
            for (position, arm) in (1..).zip(arms) {
                if position > 1 {
                    tasks.push(Text(" | "));
                }
                branch(
                    graph,
                    arm,
                    *is_recursive,
                    operands[position],
                    position,
                    tasks,
                );
            }
            tasks.push(Text(" }"));
        }
        (Operator::Rec, &[body]) => {
            tasks.extend([Text("rec "), Child(body, 0, Precedence::Binder)])
        }
        (Operator::ErasedLam, &[body]) => {
            tasks.extend([Text("λ[]. "), Child(body, 0, Precedence::Binder)]);
        }
        (Operator::ErasedApp, &[function]) => {
            tasks.extend([Child(function, 0, Precedence::Application), Text(" []")]);
        }
        _ => prefix(operator, operands, tasks),
    }
}

fn prefix<'a>(operator: &'a Operator, operands: &[Term], tasks: &mut Vec<Task<'a>>) {
    tasks.push(Task::Text(operator.name()));
    for (position, &operand) in operands.iter().enumerate() {
        let operand = Task::Child(operand, position, Precedence::Atom);
        tasks.extend([Task::Text(" "), operand]);
    }
}

/// `cons x xs ⇒ body`. Each branch of a μ names the recursion for itself: `r. cons x xs ➔ body`.
fn branch<'a>(
    graph: &Graph,
    arm: &'a Constructor,
    is_recursive: bool,
    operand: Term,
    position: usize,
    tasks: &mut Vec<Task<'a>>,
) {
    let mut binders = Vec::new();
    let mut rest = operand;
    while let Node::Bind(inner) = graph.node(rest) {
        binders.push(rest);
        rest = inner;
    }
    let recursions = usize::from(is_recursive).min(binders.len());
    for (depth, &binder) in binders.iter().enumerate() {
        if depth == recursions {
            tasks.push(Task::Text(&arm.name));
        }
        let enter = Task::Enter(binder, if depth == 0 { position } else { 0 });
        if depth < recursions {
            tasks.extend([enter, Task::Variable(binder), Task::Text(". ")]);
        } else {
            tasks.extend([Task::Text(" "), enter, Task::Variable(binder)]);
        }
    }
    if binders.len() == recursions {
        tasks.push(Task::Text(&arm.name));
    }
    tasks.push(Task::Text(if arm.family.is_some() {
        " ⇒ "
    } else {
        " ➔ "
    }));
    tasks.push(match binders.last() {
        Some(&innermost) => Task::Body(innermost),
        None => Task::Child(operand, position, Precedence::Binder),
    });
    for &binder in binders.iter().rev() {
        tasks.extend([Task::Unbind, Task::Leave(binder)]);
    }
}
