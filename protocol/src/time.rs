//! Moments, heights and delays, each with its unit in its type.

use std::fmt;

use bitcoin::{Sequence, absolute::LOCK_TIME_THRESHOLD, relative};
use serde::{Deserialize, Serialize};

use crate::Error;

/// Unix seconds.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
pub struct Timestamp(pub u64);

impl Timestamp {
    #[must_use]
    pub fn plus(self, seconds: u64) -> Self {
        Self(self.0.saturating_add(seconds))
    }

    #[must_use]
    pub fn minus(self, seconds: u64) -> Self {
        Self(self.0.saturating_sub(seconds))
    }

    /// Seconds from `earlier` to this moment, or 0 if it is not earlier.
    pub fn since(self, earlier: Self) -> u64 {
        self.0.saturating_sub(earlier.0)
    }

    /// Whether a wait of at most `longest` seconds that ends at this moment is still running. One
    /// that ends later was set by a clock that has since been turned back.
    pub fn is_awaited(self, now: Self, longest: u64) -> bool {
        (1..=longest).contains(&self.since(now))
    }
}

/// A block height.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
pub struct Height(pub u32);

/// When a coin can be swept. Operators state it as a time or as a height.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Expiry {
    Time(Timestamp),
    Height(Height),
}

impl Expiry {
    /// Tells the two units apart as Bitcoin's locktimes do.
    pub fn from_number(value: u64) -> Self {
        match u32::try_from(value) {
            Ok(height) if height < LOCK_TIME_THRESHOLD => Self::Height(Height(height)),
            _ => Self::Time(Timestamp(value)),
        }
    }

    pub fn to_number(self) -> u64 {
        match self {
            Self::Time(time) => time.0,
            Self::Height(height) => height.0.into(),
        }
    }
}

/// A relative timelock (BIP 68).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Delay {
    Blocks(u16),
    /// Steps of 512 seconds.
    Intervals(u16),
}

const INTERVAL_SECONDS: u64 = 512;

impl Delay {
    /// Reads an operator's number: blocks below 512, otherwise seconds, rounded down.
    pub fn from_operator(value: i64) -> Result<Self, Error> {
        let delay = match u64::try_from(value) {
            Ok(blocks @ 1..INTERVAL_SECONDS) => u16::try_from(blocks).ok().map(Self::Blocks),
            Ok(seconds @ INTERVAL_SECONDS..) => {
                u16::try_from(seconds / INTERVAL_SECONDS).ok().map(Self::Intervals)
            }
            _ => None,
        };
        delay.ok_or(Error::Malformed("a delay"))
    }

    /// The number that an operator states: blocks or seconds.
    pub fn to_operator(self) -> i64 {
        match self {
            Self::Blocks(blocks) => blocks.into(),
            Self::Intervals(steps) => i64::from(steps) * INTERVAL_SECONDS.cast_signed(),
        }
    }

    pub fn from_sequence(sequence: Sequence) -> Option<Self> {
        Some(match sequence.to_relative_lock_time()? {
            relative::LockTime::Blocks(height) => Self::Blocks(height.value()),
            relative::LockTime::Time(time) => Self::Intervals(time.value()),
        })
    }

    pub fn sequence(self) -> Sequence {
        match self {
            Self::Blocks(blocks) => Sequence::from_height(blocks),
            Self::Intervals(steps) => Sequence::from_512_second_intervals(steps),
        }
    }

    /// The length in seconds, with a block counting ten minutes.
    pub fn nominal_seconds(self) -> u64 {
        match self {
            Self::Blocks(blocks) => u64::from(blocks) * 600,
            Self::Intervals(steps) => u64::from(steps) * INTERVAL_SECONDS,
        }
    }

    pub fn is_blocks(self) -> bool {
        matches!(self, Self::Blocks(_))
    }
}

impl fmt::Display for Delay {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.to_operator(), if self.is_blocks() { "blocks" } else { "seconds" })
    }
}
