// Past jobs, newest first, under the day they were made.

import { catalog, json } from "./api.js";
import { busy, button, el, field, fill, problems, select } from "./dom.js";
import { counted, under } from "./format.js";

const STATUSES = { queued: "Waiting", running: "Running", succeeded: "Answered", failed: "No answer", cancelled: "Cancelled" };
const TYPING_PAUSE = 250;

function byDay(jobs, entries) {
  const dayOf = (job) => new Date(job.created_at).toLocaleDateString([], { dateStyle: "full" });
  const row = (job) => {
    const { title } = entries.get(job.estimator);
    return el("li", {}, el("a", { href: `#/jobs/${job.id}` },
      el("span", { class: "name" }, el("strong", {}, job.label ?? title), " ", job.label && el("span", { class: "hint" }, title)), " ",
      el("span", { class: `badge ${job.status}` }, STATUSES[job.status]), " ",
      el("time", { class: "hint", datetime: job.created_at }, new Date(job.created_at).toLocaleTimeString([], { timeStyle: "short" }))));
  };
  return under(jobs, dayOf).map(([day, some]) => [el("h2", {}, day), el("ul", { class: "jobs" }, some.map(row))]);
}

const nothing = (filtered) => el("div", { class: "card empty" }, filtered
  ? [el("h2", {}, "No job matches"), el("p", {}, "Try part of its name or of its method, or clear the filters.")]
  : [el("h2", {}, "No jobs yet"), el("p", {}, "Every estimate that you make is kept here."), el("a", { class: "button", href: "#/" }, "Make the first")]);

export async function listJobs(page, signal) {
  const entries = await catalog();
  const [list, told] = [el("div", {}, busy("Loading…")), el("p", { class: "unseen", role: "status" })];
  let [turn, typing] = [0, null];
  const filters = {
    search: el("input", { type: "search", maxlength: 200, placeholder: "Name, method or id", oninput: () => { clearTimeout(typing); typing = setTimeout(load, TYPING_PAUSE); } }),
    estimator: select({ onchange: () => load() }, [["", "Any"], ...[...entries.values()].map(({ id, title }) => [id, title])]),
    status: select({ onchange: () => load() }, [["", "Any"], ...Object.entries(STATUSES)]),
  };

  async function load(earlier = [], cursor = "") {
    const mine = ++turn;
    const chosen = Object.entries(filters).map(([name, input]) => [name, input.value.trim()]).filter(([, value]) => value);
    const found = await json(`v1/jobs?${new URLSearchParams([...chosen, ...cursor ? [["cursor", cursor]] : []])}`, { signal }).catch((error) => error);
    if (mine !== turn || signal.aborted) return;
    if (found instanceof Error) {
      fill(list, problems(found), button("Try again", () => load()));
      return;
    }
    const jobs = [...earlier, ...found.jobs];
    fill(told, `${counted(jobs.length, "job")} shown`);
    fill(list, jobs.length ? byDay(jobs, entries) : nothing(chosen.length > 0),
      found.next_cursor && el("div", { class: "row" }, button("Show older jobs", () => load(jobs, found.next_cursor))));
    if (cursor) list.querySelectorAll("a")[earlier.length]?.focus();
  }

  document.title = "Past jobs · fishmort";
  fill(page, el("h1", {}, "Past jobs"),
    el("div", { class: "fields", role: "search" }, field("Search", filters.search), field("Method", filters.estimator), field("Status", filters.status)), told, list);
  await load();
}
