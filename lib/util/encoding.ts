/** The encoding of a file that starts with these bytes. Windows PowerShell redirects output as UTF-16. */
export function sniffEncoding(head: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" {
  const [first, second] = head;
  // A byte-order mark says it outright.
  if (first === 0xff && second === 0xfe) return "utf-16le";
  if (first === 0xfe && second === 0xff) return "utf-16be";
  // Without one, the file starts with an ASCII character, which UTF-16 pads with a zero byte.
  if (first && second === 0) return "utf-16le";
  if (first === 0 && second) return "utf-16be";
  return "utf-8";
}
