// The checker explains why a request was refused. The demo page and `px-hmac verify` both use it.
//
// `readPaste` turns a paste into calls. `review` judges each call, and puts the most relevant first.
// The parsers are in paste/, with one file for each format.

export { isApiCall } from '../shared/api-call.js';
export { DEMO_SECRET } from '../shared/demo-secret.js';
// Re-exported because the page imports only entry files.
export { differingTokens, firstDifference } from '../shared/difference.js';
export { type Bytes, exactText, savedText, toUtf8 } from '../shared/text.js';
export { envelopeOf, headerValue, misnamedIn, timestampIn, wrongName } from './header.js';
export { expectedMessage, joined, judge, type Message, refusal, type Verdict } from './judge.js';
export { callFromParts } from './parts.js';
export { type Call, PasteError, partsOf } from './paste/call.js';
export { isRequest, LARGEST_PASTE, readPaste, TOO_LARGE } from './paste/index.js';
export { isRefusal } from './paste/response.js';
export { type CheckOptions, type Outcome, outcomeOf, type Report, reportOn } from './report.js';
export { type PlacedReport, type Review, review, reviewInSteps, WORST_FIRST } from './review.js';
export { secretWarning } from './secret.js';
export type { SentCall } from './sent.js';
export { SIGNED_WITH_NONE, signedWith } from './signed-text.js';
export { looksLikeSeconds, parseTime, type Time } from './time.js';
export { changedFormOf, hostOf, isMoreThanUrl, masked, titleOf, withoutOrigin } from './url.js';
