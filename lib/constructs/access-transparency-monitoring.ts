import { GoogleProvider } from "@cdktf/provider-google/lib/provider";
import { TerraformStack } from "cdktf";
import type { Construct } from "constructs";
import type { MonitorOptions } from "../policy/monitor";
import { AccessMonitor } from "./access-monitor";
import { withoutCreationStacks } from "./creation-stacks";

/** The props of an `AccessTransparencyMonitoring` stack. */
export interface AccessTransparencyMonitoringProps extends MonitorOptions {}

/** A stack with the Google provider and one `AccessMonitor`. Add a backend to it as to any stack. */
export class AccessTransparencyMonitoring extends TerraformStack {
  readonly monitor: AccessMonitor;
  /** Set credentials, impersonation or a billing project here. */
  readonly provider: GoogleProvider;

  constructor(scope: Construct, id: string, props: AccessTransparencyMonitoringProps) {
    super(scope, id);
    this.provider = new GoogleProvider(this, "google");
    // CDKTF leaves the id "Default" out of addresses.
    this.monitor = withoutCreationStacks(() => new AccessMonitor(this, "Default", props));
    this.provider.project = this.monitor.project;
  }
}
