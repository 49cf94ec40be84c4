use renamed::{clifford_algebra, fuse};

clifford_algebra!(plane, signature = (2, 0));

#[fuse(plane)]
#[jacobian(y)]
fn misnamed(x: f32) -> f32 {
    x * x
}

#[fuse(plane)]
#[jacobian]
fn nameless(x: f32) -> f32 {
    x
}

#[fuse(plane)]
#[jacobian(x)]
fn verdict(x: f32) -> bool {
    x > 0.0
}

#[fuse(plane, shader = [c])]
fn alone(x: f32) -> f32 {
    x
}

fn main() {
    let (value, rows) = misnamed_jacobian(alone(nameless(1.0)));
    assert!(verdict(value.sqrt() + rows[0][0]));
}
