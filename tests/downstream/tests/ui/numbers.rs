use renamed::clifford_algebra;

clifford_algebra!(symbol, B = [[alpha]]);
clifford_algebra!(text, B = [["1"]]);
clifford_algebra!(suffix, B = [[2x]]);
clifford_algebra!(remainder, B = [[3 % 2]]);
clifford_algebra!(by_zero, B = [[1 / (2 - 2)]]);
clifford_algebra!(too_large, B = [[1e39]]);
clifford_algebra!(too_fine, B = [[1e-99999999999]]);
clifford_algebra!(large_product, B = [[1e30 * 1e30]]);
clifford_algebra!(two_mistakes, B = [[a, 0], [0, 1 / 0]]);

fn main() {}
