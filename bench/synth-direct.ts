// Usage: synth-direct OUTDIR RECIPE STACKS
// Declares the resources of a recipe with the provider's classes and real references, once for each stack.
import { readFileSync } from "node:fs";
import { GoogleProvider } from "@cdktf/provider-google/lib/provider";
import { App, DataResource, TerraformOutput, TerraformResource, TerraformStack } from "cdktf";
import type { Recipe } from "./recipe";

type ResourceClass = new (scope: TerraformStack, id: string, config: object) => TerraformResource;

const [outdir, recipeFile = "", stacks] = process.argv.slice(2);
const text = readFileSync(recipeFile, "utf8");
const app = new App({ outdir });

for (let index = 0; index < Number(stacks); index++) {
  const project = `project-${index}`;
  const recipe = JSON.parse(index === 0 ? text : text.replaceAll("project-0", project)) as Recipe;
  const stack = new TerraformStack(app, `bench-${project}`);
  new GoogleProvider(stack, "google", { project });
  const made = new Map<string, TerraformResource>();
  const link = (_: string, value: unknown): unknown =>
    typeof value === "string"
      ? value.replace(
          /\$\{(\w+\.[\w-]+)\.(\w+)\}/g,
          (_, address: string, key: string) => made.get(address)?.getStringAttribute(key) ?? "",
        )
      : value;

  for (const { type, name, module, className, config, after } of recipe.resources) {
    const dependsOn = after?.flatMap((address) => made.get(address) ?? []);
    const values = JSON.parse(config, config.includes("${") ? link : undefined) as Record<string, unknown>;
    let resource: TerraformResource;
    if (type === "time_sleep") {
      resource = new TerraformResource(stack, name, { terraformResourceType: type });
      for (const [key, value] of Object.entries(values)) resource.addOverride(key, value);
    } else if (type === "terraform_data") {
      resource = new DataResource(stack, name, values);
    } else {
      // eslint-disable-next-line @typescript-eslint/no-require-imports -- only the classes in use are loaded
      const Resource = (require(module) as Record<string, ResourceClass>)[className] as ResourceClass;
      resource = new Resource(stack, name, { ...values, dependsOn });
    }
    made.set(`${type}.${name}`, resource);
  }
  for (const [name, output] of Object.entries(recipe.outputs)) new TerraformOutput(stack, name, output);
}
app.synth();
