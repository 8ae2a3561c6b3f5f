
// The report's maps over time; see slider.go.
{
  const part = id => document.getElementById("slider-" + id), runs = JSON.parse(part("data").textContent);
  const input = part("time"), play = part("play"), scale = new Scale("occupancy", show);
  // Runs of different lengths have different times. The slider takes those of the longest.
  const longest = runs.reduce((a, b) => b.frames.at(-1).time > a.frames.at(-1).time ? b : a);
  const maps = runs.map(run => new NetworkMap(scale, run.title));
  let timer;

  function show() {
    const { time } = longest.frames[input.value];
    part("now").value = input.ariaValueText = `${written(time, 4)} s${time > 0 && time <= longest.warmup ? " (warm-up)" : ""}`;
    runs.forEach((run, i) => {
      const frame = run.frames.findLast(frame => frame.time <= time), heading = maps[i].element.querySelector("h3");
      if (heading) heading.textContent = frame.time === time ? run.title : `${run.title}, at ${written(frame.time, 4)} s`;
      maps[i].show(frame);
    });
  }

  function pause() {
    timer = clearInterval(timer);
    play.textContent = "Play";
  }

  play.onclick = () => {
    if (timer) return pause();
    if (input.value === input.max) input.value = 0;
    play.textContent = "Pause";
    show();
    timer = setInterval(() => {
      input.stepUp();
      show();
      if (input.value === input.max) pause();
    }, Math.min(400, 8000 / input.max));
  };
  input.oninput = () => { pause(); show(); };
  input.value = input.max = longest.frames.length - 1;
  part("controls").prepend(scale.choice);
  part("maps").append(...maps.map(map => map.element));
  part("maps").after(scale.key);
  part("maps").parentElement.hidden = false;
  runs.forEach((run, i) => {
    run.frames.forEach(frame => scale.cover(frame));
    maps[i].setLayout(run.layout ??= runs[i - 1].layout);
  });
  part("cells").hidden = !runs.some(run => run.layout.binned);
  show();
}
