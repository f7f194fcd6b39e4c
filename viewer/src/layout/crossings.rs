//! Chooses what each shared vertex hangs under, and which side each aside takes, so that few links cross.

use super::layers::Layers;

/// How many links the search may look at in all. It bounds the time that a step takes.
const EFFORT: usize = 40_000;

/// Tries each other choice in turn and keeps those that help. Returns the crossings that are left.
pub(super) fn reduce(layers: &mut Layers) -> usize {
    let mut least = count(layers);
    let mut trials = EFFORT / layers.links.len().max(1);
    let choices = std::mem::take(&mut layers.choices);
    loop {
        let before = least;
        for (vertex, links) in &choices {
            for &link in links {
                if least == 0 || trials == 0 {
                    return least;
                }
                let kept = layers.owner[*vertex];
                if link == kept {
                    continue;
                }
                trials -= 1;
                layers.owner[*vertex] = link;
                match count(layers) {
                    found if found < least => least = found,
                    _ => layers.owner[*vertex] = kept,
                }
            }
        }
        for slot in 0..layers.is_flexible.len() {
            if layers.is_flexible[slot] && least > 0 && trials > 0 {
                trials -= 1;
                layers.is_mirrored[slot] ^= true;
                match count(layers) {
                    found if found < least => least = found,
                    _ => layers.is_mirrored[slot] ^= true,
                }
            }
        }
        if least == before {
            return least;
        }
    }
}

/// Counts inversions between each two layers, with a Fenwick tree for each lower layer.
fn count(layers: &Layers) -> usize {
    let order = layers.preorder();
    let height = layers.depth.iter().max().map_or(0, |deepest| deepest + 1);
    let mut sizes = vec![0; height];
    let mut rank = vec![0; order.len()];
    for &slot in order.iter().rev() {
        sizes[layers.depth[slot]] += 1;
        rank[slot] = sizes[layers.depth[slot]];
    }
    let mut bases = vec![0; height];
    (1..height).for_each(|layer| bases[layer] = bases[layer - 1] + sizes[layer - 1]);

    // Ranks run from 1 at the right, so the links that a new one crosses have lower ranks.
    let mut arrived = vec![0; order.len() + 1];
    let mut crossings = 0;
    for link in order.iter().flat_map(|&slot| layers.links_of(slot)) {
        let lower = layers.links[link].1;
        let (base, size) = (bases[layers.depth[lower]], sizes[layers.depth[lower]]);
        let mut at: usize = rank[lower] - 1;
        while at > 0 {
            crossings += arrived[base + at];
            at &= at - 1;
        }
        at = rank[lower];
        while at <= size {
            arrived[base + at] += 1;
            at += at & at.wrapping_neg();
        }
    }
    crossings
}
