
// The live page. It shows what stream.go sends.
{
  const part = id => document.getElementById(id), mostRows = 1000;
  const scale = new Scale("load", () => map.draw()), map = new NetworkMap(scale);
  let source, state, history, shown;

  const compact = value => value.toLocaleString("en-US", { notation: "compact", maximumSignificantDigits: 3 });
  const bytes = size => size >= 1000 * 2 ** 20 ? `${(size / 2 ** 30).toFixed(1)} GiB` : `${Math.ceil(size / 2 ** 20)} MiB`;
  const stage = run => run.fraction === 0 ? "waiting to start" : `${run.warmup ? "warm-up, " : ""}${Math.floor(100 * run.fraction)}%`;
  const bar = value => element("progress", { value });

  function clock(seconds) {
    const whole = Math.round(seconds), minutes = Math.floor(whole / 60);
    return minutes < 1 ? `${whole} s` : minutes < 60 ? `${minutes} min ${whole % 60} s` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
  }

  // Only `run` knows how much work is to come.
  function showProgress() {
    const { command, seconds, ending, givenUp, progress: { runs, finished, fraction } } = state, known = command === "run" && runs > 0;
    const done = runs === 0 ? (ending ? "No run was made" : "Preparing")
      : { run: `${finished} of ${counted(runs, "run")} finished`, stress: `${counted(finished, "step")} finished`, serve: ending ? "Served" : "Serving" }[command];
    const left = known && !ending && fraction > 0.01 && fraction < 1 && `about ${clock(seconds * (1 - fraction) / fraction)} left`;
    part("status").textContent = [done, givenUp && `${givenUp} given up`, `${clock(seconds)} ${ending ? "in all" : "so far"}`, left].filter(Boolean).join(" · ");
    Object.assign(part("progress"), { hidden: !known, value: fraction });
    part("name").textContent = state.name;
    part("command").textContent = "ndnemu " + command;
    document.title = `${ending ? "Ended · " : known ? Math.floor(100 * fraction) + "% · " : ""}${state.name} · ndnemu`;
    announce(ending && `The command has ended${ending.error ? ": " + ending.error : "."}\nThis page keeps its last state.`, ending?.error);
  }

  function announce(text, bad) {
    Object.assign(part("ending"), { hidden: !text, textContent: text ?? "", className: bad ? "bad" : "" });
  }

  // A node's rate is over the last few updates.
  function showNodes() {
    history = [...history.slice(-5), state];
    const first = history[0], seconds = state.seconds - first.seconds;
    part("nodes").replaceChildren(...(state.nodes ?? []).map(node => {
      const packets = node.packets - first.nodes?.find(other => other.name === node.name)?.packets, busy = node.runs > 0;
      const rate = busy && seconds > 0 && packets >= 0 && `${compact(Math.round(packets / seconds))} packet-hops/s`;
      const memory = node.memoryUsed > 0 && `${bytes(node.memoryUsed)}${node.memoryLimit ? " of " + bytes(node.memoryLimit) : ""}`;
      const word = element("b", { className: busy || node.trouble ? "" : "idle" }, node.trouble ?? (busy ? counted(node.runs, "run") : state.ending ? "done" : "idle"));
      return element("li", { className: node.trouble ? "trouble" : "" }, element("div", {}, element("span", {}, node.name), word),
        element("small", {}, node.trouble ? node.reason : [counted(node.cores, "core"), rate, memory].filter(Boolean).join(" · ")));
    }));
    if (!state.nodes) part("nodes").append(element("li", { className: "note" }, "None yet."));
  }

  function showRuns() {
    const runs = state.runs ?? [], running = runs.filter(run => !run.finished), choice = part("choice"), measured = state.command !== "serve";
    part("running").replaceChildren(...running.map(run => element("li", {},
      element("div", {}, element("span", {}, run.title), element("span", {}, measured ? stage(run) : "")),
      measured ? bar(run.fraction) : "")));
    if (running.length === 0) part("running").append(element("li", { className: "note" }, "Nothing is running."));
    // The options are changed in place, since replacing them would close the list under the reader's hand.
    const titles = new Map(runs.map(run => [String(run.key), run.title + (run.finished ? " (finished)" : "")]));
    for (const option of [...choice.options].slice(1)) {
      if (!titles.has(option.value)) option.remove();
      else if (option.textContent !== titles.get(option.value)) option.textContent = titles.get(option.value);
      titles.delete(option.value);
    }
    titles.forEach((title, key) => choice.append(new Option(title, key)));
    choice.disabled = Boolean(state.ending);
  }

  function showRows() {
    const body = part("rows"), width = body.parentElement.tHead.rows[0].cells.length - 1;
    for (const { title, cells, note } of state.rows ?? []) {
      body.prepend(cells
        ? element("tr", {}, element("td", {}, title, element("small", {}, note ?? "")), ...cells.map(cell => element("td", {}, cell)))
        : element("tr", { className: "trouble" }, element("td", {}, title), element("td", { colSpan: width }, element("p", {}, "Given up: " + note))));
    }
    while (body.rows.length > mostRows) body.lastChild.remove();
    body.parentElement.hidden = state.allRows === 0;
    part("count").textContent = state.allRows === 0 ? "None yet." : state.allRows > mostRows ? `The latest ${counted(mostRows, "run")} are shown.` : "";
  }

  // A page that is out of sight asks for no map, and so costs the runs nothing.
  function connect() {
    if (state?.ending) return;
    source?.close();
    source = new EventSource(`events?run=${part("choice").value}${document.hidden ? "&hidden" : ""}`);
    const on = (event, act) => source.addEventListener(event, message => act(JSON.parse(message.data)));
    source.onopen = () => { history = []; };
    on("state", latest => {
      if (history.length === 0) part("rows").replaceChildren();
      state = latest;
      [showRows, showProgress, showNodes, showRuns].forEach(show => show());
    });
    on("layout", layout => {
      shown = state.runs.find(run => run.key === state.shown);
      part("map").hidden = false;
      part("cells").hidden = !layout.binned;
      scale.reset();
      map.setLayout(layout);
    });
    on("frame", frame => {
      part("shown").textContent = `${shown.title}, at ${written(frame.time, 4)} s`;
      scale.cover(frame);
      map.show(frame);
    });
    source.onerror = () => {
      if (state?.ending) source.close();
      else announce("The command does not answer. It may have been killed, or too many pages are open.\nThis page keeps its last state.", true);
    };
  }

  part("controls").append(scale.choice);
  part("map").append(map.element, scale.key);
  part("choice").onchange = document.onvisibilitychange = connect;
  connect();
}
