// The ranges that axes cover.

export function extent(values) {
  return values.reduce(([low, high], value) => [Math.min(low, value), Math.max(high, value)], [Infinity, -Infinity]);
}

/** A range with round ends that holds the values, in about `steps` round steps. */
export function roundRange(values, steps) {
  let [low, high] = extent(values);
  if (high - low <= 1e-12 * Math.abs(low)) {
    const room = Math.abs(low) / 10 || 1;
    [low, high] = [low - room, high + room];
  }
  const rough = (high - low) / steps;
  const unit = 10 ** Math.floor(Math.log10(rough));
  const step = unit * [1, 2, 2.5, 5, 10].find(factor => factor * unit >= 0.8 * rough);

  // A point may overhang an end by a tenth of a step, so that 1.001 does not add a whole one.
  const [first, last] = [Math.floor(low / step + 0.1), Math.ceil(high / step - 0.1)];
  const ticks = Array.from({ length: last - first + 1 }, (_, index) => (first + index) * step);
  return { low: Math.min(low, ticks[0]), high: Math.max(high, ticks.at(-1)), step, ticks };
}
