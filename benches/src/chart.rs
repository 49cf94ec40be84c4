//! A bar chart as SVG.

/// Bars for labels and values. The first `ours` of them stand out. Labels must need no escaping.
pub fn bars(title: &str, bars: &[(&str, f64)], ours: usize) -> String {
    const LEFT: f64 = 290.0;
    const LONGEST: f64 = 360.0;
    const ROW: usize = 30;
    let most = bars.iter().map(|bar| bar.1).fold(0.0, f64::max);
    let height = 56 + ROW * bars.len();
    let mut lines = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 710 {height}" font-family="sans-serif" font-size="14">"#
        ),
        format!(r#"<rect width="710" height="{height}" fill="white"/>"#),
        format!(r#"<text x="355" y="26" text-anchor="middle" font-weight="bold">{title}</text>"#),
    ];
    for (place, &(label, value)) in bars.iter().enumerate() {
        let (top, width) = (44 + ROW * place, LONGEST * value / most);
        let (fill, line) = (if place < ours { "steelblue" } else { "silver" }, top + 16);
        lines.extend([
            format!(r#"<text x="{}" y="{line}" text-anchor="end">{label}</text>"#, LEFT - 8.0),
            format!(r#"<rect x="{LEFT}" y="{top}" width="{width:.0}" height="22" fill="{fill}"/>"#),
            format!(r#"<text x="{:.0}" y="{line}">{value:.1}</text>"#, LEFT + width + 6.0),
        ]);
    }
    lines.join("\n") + "\n</svg>\n"
}
