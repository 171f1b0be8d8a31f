//! The swaps that a server lists for our keys. Anyone can add to them by asking an offer for an
//! invoice, so the list may be long, and is read one swap at a time.

use std::fmt;

use ararat_protocol::swap::boltz::Listing;
use bitcoin::secp256k1::PublicKey;
use serde::{
    Deserialize, Deserializer,
    de::{SeqAccess, Visitor},
};
use serde_json::{json, value::RawValue};

use super::{Boltz, LIST_PATH};
use crate::{Error, Result, Service};

/// A server refuses more.
const MAX_KEYS_PER_CALL: usize = 150;
const MAX_LISTING_BYTES: usize = 64 << 10;
/// Of all calls together: room for 100,000 swaps of 5 KB.
const MAX_TOTAL_BYTES: usize = 512 << 20;

/// One that cannot be read is left out, so that it hides no other.
#[derive(Default)]
struct Readable {
    listings: Vec<Listing>,
    bytes: usize,
}

impl Boltz {
    pub async fn swaps_of(&self, keys: &[PublicKey]) -> Result<Vec<Listing>> {
        let mut all = Readable::default();
        for keys in keys.chunks(MAX_KEYS_PER_CALL) {
            all.add(self.post(LIST_PATH, &json!({"publicKeys": keys})).await?)?;
        }
        Ok(all.listings)
    }
}

impl Readable {
    fn add(&mut self, more: Self) -> Result<()> {
        self.bytes += more.bytes;
        if self.bytes > MAX_TOTAL_BYTES {
            let excess = format!("its list of swaps is over {} MiB", MAX_TOTAL_BYTES >> 20);
            return Err(Error::bad_answer(Service::Provider, excess));
        }
        self.listings.extend(more.listings);
        Ok(())
    }
}

impl<'de> Deserialize<'de> for Readable {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(Self::default())
    }
}

impl<'de> Visitor<'de> for Readable {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a list of swaps")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut swaps: A) -> Result<Self, A::Error> {
        while let Some(json) = swaps.next_element::<&RawValue>()?.map(RawValue::get) {
            if json.len() <= MAX_LISTING_BYTES
                && let Ok(listing) = serde_json::from_str(json)
            {
                self.listings.push(listing);
                self.bytes += json.len();
            }
        }
        Ok(self)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_unreadable_or_huge_swap_is_left_out_and_the_total_is_bounded() {
        let swap = |id: &str, padding: usize| {
            json!({
                "id": id, "type": "submarine", "from": "ARK", "to": "BTC", "createdAt": 1,
                "status": "invoice.set", "preimageHash": "00".repeat(32), "more": "x".repeat(padding),
            })
        };
        let list = json!([0, swap("huge", MAX_LISTING_BYTES), {}, swap("usual", 9_000)]);
        let read = || serde_json::from_str::<Readable>(&list.to_string()).unwrap();
        let mut all = Readable { listings: Vec::new(), bytes: MAX_TOTAL_BYTES - 10_000 };
        all.add(read()).unwrap();
        assert_eq!(Vec::from_iter(all.listings.iter().map(|it| it.id.to_string())), ["usual"]);
        assert!(all.add(read()).unwrap_err().to_string().contains("over 512 MiB"));
    }
}
