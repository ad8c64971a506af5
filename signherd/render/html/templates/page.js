"use strict";
// The page reads without this. It only lights up nodes, and takes every name from the picture.
const all = (selector) => [...document.querySelectorAll(selector)];
const positions = (text) => text.split(" ").filter(Boolean).map(Number);
const picture = document.getElementById("picture");
const note = document.getElementById("status");
const nodes = all(".node");
let chosen = null;

function listed(label, members) {
  const names = members.slice(0, 12).map((v) => nodes[v].querySelector("title").textContent);
  if (members.length > 12) names.push(`${members.length - 12} more`);
  return members.length ? `${label}: ${names.join(", ")}. ` : "";
}

function choose(item) {
  chosen = item;
  const leaders = item ? positions(item.dataset.leaders) : [];
  const others = item ? positions(item.dataset.nodes).filter((v) => !leaders.includes(v)) : [];
  const lit = new Set([...leaders, ...others]);
  picture.classList.toggle("lit", Boolean(item));
  nodes.forEach((node, v) => {
    node.classList.toggle("leads", leaders.includes(v));
    node.classList.toggle("on", others.includes(v));
  });
  for (const edge of all(".edge")) {
    edge.classList.toggle("on", positions(edge.dataset.ends).some((v) => lit.has(v)));
  }
  for (const each of all("[data-leaders]")) {
    each.classList.toggle("chosen", each === item);
    each.querySelector("button").setAttribute("aria-pressed", each === item);
  }
  note.hidden = !item;
  note.firstChild.textContent =
    listed("Leading, in dark boxes", leaders) +
    listed(`Outlined, ${item?.dataset.meaning}`, others);
  if (!item) return;
  if (getComputedStyle(picture).position !== "sticky") picture.scrollIntoView();
  nodes[[...lit][0]].scrollIntoView({ block: "nearest", inline: "center" });
}

if (note) {
  document.body.classList.add("live");
  for (const item of all("[data-leaders]")) {
    item.querySelector("button").hidden = false;
    item.addEventListener("click", (event) => {
      const selecting = String(getSelection()) && !event.target.closest("button");
      if (!event.target.closest("a") && !selecting) choose(item === chosen ? null : item);
    });
  }
  document.getElementById("clear").addEventListener("click", () => choose(null));
  document.getElementById("back").addEventListener("click", () => {
    chosen.scrollIntoView({ block: "center" });
    chosen.querySelector("button").focus({ preventScroll: true });
  });
}

addEventListener("beforeprint", () => all("details:not(.long)").forEach((d) => (d.open = true)));
