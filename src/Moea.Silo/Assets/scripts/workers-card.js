// The evaluations in flight, and a timeline of the latest evaluations with a row for each worker.

import { axis, Chart, colour, tooltip } from './chart.js';
import { Status, statuses } from './columns.js';
import { bar, card, element, refill, swatch, table } from './dom.js';
import { count, duration, percent, plural, shorten } from './format.js';

const mostOnTimeline = 600;

/** Times are logged in whole milliseconds, so neighbours on one worker may seem to overlap by this much. */
const slack = 2;

const tones = { done: 'accent', failed: 'bad', 'in flight': 'good' };

export function workersCard(selection) {
  let workers = { inFlight: [], places: 0 };
  let drawn;
  const [rows, tally, note] = [element('div.scroll', { id: 'in-flight' }), element('span.muted'), element('p.muted')];
  const chart = new Chart();
  const key =
    element('div.row.muted', {}, Object.entries(tones).map(([name, tone]) => element('span', {}, swatch(`var(--${tone})`), name)));
  const timeline = element('div.stack.tight', { id: 'timeline' }, chart.node, element('div.row.spread', {}, note, key));
  const node = card('Workers', tally, rows, timeline);
  Object.assign(node, { id: 'workers', hidden: true });

  function draw() {
    const { now, places } = workers;
    const done = finished(drawn = selection.evaluations);
    const logged = new Set(done.map(({ number, island }) => `${number} ${island}`));
    const inFlight = workers.inFlight.filter(({ number, island }) => !logged.has(`${number} ${island}`));
    const usual = done.map(({ start, end }) => end - start).sort((a, b) => a - b)[done.length >> 1];
    const bars = [...done,
      ...inFlight.map(point => ({ ...point, start: point.started, end: Math.max(now, point.started), state: 'in flight' }))];
    [node.hidden, rows.hidden] = [bars.length === 0, inFlight.length === 0];
    refill(tally, places > 0 && `${count(inFlight.length)} in flight, on ${plural(places, 'worker')}`);
    refill(rows, inFlightTable(inFlight, now, usual));
    if (bars.length === 0) return;

    const lanes = assignLanes(bars);
    const [first, last] = [Math.min(...bars.map(({ start }) => start)), Math.max(...bars.map(({ end }) => end))];
    const busy = bars.reduce((sum, { start, end }) => sum + end - start, 0) / (lanes.length * (last - first));
    refill(note, done.length > 0 && `The latest ${plural(done.length, 'evaluation')} took ${duration(usual / 1000)} at the median. `,
      last > first && `The workers were busy for ${percent(Math.min(1, busy))} of this period.`);
    chart.setHeight(Math.min(420, 76 + 20 * lanes.length));
    chart.show('The timeline of the workers', width => timelinePlot(bars, lanes, first, last, width), 'timeline');
  }

  selection.onChange(() => drawn !== selection.evaluations && draw());
  return {
    node,
    show(next = workers) {
      workers = next;
      draw();
    },
  };
}

/** The latest evaluations whose times were logged. */
function finished(evaluations) {
  const length = Math.min(mostOnTimeline, evaluations?.recent ?? 0);
  return Array.from({ length }, (_, k) => evaluations.count - length + k).filter(row => !Number.isNaN(evaluations.starts[row]))
    .map(row => ({
    number: evaluations.numbers[row],
    island: evaluations.islands[row],
    silo: evaluations.silos[evaluations.siloIndices[row]] ?? 'external',
    start: evaluations.starts[row],
    end: evaluations.starts[row] + evaluations.microseconds[row] / 1000,
    state: evaluations.status[row] === Status.failed ? statuses[Status.failed] : 'done',
  }));
}

function inFlightTable(points, now, usual) {
  const age = ({ started }) => Math.max(0, now - started);
  const longest = Math.max(usual ?? 0, ...points.map(age));
  const isLate = point => age(point) > 3 * usual + 3000;
  return table([
    ['Evaluation', point => count(point.number), 'number'],
    ['Island', point => point.island + 1, 'number'],
    ['Silo', point => point.silo],
    ['Age', point => element(isLate(point) ? 'b.warn' : 'span', {}, duration(age(point) / 1000)), 'number'],
    ['', point => bar(age(point) / longest, `var(--${isLate(point) ? 'warn' : 'good'})`)],
    ['Point', point => element('span.muted', {}, point.point), 'text'],
  ], points);
}

/** Gives each bar the first lane of its silo that is free when it starts. Returns the lanes, by silo. */
function assignLanes(bars) {
  const lanes = [];
  for (const next of bars.sort((a, b) => a.start - b.start)) {
    const own = lanes.filter(lane => lane.silo === next.silo);
    next.lane = own.find(lane => lane.end <= next.start + slack) ?? lanes[lanes.push({ silo: next.silo, worker: own.length + 1 }) - 1];
    next.lane.end = next.end;
  }
  return lanes.sort((a, b) => a.silo.localeCompare(b.silo) || a.worker - b.worker);
}

function timelinePlot(bars, lanes, first, last, width) {
  const hasSilos = lanes.some(lane => lane.silo !== lanes[0].silo);
  const names = lanes.map(({ silo, worker }) => hasSilos ? `${shorten(silo, 21)} · ${worker}` : `worker ${worker}`);
  const colours = Object.fromEntries(Object.entries(tones).map(([state, tone]) => [state, colour(tone)]));
  const span = last - first;
  const format = new Intl.DateTimeFormat(undefined, {
    hourCycle: 'h23', hour: '2-digit', minute: '2-digit', second: span < 6e5 ? '2-digit' : undefined,
    fractionalSecondDigits: span < 1e4 ? 1 : undefined, ...span > 864e5 && { month: 'short', day: 'numeric' },
  });
  const renderItem = (_, api) => {
    const [[left, middle], [right]] = [0, 1].map(end => api.coord([api.value(end), api.value(2)]));
    const height = 0.7 * api.size([0, 1])[1];
    const shape = { x: left, y: middle - height / 2, width: Math.max(0.7, right - left - 1), height, r: 1.5 };
    return { type: 'rect', shape, style: { fill: api.visual('color'), opacity: 0.85 } };
  };
  return {
    grid: { left: 14 + 6.2 * Math.max(...names.map(name => name.length)), right: 24, top: 4, bottom: 52, outerBoundsMode: 'none' },
    xAxis: axis('', { type: 'time', min: first, max: last, splitNumber: Math.ceil(width / 170),
      axisLabel: { formatter: time => format.format(time) } }),
    yAxis: axis('',
      { type: 'category', data: names, inverse: true, splitLine: { show: false }, axisLabel: { formatter: name => name } }),
    dataZoom: [{
      type: 'slider', filterMode: 'weakFilter', height: 14, bottom: 8, showDetail: false, showDataShadow: false, brushSelect: false,
      borderColor: colour('line'), fillerColor: colour('grid'), handleStyle: { color: colour('card'), borderColor: colour('faint') },
    }],
    tooltip: tooltip(({ data: { value: [start, end, , index] } }) => [
      [`Evaluation ${count(bars[index].number)}`, bars[index].state], ['Silo', bars[index].silo],
      ['Started', new Date(start).toLocaleTimeString()], ['Time', duration((end - start) / 1000)],
    ]),
    series: [{
      type: 'custom', renderItem, clip: true, progressive: 0, encode: { x: [0, 1], y: 2 },
      data: bars.map(({ start, end, lane, state }, index) =>
        ({ value: [start, end, lanes.indexOf(lane), index], itemStyle: { color: colours[state] } })),
    }],
  };
}
