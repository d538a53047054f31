/** The web page, metrics and health checks. */
export { showCluster, showWorker } from "./routes.js";
export { openSite, type SiteOptions, SiteRefused } from "./site.js";
