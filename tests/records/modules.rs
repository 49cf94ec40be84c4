//! Calls into other fused modules. tests/downstream has one from another crate.

use clifford_algebra::{Error, fuse, pga3};

#[fuse(pga3)]
mod math {
    pub const HALF: f32 = 1.0 / 2.0;

    /// A generator whose state is its own.
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub struct Dice {
        state: u32,
    }

    impl Dice {
        pub fn new(seed: u32) -> Self {
            Self { state: seed }
        }

        pub fn roll(&mut self) -> u32 {
            self.state = self.state.wrapping_mul(5).wrapping_add(1);
            self.state % 6
        }
    }

    fn square(t: f32) -> f32 {
        t * t
    }

    pub fn smoothstep(t: f32) -> f32 {
        square(t) * (3.0 - 2.0 * t)
    }
}

#[fuse(pga3, with = [math])]
mod easing {
    use super::math::{Dice, smoothstep};

    #[derive(Clone, Copy)]
    pub enum Curve {
        Linear,
        Smooth,
    }
    use Curve::*;

    pub fn ease(curve: Curve, t: f32) -> f32 {
        match curve {
            Linear => t,
            Smooth => smoothstep(t),
        }
    }

    pub fn twice(dice: &mut Dice) -> u32 {
        dice.roll() * 10 + dice.roll()
    }
}

#[fuse(pga3, with = [self::easing, math])]
mod game {
    use super::*;

    /// It hides the other one.
    fn square(t: f32) -> f32 {
        t + 100.0
    }

    pub fn score(dice: &mut math::Dice, t: f32) -> f32 {
        easing::twice(dice) as f32 + easing::ease(easing::Curve::Smooth, t) + square(math::HALF)
    }
}

#[fuse(pga3, with = [easing])]
fn eased(t: f32) -> f32 {
    easing::ease(easing::Curve::Linear, t) + easing::ease(easing::Curve::Smooth, t)
}

#[test]
fn modules_call_each_other() -> Result<(), Error> {
    // From 3 the states are 16 and 81, and the curve is 5/32 at a quarter.
    let (mut dice, mut scores, mut both) = ([math::Dice::new(3); 20], [0.0; 20], [0.0; 20]);
    game::score_batch(&mut dice, &[0.25; 20], &mut scores)?;
    assert_eq!((dice, scores), ([math::Dice::new(81); 20], [43.0 + 0.15625 + 100.5; 20]));
    eased_batch(&[0.25; 20], &mut both)?;
    assert_eq!((both, eased(0.25)), ([0.40625; 20], 0.40625));
    Ok(())
}
