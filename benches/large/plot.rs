//! Draws time against the number of generators.

const LEFT: f64 = 70.0;
const BOTTOM: f64 = 370.0;
/// Pixels for each generator, and for each factor of ten.
const STEP: f64 = 36.0;
const DECADE: f64 = 40.0;
const TICKS: [&str; 9] =
    ["1 ns", "10 ns", "100 ns", "1 µs", "10 µs", "100 µs", "1 ms", "10 ms", "100 ms"];

/// `times` are nanoseconds for 2 to 18 generators.
pub fn svg(times: &[(usize, f64)]) -> String {
    let x = |dim: usize| LEFT + STEP * (dim as f64 - 1.5);
    let y = |time: f64| BOTTOM - DECADE * time.log10();
    let text = |x: f64, y: f64, anchor: &str, text: &str| {
        format!(r#"<text x="{x:.0}" y="{y:.0}" text-anchor="{anchor}">{text}</text>"#)
    };
    let mut lines = vec![
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 710 420" font-family="sans-serif" font-size="13">"#.to_owned(),
        r#"<rect width="710" height="420" fill="white"/>"#.to_owned(),
        text(x(10), 26.0, "middle", "One dense f64 product in Cl(p,q), with p = q or p = q + 1"),
        text(x(10), BOTTOM + 40.0, "middle", "generators, n = p + q"),
    ];
    for (decade, label) in (0..).zip(TICKS) {
        let y = y(10f64.powi(decade));
        lines.push(format!(r#"<path d="M{LEFT} {y:.0}h{}" stroke="gainsboro"/>"#, 17.0 * STEP));
        lines.push(text(LEFT - 8.0, y + 4.0, "end", label));
    }
    let points: Vec<_> =
        times.iter().map(|&(dim, time)| format!("{} {:.1}", x(dim), y(time))).collect();
    lines.push(format!(
        r#"<path d="M{}" fill="none" stroke="steelblue" stroke-width="2"/>"#,
        points.join("L")
    ));
    for &(dim, time) in times {
        lines.push(format!(
            r#"<circle cx="{}" cy="{:.1}" r="3.5" fill="steelblue"/>"#,
            x(dim),
            y(time)
        ));
        lines.push(text(x(dim), BOTTOM + 18.0, "middle", &dim.to_string()));
    }
    lines.join("\n") + "\n</svg>\n"
}
