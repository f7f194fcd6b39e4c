// @ts-check
"use strict";
const slides = Array.from(document.querySelectorAll("section"));
const scrubber = /** @type {HTMLInputElement} */ (document.querySelector("input"));
let current = 0;
/** @type {number | undefined} */
let timer;

/** @param {number} index */
function show(index) {
  current = Math.max(0, Math.min(slides.length - 1, index));
  slides.forEach((slide, at) => { slide.hidden = at !== current; });
  scrubber.value = String(current);
  if (current === slides.length - 1) pause();
}

function pause() {
  clearInterval(timer);
  timer = undefined;
}

/** @param {number} index */
function go(index) {
  pause();
  show(index);
}

function togglePlay() {
  if (timer !== undefined) return pause();
  timer = setInterval(() => show(current + 1), 1200);
  show(current === slides.length - 1 ? 0 : current + 1);
}

/** @type {Record<string, (stride: number) => void>} */
const keys = {
  ArrowRight: (stride) => go(current + stride),
  ArrowLeft: (stride) => go(current - stride),
  PageDown: () => go(current + 1),
  PageUp: () => go(current - 1),
  Home: () => go(0),
  End: () => go(slides.length),
  " ": togglePlay,
};
addEventListener("keydown", (event) => {
  if (!Object.hasOwn(keys, event.key) || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  keys[event.key](event.shiftKey ? 10 : 1);
});
for (const button of document.querySelectorAll("button")) {
  button.onclick = () => { keys[button.value](1); button.blur(); };
}
scrubber.oninput = () => go(Number(scrubber.value));
// A link may end in the number of a step.
const showLinked = () => go(slides.findIndex((slide) => "#" + slide.dataset.step === location.hash));
addEventListener("hashchange", showLinked);
showLinked();
