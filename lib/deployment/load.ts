import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { WARNING_PREFIX } from "../google/generated-names";
import { isObject, unique } from "../util/collections";
import { sniffEncoding } from "../util/encoding";
import { asInputError, InputError } from "../util/input-error";
import { readGrants } from "./iam-resources";
import { declare, parentName, readMetric, readSink, readStore } from "./logging-resources";
import type { Deployment } from "./model";
import { readAlerts } from "./monitoring-resources";
import { readConfig } from "./read-config";
import { readShow } from "./read-show";
import { Attributes, type Reading } from "./resource";

const ACCEPTED =
  "Give a cdktf.out folder, a stack's folder or cdk.tf.json, or the output of terraform show -json.";

/** Reads a `cdktf.out` folder, a stack's folder or file, or the output of `terraform show -json`. */
export function loadDeployment(path: string): Deployment {
  if (!existsSync(path))
    throw new InputError(`${path}: there is no such file or folder. Run cdktf synth first. ${ACCEPTED}`);
  const manifest = manifestAt(path);
  const readings = filesAt(path, manifest).map(
    (file) => [stackName(file), readDocument(stackName(file), readJson(file), file)] as const,
  );
  return { ...assemble(readings), warnings: warningsIn(manifest ?? {}) };
}

/** Reads Terraform documents that are in memory, by stack name. */
export function deploymentOf(documents: Iterable<readonly [string, unknown]>): Deployment {
  return assemble([...documents].map(([stack, document]) => [stack, readDocument(stack, document, stack)]));
}

function filesAt(path: string, manifest?: Record<string, unknown>): string[] {
  if (!statSync(path).isDirectory()) return [path];
  if (existsSync(join(path, "stacks"))) {
    // A stack that the program no longer has can stay behind in the folder, but not in the manifest.
    const stacks = manifest ? Object.keys(manifest) : readdirSync(join(path, "stacks"));
    return stacks
      .filter((stack) => !stack.startsWith("."))
      .sort()
      .flatMap((stack) => filesAt(join(path, "stacks", stack)));
  }
  const names = readdirSync(path).sort();
  const files = names.filter((name) => name.endsWith(".tf.json"));
  if (files.length === 1 && !names.some((name) => name.endsWith(".tf")))
    return files.map((name) => join(path, name));
  if (files.length > 0 || names.some((name) => name.endsWith(".tf"))) {
    throw new InputError(
      `${path} holds HCL or several Terraform files. Synthesize without --hcl, or give the output of: terraform plan -out=plan && terraform show -json plan`,
    );
  }
  throw new InputError(`${path} holds no Terraform. ${ACCEPTED}`);
}

/** What the manifest of a `cdktf.out` says of each stack. */
function manifestAt(path: string): Record<string, unknown> | undefined {
  const manifest = existsSync(join(path, "manifest.json"))
    ? readJson(join(path, "manifest.json"))
    : undefined;
  return isObject(manifest) && isObject(manifest.stacks) ? manifest.stacks : undefined;
}

function warningsIn(manifest: Record<string, unknown>): Deployment["warnings"] {
  return Object.entries(manifest).flatMap(([stack, listing]) =>
    new Attributes(isObject(listing) ? listing : {})
      .blocks("annotations")
      .filter((annotation) => annotation.text("message").startsWith(WARNING_PREFIX))
      .map((annotation) => ({
        stack,
        address: annotation
          .text("constructPath")
          .split(`${stack}/`)
          .slice(1)
          .join(`${stack}/`)
          .replace(/^Default\/?/, ""),
        message: annotation.text("message").slice(WARNING_PREFIX.length),
      })),
  );
}

function stackName(file: string): string {
  return basename(file) === "cdk.tf.json"
    ? basename(dirname(resolve(file)))
    : basename(file).replace(/(\.tf)?\.json$/, "");
}

function readJson(file: string): unknown {
  try {
    const bytes = readFileSync(file);
    return JSON.parse(new TextDecoder(sniffEncoding(bytes)).decode(bytes));
  } catch (error) {
    // The parser's message quotes the file, which can hold secrets.
    throw (error as Error).name === "SyntaxError"
      ? new InputError(`${file} is not valid JSON. ${ACCEPTED}`)
      : asInputError(error, file);
  }
}

function readDocument(stack: string, document: unknown, origin: string): Reading {
  try {
    if (isObject(document) && "format_version" in document) return readShow(stack, document);
    if (
      isObject(document) &&
      ["resource", "terraform", "provider", "module", "//"].some((key) => key in document)
    )
      return readConfig(stack, document);
  } catch (error) {
    throw error instanceof RangeError
      ? new InputError(`${origin} is nested too deeply to be Terraform. ${ACCEPTED}`)
      : error;
  }
  const isRawState = isObject(document) && "lineage" in document;
  throw new InputError(
    isRawState
      ? `${origin} is a raw state file. Give the output of: terraform show -json`
      : `${origin} is not Terraform. ${ACCEPTED}`,
  );
}

function assemble(readings: readonly (readonly [string, Reading])[]): Deployment {
  const resources = readings.flatMap(([, reading]) => reading.resources);
  const metrics = resources.flatMap((resource) => readMetric(resource) ?? []);
  return {
    stacks: readings.map(([stack]) => stack),
    stackDetails: readings.map(([name, { state, addresses }]) => ({ name, state, addresses })),
    resources,
    sinks: resources.flatMap((resource) => readSink(resource) ?? []),
    stores: resources.flatMap((resource) => readStore(resource) ?? []),
    metrics,
    alerts: readAlerts(resources, metrics),
    grants: resources.flatMap(readGrants),
    enrolments: resources.flatMap((resource) => {
      const kind = /^google_(\w+)_access_approval_settings$/.exec(resource.type)?.[1];
      return kind
        ? [
            declare(resource, (settings) => ({
              parent: parentName(kind, settings.text(`${kind}_id`)),
              emails: settings.texts("notification_emails"),
            })),
          ]
        : [];
    }),
    dashboards: resources
      .filter(
        ({ type, values }) =>
          type === "google_monitoring_dashboard" &&
          /access.?transparency/i.test(String(values.dashboard_json)),
      )
      .map((resource) => declare(resource, () => ({}))),
    warnings: [],
    assumptions: unique(readings.flatMap(([, reading]) => reading.assumptions)),
  };
}
