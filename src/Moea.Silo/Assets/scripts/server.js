// Requests to the silo, and the polling that keeps a page fresh.

import { refill } from './dom.js';

const shortestPause = 3000;
const longestPause = 30000;
const readingPatience = 20000;

/** A page waits this many times as long as its last refresh took, so that a large run's page stays cheap too. */
const restFactor = 50;

class Refusal extends Error {}

async function request(url, options) {
  const response = await fetch(url, options);
  if (response.ok) return response.text();
  if (response.status === 401) throw new Refusal('You are no longer signed in. Reload the page.');
  throw new Refusal((await response.json()).detail);
}

export const explain = fault => fault instanceof Refusal ? fault.message : 'The connection to the silo is lost.';

export const post = (url, body) =>
  request(url, { method: 'POST', body: JSON.stringify(body), headers: { 'Content-Type': 'application/json' } });

/** Calls `show` whenever the JSON at `url` has changed. A hidden page asks for nothing. Returns a function that asks at once. */
export function watch(url, show) {
  const notice = document.getElementById('connection');
  let timer, shown, heard;
  let asked = 0;

  async function refresh() {
    clearTimeout(timer);
    const [turn, started, isFirst] = [++asked, performance.now(), shown === undefined];
    const [text, fault] = await request(url, { signal: AbortSignal.timeout(readingPatience) }).then(body => [body], reason => [null, reason]);
    if (turn !== asked) return;
    notice.hidden = !fault;
    if (fault) {
      refill(notice, explain(fault), heard && ` This page shows how things stood at ${heard.toLocaleTimeString()}, and keeps trying.`);
    } else {
      if (text !== shown) show(JSON.parse(text));
      [shown, heard] = [text, new Date()];
    }
    const rest = fault || isFirst ? 0 : restFactor * (performance.now() - started);
    timer = setTimeout(() => document.hidden || refresh(), Math.min(longestPause, Math.max(shortestPause, rest)));
  }

  document.addEventListener('visibilitychange', () => document.hidden || refresh());
  refresh();
  return refresh;
}
