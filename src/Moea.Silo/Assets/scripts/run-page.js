// A run's page, live or in a report.

import { darkScheme } from './chart.js';
import { choiceCard } from './choice-card.js';
import { element, fill } from './dom.js';
import { faultCards } from './fault-cards.js';
import { frontCard } from './front-card.js';
import { historyCards } from './history-cards.js';
import { islandCards } from './island-cards.js';
import { summary } from './summary.js';

/** Shows a view in `main`, and returns the function that shows a later view of the same run. */
export function runPage(main, view, controls = null) {
  const front = view.problem.objectives.length > 1 ? frontCard(view.problem, solution => choice.select(solution)) : null;
  const choice = choiceCard(view.status.id, view.problem, (solutions, chosen) => front?.show(solutions, chosen));
  const [top, ...below] = [summary(controls), historyCards(), islandCards(), faultCards()];
  fill(main, top.node, front ? element('div.main-and-side', {}, front.node, choice.node) : choice.node, below.map(part => part.node));

  function show(next) {
    view = next;
    [top, ...below].forEach(part => part.show(view));
    choice.show(view.front);
  }

  darkScheme.addEventListener('change', () => show(view));
  show(view);
  return show;
}
