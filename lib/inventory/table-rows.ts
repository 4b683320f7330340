// Projects, folders and organizations in the rows of a table or CSV file.

import { ROUNDED_NUMBER } from "../exports/csv-row";
import { containerName, type ContainerKind, type ResourceName } from "../google/resource-name";
import { memoize } from "../util/collections";
import { Batch } from "./batch";
import { isActiveIn } from "./containers";
import type { FileFacts, NodeFact } from "./facts";
import { isNumber } from "./names";

export type TableKind = ContainerKind | "ancestors" | "names";

/** The columns by which each table is known. The first that fits counts. */
const TABLES: readonly (readonly [TableKind, ...string[]])[] = [
  ["names", "name", "destination"],
  ["names", "name", "filter"],
  ["names", "bucketid"],
  ["names", "viewid"],
  ["names", "name", "enabled"],
  ["project", "projectid"],
  ["organization", "directorycustomerid"],
  ["folder", "id", "parentname"],
  ["folder", "id", "parent"],
  ["folder", "name", "parent"],
  ["ancestors", "id", "type"],
];

const PROJECT_ID = /^([a-z0-9.-]+:)?[a-z][a-z0-9-]*$/;
/** A spreadsheet can group a number's digits, add decimals or keep it as a formula. */
const FORMATTED_NUMBER = /^=?"?(?<digits>\d+|\d{1,3}(?:[,.'’\s]\d{3})+)(?:[.,]00?)?"?$/;
const SAVE_AGAIN = "Save the list again with --format=json.";

/** `PROJECT_ID`, `projectId` and `Project ID` are one column. */
const columnKey = memoize((label) => label.toLowerCase().replace(/[^a-z]/g, ""));

export function tableKindOf(header: readonly string[]): TableKind | undefined {
  const keys = header.map(columnKey);
  return TABLES.find(([, ...columns]) => columns.every((column) => keys.includes(column)))?.[0];
}

/** Adds the rows of one table to the facts. */
export class TableReader {
  private readonly ancestors: Batch;
  private hasRows = false;

  constructor(private readonly facts: FileFacts) {
    this.ancestors = new Batch(facts);
  }

  take(header: readonly string[], cells: readonly string[], line: number): void {
    this.hasRows = true;
    const refuse = (problem: string): Error => this.facts.error(line, `${problem} ${SAVE_AGAIN}`);
    if (cells.slice(header.length).some((cell) => cell !== ""))
      throw refuse(`the row has ${cells.length} cells, but the header has ${header.length}.`);
    const row = new Row(header, cells, refuse);
    const kind = tableKindOf(header);
    if (kind === "ancestors") this.ancestors.add(row.ancestor(), line);
    else if (kind && kind !== "names") this.facts.nodes.push(row.node(kind));
    else throw refuse("the row lacks some of the table's columns.");
  }

  end(): void {
    this.ancestors.end(!this.hasRows);
  }
}

class Row {
  private readonly cells: Map<string, string | undefined>;

  constructor(
    header: readonly string[],
    cells: readonly string[],
    private readonly refuse: (problem: string) => Error,
  ) {
    this.cells = new Map(header.map((label, index) => [columnKey(label), cells[index]]));
  }

  ancestor(): { type: string; id: string } {
    const type = this.cell("type")?.toLowerCase() ?? "";
    const id = this.cell("id") ?? "";
    return { type, id: type === "project" ? this.projectId(id) : this.number(id) };
  }

  node(kind: ContainerKind): NodeFact {
    const isActive = isActiveIn({ state: this.cell("lifecyclestate", "state") });
    if (kind !== "project") {
      const id = this.number((this.cell("id", "name") ?? "").replace(`${kind}s/`, ""));
      const parent = this.parent(this.cell("parentname", "parent") ?? "");
      return { name: containerName(kind, id), parent, isActive };
    }
    const name = containerName(kind, this.projectId(this.cell("projectid") ?? ""));
    // A number that a spreadsheet has rounded is left out, since the id is enough to name the project.
    const projectNumber = digitsOf(this.cell("projectnumber") ?? "");
    return { name, projectNumber, parent: this.parentOfProject(), isActive };
  }

  /** gcloud labels `parent.type` and `parent.id` by their last part, and writes a whole `parent` as `id=1;type=folder`. */
  private parentOfProject(): NodeFact["parent"] {
    const whole = this.cell("parent");
    if (whole !== undefined) return whole === "" ? "none" : this.parent(whole);
    const type = this.cell("parenttype", "type");
    const id = this.cell("parentid", "id");
    if (type === "" && id === "") return "none";
    return type && id ? this.parent(`${type}/${id}`) : undefined;
  }

  private parent(text: string): ResourceName | undefined {
    const kind = (["folder", "organization"] as const).find((word) => text.toLowerCase().includes(word));
    const id = /\d([^;]*\d)?/.exec(text)?.[0];
    return kind && id ? containerName(kind, this.number(id)) : undefined;
  }

  private projectId(text: string): string {
    if (PROJECT_ID.test(text) || isNumber(text)) return text;
    throw this.refuse(`${JSON.stringify(text.slice(0, 60))} is not a project id.`);
  }

  private number(text: string): string {
    const digits = digitsOf(text);
    if (digits) return digits;
    if (ROUNDED_NUMBER.test(text.toUpperCase()))
      throw this.refuse(`a spreadsheet has rounded an id to ${text}.`);
    throw this.refuse(`${JSON.stringify(text.slice(0, 60))} is not the id of a folder or an organization.`);
  }

  private cell(...keys: string[]): string | undefined {
    return keys.map((key) => this.cells.get(key)).find((cell) => cell !== undefined);
  }
}

function digitsOf(text: string): string | undefined {
  return FORMATTED_NUMBER.exec(text)?.groups?.digits?.replace(/\D/g, "");
}
