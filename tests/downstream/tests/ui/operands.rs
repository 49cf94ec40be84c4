use renamed::clifford_algebra;

clifford_algebra!(halves, B = [[0.5]]);
clifford_algebra!(whole, B = [[2]]);

fn main() {
    let _ = halves::Vector::new(1_i32).norm_squared();
    let _ = whole::Vector::new(1.0_f32).sandwich(halves::Vector::new(1.0_f32));
}
