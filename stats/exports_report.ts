export { type QcFinding, qcFindings } from "./qc_findings.ts";
export { qcReport, type QcReportOptions } from "./qc_report.ts";
