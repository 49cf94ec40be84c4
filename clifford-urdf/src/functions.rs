//! Each function of the module: its signature, and the algorithm that is run for its body.

use clifford_algebra::robot::formulas::{Answer, Formulas};
use clifford_algebra::robot::urdf::Sphere;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::{Error, Result};

use crate::collision::{Ball, Spheres};
use crate::files::Files;
use crate::symbol::{Symbol, Truth};
use crate::trace;

pub const KINEMATICS: [&str; 2] = ["poses", "jacobian"];
pub const DYNAMICS: [&str; 3] = ["inverse_dynamics", "mass_matrix", "forward_dynamics"];
pub const COLLISIONS: [&str; 3] = ["spheres", "bounding_spheres", "collides_with_itself"];

/// The most additions, products and the like in one function. `#[fuse]` takes as many terms.
const MAX_STEPS: usize = 32_768;
/// Each takes ten steps.
const MAX_PAIRS: usize = 2_500;

pub struct Writer<'a> {
    pub files: &'a Files,
    pub formulas: &'a Formulas,
    pub spheres: &'a Spheres<'a>,
    /// That of the file's name.
    pub span: Span,
}

/// The places of the steps that a function gives, and whether they are a result.
type Outputs = (Vec<usize>, Truth);

/// A function's body, on the positions and on up to two arrays of rates.
type Work<'a> = &'a dyn Fn([&[Symbol]; 3]) -> Outputs;

fn outputs((numbers, is_some): Answer<Symbol>) -> Outputs {
    (numbers.into_iter().map(Symbol::place).collect(), is_some)
}

impl Writer<'_> {
    pub fn function(&self, name: &str) -> Result<TokenStream> {
        let Self { formulas, spheres, .. } = self;
        let (docs, rates, result, work): (_, &[&str], _, Work<'_>) = match name {
            "jacobian" => return self.jacobian(),
            "poses" => (
                "The pose of every link, in the world's frame.",
                &[],
                quote!([Motor<T>; LINKS]),
                &|[q, ..]| outputs(formulas.poses(q)),
            ),
            "inverse_dynamics" => (
                "The torques, or for sliding joints the forces, that give these accelerations.",
                &["velocities", "accelerations"],
                quote!([T; VELOCITIES]),
                &|state| outputs(formulas.torques(state)),
            ),
            "forward_dynamics" => (
                "The accelerations that these torques give, or `None` if a joint can move while no mass does.",
                &["velocities", "torques"],
                quote!([T; VELOCITIES]),
                &|state| outputs(formulas.accelerations(state)),
            ),
            "mass_matrix" => (
                "The symmetric matrix that takes accelerations to their share of the torques.",
                &[],
                quote!([[T; VELOCITIES]; VELOCITIES]),
                &|[q, ..]| outputs(formulas.mass_matrix(q)),
            ),
            "spheres" => (
                "The center and the radius of each collision sphere, in the world's frame.",
                &[],
                quote!([(Point<T>, T); SPHERES]),
                &|[q, ..]| self.listed(q, spheres.all),
            ),
            "bounding_spheres" => (
                "For each link, a sphere around its collision spheres, in the world's frame.",
                &[],
                quote!([(Point<T>, T); LINKS]),
                &|[q, ..]| self.listed(q, &spheres.bounds),
            ),
            _ if spheres.tested_pairs() > MAX_PAIRS => {
                let found = spheres.tested_pairs();
                let problem =
                    format!("would test {found} pairs of spheres, and may test {MAX_PAIRS}");
                return Err(self.refusal(name, &problem, "excuse more links with `srdf`"));
            }
            _ => ("Whether spheres of two links overlap.", &[], quote!(bool), &|[q, ..]| {
                let (balls, is_some) = self.placed(q, &[spheres.all, &spheres.bounds].concat());
                let (balls, bounds) = balls.split_at(spheres.all.len());
                (vec![spheres.overlap(balls, bounds).place()], is_some)
            }),
        };
        let function = self.traced((name, name), rates, &result, work)?;
        Ok(quote!(#[doc = #docs] #function))
    }

    fn placed(&self, positions: &[Symbol], spheres: &[Sphere]) -> (Vec<Ball>, Truth) {
        let points = spheres.iter().map(|sphere| (sphere.link, sphere.center.into()));
        let (centers, is_some) = self.formulas.points(positions, points);
        let balls = centers.as_chunks().0.iter().zip(spheres);
        (balls.map(|(&center, sphere)| Ball { center, radius: sphere.radius }).collect(), is_some)
    }

    fn listed(&self, positions: &[Symbol], spheres: &[Sphere]) -> Outputs {
        let (balls, is_some) = self.placed(positions, spheres);
        let numbers = |Ball { center: [x, y, z], radius }| [x, y, z, Symbol::Known(radius)];
        outputs((balls.into_iter().flat_map(numbers).collect(), is_some))
    }

    /// A link's columns are the twists of the joints that carry it.
    fn jacobian(&self) -> Result<TokenStream> {
        let columns = self.formulas.columns();
        let (len, work) =
            (columns.len(), |[q, ..]: [&[Symbol]; 3]| outputs(self.formulas.twists(q)));
        let twists =
            self.traced(("__twists", "jacobian"), &[], &quote!([Twist<T>; #len]), &work)?;
        let table = columns.into_iter().map(|(velocity, links)| {
            let (first, end) = (links.start, links.end);
            quote!([#velocity, #first, #end])
        });
        let may_fail = self.floats().then(|| quote!(?));
        Ok(quote! {
            /// The twist of `link` when each velocity in turn is 1, in the world's frame. It is `None` if
            /// there is no such link.
            pub fn jacobian<T: Real>(link: usize, q: [T; POSITIONS]) -> Option<[Twist<T>; VELOCITIES]> {
                const CARRIED: [[usize; 3]; #len] = [#(#table),*];
                let twists = __twists(q) #may_fail;
                let mut columns = [Twist::<T>::from([T::zero(); 6]); VELOCITIES];
                for ([velocity, first, end], twist) in CARRIED.into_iter().zip(twists) {
                    if first <= link && link < end {
                        columns[velocity] += twist;
                    }
                }
                (link < LINKS).then_some(columns)
            }

            #[doc(hidden)]
            #twists
        })
    }

    fn floats(&self) -> bool {
        self.files.robot.position_count() != self.files.robot.velocity_count()
    }

    /// The function `name` of the positions and the `rates`. Errors call it by the second name.
    fn traced(
        &self,
        (name, called): (&str, &str),
        rates: &[&str],
        result: &TokenStream,
        work: &dyn Fn([&[Symbol]; 3]) -> Outputs,
    ) -> Result<TokenStream> {
        let (positions, width) =
            (self.files.robot.position_count(), self.files.robot.velocity_count());
        let inputs = Vec::from_iter((0..positions + rates.len() * width).map(Symbol::input));
        trace::start(inputs.len());
        let (q, rest) = inputs.split_at(positions);
        let (velocities, third) = rest.split_at(rest.len() / 2);
        let (mut places, is_some) = work([q, velocities, third]);
        let can_fail = self.floats() || name == "forward_dynamics";
        places.extend(can_fail.then(|| is_some.place()));

        let trace::Trace { text, terms, is_finite } = trace::finish(&places);
        if terms > MAX_STEPS {
            let problem = format!("would take {terms} steps, and may take {MAX_STEPS}");
            return Err(self.refusal(called, &problem, "`lock` some joints"));
        }
        if !is_finite {
            return Err(self.refusal(
                called,
                "has a constant that overflows",
                "look for a huge number in the file",
            ));
        }
        let word = |name: &str| Ident::new(name, Span::call_site());
        let (name, rates) = (word(name), rates.iter().map(|name| word(name)));
        let result = if can_fail { quote!(Option<#result>) } else { result.clone() };
        Ok(quote! {
            pub fn #name<T: Real>(q: [T; POSITIONS] #(, #rates: [T; VELOCITIES])*) -> #result {
                ::clifford_algebra::__steps!(#text)
            }
        })
    }

    fn refusal(&self, name: &str, problem: &str, advice: &str) -> Error {
        let message =
            format!("`{name}` {problem}; {advice}, or list the other functions in `only = [..]`");
        Error::new(self.span, message)
    }
}
