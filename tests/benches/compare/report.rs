//! Medians, and the lines that show them.

use std::time::{Duration, Instant};

use crate::{meter::Usage, stage::ROUND_TRIP_MILLIS};

/// A slow work is not repeated past this.
const PATIENCE: Duration = Duration::from_secs(40);

pub struct Runs(pub Vec<Usage>);

impl Runs {
    pub async fn of(count: usize, mut run: impl AsyncFnMut() -> Usage) -> Self {
        let (started, mut runs) = (Instant::now(), Vec::new());
        while runs.len() < count && started.elapsed() < PATIENCE {
            runs.push(run().await);
        }
        Self(runs)
    }

    /// Prints the medians, and gives them.
    pub fn show(&self, label: &str) -> Usage {
        let of = |figure: fn(&Usage) -> f64| median(self.0.iter().map(figure));
        let usage = Usage {
            millis: of(|run| run.millis),
            cpu_millis: of(|run| run.cpu_millis),
            wakeups: of(|run| run.wakeups),
            megabytes: of(|run| run.megabytes),
            peak_megabytes: of(|run| run.peak_megabytes),
        };
        let (Usage { millis, cpu_millis, peak_megabytes, .. }, count) = (usage, self.0.len());
        println!("  {label:<38}{millis:>11.2}{cpu_millis:>11.2}{peak_megabytes:>9.1}{count:>6}");
        usage
    }
}

pub fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values: Vec<_> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    (values[(values.len() - 1) / 2] + values[values.len() / 2]) / 2.0
}

pub fn heading(title: &str) {
    println!("\n{title}\n  {:<38}{:>11}{:>11}{:>9}{:>6}", "", "ms", "CPU ms", "peak MB", "runs");
}

pub fn figure(label: &str, value: f64) {
    println!("  {label}: {value:.2}");
}

pub fn at_most(label: &str, value: f64, target: f64) {
    verdict(label, value, &format!("at most {target}"), value <= target);
}

pub fn at_least(label: &str, value: f64, target: f64) {
    verdict(label, value, &format!("at least {target}"), value >= target);
}

/// Judges what the added delay cost, to the nearest round trip.
pub fn round_trips(label: &str, [near, far]: [Usage; 2], target: f64) {
    let trips = (far.millis - near.millis) / ROUND_TRIP_MILLIS as f64;
    verdict(label, trips, &format!("at most {target}"), trips.round() <= target);
}

fn verdict(label: &str, value: f64, target: &str, is_met: bool) {
    println!("  {} {label}: {value:.2} ({target})", if is_met { "MET   " } else { "MISSED" });
}
