"use strict";

const root = document.documentElement;
root.classList.add("with-script");

document.getElementById("theme").addEventListener("click", () => {
  const isDark = root.dataset.theme ? root.dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  root.dataset.theme = isDark ? "light" : "dark";
});

document.getElementById("chosen")?.addEventListener("change", ({ target }) => {
  document.querySelectorAll("#copies .choice").forEach((choice, index) => (choice.hidden = index !== target.selectedIndex));
});

document.querySelectorAll(".plot").forEach(addCursor);
document.querySelectorAll(".map").forEach(addPicker);
document.querySelectorAll(".listing").forEach(addSearch);

/** Splits lines of the form "key, tab, value". */
function pairs(text) {
  return text.split("\n").filter(Boolean).map((line) => line.split("\t"));
}

/** Reads out the values under the pointer, or at the point that the arrow keys reach. */
function addCursor(plot) {
  const readings = pairs(plot.dataset.readings).map(([perMille, text]) => ({ place: perMille / 1000, text }));
  const cursor = plot.querySelector(".cursor");
  const last = readings.length - 1;
  let current = last;

  function show(index, withCursor = true) {
    current = Math.max(0, Math.min(last, index));
    cursor.style.left = `${100 * readings[current].place}%`;
    cursor.hidden = !withCursor;
    plot.nextElementSibling.textContent = readings[current].text;
  }

  plot.addEventListener("pointermove", ({ clientX }) => {
    const frame = plot.getBoundingClientRect();
    const distances = readings.map(({ place }) => Math.abs(frame.left + place * frame.width - clientX));
    show(distances.indexOf(Math.min(...distances)));
  });
  plot.addEventListener("keydown", (event) => {
    const index = { ArrowLeft: current - 1, ArrowRight: current + 1, Home: 0, End: last }[event.key];
    if (index === undefined) return;
    event.preventDefault();
    show(index);
  });
  for (const leaving of ["pointerleave", "blur"]) plot.addEventListener(leaving, () => show(last, false));
}

/** As addCursor, for the cells of a map. Its rows run upwards. */
function addPicker(map) {
  const [[across, ...columns], [up, ...rows], cells] = ["columns", "rows", "cells"].map((key) => map.dataset[key].split("|"));
  const pick = map.querySelector(".pick");
  const within = (index, list) => Math.max(0, Math.min(list.length - 1, Math.floor(index)));
  let column = 0;
  let row = 0;

  function show(toColumn, toRow) {
    [column, row] = [within(toColumn, columns), within(toRow, rows)];
    pick.setAttribute("x", column);
    pick.setAttribute("y", rows.length - 1 - row);
    pick.setAttribute("visibility", "visible");
    map.nextElementSibling.textContent = `${across} = ${columns[column]}, ${up} = ${rows[row]}: ${cells[row * columns.length + column]}`;
  }

  map.addEventListener("pointermove", ({ clientX, clientY }) => {
    const frame = map.querySelector(".frame").getBoundingClientRect();
    show((columns.length * (clientX - frame.left)) / frame.width, (rows.length * (frame.bottom - clientY)) / frame.height);
  });
  map.addEventListener("keydown", (event) => {
    const step = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] }[event.key];
    if (!step) return;
    event.preventDefault();
    show(column + step[0], row + step[1]);
  });
  for (const leaving of ["pointerleave", "blur"]) map.addEventListener(leaving, () => pick.setAttribute("visibility", "hidden"));
}

function addSearch(listing) {
  const input = listing.querySelector("input");
  const groups = [...listing.querySelectorAll("tbody")].map((body) => (body.dataset.members ? family(body) : singleRow(body)));
  input.addEventListener("input", async () => {
    const query = input.value;
    const words = query.toLowerCase().split(/\s+/).filter(Boolean);
    const counts = await Promise.all(groups.map((filter) => filter(words)));
    const found = counts.reduce((sum, count) => sum + count, 0);
    if (query === input.value) listing.querySelector(".found").textContent = words.length ? `${found.toLocaleString("en")} found` : "";
  });
}

function matches(name, words) {
  return words.every((word) => name.toLowerCase().includes(word));
}

/** Returns a function that filters the row, and says how many rows match. */
function singleRow(body) {
  return (words) => {
    body.hidden = !matches(body.querySelector("th").textContent, words);
    return body.hidden ? 0 : 1;
  };
}

/** As singleRow, for a folded family. Its members are unpacked when first needed, and shown a few at a time. */
function family(body) {
  const firstRows = 10;
  const summary = body.rows[0];
  const toggle = summary.querySelector("button");
  let unpacking;
  let words = [];
  let shown = 0;

  async function unpack() {
    const bytes = Uint8Array.from(atob(body.dataset.members), (character) => character.charCodeAt(0));
    return pairs(await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).text());
  }

  async function draw() {
    const members = shown ? await (unpacking ??= unpack()) : [];
    const found = matches(toggle.textContent, words) ? members : members.filter(([name]) => matches(name, words));
    while (summary.nextSibling) summary.nextSibling.remove();
    body.insertAdjacentHTML("beforeend", found.slice(0, shown).map(([, row]) => row).join(""));
    if (shown && found.length > shown) addMoreButton(found.length - shown);
    body.hidden = shown > 0 && found.length === 0;
    toggle.setAttribute("aria-expanded", shown > 0);
    return found.length;
  }

  function addMoreButton(left) {
    const cell = body.insertRow().insertCell();
    cell.colSpan = summary.cells.length;
    const button = cell.appendChild(document.createElement("button"));
    button.className = "more";
    button.textContent = `Show more (${left.toLocaleString("en")} left)`;
    button.addEventListener("click", async () => {
      shown *= 4;
      await draw();
      (body.querySelector(".more") ?? toggle).focus({ preventScroll: true });
    });
  }

  toggle.addEventListener("click", () => {
    shown = shown ? 0 : firstRows;
    draw();
  });
  return (wanted) => {
    words = wanted;
    shown = words.length ? firstRows : 0;
    return draw();
  };
}
