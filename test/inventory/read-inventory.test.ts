import { gzipSync } from "node:zlib";
import { ASSET_TYPES } from "../../lib/inventory/inventory";
import { readInventory } from "../../lib/inventory/read-inventory";
import { InputError } from "../../lib/util/input-error";
import { file, removeScratch, scratch } from "../support/scratch";

afterAll(removeScratch);

const read = (...contents) => readInventory(contents.map((content) => file(content)));
const tree = ({ hierarchy }) =>
  hierarchy.nodes.map((node) => [node.name, node.projectNumber, node.parent].filter(Boolean).join(" "));
const names = ({ objects }) => objects.map(({ name }) => name);
const listed = ({ listings }) => listings.map(({ content, kinds, scope }) => `${content} ${kinds} ${scope}`);
const remarked = ({ remarks }) => remarks.map(({ kind }) => kind);

const SHOP = { projectId: "shop", projectNumber: "11", parent: { type: "folder", id: "5" } };
const SINK = { name: "audit", destination: "storage.googleapis.com/archive" };
const REQUIRED = {
  name: "_Required",
  destination: "logging.googleapis.com/projects/shop/locations/global/buckets/_Required",
};
const POLICY = { name: "projects/shop/alertPolicies/1", enabled: true };
const BINDINGS = [{ role: "roles/pubsub.publisher", members: ["user:a@example.com"] }];
const sinkAsset = (project, folder = 5) => ({
  name: `//logging.googleapis.com/projects/${project}/sinks/audit`,
  assetType: ASSET_TYPES.sink,
  ancestors: [`projects/${project}`, `folders/${folder}`, "organizations/9"],
  resource: { data: SINK },
});
const saved = (kinds, scope, output, more = {}) => ({
  listing: { content: "objects", kinds, scope, includesChildren: false, ...more },
  output,
});

describe("projects and folders", () => {
  test.each([
    ["JSON", [SHOP]],
    ["a page", { projects: [SHOP], nextPageToken: "" }],
    ["version 3", [{ name: "projects/11", projectId: "shop", parent: "folders/5" }]],
    ["YAML", "---\nparent:\n  id: '5'\n  type: folder\nprojectId: shop\nprojectNumber: '11'\n"],
    ["CSV", "project_id,project_number,type,id\nshop,11,folder,5\n"],
    ["a spreadsheet's CSV", "\uFEFFsep=;\r\nProject ID;Project number;Parent\r\nshop;11,00;folders/5\r\n"],
    ["gzipped UTF-16", gzipSync(Buffer.from(`\uFEFF${JSON.stringify([SHOP])}`, "utf16le"))],
  ])("a project is read from %s", async (_, content) => {
    expect(tree(await read(content))).toEqual(["projects/shop 11 folders/5"]);
  });

  test.each([
    ["PROJECT_ID  NAME  PROJECT_NUMBER  ENVIRONMENT\nshop              11\n", ["projects/shop 11"]],
    [
      "PROJECT_ID: shop\nNAME: A, b\nPROJECT_NUMBER: 11\n\nPROJECT_ID: lab\nNAME:\nPROJECT_NUMBER: 12\n",
      ["projects/shop 11", "projects/lab 12"],
    ],
    [
      "DISPLAY_NAME  PARENT_NAME           ID\nOur  teams    organizations/9  5550001\n",
      ["folders/5550001 organizations/9"],
    ],
    ["DISPLAY_NAME   ID  DIRECTORY_CUSTOMER_ID\nexample.com   900  C01\n", ["organizations/900"]],
    [
      "ID    TYPE\nshop  project\n5     folder\n9     organization\n",
      ["projects/shop folders/5", "folders/5 organizations/9", "organizations/9 none"],
    ],
  ])("the table %j is read", async (table, nodes) => {
    expect(tree(await read(table))).toEqual(nodes);
  });

  test.each(["1.23457E+11", "123457000000"])("the rounded number %s is not believed", async (number) => {
    expect(tree(await read(`project_id,project_number\nshop,${number}\nlab,${number}\n`))).toEqual([
      "projects/shop",
      "projects/lab",
    ]);
  });

  test("only a whole project shows that it has no parent", async () => {
    const whole = {
      projectId: "lab",
      name: "Lab",
      createTime: "2025-01-01T00:00:00Z",
      lifecycleState: "DELETE_REQUESTED",
    };
    const inventory = await read([{ projectId: "shop" }], whole);
    expect(tree(inventory)).toEqual(["projects/shop", "projects/lab none"]);
    expect(inventory.hierarchy.projects.map(({ isActive }) => isActive)).toEqual([true, false]);
  });
});

describe("assets", () => {
  test.each([
    [[sinkAsset(11)], [SHOP]],
    [[SHOP], [sinkAsset(11)]],
  ])("a number and an id are one project in either order", async (first, second) => {
    const inventory = await read(first, second);
    expect(names(inventory)).toEqual(["projects/shop/sinks/audit"]);
    expect(String(inventory.objects[0].container)).toBe("projects/shop");
    expect(listed(inventory)).toEqual(["objects sink projects/shop"]);
    expect(inventory.hierarchy.projects).toHaveLength(1);
  });

  test("a bare list is complete below the lowest common ancestor, and other types are skipped", async () => {
    const disk = { ...sinkAsset(13, 6), assetType: "compute.googleapis.com/Disk" };
    expect(listed(await read([sinkAsset(11), sinkAsset(12), disk]))).toEqual(["objects sink folders/5"]);
  });

  test("nothing is complete if a bare number may be a project that is known only by id", async () => {
    expect(
      listed(await read([sinkAsset(11), sinkAsset(12)], [{ ...SHOP, projectNumber: undefined }])),
    ).toEqual([]);
  });

  test("an export gives IAM policies", async () => {
    const asset = {
      name: "//pubsub.googleapis.com/projects/shop/topics/t",
      asset_type: ASSET_TYPES.topic,
      iam_policy: { bindings: BINDINGS },
    };
    const inventory = await read(`${JSON.stringify(asset)}\n`);
    expect(inventory.policies).toEqual([{ name: "projects/shop/topics/t", bindings: BINDINGS }]);
    expect(listed(inventory)).toEqual(["iam topic projects/shop"]);
  });

  test("a search gives objects only with their settings", async () => {
    const result = { name: sinkAsset(11).name, assetType: ASSET_TYPES.sink, project: "projects/11" };
    const bare = await read({ results: [result] });
    expect([names(bare), listed(bare), remarked(bare)]).toEqual([[], [], ["names-only"]]);
    expect(names(await read([{ ...result, versionedResources: [{ resource: SINK }] }]))).toEqual([
      "projects/11/sinks/audit",
    ]);
  });
});

describe("lists", () => {
  test("the script's wrapper places each list, also an empty one", async () => {
    const wrappers = [
      saved(["sink"], "folders/5", [{ ...SINK, filter: "(empty filter)" }]),
      saved(["metric"], "projects/shop", []),
      saved(["topic"], "projects/shop/topics/t", { etag: "A" }, { content: "iam" }),
    ];
    const inventory = await read(wrappers.map((wrapper) => JSON.stringify(wrapper, null, 2)).join("\n"));
    expect(inventory.objects).toMatchObject([{ name: "folders/5/sinks/audit" }]);
    expect(inventory.objects[0].data).toEqual(SINK);
    expect(inventory.policies).toEqual([{ name: "projects/shop/topics/t", bindings: [] }]);
    expect(listed(inventory)).toEqual([
      "objects sink folders/5",
      "objects metric projects/shop",
      "iam topic projects/shop/topics/t",
    ]);
    expect(inventory.remarks).toEqual([]);
  });

  test.each([
    [{ sinks: [SINK, REQUIRED] }, "projects/shop/sinks/audit", ["objects sink projects/shop"]],
    [
      [{ ...SINK, writerIdentity: "serviceAccount:service-org-9@gcp-sa-logging.iam.gserviceaccount.com" }],
      "organizations/9/sinks/audit",
      [],
    ],
    [
      [{ name: "a/b", filter: "x", metricDescriptor: { name: "projects/shop/metricDescriptors/m" } }],
      "projects/shop/metrics/a/b",
      ["objects metric projects/shop"],
    ],
    [POLICY, POLICY.name, []],
    [{ alertPolicies: [POLICY], totalSize: 1 }, POLICY.name, ["objects policy projects/shop"]],
    [{ alertPolicies: [POLICY], nextPageToken: "n" }, POLICY.name, []],
  ])("%j is placed, and complete only if it shows that", async (content, name, listings) => {
    const inventory = await read(content);
    expect([names(inventory)[0], listed(inventory)]).toEqual([name, listings]);
  });

  test.each([
    ["", "empty-file"],
    ["[]", "unplaced-list"],
    [[SINK], "unplaced-list"],
    ["NAME   DESTINATION  FILTER\naudit  x            y\n", "names-only"],
    [saved(["sink"], "projects/shop", { nextPageToken: "n" }), "more-pages"],
  ])("%j proves nothing and is remarked as %s", async (content, remark) => {
    const inventory = await read(content);
    expect([names(inventory), listed(inventory), remarked(inventory)]).toEqual([[], [], [remark]]);
  });

  test("YAML keeps numbers and texts apart", async () => {
    const { objects } = await read(`---\nname: ${POLICY.name}\nthresholdValue: 2.5\ndisplayName: 12e345\n`);
    expect(objects[0].data).toMatchObject({ thresholdValue: 2.5, displayName: "12e345" });
  });

  test("the later of two files that differ counts", async () => {
    const inventory = await read([POLICY], [{ ...POLICY, enabled: false }]);
    expect([inventory.objects[0].data.enabled, remarked(inventory)]).toEqual([false, ["conflict"]]);
  });

  test("a channel's secret is neither kept nor quoted", async () => {
    const channel = {
      name: "projects/shop/notificationChannels/1",
      labels: { auth_token: "hush", channel_name: "#sec" },
    };
    expect((await read([channel])).objects[0].data.labels).toEqual({ channel_name: "#sec" });
    await expect(read('[{"auth_token": hush}]')).rejects.toThrow(/^(?!.*hush).*:1: the JSON/);
  });
});

test("states in files of one name are named after their folders", async () => {
  const folder = scratch();
  const resources = [
    {
      address: "google_pubsub_topic.t",
      mode: "managed",
      type: "google_pubsub_topic",
      name: "t",
      values: { name: "t" },
    },
  ];
  for (const stack of ["eu", "us"])
    file({ format_version: "1.0", values: { root_module: { resources } } }, `${stack}/state.json`, folder);
  const { states } = await readInventory([folder]);
  expect(states.map((state) => [state.name, state.resources[0].stack])).toEqual([
    ["eu", "eu"],
    ["us", "us"],
  ]);
});

test.each([
  ["hello", ":1: this is not JSON"],
  ['[\n{"colour": "red"}]', ":2: the record is not an asset"],
  ["ERROR: (gcloud.projects.list) denied\n", ":1: this is an error of gcloud"],
  ["project_id,type,id\nshop,folder,1.23457E+11\n", ":2: a spreadsheet has rounded an id"],
  [{ format_version: "1.2", planned_values: {} }, ":1: this is a plan"],
  [saved(["disk"], "projects/shop", []), ":1: the listing's content"],
])("%j is refused with its file and line", async (content, message) => {
  const error = await read(content).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(`file.json${message}`);
});
