// What each cell of a sheet or lesson is for. The functions take cell widgets.

export const MARKDOWN = "text/markdown";
export const ANSWER_TYPE = "text/x-unifykit-answer";

const SHEET = /open_sheet\(r'''([^]*?)'''\)/;
const SET_UP =
  /^(#.*\n)*from unifykit\.widgets import open_sheet\nsheet = open_sheet\(r'''((?!''')[^])*'''\)\s*$/;
const TEST = /^sheet\.mark\("[\w-]+"\)\s*$/;

export const sourceOf = (cell) => cell.model.sharedModel.getSource();
export const isCode = (cell) => cell.model.type === "code";
export const gradingOf = (cell) => cell.model.getMetadata("nbgrader") ?? {};

// A copy of a cell has a new id, but keeps nbgrader's.
const originOf = (cell) => String(gradingOf(cell).grade_id ?? cell.model.id);
export const nameOf = (cell) => originOf(cell).replace(/--answer$/, "");
export const isBuiltForAnswer = (cell) => originOf(cell).endsWith("--answer");

export const isProof = (cell) =>
  cell.model.type === "markdown" && (isBuiltForAnswer(cell) || Boolean(gradingOf(cell).solution));

// A cell that holds any other code stays in sight, so that nothing can be run unseen.
export function isPlumbing(cell) {
  if (!isCode(cell)) return false;
  if (originOf(cell) === "unifykit--setup") return SET_UP.test(sourceOf(cell));
  return Boolean(gradingOf(cell).grade) && TEST.test(sourceOf(cell));
}

// The exercises, as the text that the set-up cell quotes.
export function sheetText(cells) {
  const setUp = cells.find((cell) => originOf(cell) === "unifykit--setup");
  return setUp && SHEET.exec(sourceOf(setUp))?.[1];
}

export function questionOf(cells, name) {
  return cells.find((cell) => cell.model.id === `${name}--question`);
}
