// Draws status.json. What comes from it goes into the document as text nodes only.
"use strict";

const REFRESH_MILLIS = 2000;
const LONGEST_ID = 80;
const FIRST_ROWS = 5;
const SERIES = 6;

const OBSTACLES = {
  LOADING: "The line has not been loaded: members wait for the store or, in a cluster, for the coordinator.",
  CANNOT_START: "The group cannot start. The log says why.",
  TAKEN_OVER: "Another process has taken the group over, and the members here have stopped.",
  STORE_FAILING: "The store holds the line back: it is failing. The log has its error.",
  STORE_SLOW: "The store holds the line back: a write has taken over a second.",
  MEMBERS: "The line waits for checkpoints of these members. The first is likely stuck in a handler, or has no thread:",
  COMMIT: "The line is late, but no member here holds it back. It waits for the commit or, in a cluster, for another node.",
};
const ANSWERS = {
  ANSWERED: ["good", "Answered"],
  UNREACHABLE: ["bad", "Unreachable"],
  NO_PAGE: ["warn", "Has no status page"],
  NO_ANSWER: ["bad", "No answer"],
};
const EVENTS = {
  RECOVERED: ["good", "Recovered"],
  ROLLED_BACK: ["warn", "Rolled back"],
  DELAYED: ["warn", "Delayed"],
  FAILED: ["bad", "Failed"],
};

const main = document.querySelector("main");
const byId = (id) => document.getElementById(id);
const expanded = new Set();
let report = null;

// Elements

function fill(element, attributes, children) {
  Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, value));
  element.append(...children.flat(Infinity).filter((child) => child || child === 0));
  return element;
}

const html = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
const badge = ([tone, label]) => html("span", {class: `badge ${tone}`}, label);
const faint = (...children) => html("p", {class: "faint"}, children);

function toggle(key, label) {
  const button = html("button", {type: "button"}, label);
  button.addEventListener("click", () => {
    if (!expanded.delete(key)) expanded.add(key);
    draw();
  });
  return button;
}

/** Spells out the characters that would hide, reorder or break the text around them. */
function visible(text) {
  return text.split(/((?! )[\p{Cc}\p{Cf}\p{Cs}\p{Z}])/u).map((piece, index) =>
    index % 2 === 0
      ? piece
      : html("span", {class: "unseen"}, "U+" + piece.codePointAt(0).toString(16).toUpperCase().padStart(4, "0")));
}

/** A long id keeps both its ends, since ids often differ only in the last. */
function id(text) {
  const characters = [...text];
  const part = (from, to) => visible(characters.slice(from, to).join(""));
  const key = "id " + text;
  if (characters.length <= LONGEST_ID) return html("span", {class: "id"}, visible(text));
  return expanded.has(key)
    ? html("span", {class: "id"}, visible(text), toggle(key, "less"))
    : html("span", {class: "id"}, part(0, 40), toggle(key, `${count(characters.length - 60)} more`), part(-20));
}

/** A class's name breaks between its parts. */
const className = (name) =>
  html("span", {class: "id"}, name.split(/(?=[.$])/).map((part) => [html("wbr", {}), visible(part)]));

/** A summary has its ids in quotes. */
const sentence = (text) =>
  text.split(/("(?:[^"\\]|\\.)*")/s).map((piece, index) => (index % 2 === 0 ? visible(piece) : id(piece)));

/** A column is its heading, its cell's content for a row, and its class. */
function table(columns, rows, style = "") {
  const shown = columns.filter(Boolean);
  const cells = (row) =>
    shown.map(([heading, content, kind = ""]) => html("td", {class: kind, "data-label": heading}, content(row)));
  return html("table", {class: style},
    html("thead", {}, html("tr", {}, shown.map(([heading, , kind = ""]) => html("th", {class: kind}, heading)))),
    html("tbody", {}, rows.map((row) => html("tr", {}, cells(row)))));
}

/** A table under a heading, of which only the first rows show until more are asked for. */
function list(group, heading, columns, rows, {total = rows.length, style, note} = {}) {
  if (total === 0) return null;
  const key = `list ${heading} ${group}`;
  const all = expanded.has(key);
  return [
    html("h3", {}, heading),
    note && faint(note),
    rows.length > 0 && table(columns, all ? rows : rows.slice(0, FIRST_ROWS), style),
    rows.length > FIRST_ROWS && toggle(key, all ? "fewer" : `${count(rows.length - FIRST_ROWS)} more`),
    total > rows.length && faint(`${count(total - rows.length)} of ${count(total)} are not listed.`),
  ];
}

// Figures

const count = (number) => number.toLocaleString("en");
const rounded = (number) => number.toLocaleString("en", {maximumFractionDigits: number < 100 ? 1 : 0});
const greatest = (numbers) => numbers.reduce((a, b) => Math.max(a, b), 0);
const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);

function duration(millis) {
  if (millis < 1000) return `${rounded(millis)} ms`;
  if (millis < 120e3) return `${rounded(millis / 1000)} s`;
  return millis < 7200e3 ? `${rounded(millis / 60e3)} min` : `${rounded(millis / 3600e3)} h`;
}

function size(bytes) {
  if (bytes < 1000) return `${bytes} B`;
  return bytes < 1e6 ? `${rounded(bytes / 1000)} kB` : `${rounded(bytes / 1e6)} MB`;
}

function clock(time) {
  const date = new Date(time);
  const today = date.toDateString() === new Date().toDateString();
  const [day, hour] = date.toLocaleString("sv").split(" "); // Swedish writes ISO 8601.
  return html("time", {datetime: time, title: time}, today ? hour : `${day} ${hour}`);
}

// The chart

/** Returns a round step, of which two reach the peak. */
function stepFor(peakMillis) {
  const unit = peakMillis >= 7200e3 ? 3600e3 : peakMillis >= 120e3 ? 60e3 : 1;
  const half = Math.max(peakMillis, 10) / unit / 2;
  const power = 10 ** Math.floor(Math.log10(half));
  return unit * power * [1, 2, 3, 5, 10].find((factor) => factor * power >= half);
}

function chart(views, width) {
  const [left, right, top, bottom] = [52, width - 6, 8, 148];
  const late = views[0].group.lateAfterMillis;
  const histories = views.map((view) => view.group.lineAgePeaksMillis);
  const seconds = [60, 120, 300].find((span) => span >= greatest(histories.map((it) => it.length))) ?? 600;
  const peak = greatest(histories.map(greatest));
  const step = stepFor(Math.max(peak, late ?? 0));
  const x = (secondsAgo) => right - ((right - left) * secondsAgo) / seconds;
  const y = (millis) => bottom - ((bottom - top) * millis) / (2 * step);
  const level = (millis, kind) => svg("line", {class: kind, x1: left, x2: right, y1: y(millis), y2: y(millis)});
  const path = (peaks) =>
    peaks.map((millis, index) => {
      if (millis === null) return "";
      const point = `${x(peaks.length - 1 - index).toFixed(1)} ${y(millis).toFixed(1)}`;
      return (peaks[index - 1] ?? null) === null ? `M${point}h0` : `L${point}`;
    }).join("");
  return [
    svg("svg", {viewBox: `0 0 ${width} 170`, role: "img", "aria-label": `Line age, at most ${duration(peak)}`},
      [0, step, 2 * step].map((millis) => [
        level(millis, ""),
        svg("text", {x: left - 6, y: y(millis) + 4, "text-anchor": "end"}, millis ? duration(millis) : "0"),
      ]),
      [[seconds, "start"], [seconds / 2, "middle"], [0, "end"]].map(([ago, anchor]) =>
        svg("text", {x: x(ago), y: bottom + 16, "text-anchor": anchor}, ago ? `${duration(ago * 1000)} ago` : "now")),
      late !== null && level(late, "late"),
      views.map((view, index) => svg("path", {class: view.series, d: path(histories[index])}))),
    faint(`The work that a crash would lose. Peak ${duration(peak)}.`,
      late !== null && ` Above the dashes, at ${duration(late)}, the line is late.`),
  ];
}

// Sections. A view is one group as one node sees it.

const nodeName = (view) => [html("span", {class: view.series}, "● "), view.node.address.replace(/^.*@/, "")];
const nodeColumn = () => report.cluster && ["Node", nodeName, "short"];
const rowsOf = (views, key) => views.flatMap((view) => view.group[key].map((row) => ({...view, ...row})));

function health(groups) {
  if (groups.some((group) => !group.healthy)) return ["bad", "Unhealthy"];
  if (groups.some((group) => group.obstacle !== "NONE")) return ["warn", "Late"];
  return groups.some(({counts}) => counts.stopped + counts.setAside > 0) ? ["warn", "Needs attention"] : ["good", "Healthy"];
}

function obstacles(views) {
  const late = views.filter(({group}) => group.obstacle !== "NONE");
  // Nodes that only wait for another would bury the one that is to blame.
  const causes = late.filter(({group}) => group.obstacle !== "COMMIT");
  return (causes.length > 0 ? causes : late).map((view) =>
    html("div", {class: `notice ${view.group.healthy ? "warn" : "bad"}`},
      report.cluster && html("strong", {}, nodeName(view), ": "),
      OBSTACLES[view.group.obstacle] ?? "The line is held back.",
      view.group.heldBackBy.length > 0 &&
        html("ol", {}, view.group.heldBackBy.map((member) => html("li", {}, id(member))))));
}

function figures(groups) {
  const each = (key) => groups.map((group) => group.counts[key]);
  const line = greatest(groups.map((group) => group.line ?? 0));
  return html("dl", {}, [
    ["Stored line", line ? count(line) : "none"],
    ["Line age", duration(greatest(groups.map((group) => group.lineAgeMillis)))],
    ["Retained", count(sum(each("retained")))],
    ["Rollbacks", count(greatest(each("rollbacks")))],
    ["Failed commits", count(greatest(each("failedCommits")))],
    ["Stopped", count(sum(each("stopped")))],
    ["Set aside", count(sum(each("setAside")))],
  ].map(([name, value]) => html("div", {}, html("dt", {}, name), html("dd", {}, value))));
}

function groupSection(name, views, width) {
  const groups = views.map((view) => view.group);
  const total = (key) => sum(groups.map((group) => group.counts[key]));
  // Every node of a cluster hears of the same commits.
  const nearest = (views.find((view) => view.node.self) ?? views[0]).group;
  const recovery = nearest.recovery;
  const silent = report.nodes.filter((node) => node.answer !== "ANSWERED").length;
  const time = ["Time", (row) => clock(row.time), "short"];
  return html("section", {class: "group"},
    html("div", {class: "title"},
      html("h2", {}, "Group ", id(name)), badge(health(groups)), html("span", {class: "faint"}, nearest.protocol)),
    silent > 0 && html("div", {class: "notice warn"},
      `${silent} of ${report.nodes.length} nodes did not report, and may hold the line back.`),
    obstacles(views),
    rowsOf(views, "stopped").some((row) => row.refused) && html("div", {class: "notice bad"},
      "The group is unhealthy while a member that it has refused stays stopped. The log says why it refused."),
    figures(groups),
    html("h3", {}, "Line age"),
    chart(views, width),
    report.cluster && table([
      nodeColumn(),
      ["Health", ({group}) => badge(health([group]))],
      ["Line", ({group}) => (group.line === null ? "none" : count(group.line)), "number"],
      ["Line age", ({group}) => duration(group.lineAgeMillis), "number"],
      ["Retained", ({group}) => count(group.counts.retained), "number"],
      ["Rollbacks", ({group}) => count(group.counts.rollbacks), "number"],
    ], views),
    list(name, "Stopped members", [
      nodeColumn(),
      ["Member", (row) => id(row.member)],
      ["Stopped by", (row) => (row.refused ? "The group's refusal" : "Its own failure"), "short"],
    ], rowsOf(views, "stopped"), {total: total("stopped")}),
    list(name, "Messages set aside", [
      time,
      nodeColumn(),
      ["Id", (row) => id(row.id), "short"],
      ["Class", (row) => className(row.type)],
      ["From", (row) => (row.sender === null ? html("span", {class: "faint"}, "no member") : id(row.sender))],
      ["To", (row) => id(row.receiver)],
    ], rowsOf(views, "setAside"), {total: total("setAside"), note: "The log and CheckpointGroup.setAside() give the causes."}),
    list(name, "Rollbacks and other events", [
      time,
      nodeColumn(),
      ["Event", (row) => badge(EVENTS[row.kind] ?? ["warn", "Other"]), "short"],
      ["What", (row) => sentence(row.summary)],
    ], rowsOf(views, "events").sort((a, b) => b.time.localeCompare(a.time))),
    list(name, "Recent commits", [
      time,
      ["Line", (row) => count(row.line), "number"],
      ["Written", (row) => size(row.bytes), "number"],
      ["Took", (row) => duration(row.millis), "number"],
    ], nearest.commits, {style: "compact"}),
    recovery && faint(`Recovered line ${count(recovery.line)} in ${duration(recovery.millis)}, with ` +
      `${count(recovery.members)} members and ${count(recovery.replayedMessages)} messages in transit.`));
}

function nodesSection(nodes) {
  return html("section", {class: "nodes"},
    html("h2", {}, "Nodes"),
    table([
      ["Node", (view) => [nodeName(view), view.node.self && html("span", {class: "faint"}, " (this one)")]],
      ["Status", ({node}) => node.status],
      ["Roles", ({node}) => id(node.roles.join(", "))],
      ["Report", ({node}) => badge(ANSWERS[node.answer])],
    ], nodes));
}

function draw() {
  if (report === null) return;
  const nodes = report.nodes.map((node, index) => ({node, series: `series-${index % SERIES}`}));
  const views = nodes.flatMap((view) => view.node.groups.map((group) => ({...view, group})));
  const names = [...new Set(views.map((view) => view.group.name))].sort();
  const answered = report.nodes.some((node) => node.answer === "ANSWERED");
  const width = Math.max(200, main.clientWidth - 30);
  main.replaceChildren(...[
    report.cluster && nodesSection(nodes),
    names.length === 0 && html("section", {}, answered ? "No group has started yet." : "No node has answered in time."),
    ...names.map((name) => groupSection(name, views.filter((view) => view.group.name === name), width)),
  ].filter(Boolean));
  document.title = `${report.system} · pekko-cic`;
  byId("system").textContent = report.system;
  byId("updated").replaceChildren("Updated ", clock(report.time));
}

function showProblem(text) {
  byId("problem").textContent = text;
  byId("problem").hidden = !text;
  main.classList.toggle("stale", Boolean(text));
}

async function refresh() {
  // Drawing again would take away an id that somebody is about to copy.
  const selecting = () => !getSelection().isCollapsed && main.contains(getSelection().anchorNode);
  const paused = () => byId("pause").checked || selecting();
  try {
    if (!paused()) {
      const url = location.origin + location.pathname + ".json";
      const response = await fetch(url, {signal: AbortSignal.timeout(10000)});
      if (!response.ok) throw new Error(`status ${response.status}`);
      const fresh = await response.json();
      showProblem("");
      if (!paused()) {
        report = fresh;
        draw();
      }
    } else if (report !== null) {
      byId("updated").replaceChildren(selecting() ? "Held for the selection since " : "Paused since ", clock(report.time));
    }
  } catch (error) {
    showProblem(`The server does not answer (${error.message}). What is shown is out of date.`);
  }
  setTimeout(refresh, REFRESH_MILLIS);
}

addEventListener("resize", draw);
refresh();
