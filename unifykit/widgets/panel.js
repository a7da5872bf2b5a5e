// Shows the HTML that the kernel sends, and reports what is clicked, chosen or submitted.
// `panel.py` puts `cell.js` in front of this file.

const PLAY_DELAY = 1800; // Milliseconds between steps.
const CONTROLS = "button:enabled, input, select, [role=button]";

// Makes `parent`'s children like `model`'s, keeping the elements that can stay.
// The focus, a slider being dragged and text being typed all survive that.
function patch(parent, model) {
  const wanted = [...model.childNodes];
  wanted.forEach((next, index) => {
    const old = parent.childNodes[index];
    if (!old) parent.append(next);
    else if (old.nodeName !== next.nodeName || old.name !== next.name) old.replaceWith(next);
    else if (old.nodeType === Node.TEXT_NODE) old.data = next.data;
    else patchElement(old, next);
  });
  while (parent.childNodes.length > wanted.length) parent.lastChild.remove();
}

function patchElement(old, next) {
  const untouched = old.type === "text" && old.value === old.valueSent;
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
class Conversation {
  constructor(model, el) {
    Object.assign(this, { model, el, ticket: null, action: null, waiting: [], timer: null });
  }

  report(action, value = "", { latestOnly = false } = {}) {
    if (latestOnly) this.waiting = this.waiting.filter((event) => event.action !== action);
    this.waiting.push({ action, value });
    if (!this.ticket) this.sendNext();
  }

  sendNext() {
    const event = this.waiting.shift();
    this.ticket = event ? Math.random().toString(36) : null;
    this.el.setAttribute("aria-busy", Boolean(event));
    if (!event) return;
    this.action = event.action;
    const fields = {};
    for (const input of this.el.querySelectorAll("input[type=text]")) {
      fields[input.name] = input.valueSent = input.value;
    }
    const cell = this.el.querySelector("[data-answer]") ? readCell(this.el) : null;
    this.model.send({ ...event, fields, cell, ticket: this.ticket });
  }

  draw() {
    const view = this.model.get("view");
    this.el.dataset.waiting = view.waiting;
    const page = document.createElement("template");
    page.innerHTML = view.html;
    keepingFocus(this.el, () => patch(this.el, page.content));
    clearTimeout(this.timer);
    if (this.el.querySelector("[data-playing]")) {
      this.timer = setTimeout(() => this.report("tick"), PLAY_DELAY);
    }
    if (this.ticket && view.ticket === this.ticket) this.follow(view);
  }

  // The reply to our own event may ask for the cell to be written.
  follow(view) {
    if (this.action === "written") saveNotebook(this.el);
    if (view.write) {
      writeCell(this.el, view.expected, view.write);
      this.waiting.unshift({ action: "written", value: "" });
    }
    this.sendNext();
  }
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

function copyText(el) {
  const box = el.querySelector("textarea");
  box.select();
  // Outside a secure context there is no clipboard interface, only the older command.
  if (navigator.clipboard) navigator.clipboard.writeText(box.value);
  else document.execCommand("copy");
}

function listen(el, conversation) {
  const press = (control) => {
    const { action, value } = control.dataset;
    if (action === "copy") copyText(el);
    else conversation.report(action, value);
  };
  el.addEventListener("click", ({ target }) => {
    const control = target.closest("button[data-action], [role=button]");
    if (control) press(control);
  });
  el.addEventListener("input", ({ target }) => {
    const { action } = target.dataset;
    if (action) conversation.report(action, target.value, { latestOnly: true });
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
  // Just after a shortcut, such as our save, JupyterLab watches for input and cancels either.
  el.addEventListener("beforeinput", (event) => event.stopPropagation());
}

function render({ model, el }) {
  const conversation = new Conversation(model, el);
  el.classList.add("uk-live");
  el.tabIndex = -1;
  el.setAttribute("aria-busy", false);
  listen(el, conversation);
  model.on("change:view", () => conversation.draw());
  conversation.draw();
  return () => clearTimeout(conversation.timer);
}

export default { render };
