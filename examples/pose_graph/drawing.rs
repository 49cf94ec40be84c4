//! The graph before and after, side by side, as SVG.

use crate::graph::Graph;
use crate::pose::Pose;

const PANEL: f64 = 480.0;
const MARGIN: f64 = 20.0;
const CAPTION: f64 = 30.0;

/// Edges between poses that follow each other in the file are the path. The others close loops.
pub fn svg<P: Pose>(graph: &Graph<P>, optimised: &[P]) -> String {
    let views = [("before", &graph.poses[..]), ("after", optimised)];
    let bounds = views.map(|(_, poses)| Bounds::of(poses));
    // Look along the axis in which the result is flattest.
    let flattest = (0..3).rev().min_by(|&a, &b| bounds[1].size[a].total_cmp(&bounds[1].size[b]));
    let axes = [[1, 2], [0, 2], [0, 1]][flattest.unwrap_or(2)];
    let widest = bounds.iter().flat_map(|of| axes.map(|axis| of.size[axis])).fold(0.0, f64::max);
    let scale = if widest.is_normal() { widest } else { 1.0 };

    let (width, height) = (2.0 * PANEL, PANEL + CAPTION);
    let mut lines = vec![
        format!(r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}">"#),
        format!(r#"<rect width="{width}" height="{height}" fill="white"/>"#),
    ];
    for (panel, ((title, poses), bounds)) in views.into_iter().zip(bounds).enumerate() {
        let middle = PANEL * (panel as f64 + 0.5);
        let place = |pose: usize| {
            let offset = |axis: usize| coordinate(poses[pose], axis) - bounds.center[axis];
            let [right, up] = axes.map(|axis| offset(axis) / scale * (PANEL - 2.0 * MARGIN));
            format!("{:.1} {:.1}", middle + right, CAPTION + PANEL / 2.0 - up)
        };
        for (is_path, color) in [(false, "orange"), (true, "steelblue")] {
            let edges =
                graph.edges.iter().filter(|edge| (edge.from.abs_diff(edge.to) == 1) == is_path);
            let strokes: String =
                edges.map(|edge| format!("M{}L{}", place(edge.from), place(edge.to))).collect();
            lines.push(format!(r#"<path d="{strokes}" stroke="{color}" fill="none"/>"#));
        }
        let ([right, up], cost) = (axes.map(|axis| ['x', 'y', 'z'][axis]), graph.cost(poses));
        let style = r#"text-anchor="middle" font-family="sans-serif" font-size="16""#;
        let caption = format!("{title}: cost {cost:.3e} ({right} to the right, {up} up)");
        lines.push(format!(r#"<text x="{middle}" y="{CAPTION}" {style}>{caption}</text>"#));
    }
    lines.join("\n") + "\n</svg>\n"
}

/// The plane lies at z = 0.
fn coordinate(pose: impl Pose, axis: usize) -> f64 {
    pose.position().get(axis).copied().unwrap_or(0.0)
}

#[derive(Clone, Copy)]
struct Bounds {
    center: [f64; 3],
    size: [f64; 3],
}

impl Bounds {
    fn of<P: Pose>(poses: &[P]) -> Self {
        let ranges = [0, 1, 2].map(|axis| {
            let along = poses.iter().map(|&pose| coordinate(pose, axis));
            (along.clone().fold(f64::INFINITY, f64::min), along.fold(f64::NEG_INFINITY, f64::max))
        });
        Self {
            center: ranges.map(|(least, most)| least.midpoint(most)),
            size: ranges.map(|(least, most)| most - least),
        }
    }
}
