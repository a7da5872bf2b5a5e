// Practice on one mistake, in a window above the notebook. `practice_links.py` makes the links.
// It needs no file and no address, so it works wherever the notebook has been put.

import { ask } from "./kernel.js";
import { element } from "./page.js";
import { FIELDS, Panel } from "./panel.js";

export function followPracticeLinks(notebookPanel, words) {
  const follow = (event) => {
    const link = event.target.closest("[data-practice]");
    if (!link || (event.type === "keydown" && event.key !== "Enter")) return;
    event.preventDefault();
    event.stopPropagation();
    openWindow(link, notebookPanel.sessionContext, words);
  };
  for (const type of ["click", "keydown"]) {
    notebookPanel.content.node.addEventListener(type, follow, true);
  }
}

function openWindow(link, session, words) {
  const { practice, title, close } = link.dataset;
  const waiting = words.say("waiting");
  const body = element("div.uk-live", {}, waiting);
  const leave = element("button", { type: "button", onclick: () => dialog.close() }, close);
  const heading = element("span", {}, title);
  const header = element("header", {}, heading, leave);
  const dialog = element("dialog.uk-practice", { ariaLabel: title }, header, body);
  const exchange = async (event) => {
    const view = await ask(session, { practice, event });
    heading.textContent = view?.title || title;
    if (view?.html) panel.draw({ ...view, waiting });
    else if (view) body.replaceChildren(view.fault);
  };
  const panel = new Panel(body, exchange);
  dialog.addEventListener("close", () => {
    clearTimeout(panel.timer);
    panel.waiting = [];
    dialog.remove();
  });
  document.body.append(dialog);
  dialog.showModal();
  exchange().then(() => body.querySelector(FIELDS)?.focus());
}
