// Reading, writing and saving the notebook cell above a widget.
//
// JupyterLab offers an output no way to do so. These functions do what a user would, with
// keystrokes and clipboard events of their own making: the real clipboard is not touched.

const ON_MAC = /Mac|iPhone|iPad/.test(navigator.platform);
const SAVE_DELAY = 400; // Milliseconds. JupyterLab drops a save while another is under way.
let saveTimer;

function pressKey(target, key, keyCode, modifiers = {}) {
  const options = { key, keyCode, ...modifiers, bubbles: true, cancelable: true };
  target.dispatchEvent(new KeyboardEvent("keydown", options));
}

function pressShortcut(target, letter) {
  const keyCode = letter.toUpperCase().charCodeAt(0);
  pressKey(target, letter, keyCode, { ctrlKey: !ON_MAC, metaKey: ON_MAC });
}

// Gives the event's text if the editor handled it, and otherwise null.
function sendClipboard(editor, type, text = "") {
  const clipboard = new DataTransfer();
  clipboard.setData("text/plain", text);
  const event = new ClipboardEvent(type, { bubbles: true, cancelable: true });
  // Not every browser lets the constructor set this.
  Object.defineProperty(event, "clipboardData", { value: clipboard });
  editor.dispatchEvent(event);
  return event.defaultPrevented ? clipboard.getData("text/plain") : null;
}

// Runs `work` on the editor with all its text selected, then gives the focus back.
function withAllSelected(el, work) {
  const editor = el.closest(".jp-Cell")?.querySelector(".jp-InputArea .cm-content");
  if (!editor) return null;
  const focused = document.activeElement;
  editor.focus({ preventScroll: true });
  pressShortcut(editor, "a");
  const result = work(editor);
  // Left selected, the whole answer would give way to the next key typed in the cell.
  pressKey(editor, "ArrowRight", 39);
  focused?.focus({ preventScroll: true });
  holdInPlace(el);
  return result;
}

// The editor scrolls to its cursor, which would take the widget out of sight.
function holdInPlace(el) {
  const page = el.closest(".jp-WindowedPanel-outer");
  const top = page?.scrollTop;
  if (page) requestAnimationFrame(() => (page.scrollTop = top));
}

// The editor draws only the lines in sight, so its text is copied and not read off the page.
function readCell(el) {
  return withAllSelected(el, (editor) => sendClipboard(editor, "copy"));
}

// Writes only if the cell still holds `expected`, so nothing typed meanwhile is lost.
function writeCell(el, expected, text) {
  withAllSelected(el, (editor) => {
    if (sendClipboard(editor, "copy") === expected) sendClipboard(editor, "paste", text);
  });
}

function saveNotebook(el) {
  const notebook = el.closest(".jp-Notebook");
  clearTimeout(saveTimer);
  saveTimer = setTimeout(() => {
    // The shortcut saves whichever document is current.
    if (notebook?.contains(document.activeElement)) pressShortcut(notebook, "s");
  }, SAVE_DELAY);
}
