//! A fused module calls one of another crate.

use clifford_downstream::space::{Bivector, Vector};
use renamed::batch::Splat;

#[renamed::fuse(clifford_downstream::space, with = [clifford_downstream::dials])]
mod panel {
    use clifford_downstream::dials::{self, Dial, Way};
    use clifford_downstream::space::{Bivector, Vector};

    pub fn score(needle: Vector<f64>, bonus: u16, planes: &[Bivector<f64>]) -> u16 {
        let mut dial = Dial::new(needle);
        let ups = u16::from(dials::read(&mut dial, planes) == Way::Up);
        ups * bonus + dial.readings
    }
}

#[test]
fn a_library_is_fused_into_its_user() {
    let (needles, mut scores) = ([1.0, -1.0].map(|z| Vector::new(0.0, 0.0, z)), [0; 2]);
    panel::score_batch(&needles, Splat(10), &[Bivector::ZERO], &mut scores).unwrap();
    assert_eq!((scores, panel::score(needles[0], 10, &[])), ([11, 1], 1));
}
