// Proof cells: one click opens a blank one for typing, and a line below says how to write.

import { MARKDOWN, isProof, sourceOf } from "./cells.js";
import { element } from "./page.js";

const NBGRADER_STUB = "YOUR ANSWER HERE";
const EXAMPLES = [
  ["$x_1 \\mapsto f(y)$", "x₁ ↦ f(y)"],
  ["$t\\sigma \\neq s$", "tσ ≠ s"],
  ["$x \\in V$", "x ∈ V"],
  ["$n \\le 2^k$", "n ≤ 2ᵏ"],
];

// As in the feedback, x*y*z keeps its signs and a line its end. Formulas and code are left alone.
const VERBATIM = /^```[^]*?^```|\$\$[^]+?\$\$|\$[^$]+\$|`.+?`|\\begin\{[^]+?\\end\{.+?\}|\\./;
const PRODUCT = /(?<=[\p{L}\p{N})\]}'′])\*{1,2}(?=[\p{L}\p{N}([{−-])/u;
const LINE_END = /(?<=[^\s|]) ?\n(?=.)/;
const PIECE = new RegExp(`${VERBATIM.source}|(${PRODUCT.source})|(${LINE_END.source})`, "gmu");

const asTyped = (proof) =>
  proof.replace(PIECE, (piece, product, end) => {
    if (product) return piece.replaceAll("*", "\\*");
    return end ? "  \n" : piece;
  });

export class Proofs {
  invitations = new WeakMap(); // By cell: the text that stands in it until something is written.

  constructor(workbook) {
    Object.assign(this, { workbook, notebook: workbook.notebook, words: workbook.words });
    this.notebook.activeCellChanged.connect(() => this.closeBlankOnes());
  }

  get cells() {
    return this.workbook.cells.filter(isProof);
  }

  isBlank(cell) {
    return ["", NBGRADER_STUB, this.words.say("proof-here")].includes(sourceOf(cell).trim());
  }

  draw() {
    for (const cell of this.cells) {
      if (!this.invitations.has(cell)) this.add(cell);
      cell.toggleClass("uk-blank-proof", this.isBlank(cell));
    }
  }

  add(cell) {
    const isInvitation = this.isBlank(cell) && sourceOf(cell).trim();
    this.invitations.set(cell, isInvitation ? sourceOf(cell) : this.words.say("proof-here"));
    const examples = EXAMPLES.map(([typed, shown]) =>
      element("span", {}, element("code", {}, typed), ` ${shown}`),
    );
    cell.addClass("uk-proof");
    cell.node.append(
      element(
        "div.uk-proof-help",
        {},
        element("div", {}, this.words.say("proof-help")),
        ...examples,
      ),
    );
    cell.node.addEventListener("click", ({ target }) => {
      if (!this.isBlank(cell) || !target.closest(".jp-MarkdownOutput")) return;
      cell.rendered = false;
      this.notebook.mode = "edit";
    });
    cell.renderedChanged.connect(() => this.swapInvitation(cell));
    this.showAsTyped(cell);
  }

  showAsTyped(cell) {
    const render = cell.renderer.renderModel.bind(cell.renderer);
    const { rendermime } = this.notebook;
    cell.renderer.renderModel = () =>
      render(rendermime.createModel({ data: { [MARKDOWN]: asTyped(sourceOf(cell)) } }));
    if (cell.rendered && !this.isBlank(cell)) cell.renderer.renderModel();
  }

  // The grader knows an unanswered proof by its invitation, so that comes back if nothing is typed.
  swapInvitation(cell) {
    const wanted = cell.rendered ? this.invitations.get(cell) : "";
    if (this.isBlank(cell) && sourceOf(cell) !== wanted) cell.model.sharedModel.setSource(wanted);
  }

  closeBlankOnes() {
    for (const cell of this.cells) {
      if (cell !== this.notebook.activeCell && this.isBlank(cell)) cell.rendered = true;
    }
  }
}
