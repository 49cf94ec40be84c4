use renamed::clifford_algebra;

clifford_algebra!();
clifford_algebra!(B = [[1]]);
clifford_algebra!(no_form);
clifford_algebra!(unknown, metric = [[1]]);
clifford_algebra!(repeated, B = [[1]], dim = 1, dim = 1);
clifford_algebra!(both, B = [[1]], signature = (1, 0));
clifford_algebra!(no_comma, B = [[1]] dim = 1);
clifford_algebra!(short_basis, signature = (2, 0), basis = [x]);
clifford_algebra!(same_names, signature = (2, 0), basis = [x, x]);
clifford_algebra!(joined, signature = (2, 0), basis = [a_b, c]);
clifford_algebra!(reserved, signature = (2, 0), basis = [O, k]);

fn main() {}
