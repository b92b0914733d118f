'use strict';

// Text from the capture is only ever read and written as textContent.

const all = (root, selector) => [...root.querySelectorAll(selector)];

function setLines(text, lines) {
  text.replaceChildren(...lines.map((line, i) => {
    const span = document.createElementNS(text.namespaceURI, 'tspan');
    span.setAttribute('x', 0);
    span.setAttribute('y', `${i - (lines.length - 1) / 2}em`);
    span.textContent = line;
    return span;
  }));
}

// The part of a drawing that shows, and the pointer's hold on it.
class Camera {
  constructor(canvas) {
    this.svg = canvas.querySelector('svg');
    this.box = this.svg.viewBox.baseVal;
    const {x, y, width, height} = this.box;
    this.whole = {x, y, width, height};
    canvas.addEventListener('wheel', event => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      this.zoom(event.deltaY > 0 ? 1.25 : 0.8, this.pointAt(event));
    }, {passive: false});
    canvas.addEventListener('pointerdown', event => {
      this.held = this.pointAt(event);
      this.travel = 0;
    });
    canvas.addEventListener('pointermove', event => {
      if (!this.held || !event.buttons) return;
      const point = this.pointAt(event);
      this.travel += Math.hypot(event.movementX, event.movementY);
      this.box.x += this.held.x - point.x;
      this.box.y += this.held.y - point.y;
    });
    addEventListener('pointerup', () => { this.held = null; });
  }

  get dragged() { return this.travel > 4; }

  pointAt(event) {
    return new DOMPoint(event.clientX, event.clientY).matrixTransform(this.svg.getScreenCTM().inverse());
  }

  fit() { Object.assign(this.box, this.whole); }

  zoom(factor, fixed = {x: this.box.x + this.box.width / 2, y: this.box.y + this.box.height / 2}) {
    const {x, y, width, height} = this.box;
    if (width * factor >= this.whole.width) {
      this.fit();
    } else if (width * factor > 100) {
      Object.assign(this.box, {x: fixed.x + (x - fixed.x) * factor, y: fixed.y + (y - fixed.y) * factor,
                               width: width * factor, height: height * factor});
    }
  }

  // Comes near enough to read it.
  show(element) {
    const target = element.getBBox();
    this.zoom(Math.min(1, this.svg.getScreenCTM().a));
    if (this.box.width >= this.whole.width) return;
    this.box.x = target.x + (target.width - this.box.width) / 2;
    this.box.y = target.y + (target.height - this.box.height) / 2;
  }
}

class NetworkMap {
  constructor(figure) {
    const canvas = figure.querySelector('.canvas');
    this.figure = figure;
    this.camera = new Camera(canvas);
    this.wires = all(figure, '.wire');
    this.places = new Map(all(figure, '.place').map(place => [place.dataset.id, place]));
    this.buttons = all(figure, '.switch button');
    this.view = 0;
    this.buttons.forEach((button, view) => button.addEventListener('click', () => this.switchTo(view)));
    for (const button of all(figure, '[data-zoom]')) {
      button.addEventListener('click', () => this.camera.zoom(Number(button.dataset.zoom)));
    }
    figure.querySelector('.fit').addEventListener('click', () => this.camera.fit());
    figure.querySelector('input').addEventListener('input', event => this.find(event.target));
    canvas.addEventListener('click', event => {
      if (!this.camera.dragged) this.choose(event.target.closest('.place'));
    });
  }

  static nameOf(place) { return place.querySelector('title').textContent.replace(/, area [\d.]+$/, ''); }

  labelOf(wire) { return wire.dataset.labels.split('|')[this.view].split(';'); }

  switchTo(view) {
    this.view = view;
    this.buttons.forEach((button, i) => button.setAttribute('aria-pressed', i === view));
    all(this.figure, '.counts').forEach((counts, i) => { counts.hidden = i !== view; });
    for (const part of [...this.wires, ...this.places.values()]) {
      part.dataset.state = part.dataset.states.split('|')[view];
    }
    for (const wire of this.wires) {
      const text = wire.querySelector('text');
      if (text) setLines(text, this.labelOf(wire));
    }
    this.choose(this.chosen);
  }

  // Picks out a place and lists its links, or with null none.
  choose(place) {
    const panel = this.figure.querySelector('.links');
    this.chosen = place;
    all(this.figure, '.chosen, .neighbor').forEach(part => part.classList.remove('chosen', 'neighbor'));
    this.figure.classList.toggle('choosing', Boolean(place));
    panel.hidden = !place;
    if (!place) return;
    place.classList.add('chosen');
    const links = [];
    for (const wire of this.wires) {
      const ends = wire.dataset.ends.split(' ');
      const near = ends.indexOf(place.dataset.id);
      if (near < 0 || wire.dataset.state === 'out') continue;
      const far = this.places.get(ends[1 - near]);
      wire.classList.add('chosen');
      far.classList.add('neighbor');
      links.push(`${NetworkMap.nameOf(far)}: ${this.costsFrom(wire, near)}`);
    }
    panel.textContent = `From ${NetworkMap.nameOf(place)} to ${links.join('; ') || 'nowhere in this topology'}.`;
  }

  // Two costs stand in the order of the wire's ends, each with an arrow.
  costsFrom(wire, end) {
    const lines = this.labelOf(wire);
    const costs = lines.filter(line => /^\d+ .$/.test(line)).map(line => parseInt(line));
    if (wire.dataset.state === 'one-sided') return 'one end only';
    return costs.length === 2 ? `${costs[end]}, back ${costs[1 - end]}` : lines.join(', ');
  }

  find(input) {
    const wanted = input.value.trim().toLowerCase();
    const name = place => NetworkMap.nameOf(place).toLowerCase();
    const matches = wanted ? [...this.places.values()].filter(place => name(place).includes(wanted)) : [];
    const best = matches.find(place => name(place).split(/[ ()]/).includes(wanted)) ?? matches[0];
    input.setCustomValidity(wanted && !best ? 'There is no such router.' : '');
    this.choose(best);
    if (best) this.camera.show(best);
  }
}

all(document, '.map').forEach(figure => new NetworkMap(figure));

// Paper cannot be unfolded.
let folded = [];
addEventListener('beforeprint', () => {
  folded = all(document, 'details.finding:not([open]), details.audit:not([open])');
  folded.forEach(details => { details.open = true; });
});
addEventListener('afterprint', () => folded.forEach(details => { details.open = false; }));
