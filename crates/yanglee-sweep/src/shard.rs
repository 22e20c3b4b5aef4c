//! Dividing a sweep among independent jobs.

use crate::Error;
use std::fmt;
use std::str::FromStr;

/// The most shards of one sweep.
pub const MAX_SHARDS: usize = 10_000;

/// One of N shares of a sweep, written `I/N`. Share 0 is share N, so that job arrays may count
/// from 0 or from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    number: usize,
    count: usize,
}

impl Shard {
    /// All of a sweep.
    pub const WHOLE: Self = Self { number: 1, count: 1 };

    /// Share `number` of `count`.
    pub fn new(number: usize, count: usize) -> Result<Self, Error> {
        if !(1..=MAX_SHARDS).contains(&count) || number > count {
            return Err(Error::InvalidArgument(format!(
                "there is no shard {number}/{count}: in I/N, N is from 1 to the limit of \
                 {MAX_SHARDS} and I is at most N"
            )));
        }
        Ok(Self { number: if number == 0 { count } else { number }, count })
    }

    /// Stretches are dealt out dearest first, forth and back, so that the shares cost alike.
    pub(crate) fn holds(self, stretch: usize) -> bool {
        let (round, seat) = (stretch / self.count, stretch % self.count);
        self.number == if round % 2 == 0 { seat + 1 } else { self.count - seat }
    }

    /// What sets this shard's files apart from the others in a folder.
    pub(crate) fn suffix(self) -> String {
        if self == Self::WHOLE {
            String::new()
        } else {
            format!("-{}-of-{}", self.number, self.count)
        }
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let numbers = text.split_once('/').map(|(i, n)| (i.trim().parse(), n.trim().parse()));
        match numbers {
            Some((Ok(number), Ok(count))) => Self::new(number, count),
            _ => Err(Error::InvalidArgument("write a shard as I/N, such as 2/8".into())),
        }
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.number, self.count)
    }
}
