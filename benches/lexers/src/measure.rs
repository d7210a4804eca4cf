//! Timing, and printing tables.

use std::time::Instant;

const ROUNDS: usize = 21;

/// The lower quartile of each job's times, in seconds. Jobs take turns, so each is tried all
/// through the run, and other load on the machine touches all alike.
pub fn typical_times(count: usize, mut job: impl FnMut(usize)) -> Vec<f64> {
    let mut times = vec![Vec::new(); count];
    for index in (0..ROUNDS).flat_map(|_| 0..count) {
        let start = Instant::now();
        job(index);
        times[index].push(start.elapsed().as_secs_f64());
    }
    let lower_quartile = |mut times: Vec<f64>| {
        times.sort_by(f64::total_cmp);
        times[ROUNDS / 4]
    };
    times.into_iter().map(lower_quartile).collect()
}

pub fn row(cells: impl IntoIterator<Item = String>) {
    println!("| {} |", cells.into_iter().collect::<Vec<_>>().join(" | "));
}

pub fn heading(title: &str, columns: &[&str]) {
    println!("\n### {title}\n");
    row(columns.iter().map(|column| column.to_string()));
    row(["---"].into_iter().chain(columns[1..].iter().map(|_| "--:")).map(String::from));
}
