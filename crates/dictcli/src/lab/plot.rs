//! Line charts side by side, on logarithmic scales, as SVG.

const WIDTH: f64 = 330.0;
const HEIGHT: f64 = 300.0;
const LEFT: f64 = 80.0;
const TOP: f64 = 40.0;
const LEGEND_WIDTH: f64 = 180.0;
/// Okabe and Ito's colours, which colour-blind readers can tell apart.
const COLOURS: [&str; 8] =
    ["#000000", "#e69f00", "#56b4e9", "#009e73", "#999999", "#0072b2", "#d55e00", "#cc79a7"];

pub struct Chart {
    pub title: &'static str,
    /// The points of each line, in the order of the names.
    pub lines: Vec<Vec<(f64, f64)>>,
    pub y_label: fn(f64) -> String,
}

/// No text is escaped: it is all the program's own.
pub fn svg(names: &[&str], x_title: &str, charts: &[Chart]) -> String {
    let legend_x = charts.len() as f64 * (LEFT + WIDTH) + 20.0;
    let width = legend_x + LEGEND_WIDTH;
    let height = TOP + HEIGHT + 55.0;
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {width} {height}\" font-family=\"sans-serif\" font-size=\"12\">\n\
         <rect width=\"{width}\" height=\"{height}\" fill=\"white\"/>\n"
    );
    for (number, chart) in charts.iter().enumerate() {
        svg += &draw(chart, x_title, LEFT + number as f64 * (LEFT + WIDTH));
    }
    for (number, name) in names.iter().enumerate() {
        let y = TOP + 10.0 + 22.0 * number as f64;
        svg += &line(number, &[(legend_x, y), (legend_x + 28.0, y)]);
        svg += &text(legend_x + 34.0, y + 4.0, "start", name);
    }
    svg + "</svg>\n"
}

fn draw(chart: &Chart, x_title: &str, left: f64) -> String {
    let points = || chart.lines.iter().flatten();
    let log = |y: f64| y.max(1e-9).log10();
    let right_x = points().map(|point| point.0).fold(1.0, f64::max);
    let lowest = points().map(|point| log(point.1)).fold(f64::INFINITY, f64::min).floor();
    let highest = points().map(|point| log(point.1)).fold(lowest + 1.0, f64::max).ceil();
    let x_of = |x: f64| left + x / right_x * WIDTH;
    let y_of = |y: f64| TOP + (highest - log(y)) / (highest - lowest) * HEIGHT;

    let mut svg = text(left + WIDTH / 2.0, TOP - 16.0, "middle", chart.title);
    svg += &text(left + WIDTH / 2.0, TOP + HEIGHT + 40.0, "middle", x_title);
    for value in (lowest as i32..=highest as i32).map(|power| 10_f64.powi(power)) {
        svg += &format!("<path d=\"M{left} {:.1}h{WIDTH}\" stroke=\"#dddddd\"/>\n", y_of(value));
        svg += &text(left - 6.0, y_of(value) + 4.0, "end", &(chart.y_label)(value));
    }
    for &(x, _) in chart.lines.first().into_iter().flatten() {
        svg += &text(x_of(x), TOP + HEIGHT + 18.0, "middle", &x.to_string());
    }
    for (number, points) in chart.lines.iter().enumerate().filter(|(_, points)| !points.is_empty())
    {
        svg += &line(number, &points.iter().map(|&(x, y)| (x_of(x), y_of(y))).collect::<Vec<_>>());
    }
    svg
}

/// Dashes show lines that lie on top of each other.
fn line(number: usize, points: &[(f64, f64)]) -> String {
    let points: Vec<_> = points.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
    format!(
        "<polyline points=\"{}\" fill=\"none\" stroke=\"{}\" stroke-width=\"2\" stroke-dasharray=\"{}\"/>\n",
        points.join(" "),
        COLOURS[number % COLOURS.len()],
        ["none", "9 5", "3 4"][number % 3],
    )
}

fn text(x: f64, y: f64, anchor: &str, text: &str) -> String {
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\">{text}</text>\n")
}
