//! The ready-made algebras, against nalgebra and against plain vector formulas.

mod calculus;
mod cases;
mod cga3;
mod cl031;
mod common;
mod degenerate;
mod drift;
mod everyday;
mod far_out;
mod flats;
mod motors;
mod pga2;
mod planar_bodies;
mod scalars;
mod scale;
mod sta;
mod twists;
mod vga3;
