// Needs: firefox, webkit, libraries, puppeteer

import { testSignedFetchIn } from '../fetch/runtimes.js';
import { OTHER_BROWSERS } from '../support/browser.js';

for (const browser of OTHER_BROWSERS) testSignedFetchIn(browser);
