//! Curves over time, as SVG.

const LEFT: f64 = 60.0;
const WIDTH: f64 = 560.0;
const HEIGHT: f64 = 170.0;
/// From one panel to the next.
const PITCH: f64 = 240.0;
const COLORS: [&str; 4] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7"];

/// Named curves that share an axis, which starts at zero.
pub struct Panel<'a> {
    pub title: &'a str,
    pub curves: Vec<(&'a str, Vec<f64>)>,
}

/// The panels one below another. Each curve's values are evenly spread over the `seconds`.
pub fn svg(panels: &[Panel], seconds: f64) -> String {
    let height = PITCH * panels.len() as f64;
    let mut lines = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 760 {height}" font-family="sans-serif" font-size="13">"#
        ),
        format!(r#"<rect width="760" height="{height}" fill="white"/>"#),
    ];
    for (place, Panel { title, curves }) in panels.iter().enumerate() {
        let base = PITCH * place as f64 + 35.0 + HEIGHT;
        let most = curves.iter().flat_map(|(_, values)| values).fold(1e-3, |a, &b| f64::max(a, b));
        let level = |value: f64| base - HEIGHT * value.max(0.0) / most;
        lines.push(text(LEFT, base - HEIGHT - 14.0, r#"font-weight="bold""#, title));
        for value in ticks(most) {
            let y = level(value);
            lines.push(format!(r##"<path d="M{LEFT} {y:.1}h{WIDTH}" stroke="#ddd"/>"##));
            lines.push(text(
                LEFT - 6.0,
                y + 4.0,
                r#"text-anchor="end""#,
                &(value as f32).to_string(),
            ));
        }
        for time in ticks(seconds) {
            let label = format!("{} s", time as f32);
            lines.push(text(
                LEFT + WIDTH * time / seconds,
                base + 18.0,
                r#"text-anchor="middle""#,
                &label,
            ));
        }
        for (row, ((name, values), color)) in curves.iter().zip(COLORS).enumerate() {
            let point = |(i, &value): (usize, &f64)| {
                format!("{:.1},{:.1} ", LEFT + WIDTH * i as f64 / values.len() as f64, level(value))
            };
            let points: String = values.iter().enumerate().map(point).collect();
            lines.push(format!(
                r#"<polyline points="{points}" fill="none" stroke="{color}" stroke-width="1.5"/>"#
            ));
            let y = base - HEIGHT + 10.0 + 18.0 * row as f64;
            lines.push(text(LEFT + WIDTH + 12.0, y, &format!(r#"fill="{color}""#), name));
        }
    }
    lines.join("\n") + "\n</svg>\n"
}

/// A few round numbers from zero to `most`.
fn ticks(most: f64) -> impl Iterator<Item = f64> {
    let power = 10_f64.powf(most.log10().floor());
    let step =
        [0.2, 0.5, 1.0].map(|share| share * power).into_iter().find(|step| most / step <= 6.0);
    let step = step.unwrap_or(2.0 * power);
    (0..=(most / step) as usize).map(move |i| i as f64 * step)
}

fn text(x: f64, y: f64, style: &str, words: &str) -> String {
    let words = words.replace('&', "&amp;").replace('<', "&lt;");
    format!(r#"<text x="{x:.1}" y="{y:.1}" {style}>{words}</text>"#)
}
