//! Elements of the algebra. Their products are derived by `derive`, and simplified as a whole.

mod closed;
mod declared;
mod division;
mod element;
mod measure;
mod operation;
