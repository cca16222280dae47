//! A guess at what a client did, and the list that the tables of mistakes fill with guesses.

use alloc::{vec, vec::Vec};

use zeroize::Zeroize;

use super::cause::{CauseCode, Mistake};
use crate::header::MacBytes;

/// Memory limits for one part's guesses, for single mistakes and for pairs. All guesses are in memory at once.
const ROOM_FOR_SINGLES: usize = 128 << 20;
const ROOM_FOR_PAIRS: usize = 16 << 20;

/// How common a mistake is, which decides what other mistakes are combined with it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Odds {
    /// Combined with every usual and rare mistake. Each new one adds about a hundred hashes to the worst case.
    Usual,
    /// Combined with the usual mistakes.
    Rare,
    /// One of hundreds like it, such as an order of the parameters. Tried alone.
    Remote,
}

/// What goes into the HMAC.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Part {
    Timestamp,
    Url,
    Body,
    Secret,
}

/// A segment of the message. It must not be the secret, since copies of the message are not wiped.
#[derive(Clone, Copy)]
pub(super) enum Piece {
    Part(Part),
    Text(&'static str),
}

/// Makes a MAC from a key and a message.
pub(super) type Hash = fn(&[u8], &[u8]) -> MacBytes;

/// The one step of signing that a guess replaces.
pub(super) enum Change {
    Bytes(Part, Vec<u8>),
    Layout(Vec<Piece>),
    Hash(Hash),
}

impl Change {
    pub fn excludes(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Bytes(part, _), Self::Bytes(other, _)) => part == other,
            _ => core::mem::discriminant(self) == core::mem::discriminant(other),
        }
    }

    pub fn is_in_message(&self) -> bool {
        !matches!(self, Self::Bytes(Part::Secret, _) | Self::Hash(_))
    }

    fn bytes(&self) -> &[u8] {
        if let Self::Bytes(_, bytes) = self { bytes } else { &[] }
    }
}

impl Drop for Change {
    fn drop(&mut self) {
        // A variant of the secret is as sensitive as the secret.
        if let Self::Bytes(Part::Secret, bytes) = self {
            bytes.as_mut_slice().zeroize();
        }
    }
}

pub(super) struct Guess {
    pub change: Change,
    /// One mistake, or two that were made in the same part.
    pub mistakes: Vec<Mistake>,
    /// For a pair, the odds of the rarer mistake.
    pub odds: Odds,
}

impl Guess {
    pub fn new(odds: Odds, mistake: Mistake, change: Change) -> Self {
        Self { change, mistakes: vec![mistake], odds }
    }
}

/// A kind of mistake: given a part's bytes, it adds each form that a client may have signed in their place.
pub(super) type Kind<'a> = &'a dyn Fn(&mut PartGuesses, &[u8]);

/// The guesses at one part, no two of which give the same bytes.
pub(super) struct PartGuesses<'a> {
    part: Part,
    original: &'a [u8],
    /// Set while generating pairs: the first mistake's guess, and all single-mistake guesses, to skip duplicates.
    after: Option<(&'a Guess, &'a [Guess])>,
    room: usize,
    guesses: Vec<Guess>,
    /// `Remote` guesses, which are not deduplicated among themselves: comparing hundreds would cost more than it saves.
    remote: Vec<Guess>,
}

impl<'a> PartGuesses<'a> {
    fn new(part: Part, original: &'a [u8], after: Option<(&'a Guess, &'a [Guess])>, room: usize) -> Self {
        Self { part, original, after, room, guesses: Vec::new(), remote: Vec::new() }
    }

    /// Adds a guess. If two guesses give the same bytes, the first is kept. `make` must leave no copy of a secret.
    pub fn add<Made: Into<Option<Vec<u8>>>>(&mut self, odds: Odds, mistake: Mistake, make: impl Fn() -> Made) {
        self.add_made_by(odds, mistake, &|| make().into());
    }

    // Not generic, so that it is compiled once rather than for every caller's closure.
    #[inline(never)]
    fn add_made_by(&mut self, odds: Odds, mistake: Mistake, make: &dyn Fn() -> Option<Vec<u8>>) {
        if self.room == 0 || (odds == Odds::Remote && self.after.is_some()) {
            return;
        }
        let Some(bytes) = make() else { return };
        self.room = self.room.saturating_sub(bytes.len().max(self.original.len()));
        let mut guess = Guess::new(odds, mistake, Change::Bytes(self.part, bytes));
        let bytes = guess.change.bytes();
        if bytes == self.original {
            return;
        }
        if let Some((first, singles)) = self.after {
            if singles.iter().any(|known| known.change.bytes() == bytes) {
                return;
            }
            guess.mistakes.insert(0, first.mistakes[0].clone());
        }
        match self.guesses.iter_mut().find(|known| known.change.bytes() == bytes) {
            Some(known) => known.odds = known.odds.min(odds),
            None if odds == Odds::Remote => self.remote.push(guess),
            None => self.guesses.push(guess),
        }
    }
}

/// Every guess that the search will try.
#[derive(Default)]
pub(super) struct Guesses {
    pub all: Vec<Guess>,
    /// True if a part was too large to generate all of its single-mistake guesses.
    pub cut_short: bool,
}

impl Guesses {
    pub fn has_room_for(&mut self, length: usize, largest: usize) -> bool {
        self.cut_short |= length > largest;
        length <= largest
    }

    /// Adds the guesses for one part: first each of `kinds` alone, then pairs of mistakes. Each `(code, kind)` in
    /// `pairs` applies `kind` to the result of every usual mistake that has `code`.
    pub fn vary(&mut self, part: Part, original: &[u8], kinds: &[Kind], pairs: &[(CauseCode, Kind)]) {
        let mut singles = PartGuesses::new(part, original, None, ROOM_FOR_SINGLES);
        kinds.iter().for_each(|kind| kind(&mut singles, original));
        self.cut_short |= singles.room == 0;

        let (mut doubles, mut room) = (Vec::new(), ROOM_FOR_PAIRS);
        for (code, kind) in pairs {
            let comes_first = |guess: &&Guess| guess.odds == Odds::Usual && guess.mistakes[0].code == *code;
            for first in singles.guesses.iter().filter(comes_first) {
                let mut seconds = PartGuesses::new(part, original, Some((first, &singles.guesses)), room);
                kind(&mut seconds, first.change.bytes());
                doubles.append(&mut seconds.guesses);
                room = seconds.room;
            }
        }
        for mut guesses in [singles.guesses, singles.remote, doubles] {
            self.all.append(&mut guesses);
        }
    }
}
