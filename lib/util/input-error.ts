/** A fault in what the user gave. The command line prints its message alone and exits with 2. */
export class InputError extends Error {}

const FILE_PROBLEMS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder. Check the path",
  ENOTDIR: "a part of the path is not a folder. Check the path",
  EISDIR: "it is a folder. Name a file",
  EACCES: "permission is denied",
};

/** An error of the file system or of gzip as an `InputError`; any other error as it is. */
export function asInputError(error: unknown, path: string): unknown {
  const { code, message } = error as { code?: unknown; message?: string };
  if (typeof code !== "string" || !/^(E[A-Z]+|Z_\w+)$/.test(code)) return error;
  const problem = code.startsWith("Z_")
    ? `the gzip data is broken (${message}). Download it again`
    : (FILE_PROBLEMS[code] ?? message);
  return new InputError(`${path}: ${problem}.`);
}
