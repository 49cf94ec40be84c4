use glam::DVec3;

use super::*;

fn ray(origin: [f64; 3], direction: [f64; 3]) -> Ray {
    Ray::new(origin.into(), direction.into()).unwrap()
}

fn random(rng: &mut fastrand::Rng) -> DVec3 {
    DVec3::from([(); 3].map(|()| rng.f64() * 4.0 - 2.0))
}

#[test]
fn a_ray_meets_a_sphere_at_the_first_root_of_its_quadratic() {
    let (mut rng, mut cases) = (fastrand::Rng::with_seed(1), [0; 3]);
    for _ in 0..1000 {
        let [origin, direction, center] = [(); 3].map(|()| random(&mut rng));
        let (radius, unit) = (0.5 + 2.0 * rng.f64(), direction.normalize());
        let middle = (center - origin).dot(unit);
        let half = (middle * middle - center.distance_squared(origin) + radius * radius).sqrt();
        let roots = [middle - half, middle + half];
        let first = roots.iter().position(|&root| root > 0.0);

        let ball = Solid::Ball(Ball::new(center.into(), radius));
        let hit = ball.hit(&ray(origin.into(), direction.into()));
        assert_eq!(hit.is_some(), first.is_some());
        if let Some((hit, first)) = hit.zip(first) {
            let normal = (origin + unit * roots[first] - center) / radius;
            assert!((hit.distance - roots[first]).abs() < 1e-11);
            assert!(normal.abs_diff_eq(DVec3::from_array(hit.normal.into()), 1e-11));
        }
        cases[first.unwrap_or(2)] += 1;
    }
    assert!(cases.iter().all(|&count| count > 50), "from outside, from inside, past: {cases:?}");
}

#[test]
fn a_ray_meets_the_floor_unless_it_is_level_or_rises() {
    let floor = objects().swap_remove(0).0;
    let hit = floor.hit(&ray([1.0, 2.0, 4.0], [3.0, 0.0, -4.0])).unwrap();
    assert!((hit.distance - 5.0).abs() < 1e-14);
    assert_eq!(hit.normal, UP.into());
    for direction in [[1.0, 0.0, 0.0], [1.0, 0.0, 1.0]] {
        assert!(floor.hit(&ray([0.0, 0.0, 1.0], direction)).is_none());
    }
}

#[test]
fn the_dodecahedron_has_its_known_volume_and_fits_its_bound() {
    let (solid, mut rng) = (dodecahedron(Motor::default(), 1.0), fastrand::Rng::with_seed(2));
    let directions = std::iter::repeat_with(|| random(&mut rng)).filter(|v| v.length() < 2.0);
    let reach = |direction: DVec3| solid.hit(&ray([0.0; 3], direction.into())).unwrap().distance;
    let reaches: Vec<f64> = directions.take(2000).map(reach).collect();
    let volume = reaches.iter().map(|r| 4.0 / 3.0 * PI * r.powi(3)).sum::<f64>() / 2000.0;
    assert!((volume - 10.0 * (130.0 - 58.0 * 5_f64.sqrt()).sqrt()).abs() < 0.07, "{volume}");
    assert!(reaches.iter().all(|r| r * r < solid.bound().unwrap().radius_squared()));
    assert!(solid.hit(&ray([-5.0, 0.0, 1.01], [1.0, 0.0, 0.0])).is_none());
}

#[test]
fn glass_bends_a_ray_by_snells_law() {
    let hit = shapes::Hit { distance: 1.0, normal: UP.into() };
    let (steep, shallow) = (Direction::new(0.6, 0.0, -0.8), Direction::new(0.8, 0.0, -0.6));
    assert!((light::refract(shallow, hit, 4.0 / 3.0).unwrap() - steep).length() < 1e-15);
    assert!((light::refract(-steep, hit, 4.0 / 3.0).unwrap() + shallow).length() < 1e-15);
    assert_eq!(light::refract(-shallow, hit, 4.0 / 3.0), None);
}

#[test]
fn a_ball_casts_a_shadow_and_mirrors_trap_no_ray() {
    let ball = (Solid::Ball(Ball::new([0.0, 0.0, 9.0], 1.0)), Material::Metal(Color::ONE));
    let scene = Scene { objects: vec![ball], sun: UP.into() };
    let [shaded, lit] = [0.99, 1.01].map(|x| scene.irradiance(Point::new(x, 0.0, 0.0), UP.into()));
    assert!(lit.x > 2.0 * shaded.x);
    assert!(scene.trace(ray([0.0, 0.0, 9.0], UP), 1.0).is_finite());
}

#[test]
fn the_picture_has_the_orange_solid_left_of_the_blue_ball() {
    let pixels = render(48, 22, 1);
    assert!(pixels.iter().all(|color| color.is_finite() && color.min_element() >= 0.0));
    let column = |tint: fn(&Color) -> f64| {
        (0..pixels.len()).max_by(|&a, &b| tint(&pixels[a]).total_cmp(&tint(&pixels[b]))).unwrap()
            % 48
    };
    assert!(column(|color| color.x - color.y) < 20 && column(|color| color.z - color.y) > 28);
}
