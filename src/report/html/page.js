// The page is whole without this script, which adds stepping and copying. It only ever moves text.
"use strict";

/**
 * @param {Element} parent
 * @param {string} tag
 * @param {string} className
 */
function addAboveSteps(parent, tag, className) {
  const element = document.createElement(tag);
  element.className = className;
  parent.insertBefore(element, parent.querySelector(".steps"));
  return element;
}

/**
 * @param {Element} parent
 * @param {string} label
 * @param {() => void} action
 */
function addButton(parent, label, action) {
  const button = parent.appendChild(document.createElement("button"));
  button.textContent = label;
  button.addEventListener("click", action);
  return button;
}

/** @param {Element} command */
function makeCopyable(command) {
  const code = /** @type {Element} */ (command.querySelector("code"));
  const button = addButton(command, "Copy", async () => {
    try {
      await navigator.clipboard.writeText(code.textContent || "");
      button.textContent = "Copied";
    } catch (refusal) {
      /** @type {Selection} */ (getSelection()).selectAllChildren(code);
      button.textContent = document.execCommand("copy") ? "Copied" : "Selected";
    }
  });
  button.setAttribute("aria-live", "polite");
  button.addEventListener("blur", () => { button.textContent = "Copy"; });
}

/**
 * The step in words: its instruction, and the cells that are marked.
 * @param {HTMLTableRowElement[]} rows
 * @param {number} at
 * @param {string[]} headings
 */
function describe(rows, at, headings) {
  const cells = Array.from(rows[at].cells);
  const changes = cells.flatMap((cell, i) => {
    if (!cell.querySelector("mark")) return [];
    const earlier = rows.slice(0, at).map((row) => row.cells[i].textContent).filter(Boolean);
    return [`${headings[i]}: ${earlier.pop()} → ${cell.textContent}`];
  });
  const last = rows[rows.length - 1].cells[0].textContent;
  return [`Step ${cells[0].textContent} of ${last}: ${cells[1].textContent}`, ...changes].join("; ");
}

/**
 * Gives the function that takes a key, and says whether that has a meaning.
 * @param {Element} run
 */
function makeSteppable(run) {
  const pane = /** @type {HTMLElement} */ (run.querySelector(".steps"));
  const rows = Array.from(pane.querySelectorAll("tr")).filter((row) => row.matches(".step"));
  const headings = Array.from(pane.querySelectorAll("thead th"), (heading) => heading.textContent || "");
  const controls = addAboveSteps(run, "div", "controls");
  const status = addAboveSteps(run, "p", "status");
  let at = 0;
  const moves = [
    { label: "First", key: "Home", target: () => 0 },
    { label: "← Back", key: "ArrowLeft", target: () => Math.max(at - 1, 0) },
    { label: "Next →", key: "ArrowRight", target: () => Math.min(at + 1, rows.length - 1) },
    { label: "Last", key: "End", target: () => rows.length - 1 },
  ];
  const buttons = moves.map((move) => addButton(controls, move.label, () => show(move.target())));

  /** @param {number} step */
  function show(step) {
    rows[at].removeAttribute("aria-current");
    at = step;
    rows[at].setAttribute("aria-current", "step");
    status.textContent = describe(rows, at, headings);
    // A button that was really disabled would lose the focus.
    moves.forEach((move, i) => buttons[i].setAttribute("aria-disabled", String(move.target() === at)));
    pane.scrollTop = rows[at].offsetTop - pane.clientHeight / 2;
  }

  moves.forEach((move, i) => buttons[i].setAttribute("aria-keyshortcuts", move.key));
  rows.forEach((row, i) => row.addEventListener("click", () => show(i)));
  show(0);
  status.setAttribute("role", "status");
  return (/** @type {string} */ key) => {
    const move = moves.find((each) => each.key === key);
    if (move) show(move.target());
    return Boolean(move);
  };
}

/** @param {Element} element */
function isInView(element) {
  const box = element.getBoundingClientRect();
  return box.bottom > 0 && box.top < innerHeight;
}

document.querySelectorAll(".command").forEach(makeCopyable);
const runs = Array.from(document.querySelectorAll(".run"), (element) => ({ element, press: makeSteppable(element) }));

// The keys go to the run that has the focus. If nothing has it, the arrows go to the first one in view.
document.addEventListener("keydown", (event) => {
  if (event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
  const isFree = document.activeElement === document.body && event.key.startsWith("Arrow");
  const run = runs.find(({ element }) => (isFree ? isInView(element) : element.contains(document.activeElement)));
  if (run && run.press(event.key)) event.preventDefault();
});
