//! Making a wallet, and looking after its secret.

use ararat_core::{
    Location, Servers, Wallet,
    keys::{KeyError, vault},
};
use serde_json::json;

use super::{Session, place::Place, safekeeping::delegate_url};
use crate::{
    args::Setup,
    console::Console,
    failure::{Failure, Outcome},
    progress, screen, secrets, solvers, values,
};

pub(super) const CONTACTING: &str = "Contacting the servers";

pub async fn init(console: &Console, place: Place, setup: Setup) -> Outcome {
    let (servers, dir) = (servers(&setup)?, &place.dir);
    if vault::exists(dir)? {
        return Err(KeyError::WalletExists.into());
    }
    let servers = Servers { proxy: place.shelf.adopt_proxy(setup.proxy.as_deref())?, ..servers };
    let protection = secrets::new_protection(console, setup.no_keychain)?;
    let creating =
        Wallet::create(Location { dir: dir.clone(), protection }, &servers, setup.network);
    let wallet = progress::spin(console, || CONTACTING.into(), creating).await?;
    let (words, network, dir) =
        (wallet.reveal_secret(), wallet.network(), dir.display().to_string());
    // Nothing may keep the words from being shown.
    let delegate = wallet.delegate().ok().flatten();
    wallet.close().await;
    let value =
        json!({ "mnemonic": *words, "network": network, "data_dir": dir, "delegate": delegate });
    let flag =
        if place.dir == place.shelf.dir(&place.shelf.main().id) { "" } else { " --wallet NAME" };
    console.show(&value, || {
        format!(
            "Created a {network} wallet in {dir}.\n\n{}\n\n{}\n\nNext, `ararat receive{flag}` gives an address to be paid at.",
            screen::overview::recovery_words(&words),
            screen::safekeeping::delegate(delegate.as_ref()),
        )
    })
}

/// A network's preset fills in whichever URL is not given. Its solvers work with its operator only,
/// so whoever names an operator gets no public server for Lightning unasked.
pub(super) fn servers(setup: &Setup) -> Outcome<Servers> {
    let preset = || match setup.network {
        Some(network) => Ok(Servers::preset(network)?),
        None => Err(Failure::usage(
            "Choose servers: --network bitcoin, --network mutinynet, or both --operator URL and --esplora URL.",
        )),
    };
    let base = match &setup.operator {
        Some(url) => Servers { operator: url.clone(), ..Servers::default() },
        None => preset()?,
    };
    let (esplora, spare_esploras) = match setup.esploras.split_first() {
        Some((first, spares)) => (first.clone(), spares.to_vec()),
        None => (preset()?.esplora, Vec::new()),
    };
    let delegate = setup.delegate.as_deref().map(|text| delegate_url(text, setup.network));
    let named: Vec<_> =
        setup.solvers.iter().map(|text| solvers::list(text)).collect::<Outcome<_>>()?;
    let or = |text: &Option<String>, preset| text.as_deref().map_or(preset, values::optional);
    Ok(Servers {
        operator: base.operator,
        esplora,
        spare_esploras,
        delegate: delegate.transpose()?,
        solvers: if named.is_empty() { base.solvers } else { named.concat() },
        solver_registry: or(&setup.solver_registry, base.solver_registry),
        boltz: or(&setup.boltz, None),
        dns: or(&setup.dns, base.dns),
        proxy: None,
        dns_anchor: or(&setup.dns_anchor, None),
    })
}

/// They come from the vault alone, since they are needed most when the database is damaged.
pub async fn words(console: &Console, place: &Place, yes: bool) -> Outcome {
    let protection = secrets::existing_protection(console, &place.dir)?;
    let secret = match tokio::task::block_in_place(|| vault::open(&place.dir, &protection)) {
        Err(KeyError::NoWallet) if Wallet::exists(&place.dir)? => Err(KeyError::SecretMissing),
        opened => opened,
    }?;
    if !yes && console.can_confirm() {
        console.confirm("Whoever sees the words can take the money. Show them?").await?;
    }
    let (text, is_key) = (secret.reveal(), secret.is_single_key());
    let value = json!({
        "mnemonic": (!is_key).then_some(text.as_str()),
        "nsec": is_key.then_some(text.as_str()),
        "has_bip39_passphrase": secret.has_passphrase(),
    });
    console.show(&value, || {
        if is_key { text.to_string() } else { screen::overview::recovery_words(&text) }
    })?;
    if secret.has_passphrase() {
        console.warn("They restore this wallet only together with its BIP 39 passphrase.");
    }
    Ok(())
}

impl Session<'_> {
    pub(super) async fn change_protection(&self, to_keychain: bool) -> Outcome {
        let (protection, name, text) = if to_keychain {
            (secrets::keychain(), "keychain", "The system keychain now guards this wallet.")
        } else {
            let passphrase = secrets::replacement_passphrase(self.console)?;
            (passphrase, "passphrase", "The new passphrase now guards this wallet.")
        };
        self.wallet.change_protection(protection).await?;
        self.console.show(&json!({ "protection": name }), || text.into())
    }
}

#[cfg(test)]
mod tests {
    use ararat_core::Network;
    use clap::Parser;

    use super::*;
    use crate::args::{Cli, Command};

    fn chosen(flags: &str) -> Servers {
        let words = ["ararat", "init", "--network", "bitcoin"].into_iter();
        let Command::Init(setup) = Cli::parse_from(words.chain(flags.split_whitespace())).command
        else {
            panic!("not init");
        };
        servers(&setup).unwrap()
    }

    #[test]
    fn each_flag_replaces_its_own_part_of_a_preset() {
        let preset = Servers::preset(Network::Bitcoin).unwrap();
        assert_eq!(chosen(""), preset);
        let solvers = vec!["https://a.example".into(), "https://b.example".into()];
        assert_eq!(
            chosen("--solver https://a.example --solver https://b.example --dns none"),
            Servers { solvers, dns: None, ..preset.clone() }
        );
        assert_eq!(
            chosen("--solver none --solver-registry none"),
            Servers { solvers: Vec::new(), solver_registry: None, ..preset.clone() }
        );
        assert_eq!(
            chosen("--operator https://ark.example"),
            Servers::new("https://ark.example", preset.esplora)
        );
    }
}
