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
  const hasFront = view.problem.objectives.length > 1;
  const front = hasFront ? frontCard(view.problem, solution => choice.select(solution)) : null;
  const choice = choiceCard(view.status.id, view.problem, (solutions, chosen) => front?.show(solutions, chosen));
  const [top, history, islands, faults] = [summary(controls), historyCards(hasFront), islandCards(), faultCards()];
  const centre = element('div.main-and-side', {}, (front ?? history).node, choice.node);
  fill(main, top.node, centre, hasFront && history.node, islands.node, faults.node);

  function show(next) {
    view = next;
    [top, history, islands, faults].forEach(part => part.show(view));
    choice.show(view.front);
  }

  darkScheme.addEventListener('change', () => show(view));
  show(view);
  return show;
}
