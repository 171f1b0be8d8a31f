//! Protocol buffers, with a bound on the entries of a message as well as on its bytes: two bytes
//! state an empty coin, which takes over a hundred times that once decoded.

use prost::{
    Message,
    bytes::Buf,
    encoding::{DecodeContext, decode_key, skip_field},
};
use tonic::{
    Status,
    codec::{Codec, DecodeBuf, Decoder},
};
use tonic_prost::{ProstDecoder, ProstEncoder};

/// More than the largest message has room for, if they are real coins.
const MAX_ENTRIES: usize = 500_000;

pub struct Bounded<Sent, Received>(std::marker::PhantomData<(Sent, Received)>);

pub struct BoundedDecoder<Received>(ProstDecoder<Received>);

impl<Sent, Received> Default for Bounded<Sent, Received> {
    fn default() -> Self {
        Self(std::marker::PhantomData)
    }
}

impl<Sent, Received> Codec for Bounded<Sent, Received>
where
    Sent: Message + 'static,
    Received: Message + Default + 'static,
{
    type Encode = Sent;
    type Decode = Received;
    type Encoder = ProstEncoder<Sent>;
    type Decoder = BoundedDecoder<Received>;

    fn encoder(&mut self) -> Self::Encoder {
        ProstEncoder::default()
    }

    fn decoder(&mut self) -> Self::Decoder {
        BoundedDecoder(ProstDecoder::default())
    }
}

impl<Received: Message + Default> Decoder for BoundedDecoder<Received> {
    type Item = Received;
    type Error = Status;

    fn decode(&mut self, buffer: &mut DecodeBuf<'_>) -> Result<Option<Received>, Status> {
        if has_too_many_entries(buffer.chunk()) {
            return Err(Status::out_of_range(format!("a message has over {MAX_ENTRIES} entries")));
        }
        self.0.decode(buffer)
    }
}

/// Counts those of the outermost level. What is malformed is left for the decoder to name.
fn has_too_many_entries(mut message: &[u8]) -> bool {
    if message.len() <= 2 * MAX_ENTRIES {
        return false;
    }
    let skip = || {
        let (tag, kind) = decode_key(&mut message).ok()?;
        skip_field(kind, tag, &mut message, DecodeContext::default()).ok()
    };
    std::iter::from_fn(skip).nth(MAX_ENTRIES).is_some()
}
