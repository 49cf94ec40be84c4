use renamed::clifford_algebra;

clifford_algebra!(ragged, B = [[1, 0, 0], [0, 1], [0, 0, 1]], dim = 3);
clifford_algebra!(not_square, B = [[1, 0, 0], [0, 1, 0]]);
clifford_algebra!(flat, B = [1, 0]);
clifford_algebra!(empty, B = []);
clifford_algebra!(wrong_dim, B = [[1, 0], [0, 1]], dim = 3);
clifford_algebra!(too_many, signature = (10, 9));
clifford_algebra!(far_too_many, signature = (1e30, 1e30));
clifford_algebra!(negative, signature = (3, -1));
clifford_algebra!(four_counts, signature = (1, 1, 1, 1));

fn main() {}
