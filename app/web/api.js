// The public API. A 401 asks for a key and tries again.

export const apiKey = () => sessionStorage.getItem("fishmort-key");

let asking = null;

function askForKey(reason) {
  const dialog = document.getElementById("key");
  asking ??= new Promise((resolve) => {
    document.getElementById("key-reason").textContent = apiKey() ? reason : "";
    dialog.returnValue = "";
    dialog.addEventListener("close", () => {
      if (dialog.returnValue) sessionStorage.setItem("fishmort-key", dialog.querySelector("input").value.trim());
      dialog.querySelector("form").reset();
      asking = null;
      resolve(Boolean(dialog.returnValue));
    }, { once: true });
    dialog.showModal();
  });
  return asking;
}

export async function call(path, options = {}) {
  const headers = { ...options.headers, ...(apiKey() && { Authorization: `Bearer ${apiKey()}` }) };
  const reply = await fetch(path, { ...options, headers }).catch((error) => {
    throw error.name === "AbortError" ? error : new Error("The service cannot be reached. Try again in a moment.");
  });
  if (reply.ok) return reply;
  const problem = await reply.json().catch(() => ({ detail: `The service answered with HTTP ${reply.status}.` }));
  if (reply.status === 401 && await askForKey(problem.errors[0].message)) return call(path, options);
  throw Object.assign(new Error(problem.detail), { problems: problem.errors, status: reply.status });
}

export const json = async (path, options) => (await call(path, options)).json();

let estimators = null;

// By id, in the service's order.
export async function catalog() {
  estimators ??= new Map((await json("v1/estimators")).estimators.map((entry) => [entry.id, entry]));
  return estimators;
}

// `files` has the main table as file, and any named tables, each a Blob.
export function post(path, files, fields) {
  const body = new FormData();
  body.append("request", JSON.stringify(fields));
  for (const [name, file] of Object.entries(files)) if (file instanceof Blob) body.append(name, file);
  return json(path, { method: "POST", body, headers: { Prefer: "respond-async" } });
}
