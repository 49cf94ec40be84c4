use renamed::{clifford_algebra, fuse};

clifford_algebra!(broken, B = [[1, 0], [0]]);
use broken::Vector;

#[fuse(broken)]
fn square(v: Vector<f32>) -> f32 {
    v * v
}

clifford_algebra! {
    flat, signature = (2, 0, 1);
    struct Direction { x: e23, y: e31 }
    fn unit(d: Direction) -> Direction { d / d.norm() }
}

fn main() {
    let mut out = [square(broken::Vector::new(1.0, 2.0))];
    square_batch(&[Vector::ZERO], &mut out).unwrap();
    flat::unit(flat::Direction::new(1.0, 2.0));
}
