import { cached } from "../util/collections";
import { concat, isUnknown, printText, split, withoutPrefix, type Text } from "../util/text";

/** Each kind of resource, with the word that stands before its id in a full name. */
const COLLECTIONS = {
  organization: "organizations",
  folder: "folders",
  project: "projects",
  logBucket: "buckets",
  logView: "views",
  link: "links",
  sink: "sinks",
  metric: "metrics",
  channel: "notificationChannels",
  topic: "topics",
  subscription: "subscriptions",
  dataset: "datasets",
  function: "functions",
  keyRing: "keyRings",
  key: "cryptoKeys",
  serviceAccount: "serviceAccounts",
} as const;

/** `unreadable` is a name of no known form, whose whole text is its id. */
export type ResourceKind = keyof typeof COLLECTIONS | "storageBucket" | "unreadable";

/** The levels of the resource hierarchy. */
export type ContainerKind = "organization" | "folder" | "project";

const KINDS = new Map<Text, ResourceKind>(
  Object.entries(COLLECTIONS).map(([kind, collection]) => [collection, kind as ResourceKind]),
);

const instances = new Map<string, ResourceName>();

/** The name of something in Google Cloud. Equal names are one object, so `===` and `Map` work. */
export class ResourceName {
  private constructor(
    readonly kind: ResourceKind,
    readonly id: Text,
    readonly parent: ResourceName | undefined,
    readonly location: Text | undefined,
    /** The full name, such as `projects/acme-prod/topics/siem`. For a Cloud Storage bucket, its bare name. */
    readonly fullName: Text,
  ) {}

  static of(kind: ResourceKind, id: Text, parent?: ResourceName, location?: Text): ResourceName {
    const fullName = fullNameOf(kind, id, parent, location);
    const key = `${kind} ${isUnknown(fullName)} ${printText(fullName)}`;
    return cached(instances, key, () => new ResourceName(kind, id, parent, location, fullName));
  }

  get isContainer(): boolean {
    return this.kind === "organization" || this.kind === "folder" || this.kind === "project";
  }

  /** The project, folder or organization that it is or lies in. A Cloud Storage bucket's name does not tell. */
  get container(): ResourceName | undefined {
    return this.isContainer ? this : this.parent?.container;
  }

  get isKnown(): boolean {
    return !isUnknown(this.fullName);
  }

  /** Whether it names its project by number. Log names hold the id, and only Google can match the two. */
  get hasProjectNumber(): boolean {
    const { container } = this;
    return container?.kind === "project" && /^\d+$/.test(printText(container.id));
  }

  toString(): string {
    return printText(this.fullName);
  }

  toJSON(): string {
    return `${this.kind} ${this.toString()}`;
  }
}

function fullNameOf(kind: ResourceKind, id: Text, parent?: ResourceName, location?: Text): Text {
  if (kind === "storageBucket" || kind === "unreadable") return id;
  const above = parent ? concat(parent.fullName, "/") : "";
  const located = location === undefined ? "" : concat("locations/", location, "/");
  return concat(above, located, `${COLLECTIONS[kind]}/`, id);
}

/** A project, folder or organization, from its id with or without the prefix. */
export function containerName(kind: ContainerKind, id: Text): ResourceName {
  return ResourceName.of(kind, withoutPrefix(id, `${COLLECTIONS[kind]}/`));
}

/** Parses a full name such as `projects/P/locations/L/buckets/B`. */
export function parseResourceName(text: Text): ResourceName {
  const segments = split(text, "/");
  let name: ResourceName | undefined;
  let location: Text | undefined;
  for (let index = 0; index < segments.length; index += 2) {
    const [collection = "", id = ""] = segments.slice(index, index + 2);
    if (collection === "locations") {
      location = id;
      continue;
    }
    const kind = KINDS.get(collection);
    if (!kind || id === "") return ResourceName.of("unreadable", text);
    name = ResourceName.of(kind, id, name, location);
    location = undefined;
  }
  return name?.container && location === undefined ? name : ResourceName.of("unreadable", text);
}
