// Wide equations, tables and figures scroll within themselves, so that the page never does.

const SMALLEST_FIGURE = 0.72;

/** Whatever scrolls within itself must be reachable by keyboard, and show that there is more of it. */
export function watchScrollers(root) {
  const marked = new WeakSet();
  const fade = (box) => box.classList.toggle("more", box.scrollWidth - box.clientWidth - box.scrollLeft > 2);
  const mark = () => {
    for (const svg of root.querySelectorAll("figure > svg:not([style])")) {
      svg.style.minWidth = `${SMALLEST_FIGURE * parseFloat(svg.getAttribute("width"))}em`;
    }
    const boxes = [
      ...root.querySelectorAll(
        ".equation, .table, pre, figure, .stem, :is(p, ul, dd, .prompt, .option > span):has(math)",
      ),
    ];
    const scrolling = boxes.filter(
      (box) => box.scrollWidth > box.clientWidth || (box.matches(".stem") && box.scrollHeight > box.clientHeight),
    );
    for (const box of boxes) {
      if (scrolling.includes(box)) marked.add(box);
      if (!marked.has(box)) continue;
      box.tabIndex = scrolling.includes(box) ? 0 : -1;
      fade(box);
    }
  };
  new MutationObserver(mark).observe(root, { childList: true, subtree: true, attributeFilter: ["open"] });
  root.addEventListener("scroll", ({ target }) => marked.has(target) && fade(target), true);
  addEventListener("resize", mark);
  document.fonts.addEventListener("loadingdone", mark);
}
