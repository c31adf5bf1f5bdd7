"use strict";

// Keeps each part of the page that names a source up to date. The server escapes all text in what it sends.
async function follow(part) {
  const notice = document.getElementById("gone");
  let shown = "";
  for (;;) {
    if (!document.hidden) {
      try {
        const reply = await fetch(part.dataset.source);
        const markup = await reply.text();
        notice.hidden = true;
        if (reply.ok && markup !== shown) {
          replace(part, markup);
          shown = markup;
        }
      } catch {
        notice.hidden = false;
        await pause(10000);
      }
    }
    await pause(Number(part.dataset.every));
  }
}

// A reader who has scrolled a table or a figure keeps their place.
function replace(part, markup) {
  const places = [...part.querySelectorAll(".scroll")].map((box) => [box.scrollLeft, box.scrollTop]);
  part.innerHTML = markup;
  part.querySelectorAll(".scroll").forEach((box, index) => box.scrollTo(...(places[index] ?? [0, 0])));
}

function pause(milliseconds) {
  return new Promise((resume) => setTimeout(resume, milliseconds));
}

document.querySelectorAll("[data-source]").forEach(follow);
