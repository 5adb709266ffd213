// Which measure tells a run's progress, and whether it is still improving.

import { count, number, shorten } from './format.js';

const recentShare = 0.8;
const leastGain = 0.001;

/** Hypervolume as a rule; the best value for one objective; the least violation while nothing is feasible. */
export function progressMeasure({ problem, history }) {
  if (!history.scale && problem.constraints.length > 0) {
    return { title: 'Least violation', note: 'Summed over the constraints; 0 is feasible.', sign: -1, of: point => point.violation };
  }
  if (problem.objectives.length === 1) {
    const [{ name, maximize }] = problem.objectives;
    const of = point => point.best?.[0] ?? null;
    return { title: `Best ${shorten(name, 30)}`, note: 'The best value found so far.', sign: maximize ? 1 : -1, of };
  }
  const box = history.scale?.trueFront ? 'the true front' : 'this run’s later fronts';
  const isExact = history.points.every(point => point.hypervolumeExact);
  return {
    title: isExact ? 'Hypervolume' : 'Hypervolume (estimate)',
    note: `Share of one box around ${box}.`,
    sign: 1,
    of: point => point.hypervolume,
  };
}

/** Compares the present with the best that the run had reached before its last fifth. On a plateau the measure wavers. */
export function trend(measure, points) {
  const now = points.at(-1);
  const earlier = points.filter(point => point.evaluations <= recentShare * now.evaluations);
  const then = earlier.at(-1);
  if (!then || measure.of(now) === null) return null;
  const [before = null] = earlier.map(measure.of).filter(value => value !== null).sort((a, b) => measure.sign * (b - a));
  const after = measure.of(now);
  if (before === null || (before === 0 && after !== 0)) return { isImproving: true, text: 'Improving' };
  const gain = before === after ? 0 : measure.sign * (after - before) / Math.abs(before);
  const span = `since evaluation ${count(then.evaluations)}`;
  return gain >= leastGain
    ? { isImproving: true, text: `${number(100 * gain, 2)}% better ${span}` }
    : { isImproving: false, text: `No clear gain ${span}` };
}
