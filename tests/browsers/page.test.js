// Needs: firefox, webkit, puppeteer

import { testLineEndsIn, testViewsFromDiskIn } from '../page/every-browser.js';
import { OTHER_BROWSERS } from '../support/browser.js';

for (const browser of OTHER_BROWSERS) testViewsFromDiskIn(browser);

// Our WebKit driver has no clipboard.
testLineEndsIn('firefox');
