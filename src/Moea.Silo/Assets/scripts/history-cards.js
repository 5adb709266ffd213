// The curves against evaluations: progress, diversity and curvature.

import { axis, Chart, colour, plotArea, tooltip } from './chart.js';
import { card, element, refill } from './dom.js';
import { compact, count, number } from './format.js';
import { progressMeasure } from './progress.js';

const diversity = { title: 'Diversity', note: 'Mean distance between solutions’ scaled variables.', of: point => point.diversity };
const curvature = { title: 'Curvature', note: 'The fitted p: 1 is flat, 2 a sphere, below 1 convex.', of: point => point.curvature };

const areaStyle = { opacity: 0.08, origin: 'start' };

export const evaluationsAxis = () =>
  axis('evaluations', { min: 0, max: 'dataMax', splitNumber: 4, nameGap: 24, axisLabel: { formatter: compact, showMaxLabel: false } });

/** One objective has no front, and so no diversity or curvature. */
export function historyCards(hasFront) {
  const cards = hasFront ? [curveCard(), curveCard(), curveCard()] : [curveCard('large')];
  return {
    node: element('div.columns', {}, cards.map(({ node }) => node)),
    show(view) {
      const measures = [progressMeasure(view), diversity, curvature];
      cards.forEach((curve, index) => curve.show(measures[index], view.history.points));
    },
  };
}

function curveCard(size) {
  const title = element('span');
  const note = element('p.muted');
  const chart = new Chart(size);
  const node = card(title, null, chart.node, note);
  return {
    node,
    show(measure, points) {
      const data = points.map(point => [point.evaluations, measure.of(point)]).filter(([, value]) => value !== null);
      node.hidden = data.length === 0;
      refill(title, measure.title);
      refill(note, measure.note);
      chart.show(`${measure.title} against evaluations`, () => ({
        grid: plotArea,
        xAxis: evaluationsAxis(),
        yAxis: axis('', { splitNumber: 4 }),
        tooltip: tooltip(([{ value }]) => [['Evaluations', count(value[0])], [measure.title, number(value[1])]], 'axis'),
        series: [{ type: 'line', data, color: colour('accent'), showSymbol: data.length < 3, areaStyle }],
      }));
    },
  };
}
