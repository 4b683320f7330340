export type { AlertResult, Incident, ReplayReport } from "../replay/report";
export { accessEntries, accessEntry, type AccessFacts } from "./access-entry";
export { replay, type ReplayResult } from "./replay-entries";
