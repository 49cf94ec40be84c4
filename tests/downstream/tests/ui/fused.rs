use renamed::clifford_algebra;

clifford_algebra!(loses, signature = (2, 0); fn f(a: Vector, b: Vector) -> Scalar { a * b });
clifford_algebra!(constant, signature = (2, 0); struct A { x: e1, e2 = 1 } fn f(a: A) -> A { a + a });
clifford_algebra!(unknown_type, signature = (2, 0); fn f(a: Point) { a });
clifford_algebra!(unknown_name, signature = (2, 0); fn f(a: Vector) { a * b });
clifford_algebra!(unknown_method, signature = (2, 0); fn f(a: Vector) { a.exp() });
clifford_algebra!(recursive, signature = (2, 0); fn f(a: Vector) { f(a) });
clifford_algebra!(arguments, signature = (2, 0); fn f(a: Vector) { a } fn g() { f() });
clifford_algebra!(not_scalar, signature = (2, 0); fn f(a: Vector) { a.sqrt() });
clifford_algebra!(by_zero, signature = (2, 0); fn f(a: Vector) { a / (a - a) });
clifford_algebra!(semicolon, signature = (2, 0); fn f(a: Vector) { a; });
clifford_algebra!(batch_name, signature = (2, 0); fn f() { 1 } fn f_batch() { 2 });
clifford_algebra!(too_large, signature = (7, 0); fn f(a: Multivector, b: Multivector) { a * b });
clifford_algebra!(generic, signature = (2, 0); fn f(a: Vector<f32>) { a });
clifford_algebra!(tilde, signature = (2, 0); fn f(a: Even) { 2 * (a * ~a) });
clifford_algebra!(unwrapped, signature = (2, 0); fn f(a: Even) { a.inverse().unwrap() });
clifford_algebra!(parameter, signature = (2, 0); fn f<T>(a: Even) { a });
clifford_algebra!(reserved, signature = (2, 0); fn DIM(a: Even) { a });

fn main() {}
