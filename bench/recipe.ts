/** A stack as constructor calls for the provider's classes, in an order in which references can be made. */
export interface Recipe {
  readonly resources: readonly {
    type: string;
    name: string;
    module: string;
    className: string;
    config: string;
    after?: string[];
  }[];
  readonly outputs: Record<string, { value: string }>;
}

export interface StackJson {
  readonly resource: Record<string, Record<string, { "//": unknown; depends_on?: string[] }>>;
  readonly output: Recipe["outputs"];
}

const ORDER = [
  /^terraform_data$/,
  /service$/,
  /bucket_config$/,
  /view$/,
  /_sink$/,
  /metric$/,
  /sleep$/,
  /channel$/,
  /./,
];
const camel = (name: string): string => name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());

export function recipeOf({ resource, output }: StackJson): Recipe {
  const rank = (type: string): number => ORDER.findIndex((pattern) => pattern.test(type));
  const resources = Object.entries(resource)
    .sort(([a], [b]) => rank(a) - rank(b))
    .flatMap(([type, named]) =>
      Object.entries(named).map(([name, { "//": comment, depends_on: after, ...values }]) => ({
        type,
        name,
        after,
        module: `@cdktf/provider-google/lib/${type.slice("google_".length).replaceAll("_", "-")}`,
        className: camel(type.slice("google".length)),
        config: JSON.stringify(values).replace(/"(?!email_address|create_duration)\w+":/g, camel),
      })),
    );
  return { resources, outputs: output };
}
