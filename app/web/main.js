// Which view the address asks for.

import { busy, button, el, fill, problems } from "./dom.js";
import { listJobs } from "./job-list.js";
import { showJob } from "./job.js";
import { newJob, nextStep, rerunJob } from "./new-job.js";

const VIEWS = [
  [/^#\/jobs$/, listJobs],
  [/^#\/jobs\/([\w-]+)(?:\/(\d+))?$/, showJob],
  [/^#\/rerun\/([\w-]+)(?:\/(\w+))?$/, rerunJob],
  [/^#\/next\/([\w-]+)\/(\d+)\/([\w-]+)$/, nextStep],
  [/^/, newJob],
];

let leaving = null;

// After a change of view, the keyboard and screen readers start from its heading.
function focusHeading(page) {
  const watcher = new MutationObserver(() => {
    const heading = page.querySelector("h1");
    if (!heading) return;
    watcher.disconnect();
    heading.tabIndex = -1;
    if (!page.contains(document.activeElement)) heading.focus({ preventScroll: true });
  });
  watcher.observe(page, { childList: true });
}

async function route() {
  const page = el("div", {}, busy("Loading…"));
  if (leaving) focusHeading(page);
  leaving?.abort();
  const { signal } = (leaving = new AbortController());
  const [pattern, view] = VIEWS.find(([each]) => each.test(location.hash));
  document.title = "fishmort";
  fill(document.querySelector("main"), page);
  scrollTo(0, 0);
  for (const link of document.querySelectorAll("header nav a")) {
    link.setAttribute("aria-current", link.getAttribute("href") === (location.hash || "#/") ? "page" : "false");
  }
  try {
    await view(page, signal, ...location.hash.match(pattern).slice(1));
  } catch (error) {
    if (signal.aborted) return;
    fill(page, el("h1", {}, error.status === 404 ? "There is no such job" : "That did not work"),
      error.status === 404 ? el("p", {}, "It may have been deleted, or belong to another key.") : problems(error),
      el("div", { class: "row" }, button("Try again", route), el("a", { href: "#/jobs" }, "See past jobs")));
  }
}

addEventListener("hashchange", route);
// A link to where one already is starts that view afresh.
document.querySelector("header").addEventListener("click", ({ target }) => {
  if (target.closest("a")?.getAttribute("href") === location.hash) route();
});
route();
