//! Compiles a robot's URDF file into fused functions of `clifford-algebra`. See [`robot!`].

mod collision;
mod files;
mod functions;
mod input;
mod module;
mod symbol;
#[cfg(test)]
mod tests;
mod trace;

use proc_macro2::TokenStream;

/// Writes a fused module with the kinematics, dynamics and collision spheres of one robot.
///
/// ```
/// clifford_urdf::robot!(panda, "../examples/robot_arm/panda.urdf");
///
/// # fn main() {
/// let flange = panda::poses([0.0_f64; panda::JOINTS])[panda::links::PANDA_LINK8];
/// assert!((flange.translation()[2] - 0.926).abs() < 1e-12);
/// # }
/// ```
///
/// The path starts at the root of your crate, which also needs `clifford-algebra`. After it come any of
/// `srdf = "path"`, `lock = ["joint" = position, ..]`, `floating`, `gravity = [x, y, z]`,
/// `only = [function, ..]`, `shader = [wgsl, ..]` and `gpu`. The page "Compiled robots" of that
/// crate's manual describes them, and the module.
#[proc_macro]
pub fn robot(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let input = TokenStream::from(input);
    expand(input.clone()).unwrap_or_else(|error| module::failed(error, input)).into()
}

fn expand(input: TokenStream) -> syn::Result<TokenStream> {
    let input = syn::parse2(input)?;
    module::module(&input, &files::read(&input)?)
}
