//! Tries the forms that the secret, the URL and the body may have had: fewest mistakes first, within a budget.

use alloc::{borrow::Cow, vec, vec::Vec};

use zeroize::Zeroize;

use super::{body, cause::Mistake, secret, url};
use crate::{Header, Signer};

const MOST_MISTAKES: usize = 2;
/// The bytes that one diagnosis may hash, besides the request as it is.
const BUDGET: usize = 256 << 20;
/// A larger part is not reshaped, since all its forms are held in memory at once.
const LARGEST_BODY: usize = 8 << 20;
const LARGEST_URL_OR_SECRET: usize = 64 << 10;

pub(super) struct Request<'a> {
    pub secret: &'a [u8],
    pub url: &'a str,
    pub partial_url: &'a str,
    pub body: &'a [u8],
}

pub(super) enum Outcome {
    Reproduced(Vec<Mistake>),
    NotReproduced { cut_short: bool },
}

/// One part of the request, as some mistakes would have left it.
struct Form<'a> {
    bytes: Cow<'a, [u8]>,
    mistakes: Vec<Mistake>,
}

/// The distinct forms of one part. The first is the part as it is.
pub(super) struct Forms<'a>(Vec<Form<'a>>);

impl<'a> Forms<'a> {
    fn of(part: &'a [u8]) -> Self {
        Self(vec![Form { bytes: part.into(), mistakes: Vec::new() }])
    }

    /// Where two explanations give the same bytes, the one added first stays.
    pub(super) fn add(&mut self, bytes: impl Into<Cow<'a, [u8]>>, mistakes: &[Mistake]) {
        let form = Form { bytes: bytes.into(), mistakes: mistakes.into() };
        if self.0.iter().all(|known| known.bytes != form.bytes) {
            self.0.push(form);
        }
    }
}

impl Drop for Form<'_> {
    fn drop(&mut self) {
        // Forms of the secret are as good as the secret.
        if let Cow::Owned(bytes) = &mut self.bytes {
            bytes.as_mut_slice().zeroize();
        }
    }
}

pub(super) fn search(request: &Request, header: &Header) -> Outcome {
    let reproduces = |secret: &[u8], partial_url: &[u8], body: &[u8]| {
        let mut signer = Signer::from_parts(secret, partial_url, header.timestamp);
        signer.update(&body);
        signer.matches(&header.mac)
    };
    if reproduces(request.secret, request.partial_url.as_bytes(), request.body) {
        return Outcome::Reproduced(Vec::new());
    }

    let mut urls = Forms::of(request.partial_url.as_bytes());
    let mut bodies = Forms::of(request.body);
    let mut secrets = Forms::of(request.secret);
    let mut cut_short = false;
    let mut fits = |length: usize, largest: usize| {
        cut_short |= length > largest;
        length <= largest
    };
    if fits(request.url.len(), LARGEST_URL_OR_SECRET) {
        url::add_forms(&mut urls, request.url, request.partial_url);
    }
    if fits(request.secret.len(), LARGEST_URL_OR_SECRET) {
        secret::add_forms(&mut secrets, request.secret);
    }
    bodies.add(&[], &[body::OMITTED]);
    if fits(request.body.len(), LARGEST_BODY) {
        body::add_forms(&mut bodies, request.body);
    }

    let mut budget = BUDGET;
    for count in 1..=MOST_MISTAKES {
        for forms @ [url, body, secret] in combinations(&urls, &bodies, &secrets, count) {
            let cost: usize = forms.iter().map(|form| form.bytes.len()).sum();
            if cost > budget {
                cut_short = true;
                continue;
            }
            budget -= cost;
            if reproduces(&secret.bytes, &url.bytes, &body.bytes) {
                return Outcome::Reproduced(forms.iter().flat_map(|form| form.mistakes.clone()).collect());
            }
        }
    }
    Outcome::NotReproduced { cut_short }
}

/// Every choice of forms with `count` mistakes in all. Bodies vary slowest, so the budget ends among the rarest ones.
fn combinations<'a>(
    urls: &'a Forms<'a>,
    bodies: &'a Forms<'a>,
    secrets: &'a Forms<'a>,
    count: usize,
) -> impl Iterator<Item = [&'a Form<'a>; 3]> {
    let with_body =
        move |body| urls.0.iter().flat_map(move |url| secrets.0.iter().map(move |secret| [url, body, secret]));
    let has_count = move |forms: &[&Form; 3]| forms.iter().map(|form| form.mistakes.len()).sum::<usize>() == count;
    bodies.0.iter().flat_map(with_body).filter(has_count)
}
