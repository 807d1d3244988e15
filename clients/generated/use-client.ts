// Uses the types that openapi-typescript generated, through openapi-fetch. `check` compiles and runs it.

import assert from "node:assert/strict";
import createClient from "openapi-fetch";
import type { components, paths } from "./fishmort.js";

type Schemas = components["schemas"];

const client = createClient<paths>({ baseUrl: process.env.FISHMORT_URL });
const CATCH_CURVE = "/v1/estimators/catch-curve/jobs";

// A catch that falls to 1/2, 1/3 or 1/4 with each year of age has Z = log 2, log 3 or log 4.
const FALLS: Record<string, number> = { Erie: 2, Huron: 3, Léman: 4 };
const rows: (Schemas["CatchCurveRow"] & { lake: string })[] = Object.entries(FALLS).flatMap(([lake, factor]) =>
  [1, 2, 3, 4, 5].map((age) => ({ lake, age, count: 10 * factor ** (6 - age) })));

const submitted = await client.POST(CATCH_CURVE, {
  params: { header: { prefer: "respond-async" } },
  body: { data: rows, group_by: ["lake"], options: { first_age: 2, weighted: false } },
});
assert(submitted.data, submitted.error?.detail);
const path = { job_id: submitted.data.id };

const { data: job } = await client.GET("/v1/jobs/{job_id}", { params: { path, header: { prefer: "wait=60" } } });
assert.equal(job?.status, "succeeded");
assert.equal(job.result?.options.first_age, 2);

const pages: Schemas["FitPage"][] = [];
let offset: number | null = 0;
while (offset !== null) {
  const query: { offset: number; limit: number } = { offset, limit: 2 };
  const { data: page, error } = await client.GET("/v1/jobs/{job_id}/fits", { params: { path, query } });
  assert(page, error?.detail);
  pages.push(page);
  offset = page.next_offset;
}
assert.deepEqual(pages.map((page) => page.fits.length), [2, 1]);
for (const fit of pages.flatMap((page) => page.fits)) {
  assert(Math.abs(Number(fit.estimates.Z.value) - Math.log(FALLS[String(fit.group.lake)])) < 1e-9);
}

const chosen = await client.GET("/v1/jobs/{job_id}/fits", { params: { path, query: { group: ["lake=Léman"] } } });
assert.deepEqual(chosen.data?.numbers, [2]);
const plot = await client.GET("/v1/jobs/{job_id}/plot.svg", { params: { path }, parseAs: "text" });
assert.match(plot.data ?? "", /<svg/);

const refused = await client.POST(CATCH_CURVE, { body: { data: rows, options: { confidence: 95 } } });
assert.equal(refused.response.status, 422);
assert.deepEqual(refused.error?.errors.map(({ code, option }) => [code, option]), [["bad_option", "confidence"]]);

// The compiler must refuse these, and fails the check if it does not.
// @ts-expect-error
({ frist_age: 2 }) satisfies Schemas["CatchCurveOptions"];
// @ts-expect-error
({ first_age: "top" }) satisfies Schemas["CatchCurveOptions"];
// @ts-expect-error
({ age: "two" }) satisfies Schemas["CatchCurveRow"];
// @ts-expect-error
({ options: {} }) satisfies Schemas["CatchCurveRequest"];

console.log("TypeScript: every operation and schema compiles; the job ran");
