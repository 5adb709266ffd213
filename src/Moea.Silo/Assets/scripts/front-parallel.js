// The front as parallel coordinates: a line for each solution. Dragging along an axis brushes a range.

import { axis, colour, palette } from './chart.js';
import { objectiveLabel } from './format.js';
import { roundRange } from './ranges.js';

export function parallelFront(scene, width) {
  const ranges = scene.objectives.map((_, m) => roundRange(scene.everyPoint.map(point => point[m]), 5));
  const room = (width - 100) / (ranges.length - 1);
  const letters = Math.max(3, Math.floor(Math.min(room, 100) / 7));
  const ramp = palette('ramp');
  const byFirstObjective = ({ objectives: [value] }) =>
    echarts.color.lerp((value - ranges[0].low) / (ranges[0].high - ranges[0].low), ramp);
  const overLines = { color: colour('text'), textBorderColor: colour('card'), textBorderWidth: 3 };
  const chosen = scene.chosen ? [scene.chosen.objectives] : [];
  const lines = (id, lineStyle, data, more) => ({ id, type: 'parallel', progressive: 0, silent: true, lineStyle, data, ...more });
  return {
    parallel: { left: 40, right: 60, top: 48, bottom: 14 },
    parallelAxis: scene.objectives.map((objective, m) => axis(objectiveLabel(objective, letters, '\n'), {
      dim: m,
      min: ranges[m].low,
      max: ranges[m].high,
      nameLocation: 'end',
      nameGap: 14,
      nameTextStyle: { color: colour('text'), align: 'center', lineHeight: 15 },
      axisLine: { lineStyle: { color: colour('muted') } },
      axisLabel: { show: room > 30, customValues: ranges[m].ticks, ...overLines },
      splitLine: { show: false },
      areaSelectStyle: { color: colour('chosen'), borderColor: colour('chosen'), opacity: 0.25 },
    })),
    series: [
      lines('truth', { color: colour('faint'), width: 1, opacity: 0.25 }, scene.trueFront, { activeOpacity: 0.25, inactiveOpacity: 0 }),
      lines(
        'solutions',
        { width: 1.5, opacity: 0.5 },
        scene.solutions.map((solution, row) =>
          ({ value: solution.objectives, row, lineStyle: { color: (scene.colourOf ?? byFirstObjective)(solution) } })),
        { silent: false, activeOpacity: 0.9, inactiveOpacity: 0.06, emphasis: { lineStyle: { width: 3, opacity: 1 } } }),
      lines('chosen', { color: colour('chosen'), width: 3.5, opacity: 1 }, chosen, { inactiveOpacity: 0.4 }),
    ],
  };
}
