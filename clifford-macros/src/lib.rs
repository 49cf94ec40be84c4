//! The code generator behind `clifford_algebra!`.
