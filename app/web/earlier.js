// Lets an option take its value, and its uncertainty, from an earlier job.

import { catalog, json } from "./api.js";
import { attempt, button, el, fill, select } from "./dom.js";
import { groupName, moment, number } from "./format.js";

const MOST_JOBS = 8;
const MOST_GROUPS = 20;

async function offers({ estimators, estimate }) {
  const lists = await Promise.all(estimators.map((id) => json(`v1/jobs?status=succeeded&limit=${MOST_JOBS}&estimator=${id}`)));
  const jobs = lists.flatMap((list) => list.jobs).sort((a, b) => b.created_at.localeCompare(a.created_at)).slice(0, MOST_JOBS);
  const entries = await catalog();
  const found = await Promise.all(jobs.map(async (job) => {
    const { fits } = await json(`v1/jobs/${job.id}/fits?tables=false&limit=${MOST_GROUPS}`);
    return fits.filter((fit) => fit.estimates[estimate]?.value != null).map(({ group, estimates }) => ({
      source: { job: job.id, estimate, group },
      text: [number(estimates[estimate].value), groupName(group), job.label, entries.get(job.estimator).title, moment(job.created_at)].filter(Boolean).join(" · "),
    }));
  }));
  return found.flat();
}

// Returns a function that gives the source, or null. One that came with its value holds while that is unchanged.
export function withEarlier({ input, node }, label, giver, given) {
  let source = given ?? null;
  const [state, faults] = [el("div", { class: "hint" }), el("div")];
  input.after(state, faults);
  input.addEventListener("input", () => { source = null; });

  async function show() {
    input.hidden = Boolean(source) && !input.value;
    if (!input.hidden) {
      fill(state, giver && button("Take it from an earlier result", attempt(faults, offer), "link"));
      return;
    }
    const value = el("strong");
    const drop = () => {
      source = null;
      show();
      input.focus();
    };
    fill(state, el("span", { class: "chip" }, value, "From an earlier result, with its uncertainty. ", button("Type a number", drop, "link")));
    const query = new URLSearchParams(Object.entries(source.group ?? {}).map(([name, text]) => [`group.${name}`, text]));
    const { estimate } = source;
    const page = await json(`v1/jobs/${source.job}/fits?tables=false&limit=1&${query}`).catch(() => null);
    if (page?.fits[0]?.estimates[estimate]) fill(value, `${number(page.fits[0].estimates[estimate].value)} `);
  }

  async function offer() {
    const found = await offers(giver);
    if (!found.length) {
      fill(faults, el("p", { class: "hint", role: "status" }, "No recent result has it."));
      return;
    }
    const list = select({ "aria-label": `Earlier results for: ${label}` }, found.map(({ text }, at) => [at, text]), 0);
    const take = () => {
      [source, input.value] = [found[list.value].source, ""];
      show();
      node.querySelector("button").focus();
    };
    fill(state, list, button("Use this", take, "link"));
    list.focus();
  }

  show();
  return () => source;
}
