// The choice of one solution, as the knee, by weights or by a click, and that solution's values.

import { choose } from './compromise.js';
import { card, element, refill, table } from './dom.js';
import { number } from './format.js';

const evenWeight = 5;

const rounded = value => element('span', { title: value ?? '' }, number(value, 6));

export function choiceCard(id, problem, onChange) {
  const { objectives } = problem;
  const hasTradeOff = objectives.length > 1;
  let front = { solutions: [] };
  let isWeighted = false;
  let clicked = null;

  const outputs = objectives.map(() => element('b.number'));
  const sliders = objectives.map(() => element('input', { type: 'range', min: 0, max: 10, step: 0.5, value: evenWeight, oninput: weigh }));
  const kneeButton = element('button', { onclick: reset, title: 'Choose without weights' }, 'Knee');
  const explanation = element('p.muted', { id: 'choice' });
  const values = element('div.scroll', { id: 'solution' });

  function weigh() {
    [isWeighted, clicked] = [true, null];
    update();
  }

  function reset() {
    sliders.forEach(slider => slider.value = evenWeight);
    [isWeighted, clicked] = [false, null];
    update();
  }

  function decide() {
    const weights = sliders.map(slider => slider.valueAsNumber);
    if (front.solutions.length === 0) return [null, 'There is nothing to choose from yet.'];
    if (clicked) {
      const isKept = front.solutions.some(({ variables }) => variables.every((value, j) => value === clicked.variables[j]));
      return [clicked, `The solution that you clicked${isKept ? '.' : ', which has since left the front.'}`];
    }
    if (!isWeighted) return [front.solutions[front.knee], element('code', {}, `moea pick ${id}`)];
    if (weights.every(weight => weight === 0)) return [null, 'Give some weight to the objectives that matter.'];
    return [front.solutions[choose(objectives, front, weights)], element('code', {}, `moea pick ${id} --weights ${weights.join()}`)];
  }

  function update() {
    const [solution, reason] = decide();
    outputs.forEach((output, m) => refill(output, rounded(solution?.objectives[m])));
    kneeButton.ariaPressed = !isWeighted && !clicked;
    refill(explanation, reason);
    refill(values, solution && solutionTables(problem, solution));
    onChange(front.solutions, solution);
  }

  const weights = element('div.weights', {},
    ['Objective', hasTradeOff ? 'Weight' : '', 'Value'].map(heading => element('span.heading', {}, heading)),
    objectives.map(({ name }, m) =>
      element('label', {}, element('span', { title: name }, name), hasTradeOff ? sliders[m] : element('span'), outputs[m])));
  return {
    node: card(hasTradeOff ? 'Choose a solution' : 'Best solution', hasTradeOff && kneeButton, weights, explanation, values),
    show(next) {
      front = next;
      update();
    },
    select(solution) {
      clicked = solution;
      update();
    },
  };
}

function solutionTables({ variables, constraints }, solution) {
  const section = (heading, items, name, value) => items.length > 0 && table([[heading, name, 'name'], ['', value, 'number']], items);
  const limits = ({ min, max }) => [min !== null && `≥ ${number(min)}`, max !== null && `≤ ${number(max)}`].filter(Boolean).join(', ');
  const judged = ({ min, max }, value) =>
    value >= (min ?? -Infinity) && value <= (max ?? Infinity) ? rounded(value) : element('b.bad', {}, '✗ ', rounded(value));
  return [
    // A rounded variable would be another design, so these are shown in full.
    section('Variables', variables, name => name, (_, j) => String(solution.variables[j])),
    section('Constraints', constraints, limit => [limit.name, element('span.muted', {}, ` ${limits(limit)}`)], (limit, c) =>
      judged(limit, solution.constraints[c])),
  ];
}
