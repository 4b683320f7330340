import { loadDeployment } from "../deployment/load";
import { MonitoringSetup } from "../deployment/monitoring-setup";
import { planDrill, type DrillChoice } from "../drill/drill";
import { drillScript } from "../replay/drill-script";
import { htmlReport } from "../replay/html-report";
import { readExports } from "../exports/read-exports";
import { Replay } from "../replay/replay";
import { textReport } from "../replay/text-report";
import { diff, diffDocument, needsAttention } from "../diff/diff";
import { toMarkdown, toText, type Block } from "../output/document";
import { review } from "../review/review";
import { reviewDocument } from "../review/review-document";
import { jsonText } from "../util/escape";
import { InputError } from "../util/input-error";
import { formatNumber } from "../util/words";

export interface Streams {
  readonly stdin: AsyncIterable<Buffer> & { readonly isTTY?: boolean };
  readonly stdout: { write(text: string): unknown };
  readonly stderr: { write(text: string): unknown; readonly isTTY?: boolean };
}

export interface Outcome {
  readonly output: string;
  /** Whether to exit with 1. */
  readonly failed: boolean;
}

export interface Options {
  readonly format: "text" | "json" | "markdown" | "html";
}

const PROGRESS_INTERVAL_MS = 500;

function load(path: string): MonitoringSetup {
  return new MonitoringSetup(loadDeployment(path));
}

function render({ format }: Options, result: unknown, document: () => Block[]): string {
  return format === "json" ? jsonText(result) : (format === "markdown" ? toMarkdown : toText)(document());
}

export async function replayCommand(
  path: string,
  options: Options & { logs: string[]; failOnAlert?: boolean },
  streams: Streams,
): Promise<Outcome> {
  const { stdin, stderr } = streams;
  if (options.logs.includes("-") && stdin.isTTY)
    throw new InputError(
      "--logs - reads standard input, but that is a terminal. Pipe an export in, or name a file.",
    );
  const replay = new Replay(load(path));
  const clearLine = "\r\x1b[K";
  const progress = stderr.isTTY
    ? setInterval(
        () => stderr.write(`${clearLine}${formatNumber(replay.counts.read)} entries read`),
        PROGRESS_INTERVAL_MS,
      )
    : undefined;
  try {
    await readExports(options.logs, replay, stdin);
  } finally {
    clearInterval(progress);
    if (progress) stderr.write(clearLine);
  }
  const report = replay.report();
  return {
    output:
      options.format === "json"
        ? jsonText(report)
        : options.format === "html"
          ? htmlReport(report, replay.timeline)
          : textReport(report),
    failed:
      !!options.failOnAlert &&
      report.alerts.some(({ incidents, matched }) => incidents.length > 0 || matched === null),
  };
}

export function reviewCommand(path: string, options: Options): Outcome {
  const result = review(load(path));
  return {
    output: render(options, result, () => reviewDocument(result)),
    failed: result.findings.some(({ level }) => level === "error"),
  };
}

export function diffCommand(beforePath: string, afterPath: string, options: Options): Outcome {
  const [before, after] = [load(beforePath), load(afterPath)];
  const result = diff(before, after);
  const showStacks = [before, after].some(({ deployment }) => deployment.stacks.length > 1);
  return {
    output: render(options, result, () => diffDocument(result, showStacks)),
    failed: needsAttention(result),
  };
}

export function drillCommand(path: string, options: Options & DrillChoice): Outcome {
  if (options.project !== undefined && !/^[a-z][a-z0-9.:-]*$/.test(options.project)) {
    throw new InputError(
      `--project is ${JSON.stringify(options.project)}, but it must be a project's id, such as acme-prod.`,
    );
  }
  const drill = planDrill(load(path), options, Date.now());
  return { output: options.format === "json" ? jsonText(drill) : drillScript(drill), failed: false };
}
