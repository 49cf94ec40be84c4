use renamed::clifford_algebra;

clifford_algebra!(language, B = [[1]], shader = [glsl, metal]);
clifford_algebra!(quoted, B = [[1]], shader = "wgsl");
clifford_algebra!(twice, B = [[1]], shader = [wgsl], shader = [wgsl]);
clifford_algebra!(function, B = [[1]], shader = [wgsl]; fn WGSL(v: Vector) { v });
clifford_algebra!(parameter, B = [[1]], shader = [wgsl]; fn same(WGSL: Vector) { WGSL });
clifford_algebra!(field, B = [[1]], shader = [wgsl]; struct Arrow { WGSL: e1 });
clifford_algebra!(subnormal, B = [[1e-38]], shader = [wgsl]; fn square(v: Vector) { v * v });

fn main() {}
