// Steps through a recorded run. svg-store.h tells how its pictures are kept.
"use strict";
(async () => {
  const SECONDS_PER_STEP = 0.9;
  const PAUSE_ICON = "M3 2h4v12H3zM9 2h4v12H9z";
  const byId = (id) => document.getElementById(id);
  const steps = [...byId("steps").children];
  const figures = [...document.querySelectorAll("figure")];
  const icon = byId("play").querySelector("path");
  const playIcon = icon.getAttribute("d");

  const packed = Uint8Array.from(atob(byId("pictures").textContent), (c) => c.charCodeAt(0));
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  const elements = (await new Response(stream).text()).split("\n");
  const expand = (line) => elements[line].replace(/\{(\d+)\}/g, (_, inner) => expand(inner));

  let current = 0;
  let timer = null;

  function show(number) {
    steps[current].removeAttribute("aria-current");
    current = Math.max(0, Math.min(number, steps.length - 1));
    const step = steps[current];
    const pictures = step.dataset.pictures.split(" ");
    for (const figure of figures) {
      const line = pictures[figure.dataset.picture];
      if (figure.dataset.line !== line) {
        figure.dataset.line = line;
        figure.innerHTML = expand(line);
        const box = figure.firstChild.viewBox.baseVal;
        figure.style.setProperty("--width", box.width);
        figure.style.setProperty("--height", box.height);
      }
    }
    step.setAttribute("aria-current", "step");
    byId("narration").replaceChildren(...step.cloneNode(true).childNodes);
    byId("position").value = current;
    byId("count").textContent = `${current} / ${steps.length - 1}`;
  }

  function pause() {
    clearInterval(timer);
    timer = null;
    icon.setAttribute("d", playIcon);
  }

  function go(number) {
    pause();
    show(number);
  }

  function togglePlay() {
    if (timer !== null) return pause();
    const advance = () => (current + 2 < steps.length ? show : go)(current + 1);
    icon.setAttribute("d", PAUSE_ICON);
    timer = setInterval(advance, SECONDS_PER_STEP * 1000);
    if (current + 1 < steps.length) advance();
    else show(0);
  }

  // Presenters' remote controls send Page Up and Page Down.
  const keys = {
    ArrowLeft: () => go(current - 1),
    ArrowRight: () => go(current + 1),
    PageUp: () => go(current - 1),
    PageDown: () => go(current + 1),
    Home: () => go(0),
    End: () => go(steps.length - 1),
    " ": togglePlay,
  };
  document.addEventListener("keydown", (event) => {
    const isPress = event.key === " " && event.target.matches?.("button, summary");
    if (keys[event.key] && !isPress && !event.altKey && !event.ctrlKey && !event.metaKey) {
      event.preventDefault();
      keys[event.key]();
    }
  });
  byId("first").onclick = keys.Home;
  byId("back").onclick = keys.ArrowLeft;
  byId("forward").onclick = keys.ArrowRight;
  byId("play").onclick = togglePlay;
  byId("position").oninput = (event) => go(Number(event.target.value));
  steps.forEach((step, number) => {
    step.onclick = () => {
      go(number);
      scrollTo(0, 0);
    };
  });
  byId("timing").onclick = (event) => {
    const picture = byId("timing").querySelector("svg");
    const { x } = new DOMPoint(event.clientX).matrixTransform(picture.getScreenCTM().inverse());
    const { sheet } = steps[current].dataset;
    const distances = steps.map(({ dataset }) =>
      dataset.sheet === sheet ? Math.abs(dataset.x - x) : Infinity);
    go(distances.lastIndexOf(Math.min(...distances)));
  };

  document.querySelector("details").open = false;
  show(Number(location.hash.slice(1)) | 0);
})();
