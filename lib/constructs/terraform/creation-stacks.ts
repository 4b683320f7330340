// CDKTF captures a full stack trace for every nested block, reference and dependency. Ours would only point into
// this library, and in a large rollout they cost more than all the rest. The one way to skip them is to replace
// `Error.captureStackTrace`, which the whole process shares, so none of the user's code may run meanwhile.

type Capture = typeof Error.captureStackTrace;

const skip: Capture = () => undefined;

/** The process's own function, while it is replaced. */
let replaced: Capture | undefined;

/** Runs `create`, which must call the user's code only through `withCreationStacks`, without those traces. */
export function withoutCreationStacks<Result>(create: () => Result): Result {
  const outer = replaced;
  replaced = currentCapture();
  try {
    return withCapture(skip, create);
  } finally {
    replaced = outer;
  }
}

/** Runs something that can call the user's code, with the process as the user left it. */
export function withCreationStacks<Result>(run: () => Result): Result {
  return replaced && currentCapture() === skip ? withCapture(replaced, run) : run();
}

function currentCapture(): Capture {
  return (Error as { captureStackTrace: Capture }).captureStackTrace;
}

function withCapture<Result>(capture: Capture, run: () => Result): Result {
  const before = currentCapture();
  Error.captureStackTrace = capture;
  try {
    return run();
  } finally {
    Error.captureStackTrace = before;
  }
}
