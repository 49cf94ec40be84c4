//! The generated types as a user meets them.

mod cases;
mod citizen;
mod declared;
mod layout;
mod scalars;
