//! A guess at what a client did, and the list that the tables of mistakes fill with guesses.

use alloc::{vec, vec::Vec};

use zeroize::Zeroize;

use super::cause::{CauseCode, Mistake};
use crate::header::MacBytes;

/// The bytes that one part's guesses may take, for single mistakes and then for pairs. All are in memory at once.
const ROOM_FOR_SINGLES: usize = 128 << 20;
const ROOM_FOR_PAIRS: usize = 16 << 20;

/// How often a mistake is made, which decides what else is tried together with it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Odds {
    /// Tried with every usual and rare mistake. Each new one adds about a hundred hashes to the worst case.
    Usual,
    /// Tried with the usual mistakes.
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

/// A stretch of the message. It must not be the secret, since copies of the message are not wiped.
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
        // A guess at the secret is as good as the secret.
        if let Self::Bytes(Part::Secret, bytes) = self {
            bytes.as_mut_slice().zeroize();
        }
    }
}

pub(super) struct Guess {
    pub change: Change,
    /// One, or two that were made in the same part.
    pub mistakes: Vec<Mistake>,
    /// Those of the rarer mistake.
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
    /// The guess on top of which a second mistake is being made, and the single mistakes that are known.
    after: Option<(&'a Guess, &'a [Guess])>,
    room: usize,
    guesses: Vec<Guess>,
    /// Kept apart: to compare hundreds of them with each other would cost more than it saves.
    remote: Vec<Guess>,
}

impl<'a> PartGuesses<'a> {
    fn new(part: Part, original: &'a [u8], after: Option<(&'a Guess, &'a [Guess])>, room: usize) -> Self {
        Self { part, original, after, room, guesses: Vec::new(), remote: Vec::new() }
    }

    /// Where two explanations give the same bytes, the one added first stays. `make` may keep no copy of a secret.
    pub fn add<Made: Into<Option<Vec<u8>>>>(&mut self, odds: Odds, mistake: Mistake, make: impl Fn() -> Made) {
        self.add_made_by(odds, mistake, &|| make().into());
    }

    // Compiled once, and not for every row of every table.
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

/// All that is to be tried.
#[derive(Default)]
pub(super) struct Guesses {
    pub all: Vec<Guess>,
    /// Whether a part was too large for every single mistake to be made in it.
    pub cut_short: bool,
}

impl Guesses {
    pub fn has_room_for(&mut self, length: usize, largest: usize) -> bool {
        self.cut_short |= length > largest;
        length <= largest
    }

    /// Makes each of `kinds` in a part. Then, for each of `pairs`, makes its kind on top of its code's usual mistakes.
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
