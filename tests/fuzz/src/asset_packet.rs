//! Asset packets, their metadata, and the extension output that carries them.

use ararat_protocol::{
    ancestry::{check_holdings, packet_of},
    asset::{Action, Control, Holding, Metadata, Packet, Registered, burned, validate_transaction},
    extension::Extension,
    tx,
};
use bitcoin::{OutPoint, Script, TxOut};

use crate::{Seeds, fixtures::*};

pub fn check(data: &[u8]) -> bool {
    let metadata = Metadata::from_bytes(data).inspect(|metadata| {
        assert_eq!(Metadata::from_bytes(&metadata.to_bytes()).as_ref(), Ok(metadata));
        assert_eq!(metadata.hash().is_none(), metadata.entries().is_empty());
    });
    let extension = Extension::from_script(Script::from_bytes(data)).inspect(|extension| {
        assert_eq!(Extension::find(&[extension.to_txout()]), Ok(Some(extension.clone())));
        extension.assets().inspect(|packet| check_packet(packet));
    });
    Packet::from_bytes(data).inspect(check_packet).is_ok() || extension.is_ok() || metadata.is_ok()
}

fn held() -> [Holding; 2] {
    [holding(40, 1_000), holding(41, 1)]
}

fn check_packet(packet: &Packet) {
    assert_eq!(Packet::from_bytes(&packet.to_bytes()).as_ref(), Ok(packet));
    let carrier = Extension::from(packet.clone()).to_txout();
    let coin = TxOut { value: TERMS.dust, script_pubkey: TERMS.forfeit_script.clone() };
    let outputs = vec![coin.clone(), coin, carrier, tx::anchor()];
    let tx = spending(OutPoint::new(txid(9), 0), outputs).unsigned_tx;
    assert_eq!(packet_of(&tx).as_ref(), Some(packet));
    let holdings = packet.holdings(tx.compute_txid());
    for (vout, listed) in holdings.iter().take(3) {
        assert_eq!(check_holdings(&tx, (*vout).into(), listed), Ok(()));
    }

    // With no control asset, a valid transaction makes no more of an asset than it spends.
    let registry = |_| Some(Registered { control: None });
    if validate_transaction(&tx, Some(packet), &[(0, &held())], registry).is_ok() {
        let lost = burned(Some(packet), &held());
        for Holding { asset, amount } in held() {
            let after = holdings.values().flatten().chain(&lost).filter(|it| it.asset == asset);
            assert_eq!(after.map(|it| u128::from(it.amount)).sum::<u128>(), amount.into());
        }
    }
}

pub fn seeds() -> Seeds {
    let entries = vec![(b"ticker".into(), b"TEA".into()), (b"decimals".into(), b"2".into())];
    let (metadata, control) = (Metadata::new(entries).unwrap(), held()[1].asset);
    let issue = |control| Action::Issue { amount: 500, metadata: metadata.clone(), control };
    let actions = [
        Action::Send(holding(40, 300)),
        Action::Burn(holding(40, 1_000)),
        Action::Reissue { more: holding(42, u64::MAX), control },
        issue(Control::New),
        issue(Control::Existing(control)),
    ];
    let mut seeds = vec![metadata.to_bytes()];
    for packet in actions.map(|action| action.packet(&[(0, &held())], 1).unwrap()) {
        seeds.push(packet.to_bytes());
        seeds.push(Extension::from(packet).to_txout().script_pubkey.into_bytes());
    }
    let carried = Packet::carry(&[(1, &held())], 0).unwrap().unwrap();
    seeds.push(carried.for_leaf(txid(7)).to_bytes());
    seeds
}
