// The list of runs, newest first.

import { badge, bar, element, fill, refill, table } from './dom.js';
import { algorithms, count, duration, moment, plural } from './format.js';

export function listPage(main) {
  const tally = element('p.muted');
  const rows = element('div.scroll.whole.roomy');
  fill(main, element('header', {}, element('h1', {}, 'Runs'), tally), element('section.card', {}, rows));
  return runs => {
    refill(tally, `${plural(runs.length, 'run')}, ${count(runs.filter(run => run.state === 'running').length)} running`);
    refill(rows, runs.length > 0 ? runTable(runs.toReversed()) : element('p.empty', {},
      'There are no runs yet. Start one with ', element('code', {}, 'moea run'),
        ', or post a run file to ', element('code', {}, '/api/runs'), '.'));
  };
}

function runTable(runs) {
  const warning = text => element('span.warn', {}, text);
  return table([
    ['Run', run => element('a', { href: `/runs/${encodeURIComponent(run.id)}` }, element('b', {}, run.id))],
    ['State', run => badge(run.state)],
    ['Evaluations', run =>
      [count(run.evaluations), element('span.muted', {}, ` of ${count(run.budget)}`), bar(run.evaluations / run.budget)]],
    ['Problem', run => run.problem],
    ['Algorithm', algorithms, 'text'],
    ['Solutions', run => run.archiveSize > 0 && !run.feasible ? warning('none feasible') : count(run.archiveSize), 'number'],
    ['Failed', run => run.failedEvaluations > 0 ? warning(count(run.failedEvaluations)) : '0', 'number'],
    ['Running time', run => duration(run.elapsedSeconds), 'number'],
    ['Started', run => moment(run.created), 'number'],
  ], runs);
}
