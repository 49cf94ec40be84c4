//! Clifford algebras of any bilinear form.
#![no_std]
