/**
 * Runs `create` without CDKTF's habit of capturing a full stack trace for every nested block,
 * reference and dependency. Ours would only point into this library, and in a large rollout they
 * cost more than all the rest. Errors keep their traces, which do not come from this function.
 */
export function withoutCreationStacks<Result>(create: () => Result): Result {
  const { captureStackTrace } = Error as { captureStackTrace: unknown };
  Error.captureStackTrace = () => undefined;
  try {
    return create();
  } finally {
    Object.assign(Error, { captureStackTrace });
  }
}
