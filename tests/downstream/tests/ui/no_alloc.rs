use renamed::clifford_algebra;

clifford_algebra!(ten, signature = (10, 0));

fn main() {}
