//! Arkade's gRPC messages and services, shared by the wallet and the sandbox.

mod codec;
mod convert;
mod refusal;

pub use refusal::{DETAILS_TYPE_URL, ErrorCode, Refusal, details_of};

/// The `ark.v1` package, generated from `proto/`.
#[allow(clippy::large_enum_variant, reason = "the layout is the generator's")]
pub mod ark {
    tonic::include_proto!("ark.v1");
}

/// The encoded `FileDescriptorSet` of [`ark`], for translating messages to and from JSON.
pub const DESCRIPTORS: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/descriptors.bin"));
