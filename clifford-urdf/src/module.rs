//! The module: its constants, the choice of its functions, and its warnings.

use std::collections::BTreeSet;

use clifford_algebra::robot::Robot;
use clifford_algebra::robot::formulas::Formulas;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Error, Result, Visibility};

use crate::collision::Spheres;
use crate::files::{Files, Sources};
use crate::functions::{COLLISIONS, DYNAMICS, KINEMATICS, Writer};
use crate::input::Input;

/// In a rotation, an offset or an inertia, a number counts as zero up to this share of the largest.
const TOLERANCE: f64 = 1e-9;

pub fn module(input: &Input, files: &Files) -> Result<TokenStream> {
    let Input { attributes, visibility, name, passed_on, .. } = input;
    let (formulas, span) =
        (&Formulas::new(&files.robot, input.gravity, TOLERANCE), input.urdf.span());
    let spheres = &Spheres::new(files, formulas);
    let writer = Writer { files, formulas, spheres, span };

    let left_out = left_out(&files.shapes.others);
    let (mut functions, mut warnings) = (TokenStream::new(), files.warnings.clone());
    // A shader has no empty array.
    let is_void = |name: &str| name == "spheres" && spheres.all.is_empty() && !passed_on.is_empty();
    for name in wanted(input, formulas)?.into_iter().filter(|name| !is_void(name)) {
        if let Some(note) = left_out.as_ref().filter(|_| COLLISIONS.contains(&name)) {
            functions.extend(quote!(#[deprecated = #note]));
            // A call in a shader gets no warning from the compiler.
            warnings.extend((input.has_shaders && !warnings.contains(note)).then(|| note.clone()));
        }
        functions.extend(writer.function(name)?);
    }
    let (constants, watched) = (constants(&files.robot, spheres), watch(&files.sources));
    let warnings = warnings.iter().map(|warning| warn(warning, span));
    let applies = |attribute: &&Attribute| !attribute.path().is_ident("doc");
    let (on_warnings, is_documented) =
        (attributes.iter().filter(applies), !attributes.iter().all(|x| applies(&x)));
    let docs = (!is_documented).then(|| quote!(#[doc = "A robot, compiled from its URDF file."]));
    Ok(quote! {
        #(#attributes)*
        #docs
        #[::clifford_algebra::fuse(::clifford_algebra::pga3 #passed_on)]
        #visibility mod #name {
            use ::clifford_algebra::Real;
            use ::clifford_algebra::pga3::{Motor, Point, Twist};

            #constants
            #functions
        }

        #(#on_warnings)*
        const _: () = { #watched #(#warnings)* };
    })
}

/// The error in a module of the robot's name. The compiler looks for no names there, so it stays the only one.
pub fn failed(error: Error, input: TokenStream) -> TokenStream {
    let head = |stream: ParseStream<'_>| {
        stream.call(Attribute::parse_outer)?;
        Ok((
            stream.parse::<Visibility>()?,
            stream.parse::<Ident>()?,
            stream.parse::<TokenStream>()?,
        ))
    };
    let error = error.into_compile_error();
    let Ok((visibility, name, _)) = head.parse2(input) else { return error };
    quote! {
        #visibility mod #name {
            #error
            // `with` calls it.
            macro_rules! __stand_in {
                ($facade:tt $head:tt $($item:tt)*) => { $facade::__private::unfused! { $facade $($item)* } };
            }
            pub(crate) use __stand_in as __is_a_fused_module;
        }
    }
}

fn wanted(input: &Input, formulas: &Formulas) -> Result<Vec<&'static str>> {
    let (all, masses) =
        ([&KINEMATICS[..], &DYNAMICS, &COLLISIONS].concat(), formulas.check_masses());
    let Some(only) = &input.only else {
        // The reader has warned of a mass that it could not read.
        return Ok(all
            .into_iter()
            .filter(|name| masses.is_ok() || !DYNAMICS.contains(name))
            .collect());
    };
    for name in only {
        if !all.iter().any(|known| name == known) {
            return Err(Error::new(
                name.span(),
                format!("there is no `{name}`; a robot has {}", all.join(", ")),
            ));
        }
        if let (Err(error), true) = (&masses, DYNAMICS.iter().any(|known| name == known)) {
            return Err(Error::new(name.span(), error));
        }
    }
    Ok(all.into_iter().filter(|known| only.iter().any(|name| name == known)).collect())
}

/// The warning for the shapes that are no spheres.
fn left_out(shapes: &[String]) -> Option<String> {
    let head = "only spheres are compiled, so collisions of these shapes will be missed:";
    (!shapes.is_empty()).then(|| format!("{head}\n{}", shapes.join("\n")))
}

/// A macro has no way to warn but by the use of something deprecated.
fn warn(text: &str, span: Span) -> TokenStream {
    let name = Ident::new("robot", span);
    quote!({ #[deprecated = #text] const fn #name() {} #name(); })
}

fn watch(sources: &Sources) -> TokenStream {
    let (paths, variables) =
        (sources.paths.iter().map(|x| x.to_string_lossy()), &sources.variables);
    quote!(#(_ = ::core::include_bytes!(#paths);)* #(_ = ::core::option_env!(#variables);)*)
}

fn constants(robot: &Robot, spheres: &Spheres<'_>) -> TokenStream {
    let (joints, links) = (robot.driven_joints(), robot.links());
    let [joint_count, positions, velocities, link_count, sphere_count] = [
        joints.len(),
        robot.position_count(),
        robot.velocity_count(),
        links.len(),
        spheres.all.len(),
    ];
    let joint_names = joints.iter().map(|joint| &joint.name);
    let link_names = links.iter().map(|link| &link.name);
    let limit = |x: f64| match x {
        f64::INFINITY => quote!(f64::INFINITY),
        f64::NEG_INFINITY => quote!(f64::NEG_INFINITY),
        _ => x.to_token_stream(),
    };
    let (lower, upper) =
        (joints.iter().map(|x| limit(x.lower)), joints.iter().map(|x| limit(x.upper)));
    let (firsts, ends) = (&spheres.firsts, link_count + 1);
    let (words, places) = (words(link_names.clone()), 0..link_count);
    quote! {
        /// The number of joints that turn or slide and mimic no other.
        pub const JOINTS: usize = #joint_count;
        /// The number of positions: 7 for each base or joint that floats, and then 1 for each of the others.
        pub const POSITIONS: usize = #positions;
        /// The number of velocities, accelerations and torques, in which what floats has 6.
        pub const VELOCITIES: usize = #velocities;
        /// The number of links.
        pub const LINKS: usize = #link_count;
        /// The number of collision spheres.
        pub const SPHERES: usize = #sphere_count;
        /// The name of each joint, in the order of the file.
        pub const JOINT_NAMES: [&str; JOINTS] = [#(#joint_names),*];
        /// The name of each link, depth first from the root.
        pub const LINK_NAMES: [&str; LINKS] = [#(#link_names),*];
        /// The least and the greatest position of each joint, which may be infinite.
        pub const LIMITS: [[f64; 2]; JOINTS] = [#([#lower, #upper]),*];
        /// A link has the spheres `FIRST_SPHERE[link]..FIRST_SPHERE[link + 1]`.
        pub const FIRST_SPHERE: [usize; #ends] = [#(#firsts),*];

        /// The place of each link, by its name in capitals.
        pub mod links {
            #(#[doc = "The place of this link."] pub const #words: usize = #places;)*
        }
    }
}

/// The names in capitals. One that is taken, or has no letter first, gets its place too.
fn words<'a>(names: impl Iterator<Item = &'a String>) -> Vec<Ident> {
    let capital = |x: char| if x.is_ascii_alphanumeric() { x.to_ascii_uppercase() } else { '_' };
    let plain = Vec::from_iter(names.map(|name| String::from_iter(name.chars().map(capital))));
    let mut taken = BTreeSet::from_iter(plain.iter().cloned());
    let word = |(place, name): (usize, &String)| {
        let is_clear = plain.iter().filter(|&other| other == name).count() == 1;
        if is_clear && name.starts_with(|first: char| first.is_ascii_alphabetic()) {
            return Ident::new(name, Span::call_site());
        }
        let mut word = format!("LINK_{place}_{name}");
        while !taken.insert(word.clone()) {
            word.push('_');
        }
        Ident::new(&word, Span::call_site())
    };
    plain.iter().enumerate().map(word).collect()
}
