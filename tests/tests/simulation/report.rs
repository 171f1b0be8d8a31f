//! What the wallets show at the end of a run.

use ararat_core::view::{Event, EventKind};
use serde_json::json;

use crate::{device::Device, journal::variant, owner::history, world::World};

pub async fn events(device: &Device) -> Vec<Event> {
    device.call("events", async |wallet| wallet.events_after(0).await).await.unwrap_or_default()
}

pub async fn count_outcomes(world: &World) {
    let count = |kind: String| world.journal.count(kind);
    for device in &world.devices {
        let Some(wallet) = device.wallet() else { continue };
        for row in history(&wallet).iter().filter(|row| row.swap.is_none()) {
            count(format!("history: {:?}, {:?}", row.kind, row.status));
        }
        for swap in wallet.swaps(u32::MAX).unwrap() {
            count(format!("swaps: {:?}, {:?}", swap.route, swap.stage));
        }
        for exit in wallet.exit_status().unwrap().coins {
            let cause = if exit.is_unasked { "unasked" } else { "asked for" };
            count(format!("exits: {cause}, {:?}", exit.stage));
        }
        for event in events(device).await {
            match event.kind {
                EventKind::Failed { problem, .. } => count(format!("failures: {}", problem.code)),
                kind @ (EventKind::Renewed { .. }
                | EventKind::Boarded { .. }
                | EventKind::Reclaimed { .. }) => count(format!("upkeep: {}", variant(kind))),
                _ => {}
            }
        }
    }
}

pub async fn show_wallets(world: &World) {
    println!("--- the time is {}", world.now());
    for device in &world.devices {
        let Some(wallet) = device.wallet() else { continue };
        let show = |what: &str, it: serde_json::Value| println!("{} {what}: {it}", device.name);
        let snapshot = wallet.snapshot().unwrap();
        show("state", json!([snapshot.balance, snapshot.notices, snapshot.work]));
        events(device).await.iter().for_each(|event| show("event", json!(event)));
        history(&wallet).iter().rev().for_each(|row| show("row", json!(row)));
        wallet.coins().unwrap().iter().for_each(|coin| show("coin", json!(coin)));
        wallet.swaps(u32::MAX).unwrap().iter().for_each(|swap| show("swap", json!(swap)));
        wallet.exit_status().unwrap().coins.iter().for_each(|exit| show("exit", json!(exit)));
    }
    for route in ["/solver", "/boltz"] {
        println!("{route}: {}", world.command(route, json!({})).await);
    }
}
