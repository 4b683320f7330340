import { join } from "node:path";
import { GoogleProvider } from "@cdktf/provider-google/lib/provider";
import { LocalBackend, TerraformBackend, TerraformStack } from "cdktf";
import type { Construct } from "constructs";
import type { MonitorOptions } from "../policy/monitor";
import { AccessMonitor } from "./access-monitor";
import { withoutCreationStacks } from "./creation-stacks";
import { placementOf } from "./former-path";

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

  /** @internal */
  override ensureBackendExists(): TerraformBackend {
    // CDKTF names the default state file after the stack, so a renamed stack would start a second deployment.
    const { stack, inStack } = placementOf(this.monitor);
    const formerId = stack.at(-1);
    const isRenamed = inStack.length === 0 && formerId !== this.node.id;
    if (!isRenamed || this.node.findAll().some((child) => TerraformBackend.isBackend(child)))
      return super.ensureBackendExists();

    if (
      this.node.root.node
        .findAll()
        .some((other) => TerraformStack.isStack(other) && other.node.id === formerId)
    ) {
      throw new Error(
        `${this.node.path}: formerPath names the stack ${formerId}, which still exists, and both would use its state file. Remove one of them.`,
      );
    }
    return new LocalBackend(this, { path: join(process.cwd(), `terraform.${formerId}.tfstate`) });
  }
}
