// The front as a scatter of two objectives. See front-card.js for the scene.

import { axis, colour, plotArea } from './chart.js';
import { objectiveLabel } from './format.js';

export function flatFront(scene) {
  const place = values => scene.axes.slice(0, 2).map(m => values[m]);
  const [x, y] = scene.axes.map(m => axis(objectiveLabel(scene.objectives[m])));
  const accent = colour('accent');
  return {
    grid: plotArea,
    xAxis: x,
    yAxis: y,
    series: pointSeries(scene, place, () => ({ size: 9, color: accent })),
  };
}

export function trueFrontSeries(points) {
  return { type: 'scatter', silent: true, clip: false, symbolSize: 3, itemStyle: { color: colour('faint') }, data: points };
}

/** The true front, the solutions and the chosen one. `style(solution)` gives a point's size and colour. */
export function pointSeries(scene, place, style, order = () => 0) {
  const points = scene.solutions.map((solution, row) => {
    const { size, color } = style(solution);
    return { value: place(solution.objectives), row, symbolSize: size, itemStyle: { color: scene.colourOf?.(solution) ?? color } };
  });
  return [
    trueFrontSeries(scene.trueFront.map(place)),
    {
      type: 'scatter',
      clip: false,
      progressive: 0,
      itemStyle: { opacity: 0.92, borderColor: colour('card'), borderWidth: 0.7 },
      emphasis: { scale: 1.5 },
      data: points.sort(order),
    },
    {
      type: 'scatter',
      silent: true,
      clip: false,
      symbolSize: 19,
      itemStyle: { color: 'transparent', opacity: 1, borderColor: colour('chosen'), borderWidth: 3 },
      data: scene.chosen ? [place(scene.chosen.objectives)] : [],
    },
  ];
}
