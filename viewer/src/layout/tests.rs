use super::*;

fn outline(vertices: usize, edges: &[(usize, usize)]) -> Outline {
    Outline {
        widths: (0..vertices)
            .map(|v| 20.0 + (v % 4) as f32 * 15.0)
            .collect(),
        edges: edges.to_vec(),
        ..Outline::default()
    }
}

/// A seeded graph in which each vertex has an earlier parent, and `extra` more edges run down.
fn random(seed: u64, vertices: usize, extra: usize) -> Outline {
    let mut state = seed;
    let mut below = |bound: usize| {
        state = state
            .wrapping_mul(6364136223846793005)
            .wrapping_add(1442695040888963407);
        (state >> 33) as usize % bound
    };
    let mut edges: Vec<_> = (1..vertices).map(|child| (below(child), child)).collect();
    for _ in 0..extra {
        let child = 1 + below(vertices - 1);
        edges.push((below(child), child));
    }
    outline(vertices, &edges)
}

#[test]
fn vertices_lie_below_their_parents_and_clear_of_each_other_and_of_lanes() {
    for seed in 0..100 {
        let outline = random(seed, 40, seed as usize % 25);
        let layout = Layout::of(&outline);
        let area =
            |v: usize| Rect::from_center_size(layout.centres[v], vec2(outline.widths[v], HEIGHT));
        for (&(parent, child), course) in outline.edges.iter().zip(&layout.courses) {
            let drop = layout.centres[child].y - layout.centres[parent].y;
            let is_between = |y: f32| layout.centres[parent].y < y && y < layout.centres[child].y;
            assert!(drop >= PITCH);
            let passes_a_layer = layout.centres.iter().any(|centre| is_between(centre.y));
            assert_eq!(lane(course).is_some(), passes_a_layer);
        }
        for v in 0..40 {
            assert!(
                (0..v).all(|other| !area(v).intersects(area(other))),
                "seed {seed}"
            );
            for line in layout.courses.iter().filter_map(|course| lane(course)) {
                assert!(!area(v).intersects(line), "seed {seed}");
            }
        }
    }
}

/// The vertical stretch of an edge.
fn lane(course: &[Leg]) -> Option<Rect> {
    let points = course.iter().filter_map(|leg| match leg {
        Leg::Down(point) => Some(Rect::from_pos(*point)),
        _ => None,
    });
    points.reduce(Rect::union)
}

#[test]
fn no_two_edges_run_along_one_line() {
    let mut tracks = 0;
    for seed in 0..60 {
        let outline = random(seed, 50, 20);
        let layout = Layout::of(&outline);
        let mut lines = Vec::new();
        for (&(parent, child), course) in outline.edges.iter().zip(&layout.courses) {
            lines.extend(lane(course));
            let x_at =
                |index: Option<usize>, vertex: usize| match index.and_then(|it| course.get(it)) {
                    Some(Leg::Down(point)) => point.x,
                    _ => layout.centres[vertex].x,
                };
            for (index, leg) in course.iter().enumerate() {
                if let &Leg::Across(y) = leg {
                    let ends = [
                        x_at(index.checked_sub(1), parent),
                        x_at(Some(index + 1), child),
                    ];
                    let line = Rect::from_two_pos(pos2(ends[0], y), pos2(ends[1], y));
                    lines.push(line.shrink2(vec2(8.0, 0.0)));
                    tracks += 1;
                }
            }
        }
        for (index, line) in lines.iter().enumerate() {
            let is_parallel = |other: &&Rect| (other.height() == 0.0) == (line.height() == 0.0);
            let mut others = lines[..index].iter().filter(is_parallel);
            assert!(
                others.all(|other| !other.expand(3.0).intersects(*line)),
                "seed {seed}"
            );
        }
    }
    assert!(tracks > 500);
}

#[test]
fn a_long_chain_is_wrapped_to_the_shape_of_its_room() {
    let edges: Vec<_> = (1..300).map(|v| (v - 1, v)).collect();
    for room in [vec2(900.0, 500.0), vec2(300.0, 700.0)] {
        let mut chain = outline(300, &edges);
        chain.room = Some(room);
        let layout = Layout::of(&chain);
        let size = layout.bounds(chain.widths.iter().copied()).size();
        let fill = size / room;
        assert!(
            fill.max_elem() < 1.35 * fill.min_elem(),
            "{size:?} in {room:?}"
        );
        for (&(parent, child), course) in edges.iter().zip(&layout.courses) {
            let goes_up = layout.centres[child].y < layout.centres[parent].y;
            assert_eq!(matches!(course[..], [Leg::Round { .. }]), goes_up);
        }
    }
}

#[test]
fn a_tree_has_no_crossings_and_keeps_its_children_in_order() {
    for seed in 0..30 {
        let outline = random(seed, 60, 0);
        let layout = Layout::of(&outline);
        assert_eq!(layout.crossings, 0);
        for (index, &(parent, child)) in outline.edges.iter().enumerate() {
            for &(_, later) in outline.edges[index + 1..]
                .iter()
                .filter(|edge| edge.0 == parent)
            {
                assert!(layout.centres[child].x < layout.centres[later].x);
            }
        }
    }
}

#[test]
fn a_shared_vertex_hangs_where_it_crosses_least() {
    // 1 and 2 both list 4 after 3, so one crossing is certain; a poor choice for 5 adds more.
    let edges = [(0, 1), (0, 2), (1, 3), (1, 4), (2, 3), (2, 4)];
    assert_eq!(Layout::of(&outline(5, &edges)).crossings, 1);

    // 4 is the first child of 1 and the last of 3. Under 1, both 2 and 3 lie between it and 3's edge.
    let edges = [
        (0, 1),
        (0, 2),
        (0, 3),
        (1, 4),
        (2, 4),
        (2, 5),
        (3, 5),
        (3, 6),
        (3, 4),
    ];
    let mut habitual = outline(7, &edges);
    habitual.habits = vec![None; 7];
    habitual.habits[4] = Some(Anchor::Parent(3));
    let layout = Layout::of(&habitual);
    assert_eq!(
        (layout.crossings, layout.anchors[4]),
        (3, Some(Anchor::Parent(1)))
    );
}

#[test]
fn a_vertex_keeps_its_habit_when_moving_gains_nothing() {
    let mut diamond = outline(4, &[(0, 1), (0, 2), (1, 3), (2, 3)]);
    for parent in [1, 2] {
        diamond.habits = vec![None, None, None, Some(Anchor::Parent(parent))];
        assert_eq!(
            Layout::of(&diamond).anchors[3],
            Some(Anchor::Parent(parent))
        );
    }
}

#[test]
fn a_long_chain_with_quadratic_lanes_is_still_drawn() {
    let mut edges: Vec<_> = (1..3000).map(|v| (v - 1, v)).collect();
    edges.extend((2..3000).map(|v| (0, v)));
    let layout = Layout::of(&outline(3000, &edges));
    assert!(layout.centres[2999].y >= 2999.0 * PITCH);
    assert!(layout.courses.iter().filter_map(|it| lane(it)).count() < 300);
}
