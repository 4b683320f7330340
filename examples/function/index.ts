// Writes one structured log line for each access. Open a ticket or call an API here instead.
import { cloudEvent } from "@google-cloud/functions-framework";
import { decodeEvent, isCloudAccess, projectOf } from "cdktf-access-transparency/log";

cloudEvent("onAccess", (event: unknown) => {
  const entry = decodeEvent(event);
  if (!isCloudAccess(entry)) return;
  const { reason = [], accesses = [] } = entry.jsonPayload;
  console.log(
    JSON.stringify({
      message: "Google staff accessed content",
      project: projectOf(entry),
      reasons: reason.map(({ type }) => type),
      resources: accesses.map(({ resourceName }) => resourceName),
    }),
  );
});
