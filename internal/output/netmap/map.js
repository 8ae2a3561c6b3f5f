// Draws the Layout and the Frames of chart.go on a canvas. Users' names reach the page only as text.

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

const written = (value, digits = 3) => value.toLocaleString("en-US", { maximumSignificantDigits: digits });
const counted = (count, noun) => `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;

const palette = Array.from({ length: 101 }, (_, percent) => {
  const position = percent / 100 * (shades.length - 1), stop = Math.min(Math.floor(position), shades.length - 2);
  const mix = shift => (shades[stop] >> shift & 255) * (stop + 1 - position) + (shades[stop + 1] >> shift & 255) * (position - stop);
  return `rgb(${[16, 8, 0].map(shift => Math.round(mix(shift)))})`;
});

// valuesOf gives the values of each mark that has any. NaN stands for no store, or no look-up.
function valuesOf(frame) {
  if (!frame.byMark) {
    const text = atob(frame.values ?? ""), byte = at => text.charCodeAt(at), pair = at => 256 * byte(at) + byte(at + 1);
    const percent = at => byte(at) === 255 ? NaN : byte(at) / 2;
    frame.byMark = new Map();
    for (let at = 0; at < text.length; at += 6) {
      frame.byMark.set(pair(at), { occupancy: percent(at + 2), hits: percent(at + 3), load: pair(at + 4) && 2 ** (pair(at + 4) / 1000 - 20) });
    }
  }
  return frame.byMark;
}

// Scale is the choice of what colours the routers, with its key. Several maps can share one.
class Scale {
  static measures = {
    occupancy: ["Occupancy", "Occupancy (%)"], hits: ["Hit rate", "Look-ups that hit (%)"], load: ["Load", "Load (Interests per second)"],
  };

  constructor(measure, changed) {
    this.measure = measure;
    this.choice = element("fieldset", { className: "measures", ariaLabel: "Colour the routers by" });
    for (const [value, [title]] of Object.entries(Scale.measures)) {
      const onchange = () => { this.measure = value; this.label(); changed(); };
      this.choice.append(element("label", {}, element("input", { type: "radio", name: "measure", value, checked: value === measure, onchange }), title));
    }
    const bar = element("div", { className: "bar" }), sign = (tag, mark, text) => element("span", {}, element(tag, {}, mark), " " + text);
    bar.style.background = `linear-gradient(to right, ${palette.filter((_, i) => i % 10 === 0)})`;
    this.ticks = element("div", { className: "ticks" });
    this.title = element("div");
    this.key = element("div", { className: "key" }, element("div", { className: "scale" }, bar, this.ticks, this.title),
      element("div", { className: "signs" }, sign("span", "△", "with clients"), sign("span", "□", "with a producer"), sign("b", "✕", "router down"), sign("b", "╍", "link down")));
    this.reset();
  }

  reset() {
    this.least = Infinity;
    this.most = 0;
    this.label();
  }

  // cover widens the scale of the load to that of a frame.
  cover(frame) {
    for (const { load } of valuesOf(frame).values()) {
      if (load > 0) [this.least, this.most] = [Math.min(this.least, load), Math.max(this.most, load)];
    }
    this.label();
  }

  // The load's scale spans whole powers of ten, so that it seldom moves.
  label() {
    this.high = Math.ceil(Math.log10(this.most || 10) - 0.001);
    this.low = Math.min(this.high - 1, Math.max(this.high - 4, Math.floor(Math.log10(this.least) + 0.001)));
    const ticks = this.measure === "load" ? Array.from({ length: this.high - this.low + 1 }, (_, i) => 10 ** (this.low + i)) : [0, 50, 100];
    this.ticks.replaceChildren(...ticks.map(tick => element("span", {}, tick.toLocaleString("en-US", { notation: "compact", maximumSignificantDigits: 3 }))));
    this.title.textContent = Scale.measures[this.measure][1];
  }

  // colour is undefined for a mark with no value.
  colour(values) {
    let value = values?.[this.measure];
    if (this.measure === "load") value = value ? 100 * (Math.log10(value) - this.low) / (this.high - this.low) : NaN;
    return palette[Math.min(100, Math.max(0, Math.round(value)))];
  }
}

class NetworkMap {
  constructor(scale, title) {
    this.scale = scale;
    this.canvas = element("canvas", { role: "img" });
    this.caption = element("p");
    this.element = element("div", { className: "map" }, ...title ? [element("h3", {}, title)] : [], this.canvas, this.caption);
    this.canvas.onpointermove = this.canvas.onpointerdown = event => this.point(event.offsetX, event.offsetY);
    this.canvas.onpointerleave = event => event.pointerType === "mouse" && this.point(NaN, NaN);
    new ResizeObserver(() => this.element.clientWidth !== this.room && requestAnimationFrame(() => this.fit())).observe(this.element);
  }

  setLayout(layout) {
    this.layout = layout;
    this.frame = { time: 0 };
    this.pointed = -1;
    this.fit();
  }

  show(frame) {
    this.frame = frame;
    this.draw();
  }

  // fit works out where the marks go at the present width.
  fit() {
    const { layout, canvas } = this, tallest = Math.max(280, Math.min(620, 0.66 * innerHeight));
    if (!layout || !(this.room = this.element.clientWidth)) return;
    const marks = layout.x.length, width = Math.min(this.room, tallest / layout.aspect);
    this.named = !layout.binned && marks <= 60;
    const side = this.named ? 26 : 10, edge = this.named ? 24 : 10;
    this.inner = [width - 2 * side, (width - 2 * side) * layout.aspect];
    this.size = [width, this.inner[1] + 2 * edge];
    this.places = layout.x.map((x, i) => [side + x / 1000 * this.inner[0], edge + layout.y[i] / 1000 * this.inner[1]]);
    const spacing = layout.aspect < 0.3 ? this.inner[0] / marks : Math.sqrt(this.inner[0] * this.inner[1] / marks);
    this.radius = Math.min(8, Math.max(1.5, (layout.binned ? this.inner[0] / 50 : spacing) * 0.38));
    this.roles = new Map([...(layout.clients ?? []).map(mark => [mark, "client"]), ...(layout.producers ?? []).map(mark => [mark, "producer"])]);
    canvas.style.maxWidth = width + "px";
    [canvas.width, canvas.height] = this.size.map(length => Math.round(length * devicePixelRatio));
    this.draw();
  }

  point(x, y) {
    let nearest = -1, least = 20;
    this.places?.forEach((place, mark) => {
      const distance = Math.hypot(place[0] - x, place[1] - y);
      if (distance < least) [nearest, least] = [mark, distance];
    });
    if (nearest !== this.pointed) {
      this.pointed = nearest;
      this.draw();
    }
  }

  draw() {
    if (!this.places) return;
    const pen = this.canvas.getContext("2d"), values = valuesOf(this.frame), { places, radius } = this;
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    pen.clearRect(0, 0, ...this.size);
    pen.lineJoin = "round";
    this.drawLinks(pen, this.layout.links ?? [], "#d0d4d8", Math.min(1.5, radius / 4));
    places.forEach((_, mark) => this.roles.has(mark) || this.drawMark(pen, mark, values));
    this.roles.forEach((_, mark) => this.drawMark(pen, mark, values));
    this.drawLinks(pen, this.frame.cut ?? [], "#fff", Math.max(2, radius / 2.5) + 2.5);
    pen.setLineDash(radius > 4 && places.length <= 200 ? [6, 3] : []);
    this.drawLinks(pen, this.frame.cut ?? [], "#d7191c", Math.max(2, radius / 2.5));
    pen.setLineDash([]);
    for (const mark of this.frame.down ?? []) this.drawCross(pen, places[mark]);
    if (this.named) this.drawNames(pen);
    if (this.pointed >= 0) {
      pen.beginPath();
      pen.arc(...places[this.pointed], radius + 5, 0, 2 * Math.PI);
      stroke(pen, "#1b1f23", 1.5);
    }
    this.canvas.ariaLabel = `Map of the network at ${written(this.frame.time, 4)} s. ${this.summary(values)}`;
    this.caption.textContent = this.pointed >= 0 ? this.describe(this.pointed, values.get(this.pointed)) : this.summary(values);
  }

  // A link within one bin is a short dash.
  drawLinks(pen, pairs, colour, width) {
    pen.beginPath();
    for (let at = 0; at < pairs.length; at += 2) {
      const [a, b] = [this.places[pairs[at]], this.places[pairs[at + 1]]], reach = a === b ? this.radius : 0;
      pen.moveTo(a[0] - reach, a[1]);
      pen.lineTo(b[0] + reach, b[1]);
    }
    stroke(pen, colour, width);
  }

  drawMark(pen, mark, values) {
    const [x, y] = this.places[mark], colour = this.scale.colour(values.get(mark)), crowded = this.layout.clients?.length > 200;
    const role = crowded && this.layout.binned && this.roles.get(mark) === "client" ? undefined : this.roles.get(mark);
    const size = role === "client" && crowded ? this.radius : Math.max(4.5, 1.1 * this.radius);
    pen.beginPath();
    if (role === "producer") {
      pen.rect(x - size, y - size, 2 * size, 2 * size);
    } else if (role === "client") {
      [[0, -1.3], [1.2, 0.85], [-1.2, 0.85]].forEach(([right, down]) => pen.lineTo(x + right * size, y + down * size));
      pen.closePath();
    } else if (this.layout.binned) {
      const [width, height] = [this.inner[0] / 50, Math.max(this.inner[1] / 50, this.layout.aspect < 0.3 ? 12 : 0)];
      pen.rect(x - width / 2, y - height / 2, width - 0.5, height - 0.5);
    } else {
      pen.arc(x, y, colour ? this.radius : this.radius / 2.2, 0, 2 * Math.PI);
    }
    if (role === "producer") stroke(pen, "#fff", 5);
    pen.fillStyle = colour ?? (role ? "#fff" : this.layout.binned ? "#eceef0" : "#c3c8cd");
    pen.fill();
    if (role === "producer" || role && !(crowded && colour)) stroke(pen, "#1b1f23", role === "producer" ? 1.6 : crowded ? 0.3 : 1);
  }

  drawCross(pen, [x, y]) {
    const reach = Math.max(3, this.radius);
    pen.beginPath();
    for (const slope of [1, -1]) {
      pen.moveTo(x - reach, y - slope * reach);
      pen.lineTo(x + reach, y + slope * reach);
    }
    stroke(pen, "#fff", reach / 2.5 + 3);
    stroke(pen, "#d7191c", reach / 2.5 + 0.5);
  }

  // drawNames leaves out a name that would cover a mark or another name.
  drawNames(pen) {
    const { radius } = this, taken = this.places.map(([x, y]) => [x - radius, y - radius, 2 * radius, 2 * radius]);
    const overlap = (a, b) => a[0] < b[0] + b[2] && b[0] < a[0] + a[2] && a[1] < b[1] + b[3] && b[1] < a[1] + a[3];
    Object.assign(pen, { font: "11px sans-serif", textBaseline: "top", fillStyle: "#1b1f23", strokeStyle: "#fff", lineWidth: 3 });
    this.places.forEach(([x, y], mark) => {
      const letters = [...this.layout.names[mark]], name = letters.length > 16 ? letters.slice(0, 15).join("") + "…" : letters.join("");
      const width = pen.measureText(name).width, left = Math.max(0, Math.min(x - width / 2, this.size[0] - width));
      const box = [y + radius + 4, y - radius - 15].map(top => [left, top, width, 11]).find(box => !taken.some(other => overlap(box, other)));
      if (box) {
        taken.push(box);
        pen.strokeText(name, box[0], box[1]);
        pen.fillText(name, box[0], box[1]);
      }
    });
  }

  summary(values) {
    const { measure } = this.scale, { routersDown, linksDown } = this.frame, noun = this.layout.binned ? "cell" : "router";
    const known = [...values.values()].map(own => own[measure]).filter(value => measure === "load" ? value > 0 : value >= 0);
    const mean = written(known.reduce((sum, value) => sum + value, 0) / known.length), over = counted(known.length, noun);
    const text = known.length === 0 ? { occupancy: "Nothing is stored.", hits: "No look-ups.", load: "No Interests." }[measure]
      : measure === "load" ? `Mean of ${over}: ${mean} Interests a second.` : `Mean of ${over}: ${mean}%.`;
    const down = [routersDown && counted(routersDown, "router"), linksDown && counted(linksDown, "link")].filter(Boolean).join(" and ");
    return down ? `${text} ${down} down.` : text;
  }

  describe(mark, values = { load: 0 }) {
    const facts = [this.frame.down?.includes(mark) && (this.layout.binned ? "a router is down" : "down"), values.occupancy >= 0 && `${values.occupancy}% full`,
      values.hits >= 0 && `${values.hits}% hits`, `${written(values.load)} Interests a second`];
    return `${this.layout.names[mark] ?? "This cell"}: ${facts.filter(Boolean).join(", ")}.`;
  }
}

function stroke(pen, colour, width) {
  pen.strokeStyle = colour;
  pen.lineWidth = width;
  pen.stroke();
}
