// The start of a report, whose content is embedded in its file.

import { comparisonPage } from './comparison-page.js';
import { runPage } from './run-page.js';

const main = document.querySelector('main');
const { run, comparison } = JSON.parse(document.getElementById('content').textContent);

if (run) runPage(main, run);
else comparisonPage(main, comparison);
