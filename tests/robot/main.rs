//! The module `robot`, and the inertia of `pga3` that it is built on.

mod batches;
mod common;
mod dynamics;
mod inertia;
mod kinematics;
mod pinocchio;
mod urdf;
