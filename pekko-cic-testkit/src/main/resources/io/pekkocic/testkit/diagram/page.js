// A browser shows an SVG title late and small. Without this script, it still does.
const hint = document.getElementById("hint");
for (const title of document.querySelectorAll("svg g > title")) {
  const shape = title.parentNode;
  title.remove();
  shape.setAttribute("aria-label", title.textContent);
  shape.addEventListener("pointermove", (pointer) => {
    hint.textContent = title.textContent;
    hint.hidden = false;
    hint.style.left = "0";
    const left = Math.min(pointer.clientX + 14, innerWidth - hint.offsetWidth - 24);
    const top = Math.min(pointer.clientY + 16, innerHeight - hint.offsetHeight - 8);
    hint.style.left = Math.max(0, left) + "px";
    hint.style.top = Math.max(0, top) + "px";
  });
  shape.addEventListener("pointerleave", () => (hint.hidden = true));
}

// A wide diagram opens at its fault, or else at its line.
for (const frame of document.querySelectorAll(".scroll")) {
  const mark = frame.querySelector(".message.fault") ?? frame.querySelector("polyline.cut");
  const box = mark.getBBox();
  frame.scrollLeft = box.x + box.width / 2 - frame.clientWidth / 2;
}
