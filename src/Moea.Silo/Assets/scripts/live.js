// The start of a page that a silo serves.

import { listPage } from './list-page.js';
import { runControls } from './run-controls.js';
import { runPage } from './run-page.js';
import { watch } from './server.js';

const main = document.querySelector('main');
const [, , id] = location.pathname.split('/');

function watchRun() {
  let show, created;
  const controls = runControls(id, () => refresh());
  const refresh = watch(`/views/${id}`, view => {
    document.title = `${view.status.id} (${view.status.state}) · Moea`;
    controls.show(view);

    // The id may have passed to a new run, of another problem.
    if (view.status.created === created) show(view);
    else [show, created] = [runPage(main, view, controls.node), view.status.created];
  });
}

if (id) watchRun();
else watch('/api/runs', listPage(main));
