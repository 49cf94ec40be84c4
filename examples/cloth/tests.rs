use clifford_algebra::batch::InstructionSet;
use clifford_algebra::pga3::Point;

use crate::physics::{Cloth, Particle};
use crate::race::{Outcome, check};
use crate::{peer, scene};

#[test]
fn it_lands_as_in_glam_and_stays_outside_the_spheres() -> Outcome<()> {
    let (mut cloth, spheres) = (scene::cloth(9, InstructionSet::Avx512), scene::spheres());
    let mut peer = peer::Cloth::new(&cloth, &spheres);
    for _ in 0..120 {
        cloth.step(&spheres, 0.002)?;
        peer.step(0.002);
    }
    check(
        cloth.particles.iter().zip(&peer.particles).map(|(a, b)| (a.position.into(), b.position)),
        1e-3,
    )?;
    let middle = cloth.particles[40];
    assert!(middle.contacts > 0 && middle.contacts == peer.particles[40].contacts);
    assert!((middle.position.y - 0.8).abs() < 1e-3, "it lies on the large sphere");
    Ok(())
}

#[test]
fn a_pendulum_keeps_its_length_and_its_pin() -> Outcome<()> {
    let particle = |x: f32, inverse_mass: f32| {
        let position = Point::new(x, 5.0, 0.0);
        Particle { position, inverse_mass, previous: position, contacts: 0 }
    };
    let mut cloth =
        Cloth::new(&[particle(0.0, 0.0), particle(1.0, 1.0)], vec![[0, 1]], InstructionSet::Avx512);
    (0..400).try_for_each(|_| cloth.step(&[], 0.001))?;
    let [pin, bob] = [0, 1].map(|i| cloth.particles[i].position);
    assert!(
        pin == Point::new(0.0, 5.0, 0.0) && (pin.distance(bob) - 1.0).abs() < 1e-3 && bob.y < 4.6
    );
    Ok(())
}

#[test]
#[cfg(feature = "wgpu")]
#[ignore = "needs what .ci/drivers installs"]
fn it_lands_on_a_gpu_as_in_glam() -> Outcome<()> {
    let (cloth, spheres) = (scene::cloth(9, InstructionSet::Avx512), scene::spheres());
    let found = crate::on_gpu::drop_cloth(
        &clifford_algebra::gpu::Gpu::new()?,
        &cloth,
        &spheres,
        0.002,
        120,
    )?;
    let mut peer = peer::Cloth::new(&cloth, &spheres);
    (0..120).for_each(|_| peer.step(0.002));
    check(found.iter().zip(&peer.particles).map(|(a, b)| (a.position.into(), b.position)), 1e-3)
}
