//! The module `robot`, and the inertia of `pga3` that it is built on.

mod batches;
mod common;
mod contacts;
mod derivatives;
mod dynamics;
mod floating;
mod inertia;
mod kinematics;
mod model;
mod pinocchio;
mod reach;
mod urdf;
