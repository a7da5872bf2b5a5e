// Times a move from inside the page, for `painting.py`.

const QUIET = 45; // Milliseconds of one idle period. The browser gives 50 at most.
const LONGEST_REST = 1500;
const PATIENCE = 20_000;
const times = {};

const REPLY = /uk-stage|vnd\.unifykit\.reply/; // From an ipywidget, or from the workbook.

window.WebSocket = class extends WebSocket {
  constructor(...address) {
    super(...address);
    this.addEventListener("message", ({ data }) => {
      const text = typeof data === "string" ? data : new TextDecoder().decode(data);
      if (REPLY.test(text)) times.heard = performance.now();
    });
  }

  send(data) {
    times.sent ??= performance.now();
    super.send(data);
  }
};

const idle = () => new Promise((resolve) => requestIdleCallback(resolve, { timeout: 1000 }));

// A person's next move comes after the page has come to rest, and a sheet has saved the last.
async function rest(root) {
  const end = performance.now() + LONGEST_REST;
  const { model } = window.jupyterapp.shell.currentWidget;
  const isSaving = () => root.matches(".uk-desk") && model.dirty;
  while (((await idle()).timeRemaining() < QUIET || isSaving()) && performance.now() < end);
}

// Fills in the fields, and gives the corner of the control to click.
window.getReady = async (root, selector, fields) => {
  for (const input of root.querySelectorAll("input")) input.value = fields[input.name] ?? input.value;
  const control = root.querySelector(selector);
  control.scrollIntoView({ block: "nearest" });
  await rest(root);
  window.painted = new Promise((resolve, reject) => {
    setTimeout(reject, PATIENCE, new Error(`Nothing came of a click on ${selector}.`));
    const start = ({ timeStamp }) => {
      times.sent = null;
      const observer = new MutationObserver(() => {
        if (root.getAttribute("aria-busy") === "true") return;
        observer.disconnect();
        const moments = [timeStamp, times.sent, times.heard, performance.now()];
        const parts = () => [...moments.slice(1), performance.now()].map((t, i) => t - moments[i]);
        // A task that is posted from an animation frame runs just after that frame is rendered.
        requestAnimationFrame(() => setTimeout(() => resolve(parts())));
      });
      observer.observe(root, { attributeFilter: ["aria-busy"] });
    };
    root.addEventListener("click", start, { capture: true, once: true });
  });
  return control.getBoundingClientRect();
};
