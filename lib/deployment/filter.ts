import { parse } from "../query/parse";
import { QueryError } from "../query/query-error";
import { present } from "../query/tree";
import { memoize } from "../util/collections";
import { shortHash } from "../util/hash";
import type { Filter } from "./model";
import { isUnknown, shown } from "./unknown";

/** A Logging filter from Terraform. Equal texts share one result, and so the work that is done on it. */
export const readFilter = memoize((text): Filter => {
  const opaque = (problem: Filter["problem"]): Filter => ({
    text,
    query: present(`labels.unread-${shortHash(text)}`),
    misreadOperators: [],
    problem,
  });
  if (isUnknown(text)) {
    const expression = shown(/\uE000.*?\uE001/s.exec(text)?.[0] ?? text);
    return opaque({
      kind: "unknown",
      message: `its filter holds ${expression}, which is not known before apply`,
    });
  }
  try {
    return { text, ...parse(text) };
  } catch (error) {
    if (!(error instanceof QueryError)) throw error;
    return opaque({ kind: error.kind, message: `in its filter, ${error.message}` });
  }
});
