// Builds elements. Strings become text nodes and are never parsed as HTML, which is what keeps users' text harmless.

/** `element('a.button', { href }, 'Go')`. Keys with a hyphen are attributes, and all others properties. */
export function element(selector, properties = {}, ...children) {
  const [tag, ...classes] = selector.split('.');
  const node = document.createElement(tag);
  node.classList.add(...classes);
  for (const [key, value] of Object.entries(properties)) {
    if (key.includes('-')) node.setAttribute(key, value);
    else node[key] = value;
  }
  return fill(node, ...children);
}

/** Replaces a node's children. Lists are flattened, and null and false left out. */
export function fill(node, ...children) {
  node.replaceChildren(...children.flat().filter(child => child !== null && child !== undefined && child !== false));
  return node;
}

/** As `fill`, but leaves equal content alone, so that a refresh costs no layout and keeps the reader's selection and focus. */
export function refill(node, ...children) {
  const fresh = fill(node.cloneNode(), ...children);
  if (!fresh.isEqualNode(node)) node.replaceChildren(...fresh.childNodes);
}

export function card(title, controls, ...content) {
  return element('section.card', {}, element('header.row.spread', {}, element('h2', {}, title), controls), ...content);
}

/** Each column is `[heading, cell of a row, class]`. */
export function table(columns, rows) {
  const cell = (tag, kind, content) => element(kind ? `${tag}.${kind}` : tag, {}, content);
  return element('table', {},
    element('thead', {}, element('tr', {}, columns.map(([heading, , kind]) => cell('th', kind, heading)))),
    element('tbody', {}, rows.map((row, index) =>
      element('tr', {}, columns.map(([, content, kind]) => cell('td', kind, content(row, index)))))));
}

export function bar(share, colour = '') {
  const filled = element('span');
  Object.assign(filled.style, { width: `${(100 * Math.min(1, share || 0)).toFixed(1)}%`, background: colour });
  return element('span.bar', {}, filled);
}

export function swatch(colour) {
  const dot = element('span.swatch');
  dot.style.background = colour;
  return dot;
}

export const badge = state => element(`span.badge.${state}`, {}, state);
