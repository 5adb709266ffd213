// The buttons of a live run: pause, resume, extend and download.

import { element, fill } from './dom.js';
import { explain, post } from './server.js';

export function runControls(id, onChange) {
  const api = `/api/runs/${encodeURIComponent(id)}`;
  let view;

  const refusal = element('p.notice.bad', { role: 'alert' });
  const pause = element('button', { id: 'pause', onclick: () => act('pause', {}) }, 'Pause');
  const resume = element('button.primary', { id: 'resume', onclick: () => act('resume', {}) }, 'Resume');
  const extend = element('button', { id: 'extend', onclick: toggleForm }, 'Extend…');
  const submit = element('button.primary', {}, 'Extend');
  const evaluations = element('input', { type: 'number', id: 'budget', step: 1, required: true });
  const maxTime = element('input', { size: 8, placeholder: 'unchanged' });
  const form = element('form.row', { hidden: true, onsubmit: submitForm },
    element('label', {}, 'Total evaluations', evaluations), element('label', {}, 'Total time, such as 12h', maxTime), submit);
  const download = (name, path, text, title) => element('a.button', { id: name, href: `${api}/${path}`, download: '', title }, text);
  const log = download('log', 'evaluations?format=csv', '↓ Evaluations', 'Every evaluation, failures included');

  function toggleForm() {
    form.hidden = !form.hidden;
    const { budget, endedBy, elapsedSeconds } = view.status;
    const isOutOfTime = endedBy === 'maxTime';
    Object.assign(evaluations, { min: budget, value: isOutOfTime ? budget : 2 * budget });
    maxTime.value = isOutOfTime ? `${Math.ceil(2 * elapsedSeconds)}s` : '';
    evaluations.focus();
  }

  function submitForm(event) {
    event.preventDefault();
    act('resume', { evaluations: evaluations.valueAsNumber, maxTime: maxTime.value.trim() || undefined });
  }

  async function act(action, body) {
    const buttons = [pause, resume, submit];
    buttons.forEach(button => button.disabled = true);
    fill(refusal);
    await post(`${api}/${action}`, body).then(() => form.hidden = true, fault => fill(refusal, explain(fault)));
    await onChange();
    buttons.forEach(button => button.disabled = false);
  }

  const buttons = element('div.row', {}, pause, resume, extend,
    download('csv', 'front?format=csv', '↓ CSV', 'The front as a table'),
    log,
    download('report', 'report', '↓ Report', 'This page as one file that opens offline'));
  return {
    node: element('div.stack.controls', {}, buttons, form, refusal),
    show(next) {
      view = next;
      pause.hidden = view.status.state !== 'running';
      resume.hidden = ['running', 'completed'].includes(view.status.state);
      log.hidden = !view.problem.isCostly;
    },
  };
}
