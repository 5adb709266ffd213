// The report of a comparison: its table, and a row of plots for each problem.

import { Chart, darkScheme, seriesColour } from './chart.js';
import { attainmentPlot, boxPlot, convergencePlot } from './comparison-plots.js';
import { card, element, fill, swatch, table } from './dom.js';

const tones = { '+': '.good', '-': '.bad' };

export function comparisonPage(main, comparison) {
  const { table: { caption, header, rows, notes } } = comparison;
  const legend = element('div.row.legend');
  const showLegend = () =>
    fill(legend, comparison.configurations.map((name, index) => element('span', {}, swatch(seriesColour(index)), name)));
  darkScheme.addEventListener('change', showLegend);
  showLegend();

  const columns = header.map((heading, column) =>
    [cell({ text: heading, mark: '' }), row => cell(row[column]), column > 0 && 'number']);
  fill(main,
    element('header', {}, element('h1', {}, comparison.id), element('p.muted', {}, comparison.shape)),
    card(caption, null, element('div.scroll.whole', {}, table(columns, rows)), notes.map(note => element('p.muted', {}, note))),
    legend,
    comparison.problems.map(problem => problemCard(comparison, problem)));
}

function cell({ text, mark, isBest }) {
  return [element(isBest ? 'span.best' : 'span', {}, text), element(`b.mark${tones[mark] ?? ''}`, {}, mark.replace('-', '−'))];
}

function problemCard({ indicator, configurations }, compared) {
  const figure = (caption, describe) => {
    const chart = new Chart('medium');
    chart.show(`${compared.label}: ${caption}`, describe);
    return element('figure', {}, chart.node, element('figcaption.muted', {}, caption));
  };
  return card(compared.label, null, element('div.columns', {},
    figure('Each seed’s result, with median, quartiles and range', () => boxPlot(indicator, configurations, compared.samples)),
    figure('The archive’s progress: median and quartiles', () => convergencePlot(configurations, compared)),
    compared.problem && figure(
      `Median attainment surfaces${compared.problem.trueFront.length > 0 ? ', over the true front' : ''}`,
      () => attainmentPlot(configurations, compared))));
}
