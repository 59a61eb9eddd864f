import { hostProcess } from "../internal/host.ts";
import { print } from "./_command_report.ts";

const ERASE_LINE = "\r\x1b[K";

/** A line on standard error with the share done, the rate and the time left. */
export class ProgressBar {
  #started = performance.now();
  /** Quick work shows nothing. */
  #due = this.#started + 300;
  #shown = false;

  update(bytes: number, total: number | undefined): void {
    const now = performance.now();
    if (now < this.#due) return;
    this.#due = now + 100;
    this.#shown = true;
    const line = progressLine(bytes, total, (now - this.#started) / 1000);
    print("stderr", ERASE_LINE + line.slice(0, (hostProcess().columns() || 80) - 1));
  }

  clear(): void {
    if (this.#shown) print("stderr", ERASE_LINE);
    this.#shown = false;
  }
}

function progressLine(bytes: number, total: number | undefined, seconds: number): string {
  const rate = `${size(bytes / seconds)}/s`;
  if (!total || !bytes) return `${size(bytes)}  ${rate}`;
  const share = Math.min(bytes / total, 1);
  const bar = "#".repeat(Math.round(share * 20)).padEnd(20, "-");
  const left = Math.ceil(seconds * (1 - share) / share);
  const time = `${Math.floor(left / 60)}:${String(left % 60).padStart(2, "0")}`;
  return `[${bar}] ${Math.floor(share * 100)}%  ${size(bytes)} of ${
    size(total)
  }  ${rate}  ${time} left`;
}

function size(bytes: number): string {
  const power = Math.min(Math.floor(Math.log10(Math.max(bytes, 1)) / 3), 4);
  return `${(bytes / 1000 ** power).toFixed(power && 1)} ${["B", "kB", "MB", "GB", "TB"][power]}`;
}
