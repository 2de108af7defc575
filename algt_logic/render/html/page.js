"use strict";
// A figure is a list of steps, as in figures.py. Only unfolded steps have elements, and only a few levels
// of them: a browser cannot nest 100,000 deep, so unfolding at the last level moves the view up the proof.
const MOST_LEVELS = 24, FIRST_STEPS = 40, MOST_STEPS = 2000;
const data = JSON.parse(document.getElementById("data").textContent);
const rules = new Map(data.rules.map(rule => [rule.name, rule]));

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  for (const child of children) made.append(child);
  return made;
}

function button(className, text, action) {
  const made = element("button", className, text);
  made.addEventListener("click", () => action(made));
  return made;
}

function conclusion(runs) {
  const made = element("div", "conclusion");
  for (const [text, style] of runs) made.append(style ? element("span", style, text) : text);
  return made;
}

function showRule(rule, clicked) {
  document.querySelector(".chosen")?.classList.remove("chosen");
  clicked.classList.add("chosen");
  const premises = element("div", "premises", ...rule.premises.map(conclusion));
  const step = element("div", "step", premises, conclusion(rule.conclusion));
  document.querySelector("aside").replaceChildren(
    element("b", "", rule.name), ` (${rule.place})`, element("div", "drawing tree", step));
}

// One place of a step in the proof. A shared step has several, which fold on their own.
class Place {
  constructor(figure, index) {
    [this.runs, this.rule, this.indices, this.hasFailed, this.weight] = figure[index];
    this.figure = figure;
    this.isOpen = false;
  }

  get premises() {
    return this.made ??= this.indices.map(index => new Place(this.figure, index));
  }

  // Unfolds level by level until about `most` steps show.
  unfold(most) {
    const shown = [[this, 0]];
    for (const [place, level] of shown) {
      place.isOpen = level < MOST_LEVELS && shown.length <= most;
      if (place.isOpen) for (const premise of place.premises) shown.push([premise, level + 1]);
    }
  }
}

class View {
  constructor(figure, parent) {
    this.roots = [new Place(figure, 0)];
    this.drawing = element("div", "drawing tree");
    this.back = button("back", "Back towards the root", () => { this.roots.pop(); this.draw(); });
    this.shape = button("shape", "Show as outline", () => this.switchShape());
    const unfold = button("unfold", "Unfold all", () => this.unfold(MOST_STEPS));
    const fold = button("fold", "Fold all", () => this.unfold(0));
    if (figure.length > 1) parent.append(element("nav", "", unfold, fold, this.shape, this.back));
    parent.append(this.drawing);
    this.unfold(figure[0][3] ? MOST_STEPS : FIRST_STEPS);
    if (this.drawing.scrollWidth > this.drawing.clientWidth) this.switchShape();
  }

  switchShape() {
    const isTree = this.drawing.classList.toggle("tree");
    this.drawing.classList.toggle("outline", !isTree);
    this.shape.textContent = isTree ? "Show as outline" : "Show as tree";
  }

  unfold(most) {
    this.roots.at(-1).unfold(most);
    this.draw();
  }

  draw() {
    this.back.hidden = this.roots.length === 1;
    this.drawing.replaceChildren(this.step(this.roots.at(-1), 0));
  }

  step(place, level) {
    const line = element("div", "line", conclusion(place.runs));
    const made = element("div", place.hasFailed ? "step failed" : "step", line);
    if (place.rule === null) return made;
    const label = element("span", "label"), premises = element("div", "premises");
    const isOpen = place.isOpen && level < MOST_LEVELS, rule = rules.get(place.rule);
    if (place.indices.length) {
      const toggle = button("toggle", isOpen ? "⊖" : "⊕", () => this.toggle(place, level, made));
      toggle.setAttribute("aria-expanded", isOpen);
      toggle.title = isOpen ? "Fold" : "Unfold";
      label.append(toggle);
      made.classList.toggle("folded", !isOpen);
      if (isOpen) premises.append(...place.premises.map(premise => this.step(premise, level + 1)));
      else premises.append(element("span", "noise", place.weight ? `… ${place.weight - 1} more` : "…"));
    }
    label.append(rule ? button("rule", place.rule, clicked => showRule(rule, clicked)) : place.rule);
    line.append(label);
    made.append(premises);
    return made;
  }

  toggle(place, level, old) {
    if (level >= MOST_LEVELS) {
      this.roots.push(place);
      this.unfold(FIRST_STEPS);
      this.back.focus();
      return;
    }
    place.isOpen = !place.isOpen;
    const made = this.step(place, level);
    old.replaceWith(made);
    made.querySelector(".toggle").focus();
  }
}

for (const {heading, figures, notes} of data.exhibits) {
  const section = document.querySelector("main").appendChild(element("section", ""));
  if (heading) section.append(element("h2", "", heading));
  for (const figure of figures) new View(figure, section);
  if (notes.length) section.append(element("pre", "", notes.join("\n")));
}
