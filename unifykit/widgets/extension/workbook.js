// One open sheet or lesson. It sends the cells to the kit as data, and shows what comes back.

import { Bar } from "./bar.js";
import {
  gradingOf,
  isCode,
  isPlumbing,
  nameOf,
  isBuiltForAnswer,
  sheetText,
  sourceOf,
} from "./cells.js";
import { Desks } from "./desks.js";
import { HandingIn } from "./handing.js";
import { Hiding } from "./hiding.js";
import { ask, send } from "./kernel.js";
import { NotebookActions } from "./lab.js";
import { Lesson } from "./lesson.js";
import { bookmark } from "./page.js";
import { Proofs } from "./proofs.js";
import { Statements } from "./statements.js";

const TYPING_PAUSE = 700; // Milliseconds without a key, after which an answer is checked.
const SAVE_DELAY = 400;

export class Workbook {
  state = null; // The last reply, until the kernel restarts.
  checked = new Map(); // The sources that it speaks of, by cell id.
  queue = Promise.resolve();
  isPrimed = false; // Whether this kernel has been sent a request, and so will know `%%answer`.

  constructor(panel, words, contents) {
    Object.assign(this, {
      panel,
      words,
      contents,
      notebook: panel.content,
      session: panel.sessionContext,
    });
    this.isGraded = this.cells.some((cell) => gradingOf(cell).grade);
    this.hiding = new Hiding(this);
    this.desks = new Desks(this);
    this.statements = new Statements(this);
    this.proofs = new Proofs(this);
    this.lesson = this.isGraded ? null : new Lesson(this);
    this.handing = this.isGraded ? new HandingIn(this) : null;
    this.bar = new Bar(this);
    this.notebook.addClass("uk-workbook");
    this.watchCells();
    this.watchKernel();
    this.draw();
    this.check();
  }

  get cells() {
    return this.notebook.widgets;
  }

  // The cells that may hold an answer for the kit to mark.
  get candidates() {
    return this.cells.filter((cell) => isCode(cell) && !isPlumbing(cell));
  }

  isChecked(cell) {
    return this.checked.get(cell.model.id) === sourceOf(cell);
  }

  get isCurrent() {
    const { candidates, checked } = this;
    return candidates.length === checked.size && candidates.every((cell) => this.isChecked(cell));
  }

  watchCells() {
    const { model } = this.panel;
    model.contentChanged.connect(() => this.edited(), this);
    this.saveInTurn();
    const scheduled = (_, { notebook, cell }) => notebook === this.notebook && this.willRun(cell);
    NotebookActions.executionScheduled.connect(scheduled);
    this.panel.disposed.connect(() => NotebookActions.executionScheduled.disconnect(scheduled));
  }

  watchKernel() {
    const renewed = () => {
      Object.assign(this, { state: null, isPrimed: false });
      this.lesson?.stop();
      this.draw();
    };
    this.session.kernelChanged.connect(() => {
      renewed();
      this.check();
    });
    this.session.statusChanged.connect((_, status) => {
      if (["restarting", "autorestarting", "dead"].includes(status)) renewed();
      else if (status === "idle" && !this.state && !this.isPrimed) this.check();
    });
    this.session.ready.then(() => this.draw());
  }

  // Outputs change the notebook too, and often, so the work is put off and done once.
  edited() {
    this.frame ??= requestAnimationFrame(() => this.draw());
    clearTimeout(this.typing);
    this.typing = setTimeout(
      () => this.panel.isDisposed || this.isCurrent || this.check(),
      TYPING_PAUSE,
    );
  }

  // The kernel takes requests in order, so ours can still get in ahead of the cell.
  willRun(cell) {
    const request = this.request();
    if (!this.isPrimed && request.sheet) send(this.session, request);
    this.isPrimed = true;
    this.lesson?.wake(cell);
    if (!this.desks.isAnswer(cell)) return;
    if (!this.isChecked(cell)) this.check();
    this.save();
  }

  request(event) {
    const cells = this.candidates.map((cell) => ({
      id: cell.model.id,
      name: isBuiltForAnswer(cell) ? nameOf(cell) : "",
      source: sourceOf(cell),
    }));
    return { sheet: sheetText(this.cells), graded: this.isGraded, cells, event };
  }

  // One request is on its way at a time, and it holds the cells as they are when it leaves.
  check(event) {
    const exchange = async () => {
      if (this.panel.isDisposed || (!event && this.state && this.isCurrent)) return;
      const request = this.request(event);
      if (request.sheet && !this.session.session?.kernel && !event) return; // Its coming will ask.
      this.isPrimed = true;
      const reply = request.sheet ? await this.ask(request) : this.withoutSheet();
      if (reply && !this.panel.isDisposed) this.receive(request, reply);
    };
    return (this.queue = this.queue.then(exchange).catch(console.error));
  }

  // A view that is here already comes back as its digest.
  async ask(request) {
    const held = new Map(Object.values(this.state?.views ?? {}).map((view) => [view.digest, view]));
    const reply = await ask(this.session, { ...request, known: [...held.keys()] });
    for (const [id, view] of Object.entries(reply?.views ?? {})) {
      reply.views[id] = held.get(view) ?? view;
    }
    return reply;
  }

  withoutSheet() {
    const isNeeded = this.candidates.some(isBuiltForAnswer);
    return isNeeded ? { fault: this.words.say("no-sheet") } : {};
  }

  receive({ cells, event }, reply) {
    this.state = { exercises: [], views: {}, ...reply };
    this.checked = new Map(cells.map(({ id, source }) => [id, source]));
    const cell = event && this.cells.find((each) => each.model.id === event.cell);
    const restore = bookmark(this.notebook, cell?.node.querySelector(".uk-desk"));
    // Nothing that was typed meanwhile is overwritten.
    if (cell && reply.write && this.isChecked(cell)) {
      cell.model.sharedModel.setSource(reply.write);
      this.checked.set(event.cell, reply.write);
      this.save();
    }
    this.draw(cell);
    restore();
  }

  // Of two saves at once, JupyterLab takes one for another program's and asks about the conflict.
  // And ours would empty the file just as Validate, which saves first, reads it.
  saveInTurn() {
    const { context } = this.panel;
    const save = context.save.bind(context);
    let last = Promise.resolve();
    context.save = () => {
      clearTimeout(this.saving);
      return (last = last.catch(() => {}).then(save));
    };
  }

  save() {
    const { context } = this.panel;
    const isDue = () =>
      !context.isDisposed && context.model.dirty && context.contentsModel?.writable;
    clearTimeout(this.saving);
    // JupyterLab tells the user of a save that fails.
    this.saving = setTimeout(() => isDue() && context.save().catch(() => {}), SAVE_DELAY);
  }

  draw(answeredCell) {
    cancelAnimationFrame(this.frame);
    this.frame = null;
    if (this.panel.isDisposed) return;
    this.notebook.toggleClass("uk-failed", Boolean(this.state?.fault));
    this.hiding.draw();
    this.statements.draw();
    this.desks.draw(answeredCell);
    this.proofs.draw();
    this.bar.draw();
  }
}
