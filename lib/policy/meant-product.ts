import { distance } from "fastest-levenshtein";
import { PRODUCTS } from "../log/products";

/** Google's sample entry says "Cloud Storage". It is the one product whose other names can be ruled out. */
const STORAGE_NAMES = ["gcs", "storage", "google storage", "google cloud storage"];

/** In a shorter word, one letter tells two products apart: Cloud VPN and Cloud VPC. */
const LEAST_LETTERS = 5;

/** The known product that `value` misspells. There is none for a correct name, or for one that is like no other. */
export function meantProduct(value: string): string | undefined {
  const name = value.toLowerCase();
  if (STORAGE_NAMES.includes(name)) return "Cloud Storage";
  const bare = withoutBrand(name);
  if (PRODUCTS.some((product) => withoutBrand(product.toLowerCase()) === bare)) return undefined;
  return PRODUCTS.find((product) => {
    const known = product.toLowerCase();
    return misspells(name, known) || misspells(bare, withoutBrand(known));
  });
}

/** Google adds and drops these words over the years, so an entry may say "Spanner" or "Cloud Spanner". */
function withoutBrand(name: string): string {
  return name.replace(/^(google )?(cloud )?/, "");
}

/** Whether the names differ only in spaces and punctuation, or by one slip in one word. */
function misspells(name: string, known: string): boolean {
  const words = wordsOf(name);
  const knownWords = wordsOf(known);
  if (words.join("") === knownWords.join("")) return true;
  if (words.length !== knownWords.length) return false;
  const [only, ...more] = knownWords
    .map((right, index) => ({ right, given: words[index] ?? "" }))
    .filter(({ right, given }) => right !== given);
  return only !== undefined && more.length === 0 && isSlip(only.given, only.right);
}

function wordsOf(name: string): string[] {
  return name.match(/[\p{L}\d]+/gu) ?? [];
}

/** One letter added, dropped, changed or moved. */
function isSlip(given: string, right: string): boolean {
  if (right.length < LEAST_LETTERS) return false;
  const letters = (word: string): string => word.split("").sort().join("");
  const edits = distance(given, right);
  return edits === 1 || (edits === 2 && letters(given) === letters(right));
}
