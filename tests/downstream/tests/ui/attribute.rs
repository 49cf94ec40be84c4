use renamed::{clifford_algebra, fuse};

clifford_algebra!(space, signature = (3, 0));

const COUNT: usize = 3;

fn outside(x: f32) -> f32 {
    x
}

#[fuse(space)]
fn unseen(x: f32) -> f32 {
    outside(x)
}

#[fuse(space)]
fn unknown(x: f32) -> f32 {
    x.acosh()
}

#[fuse(space)]
fn prints(x: f32) -> f32 {
    println!("{x}");
    x
}

#[fuse(space)]
fn counts(x: f32) -> f32 {
    [x; 3][COUNT]
}

#[fuse]
fn no_algebra(x: f32) -> f32 {
    x
}

#[fuse(space)]
struct NoFunction;

fn main() -> Result<(), renamed::Error> {
    let mut out = [unseen(1.0); 3];
    unseen_batch(&[1.0; 3], &mut out)
}
