//! Aligned tables and bars, for people to read.

use crate::output::Printer;

const BAR_WIDTH: f64 = 40.0;

/// The first column is set to the left, and the others to the right.
pub fn print(rows: &[Vec<String>], printer: &mut Printer) {
    let width =
        |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: Vec<_> = (0..rows.first().map_or(0, Vec::len)).map(width).collect();
    for row in rows {
        let cell = |(column, (text, &width)): (usize, (&String, &usize))| {
            if column == 0 { format!("{text:<width$}") } else { format!("{text:>width$}") }
        };
        printer.line(
            row.iter().zip(&widths).enumerate().map(cell).collect::<Vec<_>>().join("  ").trim_end(),
        );
    }
}

/// Each bar is a name, a value, and that value in words.
pub fn bars(title: &str, bars: &[(&str, f64, String)], printer: &mut Printer) {
    let largest = bars.iter().map(|bar| bar.1).fold(f64::MIN_POSITIVE, f64::max);
    let name_width = bars.iter().map(|bar| bar.0.len()).max().unwrap_or(0);
    printer.line(format!("\n{title}"));
    for (name, value, shown) in bars {
        let eighths = ((value / largest * BAR_WIDTH * 8.0).round() as usize).max(1);
        let bar = "█".repeat(eighths / 8) + ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"][eighths % 8];
        printer.line(format!("{name:<name_width$}  {bar} {shown}"));
    }
}

/// In the unit that suits it.
pub fn duration(seconds: f64) -> String {
    match seconds {
        ..1e-3 => format!("{:.1} µs", seconds * 1e6),
        ..1.0 => format!("{:.1} ms", seconds * 1e3),
        _ => format!("{seconds:.2} s"),
    }
}
