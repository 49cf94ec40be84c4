use renamed::{clifford_algebra, fuse};

clifford_algebra! {
    flat, B = [[0, 0, 0], [0, 1, 0], [0, 0, 1]], basis = [e0, e1, e2];
    struct Point { x: e20, y: e01, e12 = 1 }
    struct Direction { x: e20, y: e01 }
}
use flat::Point;

#[fuse(flat)]
fn gap(a: Point<f32>, b: Point<f32>) -> f32 {
    (b - a).norm()
}

fn main() {
    let d = Point::new(3.0_f32, 4.0) - Point::new(0.0, 0.0);
    let _ = d.norm();
    let _ = d.norm_squared();
    let _ = d.normalize();
    let _ = d | d;
    let _ = d.scalar_product(d);
}
