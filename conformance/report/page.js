// Every text reaches the page as a text node, never as markup.

/**
 * @typedef {{status: string, outcome: string, detail?: string, answer?: string, stderr?: string, again?: string}} Result
 * @typedef {{id: string, format: string, op: string, expect: string, rule: string, about: string,
 *   input: string, value: string, results: (Result | null)[]}} Case
 * @typedef {{summary: string, section: string, label: string}} Rule
 * @typedef {{title: string, kind: string, lines: string[], cases: string[]}} Cause
 * @typedef {{name: string, notes: string[], headline: string, causes: Cause[]}} Run
 * @typedef {{runs: Run[], rules: Record<string, Rule>, cases: Case[]}} Data
 */

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {Data} */
const data = JSON.parse(byId("data").textContent ?? "");
const rules = new Map(Object.entries(data.rules));
const filters = /** @type {HTMLFormElement} */ (byId("filters"));
const casesById = new Map(data.cases.map((c) => [c.id, c]));
const CASES_AT_ONCE = 100;

/** @type {Record<string, string>} The kinds of result, in the order shown. */
const WORDS = {
  fail: "failed",
  known: "known",
  pass: "passed",
  accepted: "accepted",
  differs: "read otherwise",
  rejected: "rejected",
  skip: "skipped",
};

/** @type {Record<string, string>} */
const LEGEND = {
  fail: "the implementation broke a rule",
  known: "it failed, and is on the list of known failures",
  pass: "it did what the specification requires",
  accepted: "open input, which it read",
  differs: "open input, which it read as another value than the reference does",
  rejected: "open input, which it refused",
  skip: "not checked",
};

/** @type {Record<string, {test: (c: Case) => boolean, explanation: string}>} */
const VIEWS = {
  failing: {
    test: (c) => c.results.some((r) => r?.status === "fail" || r?.status === "known"),
    explanation: "Cases that an implementation fails. Open a rule for its cases, and a case for its bytes.",
  },
  split: {
    test: isSplit,
    explanation:
      "The specification leaves these inputs open, and the implementations treat them differently, " +
      "or read them otherwise than the reference does. Nobody is wrong, but such files will not travel between them.",
  },
  all: { test: () => true, explanation: "Every case that ran. Open a rule for its cases, and a case for its bytes." },
};

/**
 * @param {string} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
function element(tag, className, ...children) {
  const node = document.createElement(tag);
  node.className = className;
  node.append(...children);
  return node;
}

/** @param {number} n */
const counted = (n) => n.toLocaleString("en");

/**
 * A pass on open input is shown by what the implementation chose to do.
 * @param {Case} c
 * @param {Result} result
 */
function kindOf(c, result) {
  if (result.status !== "pass" || c.expect !== "either") return result.status;
  if (result.outcome === "rejected") return "rejected";
  return result.detail ? "differs" : "accepted";
}

/** @param {Case} c */
function isSplit(c) {
  if (c.expect !== "either") return false;
  const kinds = new Set(c.results.flatMap((r) => (r && r.status !== "skip" ? [kindOf(c, r)] : [])));
  return kinds.size > 1 || kinds.has("differs");
}

/**
 * @param {Case[]} cases
 * @param {(c: Case) => string} key
 */
function grouped(cases, key) {
  /** @type {Map<string, Case[]>} */
  const groups = new Map();
  for (const c of cases) {
    const group = groups.get(key(c));
    if (group) group.push(c);
    else groups.set(key(c), [c]);
  }
  return groups;
}

/**
 * One cell for each run, with its counts and a bar of them.
 * @param {Case[]} cases
 * @param {(c: Case, result: Result) => string} classify
 */
function tallyCells(cases, classify) {
  return data.runs.map((_, run) => {
    const kinds = cases.flatMap((c) => {
      const result = c.results[run];
      return result ? [classify(c, result)] : [];
    });
    if (kinds.length === 0) return element("div", "cell skip", "not run");
    const cell = element("div", "cell");
    const bar = element("div", "bar");
    for (const [kind, word] of Object.entries(WORDS)) {
      const count = kinds.filter((k) => k === kind).length;
      if (count === 0) continue;
      cell.append(element("span", kind, `${counted(count)} ${word}`));
      bar.appendChild(element("i", kind)).style.flexGrow = String(count);
    }
    cell.append(bar);
    return cell;
  });
}

/** @param {string} title */
const headingRow = (title) =>
  element("div", "row heading", element("div", "subject", title), ...data.runs.map((r) => element("div", "", r.name)));

/**
 * A row whose content is built when it is first opened.
 * @param {string} className
 * @param {Node[]} cells
 * @param {(into: HTMLElement) => void} fill
 */
function openable(className, cells, fill) {
  const details = element("details", className, element("summary", "row", ...cells));
  details.addEventListener("toggle", () => fill(details), { once: true });
  return details;
}

/**
 * A dump, with the lines that the reference has marked made to stand out.
 * @param {string} text
 */
function dump(text) {
  const lines = text.split("\n").map((line) => (/ {3}<- |^ +\^ /.test(line) ? element("mark", "", `${line}\n`) : `${line}\n`));
  return element("pre", "", ...lines);
}

/**
 * @param {Case} c
 * @param {Result} result
 */
function verdictOf(c, result) {
  const kind = kindOf(c, result);
  const outcome = result.outcome === "accepted" && c.expect !== "invalid" ? "wrong answer" : result.outcome;
  const how = kind === "fail" || kind === "known" ? `: ${outcome}` : "";
  return element("span", kind, WORDS[kind] + how);
}

/**
 * @param {string} id
 * @param {string} text
 */
function linkTo(id, text) {
  const link = element("a", "", text);
  link.setAttribute("href", `#${encodeURIComponent(id)}`);
  return link;
}

/** @param {Case} c */
function evidence(c) {
  const rule = rules.get(c.rule);
  const panel = element("div", "evidence", element("p", "", c.about));
  if (rule) panel.append(element("p", "quiet", `${c.rule} (${rule.label}; section “${rule.section}”): ${rule.summary}`));
  if (c.input) panel.append(element("h3", "", "Input"), dump(c.input));
  if (c.value) {
    panel.append(element("h3", "", c.op === "encode" ? "Value to encode" : "Value"), element("pre", "wrap", c.value));
  }
  c.results.forEach((result, run) => {
    if (!result) return;
    panel.append(element("h3", "", `${data.runs[run].name} – `, verdictOf(c, result)));
    if (result.detail) panel.append(element("pre", "wrap", result.detail));
    if (result.answer) panel.append(c.op === "decode" ? element("pre", "wrap", result.answer) : dump(result.answer));
    if (result.stderr) panel.append(element("pre", "wrap quiet", result.stderr));
    if (result.again) panel.append(element("p", "quiet", "To run it again:"), element("pre", "wrap", result.again));
  });
  panel.append(element("p", "", linkTo(c.id, "Link to this case")));
  return panel;
}

/**
 * @param {HTMLElement} into
 * @param {Case[]} cases
 */
function appendCases(into, cases) {
  for (const c of cases.slice(0, CASES_AT_ONCE)) {
    const cells = c.results.map((r) => (r ? element("div", "cell", verdictOf(c, r)) : element("div", "cell skip", "not run")));
    const subject = element("div", "subject", element("code", "", c.id));
    into.append(openable("case", [subject, ...cells], (details) => details.append(evidence(c))));
  }
  const rest = cases.slice(CASES_AT_ONCE);
  if (rest.length === 0) return;
  const more = into.appendChild(element("button", "", `Show more (${counted(rest.length)} left)`));
  more.addEventListener("click", () => {
    more.remove();
    appendCases(into, rest);
  });
}

/** @param {string} name */
const control = (name) => /** @type {HTMLInputElement} */ (filters.elements.namedItem(name));

/**
 * @param {Case} c
 * @param {string[]} words
 */
function mentions(c, words) {
  if (words.length === 0) return true;
  const text = [c.id, c.rule, c.about, rules.get(c.rule)?.summary, ...c.results.map((r) => r?.detail)].join(" ").toLowerCase();
  return words.every((word) => text.includes(word));
}

function showMatrix() {
  const words = control("search").value.toLowerCase().split(/\s+/).filter(Boolean);
  const fields = /** @type {const} */ (["format", "expect", "op"]).map((field) => ({ field, value: control(field).value }));
  const chosen = data.cases.filter((c) => fields.every(({ field, value }) => !value || c[field] === value) && mentions(c, words));
  for (const [name, view] of Object.entries(VIEWS)) {
    byId(`count-${name}`).textContent = counted(chosen.filter(view.test).length);
  }
  const view = VIEWS[control("view").value];
  byId("explanation").textContent = view.explanation;
  const byRule = grouped(chosen, (c) => c.rule);
  const rows = [...grouped(chosen.filter(view.test), (c) => c.rule)].map(([name, cases]) => {
    const rule = rules.get(name);
    const subject = element("div", "subject", element("code", "", name));
    if (rule) subject.append(element("span", "label", rule.label), element("small", "", rule.summary));
    // The bar counts all of the rule's cases, so that it shows how much of the rule fails.
    const cells = tallyCells(view === VIEWS.failing ? (byRule.get(name) ?? cases) : cases, kindOf);
    return openable("rule", [subject, ...cells], (details) => appendCases(details, cases));
  });
  if (rows.length === 0) rows.push(element("div", "empty", "No case matches."));
  byId("matrix").replaceChildren(headingRow("Rule"), ...rows);
}

/**
 * @param {Cause} cause
 * @param {number} index
 */
function causeCard(cause, index) {
  const title = element("h3", "", `${index + 1}. `, element("span", `kind ${cause.kind}`, cause.kind), ` ${cause.title}`);
  const facts = element("dl", "facts");
  for (const line of cause.lines) {
    const [, label, text] = /^\s*(\S+)\s+(.*)$/.exec(line) ?? ["", "", line];
    const content = label === "case" ? linkTo(cause.cases[0], text) : text;
    facts.append(element("dt", "", label), element("dd", "", element("code", "", content)));
  }
  const count = cause.cases.length === 1 ? "1 case" : `${counted(cause.cases.length)} cases`;
  const cases = cause.cases.flatMap((id) => casesById.get(id) ?? []);
  const list = openable("members", [element("div", "subject", count)], (details) => appendCases(details, cases));
  return element("article", "cause", title, facts, list);
}

function showCauses() {
  for (const run of data.runs) {
    const who = data.runs.length === 1 ? "" : `${run.name}: `;
    byId("causes").append(element("h2", "", who + (run.headline || "No case failed")), ...run.causes.map(causeCard));
  }
}

function showLegend() {
  for (const [kind, meaning] of Object.entries(LEGEND)) {
    byId("legend").append(element("div", "", element("dt", kind, WORDS[kind]), element("dd", "", meaning)));
  }
}

/** Opens the case that the address names after "#". */
function showLinkedCase() {
  const c = [...casesById.values()].find(({ id }) => `#${encodeURIComponent(id)}` === location.hash || `#${id}` === location.hash);
  byId("linked").hidden = !c;
  if (!c) return;
  byId("linked").replaceChildren(element("h2", "", element("code", "", c.id)), evidence(c));
  byId("linked").scrollIntoView();
}

function showSummary() {
  const failing = data.cases.filter(VIEWS.failing.test).length;
  const who = data.runs.length === 1 ? data.runs[0].name : `${data.runs.length} implementations`;
  byId("headline").textContent = `${who}: ${counted(data.cases.length)} cases, ${counted(failing)} with a failure.`;
  document.title = `assay report: ${who}`;
  for (const run of data.runs) {
    byId("notes").append(...run.notes.map((note) => element("p", "note", `${run.name}: ${note}`)));
  }
  byId("summary").append(headingRow("Format"));
  for (const [format, cases] of grouped(data.cases, (c) => c.format)) {
    const subject = element("div", "subject", element("code", "", format));
    byId("summary").append(element("div", "row", subject, ...tallyCells(cases, (_, result) => result.status)));
    control("format").append(new Option(format));
  }
  control("view").value = failing > 0 ? "failing" : "all";
}

document.documentElement.style.setProperty("--runs", String(data.runs.length));
filters.addEventListener("input", showMatrix);
filters.addEventListener("submit", (event) => event.preventDefault());
addEventListener("hashchange", showLinkedCase);
showCauses();
showSummary();
showLegend();
showMatrix();
showLinkedCase();
