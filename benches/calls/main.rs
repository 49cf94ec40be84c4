//! Each method of `pga3` and `pga2` in `f32`, against its counterparts in glam, nalgebra and
//! ultraviolet. A row shows the fastest of them. Arguments pick the rows whose names contain them.

#[macro_use]
mod call;
mod loops;
mod plane;
mod space;
mod values;

fn main() {
    space::rotors();
    space::motors();
    space::other_poses();
    space::points();
    space::flats();
    plane::rotors();
    plane::poses();
    plane::points();
    loops::few_points();
    loops::hierarchy();
}
