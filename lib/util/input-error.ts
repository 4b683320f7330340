/** A fault in what the user gave. The command line prints its message alone and exits with 2. */
export class InputError extends Error {}

const FILE_PROBLEMS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder. Check the path",
  ENOTDIR: "a part of the path is not a folder. Check the path",
  EISDIR: "it is a folder. Name a file",
  EACCES: "permission is denied",
};

/** Such as `ENOENT`. Node's codes for mistakes in the program have an underscore, as in `ERR_INVALID_ARG_TYPE`. */
const SYSTEM_CODE = /^E[A-Z]+$/;
/** Such as `Z_DATA_ERROR`. */
const GZIP_CODE = /^Z_\w+$/;

/** An error of the file system or of gzip as an `InputError`; any other error as it is. */
export function asInputError(error: unknown, path: string): unknown {
  const { code, message } = error as { code?: unknown; message?: string };
  if (typeof code !== "string") return error;
  if (GZIP_CODE.test(code))
    return new InputError(`${path}: the gzip data is broken (${message}). Download it again.`);
  if (SYSTEM_CODE.test(code)) return new InputError(`${path}: ${FILE_PROBLEMS[code] ?? message}.`);
  return error;
}
