//! Signs the request again under each guess and each pair of guesses: the likeliest first, within a budget.

use alloc::vec::Vec;

use super::{
    cause::Mistake,
    guess::{
        Change, Guess, Hash,
        Odds::{self, Rare, Remote, Usual},
        Part, Piece,
    },
    mac::{SentMac, hmac},
};
use crate::wipe::then_wipe_stack;

/// One pass of the search. It tries each mistake with `odds`, either alone or paired with each one with `second_odds`.
struct Round {
    odds: Odds,
    second_odds: Option<Odds>,
    bytes_to_hash: usize,
}

/// If one of these rounds runs out of budget, the search reports that it was cut short.
const MAIN_ROUNDS: [Round; 3] = [
    Round { odds: Usual, second_odds: None, bytes_to_hash: 128 << 20 },
    Round { odds: Rare, second_odds: None, bytes_to_hash: 32 << 20 },
    Round { odds: Usual, second_odds: Some(Usual), bytes_to_hash: 160 << 20 },
];
/// Thousands of guesses each. Their budgets set the worst case for an ordinary request.
const LONG_SHOTS: [Round; 2] = [
    Round { odds: Remote, second_odds: None, bytes_to_hash: 1 << 20 },
    Round { odds: Usual, second_odds: Some(Rare), bytes_to_hash: 1 << 20 },
];
/// The long shots also get whatever the main rounds leave of this budget, so a small request is searched further.
const SPARE_BYTES: usize = 5 << 20;
/// The bytes that an HMAC hashes in addition to its message.
const OVERHEAD_BYTES: usize = 256;

const SCHEME: [Piece; 3] = [Piece::Part(Part::Timestamp), Piece::Part(Part::Url), Piece::Part(Part::Body)];

/// One way to sign a request: the inputs, their layout in the message, and the hash function.
#[derive(Clone, Copy)]
pub(super) struct Recipe<'a> {
    /// In the order of [`Part`].
    parts: [&'a [u8]; 4],
    layout: &'a [Piece],
    hash: Option<Hash>,
}

impl<'a> Recipe<'a> {
    /// The correct way to sign, with no mistakes.
    pub fn new(secret: &'a [u8], [timestamp, url, body]: [&'a [u8]; 3]) -> Self {
        Self { parts: [timestamp, url, body, secret], layout: &SCHEME, hash: None }
    }

    fn with(mut self, guess: &'a Guess) -> Self {
        match &guess.change {
            Change::Bytes(part, bytes) => self.parts[*part as usize] = bytes,
            Change::Layout(layout) => self.layout = layout,
            Change::Hash(hash) => self.hash = Some(*hash),
        }
        self
    }

    pub fn gives(&self, sent: &SentMac) -> bool {
        let secret = self.parts[Part::Secret as usize];
        let pieces = self.layout.iter().map(|piece| match *piece {
            Piece::Part(part) => self.parts[part as usize],
            Piece::Text(text) => text.as_bytes(),
        });
        let message: Vec<_> = pieces.collect();
        then_wipe_stack(|| {
            sent.is(&self.hash.map_or_else(|| hmac(secret, &message), |hash| hash(secret, &message.concat())))
        })
    }

    fn cost(&self) -> usize {
        // A non-standard hash may copy the message, convert it to UTF-16 or hash it twice.
        let passes = if self.hash.is_some() { 3 } else { 1 };
        self.parts.iter().fold(OVERHEAD_BYTES, |sum, part| sum.saturating_add(part.len())).saturating_mul(passes)
    }
}

pub(super) enum Outcome {
    Reproduced(Vec<Mistake>),
    NotReproduced { cut_short: bool },
}

pub(super) fn search(right: Recipe, guesses: &[Guess], sent: &SentMac) -> Outcome {
    let (mut spare, mut cut_short) = (SPARE_BYTES, false);
    for round in MAIN_ROUNDS {
        let mut budget = round.bytes_to_hash;
        match round.run(right, guesses, sent, &mut budget) {
            Outcome::NotReproduced { cut_short: is_unfinished } => cut_short |= is_unfinished,
            reproduced => return reproduced,
        }
        spare = spare.saturating_sub(round.bytes_to_hash - budget);
    }
    for round in LONG_SHOTS {
        spare += round.bytes_to_hash;
        if let reproduced @ Outcome::Reproduced(_) = round.run(right, guesses, sent, &mut spare) {
            return reproduced;
        }
    }
    Outcome::NotReproduced { cut_short }
}

/// In the order of [`Part`].
fn mistakes_of(first: &Guess, second: Option<&Guess>) -> Vec<Mistake> {
    let Some(second) = second else { return first.mistakes.clone() };
    let is_reversed =
        matches!((&first.change, &second.change), (Change::Bytes(one, _), Change::Bytes(other, _)) if one > other);
    let [first, second] = if is_reversed { [second, first] } else { [first, second] };
    [&first.mistakes[..], &second.mistakes].concat()
}

impl Round {
    fn run(&self, right: Recipe, guesses: &[Guess], sent: &SentMac, budget: &mut usize) -> Outcome {
        let mut cut_short = false;
        for (first, second) in self.candidates(guesses) {
            let recipe = second.into_iter().fold(right.with(first), Recipe::with);
            let Some(left) = budget.checked_sub(recipe.cost()) else {
                cut_short = true;
                continue;
            };
            *budget = left;
            if recipe.gives(sent) {
                return Outcome::Reproduced(mistakes_of(first, second));
            }
        }
        Outcome::NotReproduced { cut_short }
    }

    /// Pairs of earlier, likelier guesses come first, so that an exhausted budget skips only the later ones.
    fn candidates<'a>(&self, guesses: &'a [Guess]) -> Vec<(&'a Guess, Option<&'a Guess>)> {
        let having = |odds: Odds, mistakes: usize| {
            guesses.iter().filter(move |guess| guess.odds == odds && guess.mistakes.len() == mistakes)
        };
        let Some(second_odds) = self.second_odds else {
            return having(self.odds, 1).map(|guess| (guess, None)).collect();
        };
        let firsts: Vec<_> = having(self.odds, 1).collect();
        let in_one_part = having(second_odds, 2).map(|guess| (guess, None));
        let mut candidates = Vec::new();
        for (index, second) in having(second_odds, 1).enumerate() {
            let firsts = if second_odds == self.odds { &firsts[..index] } else { &firsts };
            let fitting = firsts.iter().filter(|first| !first.change.excludes(&second.change));
            candidates.extend(fitting.map(|&first| (first, Some(second))));
        }
        // `in_one_part` holds the guesses that make two mistakes in the same part. Among `Usual` pairs they are the
        // least likely, and go last. Among `Rare` pairs they go first, because that round often runs out of budget.
        let at = if second_odds == Usual { candidates.len() } else { 0 };
        candidates.splice(at..at, in_one_part);
        candidates
    }
}
