import { MonitoringSetup } from "../../lib/deployment/monitoring-setup";
import { diff } from "../../lib/diff/diff";
import { diffJson } from "../../lib/output/diff/diff-json";
import { setupOf } from "./setup-of";

const asSetup = (side) => (side instanceof MonitoringSetup ? side : setupOf(side));

/** The changes between two configurations, as the JSON form has them. */
export const changesOf = (before, after) => diffJson(diff(asSetup(before), asSetup(after))).changes;
