//! The scanning speeds as an SVG chart: a group of bars for each workload, each on its own scale.

use crate::peers::HASH_SET;
use crate::report::figure;
use crate::scanning::Scanned;

const WIDTH: usize = 760;
const BARS_AT: usize = 90;
const LONGEST_BAR: f64 = 380.0;
const BAR: usize = 15;
const GAP: usize = 14;

pub fn draw(results: &[Scanned]) -> String {
    let mut body = String::new();
    let mut y = 48;
    for result in results {
        let (kernel, ours) = result.ours();
        let mut bars = vec![(format!("dictcore ({kernel})"), ours, "#1f6feb")];
        bars.extend(
            result.fastest_automaton().map(|(name, speed)| (name.into(), speed, "#6e7781")),
        );
        bars.extend(result.hash_set.map(|speed| (HASH_SET.into(), speed, "#afb8c1")));
        let fastest = bars.iter().map(|bar| bar.1).fold(0.0, f64::max);
        let name = result.workload;
        body += &format!("<text x='12' y='{}' font-weight='bold'>{name}</text>\n", y + 11);
        for (engine, speed, colour) in bars {
            let len = (speed / fastest * LONGEST_BAR).round() as usize;
            body += &format!(
                "<rect x='{BARS_AT}' y='{y}' width='{len}' height='{}' fill='{colour}'/>\
                 <text x='{}' y='{}'>{} {engine}</text>\n",
                BAR - 2,
                BARS_AT + len + 6,
                y + 11,
                figure(speed),
            );
            y += BAR;
        }
        y += GAP;
    }
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{WIDTH}' height='{y}' \
         viewBox='0 0 {WIDTH} {y}' font-family='sans-serif' font-size='12'>\n\
         <rect width='100%' height='100%' fill='white'/>\n\
         <text x='12' y='26' font-size='15'>MB/s on one thread, beside the fastest automaton \
         (each workload on its own scale)</text>\n{body}</svg>\n"
    )
}
