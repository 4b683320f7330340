/** Google's limits. The provider checks almost none of them, so an apply would be the first to tell. */
export const LIMITS = {
  metricsPerProject: 500,
  policiesPerProject: 2000,
  channelsPerProject: 4000,
  channelsPerPolicy: 16,
  documentationCharacters: 8192,
  documentationBytes: 10_240,
  linkCharacters: 2083,
  policiesPerIncidentWidget: 20,
  logsPanelCharacters: 2000,
  principalsPerIamPolicy: 1500,
  bindingsPerRoleAndPrincipal: 20,
  bucketRetentionDays: 3650,
  storageRetentionSeconds: 2_147_483_647,
  subscriptionRetentionDays: 31,
  approvalEmails: 50,
} as const;
