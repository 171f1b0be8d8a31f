//! What each command does.

mod assets;
mod chain_swap;
mod config;
mod contacts;
mod decode;
mod exit;
mod fee_money;
mod files;
mod notes;
mod offers;
mod overview;
mod payee;
mod place;
mod receive;
mod restore;
mod safekeeping;
mod send;
mod setup;
mod swaps;
mod upkeep;
mod wallets;
mod withdraw;

use std::time::Duration;

use ararat_core::{
    Shelf, Wallet,
    view::{EventKind, Notice},
};
use clap::CommandFactory;
use serde_json::json;

use self::place::Place;
use crate::{
    args::{Cli, Command, Page, Receive, RequestCommand, WalletCommand, surface},
    console::Console,
    environment,
    failure::{Failure, Outcome},
    progress,
    screen::{self, activity},
    signals,
};

const ROWS_FOR_PEOPLE: u32 = 20;
const SIGNING_LIMIT: Duration = Duration::from_secs(20);

/// An open wallet, and where to talk about it.
struct Session<'a> {
    wallet: Wallet,
    place: Place,
    /// Set while several wallets share the console.
    name: Option<String>,
    console: &'a Console,
}

pub async fn run(cli: Cli, console: &Console) -> Outcome {
    let shelf = || environment::data_dir(cli.data_dir.clone()).map(Shelf::new);
    let name = cli.wallet.as_deref();
    let new_place = || Place::existing_or_new(&shelf()?, name);
    match cli.command {
        Command::Init(setup) => setup::init(console, new_place()?, setup).await,
        Command::Restore(restore) => restore::restore(console, new_place()?, restore).await,
        Command::Wallets { action } => wallets::wallets(console, &shelf()?, action).await,
        Command::Decode { text, network } => decode::decode(console, &text, network),
        Command::Surface => {
            let lines = Vec::from_iter(surface::lines(&Cli::command(), "ararat"));
            console.show(&lines, || lines.join("\n"))
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "ararat", &mut script);
            let script = String::from_utf8_lossy(&script).into_owned();
            console.show(&json!({ "script": script }), || script.clone())
        }
        Command::Wallet(WalletCommand::Daemon { all: true, .. }) => {
            wallets::daemon_for_all(console, &shelf()?).await
        }
        Command::Wallet(WalletCommand::Sync { all: true, full, budget }) => {
            wallets::sync_all(console, &shelf()?, full, Duration::from_secs(budget)).await
        }
        Command::Wallet(WalletCommand::Words { yes }) => {
            setup::words(console, &Place::existing(&shelf()?, name)?, yes).await
        }
        Command::Wallet(command) => {
            Place::existing(&shelf()?, name)?.open(console).await?.run(command).await
        }
    }
}

impl Session<'_> {
    async fn run(&self, command: WalletCommand) -> Outcome {
        let runs_until_stopped = matches!(command, WalletCommand::Daemon { .. });
        let leaves_work_running = matches!(
            command,
            WalletCommand::Daemon { .. }
                | WalletCommand::Sync { .. }
                | WalletCommand::Withdraw(_)
                | WalletCommand::Receive(Receive { wait: true, .. })
                | WalletCommand::Request(RequestCommand::Wait { .. })
        );
        let stop = signals::stop_request()?;
        let (outcome, was_stopped) = tokio::select! {
            outcome = self.dispatch(command) => (outcome, false),
            () = stop => (if runs_until_stopped { Ok(()) } else { Err(Failure::interrupted()) }, true),
        };
        if leaves_work_running || was_stopped {
            self.finish_signing().await?;
        }
        self.wallet.close().await;
        outcome
    }

    /// A batch left halfway counts against our coins. A second request to stop cuts this short.
    async fn finish_signing(&self) -> Outcome {
        let stop = signals::stop_request()?;
        let caption = || "Finishing a batch first; Ctrl-C again to stop at once".into();
        tokio::select! {
            _ = progress::spin(self.console, caption, self.wallet.finish_signing(SIGNING_LIMIT)) => {}
            () = stop => {}
        }
        Ok(())
    }

    async fn dispatch(&self, command: WalletCommand) -> Outcome {
        match command {
            WalletCommand::Status => self.status(),
            WalletCommand::Balance => self.balance(),
            WalletCommand::Receive(receive) => self.receive(receive).await,
            WalletCommand::Offers { action } => self.offers(action).await,
            WalletCommand::Send(send) => self.send(send).await,
            WalletCommand::Withdraw(withdraw) => self.withdraw_lnurl(withdraw).await,
            WalletCommand::Assets { action } => self.assets(action).await,
            WalletCommand::Redeem { note, consent } => self.redeem(&note, consent).await,
            WalletCommand::Swaps(swaps) => self.swaps(swaps).await,
            WalletCommand::Contacts { action } => self.contacts(action),
            WalletCommand::History(history) => self.history(history),
            WalletCommand::Payment { id } => self.show_payment(&self.wallet.entry(id)?),
            WalletCommand::Label { id, text } => {
                self.show_payment(&self.wallet.set_label(id, text.as_deref())?)
            }
            WalletCommand::Export(export) => self.export(export),
            WalletCommand::Import(import) => self.import(import),
            WalletCommand::Requests(page) => self.requests(&page),
            WalletCommand::Request(RequestCommand::Show { id }) => self.show_request(id),
            WalletCommand::Request(RequestCommand::Wait { id }) => self.wait_for_request(id).await,
            WalletCommand::Request(RequestCommand::Invoice { id }) => {
                self.present(&self.invoiced(self.wallet.request(id)?).await?, true)
            }
            WalletCommand::Request(RequestCommand::ChainSwap { id, floor }) => {
                self.add_chain_swap(id, floor.as_deref()).await
            }
            WalletCommand::Request(RequestCommand::Cancel { id }) => self.cancel_request(id),
            WalletCommand::Request(RequestCommand::Assign { payment, request, .. }) => {
                self.wallet.assign_payment(payment, request)?;
                self.show_payment(&self.wallet.entry(payment)?)
            }
            WalletCommand::Coins => self.coins(),
            WalletCommand::Sync { full, budget, .. } => self.sync(full, budget).await,
            WalletCommand::Daemon { after, .. } => self.daemon(after).await,
            WalletCommand::Settle { coins, consent } => self.settle(&coins, consent).await,
            WalletCommand::Reclaim { to, consent } => self.reclaim(&to, consent).await,
            WalletCommand::Exit(command) => self.exit(command).await,
            WalletCommand::FeeMoney { action } => self.fee_money(action).await,
            WalletCommand::Backup(backup) => self.backup(backup).await,
            WalletCommand::Delegate { change } => self.delegate(change).await,
            WalletCommand::Rescan { gap } => self.scan(self.wallet.rescan(gap)).await,
            WalletCommand::Config { change } => self.config(change),
            WalletCommand::Words { yes } => setup::words(self.console, &self.place, yes).await,
            WalletCommand::Passphrase { keychain } => self.change_protection(keychain).await,
            WalletCommand::Diagnostics => self.diagnostics(),
        }
    }

    async fn follow<T>(&self, caption: &str, task: impl Future<Output = T>) -> T {
        progress::follow(self.console, &self.wallet, caption, task).await
    }

    fn news(&self, event: &EventKind) -> String {
        let entry = match event {
            EventKind::PaymentReceived { entry_id, .. }
            | EventKind::PaymentSent { entry_id, .. } => self.wallet.entry(*entry_id).ok(),
            _ => None,
        };
        match (entry, event) {
            (Some(entry), _) if !entry.assets.is_empty() => screen::assets::news(&entry),
            (Some(entry), EventKind::PaymentReceived { .. }) => {
                activity::event(event) + &activity::about_receipt(&entry)
            }
            _ => activity::event(event),
        }
    }

    fn show_notices(&self) -> Outcome {
        self.show_notices_that(|_| true)
    }

    /// For commands that report an outage in their own way.
    fn show_notices_besides_offline(&self) -> Outcome {
        self.show_notices_that(|notice| !matches!(notice, Notice::Offline { .. }))
    }

    fn show_notices_that(&self, matches: fn(&Notice) -> bool) -> Outcome {
        if !self.console.is_json() {
            for notice in self.wallet.snapshot()?.notices.into_iter().filter(matches) {
                self.console.warn(&screen::overview::notice(&notice));
            }
        }
        Ok(())
    }

    fn rows_wanted(&self, limit: Option<u32>) -> u32 {
        limit.unwrap_or(if self.console.is_json() { u32::MAX } else { ROWS_FOR_PEOPLE })
    }

    /// Reads one page through `fetch`, and gives the row to go on from if there are more.
    fn read_page<T>(
        &self,
        page: &Page,
        fetch: impl FnOnce(u32) -> ararat_core::Result<Vec<T>>,
        id: impl Fn(&T) -> i64,
    ) -> Outcome<(Vec<T>, Option<i64>)> {
        let wanted = self.rows_wanted(page.limit);
        let mut rows = fetch(wanted.saturating_add(1))?;
        let has_more = rows.len() > wanted as usize;
        rows.truncate(wanted as usize);
        let next = rows.last().map(id).filter(|_| has_more);
        Ok((rows, next))
    }

    fn offer_next_page(&self, next: Option<i64>) {
        if let Some(id) = next {
            self.console.note(&format!("For older ones, add --before {id}."));
        }
    }
}
