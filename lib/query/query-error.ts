/** A filter that Google would reject (`invalid`), or that uses something not modelled here (`unsupported`). */
export class QueryError extends Error {
  constructor(
    readonly kind: "invalid" | "unsupported",
    message: string,
  ) {
    super(message);
  }
}
