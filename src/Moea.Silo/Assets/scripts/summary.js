// The top of a run's page: its name and state, what a reader must know, and the figures that tell its health at a glance.

import { badge, bar, element, refill } from './dom.js';
import { algorithms, count, duration, number, plural, rate } from './format.js';
import { progressMeasure, trend } from './progress.js';

const endings = {
  evaluations: 'Spent its budget',
  maxTime: 'Reached its time limit',
  stopAfterStall: 'Stopped improving',
  spaceUsedUp: 'No new design was left',
};

export function summary(controls) {
  const title = element('div');
  const notices = element('div.stack');
  const tiles = element('div.tiles');
  return {
    node: element('div.stack', {}, element('header.row.spread', {}, title, controls), notices, tiles),
    show(view, workers) {
      const { status } = view;
      refill(title,
        element('div.row', {}, element('h1', {}, status.id), badge(status.state)),
        element('p.muted', {},
          [status.problem, algorithms(status), plural(status.islands.length, 'island'), `seed ${view.seed}`].join(' · ')));
      refill(notices, warningsOf(view));
      notices.hidden = !notices.hasChildNodes();
      refill(tiles, evaluationsTile(status), timeTile(view), status.state === 'running' && workers && flightTile(workers),
        progressTile(view), solutionsTile(status), faultsTile(status));
    },
  };
}

function warningsOf({ status, warnings }) {
  return [
    status.error && element('p.notice.bad', {}, status.error),
    status.archiveSize > 0 && !status.feasible
      && element('p.notice.warn', {}, 'No feasible point has been found. What is shown breaks the constraints least.'),
    ...warnings.map(text => element('p.notice.warn', {}, text)),
  ];
}

function tile(title, figure, ...details) {
  return element('div.tile', {}, element('span.muted', {}, title), element('strong', {}, figure), ...details);
}

const detail = (text, tone = '') => element(`span.muted${tone}`, {}, text);

function evaluationsTile({ evaluations, budget }) {
  return tile('Evaluations', count(evaluations), bar(evaluations / budget), detail(`of ${count(budget)}`));
}

function timeTile({ status, maxSeconds, problem }) {
  const speed = status.islands.reduce((total, island) => total + island.evaluationsPerSecond, 0);
  const left = Math.min((status.budget - status.evaluations) / speed, (maxSeconds ?? Infinity) - status.elapsedSeconds);
  const outlook = problem.isExternal ? 'Until the last ask or tell'
    : speed > 0 ? `${rate(speed)}, ${duration(Math.max(0, left))} left` : 'Waiting for evaluations';
  const past = endings[status.endedBy] ?? 'Not running';
  return tile('Running time', duration(status.elapsedSeconds), detail(status.state === 'running' ? outlook : past));
}

function flightTile({ now, places, inFlight }) {
  const oldest = Math.max(0, ...inFlight.map(({ started }) => now - started));
  return tile('In flight', count(inFlight.length), places > 0 && bar(inFlight.length / places, 'var(--good)'),
    inFlight.length > 0 && element('a.muted', { href: '#workers' }, `The oldest for ${duration(oldest / 1000)}`));
}

function progressTile(view) {
  const measure = progressMeasure(view);
  const { points } = view.history;
  const change = trend(measure, points);
  return tile(measure.title, number(points.length > 0 ? measure.of(points.at(-1)) : null, 4),
    change && detail(change.text, change.isImproving ? '.good' : ''));
}

function solutionsTile({ archiveSize, feasible }) {
  return tile('Solutions', count(archiveSize),
    archiveSize > 0 && (feasible ? detail('Non-dominated') : detail('None is feasible', '.warn')));
}

function faultsTile({ failedEvaluations, evaluations, recoveries }) {
  return tile('Failed evaluations', count(failedEvaluations),
    failedEvaluations > 0 && detail(`${number(100 * failedEvaluations / evaluations, 2)}% of all`, '.warn'),
    recoveries > 0 ? detail(`Recovered ${plural(recoveries, 'time')}`, '.warn') : detail('No recoveries'));
}
