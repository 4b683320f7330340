import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { isObject } from "../util/collections";
import { sniffEncoding } from "../util/encoding";
import { asInputError, InputError } from "../util/input-error";
import { assembleDeployment } from "./assemble";
import { checkFileSizes, checkResourceCount, checkStackCount, countResources } from "./limits";
import { readManifest, type Manifest } from "./manifest";
import type { Deployment } from "./model";
import { ReferenceLimits } from "./reference-limits";
import { Configuration } from "./terraform/configuration";
import type { Json } from "./terraform/json-syntax";
import { readConfig } from "./terraform/read-config";
import { readShow } from "./terraform/read-show";
import type { Stack } from "./terraform/resource";

const ACCEPTED =
  "Give a cdktf.out folder, a stack's folder or cdk.tf.json, or the output of terraform show -json.";

const CONFIGURATION_KEYS = ["resource", "terraform", "provider", "module", "//"];

/** Reads a `cdktf.out` folder, a stack's folder or file, or the output of `terraform show -json`. */
export function loadDeployment(path: string): Deployment {
  if (!existsSync(path))
    throw new InputError(`${path}: there is no such file or folder. Run cdktf synth first. ${ACCEPTED}`);
  const manifestFile = join(path, "manifest.json");
  const manifest = existsSync(manifestFile) ? readManifest(readJson(manifestFile)) : undefined;
  const files = filesAt(path, manifest);
  checkFileSizes(files);
  const stacks = readStacks(files, (file) => ({
    name: stackName(file),
    origin: file,
    content: readJson(file),
  }));
  return assembleDeployment(stacks, manifest?.warnings);
}

/** Reads Terraform documents that are in memory, by stack name. */
export function deploymentOf(documents: Iterable<readonly [string, unknown]>): Deployment {
  return assembleDeployment(
    readStacks([...documents], ([name, content]) => ({ name, origin: name, content })),
  );
}

/** The file of each stack at a path. */
function filesAt(path: string, manifest?: Manifest): string[] {
  if (!statSync(path).isDirectory()) return [path];
  const stacksFolder = join(path, "stacks");
  if (!existsSync(stacksFolder)) return [fileOfStack(path)];
  // A stack that the program no longer has can stay behind in the folder, but not in the manifest.
  const names = manifest?.stackNames ?? readdirSync(stacksFolder);
  const stackNames = names.filter((name) => !name.startsWith("."));
  checkStackCount(stackNames.length);
  return stackNames.sort().flatMap((name) => filesAt(join(stacksFolder, name)));
}

function fileOfStack(folder: string): string {
  const names = readdirSync(folder).filter((name) => name.endsWith(".tf.json") || name.endsWith(".tf"));
  const [only, other] = names;
  if (only === undefined) throw new InputError(`${folder} holds no Terraform. ${ACCEPTED}`);
  if (other !== undefined || only.endsWith(".tf")) {
    throw new InputError(
      `${folder} holds HCL or several Terraform files. Synthesize without --hcl, or give the output of: terraform plan -out=plan && terraform show -json plan`,
    );
  }
  return join(folder, only);
}

function stackName(file: string): string {
  if (basename(file) === "cdk.tf.json") return basename(dirname(resolve(file)));
  return basename(file).replace(/(\.tf)?\.json$/, "");
}

function readJson(file: string): unknown {
  checkFileSizes([file]);
  try {
    const bytes = readFileSync(file);
    return JSON.parse(new TextDecoder(sniffEncoding(bytes)).decode(bytes));
  } catch (error) {
    // The parser's message quotes the file, which can hold secrets.
    if ((error as Error).name === "SyntaxError")
      throw new InputError(`${file} is not valid JSON. ${ACCEPTED}`);
    throw asInputError(error, file);
  }
}

/** One stack's Terraform. `origin` is what an error calls it. */
interface Document<Content = unknown> {
  readonly name: string;
  readonly origin: string;
  readonly content: Content;
}

/** A stack can refer to another's outputs, so all documents are opened before any is read. */
function readStacks<Source>(sources: readonly Source[], open: (source: Source) => Document): Stack[] {
  checkStackCount(sources.length);
  const siblings = new Map<string, Configuration>();
  let resources = 0;
  const readers = sources.map((source) => {
    const { name, origin, content } = open(source);
    if (!isObject(content)) throw new InputError(`${origin} is not Terraform. ${ACCEPTED}`);
    resources += unlessTooDeep(origin, () => countResources(content));
    checkResourceCount(resources);
    return readerOf({ name, origin, content }, siblings);
  });
  const limits = new ReferenceLimits(siblings);
  for (const config of siblings.values()) unlessTooDeep(config.stack, () => limits.check(config));
  return readers.map((read) => read());
}

function readerOf(
  { name, origin, content }: Document<Json>,
  siblings: Map<string, Configuration>,
): () => Stack {
  if ("format_version" in content) return () => unlessTooDeep(origin, () => readShow(name, content));
  if (CONFIGURATION_KEYS.some((key) => key in content)) {
    const config = new Configuration(name, content, siblings);
    siblings.set(name, config);
    return () => unlessTooDeep(origin, () => readConfig(config));
  }
  if ("lineage" in content)
    throw new InputError(`${origin} is a raw state file. Give the output of: terraform show -json`);
  throw new InputError(`${origin} is not Terraform. ${ACCEPTED}`);
}

function unlessTooDeep<Result>(origin: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    if (error instanceof RangeError)
      throw new InputError(`${origin} is nested too deeply to be Terraform. ${ACCEPTED}`);
    throw error;
  }
}
