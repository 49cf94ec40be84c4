//! The light that comes back along a ray.

use clifford_algebra::pga3::{Direction, Plane, Point};

use crate::picture::Color;
use crate::shapes::{Hit, Ray, Solid};

const SUNLIGHT: Color = Color::new(0.95, 0.85, 0.68);
const SKYLIGHT: Color = Color::new(0.3, 0.35, 0.44);
const HORIZON: Color = Color::new(0.85, 0.87, 0.9);
const ZENITH: Color = Color::new(0.16, 0.34, 0.75);
/// A ray that adds less than this share to its pixel is not followed.
const FAINT: f64 = 0.004;

#[derive(Clone, Copy)]
pub enum Material {
    Tiles,
    Lacquer(Color),
    Metal(Color),
    /// With its index of refraction.
    Glass(f64),
}

pub struct Scene {
    pub objects: Vec<(Solid, Material)>,
    /// The way to the sun, of length 1.
    pub sun: Direction<f64>,
}

impl Scene {
    /// The light along `ray`, which makes up `share` of its pixel.
    pub fn trace(&self, ray: Ray, share: f64) -> Color {
        let direction = ray.direction();
        let hits = self.objects.iter().filter_map(|(shape, of)| Some((shape.hit(&ray)?, *of)));
        let Some((hit, material)) = hits.min_by(|a, b| a.0.distance.total_cmp(&b.0.distance))
        else {
            let glare = 14.0 * direction.dot(self.sun).max(0.0).powi(400);
            return HORIZON.lerp(ZENITH, direction.z.max(0.0).powf(0.7)) + SUNLIGHT * glare;
        };
        let point = ray.at(hit.distance);
        let follow = |direction: Option<Direction<f64>>, part: f64| {
            // The factor ends a ray that is caught between mirrors.
            let next =
                direction.filter(|_| share * part > FAINT).and_then(|to| Ray::new(point, to));
            next.map_or(SKYLIGHT, |next| self.trace(next, 0.7 * share * part)) * part
        };
        let tangent = Plane::from_point_normal(point, hit.normal);
        let mirrored = tangent.map(|plane| plane.sandwich(direction));
        let fresnel = 0.03 + 0.97 * (1.0 - direction.dot(hit.normal).abs()).powi(5);
        let coated = |color: Color, gloss: f64| {
            color * self.irradiance(point, hit.normal) * (1.0 - gloss) + follow(mirrored, gloss)
        };
        let color = match material {
            Material::Tiles => {
                let is_light = (point.x.floor() + point.y.floor()) % 2.0 == 0.0;
                coated(Color::splat(if is_light { 0.82 } else { 0.24 }), 0.05 + 0.3 * fresnel)
            }
            Material::Lacquer(color) => coated(color, fresnel),
            Material::Metal(color) => color * follow(mirrored, 1.0),
            Material::Glass(index) => match refract(direction, hit, index) {
                None => follow(mirrored, 1.0),
                bent => follow(mirrored, fresnel) + follow(bent, 1.0 - fresnel),
            },
        };
        HORIZON.lerp(color, (-(hit.distance / 26.0).powi(4)).exp())
    }

    /// The sun, unless something is in its way, and as much sky as the shapes' bounds leave open.
    pub fn irradiance(&self, point: Point<f64>, normal: Direction<f64>) -> Color {
        let (mut sun, mut sky) = (normal.dot(self.sun).max(0.0), 0.8 + 0.2 * normal.z);
        let to_sun = Ray::new(point, self.sun);
        for (shape, material) in &self.objects {
            let opacity = if matches!(material, Material::Glass(_)) { 0.45 } else { 1.0 };
            if sun > 0.0 && to_sun.is_some_and(|ray| shape.hit(&ray).is_some()) {
                sun *= 1.0 - opacity;
            }
            if let Some(ball) = shape.bound() {
                let way = point.direction_to(ball.center());
                let hidden = way.dot(normal) * ball.radius_squared() / way.length().powi(3);
                sky *= 1.0 - opacity * hidden.clamp(0.0, 0.9);
            }
        }
        SUNLIGHT * sun + SKYLIGHT * sky
    }
}

/// Snell's law, into or out of a medium. `None` if all light is reflected.
pub fn refract(direction: Direction<f64>, hit: Hit, index: f64) -> Option<Direction<f64>> {
    let cosine = direction.dot(hit.normal);
    let ratio = if cosine < 0.0 { index.recip() } else { index };
    let sideways = (direction - hit.normal * cosine) * ratio;
    let rest = 1.0 - sideways.dot(sideways);
    (rest >= 0.0).then(|| sideways + hit.normal * rest.sqrt().copysign(cosine))
}
