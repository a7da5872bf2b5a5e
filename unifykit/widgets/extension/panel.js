// Shows the HTML that the kernel sends, and reports what is clicked, chosen or submitted.
// It is both the script of the ipywidget, which can import nothing, and a module of the extension.

const PLAY_DELAY = 1800; // Milliseconds between steps.
const RETRY_DELAY = 2000; // Milliseconds until an event with no reply is sent again.
const SLOW_DELAY = 1000; // Milliseconds until a wait shows.
const LONGEST_DELAY = 8000;
const TREE_ZOOMS = [1, 0.85, 0.72, 0.6];
const CONTROLS = "button:enabled, input, textarea, select, [role=button]";
export const FIELDS = "input[type=text], textarea[name]";

// Makes `parent`'s children like `model`'s, keeping the elements that can stay.
// The focus, a slider being dragged and text being typed all survive that.
function patch(parent, model) {
  const wanted = [...model.childNodes];
  wanted.forEach((next, index) => {
    const old = parent.childNodes[index];
    if (!old) parent.append(next);
    else if (old.nodeType === Node.TEXT_NODE && old.isEqualNode(next)) return;
    else if (old.nodeName !== next.nodeName || old.name !== next.name) old.replaceWith(next);
    else if (old.nodeType === Node.TEXT_NODE) old.data = next.data;
    else patchElement(old, next);
  });
  while (parent.childNodes.length > wanted.length) parent.lastChild.remove();
}

function patchElement(old, next) {
  const untouched = old.matches(FIELDS) && [old.valueSent, old.defaultValue].includes(old.value);
  for (const { name } of [...old.attributes]) {
    if (!next.hasAttribute(name)) old.removeAttribute(name);
  }
  for (const { name, value } of next.attributes) {
    if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
  if (untouched) old.value = next.value;
  patch(old, next);
}

// One event is on its way at a time, so that each starts from what the last one left.
// `ask(event)` gives a promise that is kept once the reply has been drawn.
export class Panel {
  constructor(el, ask) {
    Object.assign(this, { el, ask, isBusy: false, waiting: [], timer: null });
    el.tabIndex = -1;
    el.setAttribute("aria-busy", false);
    listen(el, this);
  }

  report(action, value = "", { latestOnly = false } = {}) {
    if (latestOnly) this.waiting = this.waiting.filter((event) => event.action !== action);
    this.waiting.push({ action, value });
    if (!this.isBusy) this.sendNext();
  }

  sendNext() {
    const event = this.waiting.shift();
    this.isBusy = Boolean(event);
    this.el.setAttribute("aria-busy", this.isBusy);
    if (!event) return;
    const fields = {};
    for (const input of this.el.querySelectorAll(FIELDS)) {
      fields[input.name] = input.valueSent = input.value;
    }
    // Styles that were set for every wait would have the whole widget painted twice for a move.
    const slow = setTimeout(() => this.el.classList.add("uk-slow"), SLOW_DELAY);
    this.ask({ ...event, fields }).finally(() => {
      clearTimeout(slow);
      this.el.classList.remove("uk-slow");
      this.sendNext();
    });
  }

  draw(view) {
    this.el.dataset.waiting = view.waiting ?? "";
    const page = document.createElement("template");
    page.innerHTML = view.html;
    keepingFocus(this.el, () => patch(this.el, page.content));
    this.watchStage();
    clearTimeout(this.timer);
    if (this.el.querySelector("[data-playing]")) {
      this.timer = setTimeout(() => this.report("tick"), PLAY_DELAY);
    }
  }

  // The observer reports once at the start, as soon as the stage has a size, and at each change.
  watchStage() {
    const stage = this.el.querySelector(".uk-stage");
    this.observer ??= new ResizeObserver(([{ target }]) => arrange(target));
    this.observer.disconnect();
    if (stage) this.observer.observe(stage);
  }
}

// Shrinks the trees until they fit, and scrolls the row at work into view. The page stays put.
function arrange(stage) {
  const [rows, trees] = stage.children;
  for (const zoom of TREE_ZOOMS) {
    trees.style.setProperty("--zoom", zoom);
    if (trees.scrollHeight <= trees.clientHeight && trees.scrollWidth <= trees.clientWidth) break;
  }
  const row = rows.querySelector(".uk-now");
  if (!row) return;
  const last = row.nextElementSibling?.matches(".uk-below") ? row.nextElementSibling : row;
  const top = rows.getBoundingClientRect().top;
  const below = last.getBoundingClientRect().bottom + 2 - (top + rows.clientHeight);
  const above = row.getBoundingClientRect().top - top - rows.querySelector("thead").offsetHeight;
  const isEdited = last.querySelector("form");
  rows.scrollTop += isEdited && below > 0 ? below : Math.min(Math.max(below, 0), above);
}

// Calls `send(ticket, resolve)` again and again, at growing intervals, until a call resolves.
// The kernel knows a repeated message by its ticket.
export function insist(send) {
  const ticket = Math.random().toString(36);
  let timer;
  return new Promise((resolve) => {
    const attempt = (delay) => {
      timer = setTimeout(attempt, delay, Math.min(2 * delay, LONGEST_DELAY));
      try {
        send(ticket, resolve);
      } catch {
        // The connection is closed, which is one more way to lose a message.
      }
    };
    attempt(RETRY_DELAY);
  }).finally(() => clearTimeout(timer));
}

// The focus goes where the kernel asks, or else stays on a control with the same purpose.
function keepingFocus(el, change) {
  const focused = document.activeElement;
  const [hadFocus, purpose] = [el.contains(focused), purposeOf(focused)];
  change();
  if (!hadFocus) return;
  const alike = [...el.querySelectorAll(CONTROLS)].filter((each) => purposeOf(each) === purpose);
  const target = el.querySelector("[data-focus]") ?? (alike.includes(focused) ? focused : alike[0]);
  (target ?? el).focus({ preventScroll: true });
}

function purposeOf(control) {
  return [control?.name, control?.dataset?.action, control?.dataset?.value].join();
}

function listen(el, panel) {
  const press = ({ dataset }) => panel.report(dataset.action, dataset.value);
  el.addEventListener("focusin", ({ target }) => target.readOnly && target.select());
  el.addEventListener("click", ({ target }) => {
    const control = target.closest("button[data-action], [role=button]");
    if (control) press(control);
  });
  el.addEventListener("input", ({ target }) => {
    const { action } = target.dataset;
    if (action) panel.report(action, target.value, { latestOnly: true });
  });
  el.addEventListener("submit", (event) => {
    event.preventDefault();
    press(event.target);
  });
  el.addEventListener("keydown", (event) => {
    if (event.target.matches("[role=button]") && [" ", "Enter"].includes(event.key)) {
      event.preventDefault();
      press(event.target);
    }
    // JupyterLab would swallow Enter in a field, and take `d d` on a button to delete the cell.
    if (!event.ctrlKey && !event.metaKey && event.key !== "Escape") event.stopPropagation();
  });
  // Just after a shortcut, such as a save, JupyterLab watches for input and cancels either.
  el.addEventListener("beforeinput", (event) => event.stopPropagation());
}

function render({ model, el }) {
  let awaited = null;
  const send = (event) => (ticket, resolve) => {
    awaited = { ticket, resolve };
    model.send({ ...event, ticket });
  };
  const panel = new Panel(el, (event) => insist(send(event)));
  const draw = () => {
    const view = model.get("view");
    panel.draw(view);
    if (awaited && awaited.ticket === view.ticket) awaited.resolve();
  };
  el.classList.add("uk-live");
  model.on("change:view", draw);
  draw();
  return () => {
    clearTimeout(panel.timer);
    panel.waiting = [];
    awaited?.resolve();
  };
}

export default { render };
