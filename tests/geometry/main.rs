//! The ready-made algebras, against nalgebra and against plain vector formulas.

mod calculus;
mod cases;
mod cga3;
mod cl031;
mod common;
mod degenerate;
mod device;
mod drift;
mod everyday;
mod far_out;
mod far_plane;
mod far_recipes;
mod far_space;
mod flats;
mod motors;
mod pga2;
mod planar_bodies;
mod rotors;
mod scalars;
mod scale;
mod scaled;
mod sta;
mod twists;
mod vga3;
