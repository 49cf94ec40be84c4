// Where the macro would read a text differently from Rust, it does not compile.
use renamed::{clifford_algebra, fuse};

clifford_algebra!(plane, signature = (2, 0));
clifford_algebra!(other, signature = (1, 1));

trait Ahead {
    fn norm_squared(self) -> f32;
}

impl Ahead for plane::Vector<f32> {
    fn norm_squared(self) -> f32 {
        7.0
    }
}

#[fuse(plane)]
fn a_trait_comes_before_our_method(v: plane::Vector<f32>) -> f32 {
    v.norm_squared()
}

#[fuse(plane)]
fn a_type_of_another_algebra(v: other::Vector<f32>) -> f32 {
    v.e1
}

macro_rules! hygienic {
    ($outer:ident) => {
        #[fuse(plane)]
        fn two_names_spelled_alike($outer: f32) -> f32 {
            let x = 2.0;
            $outer * x
        }
    };
}
mod apart {
    use super::{fuse, plane};
    hygienic!(x);
}

#[fuse(plane)]
fn an_iterator_that_is_partly_used(xs: [f32; 3]) -> f32 {
    let mut items = xs.into_iter();
    if items.any(|x| x > 0.0) { items.sum() } else { 0.0 }
}

#[fuse(plane)]
fn a_huge_value(x: f32) -> f32 {
    let all = [[[x; 1000]; 1000]; 1000];
    all[1][2][3]
}

#[fuse(plane)]
fn a_guard_that_rust_may_run_twice(x: f32, y: f32) -> f32 {
    let mut n = 0.0;
    match (x > 0.0, y > 0.0) {
        (true, _) | (_, true) if { n += 1.0; n > 1.5 } => 100.0,
        _ => n,
    }
}

#[fuse(plane)]
mod dropping {
    struct Checked(f32);

    impl Drop for Checked {
        fn drop(&mut self) {
            assert!(self.0 < 1.0);
        }
    }

    pub fn same(x: f32) -> f32 {
        Checked(x).0
    }
}

#[fuse(plane)]
mod dereferencing {
    struct Inner(f32);
    struct Outer(f32, Inner);

    impl core::ops::Deref for Outer {
        type Target = Inner;

        fn deref(&self) -> &Inner {
            &self.1
        }
    }

    pub fn second(x: f32, y: f32) -> f32 {
        (*Outer(x, Inner(y))).0
    }
}

fn main() {}
