//! Ararat against the official clients, and against the bare cryptography. Run `scripts/bench`;
//! docs/benchmarks.md has the method.

mod bare;
mod contender;
mod link;
mod meter;
mod payer;
mod report;
mod stage;
mod works;

use std::{env, process::ExitCode};

use crate::stage::Stage;

const WORKS: [&str; 8] =
    ["history", "send", "receive", "batch", "ancestry", "restore", "pass", "idle"];

#[tokio::main]
async fn main() -> ExitCode {
    // Cargo adds `--bench`.
    let mut chosen: Vec<_> = env::args().skip(1).filter(|word| word != "--bench").collect();
    if let Some(unknown) = chosen.iter().find(|name| !WORKS.contains(&name.as_str())) {
        eprintln!("error: there is no work '{unknown}'; choose from: {}", WORKS.join(" "));
        return ExitCode::FAILURE;
    }
    if chosen.is_empty() {
        chosen = WORKS.map(String::from).into();
    }
    for name in chosen {
        // The TS SDK needs many seconds to sign among 128.
        let stage = &Stage::start(if name == "batch" { 150 } else { 30 }).await;
        match name.as_str() {
            "history" => works::history::run(stage).await,
            "send" => works::send::run(stage).await,
            "receive" => works::receive::run(stage).await,
            "batch" => works::batch::run(stage).await,
            "ancestry" => works::ancestry::run(stage).await,
            "restore" => works::restore::run(stage).await,
            "pass" => works::pass::run(stage).await,
            _ => works::idle::run(stage).await,
        }
    }
    ExitCode::SUCCESS
}
