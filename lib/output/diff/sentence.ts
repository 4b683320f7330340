import type { Recipient } from "../../diff/facts/shapes";
import { describePlace } from "../words/places";

/** A change in words. */
export interface Sentence {
  /** If set, `text` is what is said of it, so that one line can say the same of several alerts. */
  readonly subject?: Recipient;
  readonly text: string;
  /** What to do instead or besides, where one apply cannot make the change safely. */
  readonly steps?: readonly string[];
}

/** How each kind of a group of facts is worded. The compiler sees to it that none is left out. */
export type Wording<Facts extends { readonly kind: string }> = {
  readonly [Kind in Facts["kind"]]: (fact: Facts & { readonly kind: Kind }) => Sentence;
};

export function printSentence({ subject, text }: Sentence): string {
  if (!subject) return text;
  if ("team" in subject) return `The team ${subject.team} ${text}`;
  return "alert" in subject
    ? `The alert ${subject.alert} ${text}`
    : `The copy in ${describePlace(subject.copy)} ${text}`;
}
