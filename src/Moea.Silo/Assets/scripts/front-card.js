// The plot of the front, and its controls. Each way of plotting turns one scene into a chart's option.

import { Chart, palette, tooltip } from './chart.js';
import { card, element, fill } from './dom.js';
import { number, shorten } from './format.js';
import { flatFront } from './front-flat.js';
import { parallelFront } from './front-parallel.js';
import { Camera, spatialFront } from './front-space.js';

const flat = { name: '2-D', axes: 2, plot: flatFront, hint: '' };
const spatial = { name: '3-D', axes: 3, plot: spatialFront, hint: 'Drag to turn it. ' };
const parallel = { name: 'Parallel', axes: 0, plot: parallelFront, hint: 'Drag along an axis to brush a range. ' };

const mostInTooltip = 12;

export function frontCard({ objectives, trueFront }, onClick) {
  const modes = [flat, spatial, parallel].filter(candidate => candidate.axes <= objectives.length);
  const axes = [0, 1, 2];
  let mode = { 2: flat, 3: spatial }[objectives.length] ?? parallel;
  let solutions = [];
  let chosen;

  const chart = new Chart('large');
  const camera = new Camera(chart.node, draw);
  const byIsland = element('input', { type: 'checkbox', onchange: draw });
  const withTruth = element('input', { type: 'checkbox', checked: true, onchange: draw });
  const buttons = modes.map(next => element('button', { onclick: () => switchTo(next) }, next.name));
  const selectors = element('div.row');
  const hint = element('p.muted');
  const waiting = element('p.empty', {}, 'There are no solutions yet.');
  chart.node.id = 'front';
  chart.node.tabIndex = 0;
  chart.on('click', ({ data }) => solutions[data?.row] && onClick(solutions[data.row]));

  function switchTo(next) {
    mode = next;
    buttons.forEach((button, index) => button.ariaPressed = modes[index] === mode);
    chart.node.classList.toggle('turnable', mode === spatial);
    fill(hint, `${mode.hint}Click a solution to see its variables.`);
    fill(selectors, objectives.length > mode.axes && axes.slice(0, mode.axes).map((_, k) => element('label.muted', {}, 'xyz'[k],
      element('select', { onchange: ({ target }) => { axes[k] = target.selectedIndex; draw(); } },
        objectives.map(({ name }, m) => element('option', { selected: m === axes[k] }, shorten(name, 40)))))));
    draw();
  }

  function draw() {
    [waiting.hidden, chart.node.hidden] = [solutions.length > 0, solutions.length === 0];
    if (solutions.length === 0) return;
    const truth = withTruth.checked ? trueFront : [];
    chart.show(`The front: ${solutions.length} solutions`, (width, height) => {
      const colours = palette('series');
      const scene = {
        objectives, solutions, chosen, camera,
        axes: axes.slice(0, mode.axes),
        trueFront: truth,
        everyPoint: [...truth, ...[...solutions, chosen ?? solutions[0]].map(solution => solution.objectives)],
        colourOf: byIsland.checked ? solution => colours[solution.island % colours.length] : null,
      };
      return { ...mode.plot(scene, width, height), tooltip: tooltip(({ data }) => describe(solutions[data.row])) };
    }, mode.name);
  }

  function describe(solution) {
    const values = objectives.slice(0, mostInTooltip).map(({ name }, m) => [name, number(solution.objectives[m])]);
    return [...values, ['Found by island', String(solution.island + 1)]];
  }

  switchTo(mode);
  const controls = element('div.row', {},
    selectors,
    trueFront.length > 0 && element('label.muted', {}, withTruth, 'True front'),
    element('label.muted', {}, byIsland, 'Colour by island'),
    element('div.segments', {}, buttons));
  return {
    node: card('Front', controls, waiting, chart.node, hint),
    show(nextSolutions, nextChosen) {
      [solutions, chosen] = [nextSolutions, nextChosen];
      draw();
    },
  };
}
