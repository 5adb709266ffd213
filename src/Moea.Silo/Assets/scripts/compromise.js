// The weighted choice of Compromise.cs, for sliders that must also work offline. A browser test holds the two together.

import { extent } from './ranges.js';

const tolerance = 1e-9;

const sum = values => values.reduce((total, value) => total + value, 0);
const largest = values => Math.max(...values);

/** The row of the solution whose largest weighted shortfall is least. Some weight must be above 0. */
export function choose(objectives, front, weights) {
  const points = front.candidates.map(row =>
    front.solutions[row].objectives.map((value, m) => (objectives[m].maximize ? -value : value) / 2));
  const ranges = objectives.map((_, m) => extent(points.map(point => point[m])));
  let tied = points.map((point, index) => ({
    row: front.candidates[index],
    shortfalls: ranges.map(([best, worst], m) => worst > best ? (point[m] - best) / (worst - best) : 0),
  }));

  const importance = weights.map(weight => weight / largest(weights));
  const weighted = shortfalls => shortfalls.map((shortfall, m) => shortfall * importance[m]);
  const criteria = [
    shortfalls => largest(weighted(shortfalls)),
    shortfalls => sum(weighted(shortfalls)),
    sum,
    largest,
    ...objectives.map((_, m) => shortfalls => shortfalls[m]),
  ];
  for (const score of criteria) {
    const [least] = extent(tied.map(candidate => score(candidate.shortfalls)));
    tied = tied.filter(candidate => score(candidate.shortfalls) <= least + tolerance);
  }
  return tied[0].row;
}
