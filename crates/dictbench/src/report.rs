//! Results as Markdown, ready for `docs/performance.md`.

use dictcore::internal::Kernel;

pub struct Table {
    title: String,
    rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new(title: &str, headings: &[&str]) -> Self {
        let rows = vec![
            headings.iter().map(|&heading| heading.into()).collect(),
            vec!["---".into(); headings.len()],
        ];
        Self { title: title.into(), rows }
    }

    pub fn push(&mut self, row: impl IntoIterator<Item = String>) {
        self.rows.push(row.into_iter().collect());
    }

    pub fn print(&self) {
        if self.rows.len() > 2 {
            println!("\n### {}\n", self.title);
            self.rows.iter().for_each(|row| println!("| {} |", row.join(" | ")));
        }
    }
}

/// Three significant digits, or a whole number with commas.
pub fn figure(value: f64) -> String {
    match value {
        ..0.1 => format!("{value:.4}"),
        ..10.0 => format!("{value:.2}"),
        ..100.0 => format!("{value:.1}"),
        _ => count(value.round() as usize),
    }
}

pub fn megabytes(bytes: usize) -> String {
    figure(bytes as f64 / 1e6)
}

pub fn count(value: usize) -> String {
    match value {
        ..1000 => value.to_string(),
        _ => format!("{},{:03}", count(value / 1000), value % 1000),
    }
}

/// What the figures were measured on.
pub fn machine() -> String {
    let cpus = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = cpus.lines().find_map(|line| line.strip_prefix("model name")?.split(": ").nth(1));
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let kernels: Vec<_> = Kernel::available().map(Kernel::name).collect();
    format!("{}, {cores} cores; kernels: {}", model.unwrap_or("unknown CPU"), kernels.join(", "))
}
