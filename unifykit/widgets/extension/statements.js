// A student's own problem, shown in the question's cell in place of the note that stands for it.
//
// The cell's source is not touched: the grader knows a version of a sheet by its sources.

import { MARKDOWN, questionOf } from "./cells.js";
import { element } from "./page.js";

export class Statements {
  shown = new WeakMap(); // By cell widget.

  constructor(workbook) {
    this.workbook = workbook;
  }

  draw() {
    const { cells, state } = this.workbook;
    for (const { name, statement = "" } of state?.exercises ?? []) {
      const cell = questionOf(cells, name);
      if (cell && statement !== (this.shown.get(cell)?.statement ?? "")) this.show(cell, statement);
    }
  }

  async show(cell, statement) {
    const node = element("div.uk-statement");
    this.shown.get(cell)?.node.remove();
    this.shown.set(cell, { statement, node });
    cell.toggleClass("uk-own", Boolean(statement));
    if (!statement) return;
    cell.node.append(node);
    const { rendermime } = this.workbook.notebook;
    const renderer = rendermime.createRenderer(MARKDOWN);
    node.append(renderer.node);
    await renderer.renderModel(rendermime.createModel({ data: { [MARKDOWN]: statement } }));
    rendermime.latexTypesetter?.typeset(renderer.node); // Only an attached widget does this itself.
  }
}
