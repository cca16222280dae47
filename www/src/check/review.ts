// Shows the review of a paste: one verdict, or a list of calls.

import {
  hostOf,
  isRefusal,
  outcomeOf,
  type PlacedReport,
  type Review,
  type SentCall,
  titleOf,
  WORST_FIRST,
} from '../../../pkg-template/checker/index.js';
import { banner } from '../banner.js';
import { button, element, field, list, notice } from '../dom.js';
import { fitsFields, loadCall } from '../sign/form.js';
import { goTo } from '../views.js';
import { evidenceFor } from './evidence.js';
import { adviceFor, bannerFor, TITLES } from './verdict.js';

/** Whether the user left a row open, by its place in the paste. The rows are made anew on each change to the options. */
export const openRows = new Map<number, boolean>();

/** `notices` go directly below the banner. */
export function reviewView(
  secret: string,
  { reports, summary, otherService }: Review,
  notices: HTMLElement[],
): HTMLElement[] {
  const detailsOf = (report: PlacedReport): HTMLElement[] => [
    ...adviceFor(secret, report),
    ...evidenceFor(secret, report),
    ...signButton(report.request),
  ];
  const [only] = reports;
  if (only && reports.length + otherService.length === 1)
    return [bannerFor(only, titleOf(only.request)), ...notices, ...detailsOf(only)];

  const outcomes = new Set(reports.map(outcomeOf));
  const worst = WORST_FIRST.find((outcome) => outcomes.has(outcome)) ?? 'valid';
  const [counts = '', ...notes] = summary;
  const others = otherService.map((call) => `${titleOf(call)} on ${hostOf(call.url)}`);
  return [
    banner(worst, worst === 'unchecked' && outcomes.size > 1 ? 'Not all checked' : TITLES[worst], counts),
    ...notices,
    ...notes.map(notice),
    ...reports.map((report, index) =>
      row(report, openRows.get(report.place) ?? (index === 0 && needsAttention(report)), detailsOf),
    ),
    ...(others.length > 0
      ? [element('details', 'call', element('summary', '', 'Calls to another service'), list(others))]
      : []),
  ];
}

const needsAttention = ({ valid, request }: PlacedReport): boolean => !valid || isRefusal(request.status);

function row(report: PlacedReport, isOpen: boolean, detailsOf: (report: PlacedReport) => HTMLElement[]): HTMLElement {
  const { request, place } = report;
  const outcome = outcomeOf(report);
  const facts = [`Call ${place}`, hostOf(request.url), request.status && `status ${request.status}`].filter(Boolean);
  const chip = element('span', `chip ${outcome}`, TITLES[outcome]);
  const item = element(
    'details',
    'call',
    element('summary', '', chip, titleOf(request), element('small', '', facts.join(' · '))),
  );
  // A file may have thousands of calls, and few are opened.
  if (isOpen) item.append(...detailsOf(report));
  else item.addEventListener('toggle', () => item.append(...detailsOf(report)), { once: true });
  item.toggleAttribute('open', isOpen);
  item.firstChild?.addEventListener('click', () => openRows.set(place, !item.hasAttribute('open')));
  return item;
}

function signButton(call: SentCall): HTMLElement[] {
  const sign = (): void => {
    loadCall(call);
    goTo('sign');
    field('url').focus();
  };
  return fitsFields(call) ? [button('Replace the request under Sign with this one', '', sign)] : [];
}
