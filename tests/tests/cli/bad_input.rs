//! Every mistake ends in an error that names it, and changes nothing.

use std::fs;

use ararat_tests::{Cli, Sandbox};

use crate::{FUNDS, NOWHERE, funded, text, with_servers};

const MAINNET_ADDRESS: &str = "bc1qw508d6qejxtdg4y5r3zarvary0c5xw7kv8f3t4";

#[tokio::test]
async fn usage_errors_help_and_version_are_json_too() {
    let cli = Cli::empty();
    let mistakes: [&[&str]; 9] = [
        &[],
        &["sned"],
        &["send"],
        &["balance", "--verbose"],
        &["history", "--limit", "-1"],
        &["receive", "--expires-in", "soon"],
        &["decode", "x", "--network", "litecoin"],
        &["init"],
        &["init", "--operator", NOWHERE],
    ];
    for args in mistakes {
        let ending = cli.run(args).await;
        assert_eq!(
            (ending.error_code().as_str(), ending.status.code()),
            ("usage", Some(2)),
            "{args:?}"
        );
    }
    assert!(text(&cli.json(&["send", "--help"]).await["help"]).contains("--amount"));
    assert_eq!(cli.json(&["--version"]).await["version"], env!("CARGO_PKG_VERSION"));
    assert_eq!(cli.with_env("ARARAT_LOG", "loud").error(&["balance"]).await, "usage");
}

#[tokio::test]
async fn a_failed_start_leaves_no_wallet_behind() {
    let cli = Cli::empty();
    let cases: [(&[&str], &str); 7] = [
        (&["balance"], "no_wallet"),
        (&["init", "--network", "regtest"], "no_preset"),
        (&["init", "--operator", "127.0.0.1:1", "--esplora", NOWHERE], "invalid_url"),
        (&["init", "--operator", NOWHERE, "--esplora", NOWHERE], "unreachable"),
        (&["restore", "--operator", NOWHERE, "--esplora", NOWHERE], "no_secret"),
        (&["decode", "", "--network", "regtest"], "empty"),
        (&["decode", MAINNET_ADDRESS, "--network", "regtest"], "wrong_network"),
    ];
    for (args, code) in cases {
        assert_eq!(cli.error(args).await, code, "{args:?}");
    }
    assert!(!cli.data_dir().exists());
}

#[tokio::test]
async fn mistakes_cost_nothing() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let cli = funded(&sandbox).await;
    let to = sandbox.client().await.address().to_string();
    let long = "x".repeat(10_000);
    let cases: [(&[&str], &str); 16] = [
        (&["send", &to, "--yes"], "amount_missing"),
        (&["send", &to, "--amount", "0", "--yes"], "amount_too_small"),
        (&["send", &to, "--amount", "-5", "--yes"], "invalid_amount"),
        (&["send", &to, "--amount", "1.500", "--yes"], "ambiguous_amount"),
        (&["send", &to, "--amount", "100001", "--yes"], "insufficient_funds"),
        (&["send", &to, "--amount", "max", "--also", &to, "max", "--yes"], "several_maximums"),
        (&["send", &to, "--amount", "1000", "--coin", "abc", "--yes"], "coin_unusable"),
        (&["send", &to[..to.len() - 1], "--amount", "1000", "--yes"], "malformed"),
        (&["send", &long, "--amount", "1000", "--yes"], "too_long"),
        (&["receive", "--amount", "99999999999999999999"], "amount_too_large"),
        (&["receive", "--label", &long], "text_too_long"),
        (&["request", "cancel", "99"], "not_found"),
        (&["reclaim", "--to", &to], "needs_onchain_address"),
        (&["rescan", "--gap", "0"], "invalid_setting"),
        (&["config", "set", "fee_limit_ppm", "101%"], "invalid_setting"),
        (&with_servers("init", &sandbox), "wallet_exists"),
    ];
    for (args, code) in cases {
        assert_eq!(cli.error(args).await, code, "{args:?}");
    }
    assert_eq!((cli.total_sat().await, cli.list(&["history"]).await.len()), (FUNDS, 1));
}

#[tokio::test]
async fn damaged_files_are_named_and_left_alone() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let cli = Cli::init(&sandbox).await;
    for (name, code) in [("wallet.db", "database_unreadable"), ("vault.json", "vault_damaged")] {
        let (path, rubbish) = (cli.data_dir().join(name), [0x55; 8192]);
        fs::write(&path, rubbish).unwrap();
        assert_eq!(cli.error(&["balance"]).await, code);
        assert_eq!(fs::read(&path).unwrap(), rubbish);
    }
}

#[tokio::test]
async fn a_wallet_whose_database_is_empty_gives_its_words_and_is_restored_from_them() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let cli = Cli::init(&sandbox).await;
    let database = cli.data_dir().join("wallet.db");
    fs::write(&database, []).unwrap();
    let refusal = cli.plain(&["balance"]).await.stderr;
    assert!(refusal.contains("damaged") && refusal.contains("`ararat restore`"), "{refusal}");
    assert_eq!(fs::read(&database).unwrap(), [0; 0]);

    let words = cli.json(&["words"]).await["mnemonic"].as_str().unwrap().to_owned();
    let restore =
        ["restore", "--operator", sandbox.operator_url(), "--esplora", sandbox.esplora_url()];
    assert_eq!(cli.run_with_input(&restore, words.as_bytes()).await.success()["total_sat"], 0);
}
