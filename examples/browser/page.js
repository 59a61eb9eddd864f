// Hands files to a worker, so that the page never freezes, and shows what comes back.

const [files, status, busy, progress, cancel, save, report] = [
  "files",
  "status",
  "busy",
  "progress",
  "cancel",
  "save",
  "report",
].map((id) => document.getElementById(id));
let worker;

function start(chosen) {
  if (chosen.length === 0) return;
  stop(`Reading ${chosen.map((file) => file.name).join(", ")}`);
  busy.hidden = false;
  save.hidden = report.hidden = true;
  progress.value = 0;
  worker = new Worker("worker.js", { type: "module" });
  worker.onerror = (event) => stop(`Cannot run the worker: ${event.message ?? "it did not load"}`);
  worker.onmessage = ({ data }) => {
    if ("share" in data) progress.value = data.share;
    else if ("error" in data) stop(data.error);
    else show(data.html, data.warnings);
  };
  worker.postMessage(chosen);
}

// Ending the worker stops the work at once, and frees all that it held.
function stop(message) {
  worker?.terminate();
  busy.hidden = true;
  files.value = "";
  status.textContent = message; // Never innerHTML: messages quote the file and its name.
}

function show(html, warnings) {
  stop(["Done.", ...warnings].join(" "));
  URL.revokeObjectURL(save.href);
  report.src = save.href = URL.createObjectURL(new Blob([html], { type: "text/html" }));
  save.hidden = report.hidden = false;
}

function takeDrops(target) {
  target.addEventListener("dragover", (event) => event.preventDefault());
  target.addEventListener("drop", (event) => {
    event.preventDefault();
    start([...event.dataTransfer.files]);
  });
}

files.onchange = () => start([...files.files]);
cancel.onclick = () => stop("Cancelled.");
takeDrops(document);
report.onload = () => takeDrops(report.contentDocument);
