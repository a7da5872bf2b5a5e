// The bar above the notebook: where the student stands, and what to do next.

import { isPlumbing } from "./cells.js";
import { Widget } from "./lab.js";
import { element } from "./page.js";
import { entries, jumpTo } from "./progress.js";

// A sign as well as a colour, since not everyone can tell the colours apart.
const SIGNS = { full: "✓", part: "◐", none: "✗", unreadable: "?", several: "!", waiting: "✎" };
const MINUTE = 60_000;

const sum = (numbers) => numbers.reduce((total, each) => total + each, 0);

export class Bar {
  constructor(workbook) {
    const { panel, words, hiding, lesson, handing } = workbook;
    const button = (selector, key, onclick) => element(selector, { onclick }, words.say(key));
    Object.assign(this, { workbook, words });
    this.facts = element("div.uk-facts", { role: "status" });
    this.grid = element("nav.uk-grid", { ariaLabel: words.say("exercises") });
    this.reveal = button("button.uk-quiet", "show-cells", () => hiding.toggle());
    this.action = lesson
      ? button("button.uk-main", "start", () => lesson.start())
      : button("button.uk-main", "hand-in", () => handing.begin());
    const row = element("div.uk-top-row", {}, this.facts, this.reveal, this.action);
    this.node = element("div.uk-top", { lang: words.language }, row, this.grid);
    this.mount(panel);
    const clock = setInterval(() => this.draw(), MINUTE); // The due date may pass.
    panel.disposed.connect(() => clearInterval(clock));
  }

  // Lumino places widgets itself, and has to be told how tall the bar has become.
  mount(panel) {
    const widget = new Widget({ node: element("div", {}, this.node) });
    panel.contentHeader.addWidget(widget);
    const fit = () => {
      if (panel.isDisposed || !this.node.offsetHeight) return;
      widget.node.style.minHeight = `${this.node.offsetHeight}px`;
      panel.contentHeader.fit();
    };
    new ResizeObserver(fit).observe(this.node);
  }

  draw() {
    const { cells, state, hiding, lesson, handing, isCurrent } = this.workbook;
    const all = state && !state.fault ? entries(this.workbook) : [];
    const asked = all.filter(({ isId }) => !isId);
    const facts = [this.trouble(), ...this.totals(asked), this.due(), handing?.receipt()];
    replaceIfChanged(this.facts, facts.filter(Boolean));
    const numbers = numbered(asked);
    replaceIfChanged(
      this.grid,
      all.map((entry) => this.chip(entry, numbers[asked.indexOf(entry)] ?? entry.title)),
    );
    this.node.classList.toggle("uk-checking", all.length > 0 && !isCurrent);
    this.reveal.hidden = !cells.some(isPlumbing);
    this.reveal.ariaPressed = hiding.isShown;
    if (!lesson) return;
    this.action.hidden = !lesson.examples.length;
    this.action.disabled = lesson.phase !== "still";
    this.action.textContent = this.words.say(lesson.phase === "still" ? "start" : lesson.phase);
  }

  trouble() {
    const { state, session } = this.workbook;
    const { say } = this.words;
    if (state?.fault) return element("span.uk-alert", {}, say("failed", { reason: state.fault }));
    if (state) return null;
    const isAbsent = session.hasNoKernel || session.session?.kernel?.status === "dead";
    return isAbsent
      ? element("span.uk-alert", {}, say("no-kernel"))
      : element("span.uk-starting", {}, say("starting"));
  }

  totals(all) {
    if (!all.length) return [];
    const { say, number } = this.words;
    const answered = all.filter(({ outcome }) => outcome !== "blank").length;
    const totals = [fact("span.uk-total", say("answered"), `${answered} / ${all.length}`)];
    const shown = all.filter(({ points }) => points !== null);
    if (!this.workbook.isGraded || !shown.length) return totals;
    const worth = (some) => sum(some.map(({ outOf }) => outOf));
    const earned = sum(shown.map(({ points }) => points));
    const later = worth(all.filter(({ points }) => points === null));
    const rest = later > 0 && element("small", {}, ` ${say("later", { points: number(later) })}`);
    return [
      ...totals,
      fact("span.uk-total", say("points"), `${number(earned)} / ${number(worth(shown))}`, rest),
    ];
  }

  due() {
    const due = Date.parse(this.workbook.panel.model.getMetadata("unifykit")?.due);
    if (Number.isNaN(due)) return null;
    const [selector, key] = due < Date.now() ? ["span.uk-alert", "overdue"] : ["span", "due"];
    return fact(selector, this.words.say(key), this.words.time(due));
  }

  chip({ name, title, outcome }, number) {
    const label = `${title}: ${this.words.say(`outcome-${outcome}`)}`;
    const { workbook } = this;
    const onclick = () =>
      jumpTo(
        workbook.notebook,
        entries(workbook).find((each) => each.name === name),
      );
    const sign = element("b", {}, SIGNS[outcome]);
    return element(
      `button.uk-chip.uk-is-${outcome}`,
      { title: label, ariaLabel: label, onclick },
      number,
      sign,
    );
  }
}

// The numbers in the titles, if they tell the exercises apart. Otherwise they are counted.
function numbered(all) {
  const numbers = all.map(({ title }) => /\d(\.?\d)*[a-z]?/.exec(title)?.[0]);
  const areTelling = new Set(numbers.filter(Boolean)).size === all.length;
  return areTelling ? numbers : all.map((_, index) => String(index + 1));
}

function fact(selector, label, value, rest) {
  return element(selector, {}, `${label} `, element("b", {}, value), rest);
}

// What has not changed keeps its focus, and is not read out again.
function replaceIfChanged(parent, wanted) {
  wanted.forEach((next, index) => {
    const old = parent.children[index];
    if (!old) parent.append(next);
    else if (!old.isEqualNode(next)) old.replaceWith(next);
  });
  while (parent.children.length > wanted.length) parent.lastChild.remove();
}
